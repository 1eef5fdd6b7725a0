import csv
import re
from itertools import combinations
from pathlib import Path

import pytest

from automata import Block, Record, Simulation, verify
from automata.teaching.worksheets import folder
from automata.teaching.worksheets.dealing import deal
from automata.teaching.worksheets.exercises import exercise_on
from automata.teaching.worksheets.pictures import DECODERS, ENCODERS, half
from circuits import BEC, Circuit, Code, InputError
from circuits.drawing.shapes import Text
from tests.support import ROOT, cli, refusal, subsets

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
        key = Path("set/key", "key-" + row["file"]).read_text(encoding="utf-8")
        filled = re.findall(r'id="(\w+)-\d+">([^<]*)<', key)
        assert len(filled) == 7 and all(row[column] == answer for column, answer in filled)
        for size in range(1, len(erased) + 1) if error else ():
            saved = []
            for repair in combinations(erased, size):
                saved.append(run(code, word["sent"], set(erased) - set(repair)).decoded[error.bit] != "?")
                assert eval(re.sub(r"\d+", rf"(\g<0> in {repair})", row["repair"])) == saved[-1]
            if any(saved):
                break


def test_students_files_differ_only_in_what_is_given():
    rows, rest = made(f"--code {CLASSICAL} --students 12 --seed 918273"), set()
    assert {row["recoverable"] for row in rows} == {"yes", "no"}
    for row in rows:
        page = Path("set/students", row["file"]).read_text(encoding="utf-8")
        assert "918273" not in page and not re.search(r'class="blank"[^>]*>[^<]', page)
        symbol = r">([01?])</text>"
        assert " ".join(re.findall(symbol, page)) == f"{row['message']} {row['received']}"
        rest.add(re.sub(rf'{symbol}|<b>[01? ]+</b>|sheet \d+|id="[^"]*"', "", page))
    assert len(rest) == 1


def test_the_keys_wires_are_filled_where_they_stand():
    record = Record(Block(Code("2FU"), "1", [0], keep_going=True))

    def columns(side):
        symbols = [
            s
            for s in half(record, side, True, exercise_on(BEC(0.5))).shapes
            if isinstance(s, Text) and s.text in ("0", "1", "?")
        ]
        return "".join(symbol.text for symbol in sorted(symbols))

    assert columns(ENCODERS) == "1" + "0" + "11"  # m₀, the frozen bit, the codeword
    assert columns(DECODERS) == "?1" + "01" + "?1"  # delivered, replied, passed to the receivers


def test_one_seed_gives_one_set_and_the_sample():
    for output in "ab":
        made(f"--code {CLASSICAL} --students 4 --seed 1", output)
    assert contents("a") == contents("b")
    assert Path("a/key/key.csv").read_bytes() == (ROOT / "tests/data/key-v1.csv").read_bytes()


def test_a_key_on_noise_is_the_sample_of_version_2():
    rows = made(f"--code {CLASSICAL} --ebn0 1 --students 4 --seed 1")
    assert {row["version"] for row in rows} == {"2"}
    assert Path("set/key/key.csv").read_bytes() == (ROOT / "tests/data/key-v2.csv").read_bytes()


def test_a_class_may_take_every_block_and_no_more():
    code = Code("22FUU")
    results = [run(code, f"{number:03b}", erased) for number in range(8) for erased in subsets(range(4))]
    most = len({result.received for result in results if result.block_error})
    assert len(deal(code, 0.01, "fail", most, 1)) == most
    with pytest.raises(InputError, match=f"that fail: {most}, for {most + 1} students"):
        deal(code, 0.5, "fail", most + 1, 1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--students 0", "--students"),
        ("--students absent.csv", "cannot read absent.csv"),
        ("--students 2 --decoder ml", "takes no --decoder"),
        ("--students 2 --list 4", "takes no --list"),
        ("--students 2 --crc crc6", "takes no --crc"),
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

    monkeypatch.setattr(folder, "table", full)
    assert "no space" in refusal("worksheet --students 2 --output set")
    assert not list(Path("set").iterdir())


def test_names_stay_text():
    Path("names.txt").write_text("<script>x</script>\n../../up\nCON\ncon\n=1+2\n", encoding="utf-8")
    rows = made("--students names.txt")
    names = ["01-script-x-script.html", "02-up.html", "03-CON.html", "04-con.html", "05-1-2.html"]
    assert sorted(path.name for path in Path("set/students").iterdir()) == [*names, "all.html"]
    assert rows[4]["name"] == "'=1+2"
    assert all(b"<script" not in data for path, data in contents("set").items() if path.suffix == ".html")
