"""A square, and reading squares."""

from __future__ import annotations

import json
import operator
import warnings
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, Protocol, SupportsIndex, TypeAlias, overload

from . import _grids, _native, _sources
from ._arguments import flag, path, whole, word
from ._calls import Call, Listener, Path, checked, finish
from ._keywords import keywords
from ._sources import Source
from .errors import DoubtfulReading, InvalidInput

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

SquareLike: TypeAlias = Iterable[Any] | Source

# A notebook shows a larger square as text.
MAX_DRAWN_ORDER = 32


class Posed(Protocol):
    """What a square needs of the problem that it was found for."""

    _handle: _native.Problem


class Square:
    """An n × n grid of integers, which cannot be changed. It need not be a solution: see `verify`.

    It is made from rows, a flat list, an array, a matrix or a data frame, or from a file or text
    that holds one square, as `read` takes them. It draws itself in a notebook, and `numpy.array`
    takes it. Rows and columns count from 0.

    >>> square = Square([[6, 9, 2], [3, 5, 7], [8, 1, 4]])
    >>> square[0], square[2, 0], square.residuum
    ((6, 9, 2), 8, 5)
    """

    __slots__ = ("_assumption", "_cells", "_problem", "_puzzle")
    _cells: _native.Cells
    _problem: Posed | None
    _assumption: str | None
    # If it was read from a puzzle file, a list that holds the rules of that puzzle.
    _puzzle: list[Any] | None

    def __init__(self, square: SquareLike) -> None:
        other = to_square("the square", square)
        self._cells = other._cells
        self._problem = other._problem
        self._assumption = other._assumption
        self._puzzle = other._puzzle

    @property
    def order(self) -> int:
        """The number of rows."""
        return self._cells.order

    @property
    def residuum(self) -> int | None:
        """The residuum that its lines share, if they do. Those are the lines of the problem that it
        was found for, or else the rows, columns and diagonals."""
        return _native.check(self._cells, self._native_problem(), False)["residuum"]

    @property
    def assumption(self) -> str | None:
        """What had to be assumed in reading it."""
        return self._assumption

    def tolist(self) -> list[list[int]]:
        """The rows as lists, which Sage's `matrix` takes."""
        return [list(row) for row in self]

    def to_text(self, format: str = "text") -> str:
        """The square as "text", "json", "csv", "latex" or "svg"."""
        return _native.render(self._cells, self._native_problem(), word("format", format))

    def save(self, file: Path, format: str | None = None) -> None:
        """Writes a file, which appears only once it is complete.

        Its ending gives the format, unless `format` does: .json, .csv, .tex, .svg, .pdf, .xlsx,
        and otherwise text.
        """
        name = None if format is None else word("format", format)
        _native.save(self._cells, self._native_problem(), path("file", file), name)

    def __len__(self) -> int:
        return self.order

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return map(self.__getitem__, range(self.order))

    @overload
    def __getitem__(self, index: SupportsIndex) -> tuple[int, ...]: ...
    @overload
    def __getitem__(self, index: tuple[SupportsIndex, SupportsIndex]) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> list[tuple[int, ...]]: ...
    def __getitem__(self, index: Any) -> Any:
        places = range(self.order)
        if isinstance(index, slice):
            return [self[row] for row in places[index]]
        row, column = index if isinstance(index, tuple) else (index, slice(None))
        # In NumPy, square[:, 0] is a column. It must not pass for a row here.
        start = places[operator.index(row)] * self.order
        if isinstance(column, slice):
            return self._cells.entries(start, start + self.order)[column]
        cell = start + places[column]
        return self._cells.entries(cell, cell + 1)[0]

    def __contains__(self, value: object) -> bool:
        return any(value in row for row in self)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        import numpy

        if copy is False:
            raise ValueError("an array of a square's entries is always a copy")
        entries = numpy.frombuffer(self._cells.to_bytes(), numpy.int64)
        return numpy.asarray(entries, dtype).reshape(self.order, self.order)

    def __eq__(self, other: object) -> bool:
        return self._cells == other._cells if isinstance(other, Square) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._cells)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_cells, (self._cells, self._problem, self._assumption, self._puzzle)

    def __str__(self) -> str:
        return self.to_text().rstrip()

    def __repr__(self) -> str:
        if self.order > MAX_DRAWN_ORDER:
            return f"<Square of order {self.order}>"
        return f"Square({self.tolist()})"

    def _repr_svg_(self) -> str | None:
        return self.to_text("svg") if self.order <= MAX_DRAWN_ORDER else None

    def _native_problem(self) -> _native.Problem:
        if self._problem is None:
            return _native.Problem.build(self.order, [keywords(assumption=self._assumption)])
        return self._problem._handle


def read(
    source: Source,
    order: int | None = None,
    *,
    partial: bool = False,
    timeout: float | None = None,
    progress: Listener | None = None,
) -> list[Square]:
    """The squares in a file, in any notation that `subsq-sat verify` reads. They are not checked.

    Args:
        source: a file's name, an open file, or its content. A string is content if it has a line
            end, and otherwise a name.
        order: that of every square, which settles ambiguous input. What is still in doubt gives a
            `DoubtfulReading` warning.
        partial: take blanks, which come out as 0. A square from a puzzle file keeps its rules
            for when it is `given`, and if 0 is one of its values, its blanks are -2**63.
        timeout: the seconds after which to raise `Incomplete`.
        progress: a function that is called with each `Progress`.
    """
    order = None if order is None else whole("order", order, 1, _native.MAX_ORDER)
    found = _read(source, order, 0 if flag("partial", partial) else None, False, checked(locals()))
    return [square for square, _ in found]


def read_partial(source: Source, order: int, blank: int) -> list[Square]:
    return [square for square, _ in _read(source, order, blank, False, checked({}))]


def from_cells(
    cells: _native.Cells,
    problem: Posed | None,
    assumption: str | None = None,
    puzzle: list[Any] | None = None,
) -> Square:
    square = object.__new__(Square)
    square._cells = cells
    square._problem = problem
    square._assumption = assumption
    square._puzzle = puzzle
    return square


def to_square(name: str, value: Any, order: int | None = None) -> Square:
    """`order` only helps in reading a file."""
    if isinstance(value, Square):
        return value
    if _sources.is_source(value):
        return _read(value, order, None, True, checked({}))[0][0]
    return from_cells(_grids.numbers(name, value, False), None)


def to_given(
    value: Any, order: int | None, blank: int, number: int | None = None
) -> tuple[Square | None, list[int]]:
    """A partial square if there is a value, and the totals in the margins of its file."""
    if _sources.is_source(value):
        number = None if number is None else whole("number", number, 1, 2**31)
        return _read(value, order, blank, True, checked({}), number)[0]
    if number is not None:
        raise InvalidInput("number chooses a puzzle of a file, which `given` must name")
    if value is None or isinstance(value, Square):
        return value, []
    return from_cells(_grids.numbers("given", value, True), None), []


def _read(
    source: Source,
    order: int | None,
    blank: int | None,
    only: bool,
    call: Call,
    number: int | None = None,
) -> list[tuple[Square, list[int]]]:
    place = _sources.locate(source)
    with _sources.blaming(place):
        found = finish(_native.read(place, order, blank, only, number, call), call)
    doubts = [assumption for _, assumption, _, _ in found if assumption is not None]
    if doubts:
        name = "" if isinstance(place, bytes) else f"{place}, "
        more = f" ({len(doubts)} squares have an assumption)" if len(doubts) > 1 else ""
        warnings.warn(f"{name}{doubts[0]}{more}", DoubtfulReading, stacklevel=3)
    return [
        (from_cells(cells, None, assumption, [json.loads(rules)] if rules else None), totals)
        for cells, assumption, totals, rules in found
    ]
