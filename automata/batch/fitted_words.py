"""Arrays of words of any length: from messages to segments, and from the E sent bits to the mother's N."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.layout import ERASED, Bytes, Rows, slices
from circuits.lengths.fitted import AnyCode, FittedCode, chain_of, mother_of, segments_of
from circuits.lengths.matching import Matching

if TYPE_CHECKING:
    from circuits.lengths.chain import Chain

_RATIOS_AT_ONCE, _SYMBOLS_AT_ONCE = 2**17, 2**21  # so that a decoder finds them in the cache


def split_messages(code: AnyCode, messages: Bytes) -> Bytes:
    """A row for each segment. An odd message gets a leading 0."""
    if (chain := chain_of(code)) is None or chain.segments == 1:
        return messages
    if chain.message_bits % 2:
        messages = np.hstack([np.zeros((len(messages), 1), np.uint8), messages])
    return messages.reshape(-1, chain.segment.message_bits)


def joined_messages(code: AnyCode, halves: Bytes) -> Bytes:
    """The way back. A message is erased whole if either segment is, or if its leading 0 came out as 1."""
    if (chain := chain_of(code)) is None or chain.segments == 1:
        return halves
    messages, filler = halves.reshape(-1, 2 * halves.shape[1]), chain.message_bits % 2
    failed = (halves.min(axis=1) == ERASED).reshape(-1, 2).any(axis=1)
    messages[failed | (messages[:, :filler] == 1).any(axis=1)] = ERASED
    return messages[:, filler:]


def split_words(code: AnyCode, words: NDArray[Any]) -> NDArray[Any]:
    """A row for each segment, without the 0 that ends an odd word."""
    each = code.length // (segments := segments_of(code))
    return words[:, : segments * each].reshape(-1, each)


def joined_words(code: AnyCode, segments: Bytes) -> Bytes:
    words = segments.reshape(-1, segments_of(code) * segments.shape[1])
    return words if words.shape[1] == code.length else np.pad(words, ((0, 0), (0, 1)))


class Plan(NamedTuple):
    """How words are gathered. The kernels explain the first three."""

    first: Rows
    unsent: Rows
    repeats: Rows
    is_known: bool  #: whether the unsent channels are sure zeros
    width: int  #: of a gathered word
    columns: Rows  #: where each of the mother's channels stands in it


@lru_cache(maxsize=2)
def plan_of(matching: Matching, *, in_place: bool) -> Plan:
    """Symbols may stay `in_place`, with one more column for all the unsent, which saves moving each one."""
    size, length = matching.mother_length, len(matching.sources)
    sent, earliest = np.unique(matching.sources, return_index=True)
    first, later = np.full(size, length * in_place), np.delete(np.arange(length), earliest)
    first[sent] = earliest
    columns = first if in_place else np.arange(size)
    unsent, repeats = np.unique(columns[matching.counts == 0]), [columns[matching.sources[later]], later]
    moved, width = (first[:0], length + 1) if in_place else (first, size)
    return Plan(moved, unsent, np.stack(repeats), matching.fit == "shortening", width, columns)


def gathered(plan: Plan, words: NDArray[Any], *, soft: bool) -> Iterator[tuple[slice, NDArray[Any]]]:
    """Some rows of `words` at a time, as the mother's decoder gets them. Each piece overwrites the last."""
    from automata.batch.kernels.gathering import gather_ratios, gather_symbols

    first, unsent, repeats, is_known, width, _ = plan
    step = 64 * max(1, (_RATIOS_AT_ONCE if soft else _SYMBOLS_AT_ONCE) // (64 * width))
    room: NDArray[Any] = np.empty((min(step, len(words)), width), np.float64 if soft else np.uint8)
    for rows in slices(len(words), step):
        some = np.require(words[rows], room.dtype, ["C", "A", "E"]).view()
        some.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
        mothers = room[: len(some)]
        if soft:
            gather_ratios(some, first, unsent, np.inf if is_known else 0.0, repeats, mothers)
        else:
            gather_symbols(some, first, unsent, 0 if is_known else ERASED, repeats, mothers)
        mothers.flags.writeable = False
        yield rows, mothers


def wrong_word_length(code: FittedCode, unit: str, got: int) -> str:
    """What follows the name of a word that has `got` symbols or values, and not E.

    >>> wrong_word_length(FittedCode.for_5g("broadcast"), "values", 512)
    "must have the E = 864 values that are sent; got 512, which is the mother code's N, before rate matching"
    """
    size, segments = mother_of(code).length, segments_of(code)
    known = {
        segments * size: "the mother code's N for each segment, before rate matching",
        size: "the mother code's N, before rate matching",
        code.length // segments: "one of its two segments; give the two as one word",
    }
    aside = f", which is {known[got]}" if got in known else ""
    return f"must have the E = {code.length:,} {unit} that are sent; got {got:,}{aside}"


def wrong_message_length(chain: Chain, got: int) -> str:
    """The same for a message of 5G."""
    known = {
        chain.message_bits + chain.padding: "its length with the padding; leave that out",
        chain.bits: "its length with the CRC; leave that out",
    }
    if chain.segments > 1:
        known = {chain.segment.message_bits: "one of its two segments; give the whole message"}
    aside = f", which is {known[got]}" if got in known else ""
    return f"must have the A = {chain.message_bits:,} bits of this code of 5G; got {got:,}{aside}"
