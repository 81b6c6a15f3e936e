"""The keywords that state a problem, as the native part takes them."""

from typing import NamedTuple

from ._native import Cells
from ._rule import Rule


class Keywords(NamedTuple):
    residuum: int | None = None
    given: Cells | None = None
    assumption: str | None = None
    lines: tuple[str, ...] | None = None
    values: str | list[int] | None = None
    cells: str | None = None
    rules: tuple[Rule, ...] = ()
    additive: bool = False
    associated: bool = False
    pandiagonal: bool = False
    margins: tuple[int, ...] = ()
