"""Text in a Windows code page, which a file does not name. Whoever shows it says that it is a guess."""

import locale
import re
import warnings
from pathlib import Path

from circuits.support.errors import PolarWarning, quote
from circuits.support.storage.files import FilePath, read_all_lines, reporting

# Among code pages that fit equally well, the earlier is taken.
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257")
_OTHER = ("cp1251", "gbk", "cp932", "cp949", "cp950", "cp1253", "cp1255", "cp1256", "cp874")


def read_worded_lines(path: FilePath) -> list[tuple[int, str]]:
    """`read_all_lines` for a file whose words matter. A code page is guessed, with a warning that says so."""
    lines, legacy = dict(read_all_lines(path)), legacy_lines(path)
    if legacy := {number: line for number, line in legacy.items() if number in lines}:
        # A short line of a two-byte code page can be valid UTF-8 by chance, so most lines decide for all.
        others = {number for number, line in lines.items() if not line.isascii()} - legacy.keys()
        if len(others) < len(legacy):
            with reporting("read", path):
                raw = Path(path).read_bytes().splitlines()
            legacy |= {number: raw[number - 1] for number in others}
        words = [word for line in legacy.values() for word in line.split() if not word.isascii()]
        page = guess_code_page(b" ".join(words))
        lines |= {number: line.decode(page, "replace").strip() for number, line in legacy.items()}
        warnings.warn(
            f"{path} is not UTF-8, so it is read as {page}, in which line {min(legacy)} has "
            f"{quote(words[0].decode(page, 'replace'))}; if that is wrong, save the file as UTF-8",
            PolarWarning,
            stacklevel=2,
        )
    return list(lines.items())


def legacy_lines(path: FilePath) -> dict[int, bytes]:
    """The lines of a file that are in no form of Unicode, by their numbers from 1."""
    with reporting("read", path):
        data = Path(path).read_bytes() if Path(path).is_file() else b""
    lines = [] if b"\0" in data else data.splitlines()  # UTF-16 and UTF-32 are full of zeros
    return {number: line for number, line in enumerate(lines, start=1) if not _is_utf8(line)}


def _is_utf8(line: bytes) -> bool:
    """A stray byte does not outweigh the letters around it."""
    text = line.decode(errors="ignore")
    strays = len(line) - len(text.encode())
    return not strays or strays < sum(not letter.isascii() for letter in text)


def guess_code_page(text: bytes) -> str:
    """The likeliest code page of some words.

    >>> guess_code_page("Короткий код".encode("cp1251")), guess_code_page("Größe".encode("cp1252"))
    ('cp1251', 'cp1252')
    """
    from charset_normalizer import from_bytes

    # Latin scripts have an accent here and there, and the others have whole words beyond ASCII.
    likely = list(_OTHER + _LATIN if re.search(rb"[\x80-\xff]{3}", text) else _LATIN + _OTHER)
    # The Turkish ı is ý in the other Latin pages, and the languages that have ý also have á, é, í or ó.
    if re.search(rb"[A-Za-z]\xfd", text) and not re.search(rb"[\xe1\xe9\xed\xf3]|[\x80-\xff]{4}", text):
        likely.insert(0, "cp1254")
    pages = sorted(likely, key=lambda page: page != locale.getencoding().lower())
    readings = {page: from_bytes(text, cp_isolation=[page]).best() for page in pages}
    mess = {page: (_broken_words(str(found)), found.chaos) for page, found in readings.items() if found}
    return min(mess, key=mess.__getitem__, default="cp1252")


def _broken_words(text: str) -> int:
    """How many signs stand between letters, as where the Polish ł is read as ³."""
    return sum(not sign.isalpha() for sign in re.findall(r"(?<=[a-z])[¡-¶¸-¿](?=[a-z])", text))
