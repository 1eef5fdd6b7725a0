"""`mark`, from a roster and the files that were handed in to the gradebook."""

import csv
import io
import json
import shutil
import zipfile
from pathlib import Path

import pytest

from automata.teaching.marking import feedback, hand_ins
from automata.teaching.marking.students import read_homework
from tests.support import DATA, cli, refusal

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7)
Points Possible,,,,,10
"Lovelace, Ada",101,007,alove,ECE 563,9
"Wei, Li",102,008,lwei,ECE 563,9
"Wei, Li",103,009,lwei2,ECE 563,9
"Gödel, Kurt",104,010,kgoedel,ECE 563,9
"""
MOODLE = """First name,Last name,ID number,Email address
Ada,Lovelace,007,ada@example.org
Li,Wei,008,li@example.org
Li,Wei,009,wei@example.org
Kurt,Gödel,010,kurt@example.org
"""
MARK = "mark homework --output marks --column HW"


def deal(roster=CANVAS):
    Path("class.csv").write_text(roster, "utf-8")
    assert cli("worksheet --students class.csv --length 8 --bits 4 --seed 1 --output homework").status == 0
    return read_homework(Path("homework"))


def right(homework, number):
    questions = homework.students[number - 1].questions()
    return {blank: text for question in questions for blank, text in question.key.items()}


def saved(homework, number, **changes):
    content = {"format": "polar-automata answers", "version": 1, "set": homework.set_id, "sheet": number}
    return json.dumps(content | {"name": "", "answers": right(homework, number)} | changes)


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def mark(members, *more):
    Path("all.zip").write_bytes(zipped(members))
    return cli(MARK, "all.zip", *more)


def rows():
    return list(csv.DictReader(Path("marks/marks.csv").read_text("utf-8-sig").splitlines()))


def shares(homework):
    students = [row for row in rows() if row.get("Student") != "Points Possible"]
    return [float(row["HW"]) / homework.points if row["HW"] else None for row in students]


def page(number):
    return next(Path("marks/feedback").glob(f"0{number}*")).read_text("utf-8")


def written():
    return {path: path.read_bytes() for path in Path("marks").rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("roster", "names", "headings"),
    [
        (
            CANVAS,
            ["lovelaceada_101_51_a.json", "weili_LATE_102_52_a-1.json", "weili_103_53_a.txt"],
            "Student,ID,SIS User ID,SIS Login ID,Section,HW",
        ),
        (
            MOODLE,
            [
                "Ada Lovelace_7_assignsubmission_file_/a.json",
                "Li Wei_8_assignsubmission_file/a.json",
                "Li Wei_9_assignsubmission_file_a.json",
            ],
            "First name,Last name,ID number,Email address,HW,sheet,format",
        ),
    ],
    ids=["Canvas", "Moodle"],
)
def test_all_right_one_slip_blank_and_missing(roster, names, headings):
    homework = deal(roster)
    encode, slipped = homework.students[1].questions()[0], right(homework, 2)
    wire = encode.blanks[-1].id
    slipped[wire] = slipped[wire].translate(str.maketrans("01", "10"))
    (mistake,) = encode.mark(slipped).mistakes
    texts = [saved(homework, 1), saved(homework, 2, answers=slipped), saved(homework, 3, answers={})]
    status, out, err = mark(dict(zip(names, texts, strict=True)))
    assert (status, err) == (0, "")
    assert "Kurt Gödel (sheet 4)" in out
    lost = encode.points / len(encode.blanks) / homework.points
    assert shares(homework) == [1, pytest.approx(1 - lost, abs=0.001), 0, None]
    assert ",".join(rows()[0]) == headings
    assert "007" in rows()[-4].values()
    assert feedback.escape(mistake.rule) in page(2)
    assert "first mistake" in page(2)
    assert "first mistake" not in page(1) + page(3)
    assert "No answer file was found" in page(4)
    assert feedback.escape(mistake.kind) in Path("marks/summary.html").read_text("utf-8")


def test_each_bad_file_is_listed_with_its_cause_and_the_rest_are_marked():
    homework = deal()
    sheet = next(Path("homework/students").glob("02*")).read_bytes()
    bad = {
        "a PDF": b"%PDF-1.7\n",
        "a picture": b"\xff\xd8\xff\xe0",
        "the sheet itself": sheet,
        "an office document": zipped({"[Content_Types].xml": ""}),
        "empty": "",
        "cut short": saved(homework, 2)[:-20],
        "another set": saved(homework, 2, set="0123"),
        "version 2": saved(homework, 2, version=2),
        "sheet 9": saved(homework, 2, sheet=9),
        "no blank 'x'": saved(homework, 2, answers={"x": "1"}),
        "is not text": saved(homework, 2, answers={"x": [1]}),
        "not the answer file": "[" * 100_000,
        "limit of 1 MiB": " " * 2**21,
        "limit of 20 files": zipped({str(k): "" for k in range(21)}),
        "zip that is damaged": zipped({"a": "b"})[:-9],
    }
    members = {f"weili_102_{k}_a.json": data for k, data in enumerate(bad.values())}
    status, _, err = mark(members | {"../../outside.json": saved(homework, 1), "__MACOSX/._a": "\0"})
    assert (status, shares(homework)) == (0, [1, None, None, None])
    for line, name, cause in zip(err.splitlines(), members, bad, strict=True):
        assert name in line
        assert cause in line
    assert "could not be marked" in page(2)
    assert not list(Path().rglob("outside.json")) + list(Path("../..").glob("outside.json"))


def test_equal_files_count_once_and_of_two_that_differ_the_lecturer_chooses():
    homework = deal()
    members = {"a": saved(homework, 1), "b": saved(homework, 1)}
    members |= {"old": saved(homework, 2, answers={}), "new": saved(homework, 2)}
    err = mark(members).err
    assert "all.zip/b: it repeats all.zip/a, which counts" in err
    assert err.count("none counts until --accept") == 2
    assert shares(homework) == [1, None, None, None]
    assert "old: it differs from all.zip/new, which counts" in mark(members, "--accept", "new").err
    assert shares(homework) == [1, 1, None, None]
    assert "fits 4 files" in refusal(f"{MARK} all.zip --accept zip")
    assert "no file's path" in refusal(f"{MARK} all.zip --accept newest")
    assert "only one" in refusal(f"{MARK} all.zip --accept old --accept new")


@pytest.mark.parametrize(
    ("roster", "name"),
    [
        (CANVAS, "weili_103_5_a.json"),
        (MOODLE, "Kurt Gödel_5_assignsubmission_file/a.json"),
        (MOODLE, "gödelkurt_104_5_a.json"),
    ],
)
def test_a_file_that_another_student_handed_in_counts_only_if_accepted(roster, name):
    homework = deal(roster)
    members = {"a": saved(homework, 1), name: saved(homework, 2)}
    assert "handed it in, but it holds the answers of Li Wei (sheet 2)" in mark(members).err
    assert shares(homework) == [1, None, None, None]
    assert mark(members, "--accept", name).err == ""
    assert shares(homework) == [1, 1, None, None]


def test_what_a_student_typed_stays_text():
    assert cli("worksheet --students 2 --output homework").status == 0
    homework, typed = read_homework(Path("homework")), "=1;@<img src=x>\x1b\ud800"
    answers = dict.fromkeys(right(homework, 1), typed)
    status, out, err = mark({"<img>": saved(homework, 1, name=typed, answers=answers), "<img>\x1b": ""})
    assert status == 0
    assert rows()[0]["name"].startswith("'=1;'@<img")
    assert "&lt;img src=x&gt;" in page(1)
    assert "<img" not in page(1) + Path("marks/summary.html").read_text("utf-8")
    assert "\x1b" not in out + err


def test_marking_again_loses_nothing():
    homework = deal()
    assert mark({"a": saved(homework, 1)}).status == 0
    Path("late.json").write_text(saved(homework, 4))
    assert "give the earlier answers" in refusal(MARK, "late.json")
    Path("marks/marks.csv").write_text("edited")
    assert "marks.csv.1.bak" in cli(MARK, "all.zip", "late.json").err
    assert shares(homework) == [1, None, None, 1]
    assert Path("marks/marks.csv.1.bak").read_text() == "edited"
    assert cli("worksheet --students 2 --output other").status == 0
    assert "another --output" in refusal("mark other all.zip --output marks")


def test_a_run_that_fails_leaves_the_earlier_marks(monkeypatch):
    homework = deal()
    assert mark({"a": saved(homework, 1)}).status == 0
    before = written()

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(feedback, "of_no_marks", full)
    assert "no space" in mark({"a": saved(homework, 1, answers={})}).err
    assert written() == before


@pytest.mark.parametrize("limit", ["MOST_FILES", "MOST_BYTES"])
def test_past_a_limit_nothing_is_written(limit, monkeypatch):
    homework = deal()
    monkeypatch.setattr(hand_ins, limit, 1)
    status, _, err = mark({"a": saved(homework, 1), "b": saved(homework, 2)})
    assert (status, "past the limit" in err, written()) == (2, True, {})


def test_an_earlier_key_is_refused_with_its_cause():
    assert "by hand" in refusal("mark --output marks", DATA / "key-v1.csv", DATA / "answers-v1.json")


@pytest.mark.parametrize("form", ["", "-canvas"])
def test_the_samples(form):
    shutil.copy(DATA / f"marking/key{form}.csv", "key.csv")
    assert cli("mark key.csv --output marks --column HW", DATA / "answers-v1.json").status == 0
    assert Path("marks/marks.csv").read_bytes() == (DATA / f"marks-v1{form}.csv").read_bytes()
