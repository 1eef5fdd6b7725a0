"""The cells of a table of results, as programs write them and as spreadsheets give them back."""

import csv
import math
import re
from decimal import Decimal

from circuits.support import limits
from circuits.support.errors import InputError, quote

#: The start of a line that is no row. An error of a spreadsheet, such as #REF!, is a damaged row instead.
COMMENT = re.compile(r'"?#(?![A-Z/0]+[!?]|N/A)')

_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")
_NUMBER = re.compile(r"\+?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,9})?", re.ASCII)


def split_cells(line: str, delimiter: str) -> list[str]:
    usual = csv.field_size_limit(limits.FILE_BYTES)
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    finally:
        csv.field_size_limit(usual)


def number(cell: str, name: str, most: float = math.inf) -> float:
    """
    >>> number("2,61E-17", "rate"), number("35 %", "rate"), number("1.234,5", "bound")
    (2.61e-17, 0.35, 1234.5)
    """
    value = float(_decimal(cell, name))
    if value > most or value == math.inf:
        raise InputError(f"{name} is {quote(cell)}, which is too large")
    return value


def signed_number(cell: str, name: str) -> float:
    """
    >>> signed_number("−1,5", "ebn0"), signed_number("2", "ebn0")
    (-1.5, 2.0)
    """
    negative = cell.startswith(("-", "−"))
    try:
        size = number(cell[negative:], name)
    except InputError:
        raise InputError(f"{name} must be a number; got {quote(cell)}") from None
    return 0.0 - size if negative else size


def whole_number(cell: str, name: str) -> int:
    """
    >>> [whole_number(cell, "blocks") for cell in ("1,000,000", "1.000.000", "1 000 000", "1E+06", "7,0")]
    [1000000, 1000000, 1000000, 1000000, 7]
    """
    value = _decimal(re.sub("[.,]", "", cell) if _GROUPED.fullmatch(cell) else cell, name)
    if value.adjusted() > 1000 or value != value.to_integral_value():
        raise InputError(f"{name} must be a whole number; got {quote(cell)}")
    return int(value)


def _decimal(cell: str, name: str) -> Decimal:
    text = re.sub(r"[\s'’]", "", cell).lower().replace("−", "-")
    if "," in text and "." in text:  # the later one is the decimal mark
        text = text.replace(min(",.", key=text.rindex), "")
    digits = text.replace(",", ".").removesuffix("%")
    if not _NUMBER.fullmatch(digits):
        raise InputError(f"{name} must be a number that is not negative; got {quote(cell)}")
    sign, mantissa, exponent = Decimal(digits).as_tuple()
    return Decimal((sign, mantissa, int(exponent) - 2 * text.endswith("%")))


def one_line(text: str) -> str:
    """The user's text with each run of spaces and control characters made one space."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]", " ", text).split())


def as_text(text: str) -> str:
    """A cell that no spreadsheet takes for a formula, a number or a date.

    >>> as_text("=1+1"), as_text("pruned"), from_text(as_text("'1/2"))
    ("'=1+1", 'pruned', "'1/2")
    """
    return text if not text or text[0].isalpha() else "'" + text


def from_text(cell: str) -> str:
    return one_line(cell.removeprefix("'"))
