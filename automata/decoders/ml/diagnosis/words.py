"""An explanation of the decoder ml, in words."""

from __future__ import annotations

from automata.decoders.sc.diagnosis.erasure import words as erasure_words
from automata.diagnosis.findings import Findings
from automata.diagnosis.phrases import named_channels, no_repair, unsent_channels
from automata.diagnosis.sent import unsent_in_cause
from automata.model.errors import lost_bit
from circuits.support.text.names import label
from circuits.support.text.words import count

_MOST_NOTES = 24


def paragraphs(why: Findings) -> list[tuple[str, str]]:
    error = why.block_error
    if not why.details.get("solution", ()) and error is None:
        title, text = erasure_words.paragraphs(why)[0]
        return [(title, f"{text} No unknown was needed.")]
    if error is None:
        if why.block.changes:
            return [("No BlockError", f"{_tally(why)} {erasure_words.changes(why)}")]
        first = why.details["algebra"][0]
        stop = (
            f"Successive cancellation stops at tick {first.tick:,}, where {label(first.automaton)} gets ?. "
            f"Here it calls that bit {first.text} and carries on, and frozen bits that come later settle it."
        )
        arrived = f"{_tally(why)} That leaves none open, so every message bit arrived."
        return [("No BlockError", arrived), ("Solved", stop)]
    if why.block.changes:
        return erasure_words.paragraphs(why)
    lost = (
        f"At tick {error.tick:,}, {label(error.automaton)} got ?, and no equation settles {lost_bit(error)}"
    )
    return [
        ("BlockError", f"{lost.removesuffix(',')}. {_tally(why)}"),
        ("Cause", _cause(why)),
        ("Repair", _repair(why)),
        erasure_words.recoverability(why),
    ]


def _tally(why: Findings) -> str:
    learnt = [note for note in why.details.get("algebra", ()) if note.kind == "equation"]
    named, useful = (
        count(len(why.details.get("solution", ())), "unknown"),
        sum(note.solves is not None for note in learnt),
    )
    if not learnt:
        return f"The receivers named {named} and learnt no equation."
    spare = f", of which {len(learnt) - useful:,} said nothing new" * (useful < len(learnt))
    return f"The receivers named {named} and learnt {count(len(learnt), 'equation')}{spare}."


def _cause(why: Findings) -> str:
    size, listed = len(why.cause), named_channels(why.cause)
    if punctured := unsent_in_cause(why):
        if not size:
            return (
                f"No erasure is to blame. A codeword is 1 only on {unsent_channels(why.block, punctured)}: "
                "adding it changes this bit, and nothing that is sent."
            )
        listed += f" and on {unsent_channels(why.block, punctured)},"
    hides = "That erasure hides" if size == 1 else f"Those {size:,} erasures, none to spare, hide"
    return (
        f"A codeword is 1 on {listed} and 0 elsewhere. {hides} it: "
        "adding it changes this bit, and nothing that arrives."
    )


def _repair(why: Findings) -> str:
    if not (size := len(why.repair)):
        return no_repair(why.block)
    fewest = f" No fewer would do: {size:,} equations are missing, and a channel gives one." * (size > 1)
    return f"Had {named_channels(why.repair)} delivered, the whole block would be solved.{fewest}"


def display(why: Findings) -> list[str]:
    """The unknowns and equations as they came. A long list keeps its two ends."""
    if not why.details.get("algebra", ()):
        return []
    notes = why.details.get("algebra", ())
    if len(notes) > _MOST_NOTES:
        notes = tuple(note for note in notes if note.kind == "named" or note.solves)
    spare, skipped = len(why.details.get("algebra", ())) - len(notes), len(notes) - _MOST_NOTES
    if skipped > 1:
        notes = notes[: _MOST_NOTES // 2] + notes[-_MOST_NOTES // 2 :]
    width = len(f"{notes[-1].tick:,}")
    lines = [f"  tick {note.tick:>{width},}  {label(note.automaton)} {note.line}" for note in notes]
    if skipped > 1:
        lines.insert(_MOST_NOTES // 2, f"  … {skipped:,} more …")
    left = [name for name, bit in why.details.get("solution", ()) if bit == "?"]
    if left:
        lines.append(f"  left open: {', '.join(left[:8])}" + f", … ({len(left):,} in all)" * (len(left) > 8))
    return [
        "The unknowns and equations" + ", without those that said nothing new" * bool(spare) + ":",
        *lines,
    ]
