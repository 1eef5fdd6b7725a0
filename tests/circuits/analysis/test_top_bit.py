"""A well-known polynomial that is typed without its top bit is warned of, once, with advice that works."""

import re

import crccheck.crc
import pytest

from automata import Block, read_trace, write_trace
from automata.batch import encode, error_rate
from automata.player.address import Address
from circuits import BSC, Code, PolarWarning
from circuits.analysis.crc import NAMED, Crc, doubt_top_bit
from tests.support import DATA, cli

CODE = Code.classical(64, 32)
CATALOGUE = sorted({(each._width, each._poly) for each in crccheck.crc.ALLCRCCLASSES if each._width <= 32})


def advised(given):
    with pytest.warns(PolarWarning, match="top bit") as caught:
        doubt_top_bit(given)
    advice = re.findall(r"(\w+) for (\d+) bits", str(caught[0].message))
    assert all(Crc.of(name).length == int(bits) for name, bits in advice)
    return [Crc.of(name).polynomial for name, _ in advice]


def test_the_catalogue_is_known_without_its_top_bit_and_trusted_with_it():
    for width, low in CATALOGUE:
        if width != 31:  # which is printed as crc32 is
            assert 1 << width | low in advised(f"0x0{low:X}")
        if width > 4:
            doubt_top_bit(1 << width | low)


@pytest.mark.parametrize(("name", "polynomial"), NAMED.items())
def test_a_named_crc_is_advised_by_its_name(name, polynomial):
    assert advised(polynomial ^ 1 << Crc.of(name).length) == [polynomial]
    doubt_top_bit(name)
    doubt_top_bit(hex(polynomial))


def test_reflected_and_short_polynomials():
    assert advised("0xA001") == [0x18005]
    assert advised(0xEDB88320) == [NAMED["crc32"]]
    assert advised("0x07") == [0x107, 0x47]
    for usual in ("0x3", "0x7", 7, "0xB", "0x13"):
        doubt_top_bit(usual)


def test_the_advice_decodes_the_word():
    line = "decode --soft --length 64 --frozen 0-31 --order natural --list 8 --input"
    said = cli(line, DATA / "advice" / "crc16-ccitt.txt", "--crc", "0x1021").err
    assert "0x1021 is crc16 without its top bit, so it is taken for a CRC of 12 bits; give crc16" in said
    assert cli(line, DATA / "advice" / "crc16-ccitt.txt", "--crc", "crc16") == (0, "1011001011100011\n", "")


@pytest.mark.parametrize(
    "line",
    [
        "info",
        "run --seed 1 --ebn0 -3",
        "explain --seed 1 --ebn0 -3",
        "verify",
        "encode 101100 001101",
        "sweep --ebn0 1,2 --max-blocks 200 --workers 1",
    ],
)
def test_a_command_warns_once(line):
    status, _, said = cli(f"{line} --length 64 --bits 32 --crc 0x04C11DB7")
    assert (status, said.count("top bit")) == (0, 1), said
    assert "26 bits; give crc32" in said


@pytest.mark.parametrize(
    "call",
    [
        lambda: encode(CODE, [[0] * 20] * 3, crc=0x1021),
        lambda: Block.draw(CODE, seed=1, crc="0x1021"),
        lambda: error_rate(CODE, BSC(0.1), crc=0x1021, max_errors=20, seed=1),
    ],
)
def test_a_call_warns_once(call):
    with pytest.warns(PolarWarning, match="top bit") as caught:
        call()
    assert len(caught) == 1


def test_a_saved_run_is_not_doubted():
    block = Block.draw(CODE, seed=1, crc=Crc.of(0x1021))
    write_trace(block, "run.jsonl")
    assert read_trace("run.jsonl") == block
    address = Address.of({"length": "64", "bits": "32", "seed": "1", "crc": "0x1021"})
    assert (address.block.crc, address.warnings) == (block.crc, ())
