"""A lesson's Markdown as nested tuples of plain text, with the figures put in. No markup reaches the page."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.tree import SyntaxTreeNode as Node

from automata.player.lessons import Prose
from automata.teaching.lessons.maths import mathml, tokens
from automata.teaching.lessons.terms import term_named
from circuits.support.errors import InputError, PolarError, quote

_TAGS = {"p", "ul", "ol", "li", "blockquote", "em", "strong", "table", "thead", "tbody", "tr"}
_WITH_SETTING = ("a", "dfn", "term", "th", "td")
_TERM = re.compile(r"\[\[((?:[^\[\]|]|\[[^\[\]]*\])+)(?:\|((?:[^\[\]|]|\[[^\[\]]*\])+))?\]\]")
#: What gives LaTeX away: a command, or a script in braces after a dollar sign.
LATEX = re.compile(r"\\[A-Za-z]{2,}|\$[^$]*[_^]\{")
_BRACES = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")
_REFUSED = {"image": "a picture", "hr": "a rule", "heading": "a heading here", "fence": "a block of code"}


class Mistake(InputError):
    """A fault of a lesson that has been given its line."""

    def __init__(self, line: int, what: str) -> None:
        super().__init__(f"line {line}: {what}")
        self.line = line


@contextmanager
def on_line(number: int) -> Iterator[None]:
    try:
        yield
    except Mistake:
        raise
    except PolarError as error:
        raise Mistake(number, str(error)) from None


def blocks(text: str, version: int = 1) -> list[Node]:
    """The headings, paragraphs, lists and quotations of some Markdown. HTML in it is only text."""
    parser = MarkdownIt("commonmark", {"html": False, "maxNesting": 100})
    if version == 1:
        return Node(parser.parse(text)).children
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    parser.enable("table").use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)
    parser.inline.ruler.before("link", "term", _term_rule)
    lines = _with_tables_closed_up(text.split("\n"))
    parsed, numbers = parser.parse("\n".join(lines.values())), list(lines)
    for token in parsed:
        token.map = token.map and [numbers[token.map[0]], numbers[token.map[1] - 1] + 1]
    root = Node(parsed)
    for node in root.walk(include_self=False):
        _check(node, text)
    return root.children


def _with_tables_closed_up(lines: list[str]) -> dict[int, str]:
    """The lines by index, without the gaps between a table's rows in a file that is double-spaced."""
    kept = dict(enumerate(lines))
    for rule, line in enumerate(lines):
        if rule > 1 and "|" in line and re.fullmatch(r"[|:\s]*-[-|:\s]*", line):
            row = rule
            while row < len(lines) and "|" in lines[row] and not lines[row - 1] and "|" in lines[row - 2]:
                kept.pop(row - 1, None)
                row += 2
    return kept


def _term_rule(state: StateInline, silent: bool) -> bool:
    """Reads `[[term]]` and `[[words|term]]`, whose words may hold emphasis or a formula."""
    if not (found := _TERM.match(state.src, state.pos, state.posMax)):
        return False
    if not silent:
        source, end = state.src, state.posMax
        state.push("term_open", "dfn", 1).meta = {"name": found[2] or found[1]}
        state.pos, state.posMax = found.span(1)
        state.src = source[: state.posMax]  # the rule for text would read on past posMax
        state.md.inline.tokenize(state)
        state.push("term_close", "dfn", -1)
        state.src, state.posMax = source, end
    state.pos = found.end()
    return True


def _check(node: Node, text: str) -> None:
    """Refuses what Markdown would show as something else than was meant, or would drop."""
    fault = None
    if node.type == "text" and LATEX.search(node.content):
        fault = "LaTeX stands between two $ signs; close the formula, or put these words in backticks"
    elif node.type == "text" and "[[" in node.content:
        fault = "a term is marked as [[term]] or [[words|term]], and in a table as [[words\\|term]]"
    elif node.type == "tr":
        row = text.split("\n")[line_of(node) - 1].removeprefix("|").removesuffix("|")
        if (cells := len(re.split(r"(?<!\\)\|", row))) > len(node.children):
            fault = (
                f"this row has {cells} cells, and its table {len(node.children)}; in a cell, write \\| for |"
            )
    elif node.type == "paragraph" and re.search(r"^\|.*\n\||^\| .* \|$", node.children[0].content):
        fault = "under a table's first row comes a line such as |---|---|, with as many cells"
    if fault:
        raise Mistake(line_of(node), fault)


def line_of(node: Node) -> int:
    if node.map:
        return node.map[0] + 1
    assert node.parent
    before = node.siblings[: node.siblings.index(node)]
    if node.type in ("th", "td"):
        return line_of(node.parent)
    return line_of(node.parent) + sum(_breaks(part) for each in before for part in each.walk())


def _breaks(node: Node) -> int:
    return node.content.count("\n") if node.type.startswith("math") else node.type.endswith("break")


def prose(nodes: Iterable[Node], figure: Callable[[str], str]) -> tuple[Prose, ...]:
    """
    >>> prose(blocks("*N* = {N} <b>"), {"N": "8"}.get)
    (('p', ('em', 'N'), ' = 8 <b>'),)
    """
    return tuple(part for node in nodes for part in _parts(node, figure) if part)


def plain(parts: Iterable[Prose], gap: str = "") -> str:
    """The words alone, as an element's `textContent` has them, or with a `gap` between the parts."""
    return gap.join(_plain(part, gap) for part in parts if not isinstance(part, int))


def _plain(part: str | tuple[Prose, ...], gap: str) -> str:
    if isinstance(part, str):
        return part
    if part[0] == "math":
        return gap.join(tokens(part))
    return plain(part[2 if part[0] in _WITH_SETTING else 1 :], gap)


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
        if node.type.startswith("math"):
            return (mathml(node.content, display=node.type != "math_inline"),)
        if node.type == "term":
            return (("dfn", term_named(node.meta["name"]), *prose(node.children, figure)),)
        if node.type in ("th", "td"):
            align = str(node.attrs.get("style", "left")).removeprefix("text-align:")
            return ((node.tag, align, *prose(node.children, figure)),)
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
