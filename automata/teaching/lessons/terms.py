"""Finding the glossary's terms in a lesson's words, so that a student can tap them."""

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import cache

from automata.player.glossary import glossary
from automata.player.lessons import Prose
from circuits.support.errors import InputError, quote

_LETTER = "A-Za-z0-9À-ÖØ-öø-ɏͰ-ϿЀ-ӿ"
#: The tags in which nothing is made tappable.
_CLOSED = ("a", "code", "dfn", "math")


def _pattern(name: str) -> str:
    """A word may have a capital and a plural. A sign or an abbreviation is matched as it is written."""
    spelled = re.escape(name).replace(r"\ ", r"[\s-]").replace("–", "[–-]")
    if len(name) > 2 and name.islower():
        spelled = f"(?i:{spelled}s?)"
    elif len(name) > 2 and name.isalpha():
        spelled += "s?"
    if name[-1] in "♭♯⁻⁺":
        spelled += "[♭♯⁻⁺]*"
    before = f"(?<![{_LETTER}.'’])" if name[0].isalnum() else ""  # so not the g of e.g.
    return before + spelled + (f"(?![{_LETTER}])" if name[-1].isalnum() else "")


@cache
def _names() -> tuple[re.Pattern[str], tuple[str, ...]]:
    """A pattern with a group for each name, longest first, and the term that each group stands for."""
    pairs = [(name, entry.term) for entry in glossary() for name in (entry.term, *entry.others)]
    pairs.sort(key=lambda pair: -len(pair[0]))
    return re.compile("|".join(f"({_pattern(name)})" for name, _ in pairs)), tuple(term for _, term in pairs)


def _term(found: re.Match[str]) -> str:
    assert found.lastindex
    return _names()[1][found.lastindex - 1]


def term_named(name: str) -> str:
    """The heading of the entry that has this name.

    >>> term_named("Information bits")
    'utilized'
    """
    if found := _names()[0].fullmatch(" ".join(name.split())):
        return _term(found)
    known = {each.lower(): each for entry in glossary() for each in (entry.term, *entry.others)}
    close = get_close_matches(name.lower(), known, n=1)
    advice = f"the nearest is {quote(known[close[0]])}" if close else "for a word of your own, write **bold**"
    raise InputError(f"the glossary has no term {quote(name)}; {advice}")


def uses(text: str) -> Iterator[tuple[str, str]]:
    """Each term in some words, and how it is written there."""
    return ((_term(found), found[0]) for found in _names()[0].finditer(text))


def explained(parts: Iterable[Prose]) -> Iterator[str]:
    """The terms that are marked as explained in these parts."""
    for part in parts:
        if isinstance(part, tuple) and part[0] != "math":
            yield from [str(part[1])] if part[0] == "dfn" else explained(part[1:])


def tappable(parts: Iterable[Prose], done: set[str]) -> tuple[Prose, ...]:
    """The same words, with the first use of each term made tappable. Those in `done` are left alone.

    >>> tappable(["A leaf, or two leaves."], set())
    ('A ', ('term', 'leaf', 'leaf'), ', or two leaves.')
    """
    made: list[Prose] = []
    for part in parts:
        if isinstance(part, str):
            made += filter(None, _cut(part, done))
        elif isinstance(part, int) or part[0] in _CLOSED:
            made.append(part)
        else:
            words = 2 if part[0] in ("th", "td") else 1
            made.append((*part[:words], *tappable(part[words:], done)))
    return tuple(made)


def _cut(text: str, done: set[str]) -> Iterator[Prose]:
    start = 0
    for found in _names()[0].finditer(text):
        if (term := _term(found)) not in done:
            done.add(term)
            yield from (text[start : found.start()], ("term", term, found[0]))
            start = found.end()
    yield text[start:]
