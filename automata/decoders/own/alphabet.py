"""A user's automata run on the symbols of successive cancellation, and are judged when the run ends."""

from dataclasses import replace
from typing import Any

from automata.decoders.sc.erasures import Erasures
from automata.decoders.sc.ratios import Ratios
from automata.engine.simulation import Simulation
from automata.model.alphabets.base import Alphabet, Facts, wrong_bits
from automata.model.alphabets.words import Receipt, Words
from automata.model.blocks.block import Block
from automata.model.errors import BlockError
from automata.model.symbols import BITS, ERASURE


class _Judged(Alphabet):
    judges_at_end = True  # a user's receiver is not told what was sent, so it cannot raise

    def outcome(self, words: Words, raised: BlockError | None) -> dict[str, Any]:
        found = super().outcome(words, raised)
        return found | {"decoded": self.block.crc.message_of(found["decoded"])} if self.block.crc else found


class OwnErasures(_Judged, Erasures):
    """Unlike the paper's decoder, a user's may guess, so a bit can be wrong as well as lost."""

    symbol_names = "0, 1 or ERASURE, since this channel only erases and its wires carry no ratios"

    def loses(self, receipt: Receipt) -> bool:
        return receipt.reply is not BITS[self.sent_bits[receipt.bit]]

    def error(self, receipt: Receipt) -> BlockError:
        got = getattr(receipt.heard, "text", "?")
        fate = "lost" if receipt.reply is ERASURE else "wrong"
        mishap = () if (got, fate) == ("?", "lost") else (got, fate)
        return BlockError(*super().error(receipt).args, *mishap)

    @staticmethod
    def facts(block: Block) -> Facts:
        return [("decoder", block.scheme.label), *Erasures.facts(block)]

    @staticmethod
    def damage(result: Any) -> str:
        parts = [Erasures.damage(result) if "?" in result.decoded else "", wrong_bits(result)]
        return "; ".join(filter(None, parts)) or "only the CRC is harmed"


class OwnRatios(_Judged, Ratios):
    @staticmethod
    def facts(block: Block) -> Facts:
        return [("decoder", block.scheme.label), *(row for row in Ratios.facts(block) if row[0] != "rule 1")]

    @staticmethod
    def damage(result: Any) -> str:
        return wrong_bits(result) or "no message bit is wrong"


def alphabet(block: Block) -> type[Alphabet]:
    return OwnErasures if block.medium.erases else OwnRatios


def decided(block: Block) -> str:
    """The message that the decoder makes of the block's ratios, whatever was sent."""
    return Simulation.of(replace(block, keep_going=True)).finish().decoded
