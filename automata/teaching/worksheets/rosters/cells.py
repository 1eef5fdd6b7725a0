"""The rows of a roster, whatever kind of file they came from."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

Warn = Callable[[str], object]


class Row(NamedTuple):
    """A row's number in its file, counted from 1, and its cells as the file has them."""

    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """The cell in a column, counted from 0. It is empty if the row ends before it."""
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[str]:
        """The cells that are not empty, cleaned."""
        return list(filter(None, map(clean, self.cells)))


def clean(cell: str) -> str:
    """A cell as it is shown: without control characters, extra spaces, or marks that turn text around."""
    cell = re.sub(r"\x1b\[[\d;]*m", "", cell)  # a terminal's colours
    cell = re.sub("[\x00-\x1f\x7f-\x9f]", " ", re.sub("[\u200b\u202a-\u202e\u2066-\u2069]", "", cell))
    cell = re.sub(r'^="(.*)"$', r"\1", cell.strip())  # how an export keeps a spreadsheet from changing text
    return unicodedata.normalize("NFC", " ".join(cell.split()))


def key(text: str) -> str:
    """The form in which headings and labels are compared: in lower case, with no spaces or punctuation.

    Accents go too, except in short words, where they tell the heading Họ from the surname Ho.

    >>> key("Prénom:"), key("Apellido(s)"), key("Họ")
    ('prenom', 'apellidos', 'họ')
    """
    text = unicodedata.normalize("NFKC", text[:200]).casefold().replace("ı", "i").replace("\u0307", "")
    text = "".join(letter for letter in text if unicodedata.category(letter)[0] in "LMN")
    if len(text) > 3:
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", text)


def keys(words: str) -> frozenset[str]:
    """The keys of some phrases that have commas between them."""
    return frozenset(map(key, words.split(","))) - {""}
