"""A problem file as values, domains, equations and symmetries, for the model in cpsat.py."""

import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations, product
from typing import Any

Group = frozenset[int]
Total = int | str
"""A number, or the name of an unknown."""


@dataclass(frozen=True)
class Problem:
    order: int
    values: list[int]
    domains: list[list[int]]
    equations: set[tuple[Group, str, Total]]
    """A group, "sum" or "residuum", and what that comes to."""


def read(text: str) -> Problem:
    """Takes a file as `subsq-sat problem` prints it."""
    file = tomllib.loads(text)
    n: int = file["order"]
    values: list[int] = sorted(file.get("values", range(1, n * n + 1)))
    cells = file.get("cells", ". " * n * n).split()
    equations: set[tuple[Group, str, Total]] = set()
    for rule in [{"on": file["lines"], "residuum": "r"}, *file.get("rule", [])]:
        for measure in rule.keys() & {"sum", "residuum"}:
            total = file.get("residuum", "r") if rule[measure] == "r" else rule[measure]
            equations |= {(group, measure, total) for group in groups(rule, n)}
    domains = [[value for value in values if allows(cell, value)] for cell in cells]
    return Problem(n, values, domains, equations)


def allows(cell: str, value: int) -> bool:
    for term in cell.split("|"):
        if term in (".", "odd" if value % 2 else "even"):
            return True
        if term[0].isdigit() and int(term.split("..")[0]) <= value <= int(term.split("..")[-1]):
            return True
    return False


def groups(rule: dict[str, Any], n: int) -> Iterator[Group]:
    words = rule.get("map", "").split()
    for name in set(words) - {"."}:
        yield frozenset(cell for cell, word in enumerate(words) if word == name)
    frame = rule.get("within", {"top": 1, "left": 1, "order": n})
    m, corner = frame["order"], n * (frame["top"] - 1) + frame["left"] - 1
    shifts = {"diagonals": range(1), "broken-diagonals": range(1, m)}
    for kind in rule.get("on", []):
        for k in shifts.get(kind, range(m)):
            if kind == "rows":
                yield frozenset(corner + n * k + j for j in range(m))
            elif kind == "columns":
                yield frozenset(corner + n * i + k for i in range(m))
            else:
                yield frozenset(corner + n * i + (i + k) % m for i in range(m))
                yield frozenset(corner + n * i + m - 1 - (i + k) % m for i in range(m))


def symmetries(problem: Problem) -> set[tuple[int, ...]]:
    """Those that keep the problem, of the candidates that subsq-sat tries for its diagonals."""
    n, found = problem.order, set()
    pairs = min(3, n // 2)
    for targets, flips in product(permutations(range(pairs)), product((0, 1), repeat=pairs)):
        to = list(range(n))
        for k, (target, flip) in enumerate(zip(targets, flips, strict=True)):
            to[k] = n - 1 - target if flip else target
            to[n - 1 - k] = n - 1 - to[k]
        for rows, columns in product((to, to[::-1]), repeat=2):
            found.add(tuple(n * i + j for i in rows for j in columns))
            found.add(tuple(n * j + i for i in rows for j in columns))
    return {to for to in found if keeps(problem, to)}


def keeps(problem: Problem, to: tuple[int, ...]) -> bool:
    moved = {(frozenset(to[c] for c in group), *rest) for group, *rest in problem.equations}
    return moved == problem.equations and [problem.domains[c] for c in to] == problem.domains


def by_group(problem: Problem) -> dict[Group, dict[str, set[Total]]]:
    """Each group with its totals by measure, in an order that does not change between runs."""
    found: dict[Group, dict[str, set[Total]]] = defaultdict(lambda: defaultdict(set))
    for group, measure, total in sorted(problem.equations, key=lambda it: sorted(it[0])):
        found[group][measure].add(total)
    return found
