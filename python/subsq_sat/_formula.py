"""A problem's formula, for other solvers and for clauses of your own."""

from __future__ import annotations

import threading
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NoReturn

from . import _native
from ._answers import Outcome, to_outcome
from ._arguments import MAX_LITERALS, dimacs_literals, flag, integer, items, path, whole, word
from ._calls import Listener, Path, checked, finish
from ._counts import Solutions, Tally
from ._listing import Squares
from ._problem import Problem, Question, Subject
from ._square import Square, from_cells
from .errors import InvalidInput

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Formula:
    """The CNF of a problem, with any clauses added since. Rows and columns count from 0.

    No symmetry is broken, so each square is exactly one model of the cells, and clauses of your own
    lose none that satisfy them. Literals are DIMACS numbers, as PySAT takes them.

    >>> formula = Formula(3)
    >>> formula.add_clause([formula.on_line("row", 0, 9)])
    >>> formula.count().all
    4

    Args:
        order, residuum, **question: a `Problem`, or its arguments.
        encoding: how a residuum is written in CNF, "network", "automaton" or "comparators".
        symmetry: it can only be False.
        timeout: the seconds after which the encoding raises `Incomplete`.
        progress: a function that is called with each `Progress`.
    """

    def __init__(
        self,
        order: Subject = None,
        residuum: int | None = None,
        *,
        encoding: str = "network",
        symmetry: bool = False,
        timeout: float | None = None,
        progress: Listener | None = None,
        **question: Unpack[Question],
    ) -> None:
        if flag("symmetry", symmetry):
            raise InvalidInput(
                "a Formula breaks no symmetry: with clauses of your own, that would lose squares "
                'and could give a wrong "none". solve() and `subsq-sat dimacs` do break them'
            )
        self._problem = Problem(order, residuum, **question)
        self._encoding = word("encoding", encoding)
        call = checked(locals())
        self._handle = finish(_native.Formula.encode(self._problem._handle, call), call)
        self._added: list[list[int]] = []
        self._clauses: _Clauses | None = None
        # It keeps those two in step with the handle.
        self._lock = threading.RLock()

    @property
    def problem(self) -> Problem:
        """The problem that it started from."""
        return self._problem

    @property
    def variables(self) -> int:
        """The number of variables. Yours start at the next."""
        return self._handle.variables

    @property
    def clauses(self) -> list[list[int]]:
        """The problem's clauses and then yours, as PySAT's `bootstrap_with` takes them.

        The list cannot be changed: use `add_clause`, or make a copy.
        """
        with self._lock:
            if self._clauses is None:
                self._clauses = _Clauses(self._handle.clauses())
            return self._clauses

    def holds(self, row: int, column: int, value: int) -> int:
        """The literal "this cell holds `value`". It is false for a value that the problem lacks."""
        return self._handle.holds(*self._cell(row, column), integer("value", value))

    def at_least(self, row: int, column: int, threshold: int) -> int:
        """The literal "this cell holds `threshold` or more"."""
        return self._handle.at_least(*self._cell(row, column), integer("threshold", threshold))

    def on_line(self, kind: str, index: int, value: int) -> int:
        """The literal "`value` lies on this line", which is a row, a column or has the residuum.

        `kind` is "row", "column", "diagonal" or "anti-diagonal". The diagonals with index 0 are the
        main ones, and the others are broken.
        """
        index = whole("index", index, 0, self._problem.order - 1)
        return self._handle.on_line(word("kind", kind), index, integer("value", value))

    def name(self, literal: int) -> str:
        """What a literal means, as in `subsq-sat dimacs --names`. Names count rows from 1.

        >>> Formula(3).name(-16)
        'not cell(1,2)=7'
        """
        return self._handle.name(*dimacs_literals("a literal", [literal]))

    def named(self, name: str) -> int:
        """The variable of the problem that has this name."""
        variable = self._handle.named(word("name", name))
        if variable is None:
            raise InvalidInput(f"the formula has no variable {name!r}")
        return variable

    def fresh(self) -> int:
        """A new variable."""
        return self._handle.fresh()

    def add_clause(self, literals: Iterable[int]) -> None:
        """Demands that at least one of these holds. Variables beyond the last are new ones."""
        clause = dimacs_literals("a clause", literals)
        with self._lock:
            self._clauses = None
            self._handle.add_clause(clause)
            self._added.append(clause)

    def decode(self, model: Iterable[int]) -> Square:
        """The verified square of a model from any solver, such as PySAT's `get_model()`.

        Variables that it leaves out are false, and those beyond the formula's are ignored.

        Raises:
            InvalidInput: if it falsifies a clause.
        """
        if model is None:
            raise InvalidInput("there is no model to decode: the solver found none, or was stopped")
        numbers = items("the model", model, self.variables + MAX_LITERALS)
        try:
            return from_cells(self._handle.decode(numbers), self._problem)
        except OverflowError:
            raise InvalidInput("the model has a number that is too large for a literal") from None

    def solve(
        self,
        *,
        assumptions: Iterable[int] | None = None,
        seed: int = 0,
        timeout: float | None = None,
        progress: Listener | None = None,
    ) -> Outcome:
        """Finds a verified square that satisfies all clauses, or a checked proof that none does.

        "unsat" is about your clauses and `assumptions` too, so the outcome names no problem. Its
        `core` has assumptions that are enough for that, which need not be minimal.

        With `assumptions`, even an empty list, the solver is kept for the next such call with the
        same seed. A stopped call loses it.

        >>> formula = Formula(3)
        >>> formula.solve(assumptions=[formula.holds(0, 0, 6), formula.holds(1, 1, 6)]).status
        'unsat'
        """
        call = checked(locals())
        if assumptions is None:
            return to_outcome(finish(self._handle.solve(call), call), self._problem)
        job = self._handle.solve_assuming(dimacs_literals("assumptions", assumptions), call)
        found, core = finish(job, call)
        outcome = to_outcome(found, self._problem)
        return replace(outcome, core=core) if outcome.status == "unsat" else outcome

    def count(
        self,
        *,
        threads: int | None = None,
        timeout: float | None = None,
        progress: Listener | None = None,
    ) -> Solutions:
        """Counts the squares that satisfy all clauses, each once whatever your variables do."""
        call = checked(locals())
        found, complete = finish(self._handle.count(call), call)
        return Solutions(complete, Tally(found, None))

    def squares(self, *, timeout: float | None = None, progress: Listener | None = None) -> Squares:
        """Lists lazily the squares that satisfy all clauses added so far."""
        call = checked(locals())
        return Squares(self._handle.squares(call), self._problem, call, None)

    def save(self, file: Path, *, projection: bool = False) -> None:
        """Writes a DIMACS dump that `subsq-sat decode` reads.

        With `projection`, it names the cell variables for a model counter.
        """
        self._handle.save(path("file", file), flag("projection", projection))

    def __getstate__(self) -> tuple[Problem, str, int, list[list[int]]]:
        with self._lock:
            return self._problem, self._encoding, self.variables, self._added.copy()

    def __setstate__(self, state: tuple[Problem, str, int, list[list[int]]]) -> None:
        problem, encoding, variables, added = state
        Formula.__init__(self, problem, encoding=encoding)
        while self.variables < variables:
            self.fresh()
        for clause in added:
            self.add_clause(clause)

    def __repr__(self) -> str:
        added = f", added clauses: {len(self._added)}" if self._added else ""
        return f"<Formula: {self._problem}: {self.variables} variables{added}>"

    def _cell(self, row: int, column: int) -> tuple[int, int]:
        last = self._problem.order - 1
        return whole("row", row, 0, last), whole("column", column, 0, last)


class _Clauses(list[list[int]]):
    """It refuses a change, which would not reach its formula. A copy is a plain list."""

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("these clauses cannot be changed; use add_clause(), or copy them by list()")

    append = extend = insert = remove = pop = clear = sort = reverse = _refuse
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)
