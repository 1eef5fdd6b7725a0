"""From arrays of messages to their CRCs and codewords, which are the same for every kind of symbol."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from automata.batch.layout import ERASED, Bytes, Layout, Rows, empty_words, slices
from automata.batch.subtrees import Numbers
from circuits.analysis.crc import Crc


def random_messages(random: np.random.Generator, blocks: int, bits: int) -> Bytes:
    words = random.bit_generator.random_raw((blocks, -(-bits // 64))).astype("<u8")
    return np.unpackbits(words.view(np.uint8), axis=1, count=bits)


def codewords_of(layout: Layout, bits: Bytes, positions: Rows, systematic: bool) -> Bytes:
    """The codeword for each row of K bits. Its columns are the rows `positions`."""
    from automata.batch.kernels.encoders import encode_words, encode_words_systematically
    from automata.batch.kernels.slicing import slice_blocks, unslice_blocks

    code, width, bits = layout.code, layout.width(len(bits)), bits.view()
    bits.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
    message, codeword = empty_words(code.bits * width), empty_words(code.length * width)
    codewords = np.empty((len(bits), len(positions)), np.uint8)
    for batch in slices(len(bits), 64 * width):
        if systematic and code.bits:
            slice_blocks(bits[batch], layout.systematic_bits, width, (codeword,))
            encode_words_systematically(layout.leaves, width, codeword)
        else:
            slice_blocks(bits[batch], layout.message_rows, width, (message,))
            encode_words(layout.leaves, width, message, codeword)
        unslice_blocks(codewords[batch], positions, width, (codeword,))
    return codewords


def with_crc(messages: Bytes, crc: Crc | None) -> Bytes:
    """Each row, followed by its check.

    >>> with_crc(np.array([[1, 0, 1]], np.uint8), Crc.of("crc6"))
    array([[1, 0, 1, 0, 0, 0, 1, 1, 0]], dtype=uint8)
    """
    if crc is None:
        return messages
    syndromes = syndromes_of(crc, messages.shape[1] + crc.length)[: -crc.length].astype(np.uint32)
    checks = np.bitwise_xor.reduce(messages * syndromes, axis=1)
    return np.hstack([messages, (checks[:, None] >> np.arange(crc.length)[::-1] & 1).astype(np.uint8)])


def passes_crc(bits: Bytes, crc: Crc) -> NDArray[np.bool_]:
    """Whether each row ends in the check of the bits before it. A row with `ERASED` does not.

    >>> passes_crc(np.array([[1, 1], [1, 0], [ERASED, ERASED]], np.uint8), Crc.of("0x3"))
    array([ True, False, False])
    """
    remainders = np.bitwise_xor.reduce(bits * syndromes_of(crc, bits.shape[1]).astype(np.uint32), axis=1)
    passed: NDArray[np.bool_] = (remainders == 0) & (bits.max(axis=1) < ERASED)
    return passed


@lru_cache(maxsize=2)
def syndromes_of(crc: Crc, bits: int) -> Numbers:
    """The remainder of each bit alone. Those of the ones add up to 0 in a word that passes."""
    remainders, length = [1], crc.length
    for _ in range(bits - 1):
        doubled = remainders[-1] << 1
        remainders.append(doubled ^ crc.polynomial if doubled >> length else doubled)
    return np.array(remainders[::-1], np.int64)
