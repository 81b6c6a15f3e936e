"""The rules of a problem."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _grids
from ._arguments import flag, has_items, integer, items, whole, word, wrong_type
from .errors import InvalidInput

Total: TypeAlias = int | str | Iterable[int | str]

# This only ends an endless iterator.
MAX_GROUPS = 2**20


@dataclass(frozen=True, init=False)
class Rule:
    """Some groups of cells, and what is demanded of each: a `[[rule]]` of a problem file.

    >>> inner = Rule(on=["rows", "columns"], within=(2, 2, 4), residuum="inner")
    >>> corners = Rule(map=[["a", None, "a"], [None] * 3, ["a", None, "a"]], sum=20)
    >>> apart = Rule("neighbours", residuum="2..15")

    Args:
        on: each line or pair of these kinds is a group: "rows", "columns", "diagonals",
            "broken-diagonals", "neighbours", "king-moves", "knight-moves".
        within: (top, left, order). The lines are those of a smaller square, whose top row and left
            column count from 1.
        map: in place of `on`, a grid of words or numbers, as rows or as text. Cells with the same
            one are a group, and those with None or "." are in none.
        sum: that of each group. It is a number, a set such as "30..39" or "odd", "different", or
            the name of an unknown that is the same wherever it stands. "r" is the square's
            residuum. A list has one total for each group.
        residuum: that of each group, in the same way.
        increasing, decreasing: the cells of each group rise, or fall, in reading order.
    """

    on: tuple[str, ...]
    within: tuple[int, ...] | None
    map: str | None
    sum: int | str | tuple[int | str, ...] | None
    residuum: int | str | tuple[int | str, ...] | None
    increasing: bool
    decreasing: bool

    def __init__(
        self,
        on: str | Iterable[str] = (),
        *,
        within: Sequence[int] | None = None,
        map: str | Iterable[Any] | None = None,
        sum: Total | None = None,
        residuum: Total | None = None,
        increasing: bool = False,
        decreasing: bool = False,
    ) -> None:
        vars(self).update(
            on=line_kinds("on", on),
            within=None if within is None else _within(within),
            map=None if map is None else _grids.text("map", map, _label),
            sum=_total("sum", sum),
            residuum=_total("residuum", residuum),
            increasing=flag("increasing", increasing),
            decreasing=flag("decreasing", decreasing),
        )
        if bool(self.on) == (map is not None):
            raise InvalidInput("a rule needs either lines in `on` or a `map`")


def line_kinds(name: str, kinds: str | Iterable[str]) -> tuple[str, ...]:
    """Takes "rows,columns" and "none" too, as the command does."""
    if isinstance(kinds, str) and kinds.strip().lower() == "none":
        return ()
    names = kinds.split(",") if isinstance(kinds, str) else items(name, kinds, 64)
    return tuple(word(f"an item of {name}", kind) for kind in names)


def _within(within: Sequence[int]) -> tuple[int, ...]:
    numbers = items("within", within, 3)
    if len(numbers) != 3:
        raise InvalidInput("within needs three numbers: top, left and order")
    return tuple(whole("a number of within, which counts from 1,", it, 1, 2**31) for it in numbers)


def _label(place: str, item: object) -> str:
    return item if isinstance(item, str) else str(integer(place, item))


def _total(name: str, total: Total | None) -> int | str | tuple[int | str, ...] | None:
    if isinstance(total, range | set | frozenset):
        raise wrong_type(
            name, total, 'words such as "30..39", or a list with a total for each group'
        )
    if has_items(total):
        return tuple(_one_total(f"an item of {name}", it) for it in items(name, total, MAX_GROUPS))
    return None if total is None else _one_total(name, total)


def _one_total(name: str, total: object) -> int | str:
    return word(name, total) if isinstance(total, str) else integer(name, total)
