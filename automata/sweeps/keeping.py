"""Failing blocks of a sweep, kept as traces that `explain --replay` opens."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from automata.batch.estimate import Estimate
from automata.diagnosis.failures import draw_failure
from automata.model.block import Block
from automata.records.trace import first_line, write_trace
from automata.sweeps.claiming import probe_folder
from automata.sweeps.results import code_id
from circuits import Code
from circuits.support import files, limits
from circuits.support.orders import Order, renamed

KEPT = 3  # for each point
_WHOLE_TRACE_LENGTH = 1024  # beyond it, a trace takes longer than the point; its first line fixes the run


class FailureFolder:
    """Where the first few failing blocks of each point go."""

    def __init__(self, path: files.FilePath, estimates: Sequence[Estimate], order: Order = "paper") -> None:
        longest = max(estimate.length for estimate in estimates)
        who = "the automata, which replay saved failures"
        limits.require_length(longest, limits.AUTOMATA_LENGTH, who, "leave out --save-failures")
        self.path, self.order = files.make_folder(path), order
        with files.reporting("write in", path):
            probe_folder(self.path)

    def keep(self, estimate: Estimate, failures: list[list[int]]) -> None:
        """Save the failures of the chunk that the point is about to take."""
        for number, erased in zip(range(estimate.tally.errors, KEPT), failures, strict=False):
            code, seed = Code(estimate.code), estimate.seed + number
            self._write(
                estimate, number, Block.draw(code, erased=erased, erasure=estimate.erasure, seed=seed)
            )

    def catch_up(self, estimate: Estimate) -> None:
        """Blocks that an earlier run counted but did not save are gone, so draw others like them."""
        for number in range(min(estimate.tally.errors, KEPT)):
            if not self._file(estimate, number).exists():
                code, seed = Code(estimate.code), estimate.seed + number
                self._write(estimate, number, draw_failure(code, erasure=estimate.erasure, seed=seed))

    def _file(self, estimate: Estimate, number: int) -> Path:
        return self.path / f"z{estimate.erasure!r}-{code_id(estimate.code)[:7]}-{number + 1}.jsonl"

    def _write(self, estimate: Estimate, number: int, block: Block) -> None:
        erased = renamed(block.erased, estimate.length, self.order)
        block = replace(
            block, erased=erased, order=self.order, seed=None
        )  # no seed of `run` draws these erasures
        if estimate.length <= _WHOLE_TRACE_LENGTH:
            write_trace(block, self._file(estimate, number))
        else:
            files.write_text(self._file(estimate, number), first_line(block))
