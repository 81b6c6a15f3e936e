"""Compares subsq-sat with OR-Tools CP-SAT, CaDiCaL and Kissat in one run, and prints tables.

A case is a task, a question, and perhaps its number of seeds: find:6/18, check:4/3:15 or
find:examples/primes.toml. The tasks are `find`, `refute` with no proof check on either side,
`check` with one on both, `count`, `least` for the least greatest value, `first` for the first
square, `why` for a minimal conflict, and `split`, which sets two threads of ours against one.

Every run is pinned (so this needs Linux), and for each seed the tools take turns on the same core.
All finished answers must be the same.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import Queue

from trial import KISSAT, Result, Trial

ROOT = Path(__file__).resolve().parent.parent
REFUTED = ("4/3:15", "4/11", "6/28", "7/9", "11/15", "benches/problems/primes-4.toml:3")
CASES = [
    *(f"find:{it}:15" for it in ("5/13", "6/18", "7/25")),
    *(f"find:{it}" for it in ("8/32", "10/50", "6/27:15", "8/6:15")),
    *(f"find:examples/{it}.toml:15" for it in ("primes", "sudoku", "concentric")),
    "find:benches/problems/row-sums.toml:15",
    *(f"{task}:{it}" for task in ("refute", "check") for it in REFUTED),
    "count:4/any:1",
    *(f"least:{n}/any/values=odd primes below 200:3" for n in (3, 4, 5, 6)),
    *(f"first:{n}/any:3" for n in (4, 5, 6)),
    *(f"why:benches/problems/mistyped-{it}.toml:3" for it in ("5", "6", "6-free")),
    *(f"split:{it}:3" for it in ("4/any/pandiagonal", "5/9/additive")),
]

Tool = Callable[[Trial], Result]
SOLVERS: dict[str, Tool] = {
    "CP-SAT": Trial.cp_sat,
    "CaDiCaL": lambda trial: trial.solver("cadical"),
    "CaDiCaL 3": Trial.cadical_3,
    "Kissat": lambda trial: trial.solver(KISSAT),
}
PEERS: dict[str, dict[str, Tool]] = {
    "find": SOLVERS,
    "refute": SOLVERS,
    "check": {
        "`cadical --check`": lambda trial: trial.solver("cadical", "--check"),
        "CaDiCaL and rate": lambda trial: trial.with_rate("cadical"),
        "Kissat and rate": lambda trial: trial.with_rate(KISSAT),
    },
    **{task: {"CP-SAT": Trial.cp_sat} for task in ("count", "least", "first", "why")},
    "split": {"one thread": Trial.ours},
}

# A peer that has run out of time on this many seeds, and answered on none, is not run again.
PATIENCE = 2
# Counts and splits get this many times the time limit.
LONG = 10


def flags(question: str) -> list[str]:
    if question.endswith(".toml"):
        return ["--problem", str(ROOT / question)]
    order, residuum, *more = question.split("/")
    more += [] if residuum == "any" else [f"residuum={residuum}"]
    return [f"--order={order}", *(f"--{flag}" for flag in more)]


def figure(value: float) -> str:
    return f"{value:#.2g}" if value < 9.95 else f"{value:.0f}"


def build() -> str:
    """Builds the release binary and returns its path."""
    command = ["cargo", "build", "--release", "--locked", "--message-format=json"]
    log = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    paths = (json.loads(line).get("executable") for line in log.splitlines())
    return str(next(path for path in paths if path))


def measure(case: str, tools: dict[str, Tool], args: argparse.Namespace) -> list[str]:
    """A row of the table. The first tool is ours."""
    task, question, *seeds = case.split(":")
    timeout = args.timeout * (LONG if task in ("count", "split") else 1)
    available = sorted(os.sched_getaffinity(0))
    places: Queue[set[int]] = Queue()
    for cores in [available[:2]] if task == "split" else [[it] for it in available[: args.jobs]]:
        places.put(set(cores))
    results: dict[str, list[Result]] = {name: [] for name in tools}

    def take_turns(seed: int) -> None:
        cores = places.get()
        try:
            with tempfile.TemporaryDirectory() as folder:
                problem = flags(question)
                trial = Trial(args.binary, task, problem, seed, cores, timeout, Path(folder))
                for name, earlier in results.items():
                    is_hopeless = len(earlier) >= PATIENCE and not any(it.answer for it in earlier)
                    if name == "subsq-sat" or not is_hopeless:
                        earlier.append(tools[name](trial))
        finally:
            places.put(cores)

    count = args.seeds or (int(seeds[0]) if seeds else 7)
    with ThreadPoolExecutor(places.qsize()) as pool:
        list(pool.map(take_turns, range(1, count + 1)))
    answers = {result.answer for runs in results.values() for result in runs} - {""}
    if len(answers) > 1:
        sys.exit(f"the tools disagree on {case}: {sorted(answers)}")

    def seconds(value: float) -> str:
        return figure(value) if math.isfinite(value) else f">{timeout:g}"

    def ratio(theirs: float) -> str:
        if not math.isfinite(ours):
            return "?"
        return ("" if math.isfinite(theirs) else ">") + figure(min(theirs, timeout) / ours)

    times = {name: [run.seconds for run in runs] for name, runs in results.items()}
    medians = {name: statistics.median(runs) for name, runs in times.items()}
    ours, own = medians["subsq-sat"], times["subsq-sat"]
    peers = [medians[name] for name in PEERS[task]]
    row = [Path(question).name if question.endswith(".toml") else question, str(count)]
    row += [f"{seconds(ours)} ({seconds(min(own))} to {seconds(max(own))})"]
    row += [*map(seconds, peers), ratio(min(peers))]
    return row + ([ratio(medians["baseline"])] if "baseline" in medians else [])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=CASES, help="such as find:6/18")
    parser.add_argument("--seeds", type=int, help="seeds from 1 up to this [default: 7 or 15]")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for one run")
    parser.add_argument("--jobs", type=int, default=1, help="seeds at a time, a core each")
    parser.add_argument("--binary", help="the subsq-sat to measure [default: build it]")
    parser.add_argument("--baseline", help="another subsq-sat, such as the last release")
    args = parser.parse_args()
    args.binary = args.binary or build()

    last_task = None
    for case in args.cases:
        task = case.split(":")[0]
        tools: dict[str, Tool] = {"subsq-sat": lambda trial: trial.ours(threads=len(trial.cores))}
        tools |= PEERS[task]
        head = [task, "seeds", *tools, "ratio"]
        if args.baseline and task != "split":
            tools["baseline"] = lambda trial: trial.ours(args.baseline)
            head.append("over the baseline")
        if task != last_task:
            print(f"\n| {' | '.join(head)} |\n{'| --- ' * len(head)}|")
        last_task = task
        print(f"| {' | '.join(measure(case, tools, args))} |", flush=True)


if __name__ == "__main__":
    main()
