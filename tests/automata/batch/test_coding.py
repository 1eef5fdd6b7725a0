import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from automata import Block, Simulation
from automata.batch import ERASED, decode, encode
from circuits import Circuit, Code, InputError, LimitError
from circuits.analysis.systematic import message_channels
from circuits.support.orders import bit_reversal
from tests.support import ASSEMBLED, BLOCKS, EXAMPLE, HAMMING, blocks, codes, subsets


def array(word):
    return np.array(["01?".index(symbol) for symbol in word], np.uint8)


def text(symbols):
    return "".join("01?"[symbol] for symbol in symbols)


@pytest.mark.parametrize("systematic", [False, True])
@pytest.mark.parametrize(
    "code", [Code("F"), Code("U"), *ASSEMBLED, EXAMPLE, HAMMING, Code("222UU2UU22UF2FF"), Code("22U2UU2F2UF")]
)
def test_every_erasure_pattern_decodes_as_in_the_automata(code, systematic):
    circuit, mode = Circuit(code), {"keep_going": True, "systematic": systematic}
    results = [
        Simulation(circuit, erased=erased, seed=seed, **mode).run()
        for seed, erased in enumerate(subsets(range(code.length)))
    ]
    codewords = encode(code, [array(result.block.message) for result in results], systematic=systematic)
    decoded = decode(code, [array(result.received) for result in results], systematic=systematic)
    assert [text(row) for row in codewords] == [result.codeword for result in results]
    assert [text(row) for row in decoded] == [result.decoded for result in results]


@given(st.booleans().flatmap(lambda systematic: blocks(6, keep_going=True, systematic=systematic)))
def test_random_blocks_of_random_trees_agree_with_the_automata(block):
    result = Simulation.of(block).run()
    assert text(encode(block.code, array(block.message), systematic=block.systematic)) == result.codeword
    assert text(decode(block.code, array(result.received), systematic=block.systematic)) == result.decoded


@pytest.mark.parametrize("systematic", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_long_full_tree_agrees_with_the_automata_after_a_loss(seed, systematic):
    code = Code.classical(256, 150)
    result = Simulation.of(
        Block.draw(code, erasure=0.4, seed=seed, keep_going=True, systematic=systematic)
    ).run()
    assert "?" in result.decoded
    assert text(decode(code, array(result.received), systematic=systematic)) == result.decoded


def test_a_long_tree_decodes_like_its_two_halves():
    random = np.random.default_rng(5)
    half = Code.from_frozen(8192, np.flatnonzero(random.random(8192) < 0.87).tolist())
    code = Code(f"2{half}{half}")
    messages = random.integers(2, size=(3, code.bits))
    received = encode(code, messages)
    received[:, 0::2][random.random((3, 8192)) < 0.01] = ERASED  # so ♭ sees these, and ♯ none
    flat = np.where(received[:, 0::2] == ERASED, ERASED, received[:, 0::2] ^ received[:, 1::2])
    assert (decode(code, received) == np.hstack([decode(half, flat), messages[:, half.bits :]])).all()


def test_the_vectors_of_a_separate_model():
    for vector in BLOCKS:
        code = Code(vector["code"])
        assert text(encode(code, array(vector["message"]))) == vector["codeword"]
        assert text(decode(code, array(vector["received"]))) == vector["decoded"]


def test_the_natural_order_is_that_of_komm():
    komm = pytest.importorskip("komm")
    code = Code.classical(64, 30)
    messages = np.random.default_rng(1).integers(2, size=(20, 30))
    assert (encode(code, messages, order="natural") == komm.PolarCode(6, code.frozen).encode(messages)).all()


@given(codes(), st.booleans())
def test_the_natural_order_is_the_bit_reversal(code, systematic):
    random, reversal = np.random.default_rng(2), bit_reversal(code.length)
    messages = random.integers(2, size=(9, code.bits))
    words = encode(code, messages, systematic=systematic)
    assert (encode(code, messages, order="natural", systematic=systematic) == words[:, reversal]).all()
    words[random.random(words.shape) < 0.3] = ERASED
    natural = decode(code, words[:, reversal], order="natural", systematic=systematic)
    assert (natural == decode(code, words, systematic=systematic)).all()


@given(codes(7))
def test_a_systematic_codeword_shows_its_message_and_belongs_to_the_code(code):
    messages = np.random.default_rng(3).integers(2, size=(5, code.bits))
    codewords = encode(code, messages, systematic=True)
    assert (codewords[:, message_channels(code)] == messages).all()
    assert (encode(code, decode(code, codewords)) == codewords).all()


@pytest.mark.parametrize("count", [0, 1, 7, 9, 63, 64, 65, 1000, 1536, 5003])
def test_a_block_does_not_depend_on_the_size_of_its_batch(count):
    code, random = Code.classical(1024, 512, 0.4), np.random.default_rng(count)
    messages = random.integers(2, size=(count, 512), dtype=np.uint8)
    received = np.where(
        random.integers(5, size=(count, 1024), dtype=np.uint8) < 2, ERASED, encode(code, messages)
    )
    decoded = decode(code, received)
    assert decoded.shape == messages.shape
    assert ((decoded == messages) | (decoded == ERASED)).all()
    for row in range(count - 1, -1, -max(1, count // 7)):
        assert (decode(code, received[row]) == decoded[row]).all()


@pytest.mark.parametrize("dtype", [bool, np.int8, np.uint8, np.int64, float])
def test_any_shape_and_type_of_array_is_taken_and_left_alone(dtype):
    messages = np.asfortranarray(np.random.default_rng(4).integers(2, size=(3, 5, 4)).astype(dtype))
    before = messages.copy()
    codewords = encode(HAMMING, messages)
    codewords.flags.writeable = False
    assert codewords.shape == (3, 5, 8)
    assert (decode(HAMMING, codewords) == before).all()
    assert (messages == before).all()


def test_an_array_that_needs_no_copy_stays_writable():
    messages = np.ones((2, 4), np.uint8)
    encode(HAMMING, messages)
    assert messages.flags.writeable


def test_the_blocks_of_a_long_code_come_through_in_several_batches():
    code = Code("2F" * 19 + "2UU")
    messages = np.random.default_rng(6).integers(2, size=(65, 2))
    assert (decode(code, encode(code, messages)) == messages).all()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: encode(HAMMING, [1, 0, 1]), "K = 4 bits"),
        (lambda: encode(HAMMING, 1), "K = 4 bits"),
        (lambda: encode(HAMMING, [[1, 0, 1, 1], [1]]), "differ in length"),
        (lambda: encode(HAMMING, "10x1"), "word 0 has"),
        (lambda: encode(HAMMING, [1, 0, 2, 1]), r"messages\[2\] is 2"),
        (lambda: encode(HAMMING, [1, 0, 256, 1]), r"messages\[2\] is 256"),
        (lambda: encode(HAMMING, [[1, 0, 0.5, np.nan]]), r"messages\[0, 2\] is 0.5"),
        (lambda: encode("2FU", [1]), "takes a Code"),
        (lambda: decode(HAMMING, [0] * 7), "N = 8 symbols"),
        (lambda: decode(HAMMING, [-1] * 8), "0, 1 and ERASED"),
        (lambda: decode(HAMMING, [0] * 8, order="reversed"), "paper or natural"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(InputError, match=words):
        call()


@pytest.mark.parametrize("depth", [23, 64])
@pytest.mark.parametrize("function", [encode, decode])
def test_a_code_past_the_limit_is_refused(function, depth):
    with pytest.raises(LimitError, match="limit of 4,194,304 for the batch engine"):
        function(Code("2F" * depth + "U"), [1])
