"""Fixed point in the automata, and in what is made from a run."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from vcdvcd import VCDVCD

from automata import SC, SCL, Block, Record, Simulation, read_trace, write_trace, write_vcd
from automata.decoders.sc.deciding import decide
from automata.model.blocks.block import mode_of
from circuits import AWGN, Code, FittedCode
from tests.support import DATA, cli, refusal

VECTORS = [json.loads(line) for line in (DATA / "fixed.jsonl").read_text().splitlines()]
CLIPPED = Block.draw(Code("22FF2FU"), message="1", llr=[-2.6, -9, 0.25, -2], decoder=SC(fixed=(4, 4, 1)))


@pytest.mark.parametrize("row", VECTORS, ids=range(len(VECTORS)))
def test_every_vector(row):
    given = {"message": row["message"], "llr": row["llr"], "keep_going": True}
    block = Block.draw(Code(row["code"]), decoder=SC(fixed=row["fixed"]), **given)
    assert json.dumps(Simulation.of(block).run().as_dict()["heard"]) == json.dumps(row["heard"])
    assert [each.value for each in decide(block.code, block.ratios, **mode_of(block)).heard] == row["heard"]
    as_list = replace(block, decoder=SCL(1, fixed=row["fixed"]))
    assert list(Simulation.of(as_list).run().heard) == row["heard"]


def test_json_keeps_the_ratios_that_arrived_beside_their_whole_numbers():
    found = Simulation.of(CLIPPED).run().as_dict()
    assert (found["fixed"], found["llr"]) == ("4,4,1", [-2.6, -9, 0.25, -2])
    assert (found["quantized"], found["received"]) == ([-5, -7, 0, -4], "11?1")


@pytest.mark.parametrize("decoder", [CLIPPED.scheme, SCL(2, fixed=(4, 4, 1))])
def test_the_narration_has_whole_numbers_and_marks_each_clipped_sum(decoder):
    steps = [
        each for each in Record(replace(CLIPPED, decoder=decoder)).activations if each.rule.endswith("2")
    ]
    sums = [each for each in steps if each.automaton.startswith(("decoder:W:", "decoder:W+:"))]
    assert [each.sent["lower_out"] for each in sums] == ["-7", "-4", "-7"]
    assert ["clipped" in each.narration for each in sums] == [True, False, True]
    assert "the sum, −12, clipped to −7" in sums[0].narration


def test_run_counts_the_clipped_sums_of_a_phase():
    assert "; 1 clipped" in cli("run --code 22FF2FU --message 1 --llr=-2.6,-9,.25,-2 --fixed 4,4,1").out


def test_a_lists_metric_is_a_whole_number_that_is_not_clipped():
    block = Block.draw(Code("2F2F2FU"), message="0", llr=[9, -9] * 4, decoder=SCL(2, fixed=(3, 3, 0)))
    assert [each.metric for each in Simulation.of(block).finish().candidates] == [12, 12]


def test_waveforms_have_signed_vectors_of_qi_bits():
    write_vcd(CLIPPED, "run.vcd")
    signal = VCDVCD("run.vcd")["W.decoder0_lower_out"]
    assert (signal.size, signal.tv[-1][1]) == ("4", "1001")
    assert Path("run.vcd").read_text() == (DATA / "waveforms-v3-fixed.vcd").read_text()
    write_vcd(Block.draw(Code("2UU"), message="00", llr=[1, 2], decoder=SCL(2, fixed=(5, 4, 0))), "list.vcd")
    paths = [VCDVCD("list.vcd")[f"W.decoder0_lower_out_path{k}"].tv[-1][1] for k in (0, 1)]
    assert [int(each, 2) for each in paths] == [3, 1]


@pytest.mark.parametrize("code", [Code.classical(16, 8), FittedCode.classical(12, 6)])
def test_a_trace_replays(code):
    block = Block.draw(code, channel=AWGN(ebn0=1), seed=2, decoder=SCL(2, fixed="6,5,1"))
    write_trace(block, "run.jsonl")
    assert read_trace("run.jsonl") == block


def test_the_offer_of_floats_drops_the_format_of_a_replayed_trace():
    write_trace(
        Block.draw(Code("2FU"), message="1", llr=[-0.4, 0.2], decoder=SC(fixed=(3, 3, 0))), "run.jsonl"
    )
    offers = [line for line in cli("explain --replay run.jsonl").out.splitlines() if "polar-automata" in line]
    found = cli(offers[0].split(maxsplit=1)[1].replace("step", "explain"), "--json").json
    assert (found["block_error"], found.get("fixed")) == (None, None)


def test_the_sample_of_a_trace():
    assert read_trace(DATA / "trace-v3-fixed.jsonl") == CLIPPED


def test_a_users_channel_gives_real_ratios_and_the_others_keep_theirs():
    def loud(ports):
        yield ports.input
        ports.output.send(-1.3)

    result = Simulation.of(CLIPPED, devices={"channel:2": loud}).run()
    assert (result.details["quantized"], result.llr) == ((-5, -7, -3, -4), (-2.6, -9, -1.5, -2))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--fixed 6,5,1", "--fixed needs"),
        ("--ebn0 2 --fixed 6,5", "Qi,Qc,Qf"),
        ("--ebn0 2 --fixed 17,5,1", "from 2 to 16"),
        ("--ebn0 2 --fixed 5,6,1", "Qc, the second number of --fixed, must be"),
        ("--ebn0 2 --fixed 6,5,x", "--fixed"),
        ("--ebn0 2 --fixed 6,5,1 --exact", "min-sum"),
        ("--ebn0 2 --fixed 6,5,1 --list 2 --exact", "min-sum"),
        ("--ebn0 2 --fixed 6,5,1 --decoder scan", "is for sc and scl"),
    ],
)
def test_a_format_that_cannot_be_is_refused(options, words):
    assert words in refusal(f"run {options}")
