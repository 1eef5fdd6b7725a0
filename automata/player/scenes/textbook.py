"""The textbook view of a run, in the page's own colours."""

from functools import lru_cache
from typing import Any

from automata.player.scenes.snapshots import sent
from automata.records.record import Record
from circuits.drawing.palette import LIGHT
from circuits.drawing.svg import svg
from circuits.drawing.textbook import Sent, textbook_pictures
from circuits.lengths.fitted import AnyCode
from circuits.support.limits import TEXTBOOK_LENGTH
from circuits.support.orders import Order

_COLOURS = {name: f"var(--{name})" for name in LIGHT}
_FITTED = "It is the mother code's, and the channels number the E bits that are sent."
_ORDERS = {
    "paper": "Textbooks number the same channels in another order, called natural order.",
    "natural": "The channels are numbered in natural order, as textbooks do.",
}


@lru_cache(maxsize=8)
def _pictures(code: AnyCode, what: Sent, order: Order) -> tuple[str, ...]:
    """The textbook's pictures as SVG. They do not depend on what the channels do."""
    return tuple(svg(picture, _COLOURS) for picture in textbook_pictures(code, what, order))


def textbook(record: Record) -> dict[str, Any]:
    code, order = record.block.code, record.block.order
    if code.length > TEXTBOOK_LENGTH:
        return {"pictures": [], "words": f"The textbook view takes codes up to N = {TEXTBOOK_LENGTH}."}
    numbers = _FITTED if record.block.transmission else _ORDERS[order]
    return {
        "pictures": list(_pictures(record.block.sent_code, sent(record), order)),
        "words": f"The codeword x is the sum of the rows of G whose input is 1. {numbers}",
    }
