"""The rules of a problem."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from . import _grids
from ._arguments import integer, items, whole, word
from .errors import InvalidInput


@dataclass(frozen=True, init=False)
class Rule:
    """Some groups of cells, and the sum or residuum that each has: a `[[rule]]` of a problem file.

    >>> inner = Rule(on=["rows", "columns"], within=(2, 2, 4), residuum="inner")
    >>> corners = Rule(map=[["a", None, "a"], [None] * 3, ["a", None, "a"]], sum=20)

    Args:
        on: each line of these kinds is a group: "rows", "columns", "diagonals", "broken-diagonals".
        within: (top, left, order). The lines are those of a smaller square, whose top row and left
            column count from 1.
        map: in place of `on`, a grid of words or numbers, as rows or as text. Cells with the same
            one are a group, and those with None or "." are in none.
        sum: that of each group. It is a number, or the name of an unknown that is the same wherever
            it stands. "r" is the square's residuum.
        residuum: that of each group, in the same way.
    """

    on: tuple[str, ...]
    within: tuple[int, ...] | None
    map: str | None
    sum: int | str | None
    residuum: int | str | None

    def __init__(
        self,
        on: str | Iterable[str] = (),
        *,
        within: Sequence[int] | None = None,
        map: str | Iterable[Any] | None = None,
        sum: int | str | None = None,
        residuum: int | str | None = None,
    ) -> None:
        vars(self).update(
            on=line_kinds("on", on),
            within=None if within is None else _within(within),
            map=None if map is None else _grids.text("map", map, _label),
            sum=_total("sum", sum),
            residuum=_total("residuum", residuum),
        )
        if bool(self.on) == (map is not None):
            raise InvalidInput("a rule needs either lines in `on` or a `map`")


def line_kinds(name: str, kinds: str | Iterable[str]) -> tuple[str, ...]:
    """Takes "rows,columns" too, as the command does."""
    names = kinds.split(",") if isinstance(kinds, str) else items(name, kinds, 64)
    return tuple(word(f"an item of {name}", kind) for kind in names)


def _within(within: Sequence[int]) -> tuple[int, ...]:
    numbers = items("within", within, 3)
    if len(numbers) != 3:
        raise InvalidInput("within needs three numbers: top, left and order")
    return tuple(whole("a number of within, which counts from 1,", it, 1, 2**31) for it in numbers)


def _label(place: str, item: object) -> str:
    return item if isinstance(item, str) else str(integer(place, item))


def _total(name: str, total: int | str | None) -> int | str | None:
    if isinstance(total, str):
        return word(name, total)
    return None if total is None else whole(name, total)
