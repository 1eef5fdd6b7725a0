"""Fixed-point words in files: what is read, what is said of it, and what is refused."""

from pathlib import Path

import numpy as np
import pytest

from circuits import InputError
from circuits.formats.words.reading import read_file
from circuits.formats.words.wanted import Wanted
from tests.support import DATA, cli, refusal

WORDS = DATA / "words"
CODE = "--length 16 --frozen 0-6,8 --order natural"
D = f"decode --soft {CODE}"
FIRST = [20, -17, 14, 19, -11, -17, -17, 20, 10, -26, 19, 12, -28, -21, -19, 8]  # the values of llr-hex.mem


def read(text, bits=8, name="x.txt", width=4):
    Path(name).write_text(text)
    said = []
    pieces = list(read_file(name, Wanted("ratios", width, said.append, bits=bits)))
    return [value for piece in pieces for value in piece.words.ravel().tolist()], " ".join(said)


@pytest.mark.parametrize(
    ("text", "bits", "name", "values", "says"),
    [
        ("14 ef 0e 80", 8, "x.txt", [20, -17, 14, -128], ""),
        ("14 11 20 99", 8, "x.txt", [14, 11, 20, 99], "read as decimal; if it is hexadecimal"),
        ("14 11 02 99", 8, "x.txt", [20, 17, 2, -103], "read as hexadecimal; if it is decimal"),
        ("14 11 20 99", 8, "x.mem", [20, 17, 32, -103], "read as hexadecimal; if it is decimal"),
        ("+14 +11 +20 +99", 8, "x.mem", [14, 11, 20, 99], ""),
        ("14 11 20 99", 8, "x.hex", [20, 17, 32, -103], ""),
        ("10 01 11 00", 5, "x.mem", [-16, 1, -15, 0], "read as hexadecimal; if it is binary"),
        ("// $readmemh\n10 01 11 00", 5, "x.txt", [-16, 1, -15, 0], ""),
        ("// $readmemb\n1 10 11111 0", 5, "x.txt", [1, 2, -1, 0], ""),
        ("0001 1111 0111 1000", 4, "x.txt", [1, -1, 7, -8], ""),
        ("0001 1111 0111 1000", 6, "x.memb", [1, -1, 7, -8], "of 4 bits, though the format's have 6"),
        ("14 ef 2f 80", 6, "x.txt", [20, -17, 47, -128], "of 8 bits, though the format's have 6"),
        ("14 ef 2f 80", 16, "x.txt", [20, -17, 47, -128], "of 8 bits, though the format's have 16"),
        ("@10 1 2 3 ff", 8, "x.txt", [1, 2, 3, -1], "lowest address, which is @10"),
        ("1 2 3\n4 5 6\n7 8 9\na b 0c", 8, "x.txt", [1, 4, 7, 10, 2, 5, 8, 11, 3, 6, 9, 12], "its columns"),
    ],
)
def test_it_says_which_reading_it_took_where_there_is_another(text, bits, name, values, says):
    found, said = read(text, bits, name)
    assert found == values and (says in said if says else not said)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("1f 02\n03 xx", "line 2, entry 2: 'xx' has unknown bits"),
        ("00000001 0000z001 00000001 00000001", "line 1, entry 2: '0000z001' has unknown bits"),
        ("1f 0a\n0b 1g 0c", "line 2, entry 2: '1g' is no hexadecimal word"),
        ("// $readmemb\n01 02 01 01", "'02' is no binary word"),
        ("1f 02 @4 03 04", "no value for the addresses @2 to @3"),
        ("1f @ffffffffffffffff 03", "no value for the addresses @1 to"),
        ("1f 02 03 04 @x", "no address"),
        ("1f 02 03 04\n/* and\n05", "line 2: this comment never ends"),
        ("1f 02 03", "3 values in hexadecimal, which is no whole number of words of 4"),
        ("1f0203041f020304", "more than 32 bits"),
        ("1f0203 0 0 0", "16 bits cannot hold"),
        ("// polar-automata test vectors, version 2\n1f 02 03 04", "version 2; update"),
    ],
)
def test_a_refusal_names_its_cause(text, says):
    with pytest.raises(InputError, match=says):
        read(text)


def test_the_saved_memories_need_a_format_and_then_give_their_messages():
    assert cli(D, "--fixed", "8,8,2", "--input", WORDS / "llr-hex.mem") == (0, "00101110\n", "")
    rows = cli(D, "--fixed", "8,6,2", "--input", WORDS / "llr-bin-rows.mem")
    assert rows == (0, "00101110\n00011010\n11111001\n", "")
    assert "--fixed" in refusal(D, "--input", WORDS / "llr-hex.mem")
    assert "give --fixed" in cli(D, "--input", WORDS / "llr-bin-rows.mem").err


def test_words_narrower_than_the_format_get_a_warning():
    Path("x.mem").write_text(" ".join(f"{value % 64:02x}" for value in FIRST))
    assert "a Qc of 6" in cli(D, "--fixed", "8,8,2", "--input", "x.mem").err


@pytest.mark.parametrize(
    ("dtype", "message", "says"),
    [("i1", "1", ""), ("<i2", "1", ""), ("<i8", "0", "multiplied by 2^Qf = 4"), ("<f4", "0", "multiplied")],
)
def test_only_short_integers_are_taken_as_they_are(dtype, message, says):
    np.save("x.npy", np.array([2, -3], dtype))  # scaled and clipped, they are 7 and -7, which tie
    found = cli("decode --soft --code 2FU --fixed 6,4,2 --input x.npy")
    assert found.out == f"{message}\n" and (says in found.err if says else not found.err)
    block = cli("run --code 2FU --fixed 6,4,2 --llr x.npy --keep-going --json")
    assert block.json["quantized"] == ([7, -7] if says else [2, -3]) and says in block.err


def test_typed_words_may_be_of_both_kinds():
    assert cli("decode --soft --code 2FU --fixed 6,4,2", "2 d", "2.1 -3", "0010 1101").out == "1\n0\n1\n"


@pytest.mark.parametrize("dtype", [np.int8, np.int16])
def test_the_most_negative_number_is_clipped_and_can_be_negated(dtype):
    np.save("x.npy", np.array([np.iinfo(dtype).min, 1], dtype))
    line = "decode --soft --code 2FU --fixed 6,5,0 --input x.npy"
    assert (cli(line).out, cli(line, "--negate").out) == ("1\n", "0\n")
    assert "clipped to ±15" in cli(line).err


def test_a_block_from_a_memory_has_the_ratios_that_its_words_stand_for():
    found = cli(f"run {CODE} --fixed 8,8,2 --json --llr", WORDS / "llr-hex.mem").json
    assert (found["quantized"], found["llr"]) == (FIRST, [value / 4 for value in FIRST])
