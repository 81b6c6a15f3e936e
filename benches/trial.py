"""One run of one tool on one question, for compare.py and wait.py. Every square is verified."""

import json
import math
import os
import random
import signal
import subprocess
import sys
import sysconfig
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
KISSAT = str(Path(sysconfig.get_path("platlib"), "sage_wheels", "bin", "kissat"))
LISTED = 10
WITH_ALL_ENGINES = {
    "wait": [],
    "least": ["--minimize=largest"],
    "least-sum": ["--minimize=s"],
    "first": ["--minimize=square"],
    "why": ["--why"],
}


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
    cores: set[int]
    timeout: float
    folder: Path

    def run(self, *command: str, limit: float | None = None) -> tuple[float, str]:
        """The wall time and the output of a command on this trial's cores."""
        # A child inherits the affinity of the thread that starts it.
        os.sched_setaffinity(0, self.cores)
        start = time.perf_counter()
        try:
            done = subprocess.run(
                command, capture_output=True, text=True, timeout=limit, check=False
            )
        except subprocess.TimeoutExpired:
            return math.inf, ""
        if done.returncode not in (0, 3, 10, 20, -signal.SIGALRM):
            sys.exit(f"{command[0]} failed: {done.stdout} {done.stderr}")
        return time.perf_counter() - start, done.stdout

    def judge(self, seconds: float, output: str) -> Result:
        answer = json.loads(output)
        is_stopped = any(answer.get(key) is False for key in ("complete", "optimal", "minimal"))
        if answer.get("status") == "unknown" or is_stopped:
            return Result(math.inf)
        if "square" in answer:
            verify = [self.binary, "verify", *self.problem]
            subprocess.run(verify, input=output, text=True, check=True, capture_output=True)
        return Result(
            seconds, str(answer.get("all") or answer.get("objective") or answer["status"])
        )

    def ours(self, binary: str | None = None, threads: int = 1) -> Result:
        how = ["solve", "--engine", "sat", "--seed", str(self.seed)]
        if self.task == "count":
            how = ["count", "--method", "blocking"]
        elif self.task == "refute":
            how.append("--no-check")
        elif self.task in WITH_ALL_ENGINES:
            how = ["solve", "--seed", str(self.seed), *WITH_ALL_ENGINES[self.task]]
        elif self.task == "list":
            how = ["list", f"--limit={LISTED}"]
        flags = [*self.problem, f"--threads={threads}", f"--timeout={self.timeout}"]
        seconds, output = self.run(binary or self.binary, *how, *flags, "--format=json")
        if self.task == "list":
            return Result(seconds, "sat") if output.count("\n") == LISTED else Result(math.inf)
        return self.judge(seconds, output)

    def cp_sat(self) -> Result:
        file = self.folder / "problem.toml"
        file.write_text(self.run(self.binary, "problem", *self.problem)[1])
        flags = [f"--seed={self.seed}", f"--timeout={self.timeout}", f"--task={self.task}"]
        _, output = self.run(sys.executable, str(HERE / "cpsat.py"), str(file), *flags)
        return self.judge(json.loads(output)["seconds"], output)

    def dump(self) -> str:
        """The path of our formula. A solver's seed changes little, so a search for a square starts
        at a clause that the seed picks, which varies the run and keeps the locality."""
        path = self.folder / "formula.cnf"
        if not path.exists():
            lines = self.run(self.binary, "dimacs", *self.problem)[1].splitlines(keepends=True)
            head = sum(line[0] in "cp" for line in lines)
            first = random.Random(self.seed).randrange(head, len(lines))
            if self.task == "find":
                lines[head:] = lines[first:] + lines[head:first]
            path.write_text("".join(lines))
        return str(path)

    def decode(self, seconds: float, output: str) -> Result:
        if not output:
            return Result(math.inf)
        reply = self.folder / "reply"
        reply.write_text(output)
        _, answer = self.run(self.binary, "decode", self.dump(), str(reply), "--format=json")
        return self.judge(seconds, answer)

    def solver(self, *command: str, proof: tuple[str, ...] = ()) -> Result:
        words = [*command, "-q", f"--seed={self.seed}", self.dump(), *proof]
        return self.decode(*self.run(*words, limit=self.timeout))

    def with_rate(self, *command: str) -> Result:
        proof = self.folder / "proof.drat"
        proof.unlink(missing_ok=True)
        solved = self.solver(*command, proof=(str(proof),))
        if not solved.answer:
            return solved
        seconds, output = self.run("rate", "--skip-unit-deletions", self.dump(), str(proof))
        if "s VERIFIED" not in output:
            sys.exit(f"rate refused the proof of {command[0]}")
        return Result(solved.seconds + seconds, solved.answer)

    def cadical_3(self) -> Result:
        _, output = self.run(sys.executable, str(HERE / "peer.py"), self.dump(), str(self.timeout))
        if not output:
            return Result(math.inf)
        # A native solver that makes no decision stands in for the loading.
        loading, _ = self.run("cadical", "-q", "-n", "--plain", "-d", "0", self.dump())
        return self.decode(loading + float(output.split()[-1]), output)
