"""The key gives back the roster's cells exactly, and keys of earlier versions stay valid."""

import csv
from pathlib import Path

import pytest

from automata.teaching.worksheets.key import KeySheet, KeyWriter, read_key
from circuits import InputError
from tests.readers.keys import DATA, cells
from tests.readers.rosters import text
from tests.support import ROOT

AWKWARD = ["007", "=1+2", "'x", "a;'b;=c", " x ", "", "mar5", "TRUE", "1" * 20, 'A "b", c', "x\n\n y", "陳"]


def test_the_sample_of_version_3():
    key = read_key(DATA / "key-v3.csv")
    assert (key.version, key.set_id[:4]) == (3, "set-")
    assert [sheet.name for sheet in key.sheets] == ["Lovelace, Ada", "Gödel, Kurt"]
    assert key.sheets[0].identity == (("Student", "Lovelace, Ada"), ("ID", "007"))
    for question in key.sheets[1].questions:
        assert question.mark(question.key).earned == question.points > question.mark({}).earned


def test_headings_and_cells_come_back_exactly():
    asked = read_key(DATA / "key-v3.csv").sheets[0].asked
    headings = ["name", "name", "sheet", "version", "", "roster 1: ID", *AWKWARD[:5], "E-Mail: Uni"]
    sheets = [
        KeySheet(k + 1, "=A1", "a.html", tuple(zip(headings, AWKWARD[k:] + AWKWARD[:k], strict=True)), asked)
        for k in range(2)
    ]
    with Path("key.csv").open("w", encoding="utf-8", newline="") as file:
        writer = KeyWriter(file, "set-1", 1)
        for sheet in sheets:
            writer.add(sheet, {})
    assert read_key(Path("key.csv")).sheets == sheets
    assert not [cell for row in cells(Path("key.csv")) for cell in row if cell.startswith(("=", "0", "mar"))]


@pytest.mark.parametrize("folder", ["tests/data", "tests/release/v1_1/data/files"])
@pytest.mark.parametrize("version", [1, 2])
def test_an_earlier_key_has_questions_with_its_own_answers(folder, version):
    path = ROOT / folder / f"key-v{version}.csv"
    rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    for sheet, row in zip(read_key(path).sheets, rows, strict=True):
        right = {answer for question in sheet.questions for answer in question.key.values()}
        right = {answer.replace(" ", "") for answer in right}
        assert right >= {row[column].replace(" ", "") for column in ("codeword", "decoded", "devices")}


@pytest.mark.parametrize(
    ("version", "column", "cell", "words"),
    [
        (3, "version", "4", "version 4"),
        (3, "set", "set-0", "another set"),
        (3, "questions", '[{"name":"encode","points":1,"givens":{}}]', "damaged"),
        (3, "questions", '[{"name":"essay","points":1,"givens":{}}]', "no question 'essay'"),
        (1, "received", "1 1 1 1 1 1 1 0", "does not fit"),
    ],
)
def test_a_changed_cell_is_refused_with_its_line(version, column, cell, words):
    rows = cells(DATA / f"key-v{version}.csv")
    rows[2][rows[0].index(column)] = cell
    Path("key.csv").write_text(text(rows), "utf-8")
    with pytest.raises(InputError, match=f"line 3: .*{words}"):
        read_key(Path("key.csv"))
