"""A problem file as values, domains, equations and symmetries, for the model in cpsat.py."""

import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise, permutations, product
from typing import Any

Group = frozenset[int]
Total = int | str
"""A number, the name of an unknown, a set in words, or "different" with the number of its rule."""

MOVES = {"neighbours": [1], "king-moves": [1, 2], "knight-moves": [5]}
"""The squared distances between the cells of a pair."""


@dataclass(frozen=True)
class Problem:
    order: int
    values: list[int]
    domains: list[list[int]]
    equations: set[tuple[Group, str, Total]]
    """A group, "sum" or "residuum", and what that comes to."""
    less: set[tuple[int, int]]
    """Pairs of cells of which the first holds the smaller value."""


def read(text: str) -> Problem:
    """Takes a file as `subsq-sat problem` prints it."""
    file = tomllib.loads(text)
    n: int = file["order"]
    values: list[int] = sorted(file.get("values", range(1, n * n + 1)))
    cells = file.get("cells", ". " * n * n).split()
    equations: set[tuple[Group, str, Total]] = set()
    less: set[tuple[int, int]] = set()
    for number, rule in enumerate([{"on": file["lines"], "residuum": "r"}, *file.get("rule", [])]):
        meanings = {"r": file.get("residuum", "r"), "different": f"different {number}"}
        for index, group in enumerate(groups(rule, n)):
            for measure in rule.keys() & {"sum", "residuum"}:
                total = rule[measure][index] if isinstance(rule[measure], list) else rule[measure]
                equations.add((group, measure, meanings.get(total, total)))
            if rule.get("increasing") or rule.get("decreasing"):
                less.update(pairwise(sorted(group, reverse=bool(rule.get("decreasing")))))
    domains = [[value for value in values if allows(cell, value)] for cell in cells]
    return Problem(n, values, domains, equations, less)


def is_a_set(total: str) -> bool:
    """Knows parities and ranges, but not primes or square numbers."""
    return total in ("odd", "even") or ".." in total or "|" in total


def allows(words: str, value: int) -> bool:
    for term in words.split("|"):
        if term in (".", "odd" if value % 2 else "even"):
            return True
        low, high = term.split("..")[0] or value, term.split("..")[-1] or value
        if term not in ("odd", "even") and int(low) <= value <= int(high):
            return True
    return False


def groups(rule: dict[str, Any], n: int) -> Iterator[Group]:
    words = rule.get("map", "").split()
    frame = rule.get("within", {"top": 1, "left": 1, "order": n})
    m, corner = frame["order"], n * (frame["top"] - 1) + frame["left"] - 1
    shifts = {"diagonals": range(1), "broken-diagonals": range(1, m)}
    for kind in rule.get("on", []):
        for a, b in combinations(range(m * m), 2) if kind in MOVES else ():
            if (a // m - b // m) ** 2 + (a % m - b % m) ** 2 in MOVES[kind]:
                yield frozenset(corner + n * (it // m) + it % m for it in (a, b))
        for k in () if kind in MOVES else shifts.get(kind, range(m)):
            if kind == "rows":
                yield frozenset(corner + n * k + j for j in range(m))
            elif kind == "columns":
                yield frozenset(corner + n * i + k for i in range(m))
            else:
                yield frozenset(corner + n * i + (i + k) % m for i in range(m))
                yield frozenset(corner + n * i + m - 1 - (i + k) % m for i in range(m))
    for name in dict.fromkeys(word for word in words if word != "."):
        yield frozenset(cell for cell, word in enumerate(words) if word == name)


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
    domains, less = [problem.domains[c] for c in to], {(to[a], to[b]) for a, b in problem.less}
    return (moved, domains, less) == (problem.equations, problem.domains, problem.less)


def by_group(problem: Problem) -> dict[Group, dict[str, set[Total]]]:
    """Each group with its totals by measure, in an order that does not change between runs."""
    found: dict[Group, dict[str, set[Total]]] = defaultdict(lambda: defaultdict(set))
    for group, measure, total in sorted(problem.equations, key=lambda it: sorted(it[0])):
        found[group][measure].add(total)
    return found
