"""The face of a list. Wires show one path at a time, and a panel shows them all."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from automata.decoders.sc.face.erasure import ErasureFace
from automata.decoders.sc.face.fixed import caption, clipped_sums, marked
from automata.decoders.sc.face.noise import FlipFace, NoiseFace, ValueFace, ratio_look, whole_look
from automata.decoders.scl.paths import Branch, Fork, ancestry, value, winner
from automata.decoders.scl.words import metric_text
from automata.diagnosis.explanation import Explanation
from automata.engine.activation import Activation, rule_of
from automata.model.blocks.block import Block
from automata.model.soft import SEPARATOR, shown
from automata.player.faces.face import Decision, Face
from automata.player.faces.lens import Lens
from automata.records.record import Record, WireHistory
from circuits.drawing.looks import Look
from circuits.drawing.snapshot import Edge
from circuits.lengths.outer import OuterCode
from circuits.support.text.words import abridge_apart, count

_ALIVE, _SENT, _WRONG = 1, 2, 4  # as static/run/paths.js reads them
_IN_A_CAPTION = 4
GONE = "–"  #: stands for the value of a path that is no longer there


class ListLens(Lens):
    """A symbol with a value for each path is a *bundle*, named @0, @1, … Its *stage* says which paths."""

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self.forks: tuple[Fork, ...] = record.result.details["forks"]
        self.steps = [record.history(fork.automaton)[0].step for fork in self.forks]
        self.bundles: dict[tuple[int, str], str] = {}
        self._at_port: dict[tuple[str, str], str] = {}
        wires = [record.wire(*edge) for edge in record.circuit.graph.edges]
        self._marked = dict(self._with_marks(wires))
        for wire in wires:
            name = self._marked.get((wire.source, wire.source_port), wire.symbol or "")
            if SEPARATOR in name:
                name = self.bundles.setdefault((self.stage(wire.sent or 0), name), f"@{len(self.bundles)}")
            self._at_port[wire.source, wire.source_port] = self._at_port[wire.target, wire.target_port] = name

    def _with_marks(self, wires: Sequence[WireHistory]) -> Iterator[tuple[tuple[str, str], str]]:
        """The ports that sent a clipped sum, each with its text, marked on the paths that were clipped."""
        if not (sums := list(clipped_sums(self.record))):
            return
        stages = {(wire.target, wire.target_port): self.stage(wire.sent or 0) for wire in wires}
        parents = [[branch.parent for branch in fork.alive] for fork in self.forks]
        for each in sums:
            (port, text), *_ = each.sent.items()
            values, givens = text.split(SEPARATOR), []
            for pin, given in (each.consumed | each.recalled).items():
                places: Sequence[int] = range(len(values))
                for before in reversed(parents[stages[each.automaton, pin] : self.stage(each.step)]):
                    places = [before[place] for place in places]
                then = given.split(SEPARATOR)
                givens.append([int(then[place if len(then) > 1 else 0]) for place in places])
            paths = zip(values, *givens, strict=True)
            names = (sent if int(sent) == z + (-y if u else y) else marked(sent) for sent, u, y, z in paths)
            yield (each.automaton, port), SEPARATOR.join(names)

    def stage(self, step: int) -> int:
        return bisect_right(self.steps, step)

    def on_wire(self, wire: WireHistory) -> str:
        return self._at_port[wire.source, wire.source_port]

    def names(self, activation: Activation) -> Sequence[str]:
        ports = rule_of(activation).ports[: len(activation.symbols)]
        return tuple(self._at_port[activation.automaton, port] for port in ports)

    def symbols(self) -> Iterator[str]:
        for activation in self.record.activations:
            for symbol in activation.sent.values():
                yield from symbol.split(SEPARATOR)
        for text in self._marked.values():
            yield from text.split(SEPARATOR)

    def line(self, step: int) -> list[tuple[Branch, int | None]]:
        """The path that a picture shows, with its place after each receiver: the sent, or else the best."""
        forks = self.forks[: self.stage(step)]
        if not forks:
            return []
        alive = forks[-1].alive
        tip = next((each for each in forks[-1].branches if each.sent), min(alive, key=_metric))
        places = ancestry(forks, len(forks) - 1, tip.parent)[1:]
        before = [(fork.alive[place], place) for fork, place in zip(forks, places, strict=False)]
        return [*before, (tip, alive.index(tip) if tip.alive else None)]

    def reading(self, step: int) -> Callable[[str], str]:
        places = [0, *(place for _, place in self.line(step))]
        values = {
            name: GONE if (place := places[stage]) is None else value(text, place)
            for (stage, text), name in self.bundles.items()
            if stage < len(places)
        }
        return lambda name: values.get(name, name)

    def caption(self, step: int) -> list[str]:
        if not (stage := self.stage(step)):
            return caption(self.record.block)
        fork = self.forks[stage - 1]
        ranked = sorted(fork.alive, key=_metric)
        metrics = [metric_text(each.metric) + " (sent)" * each.sent for each in ranked[:_IN_A_CAPTION]]
        which = "sent" if any(each.sent for each in fork.branches) else "best"
        listed = ", ".join(metrics + ["…"] * (len(ranked) > _IN_A_CAPTION))
        paths = f"The wires show the {which} path. The list has {count(len(ranked), 'path')}: {listed}."
        return [*caption(self.record.block), paths]

    def panel(self, nodes: Mapping[str, int]) -> dict[str, Any]:
        block, candidates = self.record.block, self.record.result.candidates or ()
        best, sent_bits = winner(candidates) if candidates else None, block.sent_bits
        numbers: dict[str, int] = {}
        known: dict[str, int] = {}

        def number(symbol: str) -> int:
            if symbol not in known:
                known[symbol] = numbers.setdefault(shown(symbol), len(numbers))
            return known[symbol]

        def row(branch: Branch, bit: int | None) -> tuple[object, ...]:
            wrong = bit is not None and branch.bit != int(sent_bits[bit])
            marks = _ALIVE * branch.alive + _SENT * branch.sent + _WRONG * wrong
            return branch.parent, branch.bit, _rounded(branch.metric), marks

        return {
            "kind": "paths",
            "title": "Paths",
            "hint": block.scheme.label,
            "crc": bool(block.crc),
            "checks": _checks(block),
            "messageBits": block.code.bits - len(_checks(block)),  # a key that release 1.1.0 gave
            "byMetric": not block.medium.erases,
            **({"whole": True} if block.scheme.fixed else {}),
            "forks": [
                (nodes[fork.automaton], step, fork.bit, [row(each, fork.bit) for each in fork.branches])
                for fork, step in zip(self.forks, self.steps, strict=True)
            ],
            "bundles": [(stage, list(map(number, text.split(SEPARATOR)))) for stage, text in self.bundles],
            "values": list(numbers),
            "candidates": [(each.place, each.message, each.crc_ok, each is best) for each in candidates],
        }


def _checks(block: Block) -> dict[int, str]:
    """The name of each utilized bit that is not of the message. A systematic block has none at a receiver."""
    if block.crc is None or block.systematic:
        return {}
    bits, crc = block.code.bits, block.crc
    names = dict.fromkeys(sorted(set(range(bits)) - set(crc.message_places(bits))), "CRC")
    padding: Sequence[int] = ()
    if isinstance(crc, OuterCode):  # its zeros stand where a longer message would have its last bits
        unpadded = replace(crc, message_bits=crc.message_bits + crc.padding, padding=0)
        padding = unpadded.message_places(bits)[crc.message_bits :]
    return names | dict.fromkeys(crc.implied, "PC") | dict.fromkeys(padding, "pad")


def _metric(branch: Branch) -> float:
    return branch.metric


def _rounded(metric: float) -> float | None:
    if float(metric).is_integer():
        return metric
    return float(f"{metric:.6g}") if metric < math.inf else None


class ListFace(Face):
    """The player's look for SCL. It is mixed in before the channel's face, which handles clicks."""

    key = NoiseFace.key
    lens: ClassVar[type[Lens]] = ListLens
    words: ClassVar = {
        "wires": "After the channels a wire carries L = ln(P(0)/P(1)) for each path, and shows that of the "
        "chosen path. Hollow says 0, solid says 1, the wider the surer, and ±0 is a tie.",
        "signs": NoiseFace.help["signs"],
        "failure": "The sent path fell off the list, or it lost to a likelier one at the end. A tie counts "
        "as lost. A receiver marked × has, on the chosen path, a bit that was not sent.",
        "decoder": "Each line is a path: a guess at all the bits so far. It forks at a utilized receiver, "
        "gains metric where it goes against L, and ends in × when the list has no room for it. Green is the "
        "sent path, and yellow the one on the wires: click another to see its values. Red bits are wrong.",
    }

    @property
    def summary(self) -> str:
        crc = f", {self.block.crc.label}" if self.block.crc else ""
        return f"{super().summary}, list {self.block.list_size}{crc}"

    def look(self, symbol: str) -> Look:
        if symbol == GONE:
            return Look(GONE, "muted", 0.03)
        fixed = self.block.scheme.fixed
        return whole_look(symbol, fixed) if fixed else ratio_look(symbol)

    def decisions(self, record: Record, step: int | None = None) -> Iterator[Decision]:
        lens, sent = ListLens(record), self.block.sent_bits
        line = lens.line(len(record) if step is None else step)
        for fork, when, (branch, _) in zip(lens.forks, lens.steps, line, strict=False):
            if fork.bit is not None:
                yield Decision(fork.automaton, when, str(branch.bit), str(branch.bit) != sent[fork.bit])

    def wrong_feedback(self, record: Record, pass_number: int = 1) -> set[Edge]:
        """Every path but one is wrong somewhere, by design."""
        return set()

    def remarks(self, record: Record, why: Explanation) -> dict[str, str]:
        return {}

    def outcome(self, record: Record) -> str:
        sent, decoded = abridge_apart([self.block.message, record.result.decoded], 33)
        if not record.result.candidates:
            return "The run ends without the sent path."
        if sent == decoded:
            return f"The list gives {decoded}, which is right, but only by the luck of a tie."
        return f"The list gives {decoded}, but {sent} was sent."

    def as_json(self) -> dict[str, Any]:
        words = dict(self.words)
        if self.block.crc and self.block.crc.implied:
            words["decoder"] += (
                " No path forks at a parity-check bit, PC, which follows from its earlier bits."
            )
        found = super().as_json()
        return found | {"help": found["help"] | words}


class ErasureListFace(ListFace, ErasureFace):
    key = (("+inf", "surely 0: a hollow wire"), ("-inf", "surely 1: solid"), ("+0", "erased: a dashed wire"))


class FlipListFace(ListFace, FlipFace):
    pass


class ValueListFace(ListFace, ValueFace):
    pass


FACES = {"erased": ErasureListFace, "flipped": FlipListFace, "llr": ValueListFace}
