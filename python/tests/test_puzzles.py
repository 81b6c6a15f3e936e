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
        assert Problem(given=tmp_path / f"puzzle.{ending}", residuum=only.residuum) == only.problem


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
