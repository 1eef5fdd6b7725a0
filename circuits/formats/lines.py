"""One line of a list: its label and its words, however Python, C, MATLAB or a spreadsheet printed them."""

import re
from typing import NamedTuple

from circuits.support.text.values import SEPARATORS

COMMENT = re.compile(r"#(?!(?i:n/a|[a-z/0]+[!?])(?:[,;\t]|$))|%|//")  # #N/A and #REF! are cells
RANGE = re.compile(r"([0-9]{1,9})(?:-|:(?:(-?[0-9]{1,9}):)?)([0-9]{1,9})")

_TYPE = r"(?:np\.|numpy\.|torch\.)?(?:u?int|float|bool|double)[0-9_]*"
_WRAPPING = re.compile(
    rf"""\b(?:(?:np|numpy|torch)\.)?(?:(?:as)?array|tensor|list|tuple|set|logical|c)(?=\()
      | \b{_TYPE}(?=\()
      | (?<=[\])]),\s*["']?{_TYPE}["']?(?=\))
      | \b(?:dtype\s*=\s*["']?[\w.]+["']?|shape=\(\d+,\))
      | ^columns?\ \d+(?:\ (?:through|and)\ \d+)?:?$        # MATLAB's breaks in a long row
      | ^\d+[×x]\d+\ [\w\ ]*(?:array|vector|matrix)$ | ^>>$  # its size of an array, and its prompt
      | ^(?:name:.*,\ )?dtype:\ \w+$                        # pandas' last line
      | (?:(?<=[\ ,])\.\.\.|\\)$                            # marks of a continued line
      | ^-\ (?=\d+$)                                        # a bullet
      | ^[-|:+=\ ]{{3,}}$                                   # a rule""",
    re.VERBOSE,
)
_DASH = re.compile(r"(?<=\d)(?: [-–] |–|\.\.| to )(?=\d)")
_FLOAT = re.compile(r"[0-9]{1,20}(\.[0-9]{0,30})?(e[+-]?[0-9]{1,3})?")
_C_NUMBER = re.compile(r"(0x[0-9a-f]{1,8}|[0-9]{1,9}(?=u))u?l*")
_TRUTH = {"true": "1", "false": "0"}
_NUMERIC = re.compile(r"[-+−]?(?:[0-9.]+(?:e[-+]?[0-9]+)?|inf)(?:[-:][0-9]+)?|[0-9]+:-?[0-9]+:[0-9]+")
_MISTYPED = re.compile(r"[0-9]*[ol][0-9]*|n/a|nan?|null|none|\?+|#.*|…")

_NAMING = re.compile(r"=|<-|(?<![\d:]):(?!:)|(?<!:):(?![\d:])")
_BARE_LABEL = re.compile(r"([^()\[\]{}]*[a-z][^()\[\]{}]*?)(\s\[.*|\{.*)")
_PARAMETERS = (
    "n|k|m|r|length|len|size|number|num|count|total|rate|depth|snr|ebn0|sigma|crc|seed|"
    "version|release|table|figure|page|exercise"
)
_PLAIN_NUMBERS = re.compile(
    rf"""(?<![a-z])(?:{_PARAMETERS})\s*[=:_]?\s*\d+(?:[.,/^-]\d+)?(?![\d,]*\d)
      | \w\[\d+\]                                          # the size of an array
      | \d+(?:[-./:]\d+){{2,}} | \d+\.\d*[1-9]\d* | \d+\s?db\b | \b(?:5g|3gpp|u?int\d+)
      | \b(?:from|base)\ [01]\b(?![\ ,]*\d) | \b[01]-(?:based|indexed)""",
    re.VERBOSE,
)


class Row(NamedTuple):
    line: int
    words: list[str]  # each whole number as plain digits, and anything else as it stood, in lower case


class Entry(NamedTuple):
    line: int
    value: int


def unwrapped(text: str) -> str:
    """Lower the text's case, and strip the syntax that a language puts around a list of numbers.

    >>> unwrapped("np.array([0, 4 - 7], dtype=int)")
    '([0, 4-7], )'
    """
    return _DASH.sub("-", _WRAPPING.sub("", " ".join(text.lower().split()))).strip()


def words(text: str) -> list[str]:
    return [plain(word) for word in SEPARATORS.split(text.replace("|", " ")) if word]


def plain(word: str) -> str:
    """
    >>> plain("1.2e+01"), plain("0x0c"), plain("true"), plain("0.5")
    ('12', '12', '1', '0.5')
    """
    if word.isdigit():
        return word
    if _FLOAT.fullmatch(word) and float(word).is_integer():
        return str(int(float(word)))
    if match := _C_NUMBER.fullmatch(word):
        return str(int(match[1], 16 if "x" in word else 10))
    return _TRUTH.get(word, word)


def is_data(row: list[str]) -> bool:
    """A row that is mostly numbers is data with a mistake in it, and dropping it would change the code."""
    numbers = [bool(_NUMERIC.fullmatch(word)) for word in row]
    if 2 * sum(numbers) > len(row) and (numbers[0] or sum(numbers) >= 3):
        return True
    return row[:1] == ["0"] or all(
        number or _MISTYPED.fullmatch(word) for number, word in zip(numbers, row, strict=True)
    )


def labelled(text: str) -> tuple[str, str]:
    """A label, if there is one, and what it stands before.

    >>> labelled("int frozen[4] = {0, 1,"), labelled("1:4")
    (('int frozen[4]', '{0, 1,'), ('', '1:4'))
    """
    for mark in reversed(list(_NAMING.finditer(text))):
        label = text[: mark.start()]
        if re.search(r"[^\W\d]", label) and label.count("[") == label.count("]"):
            return label.strip(), text[mark.end() :].strip()
    if match := _BARE_LABEL.fullmatch(text[:200]):
        return match[1].strip(), text[match.end(1) :].strip()
    if match := re.match(r"([a-z_ ]+)[,; ]+(?=(\d+[,; ]+){2}\d)", text[:200]):
        return (match[1], text[match.end() :]) if kind(match[1]) else ("", text)
    return "", text


def kind(label: str) -> str | None:
    """Which list a label names: "frozen", "utilized" or "ranking".

    >>> kind("frozenBits"), kind("non-frozen set"), kind("Q"), kind("BER")
    ('frozen', 'utilized', 'ranking', None)
    """
    label = label.lower()
    if "frozen" in re.sub("(un|non|not).?frozen", "", label):
        return "frozen"
    if re.search("frozen|utili[sz]ed|(?<![a-z])info", label):
        return "utilized"
    return "ranking" if re.search("rank|order|seq|reliab|(?<![a-z])[qz](?![a-z])", label) else None


def is_parameter(label: str) -> bool:
    """Whether a label announces a figure, as "K" and "number of frozen bits" do, rather than a list."""
    return bool(re.search(rf"(?<![a-z])(?:{_PARAMETERS})(?![a-z])", _PLAIN_NUMBERS.sub(" ", label)))


def _unless_a_size(pair: re.Match[str]) -> str:
    """Nothing for the (N, K) of a code."""
    length, bits = int(pair[1]), int(pair[2])
    return " " if length.bit_count() == 1 and 0 < bits <= length else pair[0]


def loose_numbers(title: str) -> list[int]:
    """The numbers of a title that nothing in it accounts for.

    >>> loose_numbers("the (16, 8) code of 5g, n = 16"), loose_numbers("we freeze 9 and 5")
    ([], [9, 5])
    """
    title = re.sub(r"\( ?([0-9]{1,9}) ?, ?([0-9]{1,9}) ?\)", _unless_a_size, title)
    return [int(digits[:18]) for digits in re.findall("[0-9]+", _PLAIN_NUMBERS.sub(" ", title))]
