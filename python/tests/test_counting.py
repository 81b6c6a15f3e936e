"""count, estimate and squares."""

import itertools
import json
import math
from pathlib import Path

import pytest
import subsq_sat
from subsq_sat import Incomplete, Tally, count, estimate, squares, verify


def test_order_4(command):
    counted = count(4)
    assert (counted.complete, counted.all, counted.distinct) == (True, 195_904, 24_488)
    assert counted.at_least == Tally(195_904, 24_488) and counted.by_residuum[10] == Tally(64, 8)
    assert str(counted) == command("count -n 4").rstrip()
    assert counted.to_json() == command("count -n 4 --format json")


def test_each_method():
    for keywords in [{"method": "series"}, {"method": "blocking"}, {"plain": True, "threads": 1}]:
        counted = count(3, **keywords)
        assert (counted.all, counted.method) == (16, keywords.get("method", "blocking"))
    assert count(given=[[6, 0, 0], [0, 0, 0], [0, 0, 0]]).at_least == Tally(4, None)
    assert count(5, 12).all == 0 and "parity" in count(5, 12).reason


def test_a_stopped_count_gives_only_lower_bounds():
    stopped = count(5, timeout=0.2)
    assert not stopped.complete and "at least" in repr(stopped) and "at least" in str(stopped)
    assert stopped.at_least.all == sum(it.all for it in stopped.at_least_by_residuum.values())
    for name in ["all", "distinct", "by_residuum"]:
        with pytest.raises(Incomplete, match="at_least"):
            getattr(stopped, name)
    for counted in [stopped, count(3)]:
        with pytest.raises(TypeError, match="no truth value"):
            bool(counted)


def test_a_hopeless_count_says_so():
    with pytest.raises(RuntimeWarning, match="too large to finish"):
        count(6, 18)


def test_a_checkpoint_is_shared_with_the_command(command):
    assert not count(4, checkpoint="state", timeout=0).complete
    command("count -n 4 --checkpoint state")
    assert count(4, checkpoint=Path("state"), timeout=0).all == 195_904
    with pytest.raises(subsq_sat.InvalidInput, match="state"):
        count(3, checkpoint="state")


def test_an_estimate(command):
    for seed in [1, 2]:
        found = estimate(6, 18, precision=0.1, seed=seed)
        assert found.complete and found.exact is None and found.total.relative_error <= 0.1
        assert 24 < found.total.log10_all < 25.5 and found.by_residuum == {18: found.total}
        assert found.total.log10_all - found.total.log10_distinct == pytest.approx(math.log10(8))
        Path(f"{seed}.json").write_text(found.to_json(), encoding="utf-8")
    assert json.loads(command("merge 1.json 2.json --format json"))["runs"] > found.runs
    assert "±" in str(found)


def test_an_estimate_with_no_figure_is_not_zero():
    stopped = estimate(8, timeout=0)
    assert not stopped.complete and stopped.exact is None
    with pytest.raises(Incomplete, match="too few"):
        _ = stopped.total
    with pytest.raises(TypeError, match="no truth value"):
        bool(stopped)
    assert estimate(5, 12).exact.all == 0 and "parity" in estimate(5, 12).reason
    assert estimate(4, precision=0.5).exact == Tally(195_904, 24_488)


def test_all_squares_of_order_4():
    listed = list(squares(4))
    assert len(listed) == len(set(listed)) == 195_904
    assert all(verify(square) for square in listed[::1000])


def test_some_squares():
    assert [square.residuum for square in squares(4, 10, distinct=True)] == [10] * 8
    assert len(list(itertools.islice(squares(5), 3))) == 3
    assert [len(list(squares(4, 10, limit=k))) for k in [0, 1, 64, 65]] == [0, 1, 64, 64]
    assert len(list(squares(5, limit=2000))) == 2000
    assert next(squares(5, 13, seed=1)) != next(squares(5, 13, seed=2))
    none = squares(4, 3)
    assert list(none) == list(none) == []
    with pytest.raises(TypeError, match="no truth value"):
        bool(none)


def test_a_stopped_list_never_passes_for_a_whole_one():
    late = squares(5, timeout=0.1)
    with pytest.raises(Incomplete, match="time ran out"):
        list(late)
    with squares(3) as closed:
        next(closed)
    failed = squares(3, distinct=True, given=[6, 0, 0, 0, 0, 0, 0, 0, 0])
    with pytest.raises(subsq_sat.InvalidInput, match="no standard form"):
        next(failed)
    exhausted = iter([])
    misled = squares(5, progress=lambda _: next(exhausted))
    for listing in [late, closed, failed, misled]:
        with pytest.raises(Incomplete):
            list(listing)
