"""The alphabets of belief propagation: 0, 1 and `?` on erasures, and ratios both ways on noise."""

from __future__ import annotations

import math
from typing import Any, ClassVar

from automata.decoders.sc.erasures import Erasures
from automata.decoders.sc.ratios import Ratios
from automata.decoders.sc.repeating import Repeating, read
from automata.decoders.sc.repeating import decided as decided
from automata.decoders.scan import devices
from automata.decoders.scan import words as rules
from automata.model.alphabets import appendix
from automata.model.alphabets.base import Alphabet, Facts
from automata.model.alphabets.rules import Device
from automata.model.alphabets.words import Receipt, Words, word
from automata.model.blocks.block import Block
from automata.model.errors import BlockError
from automata.model.ports import Automaton, Ports
from automata.model.symbols import ERASURE, ZERO

_RATIO_OF = {"0": math.inf, "1": -math.inf, "?": 0.0}


def alphabet(block: Block) -> type[Alphabet]:
    return Beliefs if block.medium.erases else SoftBeliefs


def _summary(result: Any) -> Facts:
    block, passes, decisions = result.block, result.passes, result.details["decisions"]
    if len(decisions) < passes:  # a user's device has stopped the run
        return [("passes", passes)]
    if read(block, decisions[-1]).checks:
        return [("passes", f"{passes}; the last satisfies the CRC")]
    if result.details["has_settled"]:
        return [("passes", f"{passes}; the last changed nothing")]
    return [("passes", f"{passes}, which is the limit" + "; none satisfies the CRC" * bool(block.crc))]


class Beliefs(Repeating, Erasures):
    """SCAN's alphabet on erasures. A pass can only fill in a `?`, so the passes stop by themselves."""

    _has_settled = False
    summary = staticmethod(_summary)

    def decision(self, receipt: Receipt) -> str:
        return word([receipt.heard])

    def loses(self, receipt: Receipt) -> bool:
        return receipt.heard is ERASURE

    def end_pass(self, words: Words, has_changed: bool) -> bool:
        self._has_settled = not has_changed
        return not self.note_pass(words) and has_changed

    def outcome(self, words: Words, raised: BlockError | None) -> dict[str, Any]:
        details = {
            "decisions": tuple(self.decisions),
            "has_settled": self._has_settled,
            "extrinsic": tuple(_RATIO_OF[each] for each in word(words.estimate)),
        }
        return self.conclusion(words, raised) | {"received": word(words.received), "details": details}

    automata: ClassVar = {
        **Erasures.automata,
        ("decoder", None): Device(
            lambda _, ports: devices.decoder(ports, ERASURE), (rules.RULE_1, appendix.RULE_2, rules.RULE_3)
        ),
        ("receiver", "frozen"): Device(
            lambda _, ports: devices.receiver(ports, ZERO), (appendix.FROZEN_RECEIVER,)
        ),
        ("receiver", "utilized"): Device(
            lambda _, ports: devices.receiver(ports, ERASURE), (rules.UTILIZED_RECEIVER,)
        ),
    }


class SoftBeliefs(Repeating, Ratios):
    """SCAN's alphabet on noise, where `?` is a ratio of 0 and a sure 0 is +∞."""

    real_ports = (
        *Ratios.real_ports,
        *(("receiver", "reply"), ("decoder", "upper_back"), ("decoder", "lower_back")),
    )
    symbol_names = "a number where a ratio goes, as it does in every reply, 0 or 1 where a bit does"
    summary = staticmethod(_summary)

    def __init__(self, block: Block) -> None:
        super().__init__(block)
        self._unknown, self._sure = map(self.arithmetic.symbol, (0.0, math.inf))
        self._heard: list[tuple[float | None, ...]] = []  # in each pass

    def decoder(self, ports: Ports) -> Automaton:
        return devices.decoder(ports, self._unknown)

    def frozen_receiver(self, ports: Ports) -> Automaton:
        return devices.receiver(ports, self._sure)

    def utilized_receiver(self, ports: Ports) -> Automaton:
        return devices.receiver(ports, self._unknown)

    def decision(self, receipt: Receipt) -> str:
        return word([receipt.heard and receipt.heard.decision])

    def loses(self, receipt: Receipt) -> bool:
        return self.decision(receipt) != self.sent_bits[receipt.bit] or receipt.heard.value == 0

    def end_pass(self, words: Words, has_changed: bool) -> bool:
        self._heard.append(self.ratios_of(words)["heard"])
        return not self.note_pass(words)

    def outcome(self, words: Words, raised: BlockError | None) -> dict[str, Any]:
        details = {
            "decisions": tuple(self.decisions),
            "has_settled": False,
            "heard": tuple(self._heard),
            "extrinsic": tuple(float(each or 0) for each in words.estimate),
        }
        return self.conclusion(words, raised) | self.ratios_of(words) | {"details": details}

    automata: ClassVar = {
        **Ratios.automata,
        ("decoder", None): Device(decoder, (rules.SOFT_RULE_1, rules.SOFT_RULE_2, rules.SOFT_RULE_3)),
        ("receiver", "frozen"): Device(frozen_receiver, (rules.SOFT_FROZEN_RECEIVER,)),
        ("receiver", "utilized"): Device(utilized_receiver, (rules.SOFT_UTILIZED_RECEIVER,)),
    }
