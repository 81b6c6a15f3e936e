"""puzzle, hint, and what a researcher exports."""

import math
import pickle

import pytest
import subsq_sat
from subsq_sat import Problem, hint, puzzle


def test_a_puzzle_has_one_solution_and_is_saved_in_each_format(tmp_path):
    made = puzzle(4, level="medium", explain=True)
    (only,) = made
    assert subsq_sat.count(only.problem).all == 1
    assert len(only.steps) == sum(row.count(0) for row in only.given)
    assert pickle.loads(pickle.dumps(only)) == only
    for ending in ("txt", "csv", "json", "tex", "svg", "xlsx"):
        made.save(tmp_path / f"puzzle.{ending}")
        assert Problem(given=tmp_path / f"puzzle.{ending}") == only.problem


def test_a_stopped_run_is_not_taken_for_none():
    stopped, none = puzzle(6, level="hard", timeout=0), puzzle(2)
    assert (stopped.complete, stopped.made) == (False, [])
    with pytest.raises(subsq_sat.Incomplete):
        list(stopped)
    assert list(none) == [] and "no square" in none.reason


def test_a_hint_names_a_wrong_entry():
    only = puzzle(4)[0]
    step = hint(only.problem).steps[0]
    entries = [[0] * 4 for _ in range(4)]
    entries[step.row - 1][step.column - 1] = step.value % 16 + 1
    assert hint(only.problem, entries=entries).wrong == [(step.row, step.column)]
    assert hint(only.problem, entries=only.square).status == "solved"


def test_series_classes_and_models():
    assert sum(subsq_sat.series(30).values()) == math.comb(900, 30)
    assert subsq_sat.count(4).classes == 6122
    assert "int: r = 8;" in Problem(4, 8).to_minizinc()


def test_a_puzzle_of_several_is_chosen_with_its_rules(tmp_path):
    made, file = puzzle(4, lines="rows,columns", limit=3, key=True), tmp_path / "class.txt"
    made.save(file)
    assert "the solution of puzzle 3" in file.read_text()
    assert Problem(given=file, number=2) == made[1].problem
    assert Problem(given=subsq_sat.read(file, partial=True)[2]) == made[2].problem
    assert hint(given=file, number=2, entries=file).status == "open"
    with pytest.raises(subsq_sat.InvalidInput, match="the puzzle has residuum"):
        Problem(given=file, number=1, residuum=99)
    with pytest.raises(subsq_sat.InvalidInput, match="no puzzle to save"):
        puzzle(4, 11).save(file)
    assert "the solution of puzzle 3" in file.read_text()


def test_a_keyword_takes_effect_or_is_refused():
    assert subsq_sat.solve(4, 11, encoding="network").engine == "sat"
    assert subsq_sat.count(3, encoding="network").method == "blocking"
    with pytest.raises(subsq_sat.InvalidInput, match="seed"):
        subsq_sat.solve(4, solver="cadical", seed=1)
    with pytest.raises(subsq_sat.InvalidInput, match="any values"):
        subsq_sat.verify([[5]], values=[1], allow_non_normal=True)


def test_a_graded_sheet_of_an_own_square_is_saved_as_pdf(tmp_path):
    own = subsq_sat.solve(4, 8).square
    made = puzzle(given=own, level=["easy", "medium"], blanks=4, title="Łamigłówki")
    assert [(it.level, it.square) for it in made] == [("easy", own), ("medium", own)]
    assert all(
        subsq_sat.count(it.problem).all == 1 and it.problem != Problem(given=own) for it in made
    )
    made.save(tmp_path / "sheet.pdf", paper="letter")
    assert b"/MediaBox [0 0 612 792]" in (tmp_path / "sheet.pdf").read_bytes()
    with pytest.raises(subsq_sat.InvalidInput, match="not text"):
        made.to_text("pdf")


def test_relations_and_values_around_zero():
    rows = subsq_sat.Rule("rows", sum=[8, 15, 22])
    columns = subsq_sat.Rule("columns", sum=[12, 15, 18])
    assert subsq_sat.count(3, lines="none", rules=[rows, columns]).all == 14
    tableaux = [subsq_sat.Rule("rows,columns", increasing=True)]
    assert subsq_sat.count(3, lines="none", rules=tableaux).all == 42
    assert subsq_sat.spectrum(3, values="-8..0").sat == [-4]
    for given in [[0, None, None], [None] * 3, [None] * 3], "0 . .\n. . .\n. . .\n":
        corner = Problem(3, values="0..8", cells="0 . .\n. . .\n. . .")
        assert Problem(values="0..8", given=given) == corner
    (only,) = puzzle(4, values="-7..8")
    assert any(None in row for row in only.given)
    assert hint(only.problem, entries=only.given).status == "open"
