"""The alphabet of the noisy channels: ratios go forward and bits come back. Its devices, and their words."""

from __future__ import annotations

import math
from functools import partial
from numbers import Real
from typing import Any, ClassVar

from automata.decoders.sc.erasures import Erasures
from automata.model import devices
from automata.model.alphabets import appendix
from automata.model.alphabets.base import Alphabet, Facts, listed, wrong_bits
from automata.model.alphabets.rules import Device, Rule
from automata.model.alphabets.words import Receipt, Words
from automata.model.blocks.block import Block, arithmetic_of, as_sent, sent_misled
from automata.model.errors import BlockError
from automata.model.ports import Automaton, Ports
from automata.model.soft import Soft, is_soft, leaning, shown
from automata.model.symbols import BITS, Symbol, bit_of
from circuits.support.text.words import count


def channel(ports: Ports, arrives: Soft, expected: Symbol) -> Automaton:
    """The noise was drawn with the block. Should a changed circuit send the other bit, it is mirrored."""
    x = yield ports.input
    ports.output.send(arrives - (x + expected))


def utilized_receiver(ports: Ports, sent: Symbol, keep_going: bool) -> Automaton:
    """A real receiver cannot know that it is wrong. This one is told what was `sent`, only so as to raise."""
    ratio = yield ports.input
    if ratio.misses(sent) and not keep_going:
        node = ports.node
        raise BlockError(node["vertex"], node["index"], node["bit"], ports.tick, *_mishap(ratio))
    ports.reply.send(ratio.decision)


def _mishap(ratio: Soft) -> tuple[str, str]:
    return (f"L = {shown(ratio.text)}", "wrong") if ratio.value else ("a tie", "lost")


def _channel(x: str, ratio: str) -> str:
    says, sends = leaning(float(ratio)), f"takes x = {x} and sends L = {shown(ratio)}"
    if says == "?":
        return f"{sends}, which says nothing"
    return f"{sends}, which {'rightly' if says == x else 'wrongly'} says {says}"


def _rule_1(size: str, y: str, z: str, guess: str) -> str:
    keeps, says = f"keeps y = {shown(y)} and z = {shown(z)}", leaning(float(guess))
    if says == "?":
        return f"{keeps}; {'both are ties' if y == z else 'one is a tie'}, so its guess of u is ±0"
    signs = "agree" if says == "0" else "differ"
    return f"{keeps}; their signs {signs}, so u is probably {says}, {size}: it sends {shown(guess)}"


def _rule_2(u_hat: str, y: str, z: str, guess: str) -> str:
    turned = -float(y) if u_hat == "1" else float(y)
    says, votes = leaning(float(guess)), {leaning(turned), leaning(float(z))}
    fate = f"turns to {shown(turned)}" if u_hat == "1" else "stays"
    meeting = (
        "adds nothing"
        if float(z) == 0
        else "decides"
        if turned == 0
        else "agrees"
        if len(votes) == 1
        else "disagrees"
    )
    outcome = "a tie" if says == "?" else f"v is probably {says}"
    return (
        f"hears û = {u_hat}, so y = {shown(y)} {fate}; z = {shown(z)} {meeting}, "
        f"and it sends the sum, {shown(guess)}: {outcome}"
    )


def clipped_sum(u_hat: str, y: str, z: str, guess: str) -> str:
    whole = float(z) + (-float(y) if u_hat == "1" else float(y))
    return _rule_2(u_hat, y, z, guess).replace("the sum, ", f"the sum, {shown(whole)}, clipped to ")


def _frozen_receiver(ratio: str, reply: str) -> str:
    return f"gets L = {shown(ratio)}, but is frozen, so it knows the bit and replies {reply}"


def _utilized_receiver(ratio: str, reply: str | None = None) -> str:
    says = leaning(float(ratio))
    if says == "?":
        end = "and raises BlockError" if reply is None else f"but keeps going and replies {reply}"
        return f"gets L = ±0, a tie, so its bit is lost, {end}"
    gets = f"gets L = {shown(ratio)}, which is {'below' if says == '1' else 'above'} 0, so it decides {says}"
    return f"{gets}; {'10'[int(says)]} was sent: BlockError" if reply is None else f"{gets} and replies that"


CHANNEL = appendix.CHANNEL.but(tell=_channel, caption="sends L")
MIN_SUM = appendix.RULE_1.but(
    sends={"upper_out": "{y} ⊞ {z}"}, tell=partial(_rule_1, "as surely as the weaker says")
)
EXACT = MIN_SUM.but(tell=partial(_rule_1, "at most as surely as the weaker says"))
RULE_2 = appendix.RULE_2.but(sends={"lower_out": "(−1)^{û}·{y} + {z}"}, tell=_rule_2).clipping(clipped_sum)
FROZEN_RECEIVER = appendix.FROZEN_RECEIVER.but(takes={"input": "L"}, tell=_frozen_receiver)
UTILIZED_RECEIVER = appendix.UTILIZED_RECEIVER.but(
    takes={"input": "L"},
    sends={"reply": ""},
    caption="decides",
    tell=_utilized_receiver,
    together="{0} arrives, and the decision {1} goes back",
)
PARITY_RECEIVER = UTILIZED_RECEIVER.but(
    caption="replies the parity", together="{0} arrives, and {1}, which the earlier bits imply, goes back"
)


def _decoder(rule_1: Rule) -> Device:
    return Device(lambda _, ports: devices.decoder(ports), (rule_1, RULE_2, appendix.RULE_3))


class Ratios(Alphabet):
    """A noisy channel, and successive cancellation by min-sum."""

    blank = "tie"
    legend = "+3 says 0 and −3 says 1: L rounded, and kept from 1 to 9; ±0 is a tie"
    real_ports: ClassVar[tuple[tuple[str, str], ...]] = (
        ("channel", "output"),
        ("decoder", "upper_out"),
        ("decoder", "lower_out"),
    )
    symbol_names = "a number where a ratio goes, 0 or 1 where a bit does"

    def __init__(self, block: Block) -> None:
        super().__init__(block)
        self.ratios, self.codeword = block.ratios, block.codeword
        self.arithmetic = arithmetic_of(block)
        self._arrived = self.arithmetic.arrived(self.ratios).tolist()

    def utilized_sender(self, ports: Ports) -> Automaton:
        return devices.utilized_sender(ports, self._sent(ports))

    def channel(self, ports: Ports) -> Automaton:
        number = ports.node["index"]
        return channel(ports, self.arrival(number), BITS[self.codeword[number]])

    def arrival(self, number: int) -> Soft:
        """What a channel sends for the bit of the codeword."""
        return self.arithmetic.of_value(self._arrived[number])

    def utilized_receiver(self, ports: Ports) -> Automaton:
        return utilized_receiver(ports, self._sent(ports), self.block.keep_going)

    def _sent(self, ports: Ports) -> Symbol:
        return BITS[self.sent_bits[ports.node["bit"]]]

    def admit(self, kind: str, port: str, symbol: object) -> Any:
        if (kind, port) not in self.real_ports:
            return bit_of(symbol)
        if isinstance(symbol, Soft):
            return symbol
        if not isinstance(symbol, Real) or isinstance(symbol, bool | Symbol):  # ONE is no ratio of +1
            return None
        if math.isnan(ratio := float(symbol)):
            return None
        if kind == "channel":  # which gives a real ratio, also in fixed point
            return self.arithmetic.of_value(float(self.arithmetic.arrived(ratio)))
        return self.arithmetic.symbol(ratio)

    def loses(self, receipt: Receipt) -> bool:
        ratio = receipt.heard
        return receipt.reply is not BITS[self.sent_bits[receipt.bit]] or (
            ratio is not None and ratio.value == 0
        )

    def error(self, receipt: Receipt) -> BlockError:
        error = super().error(receipt)
        return BlockError(*error.args, *_mishap(receipt.heard)) if receipt.heard else error

    def outcome(self, words: Words, raised: BlockError | None) -> dict[str, Any]:
        return self.in_fixed_point(super().outcome(words, raised) | self.ratios_of(words))

    def in_fixed_point(self, outcome: dict[str, Any]) -> dict[str, Any]:
        """In fixed point, `llr` stays as it arrived, and the wires' whole numbers are reported as such."""
        if not self.arithmetic.fixed:
            return outcome
        details = {**outcome.get("details", {}), "quantized": tuple(map(int, outcome["llr"]))}
        heard = tuple(None if each is None else int(each) for each in outcome["heard"])
        return outcome | {"llr": self.block.ratios, "heard": heard, "details": details}

    @staticmethod
    def keys(result: Any) -> dict[str, Any]:
        return {"quantized": list(result.details["quantized"])} if result.block.scheme.fixed else {}

    @staticmethod
    def ratios_of(words: Words) -> dict[str, Any]:
        """The fields of the `Result` that tell what the channels sent and what the receivers heard."""
        llr = tuple(float(each or 0) for each in words.received)
        return {
            "received": "".join(map(leaning, llr)),
            "llr": llr,
            "heard": tuple(None if ratio is None else float(ratio) for ratio in words.heard),
        }

    @staticmethod
    def glyph(text: str) -> str:
        if not is_soft(text):
            return text
        if (size := abs(float(text))) in (0, math.inf):
            return shown(text)
        return shown(text)[0] + str(min(max(round(size), 1), 9))

    @staticmethod
    def is_blank(text: str) -> bool:
        return is_soft(text) and float(text) == 0

    @staticmethod
    def facts(block: Block) -> Facts:
        facts: Facts = [] if block.channel is None else [("channel", block.medium)]
        facts.append(("rule 1", "exact" if block.exact else "min-sum"))
        if fixed := block.scheme.fixed:
            scaled = f"L·{2**fixed.fraction}" if fixed.fraction else "L"
            limits = f"±{fixed.most_channel}, and sums within ±{fixed.most_inner}"
            facts.append(("fixed point", f"{fixed}: {scaled} is rounded and kept within {limits}"))
        if block.seed is not None:
            facts.append(("seed", block.seed))
        if (llr := as_sent(block).llr) is not None:
            facts.append(("llr", " ".join(map(shown, llr[:8])) + " …" * (len(llr) > 8)))
        if not block.stand_in:
            facts.append(("flipped" if llr is None else "wrong sign", listed(sent_misled(block))))
        return facts

    @staticmethod
    def damage(result: Any) -> str:
        ties = result.heard.count(0)
        return "; ".join(filter(None, [wrong_bits(result), ties and f"{count(ties, 'tie')} decided as 0"]))

    automata: ClassVar = {
        **Erasures.automata,
        ("sender", "utilized"): Device(utilized_sender, (appendix.UTILIZED_SENDER,)),
        ("channel", None): Device(channel, (CHANNEL,), rests=("estimate",)),
        ("decoder", None): _decoder(MIN_SUM),
        ("receiver", "frozen"): Device(lambda _, ports: devices.frozen_receiver(ports), (FROZEN_RECEIVER,)),
        ("receiver", "utilized"): Device(utilized_receiver, (UTILIZED_RECEIVER,)),
    }


class ExactRatios(Ratios):
    """The same with the exact rule 1, which is told in other words."""

    automata: ClassVar = {**Ratios.automata, ("decoder", None): _decoder(EXACT)}
