"""`encode`, `decode` and `--llr` on words as people save them, and on words of another convention."""

import io
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from automata import batch
from automata.batch.mixups import fits_other_order
from automata.choosing.blocks import BlockOptions
from automata.cli import main
from circuits import Code, InputError
from circuits.formats.words.looks import mistaken_ratios
from tests.support import DATA, cli, outside, refusal

WORDS = DATA / "words"
CODE = "--length 16 --frozen 0-6,8"
D = f"decode --soft {CODE} --order natural --input"
LIST = "decode --length 32 --bits 16 --crc crc6 --list 8"
SENT = ["00101110", "00011010", "11111001"]
RATIOS = np.loadtxt(WORDS / "csvwrite.csv", delimiter=",")
READ = {
    "csvwrite.csv": (3, ""),
    "pandas.csv": (3, "without the header on line 1 and the first column"),
    "pandas-noindex.csv": (3, "without the header on line 1"),
    "llr.npy": (3, ""),
    "llr.mat": (3, ""),
    "llr.f32": (3, ""),
    "assignment.m": (1, ""),
    "numpy-print.txt": (1, ""),
    "column.txt": (1, ""),
    "frames-in-columns.csv": (3, "its columns are read as the words"),
}


@pytest.mark.parametrize("name", READ)
def test_each_form_gives_the_messages_from_a_file_and_from_a_pipe(name, monkeypatch, capsys):
    (status, out, err), (words, remark) = cli(D, WORDS / name), READ[name]
    assert (status, out.split()) == (0, SENT[:words])
    assert remark in err and "warning" not in err and bool(err) == bool(remark)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO((WORDS / name).read_bytes())))
    assert main([*D.split(), "-"]) == 0 and capsys.readouterr().out == out


@pytest.mark.parametrize("name", READ)
def test_llr_takes_the_first_word_of_each_form(name):
    run = cli(f"run {CODE} --order natural --json --llr", WORDS / name)
    assert run.json["llr"] == pytest.approx(RATIOS[0])
    assert ("the first is taken" in run.err) == (READ[name][0] > 1)


@pytest.mark.parametrize("literal", [repr(RATIOS[0]), f"llr = {RATIOS[0].tolist()};"])
def test_an_argument_may_be_a_literal(literal):
    assert cli(D.removesuffix("--input"), literal).out.split() == SENT[:1]
    assert cli(f"run {CODE} --json --llr", literal).json["llr"] == RATIOS[0].tolist()


@pytest.mark.parametrize(
    ("name", "words"), [("messages.npy", 3), ("messages-savetxt.txt", 3), ("message-column.txt", 1)]
)
def test_encode_reads_each_form(name, words):
    codewords = (WORDS / "hard-bits.txt").read_text().replace(" ", "").split()
    assert cli(f"encode {CODE} --order natural --input", WORDS / name).out.split() == codewords[:words]


@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("hard-bits.txt", "like bits"),
        ("prob1.txt", "like probabilities"),
        ("llr-bin-rows.mem", "like two's comp"),
    ],
)
def test_values_that_are_no_ratios_are_named(name, says):
    assert f"warning: the values look {says}" in cli(D, WORDS / name).err
    assert f"warning: the values look {says}" in cli(f"run {CODE} --llr", WORDS / name).err


def test_the_advice_for_such_values_is_true():
    assert "leave out --soft" in cli(f"{LIST} --soft --input", WORDS / "hard-bits-crc.txt").err
    assert cli(f"{LIST} --input", WORDS / "hard-bits-crc.txt") == (0, "1011001110\n", "")
    ones = np.loadtxt(WORDS / "prob1.txt")
    np.save("llr.npy", np.log((1 - ones) / ones))
    assert cli(D, "llr.npy").out.split() == SENT
    np.save("unsigned.npy", np.round(4 * RATIOS).astype(np.int8).view(np.uint8))
    assert "8-bit two's complement read without its sign; if so, subtract 256" in cli(D, "unsigned.npy").err


def test_a_memory_file_in_hexadecimal_is_named():
    assert "looks like hexadecimal, as in a memory file of two's" in refusal(D, WORDS / "llr-hex.mem")


def test_words_in_the_other_order_are_named():
    said = cli(f"decode --soft {CODE} --input", WORDS / "csvwrite.csv").err
    assert "far better in the other order; try --order natural" in said
    assert "try --order natural" in cli(f"decode {CODE} --input", WORDS / "hard-bits.txt").err
    assert "other order" not in refusal(f"decode {CODE} 1000000000000000")


def test_negate_gives_the_messages():
    assert cli(D, WORDS / "negated.txt", "--negate") == (0, "\n".join([*SENT, ""]), "")
    assert cli(f"run {CODE} --json --negate --llr", WORDS / "negated.txt").json["llr"] == RATIOS[0].tolist()
    assert "--negate needs --soft" in refusal("decode --negate 00000000")
    assert "--negate needs --llr" in refusal("run --negate")


def test_the_opposite_sign_is_tried_before_the_list_is_blamed():
    said = cli(f"{LIST} --soft --input", WORDS / "negated-crc.txt").err
    assert "with the opposite sign, crc6 passes in 1 of 1 word tried; add --negate" in said
    assert "--list" not in said
    assert cli(f"{LIST} --soft --negate --input", WORDS / "negated-crc.txt") == (0, "1011001110\n", "")


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        ("", "; give --order natural"),
        ("--negate", "; leave out --negate and give --order natural"),
        ("--negate --order natural", "; leave out --negate\n"),
    ],
)
def test_each_mix_up_is_found_in_noise(flags, advice):
    random = np.random.default_rng(1)
    sent = batch.encode(
        Code.classical(128, 64), random.integers(2, size=(40, 53)), order="natural", crc="crc11"
    )
    np.save("llr.npy", 1.0 - 2.0 * sent + random.normal(0, 0.7, sent.shape))
    assert (
        advice
        in cli(f"decode --length 128 --bits 64 --crc crc11 --list 4 --soft --input llr.npy {flags}").err
    )


def test_the_list_is_still_blamed_for_noise():
    np.save("llr.npy", np.random.default_rng(1).normal(0, 1, (20, 32)))
    said = cli(f"{LIST} --soft --input llr.npy").err
    assert "A longer --list may help" in said and "warning" not in said


def test_a_polynomial_without_its_top_bit_is_named():
    line = "decode --soft --length 64 --frozen 0-31 --order natural --list 8 --input"
    said = cli(line, WORDS / "crc16-ccitt.txt", "--crc", "0x1021").err
    assert "top bit" in said and "crc16" in said
    assert cli(line, WORDS / "crc16-ccitt.txt", "--crc", "crc16") == (0, "1011001011100011\n", "")


@pytest.mark.parametrize("sigma", [0.3, 0.8, 2.0])
@pytest.mark.parametrize("form", [np.positive, np.sign, lambda y: np.round(4 * y).clip(-15, 15)])
def test_honest_ratios_seldom_get_a_warning(form, sigma):
    code, random, alarms = Code.classical(32, 16), np.random.default_rng(1), 0
    for trial in range(200):
        sent = batch.encode(code, random.integers(2, size=(1 + trial % 3, 16)) * (trial % 4 > 0))
        ratios = form(1.0 - 2.0 * sent + random.normal(0, sigma, sent.shape))
        alarms += bool(mistaken_ratios(ratios, "")) or fits_other_order(code, ratios, "paper")
    assert alarms <= 1


def test_output_writes_an_array_that_is_read_back():
    assert cli(f"encode {CODE} --output x.npy", *SENT).status == 0
    assert np.load("x.npy").tolist() == batch.encode(Code.from_frozen(16, [*range(7), 8]), SENT).tolist()
    assert cli(f"decode {CODE} --input x.npy").out.split() == SENT
    assert cli('decode --output lost.npy "0000????"').status == 0
    assert np.load("lost.npy").tolist() == [[0, batch.ERASED]]
    assert "word 2" in refusal("encode --output bad.npy 10 1") and not Path("bad.npy").exists()


def test_a_long_stream_is_written_as_one_array():
    messages = np.random.default_rng(1).integers(2, size=(300_000, 2), dtype=np.uint8)
    np.save("messages.npy", messages)
    assert cli("encode --input messages.npy --output x.npy").status == 0
    assert cli("decode --input x.npy --output back.npy").status == 0
    assert np.array_equal(np.load("back.npy"), messages)


@pytest.mark.parametrize("name", ["column.txt", str(WORDS / "column.txt"), "missing.txt"])
def test_an_address_never_names_a_file(name):
    shutil.copy(WORDS / "column.txt", ".")
    with pytest.raises(InputError, match=r"llr must hold only numbers.*value 0 is"):
        BlockOptions.from_address({"length": "16", "bits": "8", "llr": name}).chosen_block()


def test_the_file_of_llr_is_neither_missed_nor_overwritten():
    shutil.copy(WORDS / "column.txt", ".")
    assert "cannot read missing.npy" in refusal("run --llr missing.npy")
    assert "is the file of --llr" in refusal(f"run {CODE} --llr column.txt --trace column.txt")


def test_sionnas_decoder_is_the_exact_rule():
    mask, ratios, decided = (outside(f"sionna-P_128_37_{name}.npy") for name in ("Avec", "Lch", "uhat"))
    frozen = ",".join(map(str, np.flatnonzero(np.load(mask) == 0)))
    line = f"decode --soft --length 128 --frozen {frozen} --order natural --output u.npy --input"
    assert cli(line, ratios, "--exact") == (0, "", "")
    assert np.array_equal(np.load("u.npy"), np.load(decided))
    assert cli(line, ratios).status == 0
    assert not np.array_equal(np.load("u.npy"), np.load(decided))
