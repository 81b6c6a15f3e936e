"""Input that comes as a file's name, as an open file, or as the text itself."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, TypeAlias

from ._arguments import path, wrong_type
from .errors import FileError, InvalidInput

Source: TypeAlias = str | bytes | os.PathLike[str] | IO[str] | IO[bytes]

# An open file is held whole while it is read. A file that is given by name has no such limit.
MAX_BYTES = 256 << 20


def is_source(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike) or hasattr(value, "read")


def locate(source: Any) -> str | bytes:
    """The name of a file, or else the content. A string is content if it has a line end."""
    if isinstance(source, bytes):
        return source
    if isinstance(source, str) and ("\n" in source or "\r" in source):
        return source.encode(errors="replace")
    if isinstance(source, str | os.PathLike):
        return path("the input", source)
    if not hasattr(source, "read"):
        raise wrong_type("the input", source, "a file, its name, or several lines of text")
    return _drain(source)


def load(place: str | bytes) -> bytes:
    """The content of what `locate` returned."""
    if isinstance(place, bytes):
        return place
    try:
        with open(place, "rb") as file:
            return _drain(file)
    except OSError as error:
        raise FileError(error.errno, error.strerror, place) from None


@contextmanager
def blaming(place: str | bytes) -> Iterator[None]:
    """Names the file, if there is one, in the errors of reading it."""
    try:
        yield
    except (InvalidInput, FileError) as error:
        if isinstance(place, bytes) or getattr(error, "filename", None):
            raise
        raise type(error)(f"{place}: {error}") from None


def _drain(file: IO[Any]) -> bytes:
    content = bytearray()
    while part := file.read(1 << 20):
        content += part.encode(errors="replace") if isinstance(part, str) else part
        if len(content) > MAX_BYTES:
            raise InvalidInput(f"the input is over the limit of {MAX_BYTES >> 20} MiB")
    return bytes(content)
