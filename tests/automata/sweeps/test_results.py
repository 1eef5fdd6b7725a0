import csv
import io
import re
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings

from automata.batch import error_rate
from automata.sweeps import sweep
from automata.sweeps.curves import read_curves
from automata.sweeps.results import HEADER, parse_rows
from circuits import Code, InputError, PolarWarning
from circuits.support.storage import files
from tests.support import DATA, damaged, outside

SAMPLE = (DATA / "sweep-v1.csv").read_text()
AFF3CT = """[metadata]
title=Toy (16,8)

[trace]
# A made-up run
#     EP ||   FRA |   BE |  FE |      BER |      FER ||  SIM_THR |    ET/RT
#        ||       |      |     |          |          ||   (Mb/s) | (hhmmss)
  0.4000 ||   500 |  333 | 100 | 8.33e-02 | 2.00e-01 ||    1.500 | 00h00'00
  0.2500 ||  2500 |  290 | 100 | 1.45e-02 | 4.00e-02 ||    2.500 | 00h00'00
  0.0500 || 90000 |    0 |   0 | 0.00e+00 | 0.00e+00 ||    3.500 | 00h00'01
"""


def resaved(text, delimiter, change=str):
    """The table as a spreadsheet saves it."""
    saved = io.StringIO()
    csv.writer(saved, delimiter=delimiter).writerows(
        map(change, row) for row in csv.reader(io.StringIO(text))
    )
    return saved.getvalue()


def decimal_comma(cell):
    return f"{float(cell):.10G}".replace(".", ",") if re.fullmatch(r"[\d.e-]+", cell) else cell


def curve(data):
    Path("saved.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_curves("saved.csv")[0]


def assert_same(one, other):
    assert (one.label.lower(), one.guesses) == (other.label.lower(), other.guesses)
    for mark, twin in zip(one.marks, other.marks, strict=True):
        assert mark.method == twin.method
        assert (mark.level, *mark[2:7]) == pytest.approx((twin.level, *twin[2:7]), rel=1e-9)


TEXT_FORMS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "code page": lambda text: ("Résultats\n" + text).encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "blank lines and spaces": lambda text: "\n" + text.replace("\n", "  \n\n "),
    "title": lambda text: "Rates by erasure, second try\n# by Kim\n" + text + "# the end\n",
    "upper case": str.upper,
    "no last newline": str.rstrip,
}
SWEEP_FORMS = TEXT_FORMS | {
    "semicolons": lambda text: resaved(text, ";"),
    "tabs": lambda text: resaved(text, "\t"),
    "decimal commas": lambda text: resaved(text, ";", decimal_comma) + ";;;;\n",
    "quoted decimal commas": lambda text: resaved(text, ",", decimal_comma),
    "thousands": lambda text: text.replace(",5120,1700,", ',"5,120",1.700,'),
    "line break in a cell": lambda text: text.replace("Pruned, short", "Pruned,\nshort"),
    "more columns": lambda text: "".join(f"note,{line},\n" for line in text.splitlines()),
    "twice": lambda text: text + text,
}
AFF3CT_FORMS = TEXT_FORMS | {
    "semicolons and decimal commas": lambda text: re.sub(r" *\|+ *", ";", text).replace(".", ","),
    "tabs": lambda text: re.sub(r" *\|+ *", "\t", text),
    "commas": lambda text: re.sub(r" *\|+ *", ",", text),
    "spaces": lambda text: text.replace("|", " "),
    "colours": lambda text: re.sub(r"(EP|FRA|\|)", "\x1b[1m\\1\x1b[0m", text),
    "cut short": lambda text: text + "  0.0400 || 100 | 3 | 1",
}


def test_a_file_of_version_1_is_read_and_written_back_the_same():
    rows = parse_rows(files.read_all_lines(DATA / "sweep-v1.csv"), "sample")
    assert HEADER + "".join(row.line(1) for row in rows) == SAMPLE
    assert [(row.level, row.method) for row in rows[::3]] == [(0.05, "rare"), (0.6, "direct")]
    assert (rows[3].label, rows[3].blind_counts[0], rows[3].first_failures["+--+"]) == (
        "Pruned, short",
        274,
        1031,
    )


@pytest.mark.parametrize("form", SWEEP_FORMS)
def test_a_sweep_reads_the_same_in_every_form(form):
    assert_same(curve(SWEEP_FORMS[form](SAMPLE)), curve(SAMPLE))


@pytest.mark.parametrize("form", [form for form in SWEEP_FORMS if form not in ("no last newline", "twice")])
def test_and_resumes_from_it_keeping_a_copy(form):
    curve(SWEEP_FORMS[form](SAMPLE))
    before = Path("saved.csv").read_bytes()
    with pytest.warns(PolarWarning, match=r"saved\.csv\.1\.bak"):
        points = sweep(lambda z: Code.classical(16, 8, z), "0.25,golden,0.7", output="saved.csv")
    assert [(point.seed, point.errors) for point in points[:2]] == [(7, 898), (7, 1700)]
    assert Path("saved.csv.1.bak").read_bytes() == before
    assert Path("saved.csv").read_text().count("\n") == 6


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("sweep 1", "sweep 5", "line 2: .*version 5.*upgrade"),
        ("sweep 1", "sweep 2", "line 2: the column channel is missing"),
        (",polar-automata sweep 1\n0.25", "\n0.25", "line 2: .*damaged"),
        ("0.25,rare", "0,25,rare", "line 3: .*decimal commas"),
        ("0.25,rare", "#REF!,rare", "line 3: erasure must be a number"),
        ("0.25,rare", "25,rare", "line 3: erasure is '25'"),
        (",5120,1700,", ",5120,1701,", "line 4: .*do not agree"),
        ("c0=3420", "c0=x", "line 4: .*not a count"),
        (",seed,", ",sown,", "column seed is missing"),
        ("0.33203125", "0.9", "between low and high"),
    ],
)
def test_damage_is_named_with_its_line(old, new, words):
    with pytest.raises(InputError, match=words):
        curve(SAMPLE.replace(old, new))


@pytest.mark.parametrize(
    ("label", "page"),
    [
        ("Короткий полярный код", "cp1251"),
        ("код", "cp1251"),
        ("Größe für N", "cp1252"),
        ("Krótki kod źródłowy", "cp1250"),
        ("短い符号", "cp932"),
    ],
)
def test_a_label_in_a_code_page_is_read_and_resumed_with_the_page_named(label, page):
    with pytest.warns(PolarWarning, match=page):
        assert curve(SAMPLE.replace("Pruned, short", label).encode(page)).label == label
    with pytest.warns(PolarWarning, match=page), pytest.warns(PolarWarning, match="bak"):
        sweep(lambda z: Code.classical(16, 8, z), 0.7, output="saved.csv")
    assert Path("saved.csv").read_text(encoding="utf-8").count(label) == 5


def test_a_stray_byte_does_not_garble_a_label_in_utf_8():
    data = SAMPLE.replace("Pruned, short", "Néné @").encode().replace(b"@", b"\xeb")
    assert curve(data).label == "Néné ë"


@pytest.mark.parametrize("seed", [7, 8])
def test_rows_of_two_codes_are_drawn_as_two_curves(seed):
    alone = curve(SAMPLE)
    curve(SAMPLE + SAMPLE.replace(",xd", ",xe").replace("ff,7,", f"ff,{seed},"))
    assert read_curves("saved.csv") == [alone, alone]


def test_a_result_of_aff3ct_is_a_guessing_rate_with_intervals():
    found = curve(AFF3CT)
    assert (found.label, found.guesses) == ("AFF3CT: Toy (16,8)", True)
    assert [(mark.level, mark.rate) for mark in found.marks] == [(0.05, 0), (0.25, 0.04), (0.4, 0.2)]
    assert all(mark.low <= mark.rate < mark.high for mark in found.marks)


@pytest.mark.parametrize("form", AFF3CT_FORMS)
def test_it_reads_the_same_in_every_form(form):
    assert_same(curve(AFF3CT_FORMS[form](AFF3CT)), curve(AFF3CT))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("EP", "ROP", "against ROP"),
        ("0.4000", "n/a", "line 8: EP"),
        ("  500", "5", "line 8: FE"),
    ],
)
def test_its_damage_is_named_too(old, new, words):
    with pytest.raises(InputError, match=words):
        curve(AFF3CT.replace(old, new))


@pytest.mark.thorough
@settings(max_examples=400)
@given(damaged(SAMPLE.encode()) | damaged(AFF3CT.encode()))
def test_a_damaged_file_gives_a_curve_or_our_error(data):
    with suppress(InputError):
        assert all(0 <= mark.level <= 1 and 0 <= mark.low <= mark.high <= 1 for mark in curve(data).marks)


@pytest.mark.thorough
@pytest.mark.filterwarnings("ignore::circuits.PolarWarning")
@settings(max_examples=150)
@given(damaged(SAMPLE.encode()))
def test_resuming_from_a_damaged_file_goes_on_or_leaves_it_alone(data):
    Path("saved.csv").write_bytes(data)
    try:
        (point,) = sweep(lambda z: Code.classical(16, 8, z), 0.6, output="saved.csv")
    except InputError:
        assert Path("saved.csv").read_bytes() == data
    else:
        assert point.block_error_rate == pytest.approx(0.86, abs=0.04)


@pytest.mark.thorough
def test_all_published_points_of_aff3ct_are_within_four_standard_errors():
    marks = read_curves(outside("aff3ct-bec-N1024-K512.txt"))[0].marks
    assert len(marks) == 21
    for erasure, _, published, low, high, *_ in marks:
        ours = error_rate(Code.classical(1024, 512, erasure), erasure, precision=0.01, seed=1)
        assert abs(ours.guessing_error_rate - published) < 4 * (high - low) / (2 * 1.96)
