"""Failing blocks of a sweep, kept as traces that `explain --replay` opens."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from automata.batch.choices import Decoding
from automata.batch.estimate import Estimate
from automata.batch.searching import find_failure
from automata.model.blocks.block import Block
from automata.model.decoding.base import Scheme, Use
from automata.model.decoding.keywords import scheme_of
from automata.model.decoding.own import OwnDecoder
from automata.records.trace import first_line, write_trace
from automata.sweeps.claiming import probe_folder
from automata.sweeps.naming import Name, code_id, guests_of
from automata.sweeps.pools import Pool
from automata.sweeps.scheduling import count_all
from circuits.lengths.fitted import segments_of
from circuits.support import limits
from circuits.support.errors import InputError, LimitError
from circuits.support.orders import Order
from circuits.support.storage import files

KEPT = 3  # for each point
_SEARCH = 100  # times the blocks that a failure has taken so far
_WHOLE_TRACE_LENGTH = 1024  # beyond it, a trace takes longer than the point; its first line fixes the run


class FailureFolder:
    """Where the first few failing blocks of each point go. Among rivals, only those that another decodes."""

    def __init__(self, path: files.FilePath, names: Mapping[Estimate, Name], order: Order) -> None:
        if any(segments_of(estimate.sent_code) > 1 for estimate in names):
            raise InputError(
                "5G splits this message into two segments, and a saved failure is one block for the "
                "automata; leave out --save-failures"
            )
        longest = max(estimate.mother.length for estimate in names)
        who = "saved failures"
        limits.require_length(longest, limits.SAVED_FAILURE_LENGTH, who, "leave out --save-failures")
        try:
            for decoding in dict.fromkeys(estimate.decoding for estimate in names):
                _replayer(decoding).require_automata_length(longest)
        except LimitError as error:
            raise LimitError(f"{str(error).partition(';')[0]}; leave out --save-failures") from None
        self.path, self._names, self._order = files.make_folder(path), names, order
        self._kept = dict.fromkeys(names, 0)
        with files.reporting("write in", path):
            probe_folder(self.path)

    def wanted(self, estimate: Estimate) -> int:
        """How many more failures of this point there is room for."""
        return KEPT - self._kept[estimate]

    def keep(self, estimate: Estimate, failures: Sequence[Any]) -> None:
        """Save the failures of the chunk that the point is about to take."""
        for failure in failures[: self.wanted(estimate)]:
            self._write(estimate, self._kept[estimate], failure)
            self._kept[estimate] += 1

    def catch_up(self, estimate: Estimate, pool: Pool) -> None:
        """Save the failures that an earlier run counted but did not save, or others like them."""
        due = min(estimate.tally.errors, KEPT)
        missing = [number for number in range(due) if not self._file(estimate, number).exists()]
        if missing and (estimate.decoding.rivals or guests_of(estimate.channel, estimate.decoding)):
            self._count_again(estimate, pool)
            return
        for number in missing:
            self._write(estimate, number, None)
        self._kept[estimate] = due

    def _count_again(self, estimate: Estimate, pool: Pool) -> None:
        """No search knows the rivals or a user's class, but the seed gives the same blocks again."""
        goal = replace(estimate.goal, max_errors=estimate.tally.errors, max_blocks=estimate.tally.blocks)
        channel = estimate.chunk(0).unrated or estimate.channel
        again = Estimate(estimate.sent_code, channel, goal, estimate.seed, estimate.decoding)
        for _, counted in count_all([again], pool, self.wanted(estimate)):
            self.keep(estimate, counted.failures)
            again.tally += counted.tally
            if not self.wanted(estimate):
                break

    def _file(self, estimate: Estimate, number: int) -> Path:
        name = self._names[estimate]
        parts = name.channel_stem, code_id(estimate.sent_code)[:7], "lost-by" * name.setting.paired
        return self.path / f"{'-'.join(filter(None, [*parts, name.decoder_stem]))}-{number + 1}.jsonl"

    def _write(self, estimate: Estimate, number: int, failure: Any) -> None:
        tally, decoding = estimate.tally, estimate.decoding
        block = Block.draw(
            estimate.sent_code,
            channel=estimate.channel,
            decoder=_replayer(decoding),
            systematic=decoding.systematic,
            seed=estimate.seed + number,
            order=self._order,
        )
        if failure is None:
            block = find_failure(block, most_blocks=_SEARCH * tally.blocks // tally.errors)
        else:
            block = estimate.kind.failing_block(block, failure)
        block = replace(block, seed=None)  # no seed of `run` draws this block
        if estimate.mother.length * block.scheme.breadth <= _WHOLE_TRACE_LENGTH:
            write_trace(block, self._file(estimate, number))
        else:
            files.write_text(self._file(estimate, number), first_line(block))


def _replayer(decoding: Decoding) -> Scheme:
    """The decoder of the traces. A file never imports a user's class, so one of ours stands in for that."""
    scheme = decoding.scheme
    ours = (each for each in (scheme, *decoding.rivals) if not isinstance(each, OwnDecoder))
    fitting = next((each for each in ours if each.crc == scheme.crc), None)
    return (fitting or scheme_of(None, {"crc": scheme.crc})).for_use(Use.DECODING)
