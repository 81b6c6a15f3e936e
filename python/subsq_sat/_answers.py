"""What a search can say: a square, none, or unknown."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NoReturn

from ._problem import Problem
from ._square import Square, from_cells
from ._statistics import Statistics, to_statistics
from .errors import Incomplete

if TYPE_CHECKING:
    from . import _native


@dataclass(frozen=True, repr=False)
class Outcome:
    """A square, none, or no telling. It has no truth value: compare its `status`."""

    status: Literal["sat", "unsat", "unknown"]
    """"sat" with a square, "unsat" if there is none, and otherwise "unknown"."""
    reason: str | None
    """How it is known that there is none, or why the search ended."""
    proof_checked: bool
    """Whether a proof checker accepted a refutation."""
    _square: Square | None
    core: list[int] | None = field(default=None, kw_only=True)
    """With "unsat" under assumptions, some of those that already have no square."""

    @property
    def square(self) -> Square | None:
        """The verified square, or None if there is none.

        Raises:
            Incomplete: if the status is "unknown".
        """
        if self.status == "unknown":
            raise Incomplete(f"it is unknown whether there is a square: {self.reason}")
        return self._square

    def __bool__(self) -> NoReturn:
        raise TypeError('an answer has no truth value: its status is "sat", "unsat" or "unknown"')

    def __str__(self) -> str:
        return self._headline() + ("" if self._square is None else f"\n{self._square}")

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._headline()}>"

    def _repr_svg_(self) -> str | None:
        return None if self._square is None else self._square._repr_svg_()

    def _headline(self) -> str:
        return self.status if self.reason is None else f"{self.status}; {self.reason}"


@dataclass(frozen=True)
class Optimum:
    """Where a search for the best square stands. For "square", its numbers are lists of cells."""

    objective: int | list[int] | None
    """What was to be least or greatest, in the answer's square."""
    bound: int | list[int] | None
    """No square is better. For "square", it has only the first cells until all are proved."""
    optimal: bool
    """Whether the square has reached the bound. If not, the search was stopped."""
    ground: str
    """What the bound rests on."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


@dataclass(frozen=True)
class Conflict:
    """Some of a problem's demands, which no square meets together."""

    demands: list[str]
    """In words, such as "the 16 in row 1, column 1". Rows and columns count from 1."""
    minimal: bool
    """Whether dropping any one of them was seen to leave a square."""
    problem: Problem
    """The problem with only those demands."""
    ground: str
    """How it is known that this has no square."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


@dataclass(frozen=True, repr=False)
class Answer(Outcome):
    """The outcome for a problem, and how it was reached."""

    problem: Problem
    """The question."""
    residuum: int | None
    """That of the square, or else the one asked for."""
    totals: dict[str, int]
    """The value in the square of each unknown that the problem's rules name."""
    engine: str
    """What answered: "sat", "anneal", "construction", "arithmetic" or "count"."""
    method: str
    """How it went about it, in words."""
    optimum: Optimum | None = None
    """With `minimize` or `maximize`, how good the square is."""
    conflict: Conflict | None = None
    """With `why`, the reason that there is no square."""
    added_clauses: int | None = None
    """With `clauses`, their number. "unsat" is then about those too."""
    statistics: Statistics | None = field(default=None, compare=False)
    """Sizes and times, if a SAT solver ran or `stats` is set."""

    def _headline(self) -> str:
        headline = (
            f"{self.problem._handle.describe_with(self.added_clauses)}: {super()._headline()}"
        )
        for part in (self.optimum, self.conflict):
            if part is not None:
                headline += f"; {part}"
        if self.problem.assumption is None:
            return headline
        return f"{headline}; this rests on a doubtful reading: {self.problem.assumption}"


@dataclass(frozen=True, repr=False)
class Spectrum:
    """An answer for each residuum. It has no truth value."""

    problem: Problem
    """The question, with its residuum free."""
    answers: dict[int, Answer]
    """By residuum, in increasing order."""

    @property
    def sat(self) -> list[int]:
        """The residua for which a square was found."""
        return self._with("sat")

    @property
    def unsat(self) -> list[int]:
        """The residua that have no square."""
        return self._with("unsat")

    @property
    def unknown(self) -> list[int]:
        """The residua that are still open."""
        return self._with("unknown")

    @property
    def complete(self) -> bool:
        """Whether every residuum is decided."""
        return not self.unknown

    def __bool__(self) -> NoReturn:
        raise TypeError("a spectrum has no truth value: see its sat, unsat and unknown")

    def __repr__(self) -> str:
        parts = f"sat {self.sat}, unsat {self.unsat}, unknown {self.unknown}"
        return f"<Spectrum: {self.problem}: {parts}>"

    def _with(self, status: str) -> list[int]:
        return [residuum for residuum, answer in self.answers.items() if answer.status == status]


def to_outcome(found: _native.OutcomeData, problem: Problem) -> Outcome:
    square = None if found["cells"] is None else from_cells(found["cells"], problem)
    return Outcome(found["status"], found["reason"], found["proof_checked"], square)


def to_answer(found: _native.AnswerData, problem: Problem) -> Answer:
    return Answer(
        **vars(to_outcome(found["outcome"], problem)),
        problem=problem,
        residuum=found["residuum"],
        totals=dict(found["totals"]),
        engine=found["engine"],
        method=found["method"],
        optimum=None if found["optimum"] is None else _to_optimum(found["optimum"]),
        conflict=None if found["conflict"] is None else _to_conflict(found["conflict"]),
        added_clauses=found["added_clauses"],
        statistics=to_statistics(json.loads(found["statistics"] or "null")),
    )


def _to_optimum(found: _native.OptimumData) -> Optimum:
    def shaped(numbers: list[int]) -> int | list[int] | None:
        if not numbers:
            return None
        return numbers if found["name"] == "square" else numbers[0]

    value, bound = shaped(found["value"]), shaped(found["bound"])
    return Optimum(value, bound, found["optimal"], found["ground"], found["text"])


def _to_conflict(found: _native.ConflictData) -> Conflict:
    problem = Problem.from_toml(found["file"])
    return Conflict(found["demands"], found["minimal"], problem, found["ground"], found["text"])
