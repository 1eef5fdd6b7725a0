"""Tasks that follow a block through the circuit. The automata run it, and the student fills in its wires."""

from abc import abstractmethod
from functools import cached_property
from random import Random
from typing import Any, ClassVar

from automata.engine.activation import Activation
from automata.engine.simulation import Simulation
from automata.teaching.tasks.judging import Blank, Blanks
from automata.teaching.tasks.pictures import Box, Picture, bit_name, cell, half_circuit, label, symbol_box
from automata.teaching.tasks.task import Task, figure, some_bits, some_code
from circuits import Circuit, Code
from circuits.analysis.losses import first_loss
from circuits.drawing.layout import SIZES, Layout, Node
from circuits.support.text.names import Place

_PINS = {"upper_out": -0.5, "lower_out": 0.5}  # how far each lies below its device's middle


def wire_name(place: Place, port: str) -> str:
    return f"the {port.removesuffix('_out')} output of {place.kind} {place.number} of {label(place.vertex)}"


def encoder_hint(port: str, u: str, v: str) -> str:
    """The rule for an encoder's output `port`, when its inputs are `u` and `v`."""
    if port == "lower_out":
        hint = "An encoder passes its lower input v on unchanged. Only the upper output is a sum."
    else:
        hint = f"This encoder gets u = {u} and v = {v}. Its upper output is u XOR v"
        hint += ", and 1 XOR 1 is 0." if u == v == "1" else "."
    return hint


def decoder_hint(port: str, y: str, z: str, reply: str) -> str:
    """The rule on erasures for a decoder's output `port`, when it has `y`, `z` and the upper `reply`."""
    if port == "upper_out":
        rule = "A sum with an erased bit is erased." if "?" in y + z else "Its upper output is y XOR z."
        hint = f"This decoder gets y = {y} and z = {z}. {rule}"
    elif z != "?":
        hint = f"The lower input z = {z} is a copy of v, and it has arrived."
    elif y != "?":
        hint = f"z is erased, but y = {y} is u XOR v, and the reply from above is û = {reply}."
    else:
        hint = "Both y and z are erased, so this decoder knows nothing of v."
    return hint


def ratio_blank(name: str, port: str, value: float, y: float, z: float, reply: str) -> Blank:
    """The blank for the `value` that min-sum sends from `port`, given `y`, `z` and the upper `reply`."""
    inputs = f"y = {figure(y)} and z = {figure(z)}"
    if port == "upper_out":
        larger = "f takes the smaller of the two sizes: a sum is no surer than its weaker term."
        slips = (
            (-value, "The size is right. f is positive when y and z have the same sign, else negative."),
            *((each, larger) for each in (y, -y, z, -z)),
        )
        return Blank(
            name, value, f"With {inputs}, f has the smaller size and the product of the signs.", slips
        )
    rule = "g is z + y when û = 0, and z − y when û = 1."
    slips = ((2 * z - value, f"The reply from above is û = {reply}. {rule}"),)
    return Blank(name, value, f"Here {inputs}. {rule}", slips)


class _Wires(Task):
    """There is a blank on each output of the devices of one kind."""

    DEVICE: ClassVar[str]
    PRAISE: ClassVar[str]
    WIDTH: ClassVar[float] = 0.92  # of a blank
    code: Code

    @abstractmethod
    def simulation(self) -> Simulation: ...

    @abstractmethod
    def blank(self, name: str, port: str, step: Activation) -> Blank:
        """The blank for what this activation sent from this port."""

    @abstractmethod
    def fill(self, node: Node, box: Box) -> Box:
        """Write the givens into the box of an automaton."""

    @cached_property
    def steps(self) -> list[Activation]:
        return list(self.simulation())

    def blanks(self, step: Activation) -> list[Blank]:
        ports = [port for port in _PINS if step.kind == self.DEVICE and port in step.sent]
        return [self.blank(wire_name(Place.of(step.automaton), port), port, step) for port in ports]

    def key(self) -> Blanks:
        return Blanks(tuple(blank for step in self.steps for blank in self.blanks(step)), self.PRAISE)

    def picture(self) -> Picture:
        picture = half_circuit(self.code, -1 if self.DEVICE == "encoder" else 1, self.fill)
        devices = [node for node in Layout(self.code).nodes.values() if node.place.kind == self.DEVICE]
        for x in sorted({node.x for node in devices}, reverse=True):
            edge = x + SIZES[self.DEVICE][0] / 2
            picture.widen(edge, self.WIDTH - 0.1)
            picture.boxes += [
                cell(
                    edge + 0.2 + self.WIDTH / 2,
                    node.y + down,
                    self.WIDTH,
                    "plain",
                    "",
                    wire_name(node.place, port),
                )
                for node in devices
                if node.x == x
                for port, down in _PINS.items()
            ]
        return picture


def _smallest_or_some(random: Random, length: int) -> Code:
    return Code(random.choice(("2UU", "2FU"))) if length == 2 else some_code(random, length)


class Encode(_Wires):
    """Encode a message."""

    OPTIONS: ClassVar = {"length": (4, 2, 8)}
    DEVICE, PRAISE = "encoder", "The last column is the codeword, which the channels carry."

    def draw(self, random: Random) -> bool:
        self.code = _smallest_or_some(random, self.length)
        self.message = some_bits(random, self.code.bits)
        return "1" in self.message and 2 * self.code.bits >= self.length

    def givens(self) -> dict[str, Any]:
        return {"code": str(self.code), "message": self.message}

    def prompt(self) -> str:
        frozen = " F sends 0." * ("F" in str(self.code))
        return f"Encode these bits.{frozen} Tap each blank, or type in it, to set the bit on its wire."

    def simulation(self) -> Simulation:
        return Simulation(Circuit(self.code), message=self.message, erased=[])

    def fill(self, node: Node, box: Box) -> Box:
        return box if node.bit is None else box._replace(text=self.message[node.bit])

    def blank(self, name: str, port: str, step: Activation) -> Blank:
        u, v = step.consumed["upper_in"], step.consumed["lower_in"]
        return Blank(name, step.sent[port], encoder_hint(port, u, v), symbols="01")


class Decode(_Wires):
    """Decode a word with erasures by successive cancellation."""

    OPTIONS: ClassVar = {"length": (4, 2, 8)}
    DEVICE, PRAISE = "decoder", "The whole message has arrived, in spite of the erasures."

    def draw(self, random: Random) -> bool:
        self.code = _smallest_or_some(random, self.length)
        self.message = some_bits(random, self.code.bits)
        self.erased = random.sample(range(self.length), random.randint(1, self.length // 2))
        if 2 * self.code.bits < self.length or first_loss(self.code, self.erased):
            return False
        self.received = self.simulation().run().received
        return True

    def givens(self) -> dict[str, Any]:
        return {"code": str(self.code), "received": self.received}

    def prompt(self) -> str:
        return "Decode this word. F replies 0. Tap each blank, or type in it, to put 0, 1 or ? on its wire."

    def simulation(self) -> Simulation:
        return Simulation(Circuit(self.code), message=self.message, erased=self.erased)

    def fill(self, node: Node, box: Box) -> Box:
        return symbol_box(box, self.received[node.place.number]) if node.place.kind == "channel" else box

    def blank(self, name: str, port: str, step: Activation) -> Blank:
        known = step.consumed | step.recalled
        y, z = known["upper_in"], known["lower_in"]
        hint = decoder_hint(port, y, z, known.get("upper_reply", ""))
        return Blank(name, step.sent[port], hint, symbols="01?")


class Ratios(_Wires):
    """Work out f and g, by min-sum."""

    OPTIONS: ClassVar = {"length": (2, 4)}
    DEVICE, PRAISE = "decoder", "f is only as sure as its weaker input, and g adds the evidence of both."
    WIDTH = 1.4

    def draw(self, random: Random) -> bool:
        self.code = Code("2UU" if self.length == 2 else "22FU2UU")
        self.llr = [size / 2 * random.choice((-1, 1)) for size in random.sample(range(1, 11), self.length)]
        heard = self.simulation().run().heard or ()
        return min(self.llr) < 0 and all(heard)

    def givens(self) -> dict[str, Any]:
        return {"code": str(self.code), "llr": self.llr}

    def prompt(self) -> str:
        return (
            "These LLRs arrive. Fill in f on each upper wire, by min-sum, and g on each lower wire. "
            "Tap each receiver to set the bit that it decides."
        )

    def simulation(self) -> Simulation:
        return Simulation(Circuit(self.code), message="0" * self.code.bits, llr=self.llr, keep_going=True)

    def fill(self, node: Node, box: Box) -> Box:
        if node.place.kind == "channel":
            return box._replace(width=self.WIDTH, text=figure(self.llr[node.place.number]))
        return box if node.bit is None else box._replace(text="", name=bit_name(node.bit, decided=True))

    def blanks(self, step: Activation) -> list[Blank]:
        bit = Layout(self.code).nodes[step.automaton].bit
        if step.kind != "receiver" or bit is None:
            return super().blanks(step)
        hint = "A receiver decides 0 when its LLR is positive, and 1 when it is negative."
        return [Blank(bit_name(bit, decided=True), step.sent["reply"], hint, symbols="01")]

    def blank(self, name: str, port: str, step: Activation) -> Blank:
        known, value = step.consumed | step.recalled, float(step.sent[port])
        y, z = float(known["upper_in"]), float(known["lower_in"])
        return ratio_blank(name, port, value, y, z, known.get("upper_reply", ""))
