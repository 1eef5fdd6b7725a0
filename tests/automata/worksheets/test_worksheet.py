import csv
import json
import re
import subprocess
import sys
import time
from collections import Counter
from itertools import combinations
from pathlib import Path

import pytest

from automata import Block, Simulation, verify
from automata.teaching.worksheets import drafts, folder, key
from circuits import Circuit, Code
from tests.support import cli, refusal

CLASSICAL = "222FF2FU22FU2UU"


def run(code, message, erased=()):
    return Simulation.of(Block(code, message, erased, keep_going=True)).finish()


def made(options, output="set"):
    status, _, err = cli(f"worksheet --output {output} {options}")
    assert status == 0, err
    with Path(output, "key/key.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def contents(output):
    return {path.relative_to(output): path.read_bytes() for path in Path(output).rglob("*.*")}


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (CLASSICAL, "arrive"),
        (CLASSICAL, "fail"),
        (CLASSICAL, "recoverable"),
        ("22F2FF22FFU", "any"),
        ("22FUU", "fail"),
    ],
)
def test_each_key_is_what_the_automata_do(text, kind):
    code, rows = Code(text), made(f"--code {text} --blocks {kind} --students 10 --seed 2")
    messages = [f"{number:0{code.bits}b}" for number in range(2**code.bits)]
    codewords = [run(code, message).codeword for message in messages]
    assert len({row["received"] for row in rows}) == 10
    for row in rows:
        word = {column: cell.replace(" ", "") for column, cell in row.items()}
        erased = [k for k, symbol in enumerate(word["received"]) if symbol == "?"]
        result = run(code, word["sent"], erased)
        error = result.block_error
        assert word["message"] != word["sent"]
        assert word["codeword"] == run(code, word["message"]).codeword
        assert (word["received"], word["decoded"]) == (result.received, result.decoded)
        assert word["first_lost_bit"] == (str(error.bit) if error else "none")
        assert int(row["devices"]) == verify(Circuit(code)).activated_devices
        assert int(row["devices"]) == code.length * float(row["expected_tau"])
        fits = sum(bool(re.fullmatch(word["received"].replace("?", "."), each)) for each in codewords)
        assert row["recoverable"] == ("yes" if fits == 1 else "no")
        assert {"any": True, "arrive": not error, "fail": error, "recoverable": error and fits == 1}[kind]
        for size in range(1, len(erased) + 1) if error else ():
            saved = []
            for repair in combinations(erased, size):
                saved.append(run(code, word["sent"], set(erased) - set(repair)).decoded[error.bit] != "?")
                assert eval(re.sub(r"\d+", rf"(\g<0> in {repair})", row["repair"])) == saved[-1]
            if any(saved):
                break


def test_students_files_differ_only_in_what_is_given():
    rows, rest = made(f"--code {CLASSICAL} --students 12 --seed 918273 --questions encode,decode"), set()
    assert {row["recoverable"] for row in rows} == {"yes", "no"}
    for row in rows:
        page = Path("set/students", row["file"]).read_text(encoding="utf-8")
        assert "918273" not in page
        symbol = r">([01?])</text>"
        assert " ".join(re.findall(symbol, page)) == f"{row['message']} {row['received']}"
        rest.add(re.sub(rf'{symbol}|<b>[01? ]+</b>|sheet(="| )\d+', "", page))
    assert len(rest) == 1


def test_one_seed_gives_one_set_but_for_its_id():
    first, second = (made("--students 3 --seed 1", output)[0]["set"].encode() for output in "ab")
    assert first != second
    assert {path: data.replace(first, second) for path, data in contents("a").items()} == contents("b")


def test_more_students_or_other_questions_leave_a_question_alone():
    few, many = made("--students 3 --seed 1 --questions z", "a"), made("--students 6 --seed 1", "b")
    for one, other in zip(few, many, strict=False):
        assert json.loads(one["questions"])[0] in json.loads(other["questions"])


def test_the_lecturer_chooses_the_questions_and_their_points():
    status, out, _ = cli("worksheet --students 1 --output set --questions", "z, Encode = 2.5,decode:4")
    (sheet,) = key.read_key(Path("set")).sheets
    assert [(each.name, each.points) for each in sheet.questions] == [
        ("z", 3),
        ("encode", 2.5),
        ("decode", 4),
    ]
    assert status == 0 and "in all: 9.5" in out and "polar-automata mark set ANSWERS" in out


@pytest.mark.thorough
def test_no_answer_to_any_question_fits_more_than_a_fifth_of_the_class():
    names = "encode,devices,decode,z,frozen,grow,prune"
    made(f"--code {CLASSICAL} --students 25 --blocks fail --seed 4 --questions {names}")
    for questions in zip(*(sheet.questions for sheet in key.read_key(Path("set")).sheets), strict=True):
        assert max(Counter(question.answer for question in questions).values()) <= 5


def test_the_summary_says_where_answers_are_alike():
    out = cli("worksheet --code 22FF2FU --students 5 --seed 1 --output set --questions encode").out
    assert "the answer to encode is 1 1 1 1 on 5 of 5 sheets" in out


def test_a_large_set_is_printed_from_parts(monkeypatch):
    monkeypatch.setattr(folder, "PART_BYTES", 25_000)
    made("--students 12 --seed 1 --questions encode")
    for pattern in ("students/all-*.html", "key/key-all-*.html"):
        parts = [path.read_bytes() for path in sorted(Path("set").glob(pattern))]
        assert len(parts) > 1 and max(map(len, parts)) <= 25_000
        assert list(map(int, re.findall(rb"sheet (\d+)</h1>", b"".join(parts)))) == list(range(1, 13))


@pytest.mark.thorough
def test_the_next_run_removes_what_a_killed_run_left():
    line = "-m automata worksheet --students 1000 --length 16 --bits 8 --output set"
    with subprocess.Popen([sys.executable, *line.split()]) as run:
        while run.poll() is None and not list(Path("set").glob(".*/key/key.csv")):
            time.sleep(0.02)
        run.kill()
    assert list(Path("set").glob(".*/key/key.csv"))
    Path("set/.mine").mkdir()
    made("--students 1")
    assert sorted(path.name for path in Path("set").iterdir()) == [".mine", "key", "students"]


def test_the_folder_of_a_live_run_is_left_alone():
    Path("set").mkdir()
    with drafts.draft_in(Path("set")) as live:
        made("--students 1")
        assert live.is_dir()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--students 0", "--students"),
        ("--students absent.csv", "cannot read absent.csv"),
        ("--students 2 --decoder ml", "takes no --decoder"),
        ("--students 2 --list 4", "takes no --list"),
        ("--students 2 --crc crc6", "takes no --crc"),
        ("--students 2 --questions essay", "choose from encode"),
        ("--students 2 --questions z,z", "twice"),
        ("--students 2 --questions z:0", "above 0"),
        ("--students 2 --questions z:1,5", "as in encode:2.5"),
        ("--students 2 --questions ,", "is empty"),
        ("--students 2 --code 2FF", "K = 0"),
        ("--students 2 --length 64 --bits 8", "limit of 32"),
        ("--students 2 --code 2FU --blocks recoverable", "though recoverable: 0"),
    ],
)
def test_refusals_write_nothing(options, words):
    assert words in refusal(f"worksheet --output set {options}")
    assert not Path("set").exists()


def test_an_older_set_is_left_whole():
    made("--students 3")
    before = contents("set")
    assert "never written over" in refusal("worksheet --students 2 --output set")
    assert contents("set") == before


def test_a_full_disk_leaves_no_part_of_a_set(monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(key.KeyWriter, "add", full)
    assert "no space" in refusal("worksheet --students 2 --output set")
    assert not list(Path("set").iterdir())


def test_names_stay_text():
    Path("names.txt").write_text("<script>x</script>\n../../up\nCON\ncon\n=1+2\n", encoding="utf-8")
    rows = made("--students names.txt")
    names = ["01-script-x-script.html", "02-up.html", "03-CON.html", "04-con.html", "05-1-2.html"]
    assert sorted(path.name for path in Path("set/students").iterdir()) == [*names, "all.html"]
    assert rows[4]["name"] == "'=1+2"
    assert all(b"<script>x" not in data for path, data in contents("set").items() if path.suffix == ".html")
