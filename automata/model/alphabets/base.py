"""A kind of symbol, with the channel and the receivers that go with it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar

from automata.model.alphabets.rules import Device
from automata.model.alphabets.words import Receipt, Words, word
from automata.model.blocks.block import Block
from automata.model.decoding.registry import part_of
from automata.model.errors import BlockError
from automata.model.symbols import Symbol, bit_of
from circuits.analysis.systematic import message_channels
from circuits.support.text.words import count, ranges

Facts = list[tuple[str, object]]


class Alphabet:
    """The base class for a kind of symbol and the automata that use it. Each run has its own instance.

    A symbol is any object with a `text` and with the operators that the decoder uses: `-`, `|` and `+`.
    """

    #: The device that runs at each node of the graph, keyed by the node's kind and role.
    automata: ClassVar[Mapping[tuple[str, str | None], Device]]
    #: What a symbol that says nothing is called.
    blank: ClassVar[str] = "?"
    #: A sentence that explains the debugger's `glyph`s, or "" if they need none.
    legend: ClassVar[str] = ""
    #: The kinds and ports whose symbols are real numbers.
    real_ports: ClassVar[tuple[tuple[str, str], ...]] = ()
    #: The kinds and ports whose symbols are text: neither a real number nor one of 0, 1 and `?`.
    text_ports: ClassVar[tuple[tuple[str, str], ...]] = ()
    #: Whether a bit may be lost with no receiver raising. The run then raises when all have finished.
    judges_at_end: ClassVar[bool] = False
    #: What a user's device may send, in words.
    symbol_names: ClassVar[str] = "0, 1 or ERASURE"

    def __init__(self, block: Block) -> None:
        self.block = block
        self.sent_bits = block.sent_bits

    def admit(self, kind: str, port: str, symbol: object) -> Any:
        """The symbol for what a user's device of this kind sends on this port, or None if it may not."""
        return symbol if isinstance(symbol, Symbol) else bit_of(symbol)

    def loses(self, receipt: Receipt) -> bool:
        """Whether this utilized receiver, which has replied and so kept going, lost its bit."""
        raise NotImplementedError

    def end_pass(self, words: Words, has_changed: bool) -> bool:
        """Take note of a pass of a decoder that `repeats`, and say whether another would be of use.

        Args:
            words: The symbols at the channels and the receivers in this pass.
            has_changed: Whether any wire carried something else than in the pass before.
        """
        return False

    def settled(self, symbol: Any) -> Any:
        """The final value of a feedback symbol, once the run has ended."""
        return symbol

    def outcome(self, words: Words, raised: BlockError | None) -> dict[str, Any]:
        """The fields of the `Result` that come from the symbols that were sent."""
        block, estimate = self.block, word(map(self.settled, words.estimate))
        if block.systematic:
            decoded = "".join(estimate[index] for index in message_channels(block.code, block.order))
        else:
            decoded = word(map(self.settled, words.replies))
        return {
            "codeword": word(words.codeword),
            "received": word(words.received),
            "estimate": estimate,
            "decoded": decoded,
            "block_error": raised or self.first_loss(words),
        }

    def first_loss(self, words: Words) -> BlockError | None:
        """The error that the earliest receiver to lose its bit would have raised without `keep_going`."""
        first = min(filter(self.loses, words.receipts()), key=lambda each: each.tick, default=None)
        return None if first is None else self.error(first)

    def error(self, receipt: Receipt) -> BlockError:
        return BlockError(receipt.leaf, receipt.copy, receipt.bit, receipt.tick)

    @staticmethod
    def glyph(text: str) -> str:
        """A symbol in at most two letters, for a wire in the debugger's picture."""
        return text

    @staticmethod
    def is_blank(text: str) -> bool:
        """Whether a symbol says nothing of its bit."""
        return text == "?"

    @staticmethod
    def keys(result: Any) -> dict[str, Any]:
        """The JSON keys and values for the `details` of a `Result`."""
        return {}

    @staticmethod
    def facts(block: Block) -> Facts:
        """Labelled lines that describe the block's channel and decoder, and what the channel did."""
        raise NotImplementedError

    @staticmethod
    def summary(result: Any) -> Facts:
        """Labelled lines in which the command `run` reports the decoder's own work on a `Result`."""
        return []

    @staticmethod
    def damage(result: Any) -> str:
        """What became of the message in the `Result` of a failed run that kept going."""
        raise NotImplementedError


def alphabet_of(block: Block) -> type[Alphabet]:
    """The kind of symbol that a block runs on, which its decoder chooses."""
    found: type[Alphabet] = part_of(block.scheme, "alphabet").alphabet(block)
    return found


def listed(channels: tuple[int, ...]) -> str:
    """
    >>> listed((0, 1, 2, 5)), listed(tuple(range(0, 40, 2)))[-15:]
    ('0-2,5', ',…  (20 in all)')
    """
    text = ranges(channels, most=8)
    return text + f"  ({len(channels):,} in all)" * text.endswith("…")


def wrong_bits(result: Any) -> str:
    """Which message bits of a `Result` came out wrong, in words. Empty if none did."""
    pairs = enumerate(zip(result.block.message, result.decoded, strict=True))
    wrong = [bit for bit, (sent, got) in pairs if got not in (sent, "?")]
    return f"{count(len(wrong), 'message bit')} wrong, at {ranges(wrong, most=8)}" if wrong else ""
