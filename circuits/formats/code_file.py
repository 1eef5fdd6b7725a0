"""A code in prefix notation, in a file."""

import re

from circuits import files
from circuits.code import Code
from circuits.errors import InputError
from circuits.values import SEPARATORS

_COMMENT = re.compile(r"#|%|//")


def read_code(path: files.FilePath) -> Code:
    """Read a code that may run over several lines, under a title, with comments after `#`.

    >>> files.write_text("mine.txt", "My code\\n22f2ff  # the flat half\\n22ffu\\n")
    >>> read_code("mine.txt")
    Code('22F2FF22FFU')
    """
    lines = [(number, _COMMENT.split(line, maxsplit=1)[0]) for number, line in files.read_all_lines(path)]
    lines = [(number, text) for number, line in lines if (text := SEPARATORS.sub("", line))]
    start = next((k for k, (_, text) in enumerate(lines) if not _is_title(text)), None)
    if start is None:
        raise InputError(f"{path} holds no code; write one in prefix notation, such as 22F2FF22FFU")
    try:
        return Code("".join(text for _, text in lines[start:]))
    except InputError as error:
        raise type(error)(f"{path}, counting letters from line {lines[start][0]}: {error}") from None


def _is_title(text: str) -> bool:
    """A title has other letters than a code. So has a mistyped line of the code, but then few of them."""
    start = text[:200]
    others = len(re.findall("[^2FUfu0]", start))
    return others > 0 and not (start[0] in "2FUfu0" and 2 * others < len(start))
