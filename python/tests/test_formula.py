"""Formulas, with PySAT as the other solver."""

import subprocess
import sys
from pathlib import Path

import pytest
import subsq_sat
from pysat.card import CardEnc
from pysat.formula import CNF
from pysat.solvers import Solver
from subsq_sat import Formula, InvalidInput, verify


@pytest.mark.parametrize("encoding", ["network", "automaton", "comparators"])
def test_pysat_solves_it(encoding):
    formula = Formula(4, 8, encoding=encoding)
    with Solver(name="cadical153", bootstrap_with=formula.clauses) as solver:
        assert solver.solve(assumptions=[formula.holds(0, 3, 16)])
        square = formula.decode(solver.get_model())
    assert verify(square, residuum=8) and square[0, 3] == 16


def test_no_square_is_lost_to_symmetry():
    formula, found = Formula(3), []
    with Solver(bootstrap_with=formula.clauses) as solver:
        while solver.solve():
            square = formula.decode(solver.get_model())
            found.append(square)
            solver.add_clause(
                [-formula.holds(i, j, square[i, j]) for i in range(3) for j in range(3)]
            )
    assert len(found) == 16 and set(found) == set(subsq_sat.squares(3))
    with pytest.raises(InvalidInput, match="would lose squares"):
        Formula(3, symmetry=True)


@pytest.mark.parametrize(
    ("literal", "meaning"),
    [
        (lambda f: f.holds(0, 1, 9), lambda s: s[0, 1] == 9),
        (lambda f: f.holds(0, 1, 10), lambda s: False),
        (lambda f: -f.at_least(2, 0, 5), lambda s: s[2, 0] < 5),
        (lambda f: f.on_line("row", 2, 1), lambda s: 1 in s[2]),
        (lambda f: f.on_line("column", 0, 1), lambda s: 1 in [row[0] for row in s]),
        (lambda f: f.on_line("diagonal", 0, 6), lambda s: 6 in (s[0, 0], s[2, 2])),
        (lambda f: f.on_line("anti-diagonal", 0, 6), lambda s: 6 in (s[0, 2], s[2, 0])),
    ],
)
def test_literals_mean_what_they_are_called(literal, meaning):
    formula = Formula(3)
    formula.add_clause([literal(formula)])
    expected = set(filter(meaning, subsq_sat.squares(3)))
    assert set(formula.squares()) == expected and formula.count().all == len(expected)
    outcome = formula.solve()
    assert outcome.square in (expected or [None]) and outcome.proof_checked == (not expected)


def test_clauses_with_variables_of_their_own():
    formula = Formula(3)
    high = [formula.at_least(0, column, 6) for column in range(3)]
    clauses = CardEnc.equals(high, 2, top_id=formula.variables).clauses
    expected = [it for it in subsq_sat.squares(3) if sum(value >= 6 for value in it[0]) == 2]
    with Solver(bootstrap_with=formula.clauses + clauses) as solver:
        assert solver.solve() and formula.decode(solver.get_model()) in expected
    for clause in clauses:
        formula.add_clause(clause)
    assert formula.clauses[-1] == clauses[-1] and formula.fresh() == formula.variables
    assert formula.count().all == len(expected)


def test_a_change_to_the_list_is_refused_and_not_lost():
    formula = Formula(3)
    with pytest.raises(TypeError, match="add_clause"):
        formula.clauses.append([1])
    copy = CNF(from_clauses=formula.clauses)
    copy.append([1])
    assert copy.clauses == [*formula.clauses, [1]]


def test_a_search_keeps_the_clauses_that_it_started_with():
    formula = Formula(3)
    listing = formula.squares()
    assert formula.count(progress=lambda _: formula.add_clause([])).all == 16
    assert len(list(listing)) == 16 and formula.solve().status == "unsat"


def test_a_stop_proves_nothing():
    formula = Formula(7, 25)
    assert formula.solve(timeout=0).status == "unknown"
    for ask in [
        lambda: formula.count(timeout=0).all,
        lambda: list(formula.squares(timeout=0)),
        lambda: Formula(7, 25, timeout=0),
    ]:
        with pytest.raises(subsq_sat.Incomplete):
            ask()


def test_the_command_decodes_a_dump(command):
    Formula(4, 8).save("square.cnf")
    with Solver(bootstrap_with=CNF(from_file="square.cnf")) as solver:
        assert solver.solve()
        Path("model").write_text(str(solver.get_model()))
    assert verify(command("decode square.cnf model"), residuum=8)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda f: f.decode(None), "no model"),
        (lambda f: f.decode([]), "falsifies clause"),
        (lambda f: f.decode([2**40]), "too large"),
        (lambda f: f.decode(range(1, f.variables + 1)), "falsifies clause"),
        (lambda f: f.add_clause([1, 0]), "0 is no literal"),
        (lambda f: f.add_clause([10**8]), "is no literal"),
        (lambda f: f.holds(3, 0, 1), "row must be from 0 to 2"),
        (lambda f: f.on_line("diagonal", 1, 1), "is no line"),
        (lambda f: f.on_line("rows", 1, 1), "a line is a row, column"),
    ],
)
def test_misuse_is_an_error_and_changes_nothing(misuse, message):
    formula = Formula(3)
    with pytest.raises(InvalidInput, match=message):
        misuse(formula)
    assert formula.clauses == Formula(3).clauses


def test_assumptions_hold_for_one_call_and_give_a_core():
    formula = Formula(4, 8)
    corner, same, other = formula.holds(0, 0, 1), formula.holds(3, 2, 1), formula.holds(2, 2, 7)
    none = formula.solve(assumptions=[other, corner, same])
    assert (none.status, none.core, none.proof_checked) == ("unsat", [corner, same], True)
    found = formula.solve(assumptions=iter([corner]))
    assert (found.square.tolist()[0][0], found.core) == (1, None)
    formula.add_clause([-corner])
    assert formula.solve(assumptions=[corner]).core == [corner]
    assert formula.solve(assumptions=[]).status == "sat"
    for wrong in (0, formula.variables + 1):
        with pytest.raises(subsq_sat.InvalidInput, match="is no literal"):
            formula.solve(assumptions=[wrong])


def test_variables_have_names():
    formula = subsq_sat.Formula(4, 8)
    names = [formula.name(variable) for variable in range(1, formula.variables + 1)]
    assert len(set(names)) == len(names)
    assert formula.named("cell(2,3)>=9") == formula.at_least(1, 2, 9)
    assert formula.name(formula.on_line("row", 2, 5)) == "not has(row3,5)=0"
    with pytest.raises(subsq_sat.InvalidInput):
        formula.named("cell(5,1)=1")


def test_clauses_certificates_and_statistics(tmp_path):
    centre_is_not_5 = [[-subsq_sat.Formula(3).holds(1, 1, 5)]]
    answer = subsq_sat.solve(3, clauses=centre_is_not_5, certificate=tmp_path / "none", stats=True)
    assert answer.status == "unsat" and "1 added clause" in str(answer)
    assert (tmp_path / "none" / "proof.drat").exists()
    figures = answer.statistics
    assert figures.conflicts > 0
    assert sum(family.clauses for family in figures.families) == figures.clauses
    count = subsq_sat.count(3, clauses=[[6]], stats=True)
    assert count.all == len(list(subsq_sat.squares(3, clauses=[[6]]))) == 4
    assert count.distinct is None and count.statistics.families[-1].name == "added"


def test_the_cactus_example_draws(tmp_path):
    script, plot = Path(__file__).parents[2] / "examples" / "cactus.py", tmp_path / "cactus.svg"
    command = [sys.executable, script, plot, "--orders", "3", "4", "--seeds", "2"]
    table = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert table.count(",sat,") == 12 and "automaton" in plot.read_text()
