"""The package as a whole: its command, its documents, pickling and bad arguments."""

import copy
import doctest
import importlib
import importlib.metadata
import inspect
import itertools
import multiprocessing
import pickle
import pkgutil
from pathlib import Path

import pytest
import subsq_sat
from subsq_sat import Formula, Problem, Rule


def test_the_command(command):
    assert subsq_sat.verify(command("--order 6 --residuum 18"), residuum=18)
    assert command("--version").split() == ["subsq-sat", importlib.metadata.version("subsq-sat")]
    assert subsq_sat.__version__ in command("--version")
    assert command("--order 0", status=2) == ""
    command("-n 3 -r 4 --sat-exit-codes", status=20)


def test_it_is_typed_and_documented():
    assert Path(subsq_sat.__file__).with_name("py.typed").exists()
    for name in subsq_sat.__all__:
        item = getattr(subsq_sat, name)
        members = [it for key, it in vars(item).items() if not key.startswith("_")]
        for part in [item, *(it for it in members if callable(it) or isinstance(it, property))]:
            assert inspect.getdoc(part), (name, part)


def test_the_examples_in_docstrings_and_the_manual(root, monkeypatch):
    names = [it.name for it in pkgutil.iter_modules(subsq_sat.__path__, "subsq_sat.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["subsq_sat", *names]]
    monkeypatch.chdir(root)
    results.append(doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8"))
    assert sum(it.failed for it in results) == 0 and sum(it.attempted for it in results) > 40


def test_the_readme(root, capsys):
    text = (root / "README.md").read_text(encoding="utf-8")
    exec(text.split("```python\n")[1].split("```")[0], {})  # noqa: S102
    assert "24488" in capsys.readouterr().out


def test_results_pickle(root):
    sudoku = Problem(root / "examples/sudoku.toml")
    own = Problem(4, lines="rows,columns", rules=[Rule("rows", sum="s")], given=[1] + [0] * 15)
    answer = subsq_sat.solve(sudoku)
    for result in [
        own,
        Problem(own, 8),
        Problem(2000, associated=True),
        answer,
        answer.square,
        subsq_sat.solve(own),
        subsq_sat.solve(9, engine="sat", timeout=0),
        subsq_sat.verify([1, 2, 3, 4]),
        subsq_sat.spectrum(3),
        subsq_sat.count(3),
        subsq_sat.count(5, timeout=0),
        subsq_sat.estimate(6, precision=0.5),
        Formula(3).solve(),
        Formula(3).count(),
    ]:
        for protocol in [0, pickle.HIGHEST_PROTOCOL]:
            twin = pickle.loads(pickle.dumps(result, protocol))
            assert twin == result and (str(twin), repr(twin)) == (str(result), repr(result))
    assert copy.deepcopy(answer)._repr_svg_() == answer._repr_svg_()


def test_a_formula_pickles_with_its_clauses():
    formula = Formula(3, encoding="automaton")
    formula.add_clause([formula.holds(0, 0, 6), formula.fresh()])
    formula.fresh()
    for twin in [pickle.loads(pickle.dumps(formula)), copy.copy(formula)]:
        assert (twin.variables, twin.clauses) == (formula.variables, formula.clauses)
        twin.add_clause([])
    assert formula.count().all == 16


@pytest.mark.filterwarnings("ignore:.*multi-threaded")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_multiprocessing(method):
    problems = [Problem(4, residuum) for residuum in range(3, 12)]
    expected = [subsq_sat.count(problem).all for problem in problems]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert [it.all for it in pool.map(subsq_sat.count, problems)] == expected
        answers = pool.map(subsq_sat.solve, problems)
        assert [it.status == "sat" for it in answers] == [it > 0 for it in expected]
        with pytest.raises(subsq_sat.FileError, match="missing"):
            pool.apply(subsq_sat.read, ["missing"])


ODD = [None, True, -1, 0, 2**31, 2**64, 10**5000, 1.5, float("nan"), float("inf"), "", "off", "\0"]
ODD += ["\ud800", b"\xff", [], [[]], [None], [[-1]], ["x"], {}, object(), Path("no/where")]


@pytest.mark.parametrize(
    "name", ["solve", "spectrum", "construct", "count", "estimate", "squares", "verify", "Formula"]
)
def test_any_argument_gives_a_result_or_an_exception_of_ours(name):
    call, refused = getattr(subsq_sat, name), 0
    base = {"square": [[1]]} if name == "verify" else {"order": 1}
    keywords = {*inspect.signature(call).parameters, *inspect.signature(Problem).parameters}
    for keyword, value in itertools.product(sorted(keywords - {"question", "conditions"}), ODD):
        try:
            result = call(**{**base, keyword: value})
            repr(list(result) if name == "squares" else result)
        except (subsq_sat.Error, TypeError):
            refused += 1
    assert refused > 100


def test_a_word_is_not_taken_for_a_flag_or_a_number():
    for keywords in [{"symmetry": "off"}, {"additive": "no"}, {"seed": "1"}, {"timout": 1}]:
        with pytest.raises(TypeError, match=next(iter(keywords))):
            subsq_sat.solve(3, **keywords)


def test_what_is_too_large_is_refused():
    for call in [lambda: Formula(100), lambda: subsq_sat.solve(12, engine="sat", max_memory=100)]:
        with pytest.raises(subsq_sat.TooLarge):
            call()
    with pytest.raises(subsq_sat.InvalidInput, match="more than"):
        Problem(4, values=itertools.count(1))


def test_a_limit_on_memory_leaves_out_what_python_holds():
    held = b"x" * (300 << 20)
    assert subsq_sat.solve(7, 25, engine="sat", max_memory=200).status == "sat" and held
