"""Writes the benchmark family of family.csv as formulas, and times solvers on them.

    family.py write FOLDER
    family.py time FOLDER kissat {cnf}
    family.py time --limit 100 FOLDER minisat {cnf} {result}

A solver's words are run with no shell. It answers on standard output, or in {result}. Every model
is decoded and verified, and an answer other than the known one ends the run. It needs Linux.
"""

import argparse
import csv
import hashlib
import json
import lzma
import resource
import shlex
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent


def table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def write(folder: Path, binary: str, only: list[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    manifest: list[dict[str, object]] = []
    for row in table(HERE / "family.csv"):
        if only and row["name"] not in only:
            continue
        path = folder.resolve() / f"subsq-{row['name']}.cnf.xz"
        command = [binary, "dimacs", *shlex.split(row["flags"]), "--output", str(path)]
        subprocess.run(command, cwd=HERE.parent, check=True)
        formula = lzma.decompress(path.read_bytes())
        *_, variables, clauses = formula[formula.index(b"\np cnf") :].split(b"\n", 2)[1].split()
        size = {"variables": int(variables), "clauses": int(clauses)}
        digest = hashlib.sha256(formula).hexdigest()
        manifest.append({**row, "file": path.name, **size, "sha256_unpacked": digest})
    with (folder / "manifest.csv").open("w", newline="") as file:
        out = csv.DictWriter(file, list(manifest[0]))
        out.writeheader()
        out.writerows(manifest)


def processor_time() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def attempt(packed: Path, solver: list[str], limit: int, binary: str) -> tuple[str, float]:
    """The status of a solver's answer, and its seconds of processor time."""
    with tempfile.TemporaryDirectory() as folder:
        cnf, result, printed = (Path(folder, name) for name in ("formula.cnf", "result", "output"))
        cnf.write_bytes(lzma.decompress(packed.read_bytes()))
        words = [it.replace("{cnf}", str(cnf)).replace("{result}", str(result)) for it in solver]
        words += [] if any("{cnf}" in word for word in solver) else [str(cnf)]
        start = processor_time()
        with printed.open("w") as output, subprocess.Popen(words, stdout=output) as process:
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (limit, limit + 5))
        seconds = processor_time() - start
        if process.returncode == -signal.SIGXCPU or process.returncode < 0 and seconds > limit:
            return "unknown", seconds
        reply = result if result.exists() else printed
        decode = [binary, "decode", str(cnf), str(reply), "--format=json"]
        decoded = subprocess.run(decode, stdout=subprocess.PIPE, check=False)
        if decoded.returncode not in (0, 3) or process.returncode not in (0, 10, 20):
            sys.exit(f"{solver[0]} failed on {packed.name}, with status {process.returncode}")
        return json.loads(decoded.stdout)["status"], seconds


def main() -> None:
    raw = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=raw)
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--binary", default="subsq-sat", help="the subsq-sat to use")
    common.add_argument("--only", action="append", default=[], help="a name; may be repeated")
    tasks = parser.add_subparsers(dest="task", required=True)
    tasks.add_parser("write", parents=[common]).add_argument("folder", type=Path)
    timing = tasks.add_parser("time", parents=[common])
    timing.add_argument("--limit", type=int, default=3600, help="seconds of processor time")
    timing.add_argument("folder", type=Path)
    timing.add_argument("solver", nargs=argparse.REMAINDER)
    args = parser.parse_args()
    binary = str(Path(args.binary).resolve()) if "/" in args.binary else args.binary
    if args.task == "write":
        return write(args.folder, binary, args.only)
    if not args.solver:
        parser.error("a solver's command is needed")

    print("name,status,seconds")
    for row in table(args.folder / "manifest.csv"):
        if args.only and row["name"] not in args.only:
            continue
        status, seconds = attempt(args.folder / row["file"], args.solver, args.limit, binary)
        print(f"{row['name']},{status},{seconds:.2f}", flush=True)
        if status not in (row["answer"], "unknown"):
            sys.exit(f"{row['name']} is {row['answer']}: {row['ground']}")


if __name__ == "__main__":
    main()
