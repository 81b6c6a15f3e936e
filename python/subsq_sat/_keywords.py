"""The keywords that state a problem: as a caller gives them, and as the native part takes them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

if TYPE_CHECKING:
    from ._native import Cells
    from ._problem import Problem
    from ._rule import Rule
    from ._sources import Source
    from ._square import SquareLike


class Conditions(TypedDict, total=False):
    given: SquareLike | None
    lines: str | Iterable[str] | None
    values: Iterable[int] | None
    cells: str | Iterable[Any] | None
    rules: Iterable[Rule]
    additive: bool
    associated: bool
    pandiagonal: bool


class Question(Conditions, total=False):
    problem: Problem | Source | None


class Keywords(NamedTuple):
    residuum: int | None = None
    given: Cells | None = None
    assumption: str | None = None
    lines: tuple[str, ...] | None = None
    values: list[int] | None = None
    cells: str | None = None
    rules: tuple[Rule, ...] = ()
    additive: bool = False
    associated: bool = False
    pandiagonal: bool = False
    margins: tuple[int, ...] = ()
