"""Solves a DIMACS file with one of python-sat's solvers, and replies as a solver would.

The last line is a comment with the seconds of the search alone: loading goes through Python.
"""

import argparse
import random
import signal
import time
from pathlib import Path

from pysat.solvers import Solver  # type: ignore[import-untyped]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", help="such as kissat404")
    parser.add_argument("cnf", type=Path)
    parser.add_argument("seed", type=int)
    parser.add_argument("timeout", type=float, help="seconds of search until SIGALRM ends it")
    args = parser.parse_args()
    clauses = [line for line in args.cnf.read_text().splitlines() if line[0] not in "cp"]
    # These solvers take no seed. Starting at another clause varies the run and keeps the locality.
    first = random.Random(args.seed).randrange(len(clauses))
    with Solver(name=args.solver) as solver:
        for line in clauses[first:] + clauses[:first]:
            solver.add_clause([int(word) for word in line.split()[:-1]])
        signal.setitimer(signal.ITIMER_REAL, args.timeout)
        start = time.perf_counter()
        satisfiable = solver.solve()
        seconds = time.perf_counter() - start
        signal.setitimer(signal.ITIMER_REAL, 0)
        print("s SATISFIABLE" if satisfiable else "s UNSATISFIABLE")
        if satisfiable:
            print("v", *solver.get_model(), 0)
    print("c", seconds)


if __name__ == "__main__":
    main()
