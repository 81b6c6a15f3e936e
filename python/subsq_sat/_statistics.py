"""What the SAT engine did."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Family:
    """The part of a formula that belongs to one family of constraints."""

    name: str
    variables: int
    clauses: int


@dataclass(frozen=True)
class Statistics:
    """The size of a formula, and the work that SAT solvers spent on it.

    If a call builds several formulas, the sizes are those of the largest. The conflicts and the
    times are added up over all formulas and threads.
    """

    variables: int
    clauses: int
    families: list[Family]
    """Their sizes add up to the totals."""
    conflicts: int | None
    """Those of the embedded solver. They are counted only with `stats=True`."""
    encode_seconds: float
    solve_seconds: float
    check_seconds: float


def to_statistics(keys: dict[str, Any] | None) -> Statistics | None:
    if keys is None:
        return None
    return Statistics(**{**keys, "families": [Family(**family) for family in keys["families"]]})
