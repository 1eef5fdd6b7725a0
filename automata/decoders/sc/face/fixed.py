"""What the player and the pictures add in fixed point: the mark of a clipped sum, and words on the format."""

from collections.abc import Iterator, Sequence

from automata.engine.activation import Activation, rule_of
from automata.model.blocks.block import Block
from automata.model.fixed import Format
from automata.model.soft import shown
from automata.player.faces.lens import Lens
from automata.records.record import Record, WireHistory

COLOUR = "encoderEdge"  #: of a clipped sum: green, which no other wire is


def marked(symbol: str) -> str:
    """The name of a sum that was clipped to this value.

    >>> marked("-7"), unmarked(marked("-7"))
    ('[−7]', '-7')
    """
    return f"[{shown(symbol)}]"


def unmarked(name: str) -> str:
    return name.strip("[]").replace("−", "-")


def clipped_sums(record: Record) -> Iterator[Activation]:
    if record.block.scheme.fixed:
        yield from (each for each in record.activations if rule_of(each).is_clipped)


def key(fixed: Format) -> tuple[tuple[str, str], ...]:
    size = min(6, fixed.most_channel)
    return (
        (f"+{size}", "probably 0: a hollow wire"),
        (f"-{size}", "probably 1: solid; wider is surer"),
        ("+0", "a tie: a dashed wire"),
        (marked(f"+{fixed.most_inner}"), "a sum that was clipped"),
    )


def _scaled(fixed: Format) -> str:
    return f"L·{2**fixed.fraction}" if fixed.fraction else "L"


def help_words(fixed: Format) -> str:
    return (
        f"In the format {fixed}, wires carry whole numbers. A channel sends {_scaled(fixed)}, rounded and "
        f"kept within ±{fixed.most_channel}; point at it to see its real L, which is also what you edit. "
        f"Sums are kept within ±{fixed.most_inner}, and one that was clipped is green and in brackets."
    )


def caption(block: Block) -> list[str]:
    if (fixed := block.scheme.fixed) is None:
        return []
    return [
        f"Fixed point {fixed}: channels send {_scaled(fixed)}, rounded and kept within "
        f"±{fixed.most_channel}. Brackets mark a sum that was clipped to ±{fixed.most_inner}."
    ]


def arrivals(ratios: Sequence[float], fixed: Format) -> list[str]:
    """For each channel, its real ratio and the whole number that it becomes.

    >>> arrivals([-2.6, 9], Format(4, 4, 1))
    ['L = −2.6, quantized to −5', 'L = +9, clipped to +7']
    """
    limit = (fixed.most_channel + 0.5) / 2**fixed.fraction
    return [
        f"L = {shown(ratio)}, {'clipped' if abs(ratio) >= limit else 'quantized'} to {shown(whole)}"
        for ratio, whole in zip(ratios, fixed.quantized(ratios).tolist(), strict=True)
    ]


class ClippingLens(Lens):
    """A sum that was clipped goes by its marked name, at both ends of its wire."""

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self._at_port: dict[tuple[str, str], str] = {}
        for each in clipped_sums(record):
            for _, target, edge in record.circuit.graph.out_edges(each.automaton, data=True):
                if (port := edge["source_port"]) in each.sent:
                    name = marked(each.sent[port])
                    self._at_port[each.automaton, port] = self._at_port[target, edge["target_port"]] = name

    def on_wire(self, wire: WireHistory) -> str:
        return self._at_port.get((wire.source, wire.source_port), super().on_wire(wire))

    def names(self, activation: Activation) -> Sequence[str]:
        if not self._at_port:
            return activation.symbols
        pairs = zip(rule_of(activation).ports, activation.symbols, strict=False)
        return tuple(self._at_port.get((activation.automaton, port), symbol) for port, symbol in pairs)

    def symbols(self) -> Iterator[str]:
        yield from super().symbols()
        yield from map(unmarked, self._at_port.values())  # Predict's answers have no mark

    def caption(self, step: int) -> list[str]:
        return caption(self.record.block)
