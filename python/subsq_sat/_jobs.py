"""Waiting for the native part. Signal handlers and `progress` run here, between two waits."""

from __future__ import annotations

import time
from typing import Generic, TypeVar

from . import _native
from ._calls import Progress, Watch

TICK = 0.1

Result = TypeVar("Result")


class Waiter(Generic[Result]):
    def __init__(self, job: _native.Job[Result], watch: Watch) -> None:
        self.job = job
        self._progress = watch.progress
        self._start = self._last_report = time.monotonic()

    def next_squares(self) -> list[_native.Cells]:
        """There are none once the work has ended."""
        while True:
            if time.monotonic() - self._last_report >= TICK:
                self._report()
            squares = self.job.wait()
            if squares is None:
                return []
            if squares:
                return squares

    def result(self) -> Result:
        """That of work that has ended, after a last report."""
        result = self.job.result()
        self._report()
        return result

    def _report(self) -> None:
        if self._progress is not None:
            self._progress(Progress(time.monotonic() - self._start, *self.job.reading()))
        self._last_report = time.monotonic()


def finish(job: _native.Job[Result], watch: Watch) -> Result:
    """Waits for the result. Any exception calls the work off."""
    try:
        waiter = Waiter(job, watch)
        waiter.next_squares()
        return waiter.result()
    finally:
        job.cancel()
