"""solve, spectrum and construct."""

import json
import sys
from pathlib import Path

import pytest
import subsq_sat
from subsq_sat import construct, solve, spectrum, verify


def test_the_challenge():
    answer = solve(6, 18)
    assert (answer.status, answer.residuum, answer.reason) == ("sat", 18, None)
    rows = answer.square.tolist()
    assert sorted(value for row in rows for value in row) == list(range(1, 37))
    diagonals = [[rows[k][k] for k in range(6)], [rows[k][5 - k] for k in range(6)]]
    for line in [*rows, *zip(*rows), *diagonals]:
        descending = sorted(line, reverse=True)
        assert sum(descending[::2]) - sum(descending[1::2]) == 18


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"order": 5, "residuum": 13, "seed": 7}, "-n 5 -r 13 --seed 7"),
        ({"order": 5, "engine": "anneal"}, "-n 5 --engine anneal"),
        ({"order": 4, "encoding": "automaton"}, "-n 4 --encoding automaton"),
        ({"order": 5, "symmetry": False}, "-n 5 --symmetry off"),
        ({"order": 4, "residuum": 10, "ledger": False}, "-n 4 -r 10 --ledger off"),
        ({"order": 3, "residuum": 4, "no_check": True}, "-n 3 -r 4 --no-check"),
        ({"order": 6, "residuum": 18, "threads": 2}, "-n 6 -r 18 --threads 2"),
        ({"order": 5, "streamline": "associated"}, "-n 5 --streamline associated"),
        ({"order": 8, "additive": True}, "-n 8 --additive"),
        ({"order": 6, "associated": True}, "-n 6 --associated"),
        ({"order": 5, "pandiagonal": True}, "-n 5 --pandiagonal"),
        ({"order": 3, "residuum": 6, "lines": "rows,columns"}, "-n 3 -r 6 --lines rows,columns"),
    ],
)
def test_keywords_do_what_the_flags_do(command, keywords, flags):
    answer, printed = solve(**keywords), json.loads(command(f"{flags} --format json"))
    for key in ["status", "residuum", "engine", "method", "reason"]:
        assert getattr(answer, key) == printed.get(key)
    assert answer.proof_checked == printed.get("proof_checked", False)
    assert (answer.square and answer.square.tolist()) == printed.get("square")


def test_unknown_is_not_none():
    found, none, unknown = solve(3), solve(3, 4), solve(10, 50, engine="sat", timeout=0)
    assert (none.status, none.square, none.proof_checked) == ("unsat", None, True)
    assert (unknown.status, unknown.reason) == ("unknown", "time ran out")
    with pytest.raises(subsq_sat.Incomplete, match="time ran out"):
        _ = unknown.square
    for answer in [found, none, unknown]:
        with pytest.raises(TypeError, match="no truth value"):
            bool(answer)
        assert answer.status in repr(answer) and answer.status in str(answer)


def test_a_proof_is_the_commands(command):
    for format in ["drat", "lrat"]:
        assert solve(3, 4, proof=Path("ours"), proof_format=format).proof_checked
        command(f"-n 3 -r 4 --proof theirs --proof-format {format}")
        assert Path("ours").read_bytes() == Path("theirs").read_bytes()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_an_answer_outlives_its_proof():
    with pytest.raises(subsq_sat.FileError, match="the answer stands") as raised:
        solve(3, 4, proof="/dev/full")
    assert raised.value.answer.status == "unsat"


def test_an_outside_solver():
    Path("my solver.py").write_text("print('s UNSATISFIABLE')")
    for solver in [[sys.executable, Path("my solver.py")], f"'{sys.executable}' 'my solver.py'"]:
        answer = solve(4, 3, engine="sat", solver=solver)
        assert (answer.status, answer.proof_checked) == ("unsat", False)
    with pytest.raises(subsq_sat.SolverError, match="was not found"):
        solve(4, 8, solver="no-such-solver; echo")
    with pytest.raises(subsq_sat.InvalidInput, match="unclosed quote"):
        solve(4, 8, solver="'my solver")


def test_a_spectrum():
    found = spectrum(4)
    assert found.complete and found.sat == list(range(4, 11))
    assert found.unsat == [1, 2, 3, *range(11, 17)]
    for residuum, answer in found.answers.items():
        assert answer.residuum == residuum and answer.problem == subsq_sat.Problem(4, residuum)


def test_a_stopped_spectrum_keeps_its_open_residua_apart():
    stopped = spectrum(6, timeout=0)
    assert not stopped.complete and 27 in stopped.unknown
    assert not set(stopped.unsat) & set(range(5, 28))
    with pytest.raises(TypeError, match="no truth value"):
        bool(stopped)


def test_constructions():
    for order in [1, 7, 8, 202]:
        answer = construct(order)
        assert answer.engine == "construction" and verify(answer.square, residuum=answer.residuum)
    assert construct(9, seed=1).square != construct(9).square
    assert verify(construct(9, additive=True).square).additive
    assert construct(12, base=solve(4, 10).square).residuum == 30
    with pytest.raises(subsq_sat.InvalidInput, match="cannot build from this base"):
        construct(8, base=range(1, 17))
    with pytest.raises(subsq_sat.InvalidInput, match="no construction reaches"):
        construct(7, 9)


def test_an_optimum_has_its_bound():
    assert solve(4, maximize="r").optimum.objective == 10
    first = solve(3, minimize="square")
    cells = [value for row in first.square.tolist() for value in row]
    assert first.optimum.objective == first.optimum.bound == cells
    assert first.optimum.optimal and "optimal by" in str(first)
    assert solve(2, minimize="r").optimum.objective is None
    stopped = solve(12, minimize="square", timeout=0.3)
    assert not stopped.optimum.optimal
    for keywords in ({"minimize": "s"}, {"minimize": "r", "maximize": "r"}):
        with pytest.raises(subsq_sat.InvalidInput):
            solve(4, **keywords)


def test_a_conflict_can_be_refuted_again():
    given = [[16, 15, 14, 13]] + [[0] * 4] * 3
    conflict = solve(4, 8, given=given, why=True).conflict
    assert conflict.minimal and "row 1" in conflict.demands
    assert solve(conflict.problem).status == "unsat"
    assert solve(4, 8, why=True).conflict is None
