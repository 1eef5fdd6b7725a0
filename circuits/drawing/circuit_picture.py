"""The picture of a circuit, bare or at one step of a run."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

from circuits.drawing import fits, marks
from circuits.drawing.layout import GLYPHS, SIZES, STUB, Layout, Node, Track, spans
from circuits.drawing.looks import EDGE, Look
from circuits.drawing.shapes import Box, Line, Pen, Picture, Shape, Text, by_style, text_width
from circuits.drawing.snapshot import Failure, Snapshot
from circuits.lengths.fitted import AnyCode, mother_of
from circuits.lengths.matching import Matching
from circuits.support.orders import Order

_BOXES = {
    "encoder": Pen("encoderEdge", "encoder"),
    "decoder": Pen("decoderEdge", "decoder"),
    "channel": Pen("muted", "paper"),
    "frozen": Pen("muted", "frozen"),
    "utilized": Pen("one", "utilized"),
}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_BEHIND = 0.09  # how far the box of a channel's repeats stands out
_LEGEND = 1.0  # its height
_TOKEN = 0.33  # the radius
_TIED = re.compile(r"\S+(?: [=+−|] \S+){1,4}| \?")  # no line of a caption ends inside these
_layout = lru_cache(maxsize=1)(Layout)  # the frames of a run share it


def circuit_picture(
    whole: AnyCode, subcodes: bool = False, run: Snapshot | None = None, order: Order = "paper"
) -> Picture:
    code, matching = mother_of(whole), fits.matching_or_none(whole, order)
    legend = fits.legend(matching)
    layout = _layout(code, order)
    shapes: list[Shape] = [Text(x, -0.45, name, 0.36, "muted") for name, x in layout.headings()]
    for subcode, span in marks.with_spans(code, spans(code)) if subcodes else ():
        inner, outer = layout.columns[len(subcode.path)] - 0.85, layout.half_width + (1.2 if run else 0.2)
        shapes += marks.band(subcode, span, -outer, -inner), marks.band(subcode, span, inner, outer)
        shapes += marks.caption(subcode, span, outer + 0.25)
    if run is None:
        shapes += (Line(track.points, Pen("zero")) for track in layout.tracks)
    else:
        shapes += _under_the_boxes(layout, run)
    shapes += _repeats(layout, matching, run) if matching else ()
    shapes += by_style(
        shape for node in layout.nodes.values() for shape in _automaton(node, layout.rows, run, matching)
    )
    shapes += _legend(layout, legend) if legend else ()
    if run is not None:
        shapes += by_style(shape for track in layout.tracks for shape in _symbols(track, run))
        shapes += _failure(layout, run.failure) if run.failure else ()
        shapes += _caption(layout, run.caption, legend)
    return Picture(f"The circuit of the code {fits.code_name(whole)}", shapes)


def circuit_room(code: AnyCode, captions: Iterable[Sequence[str]]) -> tuple[Shape, ...]:
    """The place that a run with these captions takes at any step, so that all its frames have one size."""
    layout, legend = Layout(mother_of(code)), fits.legend(fits.matching_or_none(code, "natural"))
    letters = _letters_in_a_line(layout)
    lines = max(len(_wrapped(caption, letters)) for caption in captions)
    reach = layout.half_width + 0.23 + text_width(f"m̂{code.bits}", 0.36)  # of a bit's name beside its box
    return Box(0, 0, 2 * reach, 0, 0, Pen()), *_caption(layout, ["n" * letters] * lines, legend)


def idle_mark(
    node: Node, rows: int, message_channels: Sequence[int], matching: Matching | None = None
) -> str:
    """What a box says while it shows no symbol. Among few channels, a bare number would look like a bit.

    >>> from circuits import Code
    >>> [idle_mark(node, 2, [1]) for node in Layout(Code("2FU")).nodes.values()]
    ['#0', 'm₀', '', '', 'F', 'F', 's₀', 'ŝ₀']
    """
    kind, _, number = node.place
    if kind == "channel" and number in message_channels:
        return "m" + str(message_channels.index(number)).translate(_SUBSCRIPTS)
    if kind == "channel":
        return fits.channel_mark(matching, number, "#" * (rows < 10))
    if node.bit is None:
        return "F" if node.role else ""
    return bit_letter(kind, bool(message_channels)) + str(node.bit).translate(_SUBSCRIPTS)


def bit_letter(kind: str, systematic: bool) -> str:
    """The letter of a utilized sender's or receiver's bit. A systematic message is on the channels instead.

    >>> bit_letter("sender", False), bit_letter("receiver", False)
    ('m', 'm̂')
    """
    sent, received = ("s", "ŝ") if systematic else ("m", "m̂")
    return sent if kind == "sender" else received


def _under_the_boxes(layout: Layout, run: Snapshot) -> Iterator[Shape]:
    for name in (*run.together, run.active) if run.active else ():
        yield _ring(layout.nodes[name], 0.17, Pen(fill="active"))
    for track in layout.tracks:
        if run.failure and track[:2] in run.failure.chain:
            yield Line(track.points, Pen("chain", width=0.4))
    for track in layout.tracks:
        if (track.target, track.source) in run.wrong:
            yield Line(track.points, Pen("spread", width=0.4))
    yield from (Line(track.points, Pen("wire")) for track in layout.tracks if track[:2] not in run.carried)
    used = [(run.look(run.carried[t[:2]]), t.points) for t in layout.tracks if t[:2] in run.carried]
    for look, points in sorted(used, key=lambda each: (each[0].width, each[0].colour)):
        yield Line(points, Pen(look.colour, width=look.width, dashed=look.lost))
        if look.hollow:
            yield Line(points, Pen("paper", width=look.width - 2 * EDGE))


def _ring(node: Node, margin: float, pen: Pen) -> Shape:
    width, height = SIZES[node.place.kind]
    return Box(node.x, node.y, width + 2 * margin, height + 2 * margin, 0.12 + margin, pen)


def _repeats(layout: Layout, matching: Matching, run: Snapshot | None) -> Iterator[Shape]:
    """A second box behind each channel that is sent again. It is red if any of the copies does harm."""
    harmed = set(run.harmed_copies if run else ())
    for channel, copies in enumerate(matching.copies):
        if copies[1:]:
            node = layout.nodes[f"channel:{channel}"]
            pen = fits.PEN if harmed.isdisjoint(copies) else Pen("erased", "erased")
            yield Box(node.x + _BEHIND, node.y - _BEHIND, *SIZES["channel"], 0.12, pen)


def _legend(layout: Layout, legend: fits.Legend) -> Iterator[Shape]:
    (width, height), y = SIZES["channel"], layout.rows + 0.75
    x = width / 2 - layout.half_width
    for shift in (_BEHIND, 0)[not legend.is_repeat :]:
        yield Box(x + shift, y - shift, width, height, 0.12, fits.PEN)
    yield Text(x, y, legend.mark, _size(legend.mark, 0.42, 0.8), "unknown")
    yield Text(x + width / 2 + 0.3, y, legend.words, 0.36, "muted", "start")


def _automaton(node: Node, rows: int, run: Snapshot | None, matching: Matching | None) -> Iterator[Shape]:
    (kind, _, number), x, y = node.place, node.x, node.y
    pen, kept = _BOXES[node.role or kind], run.kept.get(node.place.name, {}) if run else {}
    mark = idle_mark(node, rows, run.message_channels if run else (), matching)
    is_marked = kind == "channel" and matching is not None and matching.counts[number] != 1
    pen = fits.PEN if is_marked else pen
    erases = kind == "channel" and run is not None and number in run.harmed
    lost = run is not None and node.place.name in run.lost
    yield _ring(node, 0, Pen("erased", "erasedTint", dashed=erases) if erases or lost else pen)
    if kind in GLYPHS:
        yield Line(tuple((x + dx, y + dy) for dx, dy in GLYPHS[kind]), Pen(pen.stroke))
        yield from _memory(node, {letter: run.look(each) for letter, each in kept.items()}) if run else ()
    elif kind == "channel":
        carries = run is not None and number in run.message_channels
        colour = "erased" if erases else "one" if carries else "unknown" if is_marked else "muted"
        yield _fitted(node, mark, colour, bold=carries)
    elif node.bit is None:
        yield _fitted(node, mark, "muted")
    elif run and (symbol := run.bits[node.bit] if kind == "sender" else run.decided.get(node.place.name)):
        look = run.look(symbol)
        text = look.text + "×" * (lost and not look.lost)
        yield Text(x, y, text, _size(text, 0.5, 0.8), "erased" if lost else look.colour, bold=True)
        beside = SIZES[kind][0] / 2 + 0.22
        if kind == "sender":
            yield Text(x - beside, y, mark, 0.36, "one", "end")
        else:
            yield Text(x + beside, y, mark, 0.36, "one", "start")
    else:
        yield _fitted(node, mark, "one")


def _fitted(node: Node, text: str, colour: str, bold: bool = False) -> Shape:
    letters = len(text.replace("\N{COMBINING CIRCUMFLEX ACCENT}", ""))
    size = _size(text, 0.3, 0.9) if letters > 4 else {3: 0.34, 4: 0.3}.get(letters, 0.42)
    return Text(node.x, node.y, text, size, colour, bold=bold)


def _size(text: str, most: float, room: float) -> float:
    return round(min(most, room / text_width(text, 1.1)), 2)


def _memory(node: Node, kept: Mapping[str, Look]) -> Iterator[Shape]:
    for (letter, look), shift in zip(kept.items(), (-0.5, 0.5), strict=False):
        text = look.text if look.text[1:] else f"{letter}={look.text}"
        yield Text(node.x, node.y + shift, text, _size(text, 0.4, 1.05), look.colour, bold=True)


def _symbols(track: Track, run: Snapshot) -> Iterator[Shape]:
    """A symbol waits in front of the pin that will take it, and leaves its text behind."""
    (x0, y0), (x1, y1) = track.points[0], track.points[-1]
    for edge, pin, y, back in (
        ((track.source, track.target), x1, y1, False),
        ((track.target, track.source), x0, y0, True),
    ):
        if (symbol := run.carried.get(edge)) is None:
            continue
        look, away = run.look(symbol), 1 if back else -1
        if back and not look.lost:
            look = look._replace(colour="erased" if edge in run.wrong else "feedback")
        # The wires of channels and receivers are short, and feedback must not hide a long value there.
        is_short = track.source.startswith("channel") or track.target.startswith("receiver")
        hides = back and is_short and run.look(run.carried[track[:2]]).text[1:]
        if edge in run.resting and not hides:
            yield from _token(pin + away * (STUB + (0.05 if look.text[1:] else -0.04)), y, look, back)
        else:
            yield from _label(pin, y, away, look, among_crossings=len(track.points) > 2)


def _label(pin: float, y: float, away: int, look: Look, among_crossings: bool) -> Iterator[Shape]:
    """Beside the pin. A long one reaches the wires that cross, which would hide its sign but for a plate."""
    size, clear = _size(look.text, 0.32, 0.95), max(0.26, 0.17 + look.width / 2)
    width = text_width(look.text, size) + 0.14 if look.text[1:] else 0.26
    x, y = pin + away * (0.08 + width / 2), y + away * clear
    if look.text[1:] and among_crossings:
        yield Box(x, y, width, 0.33, 0.1, Pen(fill="paper"))
    yield Text(x, y, look.text, size, look.colour)


def _token(x: float, y: float, look: Look, back: bool) -> list[Shape]:
    """Round, or a diamond if it tells nothing. Feedback points left."""
    pen, r = Pen(look.colour, look.colour if look.solid else "paper", 0.055), _TOKEN
    longer = 0.18 if look.text[1:] else 0  # on each side
    if back:
        outline = [(-1.25, 0.0), (-0.5, -0.9), (0.8, -0.9), (0.8, 0.9), (-0.5, 0.9)]
    else:
        outline = [(-1.2, 0), (0, -1.2), (1.2, 0), (0, 1.2)] if look.lost else []
    points = tuple((x + dx * r + ((dx > 0) - (dx < 0)) * longer, y + dy * r) for dx, dy in outline)
    body = Line(points, pen) if points else Box(x, y, 2 * (r + longer), 2 * r, r, pen)
    size = _size(look.text, 0.44, 0.86)
    return [body, Text(x, y, look.text, size, "paper" if look.solid else look.colour, bold=True)]


def _failure(layout: Layout, failure: Failure) -> Iterator[Shape]:
    yield _ring(layout.nodes[failure.receiver], 0.08, Pen("erased", width=0.08))
    for channel in failure.cause:
        yield _ring(layout.nodes[f"channel:{channel}"], 0, Pen("erased", width=0.1))
    for channel, share in failure.shares.items():
        y = layout.nodes[f"channel:{channel}"].y + 0.14
        yield Box(-1.12, y, 0.84, 0.44, 0.1, Pen("erased", "erasedTint", 0.025))
        yield Text(-1.12, y, share, _size(share, 0.3, 0.76), bold=True)
    for channel in failure.repair:
        y = layout.nodes[f"channel:{channel}"].y
        yield Box(-0.5, y + 0.26, 0.44, 0.44, 0.22, Pen("paper", "repair"))
        yield Text(-0.5, y + 0.26, "+", 0.4, "paper", bold=True)


def _letters_in_a_line(layout: Layout) -> int:
    return max(44, int(2 * layout.half_width / text_width("n", 0.38)))


def _wrapped(paragraphs: Sequence[str], letters: int) -> list[str]:
    tied = (_TIED.sub(lambda found: found[0].replace(" ", "\N{NO-BREAK SPACE}"), each) for each in paragraphs)
    return [" ".join(line.split()) for paragraph in tied for line in textwrap.wrap(paragraph, letters)]


def _caption(layout: Layout, paragraphs: Sequence[str], legend: fits.Legend | None) -> Iterator[Shape]:
    top = layout.rows + 0.6 + (_LEGEND if legend else 0)
    for number, line in enumerate(_wrapped(paragraphs, _letters_in_a_line(layout))):
        yield Text(-layout.half_width, top + 0.56 * number, line, 0.38, anchor="start")
