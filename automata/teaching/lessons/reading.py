"""Reading a lesson from its Markdown, which docs/lessons.md describes. Every mistake gets its line."""

import re
import warnings
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeVar

from markdown_it.tree import SyntaxTreeNode as Node

from automata.model.decoding.registry import DECODERS, DEFAULT
from automata.player.address import Fields, read_fields
from automata.player.lessons import Answer, Page, Prose, Question
from automata.player.scenes.snapshots import step_number
from automata.records.record import Record
from automata.teaching.lessons import settings as staging
from automata.teaching.lessons.figures import Figures
from automata.teaching.lessons.prose import LATEX, Mistake, blocks, line_of, on_line, plain, prose
from automata.teaching.lessons.terms import explained, tappable
from circuits.support.errors import InputError, PolarWarning, quote
from circuits.support.storage import code_pages, files

VERSION = 2

T = TypeVar("T")

_VERSION_LINE = re.compile(r"lesson\s+version\s*:?\s*([1-9][0-9]{0,8})", re.IGNORECASE)
_SETTING = re.compile(r"(address|vertex)\s*:\s*`?(.*?)`?", re.IGNORECASE)
_NEW_SETTING = re.compile(r"(show|highlight|open|task)\s*:\s*`?(.*?)`?", re.IGNORECASE)  # since version 2
_NO_ADDRESS = "code=2FU&message=1&erase="  # a scene needs a block, even if the page shows none of it
_MARKS = re.compile(r"^[-#>*+\[\]xX\s]+")  # where a no-break space would hide a heading or an answer
_BOX = re.compile(r"\[([ xX]?)\]\s*")
_ANSWER = "an answer is `- [ ] words`, or `- [x] words` if it is right, with `> its reason` on the next line"


class _Setting(NamedTuple):
    line: int
    key: str
    value: str


def read_lesson(path: files.FilePath, name: str, *, is_ours: bool = False) -> tuple[Page, ...]:
    """The pages of a lesson. One that `is_ours` does without those that show a decoder that was removed."""
    lines = {
        number: _MARKS.sub(lambda marks: marks[0].replace("\xa0", " "), line)
        for number, line in code_pages.read_worded_lines(path)
    }
    newer: dict[int, str] = {}
    try:
        if (version := _version(lines)) == 1:
            newer = dict(_newer_lines(lines))
        pages = _pages(dict(lines), name, version, is_ours)
    except Mistake as mistake:
        cause = "".join(f". Note that {doubt}" for number, doubt in newer.items() if number == mistake.line)
        raise InputError(f"{path}, {mistake}{cause}") from None
    for number, doubt in sorted([*_doubts(lines), *newer.items()]):
        warnings.warn(f"{path}, line {number}: {doubt}", PolarWarning, stacklevel=2)
    return pages


def _doubts(lines: dict[int, str]) -> Iterator[tuple[int, str]]:
    """The lines that are shown as a page's words, though they seem to be meant as something else."""
    in_question, before = False, ""
    for number, line in lines.items():
        if heading := re.match(r"(#{2,3})\s", line):
            in_question = len(heading[1]) == 3
        elif not in_question and re.match(r"([-*+]|\d+[.)])\s+\[[xX]\]\s", line):
            yield number, "this answer is shown as text, with its [x]; put `### Question` above the answers"
        elif _SETTING.fullmatch(before) and (
            re.fullmatch(r"\S*&\S+=\S*", line) or (before.endswith("&") and re.fullmatch(r"\S+=\S*", line))
        ):
            yield number, "this is shown as text; if it is the rest of the address, join the two lines"
        before = line


def _newer_lines(lines: dict[int, str]) -> Iterator[tuple[int, str]]:
    """The lines of a lesson of version 1 that seem to be written for version 2."""
    advice = "start the file with `lesson version 2`"
    for number, line in lines.items():
        formulas = re.findall(r"\$+(?=\S)[^$]+(?<=\S)\$(?!\d)", re.sub("`[^`]*`", "", line))
        if any(LATEX.search(each) or re.search("[{^_]", each) for each in formulas):
            yield (
                number,
                f"version 1 shows LaTeX as text, and reads its braces as figures; for maths, {advice}",
            )
        elif (found := _NEW_SETTING.fullmatch(line)) and found[1].islower():
            yield number, f"version 1 shows this line as text; if it is a setting, {advice}"


def _version(lines: dict[int, str]) -> int:
    first = min(lines, default=1)
    if not (version := _VERSION_LINE.fullmatch(lines.get(first, ""))):
        raise Mistake(first, f"a lesson starts with the line `lesson version {VERSION}`")
    if int(version[1]) > VERSION:
        newer = f"the lesson has format version {version[1]}, and this program reads up to {VERSION}"
        raise Mistake(first, f"{newer}; upgrade polar-automata")
    return int(version[1])


def _pages(lines: dict[int, str], name: str, version: int, is_ours: bool) -> tuple[Page, ...]:
    del lines[first := min(lines)]
    matches = {
        number: found
        for number, line in lines.items()
        if (found := _SETTING.fullmatch(line) or (version > 1 and _NEW_SETTING.fullmatch(line)))
    }
    settings = [_Setting(number, found[1].lower(), found[2]) for number, found in matches.items()]
    end = max(lines, default=first) + 1
    text = "\n".join("" if number in matches else lines.get(number, "") for number in range(1, end))

    opening, sections = _split(blocks(text, version), "h2")
    if not opening or opening[0].tag != "h1" or not (title := _heading(opening[0], _no_figure)):
        raise Mistake(min(lines, default=first), "the lesson's title comes next, as `# Title`")
    starts = [*(line_of(section[0]) for section in sections), end]
    strays = [*map(line_of, opening[1:]), *(each.line for each in settings if each.line < starts[0])]
    if strays or not sections:
        raise Mistake(min(strays, default=end - 1), "after the title comes a page, as `## Heading`")
    pages: list[Page] = []
    for section, (start, stop) in zip(sections, pairwise(starts), strict=True):
        own = [each for each in settings if start < each.line < stop]
        if is_ours and any(map(_names_a_removed_decoder, own)):
            continue
        page = _page(name, title, len(pages) + 1, section, own)
        pages.append(_with_terms(page) if version > 1 else page)
    return tuple(pages)


def _names_a_removed_decoder(setting: _Setting) -> bool:
    return setting.key == "address" and _fields(setting.value).get("decoder", DEFAULT) not in DECODERS


def _no_figure(name: str) -> str:
    raise InputError(f"the title has no address from which to compute {quote(name)}")


def _no_address(name: str) -> str:
    raise InputError(f"the page has no address from which to compute {quote(name)}")


def _heading(node: Node, figure: Callable[[str], str]) -> str:
    if any(part.type == "term" or part.type.startswith("math") for part in node.walk()):
        raise Mistake(
            line_of(node), "a heading is plain text; put formulas and [[terms]] in the page's words"
        )
    return plain(prose(node.children, figure))


def _with_terms(page: Page) -> Page:
    """The page with each term of the glossary tappable once in its words, and once in each reason."""
    questions = tuple(
        Question(words, tuple(each._replace(reason=_tappable(each.reason)) for each in answers))
        for words, answers in page.questions
    )
    return page._replace(body=_tappable(page.body), questions=questions)


def _tappable(parts: tuple[Prose, ...]) -> tuple[Prose, ...]:
    return tappable(parts, set(explained(parts)))


def _split(nodes: list[Node], tag: str) -> tuple[list[Node], list[list[Node]]]:
    """What comes before the first such heading, and each heading with what follows it."""
    groups: list[list[Node]] = [[]]
    for node in nodes:
        if node.tag == tag:
            groups.append([])
        groups[-1].append(node)
    return groups[0], groups[1:]


def _page(name: str, title: str, place: int, nodes: list[Node], settings: list[_Setting]) -> Page:
    given: dict[str, _Setting] = {}
    for setting in settings:
        if given.setdefault(setting.key, setting) is not setting:
            raise Mistake(setting.line, f"a second {setting.key}; start another page with `## Heading`")

    def read(key: str, reader: Callable[[str], T]) -> T | None:
        if key not in given:
            return None
        with on_line(given[key].line):
            return reader(given[key].value)

    own = read("address", _fields)
    show = read("show", lambda text: staging.shown_parts(text, own))
    if own is None and (given.keys() - {"show", "task"} or not given):
        raise Mistake(line_of(nodes[0]), "the page needs a line such as `address: code=2FU&message=1`")
    fields = own or _fields(_NO_ADDRESS)
    with on_line(given["address"].line if own else line_of(nodes[0])):
        figures = Figures(fields)
        if figures.address.step not in ("0", "end"):
            step_number(Record(figures.address.block), figures.address.step)
    vertex, figure = read("vertex", figures.path), figures if own else _no_address
    body, asked = _split(nodes[1:], "h3")
    heading, words = _heading(nodes[0], figure), prose(body, figure)
    questions, text = tuple(_question(q, figure) for q in asked), " ".join(plain([block]) for block in words)
    return Page(name, title, place, heading, fields, vertex, words, questions, text)._replace(
        show=show if own else ("words",),
        highlight=read("highlight", lambda text: staging.highlighted(text, figures, show)) or (),
        open=read("open", lambda text: staging.open_leaves(text, figures)) or (),
        task=read("task", staging.task),
    )


def _fields(text: str) -> Fields:
    """Read the fields of an address, which may be a whole URL. Anything random gets a fixed seed."""
    fields = read_fields(text.rpartition("#")[2])
    fields = {key: value.strip() for key, value in fields.items() if key not in ("lesson", "page")}
    return (
        fields if "message" in fields and fields.keys() & {"erase", "flip", "llr"} else {"seed": "1"} | fields
    )


def _question(nodes: list[Node], figures: Callable[[str], str]) -> Question:
    heading, *rest = nodes
    parts = [part for node in rest for part in (node.children if node.tag == "ul" else [node])]
    before, groups = _split(parts, "li")
    if before:
        raise Mistake(line_of(before[0]), f"a `###` heading is a question, and {_ANSWER}")
    answers = tuple(_answer(group, figures) for group in groups)
    if len(answers) < 2 or sum(answer.right for answer in answers) != 1:
        raise Mistake(line_of(heading), "a question has two answers or more, and just one is marked [x]")
    return Question(prose(heading.children, figures), answers)


def _answer(nodes: list[Node], figures: Callable[[str], str]) -> Answer:
    item, *after = nodes
    words = prose([part for block in item.children for part in block.children], figures)
    box = _BOX.match(words[0]) if words and isinstance(words[0], str) else None
    reason = prose(
        [part for node in after[:1] for block in node.children for part in block.children], figures
    )
    if not box or not reason or after[0].tag != "blockquote":
        raise Mistake(line_of(item), _ANSWER)
    if any(explained(words)):
        raise Mistake(line_of(item), "a tap on an answer chooses it, so mark the [[term]] somewhere else")
    if len(after) > 1 or len(after[0].children) > 1:
        line = line_of([*after[0].children, *after[1:]][1])
        raise Mistake(line, "a reason is one paragraph, and a page's words come before its questions")
    return Answer((box.string[box.end() :], *words[1:]), box[1].lower() == "x", reason)
