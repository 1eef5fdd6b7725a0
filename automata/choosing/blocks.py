"""The options that choose a block of a code, and the way back from a block to its options."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from automata.choosing.codes import CodeOptions, Limit
from automata.choosing.options import Option
from automata.diagnosis.failures import NoFailurePossible, draw_failure
from automata.model.block import Block
from automata.records.trace import read_trace
from circuits import InputError
from circuits.circuit import require_automata_length
from circuits.support.orders import Order, read_order
from circuits.support.words import ranges
from circuits.trees.growth import GrowthRule

_PANEL = "The block"
ORDER_HELP = "Of words and channel numbers: paper (default), or natural as in textbooks."


@dataclass(frozen=True)
class BlockOptions(CodeOptions):
    """A code, a channel and one block. What is not given is drawn."""

    message: Annotated[str | None, Option("BITS", "The K bits to send.", _PANEL)] = None
    erase: Annotated[str | None, Option("LIST", "The channels that erase: 0,4-7 or none.", _PANEL)] = None
    received: Annotated[str | None, Option("WORD", "Or the N symbols that arrive: 0, 1, ?.", _PANEL)] = None
    seed: Annotated[int | None, Option("S", "Draw what is not given from this seed.", _PANEL)] = None
    until_error: Annotated[bool, Option(None, "Draw a failing block, however rare they are.", _PANEL)] = False
    replay: Annotated[Path | None, Option("FILE", "Take the code and block of a trace.", _PANEL)] = None
    keep_going: Annotated[bool, Option(None, "Receivers reply ? and do not raise.", _PANEL)] = False
    systematic: Annotated[bool, Option(None, "Let the message appear in the codeword.", _PANEL)] = False
    order: Annotated[str | None, Option("ORDER", ORDER_HELP, _PANEL)] = None

    @property
    def chosen_order(self) -> Order:
        return "paper" if self.order is None else read_order(self.order, self.spell("order"))

    @property
    def rule(self) -> GrowthRule | None:
        return super().rule if self.replay is None else None

    def chosen_block(self, limit: Limit = require_automata_length) -> Block:
        block = self._block(limit)
        if block.stand_in:
            self.warn("several messages fit this word; the senders' bits and the codeword are of one of them")
        return block

    def _block(self, limit: Limit) -> Block:
        if self.replay is not None:
            if others := [name for name in self.given() if name != "--replay"]:
                raise InputError(f"--replay fixes the code and the block; leave out {others[0]}")
            block = read_trace(self.replay)
            limit(block.code.length)
            return block
        if self.received is not None and (others := self.given("message", "erase", "seed", "until_error")):
            raise InputError(f"{self.spell('received')} fixes the block; leave out {others[0]}")
        if self.until_error and self.erase is not None:
            drawing, listing = self.given("until_error", "erase")
            raise InputError(f"{drawing} draws the erasures; leave out either it or {listing}")
        mode: dict[str, Any] = {"keep_going": self.keep_going, "systematic": self.systematic}
        mode["order"] = self.chosen_order
        code = self.chosen_code(limit)
        if self.received is not None:
            return Block.draw(code, received=self.received, erasure=self.z, **mode)
        if self.until_error:
            try:
                return draw_failure(code, erasure=self.z, message=self.message, seed=self.seed, **mode)
            except NoFailurePossible as reason:
                self.warn(f"{reason}; drawing an ordinary block instead")
        return Block.draw(
            code, message=self.message, erased=self.erase, erasure=self.z, seed=self.seed, **mode
        )


def spelled(block: Block, rule: GrowthRule | None = None) -> dict[str, str]:
    """The keys of an address that choose this block again. `rule` is the one that grew its code.

    >>> spelled(BlockOptions(code="2FU", message="1", erase="0").chosen_block())
    {'code': '2FU', 'erasure': '0.5', 'message': '1', 'erase': '0'}
    """
    keys = {
        "code": None if rule else block.code,
        "depth": rule and rule.depth,
        "epsilon": rule and rule.epsilon,
        "erasure": block.erasure,
        "message": None if block.stand_in else block.message,
        "erase": None if block.stand_in else ranges(block.erased),
        "received": block.received if block.stand_in else None,
        "keep-going": 1 if block.keep_going else None,
        "systematic": 1 if block.systematic else None,
        "order": None if block.order == "paper" else block.order,
    }
    return {key: str(value) for key, value in keys.items() if value is not None}
