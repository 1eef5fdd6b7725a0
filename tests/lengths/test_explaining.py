"""`explain` for any length and for 5G: its numbers are those of the sent bits, and its advice is true."""

import math
import random
import re
from itertools import combinations, product

import pytest

from automata import BlockError, Simulation, explain
from automata.diagnosis.sent import of_mother
from automata.model.blocks.block import Block, as_sent, sent_misled, sent_received
from circuits import AWGN, BSC, Circuit, Code, FittedCode
from circuits.support.text.values import channel_list
from circuits.support.text.words import ranges
from tests.support import cli

USELESS = FittedCode(Code("22UF2FU"), 3, "puncturing")
FITS = ["puncturing", "shortening", "repetition"]


def thorough(*values):
    return pytest.param(*values, marks=pytest.mark.thorough)


def words(why):
    return " ".join(str(why).split())


def some_code(rng, fit):
    """A pruned code of N = 8 or 16 with a random frozen set, so that some have useless leaves."""
    size = rng.choice([8, 16])
    length = rng.randrange(size + 1, 3 * size) if fit == "repetition" else rng.randrange(size // 2 + 1, size)
    leaves = range(size // 8, length if fit == "shortening" else size)
    utilized = rng.sample(leaves, rng.randrange(1, 5))
    roles = ["FU"[leaf in utilized] for leaf in range(size)]
    while len(roles) > 1:
        roles = ["2" + a + b for a, b in zip(roles[::2], roles[1::2], strict=True)]
    return FittedCode(Code(roles[0]), length, fit)


def failures(fit, number, **mode):
    rng = random.Random(fit)
    while number:
        order, seed = rng.choice(["paper", "natural"]), rng.randrange(10**6)
        why = explain(Block.draw(some_code(rng, fit), seed=seed, order=order, **mode))
        if why.block_error:
            number -= 1
            yield why


def error_of(block, **harm):
    """The error of the same message under other harm, given in the user's numbers."""
    mode = {"channel": block.medium, "decoder": block.scheme, "order": block.order}
    again = Block.draw(block.sent_code, message=block.message, **mode, **harm)
    return Simulation.of(again).finish().block_error


def turned(why, channels):
    """The harm once these sent bits point the other way."""
    _, flipped, llr = as_sent(why.block)
    if llr is None:
        return {"flipped": set(flipped) - set(channels)}
    return {"llr": [-ratio if k in channels else ratio for k, ratio in enumerate(llr)]}


def gets_past(why, **harm):
    error = error_of(why.block, **harm)
    return error is None or error.bit > why.block_error.bit


@pytest.mark.parametrize("fit", FITS)
def test_on_erasures_a_cause_has_none_to_spare_and_a_repair_is_smallest(fit):
    for why in failures(fit, 5, erasure=0.6):
        erased = set(as_sent(why.block).erased)
        assert {*why.cause, *why.repair} <= erased == set(why.as_dict()["erased"])
        assert not gets_past(why, erased=why.cause)
        if not why.repair:
            assert not gets_past(why, erased=[])
            assert (why.cause, why.log2_leaf_erasure) == ((), 0)
            continue
        assert all(error_of(why.block, erased=set(why.cause) - {k}) != why.block_error for k in why.cause)
        assert gets_past(why, erased=erased - set(why.repair))
        fewer = combinations(erased, len(why.repair) - 1)
        assert not any(gets_past(why, erased=erased - set(each)) for each in fewer)


@pytest.mark.parametrize("fit", FITS)
@pytest.mark.parametrize("decoder", ["ml", "scan"])
def test_a_repair_of_the_whole_block_saves_it(fit, decoder):
    for why in failures(fit, 6, erasure=0.7, decoder=decoder):
        erased = set(as_sent(why.block).erased)
        assert {*why.cause, *why.repair, *why.stopping_set} <= erased
        assert error_of(why.block, erased=why.cause) is not None
        if why.repair:
            assert error_of(why.block, erased=erased - set(why.repair)) is None
        else:
            assert error_of(why.block, erased=[]) is not None
        assert ("No sent channel can help" in words(why)) == (not why.repair)


@pytest.mark.parametrize("fit", FITS)
@pytest.mark.parametrize(
    "mode", [{"channel": BSC(0.3)}, {"channel": AWGN(ebn0=-2)}, {"channel": AWGN(ebn0=-2), "exact": True}]
)
def test_on_noise_the_shares_add_up_and_a_repair_is_smallest(fit, mode):
    for why in failures(fit, 3, **mode):
        llr, misled = why.block.transmission.llr, sent_misled(why.block)
        assert sorted(each.channel for each in why.shares) == list(why.cause)
        assert all(each.llr == llr[each.channel] for each in why.shares)
        assert math.fsum(each.share for each in why.shares) == pytest.approx(why.heard, abs=1e-9)

        assert set(why.repair) <= set(misled)
        if not why.repair:
            assert not gets_past(why, **turned(why, misled))
            assert "No sent channel can help" in words(why)
            continue
        assert gets_past(why, **turned(why, why.repair))
        if why.is_fewest:
            assert not any(
                gets_past(why, **turned(why, each)) for each in combinations(misled, len(why.repair) - 1)
            )


def test_a_punctured_channel_is_not_called_erased():
    why = explain(Block.draw(FittedCode(Code("22FU2UU"), 3, "puncturing"), message="010", erased=[1]))
    assert (why.cause, why.repair, of_mother(why).cause) == ((1,), (1,), (0, 2))
    assert "└ a punctured channel, never sent\n" in str(why)
    assert "└ channel 1 erased\n" in str(why)
    assert "The erasure of channel 1 blinds this receiver together with 1 punctured channel." in words(why)
    keys = why.as_dict()
    assert (keys["erased"], keys["unsent_in_cause"]) == ([1], 1)
    assert keys["leaf_erasure"] == pytest.approx(0.75)  # the mother's leaf has 0.5625
    labels = [link["label"] for link in keys["chain"] if link["rule"] == "channel"]
    assert labels == ["a punctured channel", "channel 1"]


def test_a_cause_has_all_copies_and_a_repair_needs_one():
    why = explain(Block.draw(FittedCode(Code("2FU"), 4, "repetition"), message="1", erased="0-3"))
    assert (why.cause, why.repair, as_sent(why.repaired).erased) == ((0, 1, 2, 3), (0,), (1, 2, 3))
    assert "channel 0+2 erased" in str(why)


def test_each_copy_has_a_share_even_if_the_copies_cancel():
    why = explain(Block.draw(FittedCode(Code("2FU"), 4, "repetition"), message="0", llr=[2, -1, -2, -0.5]))
    assert [(each.channel, each.share) for each in why.shares] == [(2, -2), (1, -1), (3, -0.5), (0, 2)]
    assert why.repair == (2,)


def test_a_shortened_channel_has_a_row_but_no_number():
    code = FittedCode(Code("22FF2UF"), 3, "shortening")
    why = explain(Block.draw(code, message="0", llr=[1, 1, -math.inf]))
    assert (why.cause, why.repair, [each.channel for each in why.shares]) == ((2,), (2,), [2])
    assert "1 shortened +∞ L ±0" in words(why)


@pytest.mark.parametrize(
    ("decoder", "harm"),
    [*product(["sc", "scan", "scl"], [{"erased": []}, {"llr": [3, 3, 3]}]), ("ml", {"erased": []})],
)
def test_every_decoder_says_that_the_fit_made_a_leaf_useless(decoder, harm):
    size = {"list_size": 1} if decoder == "scl" else {}
    why = explain(Block.draw(USELESS, message="00", decoder=decoder, **size, **harm))
    assert (why.cause, why.repair, why.repaired) == ((), (), None)
    assert words(why).count("Puncturing has made the leaf W♭♭ useless") == 1


def test_a_block_that_does_not_fail_counts_the_sent_channels():
    code = FittedCode(Code("22FF2FU"), 3, "puncturing")
    assert "with 1 of 3 channels erased" in words(explain(Block.draw(code, erased=[2])))
    assert "with 1 of 3 channels pointing" in words(explain(Block.draw(code, message="0", llr=[3, -1, 3])))


@pytest.mark.parametrize(
    ("link", "bits"), [("downlink", 20), ("downlink", 5), ("uplink", 12), ("uplink", 20)]
)
def test_an_error_names_the_message_bit_that_its_receiver_carries(link, bits):
    code = FittedCode.for_5g(link, bits, 64)
    alone = [Block.draw(code, message=f"{1 << k:0{bits}b}"[::-1], erased=[]) for k in range(bits)]
    zero, named = Block.draw(code, message="0" * bits, erased=[]), []
    for bit in range(code.bits):
        error = BlockError("", 0, bit, 0)
        error.block = zero
        if found := re.search(r"so message bit (\d+) is lost", str(error)):
            named.append(int(found[1]))
            assert [k for k in range(bits) if alone[k].sent_bits[bit] != zero.sent_bits[bit]] == named[-1:]
        else:
            assert ("parity-check" in str(error)) == (bit in zero.crc.implied)
    assert sorted(named) == list(range(bits))


def test_a_changed_run_tells_punctured_channels_apart():
    def receiver(ports):
        yield from ports.usual()

    with pytest.raises(BlockError) as caught:
        Simulation(Circuit(USELESS), erased=[], devices={"receiver:W++:0": receiver}).run()
    assert "The ? began at 1 punctured channel." in words(explain(caught.value))


@pytest.mark.parametrize(
    "more", ["--list 2", *map(thorough, ["", "--decoder flip", "--decoder scan", "--message 10110"])]
)
def test_a_wrong_rnti_is_named_and_the_decoder_is_not_blamed(more):
    sent = Block.draw(FittedCode.for_5g("downlink", 5, 100, rnti=77), message="10110", erased=[])
    ratios = ",".join("-4" if bit == "1" else "4" for bit in sent_received(sent))
    line = f"explain --5g downlink --message-bits 5 --length 100 --llr={ratios} {more}"
    told = cli(f"{line} --rnti 5").out.partition("\n\n")[2]
    assert told.startswith("Wrong RNTI.")
    assert "list" not in told
    (advice,) = re.findall(r"Give\s+(--rnti\s+\d+)", told)
    assert cli(f"{line} {advice} --json").json["block_error"] is None
    assert cli(f"{line} --json").json["found_rnti"] == 77


def test_flipping_never_counts_a_parity_check_bit_as_an_error():
    code, overruled = FittedCode.for_5g("uplink", 12, 31), 0
    for seed in range(15):
        block = Block.draw(code, channel=AWGN(esn0=0), seed=seed, decoder="flip")
        why = explain(block)
        keys, attempts = why.as_dict(), why.details["attempts"]
        first = attempts.decisions[0]
        wrong = [bit for bit in range(code.bits) if first[bit] != block.sent_bits[bit]]
        assert keys["first_error"] == min(wrong, default=None)
        assert keys["rank"] == (keys["doubts"].index(wrong[0]) + 1 if wrong else None)
        overruled += any((attempts.heard[bit] < 0) != int(first[bit]) for bit in block.crc.implied)
    assert overruled


SIZES = [
    "--length 12 --bits 6 --fit puncturing",
    "--length 13 --bits 7 --fit shortening --order natural",
    "--length 21 --bits 9 --fit repetition --systematic",
    "--5g uplink --message-bits 12 --length 31",
    "--5g uplink --message-bits 20 --length 50",
    "--5g downlink --message-bits 4 --length 64 --rnti 77",
]


@pytest.mark.parametrize(
    ("sizes", "channel"),
    [
        (sizes, channel) if (j + k) % 3 == 0 else thorough(sizes, channel)
        for j, sizes in enumerate(SIZES)
        for k, channel in enumerate(["--erasure 0.3", "--crossover 0.09", "--esn0 -1"])
    ],
)
def test_repairs_and_offers_work_through_the_options(sizes, channel, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    followed = 0
    for seed in range(60):
        line = f"{sizes} {channel} --seed {seed}"
        if (keys := cli(f"explain {line} --json").json)["block_error"] is None:
            continue
        if repair := set(keys["repair"]):
            if "erasure" in channel:
                harm = f"--erase {ranges(sorted(set(keys['erased']) - repair))}"
            elif "crossover" in channel:
                flipped = re.search(r"flipped +(\S+)", cli(f"explain {line}").out)[1]
                harm = f"--flip {ranges(sorted(set(channel_list(flipped, keys['length'])) - repair))}"
            else:
                harm = "--llr=" + ",".join(str(-x if k in repair else x) for k, x in enumerate(keys["llr"]))
            again = cli(f"explain {sizes} {channel} --message {keys['message']} {harm} --json").json
            assert again["block_error"] == keys["next_error"]
            followed += 1
        for offer in re.findall(r"polar-automata (?:step|explain) (.*)", cli(f"explain {line}").out):
            if "--replay" in offer:
                cli(f"run {line} --trace block.jsonl")
            assert cli(f"explain {offer} --json").json["block_error"] is None, offer
            followed += 1
        if followed >= 2:
            return
    pytest.fail("no advice was given")
