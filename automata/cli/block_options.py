"""The options that choose a block of a code."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from automata import Block, draw_failure, read_trace
from automata.cli.code_options import CodeOptions, Limit, option
from automata.cli.output import note
from automata.diagnosis.failures import NoFailurePossible
from circuits import InputError
from circuits.circuit import require_automata_length

_PANEL = "The block"

SystematicFlag = Annotated[
    bool, option("--systematic", None, "Let the message appear in the codeword.", _PANEL)
]


@dataclass(frozen=True)
class BlockOptions(CodeOptions):
    """A code, a channel and one block. What is not given is drawn."""

    message: Annotated[str | None, option("--message", "BITS", "The K bits to send.", _PANEL)] = None
    erase: Annotated[
        str | None, option("--erase", "LIST", "The channels that erase: 0,4-7 or none.", _PANEL)
    ] = None
    seed: Annotated[int | None, option("--seed", "S", "Draw what is not given from this seed.", _PANEL)] = (
        None
    )
    until_error: Annotated[
        bool, option("--until-error", None, "Draw a failing block, however rare they are.", _PANEL)
    ] = False
    replay: Annotated[
        Path | None, option("--replay", "FILE", "Take the code and block of a trace.", _PANEL)
    ] = None
    keep_going: Annotated[
        bool, option("--keep-going", None, "Receivers reply ? and do not raise.", _PANEL)
    ] = False
    systematic: SystematicFlag = False

    def chosen_block(self, limit: Limit = require_automata_length) -> Block:
        if self.replay is not None:
            if others := [name for name in self.given() if name != "--replay"]:
                raise InputError(f"--replay fixes the code and the block; leave out {others[0]}")
            block = read_trace(self.replay)
            limit(block.code.length)
            return block
        if self.until_error and self.erase is not None:
            raise InputError("--until-error draws the erasures; leave out either it or --erase")
        code, mode = self.chosen_code(limit), {"keep_going": self.keep_going, "systematic": self.systematic}
        if self.until_error:
            try:
                return draw_failure(code, erasure=self.z, message=self.message, seed=self.seed, **mode)
            except NoFailurePossible as reason:
                note(f"{reason}; drawing an ordinary block instead")
        return Block.draw(
            code, message=self.message, erased=self.erase, erasure=self.z, seed=self.seed, **mode
        )
