"""Successive cancellation in fixed point. `noise` hands its work over to this when there is a format."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.kernels.plain_rows import PIECE, RowArray
from automata.batch.layout import Bytes, Layout, Rows, empty_words, slices
from automata.batch.quantizing import Wholes, as_whole, whole_type
from automata.batch.subtrees import AFTER, COPIES, KIND, LEAF, UNCODED, Numbers, subtrees
from automata.batch.tally import MOST_GUESSES, WRONG
from automata.batch.whole_arrivals import WholeArrivals
from automata.model.fixed import Format
from circuits import Code

# The bytes of a row, and the longest code that has them: longer ones get one `PIECE`, to save memory.
# These and the size of a draw fix what a seed gives, so they do not follow the processor.
_ROW, _LONGEST_WIDE = 64, 2**17
_DRAWN_SYMBOLS = 2**19
_ROUND_BLOCKS = 2**14  # between two looks at the counts
_CONVERTED_SYMBOLS, _CALL_SYMBOLS = 2**18, 2**24  # at a time: within the cache, and within Ctrl-C's patience


class Failed(NamedTuple):
    """The failing blocks among some."""

    ties: Numbers  #: as `Tally.blind` counts them
    first: Numbers  #: the leaf that fails first
    arrived: Wholes  #: for as many as were wanted, a row of the channels' values, in the natural order


def decode(
    layout: Layout, blocks: NDArray[Any], positions: Rows, fixed: Format, systematic: bool
) -> Bytes | None:
    """The K bits of each block of real ratios or whole numbers. None if a ratio is NaN."""
    from automata.decoders.sc.kernels.fixed.decoders import decode_blocks

    code, kind, lanes = layout.code, whole_type(fixed), _lanes(layout.code, fixed)
    # A code shorter than 16 becomes the ♯ end of one that long, whose other channels deliver 0.
    whole = code if code.length >= 16 else Code("2F" * (4 - code.depth) + str(code))
    length, skipped = whole.length, whole.length - code.length
    wires, replies, decided = (_rows(code, fixed, rows) for rows in (2 * length, length // 8, length))
    places, sources = np.arange(length, 2 * length), np.zeros(length, np.intp)
    wires["lanes"][0], sources[skipped + positions] = 0, places[: code.length]  # row 0 of the wires is spare
    shown = _at_least_a_piece(skipped + layout.shown_rows(systematic))
    limits = fixed.most_channel, fixed.most_inner
    rule = subtrees(whole), _shapes(whole), limits, bool(systematic), (wires, replies, decided), sources
    messages = np.empty((len(blocks), code.bits), np.uint8)
    is_ready = blocks.dtype == kind and blocks.flags.c_contiguous and blocks.flags.aligned
    step = lanes * max(1, (_CALL_SYMBOLS if is_ready else _CONVERTED_SYMBOLS) // (lanes * len(places)))
    even = len(blocks) - len(blocks) % lanes
    for given, wanted in ((blocks[:even], messages[:even]), (blocks[even:], messages[even:])):
        for some in slices(len(given), step):
            values, bits = given[some] if is_ready else as_whole(given[some], fixed), wanted[some]
            if values is None:
                return None
            values = _padded(values, max(len(values), lanes), len(places)).view()
            values.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
            shape = len(values), len(shown)
            if kind is np.int8 and bits.shape == shape:
                decode_blocks(*rule, values, places, shown, bits.view(kind))
            else:
                decode_blocks(*rule, values, places, shown, wider := np.empty(shape, kind))
                bits[:] = wider[: len(bits), : code.bits]
    return messages


def mistakes(code: Code, noise: NDArray[Any], positions: Rows, fixed: Format) -> tuple[Numbers, Numbers]:
    """Each block's ties as `Tally.blind` counts them, and the leaf that fails first if it has any.

    `noise` has ratios or whole numbers, relative to the codewords. Its columns are the rows `positions`.
    """
    values, lanes = as_whole(noise, fixed), _lanes(code, fixed)
    assert values is not None  # no channel gives NaN
    batches = -(-len(values) // lanes)
    arrived = _rows(code, fixed, batches * code.length)
    by_lane = _padded(values, batches * lanes, code.length).reshape(batches, lanes, code.length)
    arrived["lanes"].reshape(batches, code.length, lanes)[:, positions] = by_lane.transpose(0, 2, 1)
    outcomes = _Outcomes(code, fixed, batches)
    outcomes.follow(arrived, 0)
    return outcomes.ties(slice(len(values))), outcomes.first[: len(values)]


def failing(code: Code, source: WholeArrivals, fixed: Format, blocks: int, wanted: int) -> Iterator[Failed]:
    """Draw blocks of zeros, and give those that fail, with what arrived in the first `wanted` of them."""
    lanes = _lanes(code, fixed)
    batches = max(1, min(_DRAWN_SYMBOLS // (lanes * code.length), -(-blocks // lanes)))
    arrived, drawn = _rows(code, fixed, batches * code.length), batches * lanes
    values = arrived["lanes"].reshape(batches, code.length, lanes)
    draws = max(1, min(_ROUND_BLOCKS // drawn, _CALL_SYMBOLS // values.size))
    outcomes = _Outcomes(code, fixed, draws * batches)
    for done in range(0, blocks, draws * drawn):
        size, kept = min(draws * drawn, blocks - done), [values[:0, :, 0]]
        for start in range(0, size, drawn):
            source.fill(values)
            outcomes.follow(arrived, start // lanes)
            if wanted:
                some = outcomes.failed(slice(start, min(start + drawn, size)))[:wanted]
                kept.append(values[some // lanes, :, some % lanes])
                wanted -= len(some)
        if len(failed := outcomes.failed(slice(size))):
            yield Failed(outcomes.ties(failed), outcomes.first[failed], np.concatenate(kept))


class _Outcomes:
    """What becomes of each block in some batches of zeros."""

    def __init__(self, code: Code, fixed: Format, batches: int) -> None:
        self._rule = subtrees(code), fixed.most_inner, _rows(code, fixed, 2 * code.length)
        self._rows = _rows(code, fixed, batches), _rows(code, fixed, batches)
        self._lowest: Wholes = self._rows[0].view(whole_type(fixed))
        self._ties: Wholes = self._rows[1].view(whole_type(fixed))
        self.first = np.zeros(len(self._ties), np.int64)
        self._leaves = self.first.reshape(batches, -1)

    def follow(self, arrived: RowArray, batch: int) -> None:
        """Fill in the batches from this one on, each from N rows."""
        from automata.decoders.sc.kernels.fixed.mistakes import count_mistakes

        count_mistakes(*self._rule, arrived, batch, *self._rows, self._leaves)

    def failed(self, blocks: slice) -> Rows:
        return np.flatnonzero(self._lowest[blocks] < 1)

    def ties(self, blocks: slice | Rows) -> Numbers:
        """The ties of each of these blocks as `Tally.blind` counts them, or `WRONG` for a wrong bit."""
        return np.where(
            self._lowest[blocks] < 0, np.int64(WRONG), np.minimum(self._ties[blocks], MOST_GUESSES)
        )


@lru_cache(maxsize=2)
def _shapes(code: Code) -> Numbers:
    """For each vertex of up to eight copies, its subtree as the kernels of `small` read it."""
    tree = subtrees(code)
    shapes: Numbers = np.minimum(tree[KIND], UNCODED)  # which stands for any split here
    for copies in (2, 4, 8):
        splits = np.flatnonzero((tree[COPIES] == copies) & (tree[KIND] > LEAF))
        shapes[splits] |= shapes[splits + 1] << 2 | shapes[tree[AFTER, splits + 1]] << 2 * copies
    return shapes


def _lanes(code: Code, fixed: Format) -> int:
    return (_ROW if code.length <= _LONGEST_WIDE else PIECE) // np.dtype(whole_type(fixed)).itemsize


def _rows(code: Code, fixed: Format, count: int) -> RowArray:
    row = _row_type(np.dtype(whole_type(fixed)), _lanes(code, fixed))
    return empty_words(count * row.itemsize // 8).view(row)


@cache  # Numba is slow to recognise a record's type unless it is the same object
def _row_type(kind: np.dtype[Any], lanes: int) -> np.dtype[np.void]:
    return np.dtype([("lanes", kind, (lanes,))])


def _at_least_a_piece(rows: Rows) -> Rows:
    return np.append(rows, np.zeros(PIECE - len(rows), np.intp)) if len(rows) < PIECE else rows


def _padded(values: Wholes, blocks: int, columns: int) -> Wholes:
    if values.shape == (blocks, columns):
        return values
    padded = np.ones((blocks, columns), values.dtype)
    padded[: len(values), : values.shape[1]] = values
    return padded
