"""The types of python/src."""

from collections.abc import Sequence
from typing import (
    Any,
    Final,
    Generic,
    Literal,
    TypeAlias,
    TypedDict,
    TypeVar,
    final,
    type_check_only,
)

from typing_extensions import Self

__all__ = [
    "MAX_ORDER",
    "VERSION",
    "Cells",
    "Formula",
    "Job",
    "Problem",
    "Puzzles",
    "check",
    "is_hopeless",
    "main",
    "read",
    "render",
    "residuum",
    "run",
    "save",
    "series",
    "verdict",
    "words",
]

_Result_co = TypeVar("_Result_co", covariant=True)
_Call: TypeAlias = dict[str, Any]

MAX_ORDER: Final[int]
VERSION: Final[str]

@type_check_only
class OutcomeData(TypedDict):
    status: Literal["sat", "unsat", "unknown"]
    cells: Cells | None
    reason: str | None
    proof_checked: bool

@type_check_only
class OptimumData(TypedDict):
    name: str
    value: list[int]
    bound: list[int]
    optimal: bool
    ground: str
    text: str

@type_check_only
class ConflictData(TypedDict):
    demands: list[str]
    minimal: bool
    ground: str
    file: str
    text: str

@type_check_only
class AnswerData(TypedDict):
    residuum: int | None
    engine: str
    totals: list[tuple[str, int]]
    method: str
    outcome: OutcomeData
    optimum: OptimumData | None
    conflict: ConflictData | None

@type_check_only
class ReportData(TypedDict):
    residuum: int | None
    faults: list[str]

@final
class Cells:
    def __new__(cls, bytes: bytes) -> Self: ...
    def to_bytes(self) -> bytearray: ...
    @property
    def order(self) -> int: ...
    def entries(self, start: int, end: int) -> tuple[int, ...]: ...
    def is_normal(self) -> bool: ...
    def is_additive(self) -> bool: ...
    def is_associated(self) -> bool: ...
    def is_pandiagonal(self) -> bool: ...

@final
class Problem:
    @staticmethod
    def build(start: int | bytes, calls: Sequence[tuple[str, Cells | None]]) -> Problem: ...
    @property
    def order(self) -> int: ...
    @property
    def residuum(self) -> int | None: ...
    @property
    def assumption(self) -> str | None: ...
    def can_be_estimated(self) -> bool: ...
    def at(self, residuum: int) -> Problem: ...
    def to_toml(self) -> str: ...
    def to_minizinc(self) -> str: ...

@final
class Job(Generic[_Result_co]):
    def wait(self) -> list[Cells] | None: ...
    def reading(self) -> tuple[int, int | None, float | None]: ...
    def is_uniform(self) -> bool | None: ...
    def result(self) -> _Result_co: ...
    def cancel(self) -> None: ...

@final
class Formula:
    @staticmethod
    def encode(problem: Problem, call: _Call) -> Job[Formula]: ...
    @property
    def variables(self) -> int: ...
    def clauses(self) -> list[list[int]]: ...
    def holds(self, row: int, column: int, value: int) -> int: ...
    def at_least(self, row: int, column: int, threshold: int) -> int: ...
    def on_line(self, kind: str, index: int, value: int) -> int: ...
    def fresh(self) -> int: ...
    def add_clause(self, numbers: list[int]) -> None: ...
    def decode(self, model: list[int]) -> Cells: ...
    def solve(self, call: _Call) -> Job[OutcomeData]: ...
    def solve_assuming(
        self, numbers: list[int], call: _Call
    ) -> Job[tuple[OutcomeData, list[int]]]: ...
    def count(self, call: _Call) -> Job[tuple[int, bool]]: ...
    def squares(self, call: _Call) -> Job[None]: ...
    def save(self, path: str, projection: bool) -> None: ...

@final
class Puzzles:
    def state(self) -> tuple[bool, str | None]: ...
    def render(self, format: str) -> str: ...
    def save(self, path: str, format: str | None) -> None: ...

def run(problem: Problem, operation: str, call: _Call) -> Job[Any]: ...
def series(order: int) -> list[tuple[int, str]]: ...
def is_hopeless(problem: Problem, call: _Call) -> bool: ...
def read(
    source: str | bytes,
    order: int | None,
    partial: bool,
    only: bool,
    number: int | None,
    call: _Call,
) -> Job[list[tuple[Cells, str | None, list[int], str | None]]]: ...
def check(square: Cells, problem: Problem, allow_non_normal: bool) -> ReportData: ...
def verdict(
    square: Cells, problem: Problem, allow_non_normal: bool, format: str, explain: bool
) -> str: ...
def render(square: Cells, problem: Problem, format: str) -> str: ...
def save(square: Cells, problem: Problem, path: str, format: str | None) -> None: ...
def residuum(entries: list[int]) -> int: ...
def words(command: str) -> list[str]: ...
def main(words: list[str]) -> int: ...
