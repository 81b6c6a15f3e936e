"""Estimates known counts with many seeds, and prints how often two standard errors hold them."""

import argparse
import json
import statistics
import subprocess

from compare import build

KNOWN = {
    "-n 4": 24_488,
    "-n 5": 1_301_490_899_632,
    "-n 5 -r 9": 18_077_568_348,
    "-n 5 --associated": 6_256_896,
    "-n 6 --additive": 82_286_400,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100, help="seeds from 0 up to this")
    parser.add_argument("--precision", default="0.1", help="the relative error of each estimate")
    parser.add_argument("--binary", help="the subsq-sat to measure [default: build it]")
    args = parser.parse_args()
    binary = args.binary or build()
    print("| problem | mean over exact | within two standard errors |\n" + "| --- " * 3 + "|")
    for problem, exact in KNOWN.items():
        ratios, held = [], 0
        for seed in range(args.seeds):
            flags = ["--seed", str(seed), "--precision", args.precision, "--format=json"]
            command = [binary, "estimate", *problem.split(), *flags]
            result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
            ratio = 10 ** result["log10_distinct"] / exact
            ratios.append(ratio)
            held += abs(ratio - 1) <= 2 * ratio * result["relative_error"]
        mean, error = statistics.mean(ratios), statistics.stdev(ratios) / args.seeds**0.5
        print(f"| `{problem}` | {mean:.3f} ± {error:.3f} | {held} of {args.seeds} |", flush=True)


if __name__ == "__main__":
    main()
