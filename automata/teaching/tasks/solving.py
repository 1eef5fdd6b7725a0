"""Tasks that solve for bits: a systematic message, and the unknowns of a word with erasures."""

from functools import reduce
from itertools import combinations
from operator import xor
from random import Random
from typing import Any, ClassVar

from automata.teaching.tasks.judging import Blank, Blanks
from automata.teaching.tasks.pictures import Box, Picture, bit_name, cell, half_circuit, note, symbol_box
from automata.teaching.tasks.task import Task, listed, some_bits, some_code
from circuits import Code
from circuits.analysis.fitting import received_word
from circuits.analysis.losses import first_loss
from circuits.analysis.recovery import hidden_word
from circuits.analysis.systematic import message_channels
from circuits.drawing.layout import Node

_LETTERS = "abcdefgh"


def _sums(code: Code) -> list[list[int]]:
    """For each channel, the utilized senders whose bits it adds up."""
    rows = [received_word(code, f"{1 << bit:0{code.bits}b}"[::-1], []) for bit in range(code.bits)]
    return [[bit for bit, row in enumerate(rows) if row[channel] == "1"] for channel in range(code.length)]


class Systematic(Task):
    """Choose the senders' bits so that the codeword shows the message."""

    OPTIONS: ClassVar = {"length": (4, 8)}

    def draw(self, random: Random) -> bool:
        self.code = some_code(random, self.length)
        self.senders = some_bits(random, self.code.bits)
        word = received_word(self.code, self.senders, [])
        self.wanted = {channel: word[channel] for channel in message_channels(self.code).tolist()}
        self.message = "".join(self.wanted.values())
        return self.message != self.senders and self.code.bits <= 5

    def givens(self) -> dict[str, Any]:
        return {"code": str(self.code), "message": self.message}

    def prompt(self) -> str:
        return (
            f"The marked channels must carry the message {self.message} itself. "
            "Tap each sender, or type in it, to set its bit. F sends 0."
        )

    def picture(self) -> Picture:
        def fill(node: Node, box: Box) -> Box:
            if node.place.kind == "channel" and node.place.number in self.wanted:
                return box._replace(look="utilized", text=self.wanted[node.place.number])
            return box if node.bit is None else box._replace(text="", name=bit_name(node.bit, letter="s"))

        return half_circuit(self.code, -1, fill, letter="s")

    def key(self) -> Blanks:
        sums, blanks = _sums(self.code), []
        # Each message channel adds one sender's bit to those of some senders below it.
        for channel in sorted(self.wanted, key=lambda channel: -sums[channel][0]):
            bit, *below = sums[channel]
            terms = " XOR ".join(bit_name(each, letter="s") for each in sums[channel])
            hint = f"Channel {channel} must carry {self.wanted[channel]}, and it gets {terms}"
            hint += "." if below else " alone. Start there, and work upward."
            blanks.append(Blank(bit_name(bit, letter="s"), self.senders[bit], hint, symbols="01"))
        return Blanks(tuple(blanks), "Where those channels deliver, the message can be read off them.")


class Unknowns(Task):
    """Solve for a message that successive cancellation loses, though only one message fits."""

    OPTIONS: ClassVar = {"length": (8,)}

    def draw(self, random: Random) -> bool:
        self.code = Code.classical(self.length, 4)
        self.message = some_bits(random, self.code.bits)
        erased = random.sample(range(self.length), 4)
        if not first_loss(self.code, erased) or hidden_word(self.code, erased):
            return False
        self.received = received_word(self.code, self.message, erased)
        return "1" in self.message

    def givens(self) -> dict[str, Any]:
        return {"code": str(self.code), "received": self.received}

    def prompt(self) -> str:
        return (
            "Successive cancellation loses this block. But each channel that delivers is an equation, "
            "in which + is XOR. Solve them, and tap each unknown to set its bit."
        )

    def picture(self) -> Picture:
        boxes = []
        for channel, bits in enumerate(_sums(self.code)):
            y, terms = channel + 0.5, " + ".join(_LETTERS[bit] for bit in bits)
            arrived = symbol_box(cell(5.1, y, 0.96, "plain"), self.received[channel])
            boxes += [
                note(0, y, 0.8, f"#{channel}"),
                cell(2.2, y, 3.4, "plain", terms),
                note(4.25, y, 0.6, "="),
                arrived,
            ]
        for bit, letter in enumerate(_LETTERS[: self.code.bits]):
            y = 1.75 + 1.5 * bit
            boxes += [note(6.7, y, 1, f"{letter} ="), cell(7.7, y, 0.96, "utilized", name=letter)]
        return Picture(boxes, [])

    def key(self) -> Blanks:
        sums = _sums(self.code)
        delivered = [channel for channel, symbol in enumerate(self.received) if symbol != "?"]
        ways: dict[int, tuple[int, ...]] = {}  # the fewest equations that add up to each unknown
        for size in range(1, len(delivered) + 1):
            for channels in combinations(delivered, size):
                left = reduce(xor, (set(sums[channel]) for channel in channels))
                if len(left) == 1:
                    ways.setdefault(min(left), channels)
        blanks = []
        for bit, channels in ways.items():
            letter, where = _LETTERS[bit], listed(channels)
            hint = f"Add the equations of channels {where}. Since x + x = 0, only {letter} is left."
            alone = f"Channel {where} carries {letter} alone."
            blanks.append(Blank(letter, self.message[bit], hint if channels[1:] else alone, symbols="01"))
        return Blanks(tuple(blanks), "Only this message fits, so a maximum-likelihood decoder finds it.")
