"""The pass in the engine, and in every view of a run, for both decoders that pass again."""

import gc
import json
import pickle
from dataclasses import replace
from pathlib import Path

import pytest
import simpy
from vcdvcd import VCDVCD

from automata import (
    ERASURE,
    SCAN,
    ZERO,
    Block,
    BlockError,
    Flip,
    Record,
    Simulation,
    WiringError,
    read_trace,
    verify,
    write_trace,
    write_vcd,
)
from automata.debugger.session import Session
from circuits import AWGN, BSC, Circuit, Code, InputError
from tests.support import DATA

CODE, LONGER = Code("222FF2FU22FU2UU"), Code.classical(32, 16)
SAVED = Block(CODE, "1011", [1, 2, 4, 6], decoder=SCAN())
FLIPPED = Block.draw(LONGER, channel=AWGN(ebn0=1), seed=5, decoder=Flip("crc6"))
VECTORS = [json.loads(line) for line in (DATA / "passes.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("row", VECTORS, ids=range(len(VECTORS)))
def test_every_vector_after_each_pass(row):
    code, each_pass = Code(row["code"]), row.get("decoded_after_each_pass") or row["heard_in_each_pass"]
    noise = {"erased": row["erased"]} if "erased" in row else {"llr": row["llr"]}
    for passes, expected in enumerate(each_pass, 1):
        block = Block.draw(code, message=row["message"], decoder=SCAN(passes), **noise)
        result = Simulation.of(block).finish()
        if "erased" in row:
            assert result.decoded == expected
            assert (result.block_error is None) == ("?" not in expected)
        else:
            assert result.heard == pytest.approx(expected, abs=1e-9)
            assert result.passes == passes


def test_on_erasures_it_stops_after_the_first_pass_that_repeats_the_one_before():
    record = Record(SAVED)

    def wires(number):
        return [record.wire(*edge, number).symbol for edge in record.circuit.graph.edges]

    assert record.result.passes == 3
    assert wires(1) != wires(2) == wires(3)
    assert record.result.details["decisions"] == ("?011", "1011", "1011")


def test_a_bit_that_the_last_pass_loses_raises_when_the_run_ends():
    simulation = Simulation.of(replace(SAVED, decoder=SCAN(1)))
    with pytest.raises(BlockError, match="message bit 0 is lost"):
        simulation.run()
    assert min(simulation.counts.values()) == 1


def test_extrinsic_beliefs_leave_out_each_channels_own_ratio():
    block = Block.draw(Code("22FF2FU"), message="0", llr=[1, -2, 4, 8], decoder=SCAN())
    assert Simulation.of(block).run().extrinsic == (10, 13, 7, 3)


def test_a_crc_ends_the_passes():
    block = Block.draw(LONGER, channel=AWGN(ebn0=8), seed=1, decoder=SCAN(crc="crc6"))
    assert Simulation.of(block).run().passes == 1


@pytest.mark.parametrize("systematic", [False, True])
@pytest.mark.parametrize("channel", [AWGN(ebn0=2), BSC(0.08), None])
def test_flip_begins_with_successive_cancellation_and_inverts_one_decision_a_pass(channel, systematic):
    most = 0
    for seed in range(8):
        block = Block.draw(LONGER, channel=channel, seed=seed, systematic=systematic, decoder=Flip("crc6", 4))
        result = Simulation.of(block).finish()
        attempts = result.details["attempts"]
        first = attempts.decisions[0]
        plain = Block.draw(LONGER, message=block.sent_bits, llr=block.ratios, keep_going=True)
        assert Simulation.of(plain).run().decoded == first
        sizes = [abs(attempts.heard[bit]) for bit in attempts.order]
        assert sizes == sorted(sizes)
        for bit, later in zip(attempts.tried, attempts.decisions[1:], strict=True):
            assert later[:bit] == first[:bit]
            assert later[bit] != first[bit]
        standing = attempts.decisions[-1 if attempts.winner else 0]
        assert (result.block_error is None) == (standing == block.sent_bits)
        most = max(most, result.passes)
    assert most > 1


def test_flip_needs_a_crc():
    with pytest.raises(InputError, match="flip needs a value for crc"):
        Block(CODE, "1011", decoder="flip")


@pytest.mark.parametrize("block", [SAVED, FLIPPED], ids=["scan", "flip"])
class TestEitherDecoder:
    def test_each_automaton_is_one_process(self, block, monkeypatch):
        started, process = [], simpy.Process
        monkeypatch.setattr(simpy, "Process", lambda *given: started.append(given) or process(*given))
        assert Simulation.of(block).run().passes == 3
        assert len(started) == len(Circuit(block.code).graph)

    def test_verify_counts_the_same_devices_and_the_activations_of_each_pass(self, block):
        code = Code.classical(32, 24)
        found, devices, length = verify(Circuit(code), decoder=block.scheme), code.devices, code.length
        assert found.ok
        assert found.passes > 1
        assert found.activated_devices == devices
        assert found.counted_activations == 2 * length + devices // 2 + found.passes * (
            3 * devices // 2 + length
        )

    def test_a_step_outside_a_record_has_no_pass(self, block):
        record = Record(block)
        for step in (-1, len(record) + 1):
            with pytest.raises(InputError, match="step must be a whole number from 0 to"):
                record.pass_at(step)

    def test_a_record_has_one_symbol_on_each_wire_in_each_pass(self, block):
        record = Record(block)
        assert [record.pass_at(step - 1) for step in record.pass_steps] == [1, 1, 2]
        sends = [
            (each.pass_number, each.automaton, port) for each in record.activations for port in each.sent
        ]
        assert len(sends) == len(set(sends))
        start = record.state(record.pass_steps[1])
        assert start.wires["channel:2", "decoder:W:1"] is not None
        assert start.automata["decoder:W:1"].next_rule == "decoder rule 1"
        assert record.state(len(record)).automata["decoder:W:1"].next_rule is None
        assert pickle.loads(pickle.dumps(record.activations[-1])).pass_number == 3

    def test_a_trace_names_the_later_passes_and_replays(self, block):
        write_trace(block, "run.jsonl")
        _, *lines = map(json.loads, Path("run.jsonl").read_text().splitlines())
        assert {line.get("pass") for line in lines} == {None, 2, 3}
        assert read_trace("run.jsonl") == block

    def test_waveforms_count_the_passes(self, block):
        write_vcd(block, "run.vcd")
        record = Record(block)
        ticks = [record.activations[step - 1].tick for step in record.pass_steps[1:]]
        assert [(t, int(value, 2)) for t, value in VCDVCD("run.vcd")["W.pass"].tv] == [
            (0, 1),
            *zip(ticks, (2, 3), strict=True),
        ]

    def test_delays_and_own_devices_that_do_the_usual_change_no_decision(self, block):
        def usual(ports):
            yield from ports.usual()

        devices = dict.fromkeys(["decoder", "receiver", "channel"], usual)
        delayed = replace(block, delays={"decoder:W:1": 4, "receiver": 2})
        plain, result = Simulation.of(block).run(), Simulation.of(delayed, devices=devices).run()
        assert (result.decoded, result.passes) == (plain.decoded, plain.passes)
        assert result.activations == plain.activations
        assert (
            Record(result).state(sum(result.activations.values())).automata["decoder:W:0"].next_rule is None
        )

    def test_a_run_leaves_nothing_for_the_garbage_collector(self, block):
        circuit = Circuit(block.code)
        Simulation.of(block, circuit).run()
        gc.collect()
        gc.disable()
        try:
            Simulation.of(block, circuit).run()
            assert gc.collect() < 100
        finally:
            gc.enable()


def test_a_device_for_one_pass_is_started_anew_for_each():
    numbers = []

    def frozen(ports):
        yield ports.input
        numbers.append(ports.pass_number)
        ports.reply.send(ZERO)

    assert Simulation.of(SAVED, devices={"receiver:W---:0": frozen}).run().decoded == "1011"
    assert numbers == [1, 2, 3]


@pytest.mark.parametrize(("decoder", "passes"), [("sc", 1), ("scan", 2)])
def test_a_device_that_asks_for_another_pass_serves_every_decoder(decoder, passes):
    heard = []

    def listener(ports):
        while True:
            heard.append((yield ports.input))
            ports.reply.send(ERASURE)
            if not (yield ports.again):
                return

    block = Block(Code("2FU"), "1", decoder=decoder, keep_going=True)
    Simulation.of(block, devices={"receiver:W+:0": listener}).finish()
    assert heard == [1] * passes


def test_a_device_that_falls_silent_in_a_later_pass_is_named():
    def tired(ports):
        yield ports.input
        if ports.pass_number == 1:
            ports.reply.send(ZERO)

    with pytest.raises(WiringError, match=r"receiver:W---:0 \(tired\) ended without sending on reply"):
        Simulation.of(SAVED, devices={"receiver:W---:0": tired}).run()


def test_the_debugger_stops_at_a_pass_and_follows_a_memory_into_the_one_before():
    session = Session(Record(SAVED))
    assert "pass 2/3, tick 35" in session.execute("continue pass")
    assert "the pass before found v̂ = 0" in session.execute("why decoder:W:0")
    assert "step 67: decoder 0 of W♯ keeps v̂ = ?, and sends back" in session.execute("why decoder:W:0")
    assert "keeps v̂ = ?; next: decoder rule 1" in session.execute("show decoder:W:1")


def test_the_samples_of_a_trace_and_of_waveforms_with_passes():
    assert read_trace(DATA / "trace-v3-passes.jsonl") == SAVED
    write_vcd(SAVED, "run.vcd")
    assert Path("run.vcd").read_text() == (DATA / "waveforms-v3.vcd").read_text()
