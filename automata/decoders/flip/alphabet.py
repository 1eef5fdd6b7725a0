"""The alphabet of flipping, on every channel: the ratios and the decoders of successive cancellation."""

from __future__ import annotations

from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

from automata.decoders.flip.attempts import Attempts
from automata.decoders.sc import ratios
from automata.decoders.sc.parities import implied_bits, parity_words
from automata.decoders.sc.ratios import ExactRatios, Ratios
from automata.decoders.sc.repeating import Repeating
from automata.decoders.sc.repeating import decided as decided
from automata.model.alphabets.base import Alphabet, Facts, wrong_bits
from automata.model.alphabets.rules import Device
from automata.model.alphabets.words import Receipt, Words, word
from automata.model.blocks.block import Block
from automata.model.errors import BlockError
from automata.model.ports import Automaton, Ports, Turn
from automata.model.soft import leaning, shown
from automata.model.symbols import ONE, ZERO, Symbol

_MOST_LISTED = 8


def alphabet(block: Block) -> type[Alphabet]:
    return ExactFlips if block.exact else Flips


def _tell(ratio: str, reply: str) -> str:
    says = leaning(float(ratio))
    gets = f"gets L = {shown(ratio)}, " + (
        "a tie, which counts as 0" if says == "?" else f"which says {says}"
    )
    if reply == says.replace("?", "0"):
        return f"{gets}, and replies that"
    return f"{gets}; this pass inverts its decision, so it replies {reply}"


def _inverted(heard: list[str], replies: list[str]) -> str:
    return ", inverted" if replies != ["01"[float(each) < 0] for each in heard] else ""


def _tell_parity(earlier: tuple[int, ...], ratio: str, reply: str) -> str:
    return f"gets L = {shown(ratio)}, but has {parity_words(earlier)}, so it replies {reply}"


UTILIZED_RECEIVER = ratios.UTILIZED_RECEIVER.but(tell=_tell, upshot=_inverted)


def _repeated(device: Device) -> Device:
    """The same device, started afresh in each pass, so that it remembers nothing of the pass before."""

    def each_pass(alphabet: Alphabet, ports: Ports) -> Automaton:
        yield from device.start(alphabet, ports)
        while (yield ports.again):
            yield from device.start(alphabet, ports)

    return replace(device, start=each_pass)


class Flips(Repeating, Ratios):
    """The receivers share the `Attempts`, which say whose turn it is to invert its decision."""

    def __init__(self, block: Block) -> None:
        super().__init__(block)
        self.attempts = Attempts()
        self._inverts: int | None = None
        self._first: Words | None = None  # of the first pass, whose decisions stand if no pass is right
        self._implied = implied_bits(block.crc, block.systematic)
        self._replies: dict[int, Symbol] = {}  # of this pass
        self._awaited: dict[int, Turn] = {}

    def utilized_receiver(self, ports: Ports) -> Automaton:
        ratio, bit = (yield ports.input), ports.node["bit"]
        reply = ratio.decision + ONE if bit == self._inverts else ratio.decision
        if (earlier := self._implied.get(bit)) is not None:
            for each in earlier:
                if each not in self._replies:  # it is a copy of the same leaf, and has been delayed
                    yield self._awaited.setdefault(each, Turn(ports.env))
            reply = sum(map(self._replies.__getitem__, earlier), ZERO)
            rule = ratios.PARITY_RECEIVER.but(tell=partial(_tell_parity, earlier))
            ports.device = replace(self.automata["receiver", "utilized"], rules=(rule,))
        ports.reply.send(reply)
        self._replies[bit] = reply
        if bit in self._awaited:
            self._awaited.pop(bit).succeed()

    def decision(self, receipt: Receipt) -> str:
        return word([receipt.reply])

    def loses(self, receipt: Receipt) -> bool:
        """A tie that was guessed right is not lost, since the CRC vouches for it."""
        return self.decision(receipt) != self.sent_bits[receipt.bit]

    def end_pass(self, words: Words, has_changed: bool) -> bool:
        checks = self.note_pass(words)
        self._first = self._first or _kept(words)
        heard = tuple(map(float, self._first.heard))
        winner = len(self.decisions) if checks else None
        self.attempts = Attempts(heard, tuple(self.decisions), winner, tuple(self._implied))
        self._replies.clear()
        self._inverts = self.attempts.upcoming
        return not checks and self._inverts is not None

    def outcome(self, words: Words, raised: BlockError | None) -> dict[str, Any]:
        standing = words if raised or self.attempts.winner or self._first is None else self._first
        found = self.ratios_of(standing)
        if self.block.medium.erases:
            found = {"received": found["received"]}
        return self.conclusion(standing, raised) | found | {"details": {"attempts": self.attempts}}

    @staticmethod
    def keys(result: Any) -> dict[str, Any]:
        attempts = result.details["attempts"]
        return {"tried": list(attempts.tried), "crc_ok": attempts.winner is not None}

    @staticmethod
    def summary(result: Any) -> Facts:
        attempts = result.details["attempts"]
        verdict = (
            "the last satisfies the CRC" if attempts.winner else "none satisfies the CRC, so the first stands"
        )
        facts: Facts = [("passes", f"{result.passes}; {verdict}")]
        if tried := attempts.tried:
            listed = ", ".join(f"{bit} (L = {shown(attempts.heard[bit])})" for bit in tried[:_MOST_LISTED])
            facts.append(("bits tried", listed + ", …" * (len(tried) > _MOST_LISTED)))
        return facts

    @staticmethod
    def damage(result: Any) -> str:
        right = "the first pass was taken" if result.block.stand_in else "only bits of the CRC are wrong"
        return wrong_bits(result) or right

    automata: ClassVar = {
        **Ratios.automata,
        ("decoder", None): _repeated(Ratios.automata["decoder", None]),
        ("receiver", "frozen"): _repeated(Ratios.automata["receiver", "frozen"]),
        ("receiver", "utilized"): _repeated(Device(utilized_receiver, (UTILIZED_RECEIVER,))),
    }


class ExactFlips(Flips):
    """The same with the exact rule 1, which is told in other words."""

    automata: ClassVar = {
        **Flips.automata,
        ("decoder", None): _repeated(ExactRatios.automata["decoder", None]),
    }


def _kept(words: Words) -> Words:
    """The receivers' symbols as they are now. The next pass writes over them."""
    kept = copy(words)
    kept.heard, kept.replies, kept.ticks = words.heard[:], words.replies[:], words.ticks[:]
    return kept
