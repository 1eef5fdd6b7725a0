import math
from dataclasses import replace

import pytest

from automata import Block, Simulation, explain
from circuits import AWGN, BSC, Code
from tests.support import HAMMING, cli

CODE = Code.classical(32, 18)


def fails(block, size):
    return Simulation.of(replace(block, list_size=size)).finish().block_error is not None


def test_the_failures_are_told_apart_and_each_claim_holds():
    kinds, saved = set(), 0
    for seed in range(48):
        channel = [{"channel": AWGN(ebn0=0)}, {"channel": BSC(0.12)}, {"erasure": 0.45}][seed % 3]
        block = Block.draw(CODE, seed=seed, list_size=2, crc="0x13" if seed % 2 else None, **channel)
        why = explain(replace(block, keep_going=seed % 5 == 0))
        assert (
            (why.details.get("list_loss") is None)
            == (why.block_error is None)
            == ("No BlockError" in str(why))
        )
        if (loss := why.details.get("list_loss")) is None:
            continue
        kinds.add(loss.kind)
        assert why.details["forks"][-1].automaton == why.block_error.automaton
        if loss.rival is None:
            assert why.details["forks"][-1].branches[loss.rank - 1].sent
            assert (loss.rank > 2) == (loss.kind == "cut")
        if why.saving_list:
            saved += 1
            assert not fails(block, why.saving_list)
            assert all(fails(block, 1 << k) for k in range(why.saving_list.bit_length() - 1))
        if why.two_messages:
            other = replace(block, message=why.two_messages[1]).codeword
            triples = zip(block.ratios, block.codeword, other, strict=True)
            gain = math.fsum(ratio * (int(a) - int(b)) for ratio, a, b in triples if a != b)
            assert why.advantage == pytest.approx(gain)
            assert (why.likelier is not None) == (gain > 1e-9)
    assert kinds == {"cut", "tied at the cut", "beaten", "tied at the end"}
    assert saved > 2


def test_the_limit_of_the_search_is_stated():
    why = explain(Block(HAMMING, "1111", llr=[math.inf] * 8, list_size=2))
    assert (why.saving_list, why.recoverable) == (None, False)
    assert "contradicts a channel that is certain" in " ".join(str(why).split())
    why = explain(Block.draw(Code.classical(32, 30), channel=AWGN(esn0=-9), seed=1, crc="crc16"))
    assert (why.saving_list, why.longest_list) == (None, 256)
    assert "No power of two up to 256" in str(why)


@pytest.mark.parametrize("options", ["--ebn0 0.5 --seed 7", "--ebn0 0.5 --seed 2 --list 2 --crc crc6"])
def test_the_offered_list_saves_the_block(options, tmp_path):
    options = f"--length 64 --bits 32 {options}"
    offered = cli(f"explain {options}").out.splitlines()[-1].split()
    assert offered[:2] == ["polar-automata", "step"]
    assert cli("run --json", *offered[2:]).json["block_error"] is None
    assert cli(f"run --json {options} --trace", tmp_path / "t").json["block_error"]
    size = offered[offered.index("--list") + 1]
    assert cli(f"run --json --list {size} --replay", tmp_path / "t").json["block_error"] is None
