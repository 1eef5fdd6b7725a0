"""The general way to count: send blocks, and let the decoder's judge say which of them are lost."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from automata.batch.arrivals import struck
from automata.batch.choices import Decoding
from automata.batch.counting import Chunk, Counted
from automata.batch.gathering import message_length, span, struck_as_sent
from automata.batch.layout import ERASED, Bytes, Rows, layout_of
from automata.batch.segments import joint_blind
from automata.batch.sending import Sent, Source, may_stop
from automata.batch.subtrees import Numbers
from automata.batch.tally import MOST_GUESSES, WRONG, Tally
from automata.model.blocks.block import Block, with_decoder
from automata.model.decoding.base import Scheme
from circuits import Code


class Verdicts(NamedTuple):
    """What a decoder made of some blocks."""

    blind: Numbers  #: for each block, its c as `Tally.blind` counts it, which is 0 unless it is lost
    leaves: Sequence[str] = ()  #: the leaf that failed first, for each lost block that has one
    wrong_bits: Numbers | None = None  #: if they are counted: for each block, or each lost one
    passes: Numbers | None = None  #: for each block, if the decoder makes several
    #: By row, the decoder with which the automata repeat a failure, where that is not the one that was asked.
    schemes: Mapping[int, Scheme] = {}


Judge = Callable[[Sent], Verdicts]


class Failure(NamedTuple):
    """A lost block, with the message that was really sent."""

    message: str
    noise: list[float]  #: the N ratios relative to the codeword, in the paper's order
    scheme: Scheme | None
    sent_noise: list[float] | None = None  #: as `Sent` has it

    @classmethod
    def of(cls, sent: Sent, verdicts: Verdicts, row: int) -> Failure:
        one = sent[row : row + 1]
        noise = one.noise[0, one.positions][one.layout.channel_rows]
        message = "".join(map(str, one.messages[0].tolist()))
        sent_noise = None if one.sent_noise is None else one.sent_noise[0].tolist()
        return cls(message, noise.tolist(), verdicts.schemes.get(row), sent_noise)

    def as_block(self, block: Block) -> Block:
        """This failure as a block that the automata can run, with its other fields taken from `block`."""
        block = with_decoder(block, self.scheme) if self.scheme else block
        block = replace(block, message=self.message)
        return (
            struck(block, self.noise) if self.sent_noise is None else struck_as_sent(block, self.sent_noise)
        )


def compared(sent: Sent, decided: Bytes) -> Verdicts:
    """Judge by the K bits that were decided. An `ERASED` bit is lost, and counts as a wrong bit."""
    lost = np.flatnonzero((decided != sent.bits).any(axis=1))
    differs, erased = decided[lost] != sent.bits[lost], np.count_nonzero(decided[lost] == ERASED, axis=1)
    blind = np.zeros(len(sent), np.int64)
    blind[lost] = np.where(differs.sum(axis=1) > erased, WRONG, np.minimum(erased, MOST_GUESSES))
    if crc := sent.decoding.scheme.crc:
        differs = differs[:, np.array(crc.message_places(decided.shape[1]))]
    return Verdicts(blind, wrong_bits=differs.sum(axis=1))


def _of_both(judge: Judge, first: Sent, second: Sent, message_bits: int) -> Verdicts:
    """Judge blocks of two segments. A block takes as many passes as its slower segment."""
    early, leaves = judge(replace(first, second=None)), []
    blind, wrong = early.blind.copy(), _wrong_in_each(early)
    passes, is_lost = None if early.passes is None else early.passes.copy(), early.blind > 0
    for rows, fails_first in ((np.flatnonzero(~is_lost), True), (np.flatnonzero(is_lost), False)):
        if len(rows):
            late = judge(second[rows])
            blind[rows] = joint_blind(blind[rows], late.blind)
            wrong[rows] += _wrong_in_each(late)
            leaves += list(late.leaves) * fails_first
            if passes is not None and late.passes is not None:
                passes[rows] = np.maximum(passes[rows], late.passes)
    return Verdicts(blind, [*early.leaves, *leaves], np.minimum(wrong[blind > 0], message_bits), passes)


def _wrong_in_each(verdicts: Verdicts) -> Numbers:
    wrong = np.zeros(len(verdicts.blind), np.int64)
    if (given := verdicts.wrong_bits) is not None:
        wrong[slice(None) if len(given) == len(wrong) else verdicts.blind > 0] = given
    return wrong


def tally_of(verdicts: Verdicts, decoding: Decoding) -> Tally:
    """The counts of some blocks within a chunk. Adding them to a tally drops none of its leaves."""
    wrong = _histogram(verdicts.wrong_bits if decoding.bit_errors else None)
    wrong.pop(0, None)
    errors, leaves = int(np.count_nonzero(verdicts.blind)), Counter(verdicts.leaves)
    return Tally(_histogram(verdicts.blind), errors, leaves, wrong, _histogram(verdicts.passes), is_cut=True)


def _histogram(numbers: Numbers | None) -> dict[int, int]:
    if numbers is None:
        return {}
    found, counts = np.unique(numbers, return_counts=True)
    return dict(zip(found.tolist(), counts.tolist(), strict=True))


def count(code: Code, chunk: Chunk, judge_of: Callable[[Scheme], Judge]) -> Counted:
    """Count a chunk. With rivals, only blocks that one of them gets right are handed back."""
    tally = Tally()
    failures: list[Failure] = []
    channel, scheme = chunk.unrated or chunk.channel, chunk.decoding.scheme
    source = Source(layout_of(code), channel, chunk.decoding, chunk.seed, fitted=chunk.fitted)
    judge, bits = judge_of(scheme), message_length(source.code, scheme)
    for start, sent in source.rounds(chunk.start, chunk.blocks):
        verdicts = judge(sent) if sent.second is None else _of_both(judge, sent, sent.second, bits)
        lost = np.flatnonzero(verdicts.blind)
        tally += tally_of(verdicts, chunk.decoding)
        if len(lost) and len(failures) < chunk.keep:
            if chunk.decoding.rivals:
                lost = _won_by_a_rival(source, start, sent, lost, judge_of)
            failures += [Failure.of(sent, verdicts, row) for row in lost[: chunk.keep - len(failures)]]
    is_cut = not may_stop(span(source.code), chunk.start + chunk.blocks)
    return Counted(replace(tally, is_cut=is_cut), failures)


def failures_of(source: Source, judge: Judge, blocks: int) -> Iterator[Failure]:
    """The lost blocks among the first of a source."""
    for _, sent in source.rounds(0, blocks):
        verdicts = judge(sent)
        yield from (Failure.of(sent, verdicts, row) for row in np.flatnonzero(verdicts.blind).tolist())


def _won_by_a_rival(
    source: Source, start: int, sent: Sent, lost: Rows, judge_of: Callable[[Scheme], Judge]
) -> Rows:
    ours, won = source.decoding, np.zeros(len(lost), bool)
    for rival in ours.rivals:
        decoding = Decoding(rival, ours.systematic)
        if rival.crc == ours.scheme.crc:
            theirs = replace(sent, decoding=decoding)
        else:  # it sends other codewords, at another rate
            ((_, theirs),) = replace(source, decoding=decoding).rounds(start, len(sent))
        won |= judge_of(rival)(theirs[lost]).blind == 0
    return lost[won]
