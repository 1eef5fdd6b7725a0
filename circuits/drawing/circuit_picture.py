"""The picture of a circuit, bare or at one step of a run."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence

from circuits.code import Code
from circuits.drawing import marks
from circuits.drawing.layout import GLYPHS, SIZES, STUB, Layout, Node, Track, spans
from circuits.drawing.shapes import Box, Line, Pen, Picture, Shape, Text, by_style, text_width
from circuits.drawing.snapshot import Failure, Snapshot
from circuits.support.orders import Order
from circuits.support.words import abridge

_COLOURS = {"0": "zero", "1": "one", "?": "erased"}
_WIRES = {
    None: Pen("wire"),
    "0": Pen("zero"),
    "1": Pen("one", width=0.09),
    "?": Pen("erased", width=0.06, dashed=True),
}
_BOXES = {
    "encoder": Pen("encoderEdge", "encoder"),
    "decoder": Pen("decoderEdge", "decoder"),
    "channel": Pen("muted", "paper"),
    "frozen": Pen("muted", "frozen"),
    "utilized": Pen("one", "utilized"),
}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_TOKEN = 0.33  # the radius


def circuit_picture(
    code: Code, subcodes: bool = False, run: Snapshot | None = None, order: Order = "paper"
) -> Picture:
    layout = Layout(code, order)
    shapes: list[Shape] = [Text(x, -0.45, name, 0.36, "muted") for name, x in layout.headings()]
    for subcode, span in marks.with_spans(code, spans(code)) if subcodes else ():
        inner, outer = layout.columns[len(subcode.path)] - 0.85, layout.half_width + (1.2 if run else 0.2)
        shapes += marks.band(subcode, span, -outer, -inner), marks.band(subcode, span, inner, outer)
        shapes += marks.caption(subcode, span, outer + 0.25)
    if run is None:
        shapes += (Line(track.points, Pen("zero")) for track in layout.tracks)
    else:
        shapes += _under_the_boxes(layout, run)
    shapes += by_style(
        shape for node in layout.nodes.values() for shape in _automaton(node, layout.rows, run)
    )
    if run is not None:
        shapes += by_style(shape for track in layout.tracks for shape in _symbols(track, run))
        shapes += _failure(layout, run.failure) if run.failure else ()
        shapes += _caption(layout, run.caption)
    return Picture(f"The circuit of the code {abridge(str(code))}", shapes)


def circuit_room(code: Code, captions: Iterable[Sequence[str]]) -> tuple[Shape, ...]:
    """The place that a run with these captions takes at any step, so that all its frames have one size."""
    layout = Layout(code)
    letters = _letters_in_a_line(layout)
    lines = max(len(_wrapped(caption, letters)) for caption in captions)
    reach = layout.half_width + 0.23 + text_width(f"m̂{code.bits}", 0.36)  # of a bit's name beside its box
    return Box(0, 0, 2 * reach, 0, 0, Pen()), *_caption(layout, ["n" * letters] * lines)


def idle_mark(node: Node, rows: int, message_channels: Sequence[int]) -> str:
    """What a box says while it shows no symbol. Among few channels, a bare number would look like a bit.

    >>> [idle_mark(node, 2, [1]) for node in Layout(Code("2FU")).nodes.values()]
    ['#0', 'm₀', '', '', 'F', 'F', 's₀', 'ŝ₀']
    """
    kind, _, number = node.place
    if kind == "channel" and number in message_channels:
        return "m" + str(message_channels.index(number)).translate(_SUBSCRIPTS)
    if kind == "channel":
        return f"#{number}" if rows < 10 else str(number)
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
    for symbol, pen in _WIRES.items():
        yield from (Line(t.points, pen) for t in layout.tracks if run.carried.get(t[:2]) == symbol)


def _ring(node: Node, margin: float, pen: Pen) -> Shape:
    width, height = SIZES[node.place.kind]
    return Box(node.x, node.y, width + 2 * margin, height + 2 * margin, 0.12 + margin, pen)


def _automaton(node: Node, rows: int, run: Snapshot | None) -> Iterator[Shape]:
    (kind, _, number), x, y = node.place, node.x, node.y
    pen, kept = _BOXES[node.role or kind], run.kept.get(node.place.name, {}) if run else {}
    mark = idle_mark(node, rows, run.message_channels if run else ())
    erases = kind == "channel" and run is not None and number in run.erased
    lost = kind == "receiver" and "?" in kept.values()
    yield _ring(node, 0, Pen("erased", "erasedTint", dashed=erases) if erases or lost else pen)
    if kind in GLYPHS:
        yield Line(tuple((x + dx, y + dy) for dx, dy in GLYPHS[kind]), Pen(pen.stroke))
        yield from _memory(node, kept)
    elif kind == "channel":
        carries = run is not None and number in run.message_channels
        yield _fitted(node, mark, "erased" if erases else "one" if carries else "muted", bold=carries)
    elif node.bit is None:
        yield _fitted(node, mark, "muted")
    elif symbol := run and (run.bits[node.bit] if kind == "sender" else kept.get("û")):
        yield Text(x, y, symbol, 0.5, _COLOURS[symbol], bold=True)
        beside = SIZES[kind][0] / 2 + 0.22
        if kind == "sender":
            yield Text(x - beside, y, mark, 0.36, "one", "end")
        else:
            yield Text(x + beside, y, mark, 0.36, "one", "start")
    else:
        yield _fitted(node, mark, "one")


def _fitted(node: Node, text: str, colour: str, bold: bool = False) -> Shape:
    letters = len(text.replace("\N{COMBINING CIRCUMFLEX ACCENT}", ""))
    return Text(node.x, node.y, text, {3: 0.34, 4: 0.3}.get(letters, 0.42), colour, bold=bold)


def _memory(node: Node, kept: Mapping[str, str]) -> Iterator[Shape]:
    for (letter, symbol), shift in zip(kept.items(), (-0.5, 0.5), strict=False):
        yield Text(node.x, node.y + shift, f"{letter}={symbol}", 0.4, _COLOURS[symbol], bold=True)


def _symbols(track: Track, run: Snapshot) -> Iterator[Shape]:
    """A symbol waits in front of the pin that will take it, and leaves a small digit behind."""
    (x0, y0), (x1, y1) = track.points[0], track.points[-1]
    for edge, x, y, back in (
        ((track.source, track.target), x1 - STUB + 0.04, y1, False),
        ((track.target, track.source), x0 + STUB - 0.04, y0, True),
    ):
        if (symbol := run.carried.get(edge)) is None:
            continue
        colour = "feedback" if back and symbol != "?" else _COLOURS[symbol]
        if edge in run.resting:
            yield from _token(x, y, symbol, colour, back)
        else:
            yield Text(x + (-0.25 if back else 0.25), y + (0.26 if back else -0.26), symbol, 0.32, colour)


def _token(x: float, y: float, symbol: str, colour: str, back: bool) -> list[Shape]:
    """0 is hollow, 1 is solid and `?` is a diamond. Feedback points left."""
    pen, r = Pen(colour, "paper" if symbol == "0" else colour, 0.055), _TOKEN
    if back:
        outline = [(-1.25, 0.0), (-0.5, -0.9), (0.8, -0.9), (0.8, 0.9), (-0.5, 0.9)]
    else:
        outline = [(-1.2, 0), (0, -1.2), (1.2, 0), (0, 1.2)] if symbol == "?" else []
    points = tuple((x + dx * r, y + dy * r) for dx, dy in outline)
    body = Line(points, pen) if points else Box(x, y, 2 * r, 2 * r, r, pen)
    return [body, Text(x, y, symbol, 0.44, colour if symbol == "0" else "paper", bold=True)]


def _failure(layout: Layout, failure: Failure) -> Iterator[Shape]:
    yield _ring(layout.nodes[failure.receiver], 0.08, Pen("erased", width=0.08))
    for channel in failure.cause:
        yield _ring(layout.nodes[f"channel:{channel}"], 0, Pen("erased", width=0.1))
    for channel in failure.repair:
        y = layout.nodes[f"channel:{channel}"].y
        yield Box(-0.5, y + 0.26, 0.44, 0.44, 0.22, Pen("paper", "repair"))
        yield Text(-0.5, y + 0.26, "+", 0.4, "paper", bold=True)


def _letters_in_a_line(layout: Layout) -> int:
    return max(44, int(2 * layout.half_width / text_width("n", 0.38)))


def _wrapped(paragraphs: Sequence[str], letters: int) -> list[str]:
    tied = (paragraph.replace(" ?", "\N{NO-BREAK SPACE}?") for paragraph in paragraphs)
    return [" ".join(line.split()) for paragraph in tied for line in textwrap.wrap(paragraph, letters)]


def _caption(layout: Layout, paragraphs: Sequence[str]) -> Iterator[Shape]:
    for number, line in enumerate(_wrapped(paragraphs, _letters_in_a_line(layout))):
        yield Text(-layout.half_width, layout.rows + 0.6 + 0.56 * number, line, 0.38, anchor="start")
