"""Parity-check bits, which a receiver works out from earlier bits and need not guess."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from circuits.analysis.crc import Crc


def implied_bits(crc: Crc | None, systematic: bool) -> Mapping[int, tuple[int, ...]]:
    """For each receiver of a parity-check bit, the earlier receivers whose bits it sums.

    None of those has a parity-check bit itself. In a systematic block the checked bits are on the channels,
    so no receiver is implied.
    """
    return {} if crc is None or systematic else crc.implied


def parity_words(earlier: Sequence[int]) -> str:
    """
    >>> parity_words([0, 3, 7])
    'a parity-check bit, the sum of bits 0, 3 and 7'
    """
    if len(earlier) > 1:
        return f"a parity-check bit, the sum of bits {', '.join(map(str, earlier[:-1]))} and {earlier[-1]}"
    return "a parity-check bit, " + (
        f"a copy of bit {earlier[0]}" if earlier else "with no earlier bit to sum"
    )


def parity_masks(implied: Mapping[int, tuple[int, ...]]) -> tuple[list[int], list[int]]:
    """The same for a decoder that keeps all the running sums in one number, with a binary digit for each.

    Both lists end at the last parity-check bit. The first has the sums that each bit is added to, and the
    second the sum that it replies, or 0 if it is decided as usual.

    >>> parity_masks({2: (0,), 3: (0, 1)})
    ([3, 2, 0, 0], [0, 0, 1, 2])
    """
    size = max(implied, default=-1) + 1
    feeds, reads = [0] * size, [0] * size
    for digit, (bit, earlier) in enumerate(implied.items()):
        reads[bit] = 1 << digit
        for each in earlier:
            feeds[each] |= 1 << digit
    return feeds, reads
