"""Problems from keywords, rules and files."""

from pathlib import Path

import numpy
import pytest
import subsq_sat
from subsq_sat import InvalidInput, Problem, Rule, count, solve, verify

FILE = '''
order = 4
residuum = 8
lines = ["rows", "columns"]
cells = """
odd . . .
.   . . 1..4|9
.   . . .
.   . . 16
"""
[[rule]]
on = ["diagonals"]
within = { top = 2, left = 2, order = 2 }
sum = "centre"
[[rule]]
map = """
a . . a
. . . .
. . . .
b . . b
"""
residuum = "r"
'''


def test_rules_in_python_are_those_of_a_file():
    blank = [None] * 4
    problem = Problem(
        4,
        8,
        lines=["rows", "columns"],
        cells=[["odd", *blank[1:]], [*blank[1:], "1..4|9"], blank, [*blank[1:], 16]],
        rules=[
            Rule("diagonals", within=(2, 2, 2), sum="centre"),
            Rule(map=[["a", None, None, "a"], blank, blank, ["b", ".", ".", "b"]], residuum="r"),
        ],
    )
    Path("mine.toml").write_text(FILE)
    others = [Problem.from_toml(FILE), Problem.from_file("mine.toml"), Problem("mine.toml")]
    others += [Problem(problem=Path("mine.toml")), Problem(problem.to_toml())]
    assert others == [problem] * 5 and len({*others, problem}) == 1
    answer = solve(problem)
    assert answer.totals == {"centre": answer.square[1, 1] + answer.square[2, 2]}
    assert verify(answer.square, "mine.toml") and answer.square.residuum == 8


def test_every_function_takes_one():
    problem = Problem(5, associated=True)
    assert verify(solve(problem, 13).square, problem).associated
    assert verify(subsq_sat.construct(problem).square, problem)
    assert verify(next(subsq_sat.squares(problem)), problem)
    assert subsq_sat.spectrum(problem).sat == [13]
    small = Problem(3, associated=True)
    assert count(small).all == subsq_sat.Formula(small).count().all == 16
    assert subsq_sat.estimate(problem=small, precision=0.5).exact.all == 16


def test_the_examples(root):
    files = sorted((root / "examples").glob("*.toml"))
    assert files
    for file in files:
        assert verify(solve(file).square, file)


def test_sets_of_values_in_cells():
    listed = list(subsq_sat.squares(3))
    for allowed in [{2, 6}, range(1, 5), numpy.array([8])]:
        expected = sum(square[0, 0] in allowed for square in listed)
        assert count(3, cells=[[allowed, None, None], [None] * 3, [None] * 3]).all == expected > 0
    assert count(3, values=range(2, 20, 2)).by_residuum[10].all == 16


def test_blanks():
    nan = float("nan")
    forms = [
        [[6, None, 0], [".", 0, 0], [0, 0, 4]],
        numpy.array([[6, nan, nan], [nan] * 3, [nan, nan, 4]]),
        numpy.ma.masked_equal([[6, -1, -1], [-1] * 3, [-1, -1, 4]], -1),
        "6 . .\n. . .\n. . 4",
    ]
    problems = {Problem(given=form) for form in forms}
    assert [str(problem) for problem in problems] == ["order 3, 2 given cells"]


def test_keywords_add_to_a_problem_and_leave_it_alone():
    base = Problem(4, associated=True)
    assert Problem(base, 8, additive=True) == Problem(4, 8, associated=True, additive=True)
    assert base == Problem(4, associated=True) and base.residuum is None


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Problem(Problem(4, 8), 9), "residuum 9 conflicts with residuum 8"),
        (lambda: Problem(5, problem=FILE), "order 5 conflicts with order 4"),
        (lambda: Problem(4, given=[0] * 9), "order 3, not 4"),
        (lambda: Problem(given=[1, 1, 0, 0]), "row 1, column 2: 1 is given twice"),
        (lambda: Problem(4, lines=["rows", "colums"]), "colums"),
        (lambda: Problem(2, values=[1, 2, 3]), "needs 4 values"),
        (lambda: Problem(1, cells=[[set()]]), "allows no value"),
        (lambda: Problem(4, rules=[Rule("rows")]), "rule 1: it needs a `sum`"),
        (lambda: Problem(4, rules=[Rule("rows", within=(3, 3, 3), sum=1)]), "off the board"),
        (lambda: Rule("rows", map="a", sum=1), "either"),
        (lambda: Rule(map=[["a b", ""], ["a", "b"]], sum=1), "must be one word"),
        (lambda: Problem.from_toml("order = 4\nresidum = 8"), "line 2"),
        (lambda: subsq_sat.spectrum(Problem(4, 8)), "no residuum"),
    ],
)
def test_a_contradiction_is_an_error(make, message):
    with pytest.raises(InvalidInput, match=message):
        make()


def test_given_cells_as_people_hold_them():
    import pandas

    frame = pandas.DataFrame([[6, None, 2], [3, 5, None], [8, 1, None]], dtype="Int64")
    rows = [[6, pandas.NA, 2], [3, 5, None], ["n/a", 1, 0]]
    for given in [frame, rows, frame.to_string()]:
        assert subsq_sat.solve(given=given).square.tolist() == [[6, 9, 2], [3, 5, 7], [8, 1, 4]]

    margins = "1 . . . 7\n. . . . 7\n. . . . 7\n. . . . 7"
    with pytest.raises(subsq_sat.InvalidInput, match="the margins hold the total 7"):
        subsq_sat.solve(given=margins)
    assert subsq_sat.solve(given=margins, residuum=7).residuum == 7
    assert subsq_sat.solve(3, 5, lines=[], pandiagonal=True).residuum == 5


def test_a_file_holds_what_its_name_says():
    subsq_sat.solve(3, 4, proof="by-name.lrat")
    subsq_sat.solve(3, 4, proof="by-keyword", proof_format="lrat")
    assert Path("by-name.lrat").read_text() == Path("by-keyword").read_text()
    with pytest.raises(subsq_sat.InvalidInput, match="end the name in .cnf"):
        subsq_sat.Formula(2).save("formula.opb")
