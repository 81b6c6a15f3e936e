"""Draws random questions of six kinds from a seed, and prints how many subsq-sat answers.

Each question lies within the proved bounds, and gets one thread and 10 seconds, or 30 above
order 64. Every square is verified again.
"""

import argparse
import json
import random
import resource
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from compare import build, figure

ORDERS = {
    "plain": (13, 64),
    "least": (13, 64),
    "greatest": (13, 64),
    "large": (65, 1024),
    "additive": (7, 30),
    "pandiagonal": (7, 20),
}


def residua(kind: str, n: int) -> list[int]:
    """Those that the bounds and parity leave, in increasing order."""
    size = n * n
    if n % 2 == 1:
        least = (3 * n - 1) // 2
        return [r for r in range(least, size + 2 - least) if r % 2 == 1]
    bounded = range((3 * n + 3) // 4, size + 2 - 3 * n // 2 - (n + 1) // 4)
    if kind == "additive":
        return [r for r in bounded if r % 2 == n * (size + 1) // 2 % 2]
    if kind == "pandiagonal" and n % 4 == 2:
        return [r for r in bounded if r % 2 == 0]
    return list(bounded)


def draw(kind: str, rng: random.Random) -> list[str]:
    n = rng.randint(*ORDERS[kind])
    choices, flags = residua(kind, n), []
    if kind == "least":
        choices = choices[:3]
    elif kind == "greatest":
        choices = choices[-3:]
    elif kind in ("additive", "pandiagonal"):
        tenth = len(choices) // 10
        choices, flags = choices[tenth : len(choices) - tenth], [f"--{kind}"]
    return ["-n", str(n), "-r", str(rng.choice(choices)), *flags]


def ask(binary: str, question: list[str]) -> float | None:
    """The seconds, if it is answered."""
    limit = "10" if int(question[1]) <= 64 else "30"
    command = [binary, *question, "--timeout", limit, "--format=json"]
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        return None
    if json.loads(done.stdout)["status"] == "sat":
        verify = [binary, "verify", *question]
        subprocess.run(verify, input=done.stdout, check=True, capture_output=True)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=list(ORDERS), help="[default: all]")
    parser.add_argument("--seed", type=int, default=1, help="of the draw")
    parser.add_argument("--questions", type=int, default=12, help="of each kind")
    parser.add_argument("--jobs", type=int, default=1, help="questions at a time")
    parser.add_argument("--binary", help="the subsq-sat to measure [default: build it]")
    args = parser.parse_args()
    binary = args.binary or build()
    print("| kind | answered | median, s | slowest, s | missed |\n" + "| --- " * 5 + "|")
    for kind in args.kinds:
        rng = random.Random(f"{args.seed} {kind}")
        questions = [draw(kind, rng) for _ in range(args.questions)]
        with ThreadPoolExecutor(args.jobs) as pool:
            results = list(pool.map(partial(ask, binary), questions))
        times = [seconds for seconds in results if seconds is not None]
        figures = [figure(f(times)) if times else "" for f in (statistics.median, max)]
        missed = [f"{q[1]}/{q[3]}" for q, seconds in zip(questions, results) if seconds is None]
        row = [kind, f"{len(times)} of {len(questions)}", *figures, ", ".join(missed)]
        print(f"| {' | '.join(row)} |", flush=True)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(f"\nThe largest process took {peak / 1000:.0f} MB.")


if __name__ == "__main__":
    main()
