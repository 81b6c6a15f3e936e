"""A problem file as an OR-Tools CP-SAT model, for compare.py.

AllDifferent over the cells, and for each group with a residuum Batcher's network of min and max
constraints. It also gets what subsq-sat's own formula has: strictly decreasing outputs with ranges
narrowed by rank, sums over those outputs, and broken symmetries.

Prints one JSON object. `seconds` covers building and solving the model, not starting Python.
"""

import argparse
import json
import time
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from equations import Problem, by_group, read, symmetries
from ortools.sat.python import cp_model


def comparators(n: int) -> Iterator[tuple[int, int]]:
    """Batcher's merge exchange."""
    top = p = (1 << (n - 1).bit_length()) // 2
    while p:
        q, r, d = top, 0, p
        while d:
            yield from ((i, i + d) for i in range(n - d) if i & p == r)
            d, q, r = q - p, q // 2, p
        p //= 2


def sort(
    model: cp_model.CpModel, wires: list[cp_model.IntVar], values: list[int]
) -> list[cp_model.IntVar]:
    """The wires in decreasing order."""
    n, domain = len(wires), cp_model.Domain.from_values(values)
    for a, b in comparators(n):
        larger, smaller = (model.new_int_var_from_domain(domain, "") for _ in range(2))
        model.add_max_equality(larger, [wires[a], wires[b]])
        model.add_min_equality(smaller, [wires[a], wires[b]])
        wires[a], wires[b] = larger, smaller
    for rank, wire in enumerate(wires):
        model.add_linear_constraint(wire, values[n - 1 - rank], values[-1 - rank])
    for larger, smaller in pairwise(wires):
        model.add(larger > smaller)
    return wires


def constrain(model: cp_model.CpModel, problem: Problem, cells: list[cp_model.IntVar]) -> None:
    names = sorted({total for *_, total in problem.equations if isinstance(total, str)})
    unknowns = {name: model.new_int_var(1, sum(problem.values), name) for name in names}
    for group, totals in by_group(problem).items():
        entries = [cells[cell] for cell in sorted(group)]
        if "residuum" in totals:
            entries = sort(model, entries, problem.values)
        measured = {"sum": sum(entries), "residuum": sum(entries[0::2]) - sum(entries[1::2])}
        for measure in sorted(totals):
            for total in totals[measure]:
                model.add(
                    measured[measure] == (unknowns[total] if isinstance(total, str) else total)
                )


def break_symmetry(model: cp_model.CpModel, problem: Problem, cells: list[cp_model.IntVar]) -> int:
    """Keeps one square of each orbit, and returns how many an orbit has."""
    n, group = problem.order, symmetries(problem)
    orbit = len(group)
    for cell in [*range(0, n * n, n + 1), *range(n * n)]:
        for other in sorted({to[cell] for to in group} - {cell}):
            model.add(cells[cell] < cells[other])
        group = {to for to in group if to[cell] == cell}
    return orbit


class Counter(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.solutions = 0

    def on_solution_callback(self) -> None:
        self.solutions += 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--timeout", type=float, required=True)
    parser.add_argument("--count", action="store_true")
    args = parser.parse_args()

    problem = read(args.problem.read_text())
    start = time.perf_counter()
    n, model = problem.order, cp_model.CpModel()
    domains = map(cp_model.Domain.from_values, problem.domains)
    cells = [model.new_int_var_from_domain(domain, "") for domain in domains]
    model.add_all_different(cells)
    constrain(model, problem, cells)
    orbit = break_symmetry(model, problem, cells)

    solver, counter = cp_model.CpSolver(), Counter()
    solver.parameters.random_seed = args.seed
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = args.timeout
    solver.parameters.enumerate_all_solutions = args.count
    status = solver.solve(model, counter)

    result: dict[str, object] = {"seconds": time.perf_counter() - start, "status": "unknown"}
    if status == cp_model.INFEASIBLE:
        result["status"] = "unsat"
    elif status == cp_model.OPTIMAL and args.count:
        result |= {"status": "counted", "all": counter.solutions * orbit}
    elif status == cp_model.OPTIMAL:
        square = [[solver.value(cell) for cell in cells[n * i : n * i + n]] for i in range(n)]
        result |= {"status": "sat", "square": square}
    print(json.dumps(result))


if __name__ == "__main__":
    main()
