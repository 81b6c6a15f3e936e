"""Puzzles with one solution, and hints for a partial square."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NoReturn, cast

from . import _native
from ._arguments import path, word
from ._calls import Listener, Path, checked, request
from ._keywords import keywords
from ._problem import Problem, Question, Subject
from ._sources import Source, is_source
from ._square import Square, SquareLike, read_partial, to_given
from .errors import Incomplete, InvalidInput

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Step:
    """One cell of a solution, and the reason for it. Its row and column count from 1."""

    row: int
    column: int
    value: int
    level: str | None
    """The least level that has this deduction; None if other squares have another value there."""
    message: str
    """All that in words, with the arithmetic."""

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Puzzle:
    """A problem with exactly one square."""

    problem: Problem
    """The problem, with its residuum and the given cells."""
    given: list[list[int | None]]
    """The rows, with 0 for a blank, or None if 0 is one of the values."""
    square: Square
    """The solution."""
    residuum: int | None
    level: str
    ground: str
    """How it is known that there is no other solution."""
    steps: list[Step] = field(repr=False)
    """With `explain`, the whole solution."""


class Puzzles:
    """The puzzles of one run. It has no truth value, and prints as the command's text.

    If the run was stopped, a loop over it raises `Incomplete` after the last, and `made` has them.
    """

    def __init__(self, handle: _native.Puzzles) -> None:
        self._handle = handle
        self.complete, self.reason = handle.state()
        lines = handle.render("json").splitlines()
        self.made = [_to_puzzle(json.loads(line)) for line in lines]

    def to_text(self, format: str = "text") -> str:
        """The puzzles as "text", "json" or "csv", or as a sheet for print in "latex" or "svg"."""
        return self._handle.render(word("format", format))

    def save(self, file: Path, format: str | None = None, *, paper: str | None = None) -> None:
        """Writes them in a format, or in that of the file's ending.

        "pdf" is a sheet for print, on `paper` "a4" or "letter". "xlsx" is a pupil's workbook. As
        "svg", the pages after the first go to NAME.page-2.svg and so on.
        """
        format = None if format is None else word("format", format)
        self._handle.save(
            path("file", file), format, None if paper is None else word("paper", paper)
        )

    def __getitem__(self, index: int) -> Puzzle:
        if not self.complete and not 0 <= index < len(self.made):
            raise Incomplete(f"only {len(self.made)} puzzles were made: {self.reason}")
        return self.made[index]

    def __iter__(self) -> Iterator[Puzzle]:
        yield from self.made
        if not self.complete:
            raise Incomplete(f"only {len(self.made)} puzzles were made: {self.reason}")

    def __len__(self) -> int:
        return len(self.made)

    def __bool__(self) -> NoReturn:
        raise TypeError("puzzles have no truth value: see `complete` and `made`")

    def __repr__(self) -> str:
        return self.to_text().rstrip()

    def _repr_svg_(self) -> str:
        return self.to_text("svg")


@dataclass(frozen=True)
class Hint:
    """What can be said of a partial square."""

    status: Literal["open", "solved", "wrong", "unknown"]
    """Whether it can be completed, is full, cannot be completed, or the search was stopped."""
    message: str
    steps: list[Step]
    """The next step, or with `explain` all that are left."""
    wrong: list[tuple[int, int]]
    """The row and column, from 1, of each cell to blame."""
    given: list[list[int | None]]
    """The given cells and the entries, less any wrong entries, and with the steps taken."""

    def __str__(self) -> str:
        return "\n".join(map(str, self.steps)) or self.message


def puzzle(
    order: Subject = None,
    residuum: int | None = None,
    *,
    level: str | Iterable[str] = "easy",
    limit: int | None = None,
    blanks: int | None = None,
    title: str | None = None,
    seed: int = 0,
    explain: bool = False,
    key: bool = False,
    timeout: float | None = None,
    progress: Listener | None = None,
    **question: Unpack[Question],
) -> Puzzles:
    """Makes puzzles, each with exactly one solution.

    >>> first, second = puzzle(4, 8, level="medium", limit=2)
    >>> first.level, first.residuum
    ('medium', 8)

    Args:
        order, residuum, **question: a `Problem`, or its arguments. A full `given` square is taken
            as the solution to make puzzles from.
        level: "easy", "medium", "hard" or "expert". With several, the puzzles get harder in turn.
        limit: how many to make; by default one of each level. There are fewer only with a `reason`.
        blanks: the most blanks in a puzzle, which may make it easier than its level.
        title: the heading of a sheet.
        seed: another seed gives other puzzles.
        explain: give each its `steps`.
        key: add the solutions to text, CSV and a workbook. The other formats always have them.
        timeout: the seconds after which to stop with those so far.
        progress: a function that is called with each `Progress`.
    """
    problem, call = Problem(order, residuum, **question), checked(locals())
    return Puzzles(request(problem._handle, "puzzle", call))


def hint(
    order: Subject = None,
    residuum: int | None = None,
    *,
    entries: SquareLike | None = None,
    explain: bool = False,
    timeout: float | None = None,
    progress: Listener | None = None,
    **question: Unpack[Question],
) -> Hint:
    """Gives the next step for a partial square, or the entries that cannot be right.

    >>> hint(3, 5, given=[[6, 9, 0], [3, 0, 0], [0, 0, 0]]).steps[0].value
    2

    Args:
        order, residuum, **question: a `Problem`, or its arguments.
        entries: a pupil's partial square. The problem and its given cells are then trusted.
        explain: give all the steps that are left.
    """
    problem = Problem(order, residuum, **question)
    blank = _native.Problem.blank(problem._handle, "{}")
    # The number chooses among the entries too, if their file has several puzzles.
    number = question.get("number")
    if number is not None and is_source(entries):
        several = read_partial(cast(Source, entries), problem.order, blank)
        if len(several) > 1 and number > len(several):
            raise InvalidInput(f"the entries have no puzzle {number}")
        entries = several[number - 1 if len(several) > 1 else 0]
    square, _ = to_given(entries, problem.order, blank)
    if square is not None:
        problem = problem._adding(keywords(puzzles=square._puzzle))
    call = checked(locals(), entries=None if square is None else square._cells)
    keys = json.loads(request(problem._handle, "hint", call)[0])
    wrong = [(row, column) for row, column in keys["wrong"]]
    return Hint(keys["status"], keys["message"], _steps(keys), wrong, keys["given"])


def _to_puzzle(keys: dict[str, Any]) -> Puzzle:
    given, residuum = keys["given"], keys["residuum"]
    # Its JSON is a puzzle file, which has all its rules.
    own = Problem(given=json.dumps(keys) + "\n")
    square = Square(keys["square"])
    return Puzzle(own, given, square, residuum, keys["level"], keys["ground"], _steps(keys))


def _steps(keys: dict[str, Any]) -> list[Step]:
    return [Step(**step) for step in keys.get("steps", [])]
