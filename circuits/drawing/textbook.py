"""A code's encoder as textbooks draw it: straight wires with ⊕, beside its generator matrix.

They order the codeword as x = u·F^⊗n, so x_i is channel i in natural order. In the paper's, i has its
bits reversed.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from circuits.code import Code
from circuits.drawing import fits
from circuits.drawing.layout import spans
from circuits.drawing.shapes import Box, Line, Pen, Picture, Shape, Text
from circuits.lengths.fitted import AnyCode, mother_of
from circuits.lengths.matching import Matching
from circuits.support import limits
from circuits.support.orders import Order, bit_reversal
from circuits.support.text.words import vertex_label

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_WIRE, _GATE = Pen("zero"), Pen("encoderEdge", "encoder", 0.05)
_RADIUS, _PITCH, _GAP, _CELL = 0.24, 0.55, 0.6, 0.62


class Sent(NamedTuple):
    """The bits and the codeword of a run, with which the picture is labelled."""

    bits: str  # of the utilized senders
    codeword: str  # by our channels; of the mother, for a code of any length
    systematic: bool


class Gate(NamedTuple):
    """An XOR gate, which adds the lower wire to the upper one."""

    x: float
    upper: int
    lower: int


def require_textbook_length(length: int) -> None:
    limits.require_length(length, limits.TEXTBOOK_LENGTH, "the textbook view", "draw the circuit instead")


def gates(code: Code) -> list[Gate]:
    """The XOR gates, one for each encoder, in order from the leaves to the root."""
    found, x, placed = [], _GAP, spans(code)
    for depth in reversed(range(code.depth)):
        half = code.length >> depth + 1
        for vertex, top, _ in placed:
            if vertex.role == "split" and len(vertex.path) == depth:
                found += [Gate(x + _PITCH * k, top + k, top + half + k) for k in range(half)]
        x += _PITCH * half + _GAP
    return found


def generator_matrix(code: Code) -> np.ndarray:
    """A row for each wire, frozen or not: the codeword of a 1 on that wire alone.

    >>> generator_matrix(Code("2FU"))
    array([[1, 0],
           [1, 1]])
    """
    matrix = np.eye(code.length, dtype=int)
    for _, upper, lower in gates(code):
        matrix[:, upper] ^= matrix[:, lower]
    return matrix


def inputs(code: Code) -> list[tuple[str, int | None]]:
    """For each wire from the top: its leaf, and its message bit unless it is frozen."""
    return [
        (leaf.path, leaf.first_bit + copy if leaf.role == "utilized" else None)
        for leaf in code.leaves
        for copy in bit_reversal(leaf.copies).tolist()
    ]


def textbook_pictures(
    whole: AnyCode, sent: Sent | None = None, order: Order = "paper"
) -> tuple[Picture, Picture]:
    """The encoder and the matrix apart, for a page that places them itself."""
    code, name = mother_of(whole), fits.code_name(whole)
    require_textbook_length(code.length)
    channels = _channels(code, order)
    encoder = _encoder(code, sent, channels, fits.matching_or_none(whole, order))
    return (
        Picture(f"The encoder of the code {name}, as in a textbook", list(encoder)),
        Picture(f"The generator matrix of the code {name}", list(_matrix(code, sent, channels, 0))),
    )


def textbook_picture(whole: AnyCode, sent: Sent | None = None, order: Order = "paper") -> Picture:
    code, (encoder, _) = mother_of(whole), textbook_pictures(whole, sent, order)
    left, _, width, _ = encoder.frame()
    return encoder._replace(
        shapes=[*encoder.shapes, *_matrix(code, sent, _channels(code, order), left + width + 1.3)]
    )


def _channels(code: Code, order: Order) -> list[int]:
    """The channel of each x_i."""
    return list(range(code.length)) if order == "natural" else bit_reversal(code.length).tolist()


def _named(letter: str, number: int) -> str:
    return letter + str(number).translate(_SUBSCRIPTS)


def _input(bit: int | None, sent: Sent | None) -> tuple[str, str]:
    """The text and the colour of an input's label. `bit` is None for a frozen input."""
    if bit is None:
        return "0", "muted"
    name = _named("s" if sent and sent.systematic else "m", bit)
    return name + (f" = {sent.bits[bit]}" if sent else ""), "one"


def _encoder(
    code: Code, sent: Sent | None, channels: list[int], matching: Matching | None
) -> Iterator[Shape]:
    placed = gates(code)
    end = max((gate.x for gate in placed), default=0.6) + _GAP + 0.1
    leaves, ours = -2.2 if sent else -1.3, end + (3.1 if sent else 2.2)
    yield Text(leaves, -0.4, "leaf", 0.36, "muted", "end")
    yield Text(-0.2, -0.4, "u", 0.42, "ink", "end", bold=True)
    yield Text(end + 0.2, -0.4, "x", 0.42, "ink", "start", bold=True)
    yield Text(ours, -0.4, "our channel", 0.36, "muted")
    for row, (leaf, bit) in enumerate(inputs(code)):
        y, (text, colour) = row + 0.5, _input(bit, sent)
        yield Line(((0, y), (end, y)), _WIRE)
        yield Text(leaves, y, vertex_label(leaf), 0.38, "muted", "end")
        yield Text(-0.2, y, text, 0.42, colour, "end", bold=bit is not None)
        value = f" = {sent.codeword[channels[row]]}" if sent else ""
        yield Text(end + 0.2, y, _named("x", row) + value, 0.42, anchor="start")
        is_marked = matching is not None and bool(matching.counts[channels[row]] != 1)
        mark = fits.channel_mark(matching, channels[row])
        yield Text(ours, y, mark, 0.38, "unknown" if is_marked else "muted", bold=is_marked)
    for x, upper, lower in placed:
        y, stroke = upper + 0.5, Pen(_GATE.stroke, width=_GATE.width)
        yield Box(x, y, 2 * _RADIUS, 2 * _RADIUS, _RADIUS, _GATE)
        yield Line(((x, y - _RADIUS), (x, lower + 0.5)), stroke)
        yield Line(((x - _RADIUS, y), (x + _RADIUS, y)), stroke)
        yield Box(x, lower + 0.5, 0.18, 0.18, 0.09, Pen(fill=_GATE.stroke))
    yield Text(end / 2, code.length + 0.5, "Each ⊕ is one encoder. Frozen inputs are 0.", 0.36, "muted")
    if legend := fits.legend(matching):
        yield Text(end / 2, code.length + 1.1, f"{legend.mark} is {legend.words}.", 0.36, "unknown")


def _matrix(code: Code, sent: Sent | None, channels: list[int], left: float) -> Iterator[Shape]:
    length, matrix = code.length, generator_matrix(code).tolist()
    right = left + _CELL * length + 0.2
    middles = [left + 0.1 + _CELL * (column + 0.5) for column in range(length)]
    yield Text((left + right) / 2, -0.4, "x = u·G", 0.42, bold=True)
    for row, (_, bit) in enumerate(inputs(code)):
        y, (text, colour) = row + 0.5, _input(bit, sent)
        if bit is not None:
            yield Box((left + right) / 2, y, right - left - 0.16, 0.8, 0.12, Pen(fill="utilized"))
        yield Text(right + 0.25, y, text, 0.42, colour, "start", bold=bit is not None)
        for x, entry in zip(middles, matrix[row], strict=True):
            yield Text(x, y, str(entry), 0.42, colour, bold=bit is not None and bool(entry))
    for x, lip in ((left, 0.18), (right, -0.18)):
        yield Line(((x + lip, 0), (x, 0), (x, length), (x + lip, length)), Pen("ink"))
    if sent:
        yield Text(right + 0.25, length + 0.5, "= x", 0.42, anchor="start", bold=True)
        for x, channel in zip(middles, channels, strict=True):
            yield Text(x, length + 0.5, sent.codeword[channel], 0.42, bold=True)
    else:
        yield Text((left + right) / 2, length + 0.5, "Shaded rows carry the message.", 0.36, "muted")
