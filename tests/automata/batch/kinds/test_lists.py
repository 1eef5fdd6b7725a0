"""Lists in the batch engine, against the automata."""

import numpy as np
import pytest

from automata import Simulation
from automata.batch import ERASED, decode, encode
from automata.batch.kinds import count_chunk
from automata.batch.tally import GUESSED, WRONG
from automata.decoders.scl.batch import decode_lists, failing_block
from automata.decoders.scl.deciding import decide_by_list
from automata.decoders.scl.paths import winner
from automata.model.blocks.block import Block
from circuits import Code, InputError
from circuits.analysis.crc import Crc
from circuits.analysis.fitting import fit
from circuits.channels import AWGN, BSC
from circuits.support.errors import LimitError
from tests.batching import chunk_of, decoding_by, failure_of
from tests.support import HAMMING, cli, refusal

CODE = Code.classical(32, 20)
CHANNELS = [0.45, BSC(0.12), AWGN(esn0=-2)]


def counted(code, channel, decoding, blocks, keep=0):
    return count_chunk(chunk_of(str(code), channel, False, 1, 0, blocks, keep, decoding))


def text(symbols):
    return "".join("01?"[each] for each in symbols)


def tree(random, depth):
    if depth == 0 or random.random() < 0.12:
        return random.choice(["F", "U"])
    return "2" + tree(random, depth - 1) + tree(random, depth - 1)


def cases(number):
    """Codes of any shape and ranked ones, each with a list, and half of them with a CRC."""
    for seed in range(number):
        random = np.random.default_rng(seed)
        code = Code(tree(random, 5)) if seed % 2 else Code.classical(32, random.integers(1, 33))
        size, crc = int(random.choice([1, 2, 3, 4, 8, 13, 128], p=[0.16] * 6 + [0.04])), Crc(0b1011)
        mode = {"order": random.choice(["paper", "natural"]).item(), "systematic": random.random() < 0.5}
        crc = crc if code.bits > 3 and random.random() < 0.5 else None
        yield random, code.prune() if random.random() < 0.3 else code, size, crc, mode


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("values", [None, [1.3, 1.3, 1.3, -1.3], [2, 1, 0, -1, 3, np.inf, -np.inf]], ids=str)
def test_decode_gives_the_winner_of_the_automata(values, exact, number=50):
    for random, code, size, crc, mode in cases(number):
        ratios = random.normal(1, 1.5, code.length) if values is None else random.choice(values, code.length)
        best = winner(decide_by_list(code, ratios.tolist(), size, crc, exact=exact, **mode).candidates)
        decoded = decode(code, ratios, soft=True, exact=exact, list_size=size, crc=crc, **mode)
        assert text(decoded) == ("?" * len(best.message) if best.crc_ok is False else best.message)


@pytest.mark.parametrize(("channel", "exact"), [*((each, False) for each in CHANNELS), (BSC(0.12), True)])
def test_zeros_with_coins_fare_as_a_message_does_on_the_automata(channel, exact, number=50):
    fates = set()
    for random, code, size, crc, mode in cases(number):
        mode |= {"order": "natural", "exact": exact}
        noise = {"erasure" if channel == 0.45 else "channel": channel, "seed": int(random.integers(1000))}
        block = Block.draw(code, list_size=size, crc=crc, **noise, **mode)
        paths = decide_by_list(code, block.ratios, size, crc, sent=block.sent_bits, **mode)
        zeros = np.array([block.ratios]) * [1 - 2 * int(bit) for bit in block.codeword]
        decoding = decoding_by(exact=exact, systematic=block.systematic, list_size=size, crc=crc)
        won = decode_lists(code, zeros, decoding, np.array([list(block.sent_bits)], np.uint8))
        best = winner(paths.candidates)
        wrong = [a != b for a, b in zip(best.message, block.message, strict=True)]
        assert won.bits[0, : len(wrong)].tolist() == wrong and won.right[0] == best.sent
        assert (won.shaken[0] or not won.right[0]) == (paths.loss is not None)
        assert (won.leaf[0] >= 0) == (paths.loss is not None and "cut" in paths.loss.kind)
        fates.add((best.sent, paths.loss is None))
    assert len(fates) == 3 - isinstance(channel, AWGN)


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
@pytest.mark.parametrize("adaptive", [False, True])
def test_counted_and_found_failures_fail_on_the_automata(channel, adaptive):
    decoding = decoding_by(
        bit_errors=True, systematic=adaptive, list_size=3, crc=Crc(0b1011), adaptive=adaptive
    )
    tally, failures = counted(CODE, channel, decoding, 12, keep=12)
    assert len(failures) == tally.errors > 0 and tally.blocks == 12
    blocks = [
        failing_block(
            Block.draw(
                CODE,
                erasure=channel,
                order="natural",
                keep_going=True,
                systematic=adaptive,
                list_size=3,
                crc=0b1011,
            ),
            each,
        )
        for each in failures
    ]
    results = [Simulation.of(block).finish() for block in blocks]
    assert all(result.block_error for result in results)
    pairs = [zip(winner(each.candidates).message, each.block.message, strict=True) for each in results]
    wrong = [sum(a != b for a, b in pair) for pair in pairs]
    assert tally.bit_errors == {bits: wrong.count(bits) for bits in wrong if bits}
    found = failure_of(CODE, channel, seed=1, list_size=3, crc=0b1011, message="01" * 8 + "1")
    assert found.message == "01" * 8 + "1" and Simulation.of(found).finish().block_error


@pytest.mark.parametrize("channel", CHANNELS[1:], ids=str)
def test_a_list_of_1_fails_where_successive_cancellation_does(channel):
    plain, _ = counted(HAMMING, channel, decoding_by(), 20_000)
    listed, _ = counted(HAMMING, channel, decoding_by(list_size=1), 20_000)
    assert (listed.errors, listed.leaves) == (plain.errors, plain.leaves)
    lucky = sum(blocks * 2.0**-c for c, blocks in plain.blind.items() if 0 < c < WRONG)
    assert abs(listed.blind.get(GUESSED, 0) - lucky) <= 4 * lucky**0.5


def test_short_lists_first_lose_about_as_many_blocks():
    code, crc, channel = Code.classical(128, 64), Crc.of("crc16"), AWGN(esn0=-2.5)
    short, full, adaptive = (
        counted(code, channel, decoding_by(list_size=size, crc=crc, adaptive=quick), 3000)[0].errors
        for size, quick in [(1, False), (8, False), (8, True)]
    )
    assert 0.9 * full <= adaptive <= full + 1 < short / 2


@pytest.mark.parametrize("choice", [{"decoder": "ml"}, {"list_size": 32}, {"list_size": 32, "crc": 0b111}])
@pytest.mark.parametrize("mode", [{}, {"systematic": True, "order": "natural"}])
def test_on_erasures_the_best_decoders_lose_only_what_cannot_be_known(choice, mode):
    code, crc, random = Code.classical(16, 5), choice.get("crc"), np.random.default_rng(1)
    every = np.array(list(np.ndindex((2,) * (3 if crc else 5))))
    codewords = encode(code, every, crc=crc, **mode)
    assert text(codewords[5]) == Block(code, text(every[5]), crc=crc, **mode).codeword
    words = np.where(random.random((200, 16)) < 0.7, ERASED, random.choice(codewords, 200))
    for word, decoded in zip(words, decode(code, words, **choice, **mode), strict=True):
        fitting = every[((codewords == word) | (word == ERASED)).all(axis=1)]
        assert (decoded == np.where(np.ptp(fitting, axis=0), ERASED, fitting[0])).all()


def test_a_list_that_overflows_on_erasures_guesses_nothing():
    assert not fit(HAMMING, "0???????").is_only
    assert text(decode(HAMMING, "0???????", list_size=2)) == "????"


def test_a_word_that_fails_its_crc_does_not_pass_in_silence():
    code = "--length 16 --bits 10"
    good = cli(f"encode {code} --crc crc6 1011").out.strip()
    bad = cli(f"encode {code} 1011000000").out.strip()
    ratios = [" ".join(str(1 - 2 * int(bit)) for bit in word) for word in (good, bad)]
    soft = cli(f"decode {code} --soft --crc crc6 --", *ratios)
    assert soft.out.split() == ["1011", "????"] and "1 of 2 words no path passed crc6" in soft.err
    assert cli(f"decode {code} --list 4 --crc crc6 ??{good[2:]}").out == "1011\n"
    assert "passes crc6" in refusal(f"decode {code} --crc crc6 {bad}")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"list_size": 0}, "from 1 to 256"),
        ({"list_size": 129}, "past the limit of 128"),
        ({"crc": "crc6"}, "none for the message"),
        ({"decoder": "ml"}, "ml is for erasures"),
        ({"list_size": 2}, r"received\[7\] is NaN"),
    ],
)
def test_bad_input_is_named(options, words):
    with pytest.raises(InputError, match=words):
        decode(HAMMING, [1] * 7 + [np.nan], soft=True, **options)


def test_a_list_that_only_the_automata_hold_is_refused():
    assert "past the limit of 128 for the batch engine" in refusal("run --list 129 --until-error")
    assert "past the limit of 128" in refusal("decode --list 200 00000000")


def test_too_many_wires_are_refused_before_the_words_are_read():
    with pytest.raises(LimitError, match="N·L = 65,536·128"):
        decode(Code("2" * 16 + "F" + "U" * 16), [], list_size=128)
