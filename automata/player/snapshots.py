"""One step of a record, as the plain data that a picture needs."""

from automata.diagnosis import report
from automata.diagnosis.explanation import Explanation, explain
from automata.records.record import Record
from circuits.analysis.systematic import message_channels
from circuits.drawing.snapshot import Failure, Snapshot
from circuits.support import values
from circuits.support.errors import InputError, quote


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
    if not word.isdecimal() or len(word) > 18:
        raise InputError(f"the step must be a number of activations, end or error; got {quote(step)}")
    return min(int(word), len(record)) if nearest else values.whole(int(word), "the step", most=len(record))


def error_step(record: Record) -> int | None:
    """The step in which the first message bit is lost."""
    error = record.result.block_error
    return None if error is None else record.history(error.automaton)[0].step


def failure(why: Explanation) -> Failure:
    assert why.block_error is not None
    chain = {(link.automaton, link.to) for link in why.chain}
    return Failure(why.block_error.automaton, chain, why.cause, why.repair)


def snapshot(record: Record, step: int) -> Snapshot:
    block, state = record.block, record.state(step)
    last = record.activations[step - 1] if step else None
    caption = [f"Step {step:,} of {len(record):,}, tick {state.tick:,}"]
    caption[0] += f": {last.narration}." if last else ": nothing has been sent yet."
    lost_at = error_step(record)
    why = explain(record.result) if lost_at is not None and lost_at <= step else None
    if why:
        caption += [f"{title}. {body}" for title, body in report.paragraphs(why)[1:3]]
    return Snapshot(
        caption=tuple(caption),
        bits=block.sent_bits,
        erased=block.erased,
        message_channels=message_channels(block.code).tolist() if block.systematic else [],
        carried={edge: symbol for edge in state.wires if (symbol := record.wire(*edge).carried(step))},
        resting={edge for edge, symbol in state.wires.items() if symbol},
        kept={name: automaton.kept for name, automaton in state.automata.items()},
        activations={name: automaton.activations for name, automaton in state.automata.items()},
        active=last.automaton if last else None,
        failure=failure(why) if why else None,
    )
