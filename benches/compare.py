"""Compares subsq-sat with OR-Tools CP-SAT, CaDiCaL and Kissat in one run, and prints a table.

Every run is pinned to one core (so this needs Linux), and for each seed the tools take
turns on the same core. Every square is verified, and every finished answer must be the same.
"""

import argparse
import json
import math
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from queue import Queue

ROOT = Path(__file__).resolve().parent.parent
CASES = [
    *("find:5/13", "find:6/18", "find:7/25", "find:8/32", "find:10/50"),
    *("find:6/27", "find:8/6", "refute:4/3", "refute:4/11", "refute:6/28", "refute:7/9"),
    *("refute:11/15", "count:4/9"),
]
PEERS = ("CP-SAT", "CP-SAT with hints", "CaDiCaL 3", "Kissat 4")


@dataclass(frozen=True)
class Result:
    seconds: float
    """Infinite if time ran out."""
    answer: str = ""


@dataclass(frozen=True)
class Trial:
    binary: str
    task: str
    problem: list[str]
    seed: int
    core: int
    timeout: float

    def run(self, *command: str) -> tuple[float, str]:
        """The wall time and the output of a command on this trial's core."""
        # A child inherits the affinity of the thread that starts it.
        os.sched_setaffinity(0, {self.core})
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode not in (0, 3, 10, 20, -signal.SIGALRM):
            sys.exit(f"{command[0]} failed: {done.stderr}")
        return time.perf_counter() - start, done.stdout

    def judge(self, seconds: float, output: str) -> Result:
        answer = json.loads(output)
        if answer.get("status") == "unknown" or answer.get("complete") is False:
            return Result(math.inf)
        if "square" in answer:
            verify = [self.binary, "verify", *self.problem]
            subprocess.run(verify, input=output, text=True, check=True, capture_output=True)
        return Result(seconds, str(answer.get("all", answer.get("status"))))

    def limits(self) -> list[str]:
        return ["--threads", "1", "--timeout", str(self.timeout)]

    def ours(self) -> Result:
        how = ["solve", "--engine", "sat", "--seed", str(self.seed)]
        if self.task == "count":
            how = ["count", "--method", "blocking"]
        return self.judge(
            *self.run(self.binary, *how, *self.problem, *self.limits(), "--format=json")
        )

    def cp_sat(self, *extra: str) -> Result:
        flags = [*self.problem, *self.limits(), "--seed", str(self.seed), *extra]
        flags += ["--count"] if self.task == "count" else []
        _, output = self.run(sys.executable, str(ROOT / "benches" / "cpsat.py"), *flags)
        return self.judge(json.loads(output)["seconds"], output)

    def on_our_dump(self, solver: str) -> Result | None:
        if self.task == "count":
            return None
        with tempfile.TemporaryDirectory() as folder:
            cnf, reply = Path(folder, "formula.cnf"), Path(folder, "reply")
            self.run(self.binary, "dimacs", *self.problem, "-o", str(cnf))
            flags = [solver, str(cnf), str(self.seed), str(self.timeout)]
            _, output = self.run(sys.executable, str(ROOT / "benches" / "peer.py"), *flags)
            if not output:
                return Result(math.inf)
            # A native solver that makes no decision stands in for the loading.
            loading, _ = self.run("cadical", "-q", "-n", "--plain", "-d", "0", str(cnf))
            reply.write_text(output)
            _, answer = self.run(self.binary, "decode", str(cnf), str(reply), "--format=json")
        return self.judge(loading + float(output.split()[-1]), answer)


def figure(value: float) -> str:
    return f"{value:#.2g}" if value < 9.95 else f"{value:.0f}"


def describe(times: list[float], ours: float | None, timeout: float) -> str:
    """The median, the range, and the ratio of the median to `ours`."""

    def seconds(value: float) -> str:
        return figure(value) if math.isfinite(value) else f">{timeout:g}"

    median = statistics.median(times)
    text = f"{seconds(median)} ({seconds(min(times))} to {seconds(max(times))})"
    if ours is None:
        return text
    if not math.isfinite(ours):
        return f"{text} | ?"
    return f"{text} | {'' if math.isfinite(median) else '>'}{figure(min(median, timeout) / ours)}"


def build() -> str:
    """Builds the release binary and returns its path."""
    command = ["cargo", "build", "--release", "--locked", "--message-format=json"]
    log = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    paths = (json.loads(line).get("executable") for line in log.splitlines())
    return str(next(path for path in paths if path))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=CASES, help="such as find:6/18")
    parser.add_argument("--seeds", type=int, default=4, help="seeds from 1 up to this")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for one run")
    parser.add_argument("--jobs", type=int, default=1, help="seeds at a time, a core each")
    parser.add_argument("--binary", help="the subsq-sat to measure [default: build it]")
    args = parser.parse_args()
    binary = args.binary or build()
    cores: Queue[int] = Queue()
    for core in sorted(os.sched_getaffinity(0))[: args.jobs]:
        cores.put(core)

    def measure(case: str, seed: int) -> tuple[Result | None, ...]:
        task, order, residuum = case.replace(":", "/").split("/")
        problem = ["--order", order, "--residuum", residuum]
        trial = Trial(binary, task, problem, seed, cores.get(), args.timeout)
        try:
            dumped = map(trial.on_our_dump, ("cadical300", "kissat404"))
            return trial.ours(), trial.cp_sat(), trial.cp_sat("--hints"), *dumped
        finally:
            cores.put(trial.core)

    print("| case | subsq-sat |" + "".join(f" {peer} | ratio |" for peer in PEERS))
    print("| --- " * (2 + 2 * len(PEERS)) + "|")
    for case in args.cases:
        with ThreadPoolExecutor(args.jobs) as pool:
            trials = list(pool.map(measure, [case] * args.seeds, range(1, args.seeds + 1)))
        answers = {result.answer for trial in trials for result in trial if result} - {""}
        if len(answers) > 1:
            sys.exit(f"the tools disagree on {case}: {sorted(answers)}")
        ours, *peers = ([r.seconds for r in tool if r] for tool in zip(*trials, strict=True))
        median = statistics.median(ours)
        cells = [describe(peer, median, args.timeout) if peer else "n/a | n/a" for peer in peers]
        row = [case.replace(":", " "), describe(ours, None, args.timeout), *cells]
        print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
