"""Lists in fixed point and with the exact rule: the batch engine against the automata."""

import numpy as np
import pytest

from automata import SCL, Block, Simulation
from automata.batch import ERASED, decode
from automata.batch.arrivals import arrivals
from automata.batch.choices import Decoding
from automata.batch.kinds import count_chunk
from automata.decoders.scl.batch import decode_lists, failing_block
from automata.decoders.scl.deciding import decide_by_list
from automata.decoders.scl.paths import winner
from automata.model.fixed import Format
from circuits import AWGN, BSC, Code, FittedCode
from circuits.analysis.crc import Crc
from circuits.channels import medium_of
from tests.batching import chunk_of, failure_of
from tests.lengths.test_checks import SMALL

FORMATS = [(2, 2, 0), (3, 2, 1), (3, 3, 0), (4, 4, 1), (5, 3, 0), (6, 5, 1), (8, 8, 2), (16, 16, 8)]
SOME_AND_MANY = [(0, 150), pytest.param((150, 900), marks=pytest.mark.thorough)]


def tree(random, depth):
    if depth == 0 or random.random() < 0.12:
        return random.choice(["F", "U"])
    return "2" + tree(random, depth - 1) + tree(random, depth - 1)


def case(seed):
    """A code of any shape or a ranked one, a list's size, a check, and whether it is systematic."""
    random = np.random.default_rng(seed)
    length = int(random.choice([32, 64]))
    code = Code(tree(random, 5)) if seed % 2 else Code.classical(length, random.integers(1, length + 1))
    if seed % 15 == 1:  # leaves and subtrees of more than 32 copies
        code = Code(random.choice(["22FU2" + tree(random, 5) + "U", "2U" + tree(random, 6), "U"]).item())
    code = code.prune() if random.random() < 0.3 else code
    crc = Crc(0b1011) if code.bits > 3 and random.random() < 0.5 else None
    if seed % 6 == 0:
        code, crc = Code.classical(32, 9), SMALL
    size, systematic = (
        int(random.choice([1, 2, 3, 4, 7, 8, 8, 9, 16])),
        crc is not SMALL and random.random() < 0.3,
    )
    return random, code, size, crc, systematic


def assert_alike(random, code, scheme, systematic, noise):
    """A message under this noise fares alike in both engines, when decoded and when counted as zeros."""
    mode = {"order": "natural", "systematic": systematic}
    message = "".join(random.choice(["0", "1"], scheme.message_bits(code.bits)))
    block = Block.draw(code, message=message, llr=noise.tolist(), decoder=scheme, **mode)
    ratios = noise * [1 - 2 * int(bit) for bit in block.codeword]
    rule = {"exact": scheme.exact, "fixed": scheme.fixed, "sent": block.sent_bits}
    paths = decide_by_list(code, ratios.tolist(), scheme.list_size, scheme.crc, **rule, **mode)
    best = winner(paths.candidates)
    expected = [ERASED if best.crc_ok is False else int(bit) for bit in best.message]
    assert decode(code, ratios, soft=True, decoder=scheme, **mode).tolist() == expected
    if best.metric == np.inf:  # certainties that disagree, which no channel gives for a codeword
        return None
    coins = np.array([list(block.sent_bits)], np.uint8)
    won = decode_lists(code, noise[None], Decoding(scheme, systematic), coins)
    shown, sent = (best.message, message) if systematic else (best.bits, block.sent_bits)
    assert won.bits[0, : len(sent)].tolist() == [a != b for a, b in zip(shown, sent, strict=True)]
    assert won.right[0] == best.sent and (won.shaken[0] or not won.right[0]) == (paths.loss is not None)
    leaves = [place for place, letter in enumerate(str(code)) if letter != "2"]
    receivers = np.repeat(leaves, [leaf.copies for leaf in code.leaves])
    is_cut = paths.loss is not None and "cut" in paths.loss.kind
    assert won.leaf[0] == (receivers[paths.loss.stage - 1] if is_cut else -1)
    return paths.loss and paths.loss.kind


@pytest.mark.parametrize("seeds", SOME_AND_MANY, ids=str)
def test_the_engines_agree_at_the_edges_of_every_format(seeds):
    fates = set()
    for seed in range(*seeds):
        random, code, size, crc, systematic = case(seed)
        fixed = Format(*FORMATS[random.integers(len(FORMATS))])
        most = fixed.most_channel
        edges = random.choice([0, 0.5, 1, 1.5, most / 2, most - 1, most, most, most + 1, np.inf], code.length)
        edges *= np.where(random.random(code.length) < random.choice([0.05, 0.15, 0.4]), -1, 1)
        values = edges if random.random() < 0.6 else random.normal(0.6, 0.6, code.length) * most
        scheme = SCL(size, crc, fixed=fixed)
        fates.add(assert_alike(random, code, scheme, systematic, values / 2**fixed.fraction))
    assert fates >= {None, "cut", "tied at the cut", "tied at the end"}


@pytest.mark.parametrize("seeds", SOME_AND_MANY, ids=str)
def test_the_exact_rule_agrees_on_huge_and_tiny_ratios(seeds):
    for seed in range(seeds[0], seeds[1] * 2 // 3):
        random, code, size, crc, systematic = case(seed)
        noise = random.normal(1.2, 1, code.length) * random.choice(
            [1e-200, 1e-8, 0.3, 2, 2, 2, 40, 900, 1e300]
        )
        odd = random.random(code.length) < random.choice([0, 0.1, 0.3])
        noise[odd] = random.choice([np.inf, 1e308, 745, 1e-10, -1e-300, 5e-324], odd.sum())
        assert_alike(random, code, SCL(size, crc, exact=True), systematic, noise)


@pytest.mark.parametrize("size", [4, 12])
@pytest.mark.parametrize("kind", [np.int8, np.int16])
def test_whole_numbers_are_clipped_and_not_scaled(kind, size):
    code, scheme = Code.classical(32, 16), SCL(size, fixed=(6, 5, 2))
    values = np.random.default_rng(1).choice([-128, -16, -3, -1, 0, 1, 2, 15, 127], (40, 32))
    given = decode(code, values.astype(kind), soft=True, decoder=scheme)
    assert (given == decode(code, values / 4, soft=True, decoder=scheme)).all()
    assert (given != decode(code, values, soft=True, decoder=scheme)).any()


def test_metrics_too_wide_for_a_short_list_do_not_overflow():
    ratios = np.repeat([-32767, 32000], 4096)  # on which the first frozen leaf charges nearly 2²⁷
    decoder = SCL(2, fixed=(16, 16, 0))
    assert decode(Code("2F" * 13 + "U"), ratios, soft=True, order="natural", decoder=decoder).tolist() == [1]


@pytest.mark.parametrize("channel", [BSC(0.1), AWGN(esn0=-1)], ids=str)
@pytest.mark.parametrize("adaptive", [False, True])
def test_counted_and_found_failures_fail_on_the_automata(channel, adaptive):
    code, mode = Code.classical(32, 20), {"list_size": 4, "crc": 0b1011, "fixed": (4, 3, 0)}
    decoding = Decoding(SCL(**mode, adaptive=adaptive))
    tally, failures = count_chunk(chunk_of(code, channel, False, 1, 0, 16, 16, decoding))
    assert len(failures) == tally.errors > 0
    block = Block.draw(code, channel=channel, decoder=SCL(**mode), seed=1)
    assert all(Simulation.of(failing_block(block, each)).finish().block_error for each in failures)
    for each in (code, FittedCode.classical(27, 17)):
        assert Simulation.of(failure_of(each, channel, seed=1, decoder=SCL(**mode))).finish().block_error


def test_a_list_of_1_counts_what_its_own_decoder_loses():
    """A count leaves out the blocks that plain successive cancellation gets right. Here none is left out."""
    code, scheme, channel = Code.classical(64, 32), SCL(1, fixed=(4, 3, 0)), AWGN(esn0=-1)
    tally, _ = count_chunk(chunk_of(code, channel, False, 1, 0, 256, 0, Decoding(scheme)))
    fill, _ = arrivals(medium_of(channel), 64 * 256, exact=False, seed=1, key=(0,))
    fill(noise := np.empty(64 * 256))
    won = decode_lists(code, noise.reshape(64, 256).T, Decoding(scheme))
    assert 0 < tally.errors == np.count_nonzero(won.shaken | ~won.right) < 256


@pytest.mark.parametrize("scheme", [SCL(8, "crc6", fixed=(6, 5, 1)), SCL(8, "crc6", exact=True)], ids=str)
@pytest.mark.parametrize(("length", "blocks"), [(256, 2), pytest.param(2048, 8, marks=pytest.mark.thorough)])
def test_the_engines_agree_on_longer_codes(scheme, length, blocks):
    code, random = Code.classical(length, length // 2), np.random.default_rng(1)
    for _ in range(blocks):
        assert_alike(random, code, scheme, False, random.normal(2.6, 5.2**0.5, length))
