"""The question."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any, TypeAlias, TypedDict

from . import _grids, _native, _sources
from ._arguments import flag, has_items, integer, items, path, whole, word, wrong_type
from ._calls import Path
from ._keywords import NO_KEYWORDS, Keywords, keywords
from ._rule import Rule, line_kinds
from ._sources import Source
from ._square import SquareLike, to_given
from .errors import InvalidInput

# These only end an endless iterator. The library has lower limits, and names them.
MAX_ITEMS = 2**20

State: TypeAlias = tuple[int | bytes, tuple[Keywords, ...]]


class Problem:
    """A question about the squares of subtraction of one order. It cannot be changed.

    Every function that takes a problem takes these arguments in its place too.

    >>> Problem(4, 8, associated=True)
    <Problem: order 4, residuum 8, associated>
    >>> print(Problem(4, lines=["rows", "columns"], rules=[Rule("rows", sum="s")]))
    order 4, on rows and columns, 1 rule

    Args:
        order: the number of rows, or else what `problem` takes. `given` implies it.
        residuum: that of every line. Left out, it is any.
        problem: a `Problem` or a problem file, to which the other arguments add. One that
            contradicts it is an error.
        given: a partial square to complete, in any form that `Square` takes. None, NaN and
            pandas' NA are blanks, and so is 0 unless it is one of the values. A file from `puzzle`
            brings its residuum and rules too.
        number: which puzzle to take from a `given` file that has several, from 1.
        lines: those that have the residuum, of "rows", "columns", "diagonals" and
            "broken-diagonals", or "none". Left out, they are the first three.
        values: the n² different integers that the square holds, in place of 1…n², or a
            larger pool of them. Words will do, such as "odd primes below 200".
        cells: what each cell may hold, as the text of a problem file or as rows. An item is None
            for anything, a number, a set or range of numbers, or a word such as "odd" or "1..4|9".
        rules: further `Rule`s.
        additive: it is also an ordinary magic square.
        associated: cells opposite through the centre sum to n² + 1.
        pandiagonal: the broken diagonals have the residuum too.
    """

    __slots__ = ("_handle", "_state")
    # An order or a file's content, and the keywords that were added to it. That is what is pickled.
    _state: State
    _handle: _native.Problem

    def __init__(
        self,
        order: Subject = None,
        residuum: int | None = None,
        *,
        problem: Problem | Source | None = None,
        given: SquareLike | None = None,
        number: int | None = None,
        lines: str | Iterable[str] | None = None,
        values: str | Iterable[int] | None = None,
        cells: str | Iterable[Any] | None = None,
        rules: Iterable[Rule] = (),
        additive: bool = False,
        associated: bool = False,
        pandiagonal: bool = False,
    ) -> None:
        base, size = _base(order, problem)
        values = None if values is None else _values(values)
        blank = _native.Problem.blank(
            None if base is None else base._handle, keywords(values=values)[0]
        )
        partial, margins = to_given(given, size, blank, number)
        parts = keywords(
            given=None if partial is None else partial._cells,
            margins=margins or None,
            puzzles=None if partial is None else partial._puzzle,
            assumption=None if partial is None else partial.assumption,
            residuum=None if residuum is None else integer("residuum", residuum),
            lines=None if lines is None else line_kinds("lines", lines),
            values=values,
            cells=None if cells is None else _grids.text("cells", cells, _allowed),
            rules=[asdict(rule) for rule in _rules(rules)] or None,
            additive=flag("additive", additive),
            associated=flag("associated", associated),
            pandiagonal=flag("pandiagonal", pandiagonal),
        )
        if base is not None:
            base = base._adding(parts)
            self._state, self._handle = base._state, base._handle
        elif size is not None:
            self.__setstate__((size, (parts,)))
        elif partial is not None:
            self.__setstate__((partial.order, (parts,)))
        else:
            raise TypeError("an order, given cells or a problem is needed, as in solve(6, 18)")

    @classmethod
    def from_file(cls, file: Path) -> Problem:
        """Reads a problem file."""
        return _load(path("file", file))

    @classmethod
    def from_toml(cls, text: str) -> Problem:
        """Reads the text of a problem file."""
        return _load(word("text", text).encode())

    def to_toml(self) -> str:
        """The problem as the text of a file, which the command takes too."""
        return self._handle.to_toml()

    def to_minizinc(self) -> str:
        """The problem as a MiniZinc model, with one solution for each square."""
        return self._handle.to_minizinc()

    @property
    def order(self) -> int:
        """The number of rows."""
        return self._handle.order

    @property
    def residuum(self) -> int | None:
        """The residuum that is demanded, if any."""
        return self._handle.residuum

    @property
    def assumption(self) -> str | None:
        """What had to be assumed in reading the given cells or a map."""
        return self._handle.assumption

    def __eq__(self, other: object) -> bool:
        return self._handle == other._handle if isinstance(other, Problem) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.order, self.residuum))

    def __getstate__(self) -> State:
        return self._state

    def __setstate__(self, state: State) -> None:
        self._handle = _native.Problem.build(*state)
        self._state = state

    def __str__(self) -> str:
        return str(self._handle)

    def __repr__(self) -> str:
        return f"<Problem: {self}>"

    def _adding(self, parts: Keywords, native: _native.Problem | None = None) -> Problem:
        """`native` saves building the new problem, if it is at hand."""
        if parts == NO_KEYWORDS:
            return self
        start, earlier = self._state
        problem = object.__new__(Problem)
        problem._state = start, (*earlier, parts)
        problem._handle = _native.Problem.build(*problem._state) if native is None else native
        return problem

    def _at(self, residuum: int) -> Problem:
        return self._adding(keywords(residuum=residuum), self._handle.at(residuum))


Subject: TypeAlias = int | Problem | Source | None


class Conditions(TypedDict, total=False):
    given: SquareLike | None
    number: int | None
    lines: str | Iterable[str] | None
    values: str | Iterable[int] | None
    cells: str | Iterable[Any] | None
    rules: Iterable[Rule]
    additive: bool
    associated: bool
    pandiagonal: bool


class Question(Conditions, total=False):
    problem: Problem | Source | None


def _base(order: Any, problem: Any) -> tuple[Problem | None, int | None]:
    """The problem to add to and the order, as far as these two arguments tell."""
    if problem is None and (isinstance(order, Problem) or _sources.is_source(order)):
        order, problem = None, order
    if order is not None:
        order = whole("order", order, 1, _native.MAX_ORDER)
    if problem is None:
        return None, order
    if not isinstance(problem, Problem):
        if not _sources.is_source(problem):
            raise wrong_type("problem", problem, "a Problem or a problem file")
        problem = _load(_sources.locate(problem))
    if order not in (None, problem.order):
        raise InvalidInput(f"order {order} conflicts with order {problem.order} in the problem")
    return problem, problem.order


def _load(place: str | bytes) -> Problem:
    problem = object.__new__(Problem)
    with _sources.blaming(place):
        problem.__setstate__((_sources.load(place), ()))
    return problem


def _numbers(name: str, numbers: object) -> list[int]:
    return [integer(f"an item of {name}", number) for number in items(name, numbers, MAX_ITEMS)]


def _allowed(place: str, item: object) -> str:
    if isinstance(item, str):
        return item
    if not has_items(item):
        return str(integer(place, item))
    numbers = _numbers(place, item)
    if not numbers:
        raise InvalidInput(f"{place} allows no value; None stands for any")
    return "|".join(map(str, numbers))


def _values(values: str | Iterable[int]) -> str | list[int]:
    return word("values", values) if isinstance(values, str) else _numbers("values", values)


def _rules(rules: Iterable[Rule]) -> tuple[Rule, ...]:
    found = items("rules", rules, MAX_ITEMS)
    for rule in found:
        if not isinstance(rule, Rule):
            raise wrong_type("an item of rules", rule, "a Rule")
    return tuple(found)
