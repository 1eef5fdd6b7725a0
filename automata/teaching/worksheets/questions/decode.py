"""Decoding a word by successive cancellation, wire by wire: on erasures, or on noise by min-sum."""

from collections.abc import Mapping
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any, ClassVar

from automata.teaching.worksheets.blanks import Filled, ask, table
from automata.teaching.worksheets.pictures import DECODERS
from automata.teaching.worksheets.questions.base import Blank, sheet_code
from automata.teaching.worksheets.questions.encode import about
from automata.teaching.worksheets.questions.reading import NONE, written
from automata.teaching.worksheets.questions.repairs import Repairs
from automata.teaching.worksheets.questions.steps import Step, Values, Worked, says
from automata.teaching.worksheets.questions.wires import Half, half
from circuits import BSC
from circuits.analysis.fitting import received_word
from circuits.analysis.recovery import hidden_word
from circuits.support.orders import read_order, renamed

if TYPE_CHECKING:
    from automata.teaching.worksheets.dealing import Hand

DECODED, FIRST_LOST = "decode.decoded", "decode.first_lost_bit"


class Decode(Worked):
    """Its givens are `code` and `order`, with `received` on erasures, or `llr`, `sent` and `flips` on noise.

    The givens decide which of the two subclasses an instance has.
    """

    name, title, POINTS = "decode", "Decode", 8
    NOISY: ClassVar[bool]

    def __new__(cls, givens: Mapping[str, Any], points: float | None = None) -> "Decode":
        return super().__new__(_OnNoise if "llr" in givens else _OnErasures)

    @classmethod
    def draw(cls, random: Random, hand: "Hand", points: float | None = None) -> "Decode":
        block, channel = hand.to_decode, hand.to_decode.medium
        givens = {"code": str(block.code), "order": block.order}
        if channel.erases:
            return cls({**givens, "received": block.received}, points)
        # Min-sum does not mind the scale, so flips are counted in multiples of the channel's L.
        llr = [ratio / (channel.unit if isinstance(channel, BSC) else 1) for ratio in block.ratios]
        return cls({**givens, "llr": llr, "sent": block.message, "flips": isinstance(channel, BSC)}, points)

    @cached_property
    def _wires(self) -> Half:
        return half(sheet_code(self.givens["code"]), read_order(self.givens["order"]), DECODERS, self.NOISY)

    @property
    def known(self) -> Values:
        wires = self._wires
        channels = (wires.sent(f"channel:{number}", "output") for number in range(wires.code.length))
        arrived = map(float, self.givens["llr"]) if self.NOISY else self.givens["received"]
        return dict(zip(channels, arrived, strict=True))

    @property
    def answer(self) -> str:
        return written(self.values[DECODED])

    @cached_property
    def steps(self) -> list[Step]:
        return [*self._wires.steps, *self._conclusions()]

    def _conclusions(self) -> list[Step]:
        """The steps that come after the wires."""
        raise NotImplementedError

    def body(self, filled: Filled | None) -> str:
        raise NotImplementedError

    def _decoded(self, symbols: str) -> Step:
        wires = self._wires
        return Step(
            Blank(DECODED, "the decoded message", "word", wires.code.bits, tuple(symbols)),
            lambda values: "".join(wires.decision(values, receiver) for receiver in wires.ends),
            says(
                "reading off the message",
                "The decoded message is the replies of the receivers that are not frozen, from the top.",
            ),
        )

    def _working(self, channel: str, f: str, g: str, receivers: str, filled: Filled | None) -> str:
        given = {wire: written(value) for wire, value in self.known.items()}
        received = ",</b> <b>".join(given.values()) if self.NOISY else " ".join(given.values())
        return f"""<p>{about(self._wires)} {channel}</p>
<p>A new message was drawn and sent, and the channels delivered <b>{received}</b>.
Write what goes right in the squares, and the replies that go left in the circles.
A <b>decoder</b> takes y on its upper left wire and z on its lower, and acts three times:</p>
<ul><li>It sends {f} to the upper right, and waits for the reply û.</li>
<li>It sends {g} to the lower right, and waits for the reply v̂.</li>
<li>It replies û + v̂ to the upper left and v̂ to the lower left. Leave out replies to the channels.</li></ul>
<p>A frozen receiver, F, replies 0 whatever it gets. {receivers}</p>
{self._wires.picture(given, filled)}"""

    def _ask(self, filled: Filled | None, **words: str) -> str:
        return "\n".join(ask(text, self.by_id[f"decode.{name}"], filled) for name, text in words.items())


class _OnErasures(Decode):
    NOISY = False

    def _repairs(self, values: Values) -> Repairs:
        wires, bit = self._wires, values[FIRST_LOST]
        if bit == NONE or bit >= len(wires.ends):
            return Repairs(0)
        return Repairs.of(wires, values, wires.into(wires.ends[int(bit)], "input"))

    def _repair_words(self, values: Values, given: frozenset[int]) -> tuple[str, str]:
        repairs = self._repairs(values)
        rule = (
            "Work back from the lost bit. An upper output needs both of its inputs, and a lower output one."
        )
        if not repairs.size:
            return "a repair", "No erased channel leads to a lost bit, so there is nothing to repair."
        return "a repair", f"{rule} The smallest repairs are {repairs}."

    def _conclusions(self) -> list[Step]:
        code, received = self._wires.code, self.givens["received"]
        erased = [number for number, symbol in enumerate(received) if symbol == "?"]
        hidden = hidden_word(code, renamed(erased, code.length, self._wires.order))
        several = "Some codeword other than 0 has all its 1s on erased channels, so several messages fit."
        one = "No codeword other than 0 has all its 1s on erased channels, so only one message fits."
        return [
            self._decoded("01?"),
            Step(
                Blank(FIRST_LOST, "the first lost bit", "whole", options=(NONE,)),
                lambda values: values[DECODED].index("?") if "?" in values[DECODED] else NONE,
                says("the first lost bit", "The first lost bit is the message's first ?, counted from 0."),
            ),
            Step(
                Blank("decode.repair", "a repair's channels", "channels", code.length, (NONE,)),
                lambda values: self._repairs(values).first,
                self._repair_words,
                accepts=lambda values, given: self._repairs(values).include(given),
            ),
            Step(
                Blank("decode.recoverable", "whether only one message fits", "choice", options=("yes", "no")),
                lambda values: "no" if hidden and values[FIRST_LOST] != NONE else "yes",
                says("whether only one message fits", several if hidden else one),
            ),
        ]

    def body(self, filled: Filled | None) -> str:
        channel = """A channel delivers its bit, or erases it and delivers ?. Sums are modulo 2, so − is the
same as +. A sum with ? is ?, and a ∨ b is whichever of the two is a bit, or else ?."""
        receivers = """Any other replies what it gets, which is its decoded bit.
If that is ?, the bit is <b>lost</b>; go on to the end all the same."""
        return f"""{self._working(channel, "y − z", "(y − û) ∨ z", receivers, filled)}
{self._ask(filled, decoded="The decoded message, with ? for a lost bit:")}
<p>A repair is a smallest set of erased channels that would have saved the first lost bit, had they delivered.
If no bit is lost, write “none” twice.</p>
{self._ask(filled, first_lost_bit="The number of the first lost bit:", repair="A repair's channels:")}
{self._ask(filled, recoverable="Does only one message fit the delivered symbols?")}"""


class _OnNoise(Decode):
    NOISY = True

    def _cost(self, message: str) -> float:
        word = received_word(self._wires.code, message, (), self._wires.order)
        pairs = zip(self.givens["llr"], word, strict=True)
        return float(sum(abs(ratio) for ratio, bit in pairs if (ratio < 0) != (bit == "1")))

    def _cost_words(self, message: str) -> tuple[str, str]:
        word = written(received_word(self._wires.code, message, (), self._wires.order))
        return "a codeword's cost", (
            f"The message {written(message)} has the codeword {word}. "
            "Add up |L| over the channels whose L points to the other bit."
        )

    def _first_failure(self, values: Values) -> int | str:
        pairs = enumerate(zip(values[DECODED], self.givens["sent"], strict=True))
        return next((bit for bit, (got, sent) in pairs if got != sent or not values[_heard(bit)]), NONE)

    def _hearing(self, bit: int) -> Step:
        wire = self._wires.into(self._wires.ends[bit], "input")
        return Step(
            Blank(_heard(bit), f"the L of message bit {bit}", "number"),
            lambda values: values[wire],
            says("reading off a bit's L", "The L of a message bit is the number that its receiver gets."),
        )

    def _conclusions(self) -> list[Step]:
        sent = self.givens["sent"]
        return [
            *map(self._hearing, range(self._wires.code.bits)),
            self._decoded("01"),
            Step(
                Blank(FIRST_LOST, "the first bit that fails", "whole", options=(NONE,)),
                self._first_failure,
                says(
                    "the first bit that fails",
                    "A bit fails if it differs from the sent one, or if its L is 0. Bits count from 0.",
                ),
            ),
            Step(
                Blank("decode.sent_cost", "the cost of the sent codeword", "number"),
                lambda values: self._cost(sent),
                lambda values, given: self._cost_words(sent),
            ),
            Step(
                Blank("decode.decoded_cost", "the cost of the decoded codeword", "number"),
                lambda values: self._cost(values[DECODED]),
                lambda values, given: self._cost_words(values[DECODED]),
            ),
        ]

    def body(self, filled: Filled | None) -> str:
        flips = "A channel may flip its bit. It delivers L = +1 for a 0, and −1 for a 1."
        channel = (
            flips if self.givens["flips"] else "A channel adds noise to its bit, and delivers a number L."
        )
        channel += """ An L above 0 says “probably 0”, one below says “probably 1”, and its size says how
surely. Sums of bits are modulo 2, and sums of L are ordinary."""
        f, g = "min(|y|, |z|), with the sign of y·z,", "z + y if û is 0, or z − y if û is 1,"
        receivers = """Any other replies its decoded bit: 1 if its L is below 0, or else 0.
An L of 0 is a <b>tie</b>."""
        bits = range(self._wires.code.bits)
        rows = (bits[start : start + 8] for start in bits[::8])
        heard = "".join(
            table([f"L of bit {bit}" for bit in row], [[self.by_id[_heard(bit)] for bit in row]], filled)
            for row in rows
        )
        return f"""{self._working(channel, f, g, receivers, filled)}
{heard}
{self._ask(filled, decoded="The decoded message:")}
<p>The message that was sent is <b>{written(self.givens["sent"])}</b>. A bit fails if it is decoded wrongly or
is a tie. A codeword's <b>cost</b> is the sum of |L| over the channels whose L points to the other bit; the
lower its cost, the likelier it is.</p>
{self._ask(filled, first_lost_bit="The number of the first bit that fails, or “none”:")}
{self._ask(filled, sent_cost="The cost of the sent codeword:", decoded_cost="That of the decoded one:")}"""


def _heard(bit: int) -> str:
    return f"decode.heard:{bit}"
