"""A lesson's Markdown as nested tuples of plain text, with the figures put in. No markup reaches the page."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode as Node

from automata.player.lessons import Prose
from circuits.support.errors import InputError, PolarError, quote

_TAGS = {"p", "ul", "ol", "li", "blockquote", "em", "strong"}
_BRACES = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")
_REFUSED = {"image": "a picture", "hr": "a rule", "heading": "a heading here", "fence": "a block of code"}


class Mistake(InputError):
    """A fault of a lesson that has been given its line."""


@contextmanager
def on_line(number: int) -> Iterator[None]:
    try:
        yield
    except Mistake:
        raise
    except PolarError as error:
        raise Mistake(f"line {number}: {error}") from None


def blocks(text: str) -> list[Node]:
    """The headings, paragraphs, lists and quotations of some Markdown. HTML in it is only text."""
    return Node(MarkdownIt("commonmark", {"html": False, "maxNesting": 100}).parse(text)).children


def line_of(node: Node) -> int:
    if node.map:
        return node.map[0] + 1
    assert node.parent
    before = node.siblings[: node.siblings.index(node)]
    return line_of(node.parent) + sum(part.type.endswith("break") for each in before for part in each.walk())


def prose(nodes: Iterable[Node], figure: Callable[[str], str]) -> tuple[Prose, ...]:
    """
    >>> prose(blocks("*N* = {N} <b>"), {"N": "8"}.get)
    (('p', ('em', 'N'), ' = 8 <b>'),)
    """
    return tuple(part for node in nodes for part in _parts(node, figure) if part)


def plain(parts: Iterable[Prose]) -> str:
    """The words alone, as an element's `textContent` has them."""
    return "".join(
        part if isinstance(part, str) else plain(part[2 if part[0] == "a" else 1 :])
        for part in parts
        if not isinstance(part, int)
    )


def _parts(node: Node, figure: Callable[[str], str]) -> tuple[Prose, ...]:
    with on_line(line_of(node)):
        if node.type == "text":
            return (_BRACES.sub(lambda found: _filled(found, figure), node.content),)
        if node.type in ("softbreak", "hardbreak"):
            return (" ",)
        if node.type == "code_inline":
            return (("code", node.content),)
        if node.type == "inline":
            return prose(node.children, figure)
        if node.type == "link":
            if not re.match(r"https?://|#", target := str(node.attrs["href"]), re.IGNORECASE):
                raise InputError(f"a link starts with https://, http:// or #; got {quote(target)}")
            return (("a", target, *prose(node.children, figure)),)
        if node.tag not in _TAGS:
            raise InputError(f"a lesson cannot hold {_REFUSED.get(node.type, node.type)}; take it out")
        start = [int(node.attrs["start"])] if "start" in node.attrs else []
        return ((node.tag, *start, *prose(node.children, figure)),)


def _filled(found: re.Match[str], figure: Callable[[str], str]) -> str:
    if found[1] is not None:
        return figure(found[1])
    if len(found[0]) == 1:
        raise InputError(f"a {found[0]} stands alone; close the figure on its line, or write {found[0] * 2}")
    return found[0][0]
