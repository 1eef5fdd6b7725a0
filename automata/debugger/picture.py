"""A small circuit drawn in text.

Crossing wires do not read well in text, so each channel keeps one straight line from end to end, and a
device is a vertical bar between two lines. The leaves then come in bit-reversed order, and are labelled.
Past N = 8 no row is left between the lines, so feedback stands on its line, after the symbol that it answers,
or in its place if that has two letters.
"""

from functools import partial
from itertools import pairwise

from automata.debugger.panels import Panel, panel_of
from automata.model.alphabets.base import alphabet_of
from automata.model.blocks.block import Block
from automata.records.record import Record
from circuits.support.orders import channel_numbers
from circuits.support.text.names import Place
from circuits.support.text.words import vertex_label

LEGEND = "E encoder, D decoder, █ active, 1› waiting on its wire, ‹1 feedback"
_FIT_LEGENDS = {
    "puncturing": "A channel has the number of its sent bit, or P if it is punctured",
    "shortening": "A channel has the number of its sent bit, or S if it is shortened",
    "repetition": "A channel has the number of its first sent bit, and + if it is repeated",
}
_WIDTH = 79
_LONGEST = 16


def can_draw(record: Record) -> bool:
    return record.block.code.length <= _LONGEST


def legend(record: Record) -> str:
    sent = record.block.transmission
    fit = _FIT_LEGENDS[sent.code.fit] if sent else ""
    return "\n".join(filter(None, [LEGEND, fit, alphabet_of(record.block).legend, panel_of(record).legend]))


def picture(record: Record, step: int, panel: Panel | None = None, low: bool = False) -> str:
    """Every symbol sent in this pass up to `step`, on its wire, with that step's automaton marked.

    The `panel` says what to show of a wire's symbol. A `low` picture leaves no row between the lines.
    """
    read = (panel or panel_of(record)).reader(step)
    code, glyph = record.block.code, alphabet_of(record.block).glyph
    active = record.activations[step - 1].automaton if step else None
    wire_of = partial(record.wire, pass_number=record.pass_at(step))
    pitch = 2 if code.length <= 8 and not low else 1  # rows to a line, and columns to a device
    # Columns from the channel outward. Each layer has a stretch of wire, then a column for each offset.
    stretches = [2]
    for depth in range(code.depth):
        stretches.append(stretches[-1] + 3 + (pitch << depth))
    end = stretches[-1] + 4
    middle = code.depth + 3 + end
    origins = {-1: middle, 1: middle + (pitch == 1)}  # feedback on a line keeps clear of the channel's number
    rows = [[" "] * (_WIDTH + 8) for _ in range(pitch * code.length)]

    def put(row: int, column: int, text: str) -> None:
        rows[row][column : column + len(text)] = text

    for line in range(code.length):
        put(pitch * line, middle - end, "─" * (2 * end))
    numbers = channel_numbers(code.length, record.block.order)
    for line, (leaf, role, stops) in enumerate(_lines(record)):
        row, channel = pitch * line, Place("channel", "", numbers[line]).name
        put(row, 0, vertex_label(leaf))
        put(row, middle - 1, f"{_number(record.block, numbers[line]):^3}" if channel != active else "███")
        for side, kinds in ((-1, ("encoder", "sender")), (1, ("decoder", "receiver"))):
            names = [Place(kinds[depth == len(leaf)], leaf[:depth], k).name for depth, k in enumerate(stops)]
            mark = "█" * 3 if names[-1] == active else f"[{role[0].upper()}]"
            put(row, origins[side] + side * end - 1, mark)
            for depth, name in enumerate(names[:-1]):
                column = origins[side] + side * (stretches[depth] + 3 + pitch * (line % (1 << depth)))
                letter = "┴" if pitch == 1 and leaf[depth] == "+" else kinds[0][0].upper()
                put(row, column, "█" if name == active else letter)
                for below in range(1, pitch << depth) if leaf[depth] == "-" else ():
                    put(row + below, column, "█" if name == active else "│" if below % pitch else "┼")
            for depth, (near, far) in enumerate(pairwise([channel, *names])):
                column = origins[side] + side * (stretches[depth] + 1) - (side > 0)
                wire = wire_of(near, far) if side > 0 else wire_of(far, near)
                if symbol := read(wire):
                    put(row, column, glyph(symbol) + "›" * bool(wire.holds(step)))
                if side > 0 and (symbol := read(wire_of(far, near))):
                    symbol = glyph(symbol)
                    if pitch == 1 and len(answered := glyph(read(wire) or "─")) == 1:
                        put(row, column - 1, f"{answered}‹{symbol}")
                    else:
                        put(row + pitch - 1, column, "‹" + symbol)
        if middle + end + 4 + code.depth <= _WIDTH:
            put(row, middle + end + 3, vertex_label(leaf))
    return "\n".join("".join(row).rstrip() for row in rows)


def _number(block: Block, channel: int) -> str:
    if (sent := block.transmission) is None:
        return str(channel)
    copies = sent.matching.copies[channel]
    return f"{copies[0]}{'+' * (len(copies) > 1)}" if copies else sent.code.fit[0].upper()


def _lines(record: Record) -> list[tuple[str, str, list[int]]]:
    """For each channel: the leaf at the ends of its line, its role, and the index of each automaton on it."""
    roles = {vertex.path: vertex.role for vertex in record.block.code.vertices()}
    lines = []
    for copy in range(record.block.code.length):
        path, stops = "", []
        while roles[path] == "split":
            copy, pin = divmod(copy, 2)
            path += "-+"[pin]
            stops.append(copy)
        lines.append((path, roles[path], [*stops, copy]))
    return lines
