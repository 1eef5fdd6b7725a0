"""Explanations of belief propagation. Each piece of advice is followed, on the automata."""

import json
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from automata import Block, Record, Simulation, explain
from automata.decoders.scan import SCAN
from automata.decoders.scan.diagnosis import repairs
from automata.decoders.scan.diagnosis.beliefs import beliefs
from automata.decoders.scan.diagnosis.peeling import peel, tree_of
from automata.model.blocks.block import with_decoder
from circuits import AWGN, BSC, Code

EIGHT = Code("222FF2FU22FU2UU")
SIXTEEN = Code("2222FF2FF22FF2FU222FF2FU22FU2UU")
PRUNED = Code("222F2FU22FUU22F2FUU")
SOLVABLE = [0, 3, 5, 7]  # a stopping set of EIGHT that hides no codeword


def fails(block, scheme=None):
    return Simulation.of(with_decoder(block, scheme or block.scheme)).finish().block_error is not None


def text(why):
    return " ".join(str(why).split())


def drawn(code, seeds, **keywords):
    for seed in range(seeds):
        order = ("paper", "natural")[seed % 2]
        yield Block.draw(code, seed=seed, order=order, systematic=seed % 3 == 0, **keywords)


def noisy(**keywords):
    """Among these, further passes save some blocks and not others."""
    for seed in (0, 1, 2, 3, 36, 37, 46, 48, 63, 87):
        yield Block.draw(Code.classical(32, 16), channel=AWGN(ebn0=1), seed=seed, **keywords)


@pytest.mark.parametrize(("most", "failing"), [(1, 9203), (2, 7287), (None, 7259)])
def test_peeling_counts_the_failing_patterns(most, failing):
    patterns = np.arange(2**16) >> np.arange(16)[:, np.newaxis] & 1 == 1
    assert np.count_nonzero(~peel(tree_of(SIXTEEN), patterns, most).saved) == failing


@pytest.mark.parametrize("code", [SIXTEEN, PRUNED])
def test_the_stopping_set_is_one_and_is_what_the_automata_leave_unknown(code):
    stuck = 0
    for block in drawn(code, 8, erasure=0.65, decoder="scan"):
        record = Record(block)
        why, graph, last = explain(record), record.circuit.graph, record.result.passes
        wires = {(link.automaton, link.to) for link in why.chain}
        forward = [
            (source, target)
            for source, target, port in graph.edges(data="source_port")
            if source.startswith("channel") or (source.startswith("decoder") and port.endswith("_out"))
        ]

        def symbols(source, target, record=record, last=last):
            back = record.wire(target, source, last).symbol if source.startswith("decoder") else None
            if back is None:
                back = "?" if record.result.extrinsic[int(source.split(":")[1])] == 0 else "known"
            return record.wire(source, target, last).symbol, back

        assert wires == {wire for wire in forward if symbols(*wire) == ("?", "?")}
        for name in (each for each in graph if each.startswith("decoder")):
            ports = {port: (wire.source, wire.target) in wires for port, wire in record.ports(name).items()}
            assert ports["upper_in"] + ports["upper_out"] + ports["lower_out"] != 1
            assert ports["lower_in"] == ports["lower_out"]
        channels = sorted(int(source.split(":")[1]) for source, _ in wires if source.startswith("channel"))
        assert why.as_dict()["stopping_set"] == channels
        assert bool(channels) == (why.block_error is not None) and set(channels) <= set(block.erased)
        stuck += bool(channels)
    assert stuck >= 3


@pytest.mark.parametrize("scheme", [SCAN(), SCAN(1), SCAN(crc="0x7")])
def test_a_repair_works_and_has_nothing_to_spare(scheme):
    whys = [why for why in map(explain, drawn(SIXTEEN, 8, erasure=0.7, decoder=scheme)) if why.block_error]
    assert len(whys) >= 3
    for why in whys:
        assert not fails(why.repaired)
        assert all(fails(replace(why.repaired, erased=(*why.repaired.erased, each))) for each in why.repair)
        if why.two_messages:
            assert replace(why.block, message=why.two_messages[1]).received == why.block.received
            assert len(set(why.two_messages)) == 2
        elif scheme.crc:
            others = (replace(why.block, message=f"{number:03b}") for number in range(8))
            assert sum(other.received == why.block.received for other in others) == 1
        assert not any(fails(why.block, offer.scheme) for offer in why.offers)


def test_a_repair_works_when_the_search_runs_out_of_rounds(monkeypatch):
    monkeypatch.setattr(repairs, "_EFFORT", 1)
    why = explain(Block(SIXTEEN, "10110", range(16), decoder="scan"))
    assert not fails(why.repaired) and len(why.repair) >= 5
    assert "A smaller repair may exist." in text(why)


def test_ml_is_offered_where_it_solves_a_stopping_set():
    why = explain(Block(EIGHT, "1011", SOLVABLE, decoder="scan"))
    assert why.stopping_set and why.recoverable
    assert [offer.scheme.name for offer in why.offers] == ["ml"]
    assert not fails(why.block, why.offers[0].scheme)
    assert "No number of passes saves it" in text(explain(Block(EIGHT, "1011", SOLVABLE)))


def test_a_run_that_the_limit_cut_short():
    why = explain(Block(EIGHT, "1011", [1, 2, 4, 6], decoder=SCAN(1)))
    keys = why.as_dict()
    assert [keys[key] for key in ("stopping_set", "passes", "most_passes", "saving_passes")] == [[], 1, 1, 2]
    assert "give --passes 2" in text(why) and why.offers[0].scheme == SCAN(2)
    assert "had arrived in pass 2" in text(explain(with_decoder(why.block, SCAN(2))))


def test_a_caught_error_is_explained_like_its_block():
    block = Block(EIGHT, "1011", SOLVABLE, decoder="scan")
    error = Simulation.of(block).finish().block_error
    assert explain(error).as_dict() == explain(block).as_dict()


def test_successive_cancellation_learns_whether_another_pass_helps():
    assert "every bit arrives in pass 2" in text(explain(Block(EIGHT, "1011", [1, 2, 4, 6])))
    seen = set()
    for block in noisy():
        why = explain(block)
        if why.block_error and not why.two_messages:
            offered = [offer.scheme for offer in why.offers if offer.scheme.name == "scan"]
            assert fails(block, offered[0] if offered else SCAN(8)) != bool(offered)
            seen.add(bool(offered))
    assert seen == {False, True}


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("code", [SIXTEEN, PRUNED])
def test_the_beliefs_are_those_of_the_automata(code, exact):
    scheme = SCAN(3, exact=exact)
    certain = np.resize([np.inf, -np.inf, 0.5, -np.inf, -2, 0, np.inf], code.length).tolist()
    blocks = [
        *drawn(code, 2, channel=AWGN(ebn0=0), decoder=scheme),
        *drawn(code, 2, channel=BSC(0.2), decoder=scheme),
        Block(code, "1" * code.bits, llr=certain, decoder=scheme),
    ]
    for block in blocks:
        heard = Simulation.of(block).finish().details["heard"]
        assert [tuple(each.tolist()) for each in islice(beliefs(block), 3)] == list(heard)


@pytest.mark.parametrize("scheme", [SCAN(1), SCAN(2, "0x7")])
def test_the_advice_on_noise_is_true(scheme):
    seen = set()
    for block in noisy(decoder=scheme):
        result = Simulation.of(block).finish()
        why = explain(result)
        keys = json.loads(json.dumps(why.as_dict(), allow_nan=False))
        if why.block_error is None:
            assert "did not fail" in text(why)
            continue
        assert keys["beliefs"] == [each[why.block_error.bit] for each in result.details["heard"]]
        assert fails(block, replace(scheme, passes=why.saving_passes or 5)) == (why.saving_passes is None)
        assert not any(fails(block, offer.scheme) for offer in why.offers)
        if why.likelier:
            sent, rival = (
                np.dot(block.ratios, [0.5 - int(bit) for bit in replace(block, message=each).codeword])
                for each in why.two_messages
            )
            assert rival - sent == pytest.approx(why.advantage) and "even the best decoder" in text(why)
        seen.add("likelier" if why.likelier else "offer" if why.offers else "neither")
    assert {"likelier", "offer"} <= seen
