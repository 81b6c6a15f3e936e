"""A pupil's workbook, recomputed by LibreOffice."""

import shutil
import subprocess

import openpyxl
import pytest
import subsq_sat

RIGHT, REPEATED = 'bgcolor="#B7E4C0"', 'bgcolor="#F8C9C4"'

pytestmark = pytest.mark.skipif(shutil.which("soffice") is None, reason="needs LibreOffice")


def test_totals_colours_and_praise_follow_the_entries(root, tmp_path):
    made = subsq_sat.puzzle(root / "examples/sudoku.toml")
    made.save(tmp_path / "blank.xlsx")
    puzzle, book = made[0], openpyxl.load_workbook(tmp_path / "blank.xlsx")
    sheet, blanks = book["Puzzle 1"], []
    assert sheet.protection.sheet and book.sheetnames == ["Puzzle 1"]
    for i in range(6):
        for j in range(6):
            cell = sheet.cell(3 + i, 2 + j)
            assert cell.protection.locked == (puzzle.given[i][j] != 0)
            if not cell.protection.locked:
                cell.value = puzzle.square[i, j]
                blanks.append(cell)
    book.save(tmp_path / "solved.xlsx")
    blanks[0].value = blanks[1].value
    book.save(tmp_path / "wrong.xlsx")

    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    files = ["blank.xlsx", "solved.xlsx", "wrong.xlsx"]
    subprocess.run([*command, "--convert-to", "html", *files], cwd=tmp_path, check=True)
    blank, solved, wrong = ((tmp_path / it).with_suffix(".html").read_text() for it in files)
    assert solved.count(RIGHT) == 14 + 6 and "Solved!" in solved and REPEATED not in solved
    assert blank.count(RIGHT) < 10 and "Solved!" not in blank and "#VALUE" not in blank
    assert wrong.count(RIGHT) < 20 and wrong.count(REPEATED) == 2 and "Solved!" not in wrong
    assert subsq_sat.read(tmp_path / "solved.xlsx")[0] == puzzle.square
