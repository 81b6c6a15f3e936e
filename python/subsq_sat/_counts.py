"""Numbers of squares: exact ones, lower bounds and estimates."""

import json
from dataclasses import dataclass
from typing import Any, NoReturn

from ._problem import Problem
from ._statistics import Statistics, to_statistics
from .errors import Incomplete


@dataclass(frozen=True)
class Tally:
    """A number of squares."""

    all: int
    """Every square."""
    distinct: int | None
    """The squares up to the 8 rotations and reflections; None unless all 8 keep the question."""


@dataclass(frozen=True, repr=False)
class Solutions:
    """How many squares there are. It has no truth value.

    If the count was stopped, only `at_least` is known, and the exact figures raise `Incomplete`.
    """

    complete: bool
    """Whether the count came to its end."""
    at_least: Tally
    """The squares that were counted, whether or not it did."""

    @property
    def all(self) -> int:
        """The number of all squares."""
        self._insist()
        return self.at_least.all

    @property
    def distinct(self) -> int | None:
        """The same up to the 8 rotations and reflections; None unless all 8 keep the question."""
        self._insist()
        return self.at_least.distinct

    def __bool__(self) -> NoReturn:
        raise TypeError("a count has no truth value, since it may have been stopped: see its `all`")

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._headline()}>"

    def _headline(self) -> str:
        bound = "" if self.complete else "at least "
        headline = f"{bound}{self.at_least.all} squares"
        if self.at_least.distinct is None:
            return headline
        return f"{headline}, {bound}{self.at_least.distinct} distinct"

    def _insist(self) -> None:
        if not self.complete:
            raise Incomplete(
                f"the count was stopped at {self.at_least.all} squares; see `at_least`"
            )


@dataclass(frozen=True, repr=False)
class Count(Solutions):
    """How many squares solve a problem. It prints as the command's table."""

    problem: Problem
    """The question."""
    method: str
    """"series" or "blocking"."""
    reason: str | None
    """The proved rule that leaves no square, if one does."""
    at_least_by_residuum: dict[int, Tally]
    """The squares that were counted, for each residuum that had any."""
    _json: str
    _text: str
    symmetries: int | None = None
    """How many permutations of the cells are known to keep the problem, if the count is complete."""
    classes: int | None = None
    """The squares up to those."""
    added_clauses: int | None = None
    """With `clauses`, their number."""
    statistics: Statistics | None = None
    """With `stats`, the sizes of the formulas and the work of the solvers."""

    @property
    def by_residuum(self) -> dict[int, Tally]:
        """The numbers for each residuum that has squares."""
        self._insist()
        return self.at_least_by_residuum

    def to_json(self) -> str:
        """The count as the command prints it with `--format json`."""
        return self._json

    def __str__(self) -> str:
        return self._text

    def _headline(self) -> str:
        return f"{self.problem._handle.describe_with(self.added_clauses)}: {super()._headline()}"


@dataclass(frozen=True)
class Figure:
    """An estimated number of squares. It is held as its logarithm, since it can outgrow a float."""

    log10_all: float
    """Of every square."""
    log10_distinct: float | None
    """Of the squares up to the 8 rotations and reflections; None if cells were given."""
    relative_error: float
    """One standard error, as a part of the number."""


@dataclass(frozen=True, repr=False)
class Estimate:
    """About how many squares solve a problem. It has no truth value, and prints as a table."""

    problem: Problem
    """The question."""
    complete: bool
    """Whether it has a figure of the precision that was asked for, or an exact one."""
    runs: int
    """The number of independent runs behind it."""
    exact: Tally | None
    """The true number, if it was quick to count or is proved to be 0."""
    reason: str | None
    """Why there is no square, if that is known."""
    by_residuum: dict[int, Figure | None]
    """Each residuum that is not excluded. None means too few runs for a figure, not no square."""
    _total: Figure | None
    _json: str
    _text: str

    @property
    def total(self) -> Figure | None:
        """The figure for all residua. It is None only if `exact` has made it needless.

        Raises:
            Incomplete: if there were too few runs for a figure.
        """
        if self._total is None and self.exact is None:
            raise Incomplete(f"{self.runs} runs are too few for a figure")
        return self._total

    def to_json(self) -> str:
        """The estimate as the command prints it with `--format json`, for `subsq-sat merge`."""
        return self._json

    def __bool__(self) -> NoReturn:
        raise TypeError("an estimate has no truth value: see its `total` and `exact`")

    def __repr__(self) -> str:
        return self._text


def to_count(problem: Problem, record: str, text: str) -> Count:
    keys = json.loads(record)
    return Count(
        complete=keys["complete"],
        at_least=_tally(keys),
        problem=problem,
        method=keys["method"],
        reason=keys.get("reason"),
        at_least_by_residuum={row["residuum"]: _tally(row) for row in keys["by_residuum"]},
        _json=record,
        _text=text.rstrip(),
        symmetries=keys.get("symmetries"),
        classes=keys.get("classes"),
        added_clauses=keys.get("added_clauses"),
        statistics=to_statistics(keys.get("statistics")),
    )


def to_estimate(problem: Problem, record: str, text: str, complete: bool) -> Estimate:
    keys = json.loads(record)
    exact = Tally(0, 0) if "reason" in keys else None
    if "exact" in keys:
        exact = _tally(keys["exact"])
    return Estimate(
        problem=problem,
        complete=complete,
        runs=keys["runs"],
        exact=exact,
        reason=keys.get("reason"),
        by_residuum={row["residuum"]: _figure(row) for row in keys["by_residuum"]},
        _total=_figure(keys),
        _json=record,
        _text=text.rstrip(),
    )


def _tally(keys: dict[str, Any]) -> Tally:
    return Tally(keys["all"], keys["distinct"])


def _figure(keys: dict[str, Any]) -> Figure | None:
    if keys["log10_all"] is None:
        return None
    return Figure(keys["log10_all"], keys["log10_distinct"], keys["relative_error"])
