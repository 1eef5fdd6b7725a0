"""A user's channel and a user's decoder in `decode` and `error_rate`."""

from dataclasses import dataclass

import numpy as np
import pytest

from automata import ML, SC, SCL, Decoder
from automata.batch import ERASED, decode, encode, error_rate
from circuits import AWGN, BEC, BSC, Channel, Code, InputError
from tests.extending.a_decoder import Offset

CODE = Code.classical(32, 16)
FIXED = {"seed": 1, "max_blocks": 20_000, "max_errors": 10**6}


@dataclass(frozen=True)
class Flips(Channel):
    chance: float

    def transmit(self, codewords, rng):
        flipped = rng.random(codewords.shape) < self.chance
        return (1 - 2 * (codewords ^ flipped)) * np.log(1 / self.chance - 1)


@dataclass(frozen=True)
class Erases(Channel):
    chance: float
    erases, order = True, "natural"

    def transmit(self, codewords, rng):
        return np.where(rng.random(codewords.shape) < self.chance, 0, np.where(codewords, -np.inf, np.inf))


class Decays(Channel):
    def transmit(self, codewords, rng):
        return np.where(codewords & (rng.random(codewords.shape) > 0.3), -np.inf, np.log(1 / 0.3))


class Plain(Decoder):
    def decode(self, code, llr):
        if np.isinf(llr).any():
            return decode(code, np.where(llr == 0, ERASED, llr < 0), order=self.order)
        return decode(code, llr, soft=True, order=self.order)


class Natural(Plain):
    order = "natural"


@dataclass(frozen=True)
class Answers(Decoder):
    value: float
    lacking: int = 0

    def decode(self, code, llr):
        return np.full((len(llr), code.bits - self.lacking), self.value)


def close(one, other, blocks=FIXED["max_blocks"]):
    return one > 0.01 and abs(one - other) < 4 * np.sqrt(2 * one * (1 - one) / blocks)


@pytest.mark.parametrize(
    ("own", "ours", "mode"),
    [
        (Flips(0.06), BSC(0.06), {"bit_errors": True, "systematic": True}),
        (Flips(0.06), BSC(0.06), {"decoder": SC(exact=True)}),
        (Flips(0.09), BSC(0.09), {"decoder": SCL(4, "crc6"), "bit_errors": True}),
        (Flips(0.09), BSC(0.09), {"decoder": SCL(4, "crc6", adaptive=True), "systematic": True}),
        (Erases(0.35), BEC(0.35), {}),
        (Erases(0.35), BEC(0.35), {"decoder": ML()}),
        (Erases(0.35), BEC(0.35), {"decoder": SCL(2)}),
    ],
)
def test_a_class_that_is_really_one_of_ours_gives_its_rates(own, ours, mode):
    mine, theirs = (error_rate(CODE, channel=each, method="direct", **mode, **FIXED) for each in (own, ours))
    assert close(mine.block_error_rate, theirs.block_error_rate)
    assert close(mine.guessing_error_rate, theirs.guessing_error_rate)
    if mode.get("bit_errors"):
        assert mine.bit_error_rate == pytest.approx(theirs.bit_error_rate, rel=0.15)
    leaves = {each.leaf: each.errors for each in mine.first_failures}
    for each in theirs.first_failures[:2]:
        assert abs(leaves[each.leaf] - each.errors) < 4 * np.sqrt(2 * each.errors)
    assert mine.union_bound is None and mine.channel == own


def test_a_channel_on_which_only_ones_decay_shows_its_errors():
    assert error_rate(CODE, channel=Decays(), seed=1, max_blocks=1000).errors > 50


@pytest.mark.parametrize("symmetric", [False, True])
def test_only_a_symmetric_channel_gets_zeros_and_its_decoder_still_gets_messages(symmetric):
    ones = []

    def transmit(self, codewords, rng):
        ones.append(codewords.any())
        return 1.0 - 2 * codewords

    channel = type("Clean", (Channel,), {"transmit": transmit, "symmetric": symmetric})()
    point = error_rate(CODE, channel=channel, decoder=Answers(0), seed=1, max_blocks=100, bit_errors=True)
    assert set(ones) == {not symmetric}
    assert point.errors == 100 and 0.4 < point.bit_error_rate < 0.6


@pytest.mark.parametrize(("order", "errors"), [("paper", 0), ("natural", 64)])
def test_a_channel_sees_words_in_its_own_order(order, errors):
    def transmit(self, codewords, rng):
        return (1.0 - 2 * codewords) * [0, 1, 0, 1]

    channel = type("Holes", (Channel,), {"transmit": transmit, "order": order})()
    code = Code("22FF2UU")
    assert decode(code, "?0?0", order=order).max() == (ERASED if errors else 0)
    assert error_rate(code, channel=channel, seed=1, max_blocks=64).errors == errors


@pytest.mark.parametrize("decoder", [Plain(), Natural()])
@pytest.mark.parametrize("order", ["paper", "natural"])
@pytest.mark.parametrize("systematic", [False, True])
@pytest.mark.parametrize("code", [CODE, Code("222FF2FU2U2UU")])
def test_a_decoder_that_is_really_ours_decodes_alike(decoder, order, systematic, code):
    rng, mode = np.random.default_rng(1), {"order": order, "systematic": systematic}
    messages = rng.integers(0, 2, (3, 50, code.bits))
    words = encode(code, messages, **mode)
    ratios = 1 - 2.0 * words + rng.normal(0, 0.8, words.shape)
    assert (
        decode(code, ratios, soft=True, decoder=decoder, **mode) == decode(code, ratios, soft=True, **mode)
    ).all()
    words[rng.random(words.shape) < 0.3] = ERASED
    mine = decode(code, words, decoder=decoder, **mode)
    assert (mine == ERASED).any() and (mine == decode(code, words, **mode)).all()


@pytest.mark.parametrize("systematic", [False, True])
def test_a_crc_beside_a_decoder_is_checked_and_taken_off(systematic):
    rng, mode = np.random.default_rng(1), {"crc": "crc6", "systematic": systematic}
    words = encode(CODE, rng.integers(0, 2, (200, 10)), **mode)
    ratios = 1 - 2.0 * words + rng.normal(0, 0.9, words.shape)
    mine = decode(CODE, ratios, soft=True, decoder=Plain(), **mode)
    assert (mine == ERASED).any() and (mine == decode(CODE, ratios, soft=True, **mode)).all()


def test_a_bit_that_a_decoder_gives_up_is_lost():
    mine, ours = (
        error_rate(CODE, 0.35, decoder=each, method="direct", **FIXED) for each in (Natural(), SC())
    )
    assert close(mine.block_error_rate, ours.block_error_rate) and mine.union_bound is None


def test_no_union_bound_cuts_the_count_of_a_users_decoder_short():
    point = error_rate(CODE, 0.0, decoder=Answers(1), seed=1, max_errors=50)
    assert (point.method, point.block_error_rate, point.reached) == ("direct", 1, True)


def test_subclasses_of_ours_are_a_users_classes():
    class Contrary(SC):
        def decode(self, code, llr):
            return 1 - super().decode(code, llr)

    class Dead(BSC):
        def transmit(self, codewords, rng):
            return np.zeros(codewords.shape)

    class Same(SCL):
        pass

    mode = {"seed": 1, "max_blocks": 64}
    assert error_rate(CODE, channel=BSC(0.001), decoder=Contrary(), **mode).errors == 64
    assert error_rate(CODE, channel=Dead(0.001), **mode).errors == 64
    assert error_rate(CODE, channel=BSC(0.001), decoder=Same(4, "crc6"), crc="crc6", **mode).errors == 0


@pytest.mark.parametrize(
    ("decoder", "fault"),
    [
        (Answers(0, 1), r"Answers gave the shape \(8, 15\)"),
        (Answers(float("nan")), "Answers gave NaN"),
        (Answers(-1), "Answers gave -1"),
        (Answers(0.5), "Answers gave 0.5"),
        (Answers(256), "Answers gave 256"),
        (type("Idle", (Decoder,), {})(), "Idle has neither decode"),
    ],
)
def test_a_mistake_in_a_decoder_names_its_class(decoder, fault):
    with pytest.raises(InputError, match=fault):
        error_rate(CODE, channel=BSC(0.1), decoder=decoder)
    with pytest.raises(InputError, match=fault):
        decode(CODE, np.ones((8, 32)), soft=True, decoder=decoder)


@pytest.mark.parametrize("mode", [{"channel": Erases(0.1)}, {"channel": BEC(0.1), "decoder": Plain()}])
def test_the_rare_method_is_refused(mode):
    with pytest.raises(InputError, match='counted directly, so leave out method="rare"'):
        error_rate(CODE, method="rare", **mode)


class OnlyAutomata(Decoder):
    def devices(self):
        return Offset().devices()


def test_a_decoder_with_only_automata_runs_them():
    code, mode = Code.classical(16, 8), {"channel": AWGN(ebn0=0), "seed": 1, "max_blocks": 40}
    ratios = np.random.default_rng(1).normal(0.5, 4, (20, 16))
    mine = decode(code, ratios, soft=True, decoder=OnlyAutomata(), order="natural")
    assert (mine == decode(code, ratios, soft=True, decoder=Offset(), order="natural")).all()
    assert (mine != decode(code, ratios, soft=True, order="natural")).any()
    assert (
        error_rate(code, decoder=OnlyAutomata(), **mode).errors
        == error_rate(code, decoder=Offset(), **mode).errors
        > 0
    )
