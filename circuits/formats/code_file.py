"""A code in prefix notation, in a file."""

import re

from circuits import files
from circuits.code import Code
from circuits.errors import InputError
from circuits.values import SEPARATORS

_COMMENT = re.compile(r"#|%|//")
_WORD = re.compile(r"[^\W\d_fFuU]")  # a letter that no code has


def read_code(path: files.FilePath) -> Code:
    """Read a code that may run over several lines, under a title, with comments after `#`.

    >>> files.write_text("mine.txt", "My code\\n22f2ff  # the flat half\\n22ffu\\n")
    >>> read_code("mine.txt")
    Code('22F2FF22FFU')
    """
    lines = [(number, _COMMENT.split(line, maxsplit=1)[0]) for number, line in files.read_all_lines(path)]
    lines = [(number, text) for number, line in lines if (text := SEPARATORS.sub("", line))]
    if not lines:
        raise InputError(f"{path} holds no code; write one in prefix notation, such as 22F2FF22FFU")
    # A title has other letters than F and U. So has a mistyped line of the code, but then few of them.
    start = 0
    while start < len(lines) - 1 and _is_title(lines[start][1]):
        start += 1
    try:
        return Code("".join(text for _, text in lines[start:]))
    except InputError as error:
        raise type(error)(f"{path}, counting letters from line {lines[start][0]}: {error}") from None


def _is_title(text: str) -> bool:
    start = text[:200]
    mistyped = start.startswith(("2F", "2U", "22", "2f", "2u")) and len(_WORD.findall(start)) < len(start) / 4
    return not mistyped and re.search("[^2FUfu0]", start) is not None
