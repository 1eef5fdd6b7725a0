"""Lessons as one file to hand out. Every run in it is made here, and static/sources looks it up."""

import base64
import gzip
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from automata.choosing.blocks import BlockOptions, spelled
from automata.model.blocks.block import Block
from automata.player.address import Address
from automata.player.faces import face_of
from automata.player.lessons import Catalogue
from automata.player.page import course_page
from automata.player.scenes.polarization import GRID, polarization
from automata.player.scenes.scene import Json, scene
from automata.records.record import Record
from automata.teaching.lessons.catalogue import course, opening
from circuits import Circuit
from circuits.channels import AXES
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.running.collector import collector_paused
from circuits.support.running.work import working

MOST_BYTES = 3_000_000  # what any mail system lets through
CLICKABLE_LENGTH = 8  # up to this N, the file holds all 2ᴺ patterns of erasures or flips

Pattern = tuple[int, ...]
#: A block with no channel listed, and the lists to run it with. Pages that share a block share its family.
Families = dict[Block, set[Pattern]]

_WITH_CHANNELS = {"bits", "circuit", "explanation"}  # of the parts that a page can show
_OF_THE_PAGE = ("address", "step", "lesson", "warnings")  # the rest of a scene depends on its block alone


def chosen_lessons(choices: Sequence[str]) -> Catalogue:
    """The lessons with these names or in these files, in this order. With no choice, all of ours."""
    lessons = {}
    for choice in choices:
        catalogue, start = opening(choice)
        name = str(start.lesson)
        if name in lessons:
            raise InputError(f"two of the lessons are named {quote(name)}; leave one out, or rename its file")
        lessons[name] = catalogue.lessons[name]
    return Catalogue(lessons) if lessons else course()


def handout(catalogue: Catalogue, *, scorm: bool = False) -> str:
    """The page that holds these lessons, and needs neither a server nor a network.

    With `scorm`, it reports to the learning management system that launches it.
    """
    families: Families = {}
    pages: dict[str, list[Json]] = {}
    with working("preparing the lessons", lambda: len(pages) / len(catalogue.lessons)):
        for name, each in catalogue.lessons.items():
            addresses = [Address.of(page.fields | _place(name, page.place)) for page in each]
            pages[name] = [_page(catalogue, address, families) for address in addresses]
    erasures, figures = _erasures(catalogue), dict[str, str]()
    with working("computing polarization", lambda: len(figures) / max(len(erasures), 1)):
        for z in erasures:
            figures[z] = _packed(polarization(z))
    packs: list[str] = []
    held = {
        "pages": pages,
        "blockKeys": list(BlockOptions.address_keys()),
        "channelKeys": list(AXES),
        "clickable": CLICKABLE_LENGTH,
        "polarization": figures,
        "families": packs,
        "patterns": [_few(block, patterns) for block, patterns in families.items()],
        "scorm": scorm,
    }
    size = len(course_page(catalogue, held).encode())
    done, runs = list[Pattern](), sum(map(len, families.values()))
    with working("running the lessons' blocks", lambda: len(done) / runs):
        for block, patterns in families.items():
            with collector_paused():
                packs.append(_packed(_family(block, _noted(sorted(patterns), done))))
            size += len(packs[-1]) + len('"",')
            if size > MOST_BYTES:
                raise _too_large(len(packs), len(families))
    return course_page(catalogue, held)


def _erasures(catalogue: Catalogue) -> list[str]:
    """Each Z that the view of polarization can be asked for. Lessons that never show it do without it."""
    addresses = [page.fields for pages in catalogue.lessons.values() for page in pages]
    asked = [fields["z"].lower() for fields in addresses if "z" in fields]
    is_shown = any(fields.get("view", "").strip().lower() == "polarization" for fields in addresses)
    return list(dict.fromkeys([*GRID, *asked])) if asked or is_shown else []


def _place(name: str, page: int) -> dict[str, str]:
    return {"lesson": name, "page": str(page)}


def _page(catalogue: Catalogue, address: Address, families: Families) -> Json:
    """What is a page's own. Its block joins `families`."""
    block = address.block
    if block.stand_in:
        raise InputError(
            f"page {address.page} of {address.lesson} has a word that several messages fit, and a course "
            "file holds a run for each pattern of erasures; give that page a message and erase instead"
        )
    face = face_of(block)
    whole = face.with_listed(()) if face.list_key else replace(block, seed=None)
    lesson = catalogue.shown(str(address.lesson), address.page, block)
    patterns = _patterns(block) if _shows_channels(lesson) else [next(_patterns(block))]
    families.setdefault(whole, set()).update(patterns)
    return {
        "address": address.fields(),
        "lesson": lesson,
        "family": list(families).index(whole),
        "listKey": face.list_key,
        "listed": next(_patterns(block)),
    }


def _shows_channels(lesson: Json) -> bool:
    """Whether a student can click a channel of this page's block, or apply a repair to it."""
    if (parts := lesson["show"]) is None:
        return lesson["view"] != "polarization" and not lesson["task"]
    return not _WITH_CHANNELS.isdisjoint(parts)


def _few(block: Block, patterns: set[Pattern]) -> list[str] | None:
    """The patterns that the file holds of a block, or None if it holds them all."""
    return None if len(patterns) == 2**block.code.length else sorted(map(_key, patterns))


def _key(pattern: Pattern) -> str:
    return ",".join(map(str, pattern))


def _noted(patterns: Iterable[Pattern], done: list[Pattern]) -> Iterator[Pattern]:
    for pattern in patterns:
        yield pattern
        done.append(pattern)


def _patterns(block: Block) -> Iterator[Pattern]:
    """The block's own comes first. Noise that no list fixes has one pattern, which is empty."""
    face = face_of(block)
    yield face.listed if face.list_key else ()
    if face.list_key and (length := block.code.length) <= CLICKABLE_LENGTH:
        for erasures in range(length + 1):
            yield from combinations(range(length), erasures)


def _family(block: Block, patterns: Iterable[Pattern]) -> Json:
    """Each part of a scene is stored once, beside its like, and a run is the numbers of its parts."""
    parts: dict[str, list[object]] = defaultdict(list)
    known: dict[tuple[str, str], int] = {}
    runs, face, circuit = {}, face_of(block), Circuit(block.code, order=block.order)
    for pattern in patterns:
        run = face.with_listed(pattern) if face.list_key else block
        whole = scene(Address(run), Record(run, circuit))
        shown = {key: part for key, part in whole.items() if key not in _OF_THE_PAGE}
        numbers = {}
        for key, part in (shown | {"list": spelled(run).get(face.list_key or "")}).items():
            like = parts[key]
            # Many parts are the same in every run, and comparing is quicker than writing them out.
            number = 0 if like and like[0] == part else known.setdefault((key, _text(part)), len(like))
            if number == len(like):
                like.append(part)
            numbers[key] = number
        runs[_key(pattern)] = numbers
    return {"runs": runs, "parts": parts}


def _text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _packed(value: object) -> str:
    return base64.b64encode(gzip.compress(_text(value).encode(), compresslevel=6, mtime=0)).decode()


def _too_large(done: int, families: int) -> LimitError:
    return LimitError(
        f"these lessons pass the limit of {MOST_BYTES / 1e6:g} MB, at block {done} of {families}; "
        "hand them out as several files, or let more pages share a code and a message"
    )
