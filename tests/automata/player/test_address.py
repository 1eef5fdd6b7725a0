import json
from contextlib import suppress
from dataclasses import replace
from urllib.parse import urlencode

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata import Block
from automata.player.address import KEYS, Address, read_fields
from automata.player.edits import EDITS, edit
from automata.player.scenes.scene import scene
from automata.player.serving.server import REQUEST_BYTES, resolve
from automata.teaching.lessons.catalogue import course
from circuits import Code, InputError
from tests.support import DATA, EXAMPLE, HAMMING, blocks

START = Address(Block(EXAMPLE, "10", [4, 5, 6, 7]), step="30")
SAMPLES = [
    json.loads(line)
    for version in (1, 2, 3)
    for line in (DATA / f"addresses-v{version}.jsonl").read_text().splitlines()
]


@given(blocks(), st.booleans(), st.booleans())
def test_an_address_reads_back(block, keep_going, systematic):
    address = Address(replace(block, seed=None, keep_going=keep_going, systematic=systematic), predict=True)
    assert Address.of(read_fields(str(address))) == address


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["address"])
def test_addresses_of_each_version_keep_their_meaning(sample):
    shown = scene(resolve(sample["address"], START, course()), catalogue=course())
    found = {
        "code": shown["code"]["text"],
        "message": shown["address"]["message"],
        "erased": list(shown["erased"]),
    }
    assert {**found, "step": shown["step"], "address": sample["address"]} == sample


def test_the_longest_address_is_well_within_the_limit():
    block = Block(Code.classical(256, 256), "1" * 256, [k for k in range(256) if k % 3])
    assert len(urlencode(Address(block).fields())) < REQUEST_BYTES / 4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("v=99&colour=red", "upgrade"),
        ("colour=red", "unknown key 'colour'"),
        ("code=F&code=U", "code twice"),
        ("code=F&depth=2", "give only one"),
        ("length=8", "^length needs bits, rate or target$"),
        ("code-file=code.txt", "unknown key"),
        ("length=1024&bits=0&prune=1", "limit"),
        ("depth=two", "whole number"),
        ("systematic=maybe", "1 or 0"),
        ("message=101", "K = 2"),
    ],
)
def test_a_bad_address_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        resolve(text, START)


@pytest.mark.parametrize(
    ("request_", "code", "message", "erased", "step"),
    [
        ("erase:0", EXAMPLE, "10", (0, 4, 5, 6, 7), "30"),
        ("erase:5", EXAMPLE, "10", (4, 6, 7), "30"),
        ("flip:1", EXAMPLE, "11", (4, 5, 6, 7), "30"),
        ("repair", EXAMPLE, "10", (5, 6, 7), "end"),
        ("split:W++", Code("22F2FF22FF2UU"), "10", (4, 5, 6, 7), "0"),
        ("utilize:W+", Code("22F2FFU"), "1000", (4, 5, 6, 7), "0"),
        ("freeze:W", Code("F"), "", (), "0"),
        ("prune", Code("2F2FU"), "1", (), "0"),
    ],
)
def test_edits(request_, code, message, erased, step):
    assert edit(START, request_) == Address(Block(code, message, erased), step=step)


def test_a_repair_that_leaves_another_failure_goes_to_it():
    assert edit(Address(Block(HAMMING, "1011", range(8))), "repair").step == "error"


@pytest.mark.parametrize(
    ("text", "request_", "cause"),
    [
        ("erase=none", "repair", "nothing to repair"),
        ("code=F", "flip:0", "no message bit"),
        ("code=F", "fail", "no failure is possible"),
        ("code=2FU", "erase:2", "from 0 to 1"),
        ("code=2FU", "split:W++", "no vertex"),
        ("code=" + "2F" * 8 + "U", "split:W" + "+" * 8, "N = 512"),
    ],
)
def test_an_impossible_edit_names_its_cause(text, request_, cause):
    with pytest.raises(InputError, match=cause):
        edit(resolve(text, START), request_)


ODD = [
    "",
    "0",
    "1",
    "3",
    "-1",
    "²",
    "٣",
    "9" * 5000,
    "nan",
    "1e-320",
    "1/0",
    "%ff",
    "%00",
    "end",
    "error",
    "W+",
]
pieces = st.sampled_from([*ODD, "2FU", "butterfly", "&", "="]) | st.text(max_size=4)


@st.composite
def damaged_addresses(draw):
    text = draw(st.sampled_from(["", *(sample["address"] for sample in SAMPLES)]))
    if draw(st.booleans()):
        fields = read_fields(text) | draw(st.dictionaries(st.sampled_from(KEYS), pieces, max_size=2))
        return "&".join(f"{key}={value}" for key, value in fields.items())
    start = draw(st.integers(0, len(text)))
    return text[:start] + draw(pieces) + text[start + draw(st.integers(0, 12)) :]


@pytest.mark.thorough
@settings(max_examples=500)
@given(damaged_addresses(), st.none() | st.sampled_from([*EDITS, "", "undo"]), pieces)
def test_a_damaged_request_gives_a_scene_or_our_own_error(text, name, target):
    with suppress(InputError):
        address = resolve(text, START)
        address = address if name is None else edit(address, f"{name}:{target}")
        shown = json.loads(json.dumps(scene(address), allow_nan=False))
        assert 0 <= shown["step"] <= len(shown["steps"])


def test_pruning_that_shortens_the_block_warns_in_the_address():
    assert "N falls from 8 to 4" in resolve("prune=1", START).warnings[0]
