"""Decoding noise by hand, by min-sum on numbers that a pencil can add."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from random import Random
from statistics import NormalDist
from typing import Any, ClassVar

from automata.decoders.sc.deciding import decide
from automata.model.blocks.block import Block
from automata.model.soft import is_soft, shown
from automata.teaching.worksheets.dealing import Hand, Kind, another, require_exercise, too_few
from automata.teaching.worksheets.exercises.exercise import Exercise, Sheet, Wording
from circuits import AWGN, BSC, Code, InputError
from circuits.channels import Medium
from circuits.support.orders import Order

Chance = Callable[[], float]

_FAIR_DRAWS = 2_000  # from the channel itself; later ones have noise of any strength
_PATIENCE = 4_000  # draws in a row that give no new hand


class NoiseExercise(Exercise):
    channel: Medium
    #: What a channel delivers, in words.
    delivers: ClassVar[str]
    blank_width = 1.9

    @property
    def wording(self) -> Wording:
        return Wording(
            channel=f"""{self.delivers} An L above 0 says “probably 0”, one below says “probably 1”, and its
size says how surely. Sums of bits are modulo 2, and sums of L are ordinary.""",
            rule_1="min(|y|, |z|), with the sign of y·z,",
            rule_2="z + y if û is 0, or z − y if û is 1,",
            receivers="""Any other replies its decoded bit: 1 if its L is below 0, or else 0.
An L of 0 is a <b>tie</b>.""",
            decoded=[{"heard": "The L of each message bit:"}, {"decoded": "The decoded message:"}],
            last_title="Judge the decoder",
            last_words="""The message that was sent is <b>{sent}</b>. A bit fails if it is decoded wrongly or
is a tie. A codeword's <b>cost</b> is the sum of |L| over the channels whose L points to the other bit; the
lower its cost, the likelier it is.""",
            last=[
                {"first_lost_bit": "The number of the first bit that fails, or “none”:"},
                {"sent_cost": "The cost of the sent codeword:", "decoded_cost": "Of the decoded one:"},
            ],
        )

    def draw(self, block: Block, random: Chance, fair: bool) -> Block:
        """This block with noise: the channel's own if it is `fair`, or else of any strength."""
        raise NotImplementedError

    def deal(self, code: Code, kind: Kind, students: int, seed: int, order: Order) -> list[Hand]:
        require_exercise(code)
        if kind == "recoverable":
            raise InputError(
                "--blocks recoverable is for the erasure channel; on noise choose any, arrive or fail"
            )
        random, last = Random(seed).random, 0
        hands: dict[tuple[float, ...], Hand] = {}
        for number, block in enumerate(self._candidates(code, order, random)):
            # A block that no channel misleads is no exercise, so it is a last resort.
            is_exercise = block.misled or number - last > _PATIENCE // 2
            if is_exercise and block.ratios not in hands and kind in ("any", _fate(block)):
                hands[block.ratios] = Hand(Block(code, another(block.message, random), order=order), block)
                last = number
            if len(hands) == students or number - last > _PATIENCE:
                break
        if len(hands) < students:
            raise too_few("a search of this code found", kind, len(hands), students)
        return list(hands.values())

    def _candidates(self, code: Code, order: Order, random: Chance) -> Iterator[Block]:
        for drawn in count(1):
            message = "".join("01"[random() < 0.5] for _ in range(code.bits))
            yield self.draw(Block(code, message, keep_going=True, order=order), random, drawn <= _FAIR_DRAWS)

    @property
    def unit(self) -> float:
        """Of the numbers on the sheet."""
        return 1

    def text(self, symbol: str) -> str:
        return shown(float(symbol) / self.unit).replace("±", "") if is_soft(symbol) else symbol

    def _row(self, ratios: Any) -> str:
        """With no + and a true minus sign, a spreadsheet reads no formula."""
        return ", ".join(self.text(f"{ratio:+}").removeprefix("+") for ratio in ratios)

    def givens(self, sheet: Sheet) -> dict[str, str]:
        block = sheet.decoding.block
        return {"received": self._row(block.ratios), "sent": " ".join(block.message)}

    def answers(self, sheet: Sheet) -> dict[str, str]:
        block, result, error = sheet.decoding.block, sheet.decoding.result, sheet.why.block_error

        def cost(word: str) -> str:
            pairs = zip(block.ratios, word, strict=True)
            return f"{sum(abs(ratio) for ratio, bit in pairs if (ratio < 0) != (bit == '1')) / self.unit:g}"

        return {
            "heard": self._row(result.heard),
            "decoded": " ".join(result.decoded),
            "first_lost_bit": str(error.bit) if error else "none",
            "sent_cost": cost(result.codeword),
            "decoded_cost": cost(result.estimate),
        }

    @property
    def columns(self) -> dict[str, Any]:
        return self.channel.keys


def _fate(block: Block) -> Kind:
    decided = decide(block.code, block.ratios, exact=False, order=block.order, systematic=False)
    return "arrive" if decided.message == block.message and all(map(float, decided.heard)) else "fail"


@dataclass(frozen=True)
class FlipExercise(NoiseExercise):
    """Min-sum does not mind the scale, so the sheet counts in multiples of the channel's L."""

    channel: BSC
    delivers = "A channel may flip its bit. It delivers L = +1 for a 0, and −1 for a 1."

    def __post_init__(self) -> None:
        if self.channel.crossover in (0, 0.5):
            raise InputError("a worksheet needs a crossover between 0 and 1/2, where L is finite and not 0")

    @property
    def unit(self) -> float:
        return self.channel.unit

    def draw(self, block: Block, random: Chance, fair: bool) -> Block:
        chance = self.channel.crossover if fair else random() / 2
        flipped = tuple(number for number in range(block.code.length) if random() < chance)
        return replace(block, channel=self.channel, flipped=flipped)


@dataclass(frozen=True)
class GaussianExercise(NoiseExercise):
    """Each L is rounded to a half, which floating point adds exactly."""

    channel: AWGN
    delivers = "A channel adds noise to its bit, and delivers a number L."

    def __post_init__(self) -> None:
        if not 0.05 <= self.channel.snr <= 10:
            raise InputError("a worksheet needs Es/N0 from -13 to 10 dB, where L is a number to add by hand")

    def draw(self, block: Block, random: Chance, fair: bool) -> Block:
        mean = 4 * self.channel.snr if fair else 0.5 + 6 * random()
        quantile = NormalDist(mean, (2 * mean) ** 0.5).inv_cdf
        sizes = [round(2 * quantile(max(random(), 1e-16))) / 2 for _ in range(block.code.length)]
        ratios = tuple(-size if bit == "1" else size for size, bit in zip(sizes, block.codeword, strict=True))
        return replace(block, channel=self.channel, llr=ratios)
