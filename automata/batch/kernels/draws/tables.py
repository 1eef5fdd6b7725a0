"""Whole numbers drawn straight from a table of their law.

A value with probability p has ⌊p·`SLOTS`⌋ slots of the table, so nearly every draw is one look-up. The
slots that are left over hold a mark. A draw that meets it is made again with 63 bits, from what the
rounding left of each probability. So every probability is right to within 2⁻⁶³, far out in the tails too.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.draws.randomness import LANES, Words, next_word
from automata.batch.kernels.plain_rows import LINE
from automata.batch.kernels.rows import find
from automata.batch.layout import Wholes
from circuits.channels import Floats

SLOTS = 2**15  # few enough for the nearest cache
_WORDS = 512  # at a time, each for four values


class Table(NamedTuple):
    slots: Wholes
    mark: int  #: the most negative number of the type, which no format uses
    values: Wholes  #: those of the second draw
    ends: Words  #: it gives the first value whose end lies above 63 random bits
    guide: NDArray[np.intp]  #: where that search may begin, by the leading bits
    shift: int  #: how many bits follow those


def table_of(values: Wholes, chances: Floats) -> Table:
    """The table for distinct values with these probabilities."""
    rests, counts = np.modf(chances * SLOTS)
    mark = int(np.iinfo(values.dtype).min)
    slots = np.full(SLOTS, mark, values.dtype)
    slots[: int(counts.sum())] = values.repeat(counts.astype(np.intp))
    shares = np.rint(rests / (rests.sum() or 1) * 2.0**63).astype(np.uint64)
    largest = shares.argmax()
    shares[largest] = int(shares[largest]) + 2**63 - int(shares.sum())
    values, ends = values[shares > 0], shares[shares > 0].cumsum()
    shift = 61 - len(ends).bit_length()
    starts = np.arange(1 << 63 - shift, dtype=np.uint64) << uint64(shift)
    return Table(slots, mark, values, ends, ends.searchsorted(starts, "right"), shift)


def fill_from_table(values: Wholes, table: Table, state: Words) -> None:
    """Overwrite a flat array with independent values.

    >>> from automata.batch.kernels.draws.randomness import stream
    >>> values = np.empty(200_000, np.int8)
    >>> fill_from_table(values, table_of(np.array([-1, 4], np.int8), np.array([0.2, 0.8])), stream(1))
    >>> print(f"{values.mean():.1f}")
    3.0
    """
    _fill(values, tuple(table), state)  # Numba is slow to recognise a named tuple


@kernel
def _fill(values: Wholes, fields: tuple[Any, ...], state: Words) -> None:
    table = Table(*fields)
    words, slots = np.empty(_WORDS, np.uint64), table.slots
    halves, quarters = words.view(np.uint32), words.view(np.uint16)
    for start in range(0, len(values), 4 * _WORDS):
        _draw_slots(words, state)
        some = values[start : start + 4 * _WORDS]
        for i in range(len(some) // 8):  # unrolled, since a vector's look-ups are slower than single ones
            for k in range(4):
                both = halves[uint64(4 * i + k)]
                some[uint64(8 * i + 2 * k)] = slots[uint64(both & 0xFFFF)]
                some[uint64(8 * i + 2 * k + 1)] = slots[uint64(both >> 16)]
        for i in range(len(some) - len(some) % 8, len(some)):
            some[i] = slots[quarters[i]]
        _replace_marks(some, table, state)


@kernel(_nrt=False)
def _draw_slots(words: Words, state: Words) -> None:
    for first in range(0, _WORDS, 4 * LANES):
        for lane in range(LANES):  # whose state stays in registers for the four steps
            a, b = next_word(state, lane), next_word(state, lane)
            c, d = next_word(state, lane), next_word(state, lane)
            for step, word in enumerate((a, b, c, d)):
                words[uint64(first + step * LANES + lane)] = word & uint64((SLOTS - 1) * 0x0001000100010001)


@kernel(_nrt=False)
def _replace_marks(values: Wholes, table: Table, state: Words) -> None:
    even = len(values) - len(values) % LINE
    for start in range(0, even, LINE):
        place = find(values, start, table.mark)
        while place < LINE:
            values[start + place] = second_draw(table, next_word(state, 0))
            place = find(values, start, table.mark)
    for i in range(even, len(values)):
        if values[i] == table.mark:
            values[i] = second_draw(table, next_word(state, 0))


@kernel(_nrt=False)
def second_draw(table: Table, word: np.uint64) -> int:
    """The value that 64 random bits give in place of the mark."""
    point = word >> uint64(1)
    place = table.guide[point >> uint64(table.shift)]
    while table.ends[place] <= point:
        place += 1
    value: int = table.values[place]
    return value
