"""The functions that answer with a number: count, estimate, series."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

from . import _native
from ._arguments import whole
from ._calls import Call, Clauses, Listener, Path, Progress, checked, finish, request
from ._counts import Count, Estimate, to_count, to_estimate
from ._problem import Problem, Question, Subject

if TYPE_CHECKING:
    from typing_extensions import Unpack


def count(
    order: Subject = None,
    residuum: int | None = None,
    *,
    method: str = "auto",
    plain: bool = False,
    checkpoint: Path | None = None,
    threads: int | None = None,
    encoding: str | None = None,
    symmetry: bool | None = None,
    ledger: bool | None = None,
    no_check: bool = False,
    clauses: Clauses | None = None,
    certificate: Path | None = None,
    proof_format: str | None = None,
    stats: bool = False,
    max_memory: int | None = None,
    timeout: float | None = None,
    progress: Listener | None = None,
    **question: Unpack[Question],
) -> Count:
    """Counts the squares. A count that is stopped gives lower bounds.

    >>> count(4, 10)
    <Count: order 4, residuum 10: 64 squares, 8 distinct>

    Args:
        order, residuum, **question: a `Problem`, or its arguments.
        method: "auto"; "series", which is far faster; or "blocking", which takes any problem.
            An `encoding` selects "blocking".
        plain: use blocking clauses with no symmetry and no cubes. It is slow, as a cross-check.
        checkpoint: a file to resume from and to keep up to date. The command takes it too.
        certificate: a new folder for all that a third party needs to check the count.
        threads: the cores to use. Left out, they are all.
        timeout: the seconds after which to stop.

    The other arguments are those of `solve`.
    """
    problem, call = Problem(order, residuum, **question), checked(locals())
    watched = {"progress": _warning_if_hopeless(problem, call)} if timeout is None else call
    record, text, _ = finish(_native.run(problem._handle, "count", call), watched)
    return to_count(problem, record, text)


def estimate(
    order: Subject = None,
    residuum: int | None = None,
    *,
    precision: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    timeout: float | None = None,
    progress: Listener | None = None,
    **question: Unpack[Question],
) -> Estimate:
    """Estimates the number of squares, with its error.

    >>> round(estimate(6, 18, precision=0.1).total.log10_all)
    25

    Args:
        order, residuum, **question: a `Problem`, or its arguments. It can have given cells and be
            additive, associated or pandiagonal, but no more.
        precision: the relative standard error at which to stop. Left out, it is 0.01, or with a
            timeout none.
        seed: estimates with different seeds are independent.
        threads: the cores to use. Left out, they are all.
        timeout: the seconds after which to stop.
        progress: a function that is called with each `Progress`.
    """
    problem, call = Problem(order, residuum, **question), checked(locals())
    return to_estimate(problem, *request(problem._handle, "estimate", call))


def _warning_if_hopeless(problem: Problem, call: Call) -> Listener:
    """Judging a count takes time, so it is left until the count has run for a second."""
    judged = False

    def progress(now: Progress) -> None:
        nonlocal judged
        if now.elapsed > 1 and not judged:
            judged = True
            if _native.is_hopeless(problem._handle, call):
                advice = "give a timeout for a lower bound"
                if problem._handle.can_be_estimated():
                    advice += ", or use estimate()"
                message = f"the count of {problem} is too large to finish; {advice}"
                warnings.warn(message, RuntimeWarning, stacklevel=6)
        if call["progress"] is not None:
            call["progress"](now)

    return progress


def series(order: int) -> dict[int, int]:
    """For each residuum that has any, the number of sets of values that can be a line.

    >>> series(4)[8]
    196
    """
    table = _native.series(whole("order", order, 1, _native.MAX_ORDER))
    return {residuum: int(number) for residuum, number in table}
