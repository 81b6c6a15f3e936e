"""The package's exceptions. An argument of the wrong type is a plain `TypeError`."""

from typing import Any


class Error(Exception):
    """The base of the package's exceptions."""


class InvalidInput(Error, ValueError):
    """A question, an option, a file's content or a model makes no sense."""


class Incomplete(Error):
    """What was asked for is not known, because the work was stopped. It does not mean "none"."""


class TooLarge(Error, MemoryError):
    """A formula would not fit in memory."""


class FileError(Error, OSError):
    """A file could not be read or written."""

    answer: Any = None
    """If the file was a proof, the `Answer` that stands without it."""


class SolverError(Error):
    """A solver failed, or a square or a proof did not pass its check."""


class DoubtfulReading(UserWarning):
    """Input could be read in more than one way. The results that rest on it say how it was read."""
