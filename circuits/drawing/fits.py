"""How the pictures and the player mark the channels of a code of any length, and the legend of the marks."""

from collections.abc import Sequence
from typing import NamedTuple

from circuits.drawing.shapes import Pen
from circuits.lengths.fitted import AnyCode, FittedCode, chain_of, matching_of, mother_of
from circuits.lengths.matching import Matching
from circuits.support.orders import Order
from circuits.support.text.words import abridge, count

#: The pen for a channel that is punctured, shortened or repeated.
PEN = Pen("unknown", "repetition")

_UNSENT = {
    "puncturing": ("P", "punctured: not sent, so the decoder knows nothing"),
    "shortening": ("S", "shortened: not sent, since it is always 0"),
}


class Legend(NamedTuple):
    mark: str
    words: str
    is_repeat: bool


def matching_or_none(code: AnyCode, order: Order) -> Matching | None:
    return matching_of(code, order) if isinstance(code, FittedCode) else None


def channel_mark(matching: Matching | None, channel: int, prefix: str = "#") -> str:
    """What the box of a channel of the mother says: where it is sent, or why it is not.

    >>> from circuits import Code
    >>> codes = [FittedCode(Code("2FU"), 1, "puncturing"), FittedCode(Code("2FU"), 5)]
    >>> [channel_mark(matching_of(code, "paper"), channel) for code in codes for channel in (0, 1)]
    ['P', '#0', '0+…', '1+3']
    """
    if matching is None:
        return f"{prefix}{channel}"
    if not (copies := matching.copies[channel]):
        return _UNSENT[matching.fit][0]
    return f"{copies[0]}+{'…' if copies[2:] else copies[1]}" if copies[1:] else f"{prefix}{copies[0]}"


def legend(matching: Matching | None) -> Legend | None:
    """A legend for the marks of rate matching, or None if every channel is sent exactly once."""
    if matching is None or (matching.counts == 1).all():
        return None
    if matching.fit in _UNSENT:
        return Legend(*_UNSENT[matching.fit], is_repeat=False)
    channel = int(matching.sources[matching.counts[matching.sources].argmax()])
    words = f"repeated: one bit is sent as channels {_listed(matching.copies[channel])}"
    return Legend(channel_mark(matching, channel), words, is_repeat=True)


def _listed(numbers: Sequence[int]) -> str:
    *first, last = map(str, numbers)
    return f"{', '.join(first[:2])} and {f'{len(numbers) - 2:,} more' if first[2:] else last}"


def fit_sentence(code: FittedCode) -> str:
    """
    >>> from circuits import Code
    >>> fit_sentence(FittedCode(Code("22FF2FU"), 3, "puncturing"))
    'Of the N = 4 bits of the mother code, 1 is punctured, so E = 3 are sent.'
    """
    matching = matching_of(code, "natural")
    size, sent = matching.mother_length, len(matching.sources)
    chain = chain_of(code)
    mother = "the mother code" + " of each segment" * (sent != code.length)
    start = f"This is 5G's {chain.link}. " if chain else ""
    if sent == size:
        return f"{start}Each of the N = {size:,} bits of {mother} is sent once."
    if sent > size:
        repeats = count(sent - size, "repeat")
        return f"{start}The N = {size:,} bits of {mother} and {repeats} make E = {sent:,}."
    fate = f"{'is' if size - sent == 1 else 'are'} {_UNSENT[code.fit][1].partition(':')[0]}"
    return f"{start}Of the N = {size:,} bits of {mother}, {size - sent:,} {fate}, so E = {sent:,} are sent."


def code_name(code: AnyCode) -> str:
    """The code's name in the title of a picture, with its rate matching if it has any."""
    fit = f", sent as E = {code.length:,} bits by {code.fit}" if isinstance(code, FittedCode) else ""
    return abridge(str(mother_of(code))) + fit
