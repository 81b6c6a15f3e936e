"""Solves a DIMACS file with python-sat's CaDiCaL 3, and replies as a solver would.

The last line is a comment with the seconds of the search alone: loading goes through Python.
"""

import argparse
import signal
import time
from pathlib import Path

from pysat.solvers import Solver  # type: ignore[import-untyped]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cnf", type=Path)
    parser.add_argument("timeout", type=float, help="seconds of search until SIGALRM ends it")
    args = parser.parse_args()
    with Solver(name="cadical300") as solver:
        for line in args.cnf.read_text().splitlines():
            if line[0] not in "cp":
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
