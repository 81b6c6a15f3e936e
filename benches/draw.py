"""Draws problem files at random, of the kinds that users state.

No solution is planted, but totals that parity excludes are avoided, so nearly all have a square.
"""

import argparse
import itertools
import math
import random
from collections.abc import Callable
from pathlib import Path

Rng = random.Random
USUAL = '["rows", "columns", "diagonals"]'
ORDINARY = f'lines = []\n[[rule]]\non = {USUAL}\nsum = "s"\n'


def grid(key: str, words: list[str], n: int) -> str:
    rows = (" ".join(words[start : start + n]) for start in range(0, n * n, n))
    return f'{key} = """\n' + "\n".join(rows) + '\n"""\n'


def head(rng: Rng, n: int, parity: int | None = None) -> str:
    """An order, and a residuum near the mean of a random line's."""
    mean = (n * n + 1) * ((n + 1) // 2) / (n + 1)
    residuum = round(mean + rng.uniform(-0.06, 0.06) * n * n)
    if n % 2 == 1:
        parity = 1
    if parity is not None and residuum % 2 != parity:
        residuum += 1
    return f"order = {n}\nresiduum = {residuum}\n"


def magic_sum(n: int) -> int:
    return n * (n * n + 1) // 2


def neighbours(cell: int, n: int) -> list[int]:
    i, j = divmod(cell, n)
    steps = ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1))
    return [n * row + column for row, column in steps if 0 <= row < n and 0 <= column < n]


def is_connected(regions: list[int], region: int, n: int) -> bool:
    reached = [regions.index(region)]
    for cell in reached:
        reached += [it for it in neighbours(cell, n) if regions[it] == region and it not in reached]
    return len(reached) == n


def jigsaw_rule(rng: Rng, n: int) -> str:
    """Starts from the rows, and trades cells between regions while both stay in one piece."""
    regions = [cell // n for cell in range(n * n)]
    for _ in range(200 * n * n):
        a, b = rng.randrange(n * n), rng.randrange(n * n)
        if any(regions[it] == regions[b] != regions[a] for it in neighbours(a, n)):
            regions[a], regions[b] = regions[b], regions[a]
            if not all(is_connected(regions, regions[it], n) for it in (a, b)):
                regions[a], regions[b] = regions[b], regions[a]
    return "[[rule]]\n" + grid("map", [chr(97 + it) for it in regions], n) + 'residuum = "r"\n'


def jigsaw(rng: Rng) -> str:
    n = rng.randint(6, 9)
    return head(rng, n) + jigsaw_rule(rng, n)


def clues(rng: Rng) -> str:
    """Boxes, and a few given cells."""
    height, width = rng.choice([(2, 3), (2, 4), (3, 3)])
    n = height * width
    words, count = ["."] * (n * n), rng.randint(3, n)
    for cell, value in zip(rng.sample(range(n * n), count), rng.sample(range(1, n * n), count)):
        words[cell] = str(value)
    boxes = [f"b{cell // n // height}{cell % n // width}" for cell in range(n * n)]
    rule = "[[rule]]\n" + grid("map", boxes, n) + 'residuum = "r"\n'
    return head(rng, n, parity=0) + grid("cells", words, n) + rule


def values(rng: Rng) -> str:
    """A third or a half of the numbers up to a bound. The rows' parity needs an even total."""
    n = rng.randint(6, 8)
    while True:
        chosen = sorted(rng.sample(range(1, rng.choice([2, 3]) * n * n + 1), n * n))
        if n % 2 == 1 or sum(chosen) % 2 == 0:
            return f"order = {n}\nvalues = {chosen}\n"


def limits(rng: Rng) -> str:
    """Half the cells are low or high, or a quarter are odd or even."""
    n = rng.randint(7, 10)
    half = n * n // 2
    choices = rng.choice([[f"1..{half}", f"{half + 1}..{n * n}"], ["odd", "even", ".", "."]])
    words = [rng.choice(choices) if rng.random() < 0.5 else "." for _ in range(n * n)]
    rule = f'[[rule]]\non = ["rows"]\nsum = {magic_sum(n)}\n' if rng.random() < 0.5 else ""
    return head(rng, n, magic_sum(n) % 2) + grid("cells", words, n) + rule


def inner(rng: Rng) -> str:
    """A square within the square, with a residuum of its own."""
    n = rng.randint(6, 9)
    within = f"within = {{ top = 2, left = 2, order = {n - 2} }}"
    return head(rng, n) + f'[[rule]]\non = {USUAL}\n{within}\nresiduum = "t"\n'


def sums(rng: Rng) -> str:
    """The magic sum on rows and columns, or on one of those beside jigsaw regions."""
    n, lines = rng.randint(7, 9), rng.choice(['"rows"', '"columns"', '"rows", "columns"'])
    rule = f"[[rule]]\non = [{lines}]\nsum = {magic_sum(n)}\n"
    return head(rng, n, magic_sum(n) % 2) + rule + ("" if "," in lines else jigsaw_rule(rng, n))


def cages(rng: Rng) -> str:
    """Dominoes with stated sums, as in a killer sudoku."""
    n = rng.randint(6, 9)
    text = head(rng, n)
    for row in rng.sample(range(n), n - 2):
        words, first = ["."] * (n * n), n * row + rng.randrange(n - 1)
        words[first] = words[first + 1] = "a"
        total = rng.randint(n * n // 2, 3 * n * n // 2)
        text += "[[rule]]\n" + grid("map", words, n) + f"sum = {total}\n"
    return text


def ordinary(rng: Rng) -> str:
    """An ordinary magic square with a fifth of its cells given."""
    n = rng.randint(6, 10)
    words, count = ["."] * (n * n), n * n // 5
    for cell, value in zip(rng.sample(range(n * n), count), rng.sample(range(1, n * n), count)):
        words[cell] = str(value)
    rule = f"[[rule]]\non = {USUAL}\nsum = {magic_sum(n)}\n"
    return f"order = {n}\nlines = []\n" + grid("cells", words, n) + rule


def pool(rng: Rng, n: int) -> str:
    """From three times as many values as cells up to 1,000: whole numbers, primes or a random quarter."""
    count = rng.choice([3 * n * n, 200, 1000])
    primes = (it for it in itertools.count(3) if all(it % k for k in range(2, math.isqrt(it) + 1)))
    chosen = rng.choice(
        [
            list(range(1, count + 1)),
            list(itertools.islice(primes, count)),
            sorted(rng.sample(range(1, 4 * count + 1), count)),
        ]
    )
    return f"order = {n}\nvalues = {chosen}\n"


def pool_any(rng: Rng) -> str:
    return pool(rng, rng.randint(3, 5))


def pool_ordinary(rng: Rng) -> str:
    return pool(rng, rng.randint(4, 6)) + ORDINARY


def pool_least(rng: Rng) -> str:
    """For the least magic sum."""
    return pool(rng, rng.randint(5, 7)) + ORDINARY


def pool_list(rng: Rng) -> str:
    """For a list of ten squares."""
    return pool(rng, rng.randint(4, 6))


def antimagic(rng: Rng) -> str:
    """Differing sums beside the residuum, or differing residua from a narrow range."""
    n = rng.randint(5, 9)
    if rng.random() < 0.5:
        return head(rng, n) + f'[[rule]]\non = {USUAL}\nsum = "different"\n'
    low = n * n // 2 - n - 1
    totals = ["different", f"{low}..{low + 2 * n + 2}"]
    rules = "".join(f'[[rule]]\non = {USUAL}\nresiduum = "{it}"\n' for it in totals)
    return f"order = {n}\nlines = []\n{rules}"


def apart(rng: Rng) -> str:
    """Cells that are one move apart have values that are not close."""
    n, kind = rng.randint(6, 9), rng.choice(["neighbours", "king-moves", "knight-moves"])
    least = rng.randint(2, n - 3)
    return head(rng, n) + f'[[rule]]\non = ["{kind}"]\nresiduum = "{least}..{n * n}"\n'


def near(rng: Rng) -> str:
    """Rows and columns that are close to the magic sum."""
    n = rng.randint(6, 9)
    sums = f"{magic_sum(n) - n}..{magic_sum(n) + n}"
    return head(rng, n) + f'[[rule]]\non = ["rows", "columns"]\nsum = "{sums}"\n'


def shifted(rng: Rng) -> str:
    """Values from 0 or around 0, and diagonals whose sums are odd or even."""
    n, parity = rng.randint(6, 9), rng.choice(["odd", "even"])
    least = rng.choice([0, -(n * n // 2)])
    rule = f'[[rule]]\non = ["diagonals"]\nsum = "{parity}"\n'
    return f'order = {n}\nvalues = "{least}..{least + n * n - 1}"\n{rule}'


def signs(rng: Rng) -> str:
    """Inequality signs in some dominoes."""
    n = rng.randint(6, 9)
    firsts = rng.sample([n * i + j for i in range(n) for j in range(0, n - 1, 2)], 2 * n - 2)
    text = head(rng, n)
    for direction, own in ("increasing", firsts[::2]), ("decreasing", firsts[1::2]):
        words = ["."] * (n * n)
        for number, first in enumerate(own):
            words[first] = words[first + 1] = chr(97 + number)
        text += "[[rule]]\n" + grid("map", words, n) + f"{direction} = true\n"
    return text


KINDS: list[Callable[[Rng], str]] = [jigsaw, clues, values, limits, inner, sums, cages, ordinary]
KINDS += [pool_any, pool_ordinary, pool_least, pool_list]
KINDS += [antimagic, apart, near, shifted, signs]


def draw(seed: int, each: int, folder: Path) -> list[Path]:
    """Writes this many files of each kind."""
    paths = []
    for kind in KINDS:
        for number in range(each):
            paths.append(folder / f"{kind.__name__}-{number}.toml")
            paths[-1].write_text(kind(Rng(f"{seed} {paths[-1].name}")))
    return paths


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--each", type=int, default=3, help="files of each kind")
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    draw(args.seed, args.each, args.folder)


if __name__ == "__main__":
    main()
