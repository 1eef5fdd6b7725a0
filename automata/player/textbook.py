"""The textbook view of a run, in the page's own colours."""

from typing import Any

from automata.player.snapshots import sent
from automata.records.record import Record
from circuits.drawing.palette import LIGHT
from circuits.drawing.svg import svg
from circuits.drawing.textbook import textbook_pictures
from circuits.support.limits import TEXTBOOK_LENGTH

_COLOURS = {name: f"var(--{name})" for name in LIGHT}
_ORDERS = {
    "paper": "Textbooks list the same channels in another order; Set up has it as the natural one.",
    "natural": "The channels are numbered in natural order, as textbooks do.",
}


def textbook(record: Record) -> dict[str, Any]:
    code, order = record.block.code, record.block.order
    if code.length > TEXTBOOK_LENGTH:
        return {"pictures": [], "words": f"The textbook view takes codes up to N = {TEXTBOOK_LENGTH}."}
    return {
        "pictures": [svg(picture, _COLOURS) for picture in textbook_pictures(code, sent(record), order)],
        "words": f"The codeword x is the sum of the rows of G whose input is 1. {_ORDERS[order]}",
    }
