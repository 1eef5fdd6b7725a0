"""Placing a blank on a page: in running text, in a table, or over a picture.

Every function takes `filled`. With None, a blank is a field to type in. With a `Filled` it is plain text: the
key's answers, a student's answers with the wrong ones marked, or nothing at all, for a page to print.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from circuits.drawing.shapes import number

if TYPE_CHECKING:
    from automata.teaching.worksheets.forms import Blank

ROW = 40  #: the distance between two rows of a picture, in the units of its SVG; that is 2 em on the page
SIDE = 0.78  #: the height of a blank in a picture, in rows
_LONGEST_IN_A_PICTURE = 9  # letters; the words of the feedback quote more of what was typed
_PRINTED_MM = (182, 176)  # the room for a picture, which fits both A4 and Letter
_PRINTED_ROW_MM = (8, 6.5)  # in a picture of up to ten rows, and in a taller one


class Filled(NamedTuple):
    """The text of each blank by its id, and the ids of the wrong ones. The first of those stands out."""

    texts: Mapping[str, str]
    wrong: Sequence[str] = ()


#: The blanks of a page that is only printed. It needs no input fields, which makes it much smaller.
EMPTY = Filled({})


class Spot(NamedTuple):
    """Where a blank stands in a picture: its middle and its width, in rows from the top left corner."""

    x: float
    y: float
    width: float = SIDE
    is_round: bool = False


class Backdrop(NamedTuple):
    """The part of a picture that many sheets share. `markup` is SVG, with a box drawn at each spot."""

    title: str
    width: float
    height: float
    markup: str


def in_text(blank: Blank, filled: Filled | None) -> str:
    """A blank within a sentence, or in a cell of a table."""
    style = f"--letters:{blank.length}" * (blank.form == "word")
    if filled is None:
        return _control(blank, style=style)
    text, state = escape(filled.texts.get(blank.id, "")), _state(blank, filled)
    note = '<span class="unseen"> (wrong)</span>' * bool(state)
    return f'<span class="blank {blank.form}{state}" style="{style}"><bdi>{text}</bdi>{note}</span>'


def ask(words: str, blank: Blank, filled: Filled | None) -> str:
    """A line with a question, whose `words` are HTML, and its blank at the end."""
    return f'<p class="ask"><span>{words}</span>{in_text(blank, filled)}</p>'


def table(headings: Sequence[str], rows: Iterable[Sequence[Blank | str]], filled: Filled | None) -> str:
    """A table whose headings are HTML, and whose cells are blanks or HTML."""

    def cell(content: Blank | str) -> str:
        return f"<td>{content if isinstance(content, str) else in_text(content, filled)}</td>"

    head = "".join(f"<th>{heading}</th>" for heading in headings)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    name = escape(", ".join(headings))
    return f'<div class="scrolls" tabindex="0" role="group" aria-label="{name}"><table>' + (
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def over(backdrop: Backdrop, cells: Iterable[tuple[Spot, Blank | str]], filled: Filled | None) -> str:
    """A picture with a blank, or a given text, at each spot. The keyboard visits them in this order."""
    written, fields = [], []
    for spot, cell in cells:
        if isinstance(cell, str):
            written.append(_written(spot, cell, " given"))
        elif filled is None:
            fields.append(_field(spot, cell))
        else:
            state = _state(cell, filled)
            written.append(_crossed(spot, state) if state else "")
            written.append(_written(spot, filled.texts.get(cell.id, ""), state))
    title, width, height, markup = backdrop
    row = min(_PRINTED_ROW_MM[height > 10], _PRINTED_MM[0] / width, _PRINTED_MM[1] / height)
    name = _fingerprint(markup)
    stop = ' tabindex="0"' * (not fields)  # a field scrolls into view by itself
    return (
        f'<div class="scrolls"{stop} role="group" aria-label="{escape(title)}">'
        f'<div class="picture" style="width:{2 * width:.2f}em;--printed:{row / 2:.2f}mm">'
        f'<svg viewBox="0 0 {number(width * ROW)} {number(height * ROW)}" role="img" '
        f'aria-label="{escape(title)}"><g data-backdrop="{name}">{markup}</g><!--/backdrop-->'
        f'<g class="written">{"".join(written)}</g></svg>{"".join(fields)}</div></div>'
    )


def outline(spot: Spot, look: str) -> str:
    """The box of a spot, in SVG. `look` is its class."""
    x, y, width = round((spot.x - spot.width / 2) * ROW), round((spot.y - SIDE / 2) * ROW), spot.width * ROW
    return (
        f'<rect class="{look}" x="{x}" y="{y}" width="{width:.0f}" height="{SIDE * ROW:.0f}" '
        f'rx="{16 if spot.is_round else 2}"/>'
    )


@lru_cache(maxsize=16)
def _fingerprint(markup: str) -> str:
    return hashlib.sha256(markup.encode()).hexdigest()[:12]


def _control(blank: Blank, look: str = "", style: str = "") -> str:
    """The field of a blank. Its attributes tell the page's script the form of an answer, and no more."""
    attributes = f'name="{escape(blank.id)}" aria-label="{escape(blank.label)}" class="{blank.form}{look}"'
    attributes += f' style="{style}"' * bool(style)
    if blank.form == "choice":
        options = "".join(f"<option>{escape(option)}</option>" for option in ("", *blank.options))
        return f"<select {attributes}>{options}</select>"
    attributes += f' data-length="{blank.length}"' * bool(blank.length)
    attributes += f' data-options="{escape("|".join(blank.options))}"' * bool(blank.options)
    return f"<input {attributes}>"


def _state(blank: Blank, filled: Filled) -> str:
    if blank.id not in filled.wrong:
        return ""
    return " wrong first" if blank.id == filled.wrong[0] else " wrong"


@lru_cache(maxsize=2048)  # the sheets of a set have the same fields
def _field(spot: Spot, blank: Blank) -> str:
    style = f"left:{2 * spot.x:.4g}em;top:{2 * spot.y:.4g}em"
    style += f";width:{2 * spot.width:.3g}em" * (spot.width != SIDE)
    return _control(blank, " round" * spot.is_round, style)


@lru_cache(maxsize=8192)
def _written(spot: Spot, text: str, look: str) -> str:
    if not text:
        return ""
    if len(text) > _LONGEST_IN_A_PICTURE and look != " given":
        text = text[: _LONGEST_IN_A_PICTURE - 1] + "…"
    more = f' class="{look.strip()}"' * bool(look)
    size = round(spot.width * ROW / (0.68 * len(text)))
    more += f' font-size="{size}"' * (size < ROW / 2)
    # A box's number is set apart from the value after it, or the two would read as one.
    text = re.sub(r"^(#\d+ )", r"<tspan>\1</tspan>", escape(text)) if look == " given" else escape(text)
    return f'<text x="{spot.x * ROW:.0f}" y="{spot.y * ROW:.0f}"{more}>{text}</text>'


def _crossed(spot: Spot, state: str) -> str:
    """A cross at the corner, so that colour is not the only sign of a mistake."""
    x, y = (spot.x + spot.width / 2) * ROW, (spot.y - SIDE / 2) * ROW
    halo = outline(spot, "halo") * ("first" in state)
    return f'{halo}{outline(spot, "wrong")}<path class="cross" d="M{x - 4:.0f} {y - 4:.0f}l8 8m0-8l-8 8"/>'
