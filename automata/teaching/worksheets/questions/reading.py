"""From the text in a blank to its value, and back."""

import re
import unicodedata
from typing import Any

from automata.teaching.tasks.judging import read_number
from automata.teaching.tasks.task import figure, listed
from automata.teaching.worksheets.questions.base import Blank

NONE = "none"
_LONGEST = 400  # characters in one answer
_LARGEST = 1e6  # of a number, so that nothing which follows from it overflows


def read(blank: Blank, typed: str) -> Any:
    """The value of an answer, or None if it does not have the blank's form.

    Numbers become floats, lists become frozen sets, and the rest stays text.

    >>> read(Blank("a", "", "number"), " − 1,5"), read(Blank("a", "", "word", 3, ("0", "1", "?")), "0 1,?")
    (-1.5, '01?')
    >>> sorted(read(Blank("a", "", "channels", 8), "{0-2 and #5}"))
    [0, 1, 2, 5]
    """
    if len(typed) > _LONGEST:
        return None
    # Only full-width characters are folded, since folding all would read 2² as 22.
    text = re.sub("[\uff01-\uff5e]", lambda wide: unicodedata.normalize("NFKC", wide[0]), typed)
    text = " ".join(text.casefold().replace("−", "-").replace("–", "-").split())
    word = text.strip("\"'“”. ")
    match blank.form:
        case "bit" | "symbol":
            return text if text in ("0", "1") or (text, blank.form) == ("?", "symbol") else None
        case "word":
            word = re.sub(r"[\s,;]", "", text)
            return word if len(word) == blank.length and set(word) <= set(blank.options) else None
        case "choice":
            return word if word in blank.options else None
        case "channels":
            return frozenset() if word == NONE else _numbers(word, blank.length)
    if word in blank.options:
        return word
    number = read_number(re.sub(r"^([-+]) ", r"\1", text))
    if number is None or not abs(number) < _LARGEST:
        return None
    return number if blank.form == "number" or (number >= 0 and number.is_integer()) else None


def _numbers(text: str, count: int) -> frozenset[int] | None:
    found: set[int] = set()
    for part in re.sub(r"[,;#&(){}\[\]]|\band\b", " ", re.sub(" ?- ?", "-", text)).split():
        if not (ends := re.fullmatch(r"([0-9]+)(?:-([0-9]+))?", part)):
            return None
        first, last = int(ends[1]), int(ends[2] or ends[1])
        if not first <= last < count:
            return None
        found.update(range(first, last + 1))
    return frozenset(found) or None


def written(value: Any) -> str:
    """A value as a student would write it.

    >>> written(-1.5), written("01?"), written(frozenset({2, 0})), written(frozenset())
    ('−1.5', '0 1 ?', '0, 2', 'none')
    """
    if isinstance(value, frozenset):
        return ", ".join(map(str, sorted(value))) or NONE
    if isinstance(value, str):
        return value if value.isalpha() else " ".join(value)
    return figure(value).removeprefix("≈ ")


def form_in_words(blank: Blank) -> str:
    """What a blank takes, to complete the sentence "It takes ..."."""
    forms = {
        "bit": "0 or 1",
        "symbol": "0, 1 or ?",
        "number": "a number, such as 3, −0.25 or 1/4",
        "whole": "a whole number",
        "channels": f"a list of numbers from 0 to {blank.length - 1}",
    }
    if blank.form in forms:
        return ", or ".join([forms[blank.form], *(f"“{each}”" for each in blank.options)])
    options = listed(blank.options, "or")
    return options if blank.form == "choice" else f"a word of length {blank.length}, made of {options}"
