"""A block of any length in the automata, its options, its trace and the debugger."""

import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata import Block, Record, Simulation, read_trace, write_trace
from automata.choosing.blocks import BlockOptions, spelled
from automata.debugger.session import Session
from automata.records.trace import first_line
from circuits import AWGN, BSC, Circuit, Code, FittedCode, InputError
from circuits.lengths.fitted import reordering
from circuits.lengths.tables import WORST_FIRST
from tests.support import DATA, cli, outside, refusal

MOTHER = Code("222FF2FF22FU2UU")
PUNCTURED, REPEATED = FittedCode(MOTHER, 6, "puncturing"), FittedCode(MOTHER, 11)
SHORTENED = FittedCode(Code("222FF2FU22FU2FF"), 6, "shortening")
VECTORS = [json.loads(line) for line in (DATA / "5g.jsonl").read_text().splitlines()]


def options_of(row):
    sizes = f"--message-bits {row['message_bits']} --length {row['sent']}"
    return f"--5g {row['link']} {sizes}" + (f" --rnti {row['rnti']}" if "rnti" in row else "")


@pytest.mark.parametrize("row", [VECTORS[k] for k in (0, 1, 6, 8, 34, 38)], ids=options_of)
def test_the_automata_send_the_standards_word_and_deliver_its_message(row):
    found = json.loads(cli(f"run {options_of(row)} --message {row['message']} --erase none --json").out)
    assert (found["codeword"], found["decoded"]) == (row["word"], row["message"])
    assert (found["length"], found["mother_length"], found["fit"]) == (
        row["sent"],
        row["mother_length"],
        row["fit"],
    )


def test_pruning_keeps_the_word_that_5g_sends_for_a_message():
    row = VECTORS[8]
    found = cli(f"run {options_of(row)} --prune --message {row['message']} --erase none --json").json
    assert found["codeword"] == row["word"]
    assert Code(found["code"]).devices < 64 * 6
    assert "5G fixes" in refusal(f"run {options_of(row)} --code {Code(found['code']).prune()}")


def test_the_ranking_is_the_one_that_the_standard_prints():
    numbers = list(map(int, outside("38212-table.txt").read_text().split()))
    assert dict(zip(numbers[::2], numbers[1::2], strict=True)) == dict(enumerate(WORST_FIRST))


def test_the_decoder_gets_what_each_fit_implies():
    def heard(code, **noise):
        return Block.draw(code, message="1" * code.bits, order="natural", **noise).ratios

    assert heard(PUNCTURED, llr=[1, 2, 3, 4, 5, 6]) == (0, 0, 1, 2, 3, 4, 5, 6)
    assert heard(SHORTENED, llr=[1, 2, 3, 4, 5, 6]) == (1, 2, 3, 4, 5, 6, float("inf"), float("inf"))
    assert heard(REPEATED, llr=[1, 2, 3, 4, 5, 6, 7, 8, -1, 10, 20]) == (0, 12, 23, 4, 5, 6, 7, 8)
    assert Block.draw(REPEATED, erased=[0, 1, 9, 10]).erased == (1,)


def test_the_rate_and_ebn0_are_those_of_the_sent_bits():
    assert Block.draw(PUNCTURED, channel=AWGN(ebn0=3)).medium == AWGN(ebn0=3).at_rate(0.5)


@pytest.mark.parametrize("code", [PUNCTURED, SHORTENED, REPEATED])
def test_the_two_orders_rename_the_same_block(code):
    paper, natural = (
        Simulation(Circuit(code, order=order), seed=3, keep_going=True).run()
        for order in ("paper", "natural")
    )
    places = reordering(code, "paper", "natural")
    assert natural.received == "".join(paper.received[each] for each in places)
    assert natural.decoded == paper.decoded


def test_a_copy_with_other_noise_never_delivers_a_punctured_channel():
    block = Block.draw(PUNCTURED, erased=[1, 2], order="natural")
    mended = replace(block, erased=(4,))
    assert (mended.erased, mended.transmission.erased) == ((0, 1, 4), (2,))
    assert replace(Block.draw(REPEATED, erased=[0, 8, 9]), erased=()).transmission.erased == (8, 9)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.sampled_from([PUNCTURED, SHORTENED, REPEATED, FittedCode.for_5g("uplink", 12, 36)]),
    st.sampled_from([None, BSC(0.1), AWGN(ebn0=2)]),
    st.sampled_from(["paper", "natural"]),
    st.integers(0, 99),
)
def test_a_trace_and_an_address_give_the_block_again(tmp_path_factory, code, channel, order, seed):
    block = Block.draw(code, channel=channel, order=order, seed=seed)
    write_trace(block, path := tmp_path_factory.mktemp("trace") / "run.jsonl")
    assert read_trace(path) == block
    assert replace(BlockOptions.from_address(spelled(block)).chosen_block(), seed=seed) == block


@pytest.mark.parametrize("key", ["fit", "5g", "rnti", "mother_length"])
def test_a_trace_that_has_lost_a_key_of_its_fit_is_refused(key, tmp_path):
    header = json.loads(first_line(Block.draw(FittedCode.for_5g("downlink", 20, 108, rnti=5), seed=1)))
    del header[key]
    (path := tmp_path / "run.jsonl").write_text(json.dumps(header))
    with pytest.raises(InputError, match="is missing, or does not go with"):
        read_trace(path)


def test_the_sample_of_a_trace():
    assert read_trace(DATA / "trace-v4-fitted.jsonl") == Block.draw(PUNCTURED, message="101", erased=[1])


def test_the_debugger_numbers_the_channels_as_they_are_sent():
    session = Session(Record(Block.draw(PUNCTURED, message="101", erased=[1], order="natural")))
    assert "a punctured channel does not send" in session.execute("continue channel")
    assert "channel 1 erases" in session.execute("continue channel 1")
    assert session.execute("show channel 1").startswith("channel 1 (channel:3)")


def test_message_bits_leave_room_for_the_crc():
    found = json.loads(cli("run --length 40 --message-bits 10 --crc crc6 --erase none --json").out)
    assert (len(found["decoded"]), Code(found["code"]).bits, len(found["codeword"])) == (10, 16, 40)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--5g uplink --message-bits 11 --length 64", "12 to 1,706 bits"),
        ("--5g uplink --message-bits 1707 --length 4000", "12 to 1,706 bits"),
        ("--5g downlink --message-bits 141 --length 432", "1 to 140 bits"),
        ("--5g downlink --message-bits 100 --length 108", "E must be at least 124"),
        ("--5g uplink --message-bits 33 --length 8193", "at most 8,192"),
        ("--5g broadcast --length 432", "32 bits as 864"),
        ("--5g uplink --length 64", "needs --message-bits and --length"),
        ("--5g uplink --bits 30 --length 64", "give --message-bits"),
        ("--5g uplink --message-bits 400 --length 1200", "two segments"),
        ("--5g broadcast --rnti 5", "only the downlink"),
        ("--5g downlink --message-bits 20 --length 108 --rnti 65536", "16 bits"),
        ("--5g downlink --message-bits 20 --length 108 --rnti four", "such as 17921"),
        ("--5g broadcast --crc crc6", "has crc24c"),
        ("--5g broadcast --decoder ml", "cannot use the CRC"),
        ("--5g broadcast --systematic", "not systematic"),
        ("--5g broadcast --order paper", "the standard's order"),
        ("--5g broadcast --fit puncturing", "leave out --fit"),
        ("--5g sideways", "uplink"),
        ("--rnti 5", "needs --5g"),
        ("--fit puncturing", "needs --length"),
        ("--length 6 --bits 2 --fit stretching", "--fit must be"),
        ("--length 6 --bits 7", "bits"),
        ("--length 6 --bits 2 --cheapest", "power of two"),
        ("--code 2UU --length 3 --fit puncturing", "fewer bits"),
        ("--code 22FF2UU --length 3 --fit shortening", "needs these leaves frozen: 3"),
        ("--length 6 --bits 2 --erase 6", "5"),
        ("--length 11 --bits 2 --fit repetition --received 0???????1??", "repeat one bit"),
    ],
)
def test_what_cannot_be_is_refused_with_the_rule(options, words):
    assert words in refusal(f"run {options}")


def test_a_block_is_told_how_to_take_a_fitted_code():
    with pytest.raises(InputError, match=r"Block\.draw"):
        Block(PUNCTURED, "101")


def test_a_newcomers_help_says_nothing_of_5g():
    assert "5g" not in cli("run -h").out.lower()
    assert "--5g" in cli("run --help").out
