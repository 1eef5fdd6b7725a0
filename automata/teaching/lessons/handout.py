"""Lessons as one file to hand out. Every run in it is made here, and static/sources looks it up."""

import base64
import gzip
import json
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
from automata.teaching.lessons.catalogue import course, opening
from circuits.channels import AXES
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.running.work import working

MOST_BYTES = 3_000_000  # what any mail system lets through
CLICKABLE_LENGTH = 8  # up to this N, the file holds all 2ᴺ patterns of erasures or flips

Pattern = tuple[int, ...]
#: A block with no channel listed, and the lists to run it with. Pages that share a block share its family.
Families = dict[Block, set[Pattern]]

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


def handout(catalogue: Catalogue) -> str:
    """The page that holds these lessons, and needs neither a server nor a network."""
    families: Families = {}
    pages = {
        name: [
            _page(catalogue, Address.of(page.fields | _place(name, page.place)), families) for page in each
        ]
        for name, each in catalogue.lessons.items()
    }
    with working("computing polarization"):
        figures = {z: _packed(polarization(z)) for z in _erasures(catalogue)}
    packs: list[str] = []
    held = {
        "pages": pages,
        "blockKeys": list(BlockOptions.address_keys()),
        "channelKeys": list(AXES),
        "clickable": CLICKABLE_LENGTH,
        "polarization": figures,
        "families": packs,
    }
    size = len(course_page(catalogue, held).encode())
    with working("running the lessons' blocks", lambda: len(packs) / len(families)):
        for block, patterns in families.items():
            packs.append(_packed(_family(block, patterns)))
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
    families.setdefault(whole, set()).update(_patterns(block))
    return {
        "address": address.fields(),
        "lesson": catalogue.shown(str(address.lesson), address.page, block),
        "family": list(families).index(whole),
        "listKey": face.list_key,
        "listed": next(_patterns(block)),
    }


def _patterns(block: Block) -> Iterator[Pattern]:
    """The block's own comes first. Noise that no list fixes has one pattern, which is empty."""
    face = face_of(block)
    yield face.listed if face.list_key else ()
    if face.list_key and (length := block.code.length) <= CLICKABLE_LENGTH:
        for erasures in range(length + 1):
            yield from combinations(range(length), erasures)


def _family(block: Block, patterns: Iterable[Pattern]) -> Json:
    """Each part of a scene is stored once, beside its like, and a run is the numbers of its parts."""
    parts: dict[str, dict[str, int]] = {}
    runs, face = {}, face_of(block)
    for pattern in sorted(patterns):
        run = face.with_listed(pattern) if face.list_key else block
        shown = {key: part for key, part in scene(Address(run)).items() if key not in _OF_THE_PAGE}
        numbers = {}
        for key, part in (shown | {"list": spelled(run).get(face.list_key or "")}).items():
            known = parts.setdefault(key, {})
            numbers[key] = known.setdefault(_text(part), len(known))
        runs[",".join(map(str, pattern))] = numbers
    return {"runs": runs, "parts": {key: list(map(json.loads, known)) for key, known in parts.items()}}


def _text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _packed(value: object) -> str:
    return base64.b64encode(gzip.compress(_text(value).encode(), mtime=0)).decode()


def _too_large(done: int, families: int) -> LimitError:
    return LimitError(
        f"these lessons pass the limit of {MOST_BYTES / 1e6:g} MB, at block {done} of {families}; "
        "hand them out as several files, or let more pages share a code and a message"
    )
