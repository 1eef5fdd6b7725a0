"""LaTeX as MathML, in nested tuples: a tag, its attributes as pairs, and then its parts.

latex2mathml converts it. That library passes over many mistakes, so they are looked for here.
"""

import re
from itertools import pairwise
from xml.etree.ElementTree import Element

from automata.player.lessons import Prose
from circuits.support.errors import InputError, quote

#: MathML's tags for presentation, and the number of parts that each must have, if that is fixed.
_TAGS: dict[str, int | None] = {
    **dict.fromkeys(["math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "mstyle", "mpadded", "mphantom"]),
    **dict.fromkeys(["msqrt", "mtable", "mtr", "mtd"]),
    **dict.fromkeys(["mfrac", "mroot", "msub", "msup", "munder", "mover"], 2),
    **dict.fromkeys(["msubsup", "munderover"], 3),
}
_ATTRIBUTES = {
    *("accent", "accentunder", "columnalign", "columnlines", "columnspacing", "depth", "display"),
    *("displaystyle", "fence", "form", "height", "largeop", "linethickness", "lspace", "mathcolor"),
    *("mathsize", "mathvariant", "maxsize", "minsize", "movablelimits", "rowlines", "rowspacing", "rspace"),
    *("scriptlevel", "separator", "stretchy", "symmetric", "voffset", "width"),
}
_ENVIRONMENTS = ("aligned", "align*", "array", "cases", "matrix", "pmatrix", "bmatrix", "vmatrix")
_FAULTS = {
    "NumeratorNotFoundError": "a fraction has no numerator",
    "DenominatorNotFoundError": "a fraction has no denominator",
    "ExtraLeftOrMissingRightError": r"a \left has no \right",
    "MissingSuperScriptOrSubscriptError": "nothing follows a ^ or a _",
    "DoubleSubscriptsError": "two subscripts need braces",
    "DoubleSuperscriptsError": "two superscripts need braces",
    "MissingEndError": r"a \begin has no \end",
}
_INCOMPLETE = "a command lacks an argument, or has one that it cannot take"


def mathml(latex: str, *, display: bool) -> Prose:
    """The formula as a `math` element, on a line of its own if `display` is true.

    >>> mathml("x", display=False)
    ('math', (('display', 'inline'),), ('mrow', (), ('mi', (), 'x')))
    """
    try:
        return _part(_converted(latex, display))
    except InputError as fault:
        raise InputError(f"in the formula {quote(' '.join(latex.split()))}, {fault}") from None


def tokens(part: Prose) -> list[str]:
    """The letters, numbers and signs of a formula, in order."""
    return [token for each in part[2:] for token in tokens(each)] if isinstance(part, tuple) else [str(part)]


def _converted(latex: str, display: bool) -> Element:
    from latex2mathml.converter import convert_to_element

    if not latex.strip():
        raise InputError(r"there is nothing; for a dollar sign, write \$")
    bare, depth = re.sub(r"\\[\\{}%]", "", latex), 0
    for brace in re.findall("[{}]", bare):
        if (depth := depth + (1 if brace == "{" else -1)) < 0:
            raise InputError("a } closes nothing")
    if depth:
        raise InputError("a { is never closed")
    if "%" in bare:
        raise InputError(r"a % would hide the rest of its line; write \%")
    for name in re.findall(r"\\begin\s*\{(.*?)\}", bare):
        if name not in _ENVIRONMENTS:
            raise InputError(f"{quote(name)} is not one of the environments {', '.join(_ENVIRONMENTS)}")
    latex = re.sub(r"(\\(?:begin|end))\s*\{aligned\}", r"\1{align*}", latex)
    try:
        return convert_to_element(latex, display="block" if display else "inline")
    except Exception as error:  # the library's errors share no base class
        raise InputError(_FAULTS.get(type(error).__name__, _INCOMPLETE)) from None


def _part(element: Element) -> Prose:
    tag, attributes = element.tag, {key: value for key, value in element.items() if key != "xmlns"}
    text = element.text or ""
    if command := re.search(r"\\[A-Za-z]+", text):
        where = r"cannot stand inside \text" if tag == "mtext" else "is not a command that a lesson knows"
        raise InputError(f"{command[0]} {where}")
    if (tag == "mi" and text == "&") or "linebreak" in attributes:
        raise InputError(r"& and \\ belong between \begin{aligned} and \end{aligned}, or in a matrix")
    if tag not in _TAGS or attributes.keys() - _ATTRIBUTES:
        raise InputError("a command asks for a link, a box or a style, which a lesson cannot hold")
    if _TAGS[tag] not in (None, len(element)):
        raise InputError(_INCOMPLETE)
    text = _text(element)
    if tag in ("mi", "mo") and re.fullmatch("[A-Za-z]{2,}", text):  # or log log N would read loglogN
        tag, attributes = "mo", {"lspace": "0.1em", "rspace": "0.1em"} | attributes
    elif tag == "mo" and text == "|":  # a browser would space |x| as it does a relation
        attributes |= {"lspace": "0", "rspace": "0"}
    for before, sign in pairwise(element):  # and the minus of (-1) as it does a difference
        if (
            _TAGS[tag] is None
            and before.tag == "mo"
            and _text(before) in "([,=<>≤≥≈"
            and _text(sign) in ("−", "+", "±")
        ):
            sign.set("form", "prefix")
    return (tag, tuple(attributes.items()), *([text] if text else []), *map(_part, element))


def _text(element: Element) -> str:
    """The library writes signs as character references."""
    return re.sub("&#x([0-9A-Fa-f]{1,5});", lambda found: chr(int(found[1], 16)), element.text or "")
