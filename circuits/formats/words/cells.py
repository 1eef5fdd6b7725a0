"""The values on one line of text."""

import math
import re

from circuits.formats import lines
from circuits.formats.words.wanted import Wanted
from circuits.support.errors import InputError, quote
from circuits.support.text.values import SEPARATORS

_SPELLINGS = str.maketrans({"−": "-", "∞": "inf", "±": ""})
_SYMBOLS = {"0": 0.0, "1": 1.0, "?": math.nan}
_C_FLOAT = re.compile(r"[-+]?\d*\.\d*(e[-+]?\d+)?f")
_HEXADECIMAL = re.compile(r"(0x|@)?[0-9a-f]{2,16}")
_DECIMAL_COMMA = re.compile(r"[-+−]?\d+(,\d+)?(e[-+]?\d+)?|[-+]?inf", re.IGNORECASE)


class Unreadable(InputError):
    """A cell whose form is known, so that the message already says more than a caller could."""


def number(text: str) -> float:
    """`float`, for a number as it may be typeset.

    >>> number("−2.5"), number("∞")
    (-2.5, inf)
    """
    return float(text.translate(_SPELLINGS))


def cells(text: str) -> list[str]:
    return [cell for cell in SEPARATORS.split(text.replace("|", " ")) if cell]


def with_decimal_points(text: str) -> str:
    """A row of a spreadsheet that writes decimal commas, with points instead. Other text is unchanged.

    >>> with_decimal_points("1,5;-2;0,25"), with_decimal_points("1, 5, -2")
    ('1.5;-2;0.25', '1, 5, -2')
    """
    parts = text.replace(";", " ").replace('"', "").split()
    return text.replace(",", ".") if len(parts) > 1 and all(map(_DECIMAL_COMMA.fullmatch, parts)) else text


def values_of(text: str, wanted: Wanted) -> list[float]:
    """The values of some text, with NaN for `?`. Bits need nothing between them.

    >>> values_of("10 1.0e+00, true", Wanted("bits", 4)), values_of("10 1.5f", Wanted("ratios", 2))
    ([1.0, 0.0, 1.0, 1.0], [10.0, 1.5])
    """
    found = cells(text)
    if wanted.kind == "ratios":
        return [_value(cell, place) for place, cell in enumerate(found)]
    values: list[float] = []
    for cell in found:
        if cell.strip("01?"):
            values.append(_value(lines.plain(cell), len(values)))
        else:
            values += [_SYMBOLS[letter] for letter in cell]
    return values


def _value(cell: str, place: int) -> float:
    try:
        return number(cell[:-1] if cell[-1] == "f" and _C_FLOAT.fullmatch(cell) else cell)
    except ValueError:
        if cell in ("...", "…"):
            raise Unreadable(f"the array was printed with {cell} for its middle; save all of it") from None
        if _HEXADECIMAL.fullmatch(cell):
            raise Unreadable(
                f"{quote(cell)} looks like hexadecimal, as in a memory file of two's complement fixed-point "
                "words; such a file needs --fixed Qi,Qc,Qf, and must hold only those words and comments"
            ) from None
        raise InputError(f"value {place:,} is {quote(cell)}, which is no number") from None


def is_title(text: str) -> bool:
    """Whether a line is a title or names columns, rather than being a word with a mistake in it.

    >>> is_title("frame,llr0,llr1"), is_title("x 1.5 -2"), is_title("O1101001")
    (True, False, False)
    """
    found = cells(text)
    numeric = sum(bool(re.match(r"[-+−±]?([\d.?∞]|inf$|nan$)|\D?[01?]{3}", cell)) for cell in found)
    return bool(found) and 2 * numeric <= len(found) and (numeric == 0 or found[0][0].isalpha())
