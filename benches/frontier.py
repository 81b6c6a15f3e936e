"""Puts the questions of frontier.txt to subsq-sat on one thread, and prints a Markdown table.

It fails if an answer is missing or not the expected one. Every square is verified again.
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path

from compare import build, figure


def ask(binary: str, question: list[str], seed: int, timeout: float) -> tuple[float, str, str]:
    """The seconds, the status and the method."""
    flags = ["--seed", str(seed), "--timeout", str(timeout), "--format=json"]
    start = time.perf_counter()
    done = subprocess.run([binary, *question, *flags], stdout=subprocess.PIPE, check=False)
    seconds, answer = time.perf_counter() - start, json.loads(done.stdout)
    if answer["status"] == "sat":
        verify = [binary, "verify", *question]
        subprocess.run(verify, input=done.stdout, check=True, capture_output=True)
    return seconds, answer["status"], answer["method"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="seeds from 1 up to this")
    parser.add_argument("--timeout", type=float, default=30, help="seconds for one run")
    parser.add_argument("--open", action="store_true", help="try the open questions too")
    parser.add_argument("--binary", help="the subsq-sat to measure [default: build it]")
    args = parser.parse_args()
    binary, missed = args.binary or build(), 0
    print("| question | answer | slowest seed, seconds | method |\n" + "| --- " * 4 + "|")
    for line in Path(__file__).with_suffix(".txt").read_text().splitlines():
        expected, *question = line.split() or ["#"]
        if expected.startswith("#") or (expected == "open" and not args.open):
            continue
        runs = [ask(binary, question, seed + 1, args.timeout) for seed in range(args.seeds)]
        missed += expected != "open" and any(status != expected for _, status, _ in runs)
        seconds, status, method = max(runs)
        print(f"| `{' '.join(question)}` | {status} | {figure(seconds)} | {method} |", flush=True)
    if missed:
        sys.exit(f"{missed} questions did not get their answer")


if __name__ == "__main__":
    main()
