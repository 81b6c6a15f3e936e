"""A problem file as an OR-Tools CP-SAT model, for compare.py.

AllDifferent over the cells, and for each group with a residuum Batcher's network of min and max
constraints. It also gets what subsq-sat's own formula has: strictly decreasing outputs with ranges
narrowed by rank, sums over those outputs, and broken symmetries.

Prints one JSON object. `seconds` covers building and solving the model, not starting Python.
"""

import argparse
import json
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from equations import Problem, Total, allows, by_group, is_a_set, read, symmetries
from ortools.sat.python import cp_model
from trial import LISTED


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


def constrain(
    model: cp_model.CpModel, problem: Problem, cells: list[cp_model.IntVar]
) -> list[cp_model.Constraint]:
    """Adds the rules, and returns their constraints."""
    reach = sum(map(abs, problem.values))
    least = 1 if problem.values[0] > 0 else -reach
    unknowns: dict[str, cp_model.IntVar] = {}
    different: dict[str, list[cp_model.IntVar]] = defaultdict(list)

    def aim(total: Total, measure: str) -> int | cp_model.IntVar:
        if isinstance(total, int):
            return total
        if is_a_set(total):
            allowed = [it for it in range(least, reach + 1) if allows(total, it)]
            return model.new_int_var_from_domain(cp_model.Domain.from_values(allowed), "")
        if total.startswith("different "):
            different[f"{measure} {total}"].append(model.new_int_var(least, reach, ""))
            return different[f"{measure} {total}"][-1]
        if total not in unknowns:
            unknowns[total] = model.new_int_var(least, reach, total)
        return unknowns[total]

    added = [model.add(cells[a] < cells[b]) for a, b in sorted(problem.less)]
    for group, totals in by_group(problem).items():
        entries = [cells[cell] for cell in sorted(group)]
        if "residuum" in totals:
            entries = sort(model, entries, problem.values)
        measured = {"sum": sum(entries), "residuum": sum(entries[0::2]) - sum(entries[1::2])}
        for measure in sorted(totals):
            for total in sorted(totals[measure], key=str):
                added.append(model.add(measured[measure] == aim(total, measure)))
    return added + [model.add_all_different(totals) for totals in different.values()]


def grid(model: cp_model.CpModel, domains: list[list[int]]) -> list[cp_model.IntVar]:
    cells = [model.new_int_var_from_domain(cp_model.Domain.from_values(it), "") for it in domains]
    model.add_all_different(cells)
    return cells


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


class Solver(cp_model.CpSolver):
    """One worker, with one time limit for all its calls."""

    def __init__(self, seed: int, timeout: float) -> None:
        super().__init__()
        self.parameters.random_seed = seed
        self.parameters.num_workers = 1
        self.deadline = time.perf_counter() + timeout

    def succeeds(self, model: cp_model.CpModel, counter: Counter | None = None) -> bool:
        self.parameters.max_time_in_seconds = max(self.deadline - time.perf_counter(), 0.001)
        status = self.solve(model, counter)
        if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
            raise TimeoutError
        return status == cp_model.OPTIMAL


def answer(problem: Problem, solver: Solver, task: str) -> dict[str, object]:
    n, model, counter = problem.order, cp_model.CpModel(), Counter()
    cells = grid(model, problem.domains)
    constrain(model, problem, cells)
    orbit = 1 if task == "first" else break_symmetry(model, problem, cells)
    goals = cells if task == "first" else []
    if task == "least":
        goals = [model.new_int_var_from_domain(cp_model.Domain.from_values(problem.values), "")]
        model.add_max_equality(goals[0], cells)
    elif task == "least-sum":
        goals = [model.new_int_var(1, sum(problem.values), "")]
        model.add(goals[0] == sum(cells[:n]))
    solver.parameters.enumerate_all_solutions = task == "count"
    if not solver.succeeds(model, counter):
        return {"status": "unsat"}
    if task == "count":
        return {"status": "counted", "all": counter.solutions * orbit}
    # Each square stands for its orbit, as in subsq-sat's own list.
    for _ in range((LISTED - 1) // orbit if task == "list" else 0):
        model.add_forbidden_assignments(cells, [[solver.value(cell) for cell in cells]])
        solver.succeeds(model)
    for goal in goals:
        model.clear_hints()  # type: ignore[no-untyped-call]
        for cell in cells:
            model.add_hint(cell, solver.value(cell))
        model.minimize(goal)
        solver.succeeds(model)
        model.add(goal == solver.value(goal))
    square = [[solver.value(cell) for cell in cells[n * i : n * i + n]] for i in range(n)]
    best = [solver.value(goal) for goal in goals]
    found: dict[str, object] = {"status": "sat", "square": square}
    return found | ({"objective": best if task == "first" else best[0]} if best else {})


def conflict(problem: Problem, solver: Solver) -> dict[str, object]:
    """Deletion under assumptions, in which each core drops all that it does not name."""
    model = cp_model.CpModel()
    cells = grid(model, [problem.values] * problem.order**2)
    demands = constrain(model, problem, cells)
    for cell, allowed in zip(cells, problem.domains, strict=True):
        if allowed != problem.values:
            domain = cp_model.Domain.from_values(allowed)
            demands.append(model.add_linear_expression_in_domain(cell, domain))
    doubtful = [model.new_bool_var("") for _ in demands]
    for demand, switch in zip(demands, doubtful, strict=True):
        demand.only_enforce_if(switch)
    while doubtful:
        switch = doubtful.pop(0)
        model.clear_assumptions()
        model.add_assumptions(doubtful)
        if solver.succeeds(model):
            model.add(switch == 1)
        else:
            core = solver.sufficient_assumptions_for_infeasibility()
            doubtful = [it for it in doubtful if it.index in core]
    model.clear_assumptions()
    return {"status": "sat" if solver.succeeds(model) else "unsat"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--timeout", type=float, required=True)
    parser.add_argument(
        "--task", default="find", help="or count, list, least, least-sum, first, why"
    )
    args = parser.parse_args()

    problem = read(args.problem.read_text())
    start, solver = time.perf_counter(), Solver(args.seed, args.timeout)
    try:
        is_why = args.task == "why"
        result = conflict(problem, solver) if is_why else answer(problem, solver, args.task)
    except TimeoutError:
        result = {"status": "unknown"}
    print(json.dumps(result | {"seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
