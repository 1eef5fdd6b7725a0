"""What the debugger tells about one automaton or one wire."""

from collections.abc import Callable, Iterator

from automata.engine.activation import Activation
from automata.model.alphabets.fitted import label_in
from automata.model.soft import shown
from automata.records.record import Record, WireHistory
from circuits.support.errors import InputError, quote
from circuits.support.text.words import count, indented_tree

_WHY_DEPTH = 3


def show(record: Record, name: str, step: int, read: Callable[[WireHistory], str]) -> str:
    """An automaton's state, and each of its wires with what `read` shows of its symbol."""
    state = record.automaton(name, step)
    kept = ", ".join(f"{letter} = {shown(symbol)}" for letter, symbol in state.kept.items())
    lines = [
        f"{label_in(record.block, name)} ({name}): {count(state.activations, 'activation')} so far",
        f"  keeps {kept or 'nothing'}; "
        + (f"next: {state.next_rule}" if state.next_rule else "idle for good"),
    ]
    for port, wire in record.ports(name, record.pass_at(step)).items():
        other = f"to   {wire.target}" if wire.source == name else f"from {wire.source}"
        lines.append(f"  {port:12}{other:26} {_contents(wire._replace(symbol=read(wire)), step)}")
    return "\n".join(lines)


def _contents(wire: WireHistory, step: int) -> str:
    symbol = shown(wire.symbol or "")
    if wire.holds(step):
        return f"holds {symbol}, sent at step {wire.sent}"
    return f"carried {symbol}, taken at step {wire.consumed}" if wire.carried(step) else "empty"


def why(record: Record, name: str, port: str | None, step: int) -> str:
    """Why the wire at an automaton's port has its symbol. With no port: why it last did what it did."""
    if port is None:
        done = [activation for activation in record.history(name) if activation.step <= step]
        if not done:
            return f"{label_in(record.block, name)} has not activated yet."
        return "\n".join(indented_tree(list(_ancestry(record, done[-1], 0))))
    wires = record.ports(name, record.pass_at(step))
    if port not in wires:
        raise InputError(
            f"{label_in(record.block, name)} has no port {quote(port)}; it has {', '.join(wires)}"
        )
    wire = wires[port]
    title = "The wire from " + " to ".join(label_in(record.block, end) for end in (wire.source, wire.target))
    if wire.sent is None or not wire.carried(step):
        when = f"until step {wire.sent}" if wire.sent else "in this run"
        return f"{title} is empty: nothing is sent on it {when}."
    rows = [(0, f"{title} {_contents(wire, step)}, because:")]
    return "\n".join(indented_tree([*rows, *_ancestry(record, record.activations[wire.sent - 1], 1)]))


def _ancestry(record: Record, activation: Activation, depth: int) -> Iterator[tuple[int, str]]:
    """An activation, and under it those that sent the symbols that it used."""
    wires = record.ports(activation.automaton, activation.pass_number)
    sources = []
    for port in (*activation.consumed, *activation.recalled):
        wire = wires[port]
        if wire.sent is None or wire.sent > activation.step:  # so it is remembered from the pass before
            wire = record.wire(wire.source, wire.target, activation.pass_number - 1)
        sources.append(wire.sent)
    cut = depth == _WHY_DEPTH and sources
    yield depth, f"step {activation.step}: {activation.narration}" + (" …" if cut else "")
    for sent in () if cut else filter(None, sources):
        yield from _ancestry(record, record.activations[sent - 1], depth + 1)
