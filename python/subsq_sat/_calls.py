"""The options of a call: checked, and in the form that the native part takes."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from . import _native
from ._arguments import flag, items, path, real, whole, word, wrong_type

MAX_THREADS = 1024

Path: TypeAlias = str | os.PathLike[str]
Command: TypeAlias = Path | Sequence[Path]


@dataclass(frozen=True)
class Progress:
    """How far a call has come. Its `progress` callback gets one about ten times a second, and one
    at the end. An exception in the callback ends the call."""

    elapsed: float
    """The seconds since the call began."""
    done: int
    """The units of a count, the residua decided, the runs of an estimate, or the squares listed or
    read. A search for one square has no such measure, and stays at 0."""
    total: int | None
    """The units of a count in all, once they are known."""
    relative_error: float | None
    """That of an estimate, once it has a figure."""


Listener: TypeAlias = Callable[[Progress], object]


class Watch(NamedTuple):
    timeout: float | None = None
    memory: int | None = None
    progress: Listener | None = None


class Search(NamedTuple):
    threads: int | None
    no_check: bool
    encoding: str
    symmetry: bool
    ledger: bool


class Solving(NamedTuple):
    search: Search
    engine: str
    seed: int
    solver: list[str] | None
    checker: list[str] | None
    streamline: str | None = None
    proof: tuple[str, str | None] | None = None


class Counting(NamedTuple):
    search: Search
    method: str | None
    plain: bool
    checkpoint: str | None = None
    seed: int | None = None


def watch(timeout: float | None, progress: Listener | None, max_memory: int | None = None) -> Watch:
    if progress is not None and not callable(progress):
        raise wrong_type("progress", progress, "a function")
    return Watch(
        None if timeout is None else real("timeout", timeout),
        None if max_memory is None else whole("max_memory", max_memory, 0, 2**40) << 20,
        progress,
    )


def threads(number: int | None) -> int | None:
    return None if number is None else whole("threads", number, 1, MAX_THREADS)


def search(
    number: int | None, no_check: bool, encoding: str, symmetry: bool, ledger: bool
) -> Search:
    return Search(
        threads(number),
        flag("no_check", no_check),
        word("encoding", encoding),
        flag("symmetry", symmetry),
        flag("ledger", ledger),
    )


def solving(
    search: Search, engine: str, seed: int, solver: Command | None, checker: Command | None
) -> Solving:
    return Solving(
        search,
        word("engine", engine),
        whole("seed", seed),
        _words("solver", solver),
        _words("checker", checker),
    )


def counting(search: Search, method: str, plain: bool) -> Counting:
    chosen = None if word("method", method) == "auto" else method
    return Counting(search, chosen, flag("plain", plain))


def _words(name: str, command: Command | None) -> list[str] | None:
    if command is None:
        return None
    if isinstance(command, str):
        return _native.words(word(name, command))
    if isinstance(command, os.PathLike):
        return [os.path.abspath(command)]
    parts = items(name, command, 2**16)
    return [word(name, path(f"a word of {name}", part)) for part in parts]
