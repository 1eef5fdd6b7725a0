"""The picture of a tree: the root on the left, ♭ above ♯, and each leaf with its role."""

from collections.abc import Iterator

from circuits.channels import AnyChannel, medium_of
from circuits.code import Vertex, level_channels
from circuits.drawing import fits, marks
from circuits.drawing.layout import Point, packed_spans, spans
from circuits.drawing.shapes import Box, Line, Pen, Picture, Shape, Text, text_width
from circuits.drawing.snapshot import Snapshot
from circuits.lengths.fitted import AnyCode, FittedCode, level_rows, mother_of
from circuits.support.text.names import Place
from circuits.support.text.words import abridge, small_number, vertex_label
from circuits.trees.notation import path_text

_LONGEST_IN_ROWS = 16  # up to this N, the leaves line up with the rows of the circuit
_PENS = {"split": Pen("muted", "paper"), "frozen": Pen("muted", "frozen"), "utilized": Pen("one", "utilized")}
_SIZE, _NOTE_SIZE, _BRANCH = 0.4, 0.36, 0.9


def tree_picture(
    whole: AnyCode, erasure: AnyChannel | None = None, subcodes: bool = False, run: Snapshot | None = None
) -> Picture:
    """Draw the tree, with each vertex's Z, or its name if `erasure` is None.

    The vertex that is active in `run` is highlighted.
    """
    code = mother_of(whole)
    lit = Place.of(run.active).vertex if run and run.active else None
    rows = spans(code) if code.length <= _LONGEST_IN_ROWS else packed_spans(code)
    names = {span.vertex.path: vertex_label(span.vertex.path) for span in rows}
    labels = names if erasure is None else vertex_erasures(whole, erasure)[1]
    width = max(text_width(label, _SIZE) for label in labels.values()) + 0.4
    places = {s.vertex.path: (len(s.vertex.path) * (width + _BRANCH), s.top + s.rows / 2) for s in rows}
    halos = {path: Box(x, y, width + 0.3, 0.98, 0.3, Pen(fill="active")) for path, (x, y) in places.items()}

    front: list[Shape] = []
    right = 0.0
    for vertex, _, _ in rows:
        x, y = places[vertex.path]
        if vertex.path:
            front += _branch(places[vertex.path[:-1]], (x, y), width, vertex.path[-1])
        if vertex.path == lit:
            front.append(halos[lit])
        radius = 0.35 if vertex.role == "split" else 0.1
        front += Box(x, y, width, 0.7, radius, _PENS[vertex.role]), Text(x, y, labels[vertex.path], _SIZE)
        if vertex.role != "split":
            note = _note(vertex, named=erasure is not None)
            colour = "one" if vertex.role == "utilized" else "muted"
            front.append(Text(x + width / 2 + 0.2, y, note, _NOTE_SIZE, colour, "start"))
            right = max(right, x + width / 2 + 0.3 + text_width(note, _NOTE_SIZE))

    back: list[Shape] = []
    for subcode, span in marks.with_spans(code, rows) if subcodes else ():
        back.append(marks.band(subcode, span, places[subcode.path][0] - width / 2 - 0.15, right))
        back += marks.caption(subcode, span, right + 0.25)
    keys = [fits.fit_sentence(whole)] if isinstance(whole, FittedCode) else []
    if erasure is not None:
        noisy = erasure is not None and medium_of(erasure).erasure is None
        meaning = "Bhattacharyya parameter" if noisy else "probability that the channel erases"
        keys.append(f"Each number is Z, the {meaning}{', averaged over its copies' * bool(keys)}.")
    for line, key in enumerate(reversed(keys)):
        front.append(Text(-width / 2, -0.45 - 0.55 * line, key, _NOTE_SIZE, "muted", "start"))
    room: tuple[Shape, ...] = ()
    if run is not None:
        bottom = max(span.top + span.rows for span in rows)
        clock = Text(-width / 2, bottom + 0.5, run.caption[0].partition(":")[0], 0.38, anchor="start")
        front.append(clock)
        room = (*halos.values(), clock._replace(text="n" * 44))
    return Picture(f"The tree of the code {fits.code_name(whole)}", back + front, room)


def vertex_erasures(code: AnyCode, erasure: AnyChannel) -> tuple[dict[str, float], dict[str, str]]:
    """The Z of each vertex, and the same to four digits, which never round to 0 or 1.

    In a code of any length the copies of a vertex may differ, and this is their mean.

    >>> from circuits import Code
    >>> vertex_erasures(Code("22FFU"), 0.999)[1]
    {'': '0.999', '-': '1−1e-06', '+': '0.998', '--': '1−1e-12', '-+': '1−2e-06'}
    """
    means, labels = {}, {}
    for depth, (paths, *logarithms) in enumerate(_logarithms(code, erasure)):
        for path, log2_z, log2_y in zip(paths, *logarithms, strict=True):
            name, label, rest = path_text(path, depth), small_number(log2_z), small_number(log2_y)
            means[name], labels[name] = 2**log2_z, f"1−{rest}" if label == "1" and rest != "0" else label
    return means if isinstance(code, FittedCode) else code.erasures(erasure), labels


def _logarithms(code: AnyCode, erasure: AnyChannel) -> Iterator[tuple[list[int], list[float], list[float]]]:
    """For each depth: the paths of its vertices, log₂ Z, and a figure that is log₂(1 − Z) where Z > 1/2."""
    if not isinstance(code, FittedCode):
        for level, channels in level_channels(code, erasure):
            yield level.paths.tolist(), channels.log2_erasure.tolist(), channels.log2_y.tolist()
        return
    for level, row in level_rows(code, erasure):
        yield level.paths.tolist(), row.log2_mean.tolist(), row._replace(log_z=row.log_y).log2_mean.tolist()


def _branch(parent: Point, child: Point, width: float, turn: str) -> list[Shape]:
    (x0, y0), (x1, y1) = parent, child
    fork = x0 + width / 2 + 0.3
    line = Line(((x0 + width / 2, y0), (fork, y0), (fork, y1), (x1 - width / 2, y1)), Pen("muted"))
    sign, shift = ("♭", -0.25) if turn == "-" else ("♯", 0.27)
    return [line, Text(fork + 0.28, y1 + shift, sign, 0.38, "muted")]


def _note(leaf: Vertex, named: bool) -> str:
    name = f"{abridge(vertex_label(leaf.path), 15)} " if named else ""
    return name + leaf.role + (f" ×{leaf.copies:,}" if leaf.copies > 1 else "")
