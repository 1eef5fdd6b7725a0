"""A picture as TikZ, in plain ASCII, with no need of any package or library but TikZ itself."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from circuits.drawing.palette import LIGHT
from circuits.drawing.shapes import DASHES, Line, Pen, Picture, Shape, Text, number

_POINTS = 20  # to a row
_FONT_POINTS = 10
_ANCHORS = {"start": "base, left", "middle": "base", "end": "base, right"}

_MATH = {
    **{"♭": r"\flat", "♯": r"\sharp", "τ": r"\tau", "ε": r"\varepsilon", "−": "-", "∨": r"\vee"},
    **{"⊕": r"\oplus", "×": r"\times", "·": r"\cdot", "≈": r"\approx", "\\": r"\backslash", "~": r"\sim"},
    **{"∞": r"\infty", "±": r"\pm", "⊞": r"[+]", "σ": r"\sigma", "≤": r"\le", "→": r"\to"},
    **{"^": r"\wedge", "<": "<", ">": ">", "|": "|", "{": r"\{", "}": r"\}"},
}
_SPELLINGS = {
    **{letter: f"${{{math}}}$" for letter, math in _MATH.items()},
    **{letter: "\\" + letter for letter in "#$%&_"},
    **{"û": r"\^u", "v̂": r"\^v", "m̂": r"\^m", "ŝ": r"\^s", "…": r"\dots{}", "`": "{`}"},
}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def tikz(picture: Picture) -> str:
    """Write the picture as a `tikzpicture` that LaTeX can `\\input`."""
    return _environment(picture, _commands(picture.shapes))


def overlays(pictures: Sequence[Picture]) -> str:
    """Write pictures of equal size as one `tikzpicture` for Beamer, with an overlay for each."""
    commands = []
    for slides, group in groupby(_merged(pictures), lambda each: each[1]):
        lines = list(_commands([shape for shape, _ in group]))
        commands += [rf"\only<{_slides(slides)}>{{%", *lines, "}%"]
    return _environment(pictures[0], commands)


def beamer(pictures: Sequence[Picture]) -> str:
    """A whole talk of one frame, which the picture fills."""
    _, _, width, height = pictures[0].frame()
    size = r"{\linewidth}{!}" if width / height > 14 / 8.2 else "{!}{8.2cm}"  # of a slide's text, in cm
    return (
        "\\documentclass[aspectratio=169]{beamer}\n\\usepackage{tikz}\n"
        "\\setbeamertemplate{navigation symbols}{}\n\\begin{document}\n\\begin{frame}[plain]\n"
        f"\\centering\\resizebox{size}{{%\n{overlays(pictures)}}}\n\\end{{frame}}\n\\end{{document}}\n"
    )


def _merged(pictures: Sequence[Picture]) -> list[tuple[Shape, list[int]]]:
    """Shapes from back to front, with the slides that show each. What stays is spelled once."""
    merged: list[tuple[Shape, list[int]]] = []
    for slide, picture in enumerate(pictures, start=1):
        earlier, merged, passed = merged, [], 0
        shown = {shape: at for at, (shape, slides) in enumerate(earlier) if slides[-1] == slide - 1}
        stays = _longest_rising([shown[shape] for shape in picture.shapes if shape in shown])
        for shape in picture.shapes:
            if (at := shown.get(shape, -1)) in stays and at >= passed:
                earlier[at][1].append(slide)
                merged += earlier[passed : at + 1]
                passed = at + 1
            else:
                merged.append((shape, [slide]))
        merged += earlier[passed:]
    return merged


def _longest_rising(numbers: Sequence[int]) -> set[int]:
    """The members of a longest increasing subsequence of the numbers.

    >>> sorted(_longest_rising([1, 9, 2, 3]))
    [1, 2, 3]
    """
    ends = [-1]  # of the best choice of each length
    before: dict[int, int] = {}
    for each in dict.fromkeys(numbers):
        length = bisect_left(ends, each)
        before[each] = ends[length - 1]
        ends[length : length + 1] = [each]
    kept, last = set(), ends[-1]
    while last >= 0:
        kept.add(last)
        last = before[last]
    return kept


def _slides(slides: Sequence[int]) -> str:
    """
    >>> _slides([1, 2, 3, 5])
    '1-3,5'
    """
    runs = ([slide for _, slide in run] for _, run in groupby(enumerate(slides), lambda at: at[1] - at[0]))
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _environment(picture: Picture, commands: Iterable[str]) -> str:
    left, top, width, height = picture.frame()
    return "\n".join(
        [
            f"% {escape(picture.title)}",
            rf"\begin{{tikzpicture}}[x={_POINTS}pt, y=-{_POINTS}pt, line join=round]",
            rf"\sffamily\fontsize{{{_FONT_POINTS}}}{{12}}\selectfont",
            *(rf"\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}" for name, code in LIGHT.items()),
            rf"\useasboundingbox {_point(left, top)} rectangle {_point(left + width, top + height)};",
            *commands,
            "\\end{tikzpicture}%\n",
        ]
    )


def latex(picture: Picture) -> str:
    """A whole document, whose one page is cut to the picture."""
    width, height = (_points(length + 0.1) for length in picture.frame()[2:])
    return (
        "\\documentclass{article}\n\\usepackage{tikz}\n"
        f"\\usepackage[paperwidth={width}, paperheight={height}, margin=0pt]{{geometry}}\n"
        "\\pagestyle{empty}\n\\begin{document}\n\\noindent\n"
        f"{tikz(picture)}\\end{{document}}\n"
    )


def escape(text: str) -> str:
    r"""Spell any text so that LaTeX prints it and obeys none of it. What has no spelling reads `?`.

    >>> print(escape(r"û₁₂ of W♭: 5% \end"))
    \^u$_{12}$ of W${\flat}$: 5\% ${\backslash}$end
    """

    def spell(found: re.Match[str]) -> str:
        if found["subscript"]:
            return f"$_{{{found[0].translate(_SUBSCRIPTS)}}}$"
        return _SPELLINGS.get(found[0], found[0] if " " <= found[0] <= "~" else "?")

    return re.sub(r"(?P<subscript>[₀-₉]+)|[vm]\u0302|.", spell, text, flags=re.DOTALL)


def _point(x: float, y: float) -> str:
    return f"({number(x)},{number(y)})"


def _points(length: float) -> str:
    return f"{number(length * _POINTS)}pt"


def _options(pen: Pen) -> list[str]:
    options = [f"fill={pen.fill}"] if pen.fill else []
    if pen.stroke:
        options += f"draw={pen.stroke}", f"line width={_points(pen.width)}"
    if pen.dashed:
        options.append(f"dash pattern=on {_points(DASHES[0])} off {_points(DASHES[1])}")
    return options


def _commands(shapes: Sequence[Shape]) -> Iterator[str]:
    """Shapes of one style share a scope, and text is no node: both spare the memory of TeX."""
    for style, group in groupby(shapes, _style):
        yield rf"\begin{{scope}}[{style}]"
        yield from ("  " + _command(shape) for shape in group)
        yield r"\end{scope}"


def _style(shape: Shape) -> str:
    return f"color={shape.colour}" if isinstance(shape, Text) else ", ".join(_options(shape.pen))


def _command(shape: Shape) -> str:
    if isinstance(shape, Text):
        scale = number(shape.size * _POINTS / _FONT_POINTS)
        words = r"\bfseries " * shape.bold + escape(shape.text)
        place = rf"{_ANCHORS[shape.anchor]}, at=\pgfpointxy{{{number(shape.x)}}}{{{number(shape.baseline)}}}"
        return rf"\pgftext[{place}]{{\scalebox{{{scale}}}{{{words}}}}}"
    verb = "\\" + "fill" * bool(shape.pen.fill) + "draw" * bool(shape.pen.stroke)
    if isinstance(shape, Line):
        corners = [_point(*point) for point in shape.points] + ["cycle"] * bool(shape.pen.fill)
        return f"{verb} {' -- '.join(corners)};"
    x, y, width, height, radius, _ = shape
    corner, opposite = _point(x - width / 2, y - height / 2), _point(x + width / 2, y + height / 2)
    return f"{verb}[rounded corners={_points(radius)}] {corner} rectangle {opposite};"
