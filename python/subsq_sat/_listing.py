"""Squares, one after another."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Iterator
from typing import TYPE_CHECKING, NoReturn

from . import _native
from ._arguments import whole
from ._calls import Call, Clauses, Listener, Waiter, checked
from ._problem import Problem, Question, Subject
from ._square import Square, from_cells
from .errors import Incomplete

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class Squares(Iterator[Square]):
    """Verified squares, each once, from a search that runs a little ahead of the loop.

    If the loop ends with no exception, there are no more, or the limit is reached. A search that
    was stopped raises `Incomplete` instead, now and at every later step. Dropping the iterator,
    `close` and the end of a `with` block each end the search. Threads may share it, and each
    square then goes to one of them.

    Attributes:
        uniform: whether a list with a seed is in a uniformly random order, so that its first
            squares are a uniform sample. It is `None` without a seed, and before the first square.
    """

    def __init__(
        self, job: _native.Job[object], problem: Problem, call: Call, limit: int | None
    ) -> None:
        """For the package's own use: `squares` makes one."""
        self._waiter = None if limit == 0 else Waiter(job, call)
        self.uniform: bool | None = None
        self._problem = problem
        self._waiting: deque[_native.Cells] = deque()
        # How many more to take from the search, if that is known.
        self._left = limit
        self._lock = threading.RLock()

    def close(self) -> None:
        """Ends the search."""
        # A thread that waits for a square holds the lock until the search has ended.
        if (waiter := self._waiter) is not None:
            waiter.job.cancel()
        with self._lock:
            if self._waiting:
                self._left = None
            self._waiter = None
            self._waiting.clear()

    def __next__(self) -> Square:
        with self._lock:
            try:
                while self._waiting or self._left != 0:
                    if self._waiting:
                        return from_cells(self._waiting.popleft(), self._problem)
                    self._refill()
            except BaseException:
                # A square may be lost, so what remains must not pass for the whole list.
                self._left = None
                self.close()
                raise
        raise StopIteration

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __bool__(self) -> NoReturn:
        raise TypeError("an iterator of squares has no truth value; try next(squares, None)")

    def _refill(self) -> None:
        if (waiter := self._waiter) is None:
            raise Incomplete("the list is incomplete: its search was ended")
        try:
            batch = waiter.next_squares()[: self._left]
            if not batch:
                waiter.result()
        except (Incomplete, StopIteration) as error:
            raise Incomplete(f"the list is incomplete: {error}") from None
        self.uniform = waiter.job.is_uniform()
        self._waiting.extend(batch)
        if not batch:
            self._left = 0
        elif self._left is not None:
            self._left -= len(batch)
        if self._left == 0:
            self._waiter = None


def squares(
    order: Subject = None,
    residuum: int | None = None,
    *,
    limit: int | None = None,
    distinct: bool = False,
    seed: int | None = None,
    method: str = "auto",
    plain: bool = False,
    threads: int | None = None,
    encoding: str | None = None,
    symmetry: bool | None = None,
    ledger: bool | None = None,
    no_check: bool = False,
    clauses: Clauses | None = None,
    max_memory: int | None = None,
    timeout: float | None = None,
    progress: Listener | None = None,
    **question: Unpack[Question],
) -> Squares:
    """Lists the squares lazily, as `subsq-sat list` does.

    >>> sum(1 for square in squares(4, 10))
    64

    Args:
        order, residuum, **question: a `Problem`, or its arguments.
        limit: stop after this many.
        distinct: list one of each 8 rotations and reflections, in Frénicle standard form.
        seed: list them in a random order, which is uniform where that is quick; see `Squares`.
        timeout: the seconds from this call after which the loop raises `Incomplete`.

    The other arguments are those of `count`.
    """
    problem, call = Problem(order, residuum, **question), checked(locals())
    limit = None if limit is None else whole("limit", limit)
    return Squares(_native.run(problem._handle, "list", call), problem, call, limit)
