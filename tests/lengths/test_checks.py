"""The decoders under 5G's checks, which are affine, interleaved, and may have parity-check bits."""

import itertools
import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from automata import SC, SCAN, SCL, Block, Decoder, Flip, Simulation
from automata.batch import decode
from automata.batch.choices import Decoding
from automata.batch.kinds import kind_of
from automata.batch.layout import ERASED, layout_of
from automata.batch.messages import messages_of
from automata.batch.sending import Sent
from automata.decoders.flip.batch import flipped
from automata.decoders.sc.deciding import decide
from automata.decoders.scl.alphabet import Lists
from automata.decoders.scl.batch import decode_lists
from automata.decoders.scl.deciding import decide_by_list
from automata.decoders.scl.paths import winner
from automata.diagnosis.rivals import fitting_rival
from automata.model.decoding.own import OwnDecoder
from circuits import AWGN, BEC, BSC, Circuit, Code, FittedCode
from circuits.analysis.fitting import received_word
from circuits.lengths.outer import OuterCode

PUNCTURED = FittedCode.for_5g("uplink", 12, 50)
SHORTENED = FittedCode.for_5g("uplink", 19, 44)
REPEATED = FittedCode.for_5g("uplink", 14, 240)  # its third parity-check bit is among the best leaves
UPLINK = FittedCode.for_5g("uplink", 20, 54)
DOWNLINK = FittedCode.for_5g("downlink", 9, 60, rnti=0xBEEF)
BROADCAST = FittedCode.for_5g("broadcast")

#: Five bits, a CRC of two that zeros do not pass, and parity-check bits as bits 4 and 7.
SMALL = OuterCode(0x7, 5, rnti=2, leaves=(1, 2, 3, 4, 6, 7, 8, 12, 13), parity_leaves=(6, 12))
#: The full tree, two with parity-check bits inside a utilized leaf, and one with bit 4 in a repetition code.
TREES = [
    Code(text)
    for text in ("2222FF2FF22FF2UU222FU2UU22UU2UU", "22F2F2FU2UU", "22F2F2FUU", "22U2F2FU22F2FU22FUU")
]


def bits_of(text):
    return np.array([[ERASED if each == "?" else int(each) for each in text]], np.uint8)


def as_sent(block):
    """The block as the batch engine would have drawn it."""
    drawn, decoding = bits_of(block.message.ljust(block.code.bits, "0")), Decoding(block.scheme)
    ratios = np.array([block.ratios])
    channel, ones = block.medium, bits_of(block.codeword)
    if channel.order != block.order:
        rows = layout_of(block.code).channel_rows
        ratios, ones = ratios[:, rows], ones[:, rows]
    return Sent(layout_of(block.code), channel, decoding, drawn, ratios * (1 - 2.0 * ones), None)


def blocks(code, channel, decoder, number):
    return [
        Block.draw(code, channel=channel, seed=k, decoder=decoder, keep_going=True) for k in range(number)
    ]


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    ("code", "channel", "size", "number"),
    [
        (PUNCTURED, AWGN(esn0=-4), 1, 4),
        (PUNCTURED, AWGN(esn0=-5), 4, 6),
        (PUNCTURED, BEC(0.55), 4, 6),
        (SHORTENED, AWGN(esn0=-1), 3, 6),
        (SHORTENED, BSC(0.1), 4, 4),
        (SHORTENED, BEC(0.4), 2, 6),
        (REPEATED, AWGN(esn0=-11), 2, 2),
        (UPLINK, AWGN(esn0=-1), 4, 4),
        (DOWNLINK, AWGN(esn0=-1), 4, 4),
        (DOWNLINK, BEC(0.35), 4, 4),
        (BROADCAST, AWGN(esn0=-11), 2, 1),
    ],
)
def test_the_kernel_makes_the_list_of_the_receivers(code, channel, size, number, exact):
    for block in blocks(code, channel, SCL(size, exact=exact and not channel.erases), number):
        mode = {"exact": block.exact, "order": "natural", "systematic": False}
        paths = decide_by_list(block.code, block.ratios, size, block.crc, sent=block.sent_bits, **mode)
        best = winner(paths.candidates)
        assert not any(math.isnan(branch.metric) for fork in paths.forks for branch in fork.branches)
        won = decode_lists(block.code, np.array([block.ratios]), Decoding(block.scheme))
        assert (won.bits == bits_of(best.bits)).all()
        assert won.passed[0] == best.crc_ok
        verdicts = kind_of(block.scheme, erases=channel.erases).judge(as_sent(block))
        assert bool(verdicts.blind[0]) == (paths.loss is not None)
        assert verdicts.wrong_bits[0] == sum(map(str.__ne__, best.message, block.message))


@pytest.mark.parametrize(
    ("code", "decoder"),
    [
        (PUNCTURED, SCL(1)),
        (SHORTENED, SCL(4)),
        (DOWNLINK, SCL(2)),
        (PUNCTURED, Flip("crc6", 4)),
        (DOWNLINK, SCAN(3)),
        (DOWNLINK, Flip("crc24c", 4)),
    ],
)
@pytest.mark.parametrize("channel", [AWGN(esn0=0.5), BEC(0.25)])
def test_the_batch_engine_agrees_with_the_automata(code, decoder, channel):
    delivered = 0
    for block in blocks(code, channel, decoder, 3):
        result, sent = Simulation.of(block).run(), as_sent(block)
        kind = kind_of(block.scheme, erases=channel.erases)
        verdicts = kind.judge(sent)
        assert bool(verdicts.blind[0]) == (result.block_error is not None)
        assert verdicts.passes is None or verdicts.passes[0] == result.passes
        if result.block_error is None:
            decided = kind.decode(sent.layout, sent.received, sent.positions, sent.decoding)
            assert result.decoded == block.message
            assert (messages_of(decided, block.crc) == bits_of(block.message)).all()
            delivered += 1
    assert delivered


@pytest.mark.parametrize("code", TREES, ids=str)
@pytest.mark.parametrize("exact", [False, True])
def test_a_list_that_cuts_nothing_finds_the_likeliest_word(code, exact):
    """Seven of the nine bits fork, so 128 paths are all that there are."""
    words = [SMALL.append("".join(each)) for each in itertools.product("01", repeat=5)]
    codewords = np.vstack([bits_of(received_word(code, word, (), "natural")) for word in words])
    ratios = np.random.default_rng(1).normal(0, 3, (40, code.length))
    ratios[::2, 0] = 0
    likeliest = [words[k] for k in (ratios @ codewords.T).argmin(axis=1)]
    won = decode_lists(code, ratios, Decoding(SCL(128, SMALL, exact=exact)))
    assert ["".join(map(str, row)) for row in won.bits] == likeliest
    assert won.passed.all() and not won.partial.any()
    paths = decide_by_list(
        code, ratios[0].tolist(), 512, SMALL, exact=exact, order="natural", systematic=False
    )
    assert len(paths.candidates) == 128
    assert sum(each.crc_ok for each in paths.candidates) == 32
    assert winner(paths.candidates).bits == likeliest[0]


@pytest.mark.parametrize("code", TREES, ids=str)
@pytest.mark.parametrize("size", [1, 3])
def test_short_lists_agree_on_pruned_trees_with_ties_and_certainties(code, size):
    values = [0, 0, math.inf, -math.inf, *np.arange(-6, 7) / 2]
    ratios = np.random.default_rng(2).choice(values, (60, code.length))
    won = decode_lists(code, ratios, Decoding(SCL(size, SMALL)))
    for row, bits in zip(ratios.tolist(), won.bits, strict=True):
        paths = decide_by_list(code, row, size, SMALL, exact=False, order="natural", systematic=False)
        assert "".join(map(str, bits)) == winner(paths.candidates).bits


def test_the_receiver_of_a_parity_check_bit_does_not_fork_and_says_why():
    (block,) = blocks(SHORTENED, AWGN(esn0=3), SCL(4), 1)
    simulation = Simulation.of(block)
    told = {each.automaton: each.narration for each in simulation}
    forks = [fork for fork in simulation.run().details["forks"] if fork.summed is not None]
    assert [fork.bit for fork in forks] == list(block.crc.implied)
    for fork in forks:
        assert len(fork.branches) == len(fork.heard)
        assert "has a parity-check bit" in told[fork.automaton]


@pytest.mark.parametrize(
    ("code", "place"),
    [
        (UPLINK, "crc11 on the last 11 bits"),
        (PUNCTURED, "crc6 and 3 parity-check bits"),
        (DOWNLINK, "crc24c interleaved with the message"),
    ],
)
def test_the_facts_say_where_the_check_is(code, place):
    (block,) = blocks(code, BEC(0.1), SCL(2), 1)
    assert dict(Lists.facts(block))["decoder"] == f"a list of 2, with {place}"


@pytest.mark.parametrize("code", [SHORTENED, DOWNLINK])
def test_a_rival_on_erasures_passes_the_check_and_fits_what_arrived(code):
    (block,) = blocks(code, BEC(0.9), SCL(2), 1)
    other = replace(block, message=fitting_rival(block)["two_messages"][1])
    assert other.message != block.message
    assert other.ratios == block.ratios


@pytest.mark.parametrize("code", TREES, ids=str)
def test_flip_replies_the_parity_and_never_inverts_it(code):
    scheme, tried = Flip(SMALL, 9), set()
    nodes = Circuit(code).graph.nodes
    slow = [(name, 4) for name in nodes if name.startswith("decoder") and name.endswith(":0")]
    for seed in range(6):
        block = Block.draw(code, channel=AWGN(esn0=-9), seed=seed, decoder=scheme, order="natural")
        result = Simulation.of(replace(block, delays=slow if seed % 2 else (), keep_going=True)).run()
        attempts = result.details["attempts"]
        for bit, word in zip((None, *attempts.tried), attempts.decisions, strict=True):
            mode = {"exact": False, "order": "natural", "systematic": False}
            assert word == decide(code, block.ratios, inverted=bit, implied=SMALL.implied, **mode).replies
            assert int(word[4]) == int(word[0]) and int(word[7]) == int(word[1]) ^ int(word[5])
        outcome = flipped(layout_of(code), np.array([block.ratios]), np.arange(code.length), Decoding(scheme))
        assert outcome.passes[0] == result.passes
        assert (outcome.bits == bits_of(attempts.decisions[(attempts.winner or 1) - 1])).all()
        tried |= set(attempts.tried)
    assert tried and tried.isdisjoint(SMALL.implied)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("decoder", [SC, SCAN, partial(Flip, "crc6", 3), partial(SCL, 2)])
def test_ties_and_certainties_among_finite_ratios(decoder, exact):
    """Puncturing and shortening mix them. In odd rows the certainties may contradict each other."""
    code, random, scheme = TREES[-1], np.random.default_rng(3), decoder(exact=exact)
    for row in range(6):
        ratios = random.normal(2, 2, code.length)
        ratios[random.permutation(code.length)[:7]] = [0, 0, *[math.inf] * 4, (-1) ** row * math.inf]
        block = Block.draw(code, llr=ratios.tolist(), decoder=scheme, keep_going=True)
        result = Simulation.of(block).run()
        decoded = decode(code, ratios, soft=True, decoder=scheme)
        assert not np.isnan(result.heard).any()
        if (decoded == ERASED).all():
            assert result.details["attempts"].winner is None
        else:
            assert (decoded == bits_of(result.decoded)).all()


class Genie(Decoder):
    """A user's decoder that gives the words it was made with."""

    def __init__(self, words):
        self.words = words

    def decode(self, code, llr):
        return self.words


def test_a_users_decoder_is_held_to_the_whole_check():
    words = np.vstack([bits_of(SMALL.append("10110")), bits_of(SMALL.append("00000")), bits_of("0" * 9)])
    scheme, code = OwnDecoder(Genie(words), SMALL), TREES[0]
    kind = kind_of(scheme, erases=False)
    decided = kind.decode(layout_of(code), np.ones((3, 16)), np.arange(16), Decoding(scheme))
    assert (decided[:2] == words[:2]).all() and (decided[2] == ERASED).all()
