"""Checks of single arguments. Each takes the argument's name, for its message."""

import operator
import os
from collections.abc import Iterable, Mapping, Sized
from itertools import islice
from typing import Any

from .errors import InvalidInput

MAX_INTEGER = 2**63 - 1
MAX_NATURAL = 2**64 - 1

# This only ends an endless iterator.
MAX_LITERALS = 2**24


def wrong_type(name: str, value: object, expected: str) -> TypeError:
    return TypeError(f"{name} must be {expected}, not {type(value).__name__}")


def whole(name: str, value: Any, least: int = 0, greatest: int = MAX_NATURAL) -> int:
    """Takes the integers of NumPy and Sage too."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise wrong_type(name, value, "a whole number")
    number = operator.index(value)
    if not least <= number <= greatest:
        shown = number if number.bit_length() < 100 else "a number of this size"
        raise InvalidInput(f"{name} must be from {least} to {greatest}, not {shown}")
    return number


def integer(name: str, value: object) -> int:
    return whole(name, value, -MAX_INTEGER - 1, MAX_INTEGER)


def real(name: str, value: Any) -> float:
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        raise wrong_type(name, value, "a number")
    try:
        number = float(value)
    except OverflowError:
        raise InvalidInput(f"{name} is too large") from None
    if not number >= 0:
        raise InvalidInput(f"{name} must be 0 or more, not {number}")
    return number


def flag(name: str, value: object) -> bool:
    """A word such as "off" is refused, since Python takes it for true."""
    if value not in (False, True):
        raise wrong_type(name, value, "True or False")
    return bool(value)


def word(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, value, "a string")
    try:
        value.encode()
    except UnicodeError:
        raise InvalidInput(f"{name} is not valid Unicode") from None
    return value


def path(name: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise wrong_type(name, value, "the name of a file")
    try:
        if b"\0" not in os.fsencode(value):
            return os.fsdecode(value)
    except UnicodeError:
        pass
    raise InvalidInput(f"{name} has a character that no file's name can have")


def has_items(value: object) -> bool:
    """Sage's vectors can be iterated over, but only by their indices."""
    if isinstance(value, str | bytes | Mapping):
        return False
    return isinstance(value, Iterable) or isinstance(value, Sized) and hasattr(value, "__getitem__")


def items(name: str, value: Any, limit: int) -> list[Any]:
    """The items of a list, an array or the like. An endless one is refused at the limit."""
    if not has_items(value):
        raise wrong_type(name, value, "a list")
    found = list(islice(value, limit + 1))
    if len(found) > limit:
        raise InvalidInput(f"{name} has more than {limit} items")
    return found


def dimacs_literals(name: str, literals: Iterable[int]) -> list[int]:
    found = items(name, literals, MAX_LITERALS)
    return [whole("a literal", literal, 1 - 2**31, 2**31 - 1) for literal in found]
