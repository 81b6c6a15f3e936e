"""Times one puzzle of each order and level, on one thread, and prints a table in seconds."""

import argparse
import statistics
import subprocess
import time

from compare import build, figure

LEVELS = ("easy", "medium", "hard", "expert")


def seconds(binary: str, order: int, level: str, seed: int) -> float:
    flags = [f"--order={order}", f"--level={level}", f"--seed={seed}"]
    start = time.perf_counter()
    subprocess.run([binary, "puzzle", *flags], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("orders", nargs="*", type=int, default=[4, 5, 6, 7, 9, 12])
    parser.add_argument("--seeds", type=int, default=15, help="seeds from 1 up to this")
    parser.add_argument("--binary", help="the subsq-sat to measure [default: build it]")
    args = parser.parse_args()
    binary = args.binary or build()

    print(f"| order | {' | '.join(LEVELS)} |\n{'| --- ' * 5}|")
    for order in args.orders:
        cells = [""] * len(LEVELS)
        for index, level in enumerate(LEVELS if order <= 7 else LEVELS[:3]):
            times = [seconds(binary, order, level, seed) for seed in range(1, args.seeds + 1)]
            cells[index] = f"{figure(statistics.median(times))} ({figure(max(times))})"
        print(f"| {order} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
