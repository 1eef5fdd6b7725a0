"""How vertices, numbers and lists are written for people."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby, pairwise

_ACCIDENTALS = str.maketrans("-+", "♭♯")
_DIGITS = str.maketrans("-+", "01")
_SHORT_PATH = 4  # turns that are read at a glance


def vertex_label(path: str) -> str:
    """
    >>> vertex_label("+-"), vertex_label("")
    ('W♯♭', 'W')
    """
    return "W" + path.translate(_ACCIDENTALS)


def indexed_label(path: str) -> str:
    """The label with, if it is long, its index: the path as a binary number, in which ♯ is 1.

    That counts a full tree's vertices at this depth from 0, so pruning changes no index.

    >>> indexed_label("--+++-++"), indexed_label("+-")
    ('W♭♭♯♯♯♭♯♯ (index 59 at depth 8)', 'W♯♭')
    """
    if len(path) <= _SHORT_PATH:
        return vertex_label(path)
    return f"{vertex_label(path)} (index {int(path.translate(_DIGITS), 2)} at depth {len(path)})"


def count(number: int, noun: str, plural: str | None = None) -> str:
    """
    >>> count(1, "leaf", "leaves"), count(2048, "device")
    ('1 leaf', '2,048 devices')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def fraction(value: Fraction) -> str:
    """
    >>> fraction(Fraction(5, 2)), fraction(Fraction(3))
    ('5/2 = 2.5', '3')
    """
    if value.denominator == 1:
        return str(value)
    decimal = f"{float(value):.8g}"
    return f"{value} {'=' if Fraction(decimal) == value else '≈'} {decimal}"


def small_number(log2: float) -> str:
    """Write 2**log2 to four digits, even where a double would underflow.

    >>> small_number(-4), small_number(-4000), small_number(-math.inf)
    ('0.0625', '7.586e-1205', '0')
    """
    if log2 > -1000 or log2 == -math.inf:
        return f"{2**log2:.4g}"
    power, rest = divmod(log2 * math.log10(2), 1)
    return f"{10**rest:.4g}e{power:.0f}" if log2 > -1e11 else f"2^({log2:.4g})"


def ranges(numbers: Iterable[int], most: int | None = None) -> str:
    """Write sorted numbers the way `--erase` reads them, cut after `most` groups.

    >>> ranges([0, 1, 4, 5, 6, 7]), ranges([]), ranges(range(0, 99, 2), most=2)
    ('0,1,4-7', 'none', '0,2,…')
    """
    groups: list[str] = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        groups += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else map(str, run)
    if most is not None and len(groups) > most:
        groups[most:] = ["…"]
    return ",".join(groups) or "none"


def abridge(word: str, most: int = 64) -> str:
    """
    >>> abridge("0123456789", most=7)
    '012…789'
    """
    half = (most - 1) // 2
    return word if len(word) <= most else f"{word[:half]}…{word[-half:]}"


def abridge_apart(words: Sequence[str], most: int = 64) -> list[str]:
    """Abridge words that are read together. Those that would look alike also show where they first differ.

    >>> abridge_apart(["0" * 21, "0" * 10 + "1" + "0" * 10, "1" * 21], most=11)
    ['000…000…000', '000…010…000', '11111…11111']
    """
    if max(map(len, words), default=0) <= most:
        return list(words)
    alike: dict[str, list[str]] = {}
    for word in sorted(set(words)):
        alike.setdefault(abridge(word, most), []).append(word)
    short: dict[str, str] = {}
    for text, group in alike.items():
        places = [_first_difference(*pair) for pair in pairwise(group)]
        size = max(1, (most - 1 - len(places)) // (2 + len(places)))
        texts = [_excerpts(word, places, size) for word in group] if places else [text]
        short.update(zip(group, texts, strict=True))
    return [short[word] for word in words] if len(set(short.values())) == len(short) else list(words)


def _first_difference(one: str, other: str) -> int:
    return next((k for k, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), len(one))


def _excerpts(word: str, places: Sequence[int], size: int) -> str:
    """`size` letters at each end, and as many around each place."""
    starts = [0, *(place - size // 2 for place in places), len(word) - size]
    text, end = "", 0
    for start in sorted(min(max(start, 0), len(word) - size) for start in starts):
        text += "…" * (start > end) + word[max(start, end) : start + size]
        end = start + size
    return text


def indented_tree(rows: Sequence[tuple[int, str]]) -> list[str]:
    """Draw the branches for rows of (depth, text), in which each row comes before its children.

    >>> print(*indented_tree([(0, "a"), (1, "b"), (2, "c"), (1, "d")]), sep="\\n")
    a
    ├ b
    │ └ c
    └ d
    """
    lines: list[str] = []
    open_depths: set[int] = set()  # those with a row still to come under the same parent
    for depth, text in reversed(rows):
        stems = "".join("│ " if above in open_depths else "  " for above in range(1, depth))
        lines.append(stems + ("├ " if depth in open_depths else "└ ") + text if depth else text)
        open_depths = {above for above in open_depths if above < depth} | {depth}
    return lines[::-1]
