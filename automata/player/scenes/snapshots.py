"""One step of a record, as the plain data that a picture needs."""

from collections import Counter

from automata.diagnosis.explanation import Explanation, explain
from automata.diagnosis.sent import of_mother
from automata.engine.activation import rule_of
from automata.engine.replay import own_devices
from automata.model.alphabets.base import alphabet_of
from automata.player.faces import face_of
from automata.player.faces.lens import Lens
from automata.player.scenes.passes import pass_heading
from automata.records.phases import Phase
from automata.records.record import Record, WireHistory
from circuits.analysis.systematic import message_channels
from circuits.drawing.snapshot import Edge, Failure, Snapshot
from circuits.drawing.textbook import Sent
from circuits.support.errors import InputError, quote
from circuits.support.text import values


def step_number(record: Record, step: str, *, nearest: bool = False) -> int:
    """Read a step as typed: a number of activations, `end`, or `error`. With `nearest`, it may pass the end.

    >>> from automata import Block
    >>> from circuits import Code
    >>> record = Record(Block(Code("2FU"), "1", [0, 1], keep_going=True))
    >>> [step_number(record, step) for step in ("3", "error", "end")]
    [3, 9, 10]
    """
    word = step.strip().lower()
    if word == "end":
        return len(record)
    if word == "error":
        if (found := error_step(record)) is None:
            raise InputError("this block does not fail, so it has no step `error`; draw one that does")
        return found
    try:
        number = values.typed_whole(word, "the step")
    except InputError:
        message = f"the step must be a number of activations, end or error; got {quote(step)}"
        raise InputError(message) from None
    return min(number, len(record)) if nearest else values.whole(number, "the step", most=len(record))


def error_step(record: Record) -> int | None:
    """The step in which the first message bit is lost, or is found to be."""
    if (error := record.result.block_error) is None:
        return None
    return len(record) if alphabet_of(record.block).judges_at_end else record.history(error.automaton)[0].step


def sent_bits(record: Record) -> str:
    """What the utilized senders send in this run."""
    bits = list(record.block.sent_bits)
    for name in own_devices(record.result):
        node = record.circuit.graph.nodes[name]
        if node["kind"] == "sender" and "bit" in node:
            bits[node["bit"]] = next((step.symbols[0] for step in record.history(name)), "?")
    return "".join(bits)


def sent(record: Record) -> Sent:
    codeword, _ = face_of(record.block).channel_words(record)
    return Sent(sent_bits(record), codeword, record.block.systematic)


def failure(why: Explanation) -> Failure:
    assert why.block_error is not None
    found = of_mother(why)
    chain = {(link.automaton, link.to) for link in found.chain}
    shares = {channel: share.text for channel, share in face_of(why.block).shares(why).items()}
    sent = why.block.transmission
    cause = tuple(each for each in found.cause if sent is None or sent.matching.copies[each])
    return Failure(why.block_error.automaton, chain, cause, found.repair, shares)


def headline(record: Record, step: int, phase: Phase | None = None) -> str:
    """What a step did, or the whole of the phase that it ends."""
    if not step:
        return f"Step 0 of {len(record):,}, tick 0: nothing has been sent yet."
    last = record.activations[step - 1]
    when = f"{pass_heading(record, step)}tick {last.tick:,}"
    if phase is None or phase.first_step == step:
        return f"Step {step:,} of {len(record):,}, {when}: {last.narration}."
    steps = f"Steps {phase.first_step:,}-{step:,} of {len(record):,}"
    return f"{steps}, {when}: {phase.who}, {phase.what}."


def snapshot(record: Record, step: int, *, whole: bool = False) -> Snapshot:
    """The state of the run at a step. With `whole`, symbols keep their full text, as for a graph file."""
    return Snapshots(record, whole).at(step)


class Snapshots:
    """What the steps of one run share is looked up once, however many are drawn."""

    def __init__(self, record: Record, whole: bool = False) -> None:
        self.record, self.face = record, face_of(record.block)
        self.lens = Lens(record) if whole else self.face.lens(record)
        self._passes: dict[int, tuple[dict[Edge, WireHistory], set[Edge]]] = {}
        self._lost_at = error_step(record)
        why = None if self._lost_at is None else explain(record.result)
        self._failure = failure(why) if why else None
        self._reasons = [f"{title}. {body}" for title, body in self.face.reasons(why)] if why else []

    def caption(self, step: int, phase: Phase | None = None) -> tuple[str, ...]:
        reasons = self._reasons if self._has_failed(step) else ()
        return headline(self.record, step, phase), *self.lens.caption(step), *reasons

    def at(self, step: int, phase: Phase | None = None) -> Snapshot:
        record, block, face, lens = self.record, self.record.block, self.face, self.lens
        done, read = record.activations[:step], lens.reading(step)
        all_wires, wrong = self._pass(record.pass_at(step))
        wires = {edge: wire for edge, wire in all_wires.items() if wire.carried(step)}
        latest = {each.automaton: each for each in done}
        decisions = {each.receiver: each for each in face.decisions(record, step) if each.step <= step}
        clipped = {(each.automaton, port) for each in done if rule_of(each).is_clipped for port in each.sent}
        return Snapshot(
            caption=self.caption(step, phase),
            bits=sent_bits(record),
            harmed=face.harmed(record),
            message_channels=message_channels(block.code, block.order).tolist() if block.systematic else [],
            carried={edge: read(lens.on_wire(wire)) for edge, wire in wires.items()},
            resting={edge for edge, wire in wires.items() if wire.holds(step)},
            kept={
                name: {letter: read(each) for letter, each in lens.kept(last).items()}
                for name, last in latest.items()
            },
            activations=Counter(each.automaton for each in done),
            active=done[-1].automaton if done else None,
            failure=self._failure if self._has_failed(step) else None,
            together=tuple(each.automaton for each in done[phase.first_step - 1 : -1]) if phase else (),
            look=face.look,
            decided={name: each.symbol for name, each in decisions.items()},
            lost={name for name, each in decisions.items() if each.lost},
            harmed_copies=face.listed if block.transmission else (),
            wrong=wrong & wires.keys(),
            fixed=str(block.scheme.fixed or ""),
            clipped=[edge for edge, wire in wires.items() if (wire.source, wire.source_port) in clipped],
        )

    def _pass(self, number: int) -> tuple[dict[Edge, WireHistory], set[Edge]]:
        """The wires in this pass, and those of them that carry wrong feedback."""
        if number not in self._passes:
            wires = {edge: self.record.wire(*edge, number) for edge in self.record.circuit.graph.edges}
            self._passes[number] = wires, self.face.wrong_feedback(self.record, number)
        return self._passes[number]

    def _has_failed(self, step: int) -> bool:
        return self._lost_at is not None and self._lost_at <= step
