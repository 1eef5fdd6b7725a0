"""The chain of `?`, followed through a record. In a changed circuit the code's formula may not hold."""

from __future__ import annotations

from automata.diagnosis.findings import Link, decoder_reason
from automata.engine.activation import Activation
from automata.engine.replay import own_devices
from automata.records.record import Record
from circuits.support.text.names import Place

#: For each output, the sets of inputs of which any one, being all `?`, makes the usual device send `?` there.
_PASSES = {
    ("encoder", "upper_out"): (("upper_in",), ("lower_in",)),
    ("encoder", "lower_out"): (("lower_in",),),
    ("channel", "output"): (("input",),),
    ("decoder", "upper_out"): (("upper_in",), ("lower_in",)),
    ("decoder", "lower_out"): (("upper_in", "lower_in"), ("lower_in", "upper_reply")),
    ("decoder", "upper_back"): (("upper_reply",), ("lower_reply",)),
    ("decoder", "lower_back"): (("lower_reply",),),
    ("utilized", "reply"): (("input",),),
}


def track(record: Record, receiver: str) -> list[Link]:
    """Follow a receiver's `?` back through the record to where it was made.

    Each link comes before those that fed it.
    """
    own, links, seen = own_devices(record.result), [], set()
    wires = [(receiver, "input", 1)]
    while wires:
        to, port, distance = wires.pop()
        wire = record.ports(to)[port]
        if wire.symbol != "?" or wire.sent is None or (to, port) in seen:
            continue
        seen.add((to, port))
        activation = record.activations[wire.sent - 1]
        role = record.circuit.graph.nodes[wire.source].get("role", activation.kind)
        had = activation.consumed | activation.recalled
        ways = _PASSES.get((role, wire.source_port), ())
        blamed = next((ports for ports in ways if all(had.get(each) == "?" for each in ports)), ())
        reason = _reason(activation, blamed, wire.source in own)
        channels = (Place.of(wire.source).number,) if activation.kind == "channel" and not blamed else ()
        links.append(Link(wire.source, str(activation.rule), reason, to, distance, channels, not blamed))
        wires += [(wire.source, each, distance + 1) for each in reversed(blamed)]
    return links


def _reason(activation: Activation, blamed: tuple[str, ...], is_own: bool) -> str:
    if not blamed:
        return "erased" if activation.kind == "channel" else "sent ? where the usual device would not"
    if not is_own and set(blamed) <= {"upper_in", "lower_in"} and activation.kind == "decoder":
        had = activation.consumed | activation.recalled
        return decoder_reason("lower_out" in activation.sent, had["upper_in"] == "?", had["lower_in"] == "?")
    return f"got ? at {' and '.join(blamed)}, and passed it on"
