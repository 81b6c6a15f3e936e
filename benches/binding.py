"""What the Python package adds to the library's time, and how soon it heeds Ctrl-C.

Each call is made in turn through the installed package and in Rust, by binding.rs, so that both
meet the same noise. It prints two Markdown tables.
"""

import argparse
import os
import signal
import subprocess
import time
import warnings
from pathlib import Path
from statistics import median

import numpy
import subsq_sat

NAMES = vars(subsq_sat) | {"array_of_order_102": numpy.array(subsq_sat.construct(102).square)}

CALLS = [
    "verify([[6, 9, 2], [3, 5, 7], [8, 1, 4]])",
    "verify(array_of_order_102)",
    "solve(5, 12)",
    "solve(3)",
    "solve(4, 8)",
    "spectrum(3, threads=1)",
    "count(4)",
    "estimate(5, 12)",
    "Formula(4, 8)",
    "construct(10)",
    "construct(1002)",
    "list(squares(4))",
]

LONG_CALLS = [
    "solve(6, 4, engine='sat')",
    "solve(18, 162, engine='sat')",
    "solve(1024, 800)",
    "spectrum(64)",
    "count(5)",
    "count(5, method='blocking')",
    "estimate(32)",
    "list(squares(5))",
    "Formula(16).clauses",
    "verify(construct(4096).square.tolist())",
]


def in_python(call: str) -> float:
    code = compile(call, "<call>", "eval")
    start = time.perf_counter()
    eval(code, NAMES)
    return time.perf_counter() - start


def in_rust(call: str, library: subprocess.Popen[str]) -> float:
    assert library.stdin is not None and library.stdout is not None
    print(call, file=library.stdin, flush=True)
    return float(library.stdout.readline())


def compare(call: str, library: subprocess.Popen[str], seconds: float) -> None:
    pairs: list[tuple[float, float]] = []
    end = time.perf_counter() + seconds
    while len(pairs) < 5 or time.perf_counter() < end:
        pairs.append((in_rust(call, library), in_python(call)))
    rust, python = (1000 * median(times) for times in zip(*pairs))
    added = 1000 * median(python - rust for rust, python in pairs)
    print(f"| `{call}` | {rust:.2f} | {python:.2f} | {added:.2f} | {len(pairs)} |", flush=True)


def reaction(call: str, delay: float) -> float:
    """The seconds from a Ctrl-C, which comes from outside after `delay`, to its exception."""
    script = f"sleep {delay}; date +%s.%N; kill -INT {os.getpid()}"
    with subprocess.Popen(["sh", "-c", script], stdout=subprocess.PIPE, text=True) as sender:
        try:
            in_python(call)
            sender.wait()
        except KeyboardInterrupt:
            return time.time() - float(sender.communicate()[0])
    raise RuntimeError(f"{call} has swallowed Ctrl-C")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5, help="for each row")
    parser.add_argument("--profile", default="release", help="cargo's, for binding.rs")
    arguments = parser.parse_args()

    command = ["cargo", "bench", "--quiet", "--bench", "binding", "--profile", arguments.profile]
    root, pipe = Path(__file__).resolve().parents[1], subprocess.PIPE
    with subprocess.Popen(command, cwd=root, stdin=pipe, stdout=pipe, text=True) as library:
        in_rust(CALLS[0], library)
        print("| call | Rust, ms | Python, ms | added, ms | pairs |\n" + "| --- " * 5 + "|")
        for call in CALLS:
            compare(call, library, arguments.seconds)

    warnings.simplefilter("ignore", RuntimeWarning)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    print("\n| call | longest wait after Ctrl-C, s |\n| --- | --- |")
    for call in LONG_CALLS:
        longest = max(reaction(call, share * arguments.seconds) for share in [0.05, 0.21, 0.53])
        print(f"| `{call}` | {longest:.2f} |", flush=True)


if __name__ == "__main__":
    main()
