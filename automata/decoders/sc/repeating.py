"""What the alphabets of the iterative decoders, which make several passes, have in common."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from automata.decoders.sc.deciding import walk
from automata.decoders.sc.erasures import Erasures
from automata.decoders.sc.ratios import Ratios
from automata.engine.simulation import Simulation
from automata.model.alphabets.base import Alphabet, Facts
from automata.model.alphabets.words import Receipt, Words, word
from automata.model.blocks.block import Block
from automata.model.errors import BlockError
from automata.model.symbols import BITS, ERASURE, ZERO
from circuits.analysis.systematic import message_channels
from circuits.support.orders import channel_numbers


def decided(block: Block) -> str:
    """The message that the decoder makes of the block's ratios, whatever was sent."""
    return Simulation.of(replace(block, keep_going=True)).run().decoded


def codeword_of(block: Block, decisions: str) -> str:
    """The codeword of the receivers' K decisions, in the block's order. A `?` spreads through its sums."""
    code, bits = block.code, (BITS.get(each, ERASURE) for each in decisions)
    rows = walk(iter(str(code)), [ZERO] * code.length, lambda role, _: ZERO if role == "F" else next(bits))
    return word(rows[number] for number in channel_numbers(code.length, block.order))


class Reading(NamedTuple):
    message: str
    checks: bool  #: whether there is a CRC, and it is satisfied


def read(block: Block, decisions: str) -> Reading:
    """The message that the receivers' K decisions give, and whether they satisfy the CRC."""
    bits = decisions
    if block.systematic:
        codeword = codeword_of(block, decisions)
        bits = "".join(codeword[each] for each in message_channels(block.code, block.order))
    checks = block.crc is not None and "?" not in bits and block.crc.passes(bits)
    return Reading(block.crc.message_of(bits) if block.crc else bits, checks)


class Repeating(Alphabet):
    """No receiver raises, since a later pass may mend its bit. The decisions are judged at the end."""

    judges_at_end = True

    def __init__(self, block: Block) -> None:
        super().__init__(block)
        self.decisions: list[str] = []  #: the receivers' K, in each pass that has ended

    def decision(self, receipt: Receipt) -> str:
        """The bit that a receiver has decided on, or `?`."""
        raise NotImplementedError

    def note_pass(self, words: Words) -> bool:
        """Keep the decisions of a pass, and say whether they satisfy a CRC."""
        self.decisions.append("".join(map(self.decision, words.receipts())))
        return self.block.crc is not None and read(self.block, self.decisions[-1]).checks

    def conclusion(self, words: Words, raised: BlockError | None) -> dict[str, Any]:
        """The fields of the `Result`, from the `words` of the pass whose decisions stand."""
        block, receipts = self.block, list(words.receipts())
        decisions = "".join(map(self.decision, receipts))
        message, checks = read(block, decisions)
        if raised is None and block.stand_in and block.crc and not checks and not block.medium.erases:
            last = receipts[-1]  # what was sent is not known, so only the CRC can tell
            raised = BlockError(last.leaf, last.copy, last.bit, last.tick, "ended a word that fails the CRC")
        return {
            "codeword": word(words.codeword),
            "estimate": codeword_of(block, decisions),
            "decoded": message,
            "block_error": raised or self.first_loss(words),
        }

    @staticmethod
    def facts(block: Block) -> Facts:
        return [("decoder", block.scheme.label), *(Erasures if block.medium.erases else Ratios).facts(block)]
