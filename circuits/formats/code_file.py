"""A code in prefix notation, in a file."""

import re

from circuits.code import Code
from circuits.formats import binary
from circuits.formats.conventions import doubt
from circuits.support.errors import InputError
from circuits.support.storage import files
from circuits.support.text.values import SEPARATORS

_COMMENT = re.compile(r"#|%|//")
_LABEL = re.compile(r"^(.*[=:])?\s*(Code(?=\())?")


def read_code(path: files.FilePath) -> Code:
    """Read a code in prefix notation from a text file.

    The code may run over several lines, under a title or after a label. A comment begins with `#`.

    Args:
        path: The file to read.

    Returns:
        The code.

    Raises:
        InputError: The file cannot be read, or does not hold a whole tree.

    Examples:
        >>> from pathlib import Path
        >>> _ = Path("mine.txt").write_text("My code\\n22f2ff  # the flat half\\n22ffu\\n")
        >>> read_code("mine.txt")
        Code('22F2FF22FFU')
    """
    if binary.array_rows(path) is not None:
        raise InputError(f"{path} holds an array, not prefix notation; give it as --frozen or --ranking")
    lines = [(number, _COMMENT.split(line, maxsplit=1)[0]) for number, line in files.read_all_lines(path)]
    lines = [(number, line) for number, line in lines if _letters(line)]
    start = next((k for k, (_, line) in enumerate(lines) if not _is_title(_letters(line))), len(lines))
    text = "".join(_letters(line) for _, line in lines[start:])
    if start and _starts_code(head := _letters(_LABEL.sub("", lines[start - 1][1])), text):
        start, text = start - 1, head + text
    if not text:
        raise InputError(f"{path} holds no code; write one in prefix notation, such as 22F2FF22FFU")
    try:
        code = Code(text)
    except InputError as error:
        raise type(error)(f"{path}, counting letters from line {lines[start][0]}: {error}") from None
    for number, line in lines[:start]:
        if _might_be_code(line, str(code)):
            doubt(
                f"{path}, line {number}: it is skipped as a title, though it might be part of the code; "
                "put # before a title"
            )
    return code


def _letters(line: str) -> str:
    return SEPARATORS.sub("", line)


def _starts_code(head: str, rest: str) -> bool:
    """Whether what follows a label is the code's first part: each 2 asks for one more leaf."""
    text = head + rest
    is_whole = 2 * text.count("2") + 1 == len(text)
    return bool(re.fullmatch("2[2FU0]*|[FU]", head, re.IGNORECASE)) and (is_whole or not rest)


def _might_be_code(title: str, code: str) -> bool:
    """Whether a title has a word that is mostly a code's letters, or ends in such letters set apart."""
    words = [word for word in re.findall(r"\w+", title) if word.upper() != code]
    return bool(re.search(r"\b2(\W+[2FU0])*\W+[FU]\b", title, re.IGNORECASE)) or any(
        2 * len(re.findall("[2FU0]", word.upper())) >= len(word) > 1
        and (re.search("[FU]", word.upper()) or len(words) == 1)
        and (word.isupper() or "2" in word)
        for word in words
    )


def _is_title(text: str) -> bool:
    """A title has other letters than a code. So has a mistyped line of the code, but then few of them."""
    start = text[:200]
    others = len(re.findall("[^2FUfu0]", start))
    return others > 0 and not (start[0] in "2FUfu0" and 2 * others < len(start))
