"""The core checker."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _native
from ._arguments import flag, integer, items
from ._keywords import keywords
from ._problem import Conditions, Problem
from ._sources import Source
from ._square import MAX_DRAWN_ORDER, Square, SquareLike, to_square

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, repr=False)
class Report:
    """The checker's verdict on a square. It is true if the square is valid.

    It prints as the command's report, and draws the square in a notebook with any failing lines
    marked.
    """

    square: Square
    """What was checked."""
    problem: Problem
    """What it was held to."""
    faults: list[str]
    """Every broken rule, in words. There, rows and columns count from 1."""
    residuum: int | None
    """The residuum that the lines share, if they do."""
    _allow_non_normal: bool

    @property
    def valid(self) -> bool:
        """Whether no rule is broken."""
        return not self.faults

    @property
    def normal(self) -> bool:
        """Whether it holds each of 1…n² once."""
        return self.square._cells.is_normal()

    @property
    def additive(self) -> bool:
        """Whether rows, columns and both diagonals share one sum."""
        return self.square._cells.is_additive()

    @property
    def associated(self) -> bool:
        """Whether all pairs of cells opposite through the centre share one sum."""
        return self.square._cells.is_associated()

    @property
    def pandiagonal(self) -> bool:
        """Whether all lines, the broken diagonals included, share one residuum."""
        return self.square._cells.is_pandiagonal()

    def explain(self) -> str:
        """The report with each line's arithmetic."""
        return self._verdict("text", explain=True)

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        return self._verdict("text")

    def _repr_svg_(self) -> str | None:
        return self._verdict("svg") if self.square.order <= MAX_DRAWN_ORDER else None

    def _verdict(self, format: str, explain: bool = False) -> str:
        cells, problem = self.square._cells, self.problem._handle
        return _native.verdict(cells, problem, self._allow_non_normal, format, explain).rstrip()


def verify(
    square: SquareLike,
    problem: Problem | Source | None = None,
    *,
    order: int | None = None,
    residuum: int | None = None,
    allow_non_normal: bool = False,
    **conditions: Unpack[Conditions],
) -> Report:
    """Checks a square from the definition, and names all that is wrong with it.

    >>> verify([[6, 9, 2], [3, 5, 7], [8, 1, 4]], residuum=5).valid
    True
    >>> verify([[9, 6, 2], [3, 5, 7], [8, 1, 4]]).faults[0]
    'column 1 has residuum 4, not 5'

    Args:
        square: in any form that `Square` takes. For a file of several, use `read`.
        problem, order, residuum, **conditions: a `Problem`, or its arguments. Left out, the square
            must be normal and have one residuum.
        allow_non_normal: accept any 64-bit integers, not only 1…n² once each.
    """
    if problem is not None:
        problem = Problem(order, problem=problem)
    elif order is not None:
        problem = Problem(order)
    checked = to_square("the square", square, None if problem is None else problem.order)
    asked = Problem(checked.order if problem is None else problem, residuum, **conditions)
    asked = asked._adding(keywords(assumption=checked.assumption))
    lenient = flag("allow_non_normal", allow_non_normal)
    found = _native.check(checked._cells, asked._handle, lenient)
    return Report(checked, asked, **found, _allow_non_normal=lenient)


def residuum(line: Iterable[int]) -> int:
    """The entries of a line in decreasing order, added with alternating signs.

    >>> residuum([1, 6, 13, 2])
    8
    """
    entries = items("the line", line, _native.MAX_ORDER**2)
    return _native.residuum([integer("an entry of the line", entry) for entry in entries])
