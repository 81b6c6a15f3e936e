"""Compares the three encodings over orders and seeds, and draws a cactus plot.

It needs matplotlib. For example: python examples/cactus.py --orders 4 5 6 --seeds 10 cactus.pdf
"""

import argparse
import itertools

import matplotlib.pyplot as plt
import subsq_sat

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("plot", help="the file to draw in")
parser.add_argument("--orders", type=int, nargs="+", default=[4, 5, 6])
parser.add_argument("--seeds", type=int, default=10, help="the runs for each order")
parser.add_argument("--timeout", type=float, default=10, help="the seconds for each run")
arguments = parser.parse_args()

print("encoding,order,seed,status,variables,clauses,conflicts,seconds")
for encoding in ["network", "comparators", "automaton"]:
    solved = []
    for order, seed in itertools.product(arguments.orders, range(arguments.seeds)):
        residuum = (order * order + 1) // 2
        answer = subsq_sat.solve(
            order, residuum, encoding=encoding, seed=seed, timeout=arguments.timeout, stats=True
        )
        figures = answer.statistics
        assert figures is not None
        sizes = f"{figures.variables},{figures.clauses},{figures.conflicts}"
        print(f"{encoding},{order},{seed},{answer.status},{sizes},{figures.solve_seconds}")
        if answer.status != "unknown":
            solved.append(figures.solve_seconds)
    plt.semilogy(range(1, len(solved) + 1), sorted(solved), marker=".", label=encoding)

plt.xlabel("instances solved")
plt.ylabel("seconds of search")
plt.legend()
plt.savefig(arguments.plot)
