"""How both pictures mark a repetition or a single-parity-check subtree."""

from collections.abc import Sequence

from circuits.analysis.subcodes import REPETITION, Subcode, subcodes
from circuits.code import Code
from circuits.drawing.layout import Span
from circuits.drawing.shapes import Box, Pen, Shape, Text
from circuits.support.text.words import count


def band(subcode: Subcode, span: Span, left: float, right: float) -> Shape:
    """A tint behind the rows of the subtree."""
    pen = Pen(fill="repetition" if subcode.kind == REPETITION else "parity")
    return Box((left + right) / 2, span.top + span.rows / 2, right - left, span.rows - 0.06, 0.2, pen)


def caption(subcode: Subcode, span: Span, x: float) -> list[Shape]:
    y, size = span.top + span.rows / 2, f"length {subcode.length:,}, {count(subcode.devices, 'device')}"
    return [
        Text(x, y - 0.24, subcode.kind, 0.38, anchor="start", bold=True),
        Text(x, y + 0.26, size, 0.36, "muted", "start"),
    ]


def with_spans(code: Code, spans: Sequence[Span]) -> list[tuple[Subcode, Span]]:
    by_path = {span.vertex.path: span for span in spans}
    return [(subcode, by_path[subcode.path]) for subcode in subcodes(code)]
