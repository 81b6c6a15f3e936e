"""Times how long a user waits for a problem file, beside CP-SAT, CaDiCaL and Kissat.

The files are drawn from a seed, unless some are named. subsq-sat runs with all its engines. For each
file the tools take turns on one core (so this needs Linux), and all finished answers must agree.
"""

import argparse
import math
import os
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import Queue

from compare import SOLVERS, Tool, build, figure
from draw import draw
from trial import Trial

OURS = "subsq-sat"
TOOLS: dict[str, Tool] = {OURS: Trial.ours}
TOOLS |= {name: SOLVERS[name] for name in ("CP-SAT", "CaDiCaL", "Kissat")}

TASKS = {"pool_least": "least-sum", "pool_list": "list"}
"""The kinds of file that ask for more than a square."""

Times = dict[str, float]
"""The seconds of each tool on one file, infinite if time ran out."""


def measure(path: Path, free_cores: Queue[int], args: argparse.Namespace) -> Times:
    core = free_cores.get()
    try:
        with tempfile.TemporaryDirectory() as folder:
            problem = ["--problem", str(path)]
            kind = path.stem.rsplit("-", 1)[0]
            task = TASKS.get(kind, "wait")
            trial = Trial(args.binary, task, problem, args.seed, {core}, args.timeout, Path(folder))
            # The formula of a large pool has millions of clauses, and states no objective.
            peers = ["CP-SAT"] if kind.startswith("pool_") else list(TOOLS)[1:]
            results = {name: TOOLS[name](trial) for name in [OURS, *([] if args.alone else peers)]}
    finally:
        free_cores.put(core)
    if len({result.answer for result in results.values()} - {""}) > 1:
        sys.exit(f"the tools disagree on {path.name}: {results}")
    return {name: result.seconds for name, result in results.items()}


def summary(times: list[float], timeout: float) -> str:
    """How many were answered, and the median of all."""
    if not times:
        return ""
    median = statistics.median(times)
    shown = figure(median) if math.isfinite(median) else f">{timeout:g}"
    return f"{sum(map(math.isfinite, times))} ({shown})"


def report(files: dict[str, Times], timeout: float) -> None:
    kinds: dict[str, list[Times]] = {}
    for name, times in files.items():
        kinds.setdefault(name.rsplit("-", 1)[0], []).append(times)
    kinds["all"] = list(files.values())
    tools = [tool for tool in TOOLS if any(tool in times for times in files.values())]
    print(f"| kind | files | {' | '.join(tools)} |\n{'| --- ' * (2 + len(tools))}|")
    for kind, rows in kinds.items():
        cells = [summary([row[tool] for row in rows if tool in row], timeout) for tool in tools]
        print(f"| {kind} | {len(rows)} | {' | '.join(cells)} |")
    print()
    for name, times in files.items():
        best = min(times, key=times.__getitem__)
        if best != OURS:
            print(f"{name}: {best} takes {times[best]:.2f} s, and {OURS} {times[OURS]:.2f} s")
        elif math.isinf(times[OURS]):
            print(f"{name}: no answer")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="[default: draw them]")
    parser.add_argument("--seed", type=int, default=1, help="of the draw, and of each tool")
    parser.add_argument("--each", type=int, default=4, help="files of each kind")
    parser.add_argument(
        "--kinds",
        default="",
        help="only those whose names start with one of these, with commas between",
    )
    parser.add_argument("--timeout", type=float, default=5, help="seconds for one run")
    parser.add_argument("--jobs", type=int, default=1, help="files at a time, a core each")
    parser.add_argument("--alone", action="store_true", help="leave out the other solvers")
    parser.add_argument("--binary", help="the subsq-sat to measure [default: build it]")
    args = parser.parse_args()
    args.binary = args.binary or build()

    free_cores: Queue[int] = Queue()
    for core in sorted(os.sched_getaffinity(0))[: args.jobs]:
        free_cores.put(core)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(free_cores.qsize()) as pool:
        paths: list[Path] = args.files or draw(args.seed, args.each, Path(folder))
        paths = [path for path in paths if path.stem.startswith(tuple(args.kinds.split(",")))]
        times = pool.map(lambda path: measure(path, free_cores, args), paths)
        report(dict(zip((path.stem for path in paths), times, strict=True)), args.timeout)


if __name__ == "__main__":
    main()
