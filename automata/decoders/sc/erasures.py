"""The paper's alphabet of 0, 1 and `?`: the appendix's automata, each with its rules."""

from __future__ import annotations

from typing import Any, ClassVar

from automata.model import devices
from automata.model.alphabets.appendix import (
    CHANNEL,
    ENCODER,
    FROZEN_RECEIVER,
    FROZEN_SENDER,
    RULE_1,
    RULE_2,
    RULE_3,
    UTILIZED_RECEIVER,
    UTILIZED_SENDER,
)
from automata.model.alphabets.base import Alphabet, Facts, listed
from automata.model.alphabets.rules import Device
from automata.model.alphabets.words import Receipt
from automata.model.blocks.block import Block, as_sent
from automata.model.ports import Automaton, Ports
from automata.model.symbols import BITS, ERASURE
from circuits.support.text.words import count, ranges


class Erasures(Alphabet):
    """The erasure channel, and successive cancellation."""

    def __init__(self, block: Block) -> None:
        super().__init__(block)
        self.erased = set(block.erased)

    def utilized_sender(self, ports: Ports) -> Automaton:
        return devices.utilized_sender(ports, BITS[self.sent_bits[ports.node["bit"]]])

    def channel(self, ports: Ports) -> Automaton:
        return devices.channel(ports, ports.node["index"] in self.erased)

    def utilized_receiver(self, ports: Ports) -> Automaton:
        node = ports.node
        return devices.utilized_receiver(
            ports, node["vertex"], node["index"], node["bit"], self.block.keep_going
        )

    def loses(self, receipt: Receipt) -> bool:
        return receipt.reply is ERASURE

    @staticmethod
    def facts(block: Block) -> Facts:
        erased = as_sent(block).erased
        if block.channel is not None:  # so it is not the erasure channel, which goes without saying
            drawn: Facts = [] if block.seed is None else [("seed", block.seed)]
            return [("channel", block.medium), *drawn, ("erased", listed(erased))]
        seed: Facts = [] if block.seed is None else [("seed", f"{block.seed}  ({block.medium.setting})")]
        return [*seed, ("erased", listed(erased))]

    @staticmethod
    def damage(result: Any) -> str:
        lost = [bit for bit, symbol in enumerate(result.decoded) if symbol == "?"]
        return f"{count(len(lost), 'message bit')} lost, at {ranges(lost, most=8)}"

    automata: ClassVar = {
        ("sender", "frozen"): Device(lambda _, ports: devices.frozen_sender(ports), (FROZEN_SENDER,)),
        ("sender", "utilized"): Device(utilized_sender, (UTILIZED_SENDER,)),
        ("encoder", None): Device(lambda _, ports: devices.encoder(ports), (ENCODER,)),
        ("channel", None): Device(channel, (CHANNEL,), rests=("estimate",)),
        ("decoder", None): Device(lambda _, ports: devices.decoder(ports), (RULE_1, RULE_2, RULE_3)),
        ("receiver", "frozen"): Device(lambda _, ports: devices.frozen_receiver(ports), (FROZEN_RECEIVER,)),
        ("receiver", "utilized"): Device(utilized_receiver, (UTILIZED_RECEIVER,)),
    }
