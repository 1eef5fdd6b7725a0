import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given

from automata import Block, Record, read_trace, write_trace
from circuits import InputError, PolarWarning
from tests.support import DATA, ENCODINGS, EXAMPLE, blocks, damaged

SAMPLE = (DATA / "trace-v1.jsonl").read_text()
BLOCK = Block(EXAMPLE, "10", [4, 5, 6, 7])


def read(text, encoding="utf-8"):
    Path("trace.jsonl").write_bytes(text.encode(encoding))
    return read_trace("trace.jsonl")


@given(blocks(4) | blocks(4, keep_going=True, systematic=True))
def test_a_trace_holds_every_activation_and_reads_back(block):
    write_trace(block, "trace.jsonl")
    _, *lines = map(json.loads, Path("trace.jsonl").read_text().splitlines())
    keys = ("step", "tick", "automaton", "rule", "consumed", "sent")
    assert lines == [{key: getattr(step, key) for key in keys} for step in Record(block).activations]
    assert read_trace("trace.jsonl") == block


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_sample_of_version_1_opens_however_it_was_saved(encoding):
    assert read(SAMPLE, encoding) == BLOCK
    assert (
        read("Übung 3\n# a comment\n" + SAMPLE.replace("\n", " \r\n\r\n").replace(": ", ":"), encoding)
        == BLOCK
    )


@pytest.mark.parametrize("size", [SAMPLE.index("\n"), len(SAMPLE) // 2, len(SAMPLE) - 3])
def test_a_trace_cut_short_replays_from_its_first_line(size):
    with pytest.warns(PolarWarning, match="replaying from"):
        assert read(SAMPLE[:size]) == BLOCK


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (SAMPLE.replace('"message": "10"', '"message": "11"'), "line 9, disagrees with the first line"),
        (SAMPLE.replace('"tick": 1,', '"tick": 2,', 1), "line 2, disagrees"),
        (SAMPLE + SAMPLE, "after the end of the run"),
        (SAMPLE.replace('"version": 1', '"version": 99'), "version 99.*upgrade"),
        (SAMPLE.replace('"erased"', '"lost"'), '"erased" must be a list; it is missing'),
        (SAMPLE[:50], "cut short or damaged"),
        (SAMPLE.split("\n", 1)[1], "not the first line of a trace"),
        ("22F2FF22FFU", "not a trace"),
    ],
    ids=range(8),
)
def test_an_edited_or_newer_trace_is_refused(text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text)


@pytest.mark.filterwarnings("ignore::circuits.PolarWarning")
@given(damaged(SAMPLE.encode()) | damaged(SAMPLE.split("\n")[0].encode()))
def test_a_damaged_trace_gives_a_block_or_our_own_error(data):
    Path("trace.jsonl").write_bytes(data)
    with suppress(InputError):
        assert isinstance(read_trace("trace.jsonl"), Block)


def test_a_trace_that_was_indented_is_named_as_such():
    write_trace(Block(EXAMPLE, "10", [2]), "run.jsonl")
    objects = [json.loads(line) for line in Path("run.jsonl").read_text().splitlines()]
    Path("run.json").write_text(json.dumps(objects, indent=2))
    with pytest.raises(InputError, match="spread over lines"):
        read_trace("run.json")
