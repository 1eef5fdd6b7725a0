"""A step for each wire of half a circuit, in the order in which the automata run."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from automata.engine.simulation import Simulation
from automata.model.blocks.block import Block
from automata.model.soft import min_sum
from automata.model.symbols import BITS, ERASURE
from automata.teaching.tasks.task import figure
from automata.teaching.tasks.wires import decoder_hint, encoder_hint, ratio_blank, wire_name
from automata.teaching.worksheets import pictures
from automata.teaching.worksheets.blanks import Filled
from automata.teaching.worksheets.forms import Blank, Form
from automata.teaching.worksheets.questions.steps import Step, Values
from circuits import Code
from circuits.drawing.layout import Layout
from circuits.support.orders import Order
from circuits.support.text.names import Place

_SYMBOLS = BITS | {"?": ERASURE}


class _Rule(NamedTuple):
    """What an automaton sends from one port. Both functions take the values at the ports in `takes`."""

    kind: str  # of the mistake
    takes: tuple[str, ...]
    sends: Callable[..., Any]
    words: Callable[..., str]  # it takes the wrong value first


def _sum(a: str, b: str) -> str:
    return str((_SYMBOLS[a] + _SYMBOLS[b]).text)


def _guess(y: str, z: str, reply: str) -> str:
    """A slip can make y − û and z disagree. The paper's ∨ then takes the first, and `_step` allows both."""
    return z if (first := _sum(y, reply)) == "?" else first


def _guess_words(given: str, y: str, z: str, reply: str) -> str:
    return f"This decoder sends (y − û) ∨ z to the lower right. {decoder_hint('lower_out', y, z, reply)}"


def _f_words(given: float, y: float, z: float) -> str:
    return ratio_blank("", "upper_out", min_sum(y, z), y, z, "").fault(repr(given)) or ""


def _g(y: float, z: float, reply: str) -> float:
    return z - y if reply == "1" else z + y


def _g_words(given: float, y: float, z: float, reply: str) -> str:
    return ratio_blank("", "lower_out", _g(y, z, reply), y, z, reply).fault(repr(given)) or ""


_INS, _REPLIES = ("upper_in", "lower_in"), ("upper_reply", "lower_reply")
_LOWER = (*_INS, "upper_reply")
#: The rule for each output on erasures, keyed by the automaton's role, or else its kind, and the port.
_ON_ERASURES = {
    ("frozen", "output"): _Rule("a frozen sender's 0", (), lambda: "0", lambda _: "A frozen sender sends 0."),
    ("encoder", "upper_out"): _Rule(
        "an encoder's upper output", _INS, _sum, lambda _, u, v: encoder_hint("upper_out", u, v)
    ),
    ("encoder", "lower_out"): _Rule(
        "an encoder's lower output", _INS, lambda u, v: v, lambda _, u, v: encoder_hint("lower_out", u, v)
    ),
    ("decoder", "upper_out"): _Rule(
        "a decoder's upper output (f)", _INS, _sum, lambda _, y, z: decoder_hint("upper_out", y, z, "")
    ),
    ("decoder", "lower_out"): _Rule("a decoder's lower output (g)", _LOWER, _guess, _guess_words),
    ("decoder", "upper_back"): _Rule(
        "a decoder's upper reply",
        _REPLIES,
        _sum,
        lambda _, u, v: f"A decoder replies û + v̂ to the upper left, and here û = {u} and v̂ = {v}.",
    ),
    ("decoder", "lower_back"): _Rule(
        "a decoder's lower reply",
        _REPLIES,
        lambda u, v: v,
        lambda _, u, v: f"A decoder replies v̂ to the lower left unchanged, and here v̂ = {v}.",
    ),
    ("frozen", "reply"): _Rule(
        "a frozen receiver's reply",
        (),
        lambda: "0",
        lambda _: "A frozen receiver replies 0 whatever it gets.",
    ),
    ("utilized", "reply"): _Rule(
        "a receiver's decision",
        ("input",),
        lambda heard: heard,
        lambda _, heard: f"A receiver that is not frozen replies what it gets, and this one gets {heard}.",
    ),
}
_ON_NOISE = _ON_ERASURES | {
    ("decoder", "upper_out"): _ON_ERASURES["decoder", "upper_out"]._replace(sends=min_sum, words=_f_words),
    ("decoder", "lower_out"): _ON_ERASURES["decoder", "lower_out"]._replace(sends=_g, words=_g_words),
    ("utilized", "reply"): _ON_ERASURES["utilized", "reply"]._replace(
        sends=lambda heard: "1" if heard < 0 else "0",
        words=lambda _, heard: (
            f"A receiver replies 1 if its L is below 0, or else 0. Here L = {figure(heard)}."
        ),
    ),
}


class Half:
    """The wires of the encoders or of the decoders. Each is known by the id of its value."""

    def __init__(self, code: Code, order: Order, side: int, noisy: bool) -> None:
        self.code, self.order, self.side, self.noisy = code, order, side, noisy
        self._name = "encode" if side == pictures.ENCODERS else "decode"
        simulation = Simulation.of(Block(code, "0" * code.bits, order=order))
        graph, nodes = simulation.circuit.graph, Layout(code, order).nodes
        self._ids = {edge: self.sent(edge[0], graph.edges[edge]["source_port"]) for edge in graph.edges}
        self._into = {(edge[1], graph.edges[edge]["target_port"]): each for edge, each in self._ids.items()}
        self._edges = pictures.edges(code, order, side)
        asked = {self._ids[edge] for edge, is_given in self._edges.items() if not is_given}
        #: The automata that send or receive the message, in the order of its bits.
        self.ends = [name for name, node in nodes.items() if node.bit is not None and node.x * side > 0]
        self.steps = [
            self._step(nodes[each.automaton].role or each.kind, each.automaton, port)
            for each in simulation
            for port in each.sent
            if self.sent(each.automaton, port) in asked
        ]

    def sent(self, automaton: str, port: str) -> str:
        """The wire that leaves an automaton by this port."""
        return f"{self._name}.{automaton}.{port}"

    def into(self, automaton: str, port: str) -> str:
        """The wire that enters an automaton by this port."""
        return self._into[automaton, port]

    def picture(self, given: dict[str, str], filled: Filled | None) -> str:
        """The half circuit, with a text on each `given` wire and a blank on every other."""
        cells: dict[str, Blank | str] = {step.blank.id: step.blank for step in self.steps}
        cells.update(given)
        placed = {edge: cells[self._ids[edge]] for edge in self._edges}
        return pictures.circuit(self.code, self.order, self.side, placed, filled, wide=self.noisy)

    def decision(self, values: Values, receiver: str) -> str:
        """A receiver's reply. A code with no decoders has no blank for it, so then it is worked out."""
        if (reply := self.sent(receiver, "reply")) in values:
            return str(values[reply])
        rule = (_ON_NOISE if self.noisy else _ON_ERASURES)["utilized", "reply"]
        return str(rule.sends(values[self.into(receiver, "input")]))

    def _step(self, role: str, automaton: str, port: str) -> Step:
        rule, place = (_ON_NOISE if self.noisy else _ON_ERASURES)[role, port], Place.of(automaton)
        inputs = [self.into(automaton, each) for each in rule.takes]
        is_forward = port.endswith("_out")
        form: Form = "number" if self.noisy and is_forward else "bit"
        form = "symbol" if self.side == pictures.DECODERS and not self.noisy else form
        part = port.replace("_back", " reply")
        label = wire_name(place, port) if is_forward else f"the {part} of {place.label}"

        def solve(values: Values) -> Any:
            return rule.sends(*(values[each] for each in inputs))

        def explain(values: Values, given: Any) -> tuple[str, str]:
            return rule.kind, rule.words(given, *(values[each] for each in inputs))

        def either_side(values: Values, given: str) -> bool:
            return bool(given == solve(values) or given == values[inputs[1]] != "?")

        accepts = either_side if rule.sends is _guess else None
        blank = Blank(self.sent(automaton, port), label, form)
        return Step(blank, solve, explain, accepts=accepts, routine=is_forward)


@lru_cache(maxsize=8)
def half(code: Code, order: Order, side: int, noisy: bool = False) -> Half:
    """The wires of one side, `ENCODERS` or `DECODERS`, which all the sheets of a set share."""
    return Half(code, order, side, noisy)
