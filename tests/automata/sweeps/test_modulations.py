"""Another tool's results are drawn where their modulation puts them, or refused."""

import math
from pathlib import Path

import pytest

from automata.sweeps import figure, sweep
from circuits import Code
from tests.support import DATA, cli, refusal

QPSK = (DATA / "advice" / "qpsk-result.txt").read_text()
UNSTATED = "\n".join(line for line in QPSK.split("\n") if "QAM" not in line and "Bits per" not in line)


def modem(kind, bits):
    return QPSK.replace("= QAM", f"= {kind}").replace("symbol = 2", f"symbol = {bits}")


@pytest.fixture
def drawn(monkeypatch):
    """The curves that reach the picture. Our own are in esn0.csv and ebn0.csv."""
    curves = []
    monkeypatch.setattr(figure, "save_figure", lambda given, *_: curves.extend(given))
    for axis in ("esn0", "ebn0"):
        sweep(Code("2UU"), **{axis: "4,6"}, max_errors=5, seed=1, output=f"{axis}.csv")
    return curves


@pytest.mark.parametrize(
    "text",
    [
        QPSK,
        modem("PSK", 2),
        QPSK.replace("Eb/N0", "other"),
        'command=aff3ct --mdm-type "QAM" --mdm-bps "2"\n' + UNSTATED,
    ],
    ids=["4-QAM", "4-PSK", "only Es/N0", "by its command"],
)
def test_qpsk_is_drawn_at_one_bit_a_symbol(text, drawn):
    Path("theirs.txt").write_text(text)
    status, _, said = cli("plot esn0.csv theirs.txt --output a.svg")
    assert status == 0
    assert "QPSK, so its Es/N0 is lowered by 3.01 dB" in said
    assert drawn[1].label.endswith(", QPSK")
    assert [mark.level for mark in drawn[1].marks] == pytest.approx([4, 6, 8], abs=0.001)
    for mark in drawn[1].bit_marks:  # the file is of uncoded bits, so it must lie on BPSK's formula
        assert mark.rate == pytest.approx(math.erfc(10 ** (mark.level / 20)) / 2, rel=0.01)


@pytest.mark.parametrize(
    ("text", "axis", "first"),
    [(QPSK, "ebn0", 4), (modem("BPSK", 1), "esn0", 7.01), (modem("PAM", 1), "esn0", 7.01)],
)
def test_what_needs_no_shift_gets_none(text, axis, first, drawn):
    Path("theirs.txt").write_text(text)
    assert "warning" not in cli(f"plot {axis}.csv theirs.txt --output a.svg").err
    assert drawn[1].marks[0].level == first


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (modem("QAM", 4), "16-QAM"),
        (modem("PSK", 3), "8-PSK"),
        (modem("PAM", 2), "4-PAM"),
        (modem("OOK", 1), "OOK"),
        (UNSTATED, "several bits a symbol"),
    ],
)
def test_another_modulation_compares_only_by_ebn0(text, name, drawn):
    Path("theirs.txt").write_text(text)
    said = refusal("plot esn0.csv theirs.txt --output a.svg")
    assert name in said
    assert "beside a sweep over --ebn0" in said
    assert f"it is of {name}" in cli("plot ebn0.csv theirs.txt --output a.svg").err
    assert drawn[1].label.endswith(name)
    assert [mark.level for mark in drawn[1].marks] == [4, 6, 8]


def test_two_modulations_in_one_file_are_refused():
    Path("theirs.txt").write_text(QPSK + modem("QAM", 4))
    assert "mixes several modulations" in refusal("plot theirs.txt --output a.svg")
