"""Soft cancellation on many blocks: against the automata, and between the other two decoders."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from automata import SCAN, Block, Simulation, read_trace
from automata.batch import ERASED, decode, encode, error_rate
from automata.batch.choices import Decoding
from automata.batch.layout import layout_of
from automata.decoders.scan.batch.erasure import outcome_of
from automata.sweeps import sweep
from circuits import AWGN, BEC, BSC, Code, InputError
from tests.batching import failure_of
from tests.extending.a_channel import Dropouts
from tests.passing import CODES, is_lost, judged_and_run, text
from tests.support import HAMMING, cli, codes, refusal

SETTINGS = [
    (BEC(0.45), SCAN(), False),
    (BEC(0.45), SCAN(1), True),
    (BEC(0.45), SCAN(crc="0xB"), True),
    (BSC(0.1), SCAN(3), True),
    (BSC(0.1), SCAN(crc="0xB"), False),
    (AWGN(ebn0=0), SCAN(crc="0xB"), True),
    (AWGN(ebn0=0), SCAN(2, exact=True), False),
    (Dropouts(0.4), SCAN(), False),
]


def every_pattern(length):
    return (np.arange(2**length)[:, None] >> np.arange(length) & 1).astype(np.uint8) * ERASED


@pytest.mark.parametrize("code", CODES, ids=str)
@pytest.mark.parametrize(("channel", "decoder", "systematic"), SETTINGS, ids=str)
def test_the_kernels_do_what_the_automata_do(code, channel, decoder, systematic):
    sent, verdicts, runs = judged_and_run(code, channel, decoder, systematic, blocks=8)
    mode = {"order": sent.channel.order, "systematic": systematic}
    messages = decode(code, sent.received, soft=not sent.channel.erases, decoder=decoder, **mode)
    assert verdicts.passes.tolist() == [result.passes for _, result in runs]
    assert (verdicts.blind > 0).tolist() == [result.block_error is not None for _, result in runs]
    assert decoder.extrinsic(code, sent.ratios, **mode).tolist() == [list(run.extrinsic) for _, run in runs]
    for message, (_, result) in zip(messages, runs, strict=True):
        if decoder.crc and (message == ERASED).all():
            assert result.block_error is not None
        else:
            assert text(message) == result.decoded


@pytest.mark.parametrize("code", [*CODES, Code.classical(16, 3), Code("U"), Code("2FF")], ids=str)
def test_certainties_that_contradict_each_other_and_the_natural_order(code):
    ratios = np.random.default_rng(1).choice([-math.inf, math.inf, 0, -1.5, 1.5, 2], (6, code.length))
    ratios[0, 0] = 1.5
    beliefs = SCAN(3).extrinsic(code, ratios, order="natural")
    messages = decode(code, ratios, soft=True, order="natural", decoder=SCAN(3))
    for row, belief, message in zip(ratios.tolist(), beliefs.tolist(), messages, strict=True):
        mode = {"order": "natural", "decoder": SCAN(3), "keep_going": True}
        if not set(map(abs, row)) <= {0, math.inf}:
            result = Simulation.of(Block.draw(code, message="0" * code.bits, llr=row, **mode)).finish()
            assert (belief, text(message)) == (list(result.extrinsic), result.decoded)


@pytest.mark.parametrize(
    ("code", "failing"),
    [
        ("222FF2FU22FU2UU", [115, 115, 111, 111, 107]),
        ("2222FF2FF22FF2FU222FF2FU22FU2UU", [9203, 9203, 7287, 7259, 5307]),
    ],
)
def test_the_number_of_failing_patterns(code, failing):
    code = Code(code)
    words = every_pattern(code.length)
    decoders = "sc", SCAN(1), SCAN(2), SCAN(), "ml"
    assert [decode(code, words, decoder=each).any(axis=1).sum() for each in decoders] == failing


@seed(1)
@settings(max_examples=40, deadline=None)
@given(codes(6), st.integers(0, 2**32), st.booleans())
def test_on_erasures_it_lies_between_sc_and_ml(code, start, systematic):
    random = np.random.default_rng(start)
    messages = random.integers(2, size=(200, code.bits))
    sent = encode(code, messages, systematic=systematic)
    words = np.where(random.random(sent.shape) < random.random((200, 1)) ** 2, ERASED, sent)
    sc, scan, ml = (decode(code, words, decoder=each, systematic=systematic) for each in ("sc", "scan", "ml"))
    assert ((scan == messages) | (scan == ERASED)).all()
    assert (scan == messages)[(sc == messages).all(axis=1)].all()
    assert (ml == messages)[scan == messages].all()


def test_a_count_on_erasures_agrees_with_all_the_patterns():
    passes = outcome_of(layout_of(HAMMING), every_pattern(8), np.arange(8), Decoding(SCAN())).passes
    point = error_rate(HAMMING, 0.5, decoder="scan", max_errors=40_000, seed=1)
    assert point.block_error_rate == pytest.approx(111 / 256, abs=0.006)
    assert point.mean_passes == pytest.approx(np.mean(passes), abs=0.006)


@pytest.mark.parametrize("channel", [BEC(0.001), BSC(0.05), AWGN(ebn0=2)], ids=str)
def test_a_failure_that_is_found_fails_on_the_automata(channel):
    assert is_lost(failure_of(CODES[0], channel, seed=1, decoder=SCAN()))


def test_saved_failures_fail_on_the_automata():
    cli("sweep --length 16 --bits 9 --decoder scan --max-errors 9 --workers 1 --seed 1 --save-failures lost")
    blocks = list(map(read_trace, Path("lost").iterdir()))
    assert len(blocks) == 3
    assert all(block.scheme == SCAN() and is_lost(block) for block in blocks)


def test_a_paired_sweep_gives_passes_only_to_the_decoder_that_makes_them():
    sc, one, scan, ml = sweep(HAMMING, 0.5, decoder=["sc", SCAN(1), SCAN(), "ml"], max_blocks=2000, seed=1)
    assert sc.errors == one.errors > scan.errors > ml.errors
    assert (sc.mean_passes, one.mean_passes, "mean_passes" in ml.as_dict()) == (None, 1, False)
    assert 2 < scan.as_dict()["mean_passes"] < 3


def test_a_crc_that_no_pass_satisfies_erases_the_message():
    wrong = text(encode(HAMMING, "1000"))
    status, out, err = cli(
        f"decode --code {HAMMING} --decoder scan --crc 0x7 --soft",
        wrong.replace("1", "-2 ").replace("0", "2 "),
    )
    assert (status, out) == (0, "??\n")
    assert "In 1 of 1 word no pass satisfied 0x7" in err


def test_refusals():
    with pytest.raises(InputError, match=r"llr\[1\] is NaN"):
        SCAN().extrinsic(Code("2FU"), [1, math.nan])
    with pytest.raises(InputError, match=r"received\[1\] is NaN"):
        decode(Code("2FU"), [1, math.nan], soft=True, decoder="scan")
    assert "leave out --method rare" in refusal("sweep --length 8 --bits 4 --decoder scan --method rare")
