"""The general way of counting: its rounds, its rivals, its failures, and a decoder with only `decode`."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from automata import ML, SC, SCL, Block, Simulation
from automata.batch import judging, pacing
from automata.batch.choices import Decoding
from automata.batch.counting import Chunk
from automata.batch.estimate import Estimate, Goal
from automata.batch.kinds import Kind, count_chunk, kind_of
from automata.batch.searching import find_failure
from automata.batch.tally import Tally
from automata.decoders.sc.batch import noise
from automata.model.decoding.base import Use
from automata.model.decoding.keywords import scheme_of
from circuits import AWGN, BEC, BSC, Code, InputError
from circuits.channels import medium_of
from tests.extending.test_counting import CODE, Decays, Erases, Flips, Plain


def estimate_of(channel, scheme, rivals=(), code=CODE, errors=10**6, blocks=600):
    goal = Goal.of("auto", errors, blocks, None)
    return Estimate(code, medium_of(channel), goal, 5, Decoding(scheme, rivals=rivals))


def counted(estimate, start=0, blocks=600, keep=600):
    return count_chunk(estimate.chunk(0, keep)._replace(start=start, blocks=blocks))


def fails(block):
    return Simulation.of(block).finish().block_error is not None


def test_the_counts_do_not_depend_on_the_chunks():
    estimate = estimate_of(Flips(0.08), SC())
    parts = [counted(estimate, a, b - a) for a, b in itertools.pairwise([0, 3, 100, 101, 600])]
    whole = counted(estimate)
    assert whole.tally.errors > 50 and sum((each.tally for each in parts), Tally()) == whole.tally
    assert [failure for each in parts for failure in each.failures] == whole.failures


def test_the_clock_shortens_chunks_and_changes_no_count(monkeypatch):
    def run(tick):
        monkeypatch.setattr(pacing, "time", SimpleNamespace(monotonic=itertools.count(0, tick).__next__))
        estimate, sizes = estimate_of(BSC(0.07), SC(), (SCL(2),), errors=700, blocks=None), []
        while not estimate.done:
            sizes.append((chunk := estimate.chunk(estimate.tally.blocks)).blocks)
            estimate.tally += count_chunk(chunk).tally
        return estimate.tally, max(sizes)

    monkeypatch.setattr("automata.batch.tally._MOST_LEAVES", 3)
    (quick, long), (slow, short) = run(1e-9), run(100)
    assert quick == slow and 16 * short <= long


@pytest.mark.parametrize(
    ("channel", "scheme", "rival"),
    [
        (BEC(0.4), SC(), ML()),
        (Erases(0.45), SCL(1), ML()),
        (AWGN(ebn0=1), SC(), SCL(4)),
        (AWGN(ebn0=1), SCL(4), SCL(4, "crc6")),
        (AWGN(ebn0=0), scheme_of(Plain()), SCL(4)),
    ],
)
def test_rivals_meet_the_same_blocks_and_hand_back_those_on_which_they_differ(channel, scheme, rival):
    def lost(one, other):
        estimate = estimate_of(channel, one, (other,))
        return {i for i in range(150) if counted(estimate, i, 1, 0).tally.errors}

    def handed(one, other):
        estimate = estimate_of(channel, one, (other,))
        return {i for i in range(150) if counted(estimate, i, 1, 1).failures}

    ours, theirs = lost(scheme, rival), lost(rival, scheme)
    assert handed(scheme, rival) == ours - theirs != set()
    assert handed(rival, scheme) == theirs - ours


@pytest.mark.parametrize("order", ["paper", "natural"])
@pytest.mark.parametrize(
    ("channel", "scheme", "rivals"),
    [
        (Decays(), SC(), ()),
        (Flips(0.1), SCL(4, "crc6", adaptive=True), ()),
        (Erases(0.4), ML(), ()),
        (BSC(0.08), SC(), (SCL(4),)),
    ],
)
def test_a_failure_fails_again_in_the_automata(channel, scheme, rivals, order):
    estimate = estimate_of(channel, scheme, rivals)
    block = Block.draw(CODE, channel=channel, decoder=scheme.for_use(Use.DECODING), order=order, seed=1)
    blocks = [estimate.kind.failing_block(block, each) for each in counted(estimate, keep=4).failures]
    assert len(blocks) == 4 and all(map(fails, blocks))
    if isinstance(channel, Decays):
        for each in blocks:
            assert set(zip(each.codeword, each.llr, strict=True)) <= {
                ("0", np.log(1 / 0.3)),
                ("1", np.log(1 / 0.3)),
                ("1", -np.inf),
            }


@pytest.mark.parametrize(("channel", "decoder"), [(Decays(), SC()), (Erases(0.3), SC()), (Erases(0.3), ML())])
def test_a_search_keeps_the_message(channel, decoder):
    block = Block.draw(CODE, channel=channel, decoder=decoder, seed=1)
    found = find_failure(block)
    assert fails(found) and found.message == block.message


def test_a_search_that_finds_nothing_says_so():
    with pytest.raises(InputError, match="none of 200 blocks with this message failed"):
        find_failure(Block.draw(CODE, channel=Decays(), message="0" * 16), most_blocks=200)


def test_a_decoder_with_only_decode_counts_and_may_report_passes():
    chunk = Chunk(str(CODE), AWGN(esn0=-2), Decoding(SC(), bit_errors=True), False, 1, 0, 500)
    plain = Kind(SimpleNamespace(decode=noise.decode))

    def with_passes(sent):
        return plain.judge(sent)._replace(passes=np.full(len(sent), 3))

    full = judging.count(CODE, chunk, lambda each: kind_of(each, erases=False).judge).tally
    tally = judging.count(CODE, chunk, lambda _: with_passes).tally
    assert (tally.blind, tally.bit_errors) == (full.blind, full.bit_errors) and tally.errors > 20
    assert tally.passes == {3: 500} and not plain.draws_from(chunk.channel)


def test_a_code_with_no_message_has_no_errors():
    for channel in (Flips(0.2), Erases(0.5)):
        assert counted(estimate_of(channel, SC(), code=Code("2FF"))).tally.blind == {0: 600}
