import re
from pathlib import Path

import pytest

from tests.support import BLOCKS, DATA, cli, refusal


def test_a_small_run_is_told_phase_by_phase():
    status, out, err = cli("run --message 10 --erase 2,3,6")
    assert (status, err) == (0, "")
    for line in ("channels +11110000 becomes 11\\?\\?00\\?0", "codeword +11110000", "decoded +10", "arrived"):
        assert re.search(line, out)


@pytest.mark.parametrize("row", BLOCKS[::7])
def test_json_has_the_keys_of_the_reference_blocks(row):
    block = "--message", row["message"], "--erase", row["erased"]
    found = cli("run --keep-going --json --code", row["code"], *block).json
    for key in ("code", "message", "erased", "codeword", "received", "decoded", "block_error"):
        assert found[key] == row[key]
    assert found["length"] == len(row["codeword"])
    assert list(found["activations"]) == ["sender", "encoder", "channel", "decoder", "receiver"]


def test_a_block_error_is_a_result():
    status, out, _ = cli("run --erase 4-7")
    assert status == 0
    assert "BlockError: receiver 1 of W♯♯" in out


def test_a_systematic_error_does_not_blame_a_message_bit_that_arrived():
    out = cli("run --length 8 --bits 4 --systematic --message 1011 --erase 1,2,4,6 --keep-going").out
    assert "so its bit, number 0, is lost" in out
    assert "1 message bit lost, at 2" in out


def test_long_words_are_abridged_for_people_and_whole_in_json():
    line = "run --length 512 --bits 256 --erasure 0.2 --seed 1"
    assert max(map(len, cli(line).out.splitlines())) < 80
    assert len(cli(line, "--json").json["received"]) == 512


def test_the_printed_seed_repeats_the_run():
    first = cli("run").out
    assert cli("run --seed", re.search(r"seed +(\d+)", first)[1]).out == first


def test_values_as_people_type_them():
    typed = ["--code", "222ff2fu\n22fu2uu", "--message", "1, 0 1,1", "--erase", "[4, 5]", "--erasure", "35%"]
    plain = "--code 222FF2FU22FU2UU --message 1011 --erase 4,5 --erasure 0.35"
    assert cli("run --json", *typed).json == cli(f"run --json {plain}").json


def test_a_failing_run_is_saved_and_replayed():
    first = cli("run --until-error --systematic --json --trace a.jsonl --vcd a.vcd").json
    assert first["block_error"] is not None
    assert cli("run --replay a.jsonl --json --trace b.jsonl").json == first
    assert Path("a.jsonl").read_text() == Path("b.jsonl").read_text()
    assert "$enddefinitions" in Path("a.vcd").read_text()


def test_a_trace_cut_short_is_replayed_with_a_warning():
    Path("cut.jsonl").write_text((DATA / "trace-v1.jsonl").read_text()[:900])
    outcome = cli("run --replay cut.jsonl --json")
    assert outcome.json["erased"] == [4, 5, 6, 7]
    assert outcome.err.startswith("warning: cut.jsonl is cut short")


def test_nothing_is_written_when_one_output_cannot_be():
    assert "folder does not exist" in refusal("run --trace a.jsonl --vcd no/a.vcd")
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--code 2FX", "position 3"),
        ("--message 101", "K = 2"),
        ("--erase 8", "from 0 to 7"),
        ("--erase 0,0,0,0,1,1,1,1", "looks like a mask"),
        ("--erase 00000001", "looks like a mask"),
        ("--code-file a --trace a", "the file of --code-file"),
        ("--erasure 1.5", "from 0 to 1"),
        ("--erasure nan", "from 0 to 1"),
        ("--depth 3 --code 2FU", "--depth and --code"),
        ("--bits 4", "--bits needs --length"),
        ("--length 8 --bits 9", "from 0 to 8"),
        ("--code 2FU --design-erasure 0.3", "needs a code to design"),
        ("--until-error --erase 1", "--until-error"),
        ("--replay a.jsonl --seed 0", "leave out --seed"),
        ("--replay absent.jsonl", "cannot read absent.jsonl"),
        ("--trace a --vcd a", "same file"),
        ("--depth three", "--depth"),
        ("--colour", "--colour"),
        ("--depth 21", "1,048,576"),
    ],
)
def test_bad_input_gets_one_error_and_status_2(options, complaint):
    assert complaint in refusal(f"run {options}")
