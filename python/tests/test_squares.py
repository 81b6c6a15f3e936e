"""Squares: making, reading, checking and showing them."""

import errno
import io
import json
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy
import pandas
import pytest
import subsq_sat
from subsq_sat import InvalidInput, Square, read, solve, verify

ROWS = [[6, 9, 2], [3, 5, 7], [8, 1, 4]]
TEXT = "6 9 2\n3 5 7\n8 1 4"


class Vector:
    """Like a row of a Sage matrix, it has no __iter__."""

    def __init__(self, entries):
        self.entries = entries

    def __len__(self):
        return len(self.entries)

    def __getitem__(self, index):
        return self.entries[index]


def test_a_square_is_a_value():
    square = Square(ROWS)
    assert (square.order, len(square), square.residuum) == (3, 3, 5)
    assert (square[1], square[1][2], square[-1, 0], square[1:]) == ((3, 5, 7), 7, 8, [*square][1:])
    assert (square[0, 1:], square[-1, ::-1], square[1, -1]) == ((9, 2), (4, 1, 8), 7)
    assert 9 in square and 10 not in square
    assert str(square) == TEXT and eval(repr(square)) == square
    assert len({square, Square(TEXT), Square(ROWS[::-1])}) == 2
    for index in [3, (0, 3), -4]:
        with pytest.raises(IndexError):
            square[index]
    with pytest.raises(TypeError):
        square[:, 0]


def test_numpy_takes_it():
    square = Square(ROWS)
    array = numpy.array(square)
    assert (array.dtype, array.tolist()) == (numpy.int64, ROWS)
    array[0, 0] = 0
    assert square[0, 0] == 6
    assert numpy.array(square, dtype=float).dtype == float
    with pytest.raises(ValueError, match="always a copy"):
        numpy.array(square, copy=False)
    assert numpy.array(list(subsq_sat.squares(3))).shape == (16, 3, 3)


@pytest.mark.parametrize(
    "form",
    [
        ROWS,
        tuple(map(tuple, ROWS)),
        [6, 9, 2, 3, 5, 7, 8, 1, 4],
        (iter(row) for row in ROWS),
        numpy.array(ROWS, dtype=numpy.uint8),
        numpy.array(ROWS, dtype=">i4", order="F"),
        numpy.repeat(ROWS, 2, axis=1)[:, ::2],
        numpy.array(ROWS, dtype=float),
        numpy.array(ROWS).ravel(),
        list(numpy.array(ROWS, dtype=numpy.float32)),
        pandas.DataFrame(ROWS),
        [Vector([Fraction(value) for value in row]) for row in ROWS],
        TEXT,
        TEXT.encode("utf-16"),
        io.StringIO(TEXT),
    ],
    ids=lambda form: type(form).__name__,
)
def test_each_form_is_the_same_square(form):
    report = verify(form)
    assert report.valid and report.square.tolist() == ROWS


@pytest.mark.parametrize(
    ("form", "message"),
    [
        ([], "is empty"),
        ([[1, 2], [3]], "2 rows, but row 2 has 1"),
        ([[1, 2, 3, 4, 5, 6, 7, 8]] * 2, "2 rows, but row 1 has 8"),
        ([1, 2, 3], "do not fill a square"),
        ([[1, 2], [3, 4.5]], "row 2, column 2 of the square is 4.5"),
        ([[1, 2], [float("nan"), 4]], "row 2, column 1 of the square is nan"),
        ([[2.0**60]], "not an exact whole number"),
        ([[2**63]], "row 1, column 1"),
        (numpy.array([[2**63]], dtype=numpy.uint64), "row 1, column 1"),
        (numpy.ones((2, 8), dtype=int), "2 rows, but row 1 has 8"),
        (numpy.ones((0, 0), dtype=int), "is empty"),
        (numpy.ones((4, 2, 2)), r"shape \(4, 2, 2\)"),
        (numpy.broadcast_to(1, (10**6, 10**6)), "shape"),
        (f"{TEXT}\n\n[[1]]", "several squares"),
    ],
)
def test_what_is_no_square_is_refused_with_its_place(form, message):
    with pytest.raises(InvalidInput, match=message):
        verify(form)


@pytest.mark.parametrize("form", [None, 5, {1, 2, 3, 4}, {1: 1}, [[None]], [["1"]], [b"1"]])
def test_other_types_are_refused(form):
    with pytest.raises(TypeError):
        verify(form)


def test_a_report():
    good, bad = verify(ROWS), verify([[9, 6, 2], *ROWS[1:]])
    assert good and (good.residuum, good.normal, good.associated) == (5, True, True)
    assert not (good.additive or good.pandiagonal)
    assert "row 1: 9 − 6 + 2 = 5" in good.explain()
    assert not bad and bad.residuum is None and "column 1 has residuum 4, not 5" in str(bad)
    for keywords in [{"residuum": 4}, {"additive": True}, {"order": 4}, {"given": [1] + [0] * 8}]:
        assert not verify(ROWS, **keywords).valid
    doubled = 2 * numpy.array(ROWS)
    assert not verify(doubled) and verify(doubled, allow_non_normal=True).residuum == 10
    assert subsq_sat.residuum(numpy.array([2**63 - 1, -(2**63)])) == 2**64 - 1


def test_figures():
    answer = solve(6, 18)
    for drawn in [answer, answer.square, verify(answer.square, residuum=17)]:
        texts = [it.text for it in ElementTree.fromstring(drawn._repr_svg_()).iter()]
        assert {str(value) for value in range(1, 37)} <= set(texts)
    large = subsq_sat.construct(301).square
    assert large._repr_svg_() is None and len(repr(large)) < 80
    assert solve(3, 4)._repr_svg_() is None


@pytest.mark.parametrize("ending", ["txt", "json", "csv", "tex", "xlsx", "csv.gz"])
def test_what_is_saved_is_read_back(ending):
    file = Path(f"carré magique.{ending}")
    Square(ROWS).save(file)
    assert read(file) == read(str(file)) == [Square(ROWS)] and verify(file)
    with file.open("rb") as opened:
        assert read(opened) == [Square(ROWS)]


def test_a_failed_save_leaves_the_earlier_file():
    Path("figure.svg").write_text("earlier")
    with pytest.raises(InvalidInput, match="a figure holds at most"):
        subsq_sat.construct(301).square.save("figure.svg")
    assert [file.read_text() for file in Path().iterdir()] == ["earlier"]
    assert json.loads(Square(ROWS).to_text("json"))["residuum"] == 5


def test_reading(root):
    assert [it.order for it in read(root / "tests/data/workbooks/two-sheets.ods")] == [4, 3]
    assert read("6 . .\n. . .\n. . 4", partial=True) == [Square([6, 0, 0, 0, 0, 0, 0, 0, 4])]
    Path("bad.txt").write_text("6 9 2\n3 5.5 7\n8 1 4")
    with pytest.raises(InvalidInput, match="bad.txt: line 2"):
        read("bad.txt")
    with pytest.raises(subsq_sat.FileError) as raised:
        read("missing.txt")
    assert (raised.value.errno, raised.value.filename) == (errno.ENOENT, "missing.txt")
    with pytest.raises(subsq_sat.Incomplete, match="time ran out"):
        read(TEXT, timeout=0)


def test_a_doubtful_reading_is_told_and_kept():
    text = "1 2 3 4\n1 2 4 3\n1 3 2 4\n4 3 2 1"
    with pytest.warns(subsq_sat.DoubtfulReading):
        square = read(text)[0]
    assert square.assumption in str(verify(square))
    answer = solve(given=square)
    assert answer.problem.assumption in repr(answer)


def test_a_list_says_whether_it_is_uniform():
    for order, seed, uniform in [(4, 1, True), (6, 1, False), (4, None, None)]:
        with subsq_sat.squares(order, seed=seed) as listed:
            next(listed)
            assert listed.uniform is uniform
