"""The functions that answer with squares: solve, spectrum, construct."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._answers import Answer, Spectrum, to_answer
from ._calls import Clauses, Command, Listener, Path, checked, request
from ._keywords import keywords
from ._problem import Problem, Question, Subject
from ._square import SquareLike, to_square
from .errors import FileError

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    order: Subject = None,
    residuum: int | None = None,
    *,
    minimize: str | None = None,
    maximize: str | None = None,
    why: bool = False,
    engine: str = "auto",
    seed: int | None = None,
    threads: int = 1,
    encoding: str | None = None,
    symmetry: bool | None = None,
    ledger: bool | None = None,
    no_check: bool = False,
    streamline: str | None = None,
    clauses: Clauses | None = None,
    solver: Command | None = None,
    checker: Command | None = None,
    proof: Path | None = None,
    proof_format: str | None = None,
    certificate: Path | None = None,
    stats: bool = False,
    max_memory: int | None = None,
    timeout: float | None = None,
    progress: Listener | None = None,
    **question: Unpack[Question],
) -> Answer:
    """Finds a verified square, shows that there is none, or says "unknown".

    >>> solve(5, 13, associated=True).status
    'sat'
    >>> answer = solve(4, 3, engine="sat")
    >>> answer.status, answer.proof_checked
    ('unsat', True)
    >>> best = solve(3, values="odd primes below 200", minimize="largest").optimum
    >>> best.objective, best.optimal
    (113, True)

    Args:
        order, residuum, **question: a `Problem`, or its arguments.
        minimize, maximize: what is to be least or greatest: "largest" (the greatest value used),
            "r", another unknown of the rules, or "square" (the cells, row by row). The answer's
            `optimum` says whether that was reached.
        why: if there is no square, find a minimal `conflict` among the problem's demands.
        engine: "auto"; "sat", which always asks the solver; or "anneal", which never says "unsat".
        seed: another seed gives another square.
        threads: the cores to use.
        encoding: how a residuum is written in CNF, "network", "automaton" or "comparators". This
            and the next two select the SAT solver.
        symmetry: whether to break symmetries. Left out, they are broken.
        ledger: whether to add redundant clauses at the extreme residua. Left out, they are added.
        no_check: take the embedded solver's word for "unsat", without checking its proof.
        streamline: the name of an extra assumption. The answer is then never "unsat".
        clauses: your own, as lists of the literals of a `Formula` for the same problem.
        solver: an outside DIMACS solver, as one string or as its words. It is run with no shell;
            {cnf}, {result} and {proof} stand for its files, and {seed} for the seed.
        checker: a checker, such as "rate", for the {proof} of the outside solver.
        proof: the file for the refutation, if there is one.
        proof_format: "drat" or "lrat". Left out, it is what the file's ending says, or else
            "drat". An outside solver picks its own.
        certificate: a new folder for all that a third party needs to check an "unsat".
        stats: count conflicts too, for the answer's `statistics`.
        max_memory: the MiB by which the process may grow. Left out, it is what is available.
        timeout: the seconds after which to say "unknown".
        progress: a function that is called with each `Progress`.
    """
    problem, call = Problem(order, residuum, **question), checked(locals())
    found, lost = request(problem._handle, "solve", call)
    answer = to_answer(found, problem)
    if lost is not None:
        error = FileError(f"the answer stands, but its proof was not written: {lost}")
        error.answer = answer
        raise error from lost
    return answer


def spectrum(
    order: Subject = None,
    *,
    engine: str = "auto",
    seed: int | None = None,
    threads: int | None = None,
    encoding: str | None = None,
    symmetry: bool | None = None,
    ledger: bool | None = None,
    no_check: bool = False,
    solver: Command | None = None,
    checker: Command | None = None,
    stats: bool = False,
    max_memory: int | None = None,
    timeout: float | None = None,
    progress: Listener | None = None,
    **question: Unpack[Question],
) -> Spectrum:
    """Decides every residuum, or as many as it can in the time.

    >>> spectrum(4).sat
    [4, 5, 6, 7, 8, 9, 10]

    The arguments are those of `solve`. Left out, `threads` is all cores.
    """
    problem, call = Problem(order, **question), checked(locals())
    found = request(problem._handle, "spectrum", call)
    answers = {it["residuum"]: it for it in found if it["residuum"] is not None}
    return Spectrum(problem, {r: to_answer(it, problem._at(r)) for r, it in answers.items()})


def construct(
    order: Subject = None,
    residuum: int | None = None,
    *,
    seed: int | None = None,
    base: SquareLike | None = None,
    **question: Unpack[Question],
) -> Answer:
    """Builds a verified square by a known construction.

    >>> construct(10).residuum
    50

    Args:
        order, residuum, **question: a `Problem`, or its arguments.
        seed: 0 gives the plain construction, and other seeds give variants.
        base: for an order 4k, the square of order 4 to build from.

    Raises:
        InvalidInput: if no construction fits. There may still be a square, for `solve` to find.
    """
    problem, cells = Problem(order, residuum, **question), None
    if base is not None:
        square = to_square("base", base, 4)
        problem, cells = problem._adding(keywords(assumption=square.assumption)), square._cells
    # Seed 0 is the plain construction, so it goes with a base.
    call = checked({"seed": None if seed == 0 else seed}, base=cells)
    found, _ = request(problem._handle, "construct", call)
    return to_answer(found, problem)
