"""Failing blocks of a sweep, kept as traces that `explain --replay` opens."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from automata.batch.estimate import Estimate
from automata.batch.searching import find_failure
from automata.model.blocks.block import Block
from automata.model.decoding.base import Use
from automata.records.trace import first_line, write_trace
from automata.sweeps.claiming import probe_folder
from automata.sweeps.rows import Setting, code_id
from circuits import Code
from circuits.channels import Axis
from circuits.support import limits
from circuits.support.errors import LimitError
from circuits.support.orders import Order
from circuits.support.storage import files

KEPT = 3  # for each point
_SEARCH = 100  # times the blocks that a failure has taken so far
_WHOLE_TRACE_LENGTH = 1024  # beyond it, a trace takes longer than the point; its first line fixes the run


class FailureFolder:
    """Where the first few failing blocks of each point go."""

    def __init__(self, path: files.FilePath, estimates: Sequence[Estimate], axis: Axis, order: Order) -> None:
        longest = max(estimate.length for estimate in estimates)
        who = "the automata, which replay saved failures"
        limits.require_length(longest, limits.AUTOMATA_LENGTH, who, "leave out --save-failures")
        try:
            estimates[0].decoding.scheme.require_automata_length(longest)
        except LimitError as error:
            raise LimitError(f"{str(error).partition(';')[0]}; leave out --save-failures") from None
        self.path, self.axis, self.order = files.make_folder(path), axis, order
        with files.reporting("write in", path):
            probe_folder(self.path)

    def keep(self, estimate: Estimate, failures: Sequence[Any]) -> None:
        """Save the failures of the chunk that the point is about to take."""
        for number, failure in zip(range(estimate.tally.errors, KEPT), failures, strict=False):
            self._write(estimate, number, failure)

    def catch_up(self, estimate: Estimate) -> None:
        """Blocks that an earlier run counted but did not save are gone, so draw others like them."""
        for number in range(min(estimate.tally.errors, KEPT)):
            if not self._file(estimate, number).exists():
                self._write(estimate, number, None)

    def _file(self, estimate: Estimate, number: int) -> Path:
        point = f"{self.axis.prefix}{self.axis.level(estimate.channel)!r}"
        parts = [point, code_id(estimate.code)[:7], *Setting(decoder=estimate.decoding.name).words]
        return self.path / f"{'-'.join(parts)}-{number + 1}.jsonl"

    def _write(self, estimate: Estimate, number: int, failure: Any) -> None:
        tally, decoding = estimate.tally, estimate.decoding
        block = Block.draw(
            Code(estimate.code),
            channel=estimate.channel,
            decoder=decoding.scheme.for_use(Use.DECODING),
            systematic=decoding.systematic,
            seed=estimate.seed + number,
            order=self.order,
        )
        if failure is None:
            block = find_failure(block, most_blocks=_SEARCH * tally.blocks // tally.errors)
        else:
            block = estimate.kind.failing_block(block, failure)
        block = replace(block, seed=None)  # no seed of `run` draws this block
        if estimate.length * block.scheme.breadth <= _WHOLE_TRACE_LENGTH:
            write_trace(block, self._file(estimate, number))
        else:
            files.write_text(self._file(estimate, number), first_line(block))
