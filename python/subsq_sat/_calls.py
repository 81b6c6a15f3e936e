"""A long call: its keywords, checked for the native part, and the wait for its result.

Signal handlers and `progress` run here, between two waits.
"""

from __future__ import annotations

import json
import os
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

from . import _native
from ._arguments import dimacs_literals, flag, items, path, real, whole, word, wrong_type

TICK = 0.1
MAX_THREADS = 1024

Path: TypeAlias = str | os.PathLike[str]
Command: TypeAlias = Path | Sequence[Path]
Clauses: TypeAlias = Iterable[Iterable[int]]


@dataclass(frozen=True)
class Progress:
    """How far a call has come. Its `progress` callback gets one about ten times a second, and one
    at the end. An exception in the callback ends the call."""

    elapsed: float
    """The seconds since the call began."""
    done: int
    """The units of a count, the residua decided, the runs of an estimate, or the squares listed,
    read or improved. A search for one square stays at 0."""
    total: int | None
    """The units of a count in all, once they are known."""
    relative_error: float | None
    """That of an estimate, once it has a figure."""


Listener: TypeAlias = Callable[[Progress], object]
Call: TypeAlias = dict[str, Any]
Result = TypeVar("Result")


def checked(arguments: Mapping[str, Any], **squares: _native.Cells | None) -> Call:
    """The keywords among a function's arguments that are options, and any options that are squares."""
    settings = {
        name: _CHECKS[name](name, value)
        for name, value in arguments.items()
        if name in _CHECKS and (value is not None or _CHECKS[name] is flag)
    }
    not_in_json = ("progress", "proof", "checkpoint", "certificate")
    apart = {name: settings.pop(name, None) for name in not_in_json}
    return {"settings": json.dumps(settings), "entries": None, "base": None, **apart, **squares}


class Waiter(Generic[Result]):
    def __init__(self, job: _native.Job[Result], call: Call) -> None:
        self.job = job
        self._progress: Listener | None = call["progress"]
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


def finish(job: _native.Job[Result], call: Call) -> Result:
    """Waits for the result. Any exception calls the work off."""
    try:
        waiter = Waiter(job, call)
        waiter.next_squares()
        return waiter.result()
    finally:
        job.cancel()


def request(problem: _native.Problem, operation: str, call: Call) -> Any:
    """Runs a request, and waits for its result."""
    return finish(_native.run(problem, operation, call), call)


def _function(name: str, value: Any) -> object:
    if not callable(value):
        raise wrong_type(name, value, "a function")
    return value


def _finite(name: str, value: object) -> float:
    """JSON has no infinity."""
    return min(real(name, value), sys.float_info.max)


def _words(name: str, command: Command) -> list[str]:
    if isinstance(command, str):
        return _native.words(word(name, command))
    if isinstance(command, os.PathLike):
        return [os.path.abspath(command)]
    parts = items(name, command, 2**16)
    return [word(name, path(f"a word of {name}", part)) for part in parts]


def _levels(name: str, levels: str | Iterable[str]) -> list[str]:
    names = levels.split(",") if isinstance(levels, str) else items(name, levels, 64)
    return [word(name, level).strip() for level in names]


def _clauses(name: str, clauses: Clauses) -> list[list[int]]:
    return [dimacs_literals("a clause", clause) for clause in items(name, clauses, 2**26)]


_CHECKS: dict[str, Callable[[str, Any], object]] = {
    **dict.fromkeys(["no_check", "plain", "why", "distinct", "explain", "key", "stats"], flag),
    # Unlike the other flags, these may be left as None.
    **dict.fromkeys(["symmetry", "ledger"], lambda name, value: flag(name, value)),
    **dict.fromkeys(["minimize", "maximize", "title"], word),
    **dict.fromkeys(["encoding", "engine", "streamline", "proof_format"], word),
    **dict.fromkeys(["timeout", "precision"], _finite),
    **dict.fromkeys(["proof", "checkpoint", "certificate"], path),
    **dict.fromkeys(["solver", "checker"], _words),
    **dict.fromkeys(["seed", "limit", "blanks"], whole),
    "method": lambda name, value: None if word(name, value) == "auto" else value,
    "threads": lambda name, value: whole(name, value, 1, MAX_THREADS),
    "max_memory": lambda name, value: whole(name, value, 0, 2**40),
    "level": _levels,
    "clauses": _clauses,
    "progress": _function,
}
