"""Grids as Python holds them: lists of rows, flat lists, arrays, matrices and data frames."""

import math
import sys
from array import array
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

from ._arguments import has_items, integer, items, word, wrong_type
from ._native import BLANK, MAX_ORDER, Cells
from .errors import InvalidInput

# Above this, a float may be the rounded form of another whole number.
MAX_EXACT = 2**53


def rows(name: str, grid: Any) -> list[list[Any]]:
    """The n rows of n items each."""
    if hasattr(grid, "to_numpy"):
        # Iterating over a data frame would give its headings.
        grid = grid.to_numpy()
    if hasattr(grid, "shape") and hasattr(grid, "tolist"):
        if len(grid.shape) not in (1, 2) or math.prod(grid.shape) > MAX_ORDER**2:
            shape = tuple(grid.shape)
            raise InvalidInput(f"{name} has the shape {shape}, not (n, n) with n up to {MAX_ORDER}")
        grid = grid.tolist()
    found = _ordered(name, grid, MAX_ORDER**2)
    if not found:
        raise InvalidInput(f"{name} is empty")
    if not has_items(found[0]):
        order = math.isqrt(len(found))
        if order * order != len(found):
            raise InvalidInput(f"{name} has {len(found)} items, which do not fill a square")
        return [found[start : start + order] for start in range(0, len(found), order)]
    order = len(found)
    if order > MAX_ORDER:
        raise InvalidInput(f"{name} has {order} rows, over the limit of {MAX_ORDER}")
    for number, row in enumerate(found, 1):
        row = found[number - 1] = _ordered(f"row {number} of {name}", row, MAX_ORDER)
        if len(row) != order:
            raise InvalidInput(f"{name} has {order} rows, but row {number} has {len(row)} items")
    return found


def numbers(name: str, grid: Any, partial: bool) -> Cells:
    """The entries as 64-bit integers. The blanks of a partial square become `BLANK`."""
    if _is_integer_array(grid):
        return Cells(grid.astype("int64", copy=False).tobytes())
    cells = array("q")
    for i, row in enumerate(rows(name, grid)):
        try:
            cells += array("q", row)
        except (TypeError, OverflowError):
            cells.extend(_entry(_place(name, i, j), item, partial) for j, item in enumerate(row))
    return Cells(cells.tobytes())


def text(name: str, grid: object, spell: Callable[[str, Any], str]) -> str:
    """A grid of words as a problem file has it. `spell` gives the word of an item at a place."""
    if isinstance(grid, str):
        return word(name, grid)
    lines = []
    for i, row in enumerate(rows(name, grid)):
        words = []
        for j, item in enumerate(row):
            place = _place(name, i, j)
            words.append(
                "."
                if _is_blank(item) and not isinstance(item, str)
                else word(place, spell(place, item))
            )
            if words[-1].split() != words[-1:]:
                raise InvalidInput(f"{place} must be one word, not {words[-1]!r}")
        lines.append(" ".join(words))
    return "\n".join(lines)


def _is_integer_array(grid: Any) -> bool:
    """Whether it is a square array that needs no look at each entry. A subclass may mask some."""
    numpy = sys.modules.get("numpy")
    if numpy is None or type(grid) is not numpy.ndarray or grid.ndim != 2:
        return False
    height, width = grid.shape
    return bool(1 <= height == width <= MAX_ORDER and numpy.can_cast(grid.dtype, numpy.int64))


def _ordered(name: str, value: object, limit: int) -> list[Any]:
    if isinstance(value, set | frozenset):
        raise wrong_type(name, value, "a list")
    return items(name, value, limit)


def _place(name: str, i: int, j: int) -> str:
    return f"row {i + 1}, column {j + 1} of {name}"


def _entry(place: str, item: Any, partial: bool) -> int:
    """Tables and files that NumPy has loaded hold whole numbers as floats, and blanks as NaN."""
    if _is_blank(item):
        if partial:
            return BLANK
        cure = "a partial square is completed by solve(given=...)"
        if isinstance(item, Real):
            raise InvalidInput(f"{place} is {item}, which is not an exact whole number; {cure}")
        raise TypeError(f"{place} must be an integer, not a blank; {cure}")
    if isinstance(item, Real) and not isinstance(item, Integral):
        number = float(item)
        if not (abs(number) < MAX_EXACT and item == int(number)):
            raise InvalidInput(f"{place} is {item}, which is not an exact whole number")
        return int(number)
    return integer(place, item)


def _is_blank(item: Any) -> bool:
    if isinstance(item, str):
        return item.lower() in (".", "n/a", "na")
    if isinstance(item, Real) and not isinstance(item, Integral):
        return math.isnan(item)
    return item is None or item is getattr(sys.modules.get("pandas"), "NA", None)
