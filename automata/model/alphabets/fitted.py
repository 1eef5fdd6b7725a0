"""How the narration names and describes the channels of a rate-matched code, under any alphabet."""

from functools import partial

from automata.model.alphabets.rules import Rule
from automata.model.blocks.block import Block
from automata.model.blocks.transmission import Transmission
from automata.model.soft import shown
from circuits.support.text.names import Place, label
from circuits.support.text.words import abridge, ranges


def label_in(block: Block, name: str) -> str:
    """An automaton's label. A channel is named after the bits sent, not its number in the mother code."""
    place, sent = Place.of(name), block.transmission
    return sent.matching.label(place.number) if sent and place.kind == "channel" else label(name)


def fitted_rule(rule: Rule, transmission: Transmission, channel: int) -> Rule:
    """The rule of one channel of the mother code, reworded to name the positions at which it is sent."""
    matching = transmission.matching
    copies, subject = matching.copies[channel], matching.label(channel)
    if not copies:
        return rule.but(subject=subject, tell=_shortened if matching.fit == "shortening" else _punctured)
    if len(copies) == 1:
        return rule.but(subject=subject)
    if transmission.llr is not None:
        terms = ", ".join(shown(transmission.llr[each]) for each in copies)
        remark = f"L is the sum of its {len(copies)} copies, {abridge(terms)}"
    else:
        erased = sorted(set(copies).intersection(transmission.erased))
        fate = f"the erased are {ranges(erased, most=8)}" if erased else "none is erased"
        remark = f"it is sent {len(copies)} times, and {fate}"
    return rule.but(subject=subject, tell=partial(_repeated, rule, remark))


def _punctured(x: str, out: str) -> str:
    return f"does not send x = {x}, so the decoder gets {shown(out)}"


def _shortened(x: str, out: str) -> str:
    return f"does not send x = {x}, which is always 0, so the decoder takes {shown(out)} for granted"


def _repeated(rule: Rule, remark: str, *symbols: str) -> str:
    return f"{rule.tell(*symbols)}; {remark}"
