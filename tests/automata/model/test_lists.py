import math
import random
from dataclasses import replace
from itertools import product

import pytest

from automata import (
    ONE,
    ZERO,
    Block,
    BlockError,
    Record,
    Simulation,
    WiringError,
    read_trace,
    write_trace,
    write_vcd,
)
from automata.decoders.scl.deciding import decide_by_list
from automata.decoders.scl.paths import ancestry, path_words, value
from automata.model.blocks.block import mode_of
from circuits import AWGN, BSC, Circuit, Code
from tests.support import EXAMPLE, HAMMING, cli

CODES = [HAMMING, EXAMPLE, *map(Code, ["U", "2FF", "22FUU", "22UFF", "222FU2FU22UU2UF", "222F2FUF22FU2UF"])]
CHANNELS = [
    {"erasure": 0.4},
    {"channel": BSC(0.15)},
    {"channel": BSC(0.15), "exact": True},
    {"channel": AWGN(esn0=-3)},
    {"channel": AWGN(esn0=-3), "exact": True},
]


def drawn(seeds, codes=CODES, **more):
    """Blocks of every code on every channel, systematic or not, in both orders."""
    for seed, (code, channel, _) in enumerate(product(codes, CHANNELS, range(seeds))):
        if code.bits > 2 or "crc" not in more:
            mode = {"systematic": seed % 3 == 0, "order": "natural" if seed % 4 == 0 else "paper"}
            yield Block.draw(code, seed=seed, **channel, **mode, **more)


def finish(block, **changes):
    return Simulation.of(replace(block, **changes)).finish()


def place_of(error):
    return error and (error.leaf, error.copy, error.bit, error.tick)


def test_a_list_of_1_is_successive_cancellation():
    failures = 0
    for number, block in enumerate(drawn(4)):
        block = replace(block, keep_going=not block.medium.erases and number % 2)
        plain, listed = finish(block), finish(block, list_size=1)
        assert place_of(listed.block_error) == place_of(plain.block_error)
        assert (listed.ticks, listed.activations, listed.llr) == (plain.ticks, plain.activations, plain.llr)
        if block.keep_going or not plain.block_error:
            assert (listed.decoded, listed.estimate, listed.heard) == (
                plain.decoded,
                plain.estimate,
                plain.heard,
            )
        failures += plain.block_error is not None
    assert 30 < failures < 130


def distances(block):
    """For each message, minus ln of its likelihood, but for a constant: by brute force."""
    found = {}
    for message in map("".join, product("01", repeat=len(block.message))):
        pairs = zip(block.ratios, replace(block, message=message).codeword, strict=True)
        signed = [ratio if bit == "0" else -ratio for ratio, bit in pairs]
        soft = math.fsum(math.log1p(math.exp(-abs(each))) for each in signed) * block.exact
        found[message] = math.fsum(-each for each in signed if each < 0) + soft
    return found


@pytest.mark.parametrize("more", [{}, {"crc": "0x7"}])
def test_a_list_of_2_to_the_k_is_brute_force(more):
    kinds = set()
    eight = [Code.classical(16, 8), Code.classical(16, 8).prune()]
    for block in [*drawn(2, keep_going=True, **more), *drawn(1, eight, keep_going=True, **more)]:
        result, expected = finish(block, list_size=2**block.code.bits), distances(block)
        passing = {each.message: each.metric for each in result.candidates if each.crc_ok is not False}
        assert passing == pytest.approx({key: each for key, each in expected.items() if each < math.inf})
        best = [key for key, each in expected.items() if each < min(expected.values()) + 1e-9]
        assert result.decoded in best
        assert (result.block_error is None) == (best == [block.message])
        assert result.estimate == replace(block, message=result.decoded).codeword
        kinds.add((len(best) > 1, block.message in best))
    assert kinds >= {(False, True), (False, False), (True, True)}


def test_delays_change_nothing_and_the_list_needs_no_simpy():
    draw = random.Random(1)
    for block in drawn(1, list_size=3, keep_going=True):
        delays = {name: draw.randint(1, 9) for name in Circuit(block.code).graph}
        result = finish(block, delays=delays)
        paths = decide_by_list(block.code, block.ratios, 3, None, sent=block.sent_bits, **mode_of(block))
        assert [fork._replace(tick=0) for fork in result.details["forks"]] == paths.forks
        assert result.candidates == paths.candidates


def test_each_paths_wires_are_those_of_its_own_bits():
    code = Code("222FU2FU22UU2UF")
    record = Record(
        Block.draw(Code("22" + "FU" + str(code)), channel=AWGN(ebn0=0), seed=2, list_size=4, keep_going=True)
    )
    forks = record.result.details["forks"]
    for candidate in record.result.candidates:
        places, stage, back = ancestry(forks, len(forks), candidate.place), 0, {}
        for step in record.activations:
            stage += step.kind == "receiver"
            for port, text in step.sent.items() if step.kind in ("decoder", "receiver") else ():
                assert text.count("|") + 1 == (len(forks[stage - 1].alive) if stage else 1)
                back[step.automaton, port] = value(text, places[stage])
        pins = [back[f"decoder:W:{k}", port] for k in range(8) for port in ("upper_back", "lower_back")]
        assert "".join(pins) == replace(record.block, message=candidate.message).codeword
        assert path_words(forks)[candidate.place] == candidate.bits


def test_a_receiver_tells_its_numbers_and_raises_where_it_cuts_the_sent_path():
    block = Block(Code("U"), "0", llr=[-1.5], list_size=1)
    assert Record(block).activations[-1].narration == (
        "receiver 0 of W gets L = −1.5 and forks 1 path into 2; it keeps 1, with metric 0, and cuts 1, "
        "with 1.5. It cut the sent path, which came 2nd for a list of 1: BlockError"
    )
    with pytest.raises(BlockError, match=r"a path of metric 0 beat the sent one's 1\.5"):
        Simulation.of(replace(block, list_size=2)).run()


def test_with_only_ratios_the_winner_stands_in_and_a_failed_crc_is_an_error():
    sent = Block(HAMMING, "10", crc="0x7")
    result = Simulation(Circuit(HAMMING), llr=sent.ratios, list_size=2, crc="0x7").run()
    assert result.decoded == "10"
    with pytest.raises(BlockError, match="no path passes the CRC"):
        Simulation(Circuit(HAMMING), llr=Block(HAMMING, "1000").ratios, list_size=2, crc="0x7").run()


def test_own_devices_join_the_list_or_are_refused():
    def usual(ports):
        yield from ports.usual()

    def sure(ports):
        ports.output.send(-5 if (yield ports.input) is ONE else 5)

    def alone(ports):
        yield ports.input
        ports.reply.send(ZERO)

    block = Block.draw(EXAMPLE, channel=AWGN(ebn0=0), seed=1, list_size=2, keep_going=True)
    wrapped = Simulation.of(block, devices=dict.fromkeys(["decoder", "receiver"], usual)).run()
    assert wrapped.details["forks"] == finish(block).details["forks"]
    assert Simulation.of(block, devices={"channel": sure}).run().candidates[0][:2] == (block.message, 0)
    with pytest.raises(WiringError, match="shares the list"):
        Simulation.of(block, devices={"receiver": alone}).run()


def test_files_json_and_the_count(tmp_path):
    block = Block.draw(HAMMING, channel=BSC(0.1), flipped=[3], seed=1, list_size=4, crc="0x7")
    result = write_trace(block, tmp_path / "run.jsonl")
    assert read_trace(tmp_path / "run.jsonl") == block
    found = cli("run --json --replay", tmp_path / "run.jsonl").json
    assert found["candidates"][0] == {"message": block.message, "metric": BSC(0.1).unit, "crc_ok": True}
    assert len(found["candidates"]) == len(result.candidates) == 4
    write_vcd(block, tmp_path / "run.vcd")
    assert "\ns0|1 " in (tmp_path / "run.vcd").read_text().replace("s1|0", "s0|1")
    counted = cli("verify --depth 4 --list 4 --json").json
    assert counted["ok"]
    assert counted["activated_devices"] == counted["n_expected_tau"]
