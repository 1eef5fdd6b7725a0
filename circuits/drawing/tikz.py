"""A picture as TikZ, in plain ASCII, with no need of any package or library but TikZ itself."""

import re

from circuits.drawing.palette import LIGHT
from circuits.drawing.shapes import DASHES, Box, Line, Pen, Picture, Shape, Text, number

_POINTS = 20  # to a row
_FONT_POINTS = 10
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}

_MATH = {
    **{"♭": r"\flat", "♯": r"\sharp", "τ": r"\tau", "ε": r"\varepsilon", "−": "-", "∨": r"\vee"},
    **{"×": r"\times", "·": r"\cdot", "≈": r"\approx", "\\": r"\backslash", "~": r"\sim"},
    **{"^": r"\wedge", "<": "<", ">": ">", "|": "|", "{": r"\{", "}": r"\}"},
}
_SPELLINGS = {
    **{letter: f"${{{math}}}$" for letter, math in _MATH.items()},
    **{letter: "\\" + letter for letter in "#$%&_"},
    **{"û": r"\^u", "v̂": r"\^v", "…": r"\dots{}", "`": "{`}"},
}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def tikz(picture: Picture) -> str:
    """One `tikzpicture`, for `\\input`."""
    left, top, width, height = picture.frame()
    return "\n".join(
        [
            f"% {escape(picture.title)}",
            rf"\begin{{tikzpicture}}[x={_POINTS}pt, y=-{_POINTS}pt, line join=round,",
            rf"  inner sep=0, font=\sffamily\fontsize{{{_FONT_POINTS}}}{{12}}\selectfont]",
            *(rf"\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}" for name, code in LIGHT.items()),
            rf"\useasboundingbox {_point(left, top)} rectangle {_point(left + width, top + height)};",
            *map(_command, picture.shapes),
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

    return re.sub(r"(?P<subscript>[₀-₉]+)|v̂|.", spell, text, flags=re.DOTALL)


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


def _command(shape: Shape) -> str:
    match shape:
        case Line(points, pen):
            corners = [_point(*point) for point in points] + ["cycle"] * bool(pen.fill)
            return rf"\path[{', '.join(_options(pen))}] {' -- '.join(corners)};"
        case Box(x, y, width, height, radius, pen):
            options = ", ".join([*_options(pen), f"rounded corners={_points(radius)}"])
            corner, opposite = _point(x - width / 2, y - height / 2), _point(x + width / 2, y + height / 2)
            return rf"\path[{options}] {corner} rectangle {opposite};"
        case Text():
            scale = number(shape.size * _POINTS / _FONT_POINTS)
            words = r"\bfseries " * shape.bold + escape(shape.text)
            options = f"anchor={_ANCHORS[shape.anchor]}, text={shape.colour}, scale={scale}"
            return rf"\node[{options}] at {_point(shape.x, shape.baseline)} {{{words}}};"
