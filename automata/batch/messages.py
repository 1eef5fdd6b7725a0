"""From arrays of messages to their CRCs and codewords, which are the same for every kind of symbol."""

from functools import lru_cache
from typing import NamedTuple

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
    """The K bits of each message, which has its checks wherever the CRC puts them.

    >>> with_crc(np.array([[1, 0, 1]], np.uint8), Crc.of("crc6"))
    array([[1, 0, 1, 0, 0, 0, 1, 1, 0]], dtype=uint8)
    """
    if crc is None:
        return messages
    from automata.batch.kernels.checks import write_checks

    own = messages.shape[1]
    table = _table(crc, own + crc.length)
    if table.is_in_front:
        words = np.empty((len(messages), own + crc.length), np.uint8)
        words[:, :own] = messages
    else:
        words = messages.take(table.origins, axis=1)
    write_checks(_totals(messages, table.of_message, table.constant), table.checks, words)
    return words


def messages_of(bits: Bytes, crc: Crc | None) -> Bytes:
    """The message in the K bits along the last axis. It may be a view of them.

    >>> messages_of(np.array([[1, 0, 1]], np.uint8), Crc.of("0x3"))
    array([[1, 0]], dtype=uint8)
    """
    if crc is None:
        return bits
    table = _table(crc, bits.shape[-1])
    return bits[..., : len(table.places)] if table.is_in_front else bits.take(table.places, axis=-1)


def passes_crc(bits: Bytes, crc: Crc) -> NDArray[np.bool_]:
    """Whether each row of K bits satisfies all its checks. A row with `ERASED` does not.

    >>> passes_crc(np.array([[1, 1], [1, 0], [ERASED, ERASED]], np.uint8), Crc.of("0x3"))
    array([ True, False, False])
    """
    table = _table(crc, bits.shape[1])
    remainders = _totals(bits, table.syndromes, table.constant)
    passed: NDArray[np.bool_] = (remainders == 0) & (bits.max(axis=1) < ERASED)
    return passed


def syndromes_of(crc: Crc, bits: int) -> Numbers:
    """What each bit adds to the checks. In a word that passes, those of the ones add up to `constant_of`."""
    return _table(crc, bits).syndromes


def constant_of(crc: Crc, bits: int) -> int:
    """The checks of the message of zeros. They are 0, except on the downlink of 5G."""
    return _table(crc, bits).constant


class _Table(NamedTuple):
    syndromes: Numbers
    constant: int
    places: Rows  # of the message's bits
    is_in_front: bool  # whether those are the first places, in order
    origins: Rows  # the bit of the message at each place, or 0 at that of a check
    of_message: Numbers  # the syndromes of the message's bits
    checks: Rows  # the place of each bit of a syndrome, from the lowest


@lru_cache(maxsize=4)
def _table(crc: Crc, bits: int) -> _Table:
    of_bits, constant = crc.syndromes(bits)
    syndromes, places = np.array(of_bits, np.int64), np.array(crc.message_places(bits), np.intp)
    origins, in_order = np.zeros(bits, np.intp), np.arange(len(places))
    origins[places] = in_order
    checks = np.delete(np.arange(bits), places)
    checks = checks[np.argsort(syndromes[checks])]
    is_in_front = np.array_equal(places, in_order)
    return _Table(syndromes, constant, places, is_in_front, origins, syndromes[places], checks)


def _totals(bits: Bytes, syndromes: Numbers, constant: int) -> Numbers:
    from automata.batch.kernels.checks import add_syndromes

    totals, bits = np.full(len(bits), constant, np.int64), np.ascontiguousarray(bits, np.uint8).view()
    bits.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
    add_syndromes(bits, syndromes, totals)
    return totals
