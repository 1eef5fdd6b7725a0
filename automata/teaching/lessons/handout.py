"""Lessons as one file to hand out. Every run in it is made here, and static/sources looks it up."""

import base64
import gzip
import json
import signal
from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import combinations
from typing import Any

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
from circuits.support.errors import InputError, LimitError, PolarError, quote
from circuits.support.running.collector import collector_paused
from circuits.support.running.work import working

MOST_BYTES = 3_000_000  # what any mail system lets through
CLICKABLE_LENGTH = 8  # up to this N, the file holds all 2ᴺ patterns of erasures or flips

Pattern = tuple[int, ...]
#: A block with no channel listed, and the lists to run it with. Pages that share a block share its family.
Families = dict[Block, set[Pattern]]

_FIGURE_RUNS = 25  # the charts of one Z take about as long as so many runs
_FEW_RUNS, _MOST_WORKERS = 1000, 4  # fewer runs than this are not worth starting processes for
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
    erasures = _erasures(catalogue)
    jobs = [(_figure, z) for z in erasures] + [(_family, *each) for each in families.items()]
    shares = [_FIGURE_RUNS] * len(erasures) + [len(patterns) for patterns in families.values()]
    packs: list[str] = []
    with (
        working("running the lessons' blocks", lambda: sum(shares[: len(packs)]) / sum(shares)),
        closing(_done(jobs, in_parallel=sum(shares) > _FEW_RUNS)) as done,
    ):
        for pack in done:
            packs.append(pack)
            if sum(map(len, packs)) > MOST_BYTES:
                raise _too_large(len(packs) - len(erasures), len(families))
    held = {
        "pages": pages,
        "blockKeys": list(BlockOptions.address_keys()),
        "channelKeys": list(AXES),
        "clickable": CLICKABLE_LENGTH,
        "polarization": dict(zip(erasures, packs, strict=False)),
        "families": packs[len(erasures) :],
        "patterns": [_few(block, patterns) for block, patterns in families.items()],
        "scorm": scorm,
    }
    page = course_page(catalogue, held)
    if len(page.encode()) > MOST_BYTES:
        raise _too_large(len(families), len(families))
    return page


def _done(jobs: list[Any], in_parallel: bool) -> Generator[str, None, None]:
    """What each job gives, in order. A job is a function and its arguments."""
    import loky  # type: ignore[import-untyped, unused-ignore]

    workers = min(loky.cpu_count(), _MOST_WORKERS)
    if not in_parallel or workers == 1:
        yield from (work(*arguments) for work, *arguments in jobs)
        return
    # Ctrl-C is left to this process. Each worker has a core of its own, so its NumPy needs no threads.
    pool = loky.ProcessPoolExecutor(
        workers,
        initializer=signal.signal,
        initargs=(signal.SIGINT, signal.SIG_IGN),
        env={"OPENBLAS_NUM_THREADS": "1"},
    )
    try:
        yield from (future.result() for future in [pool.submit(*job) for job in jobs])
    except loky.BrokenProcessPool:
        raise PolarError("a worker process died, perhaps for lack of memory; run the command again") from None
    finally:
        pool.shutdown(kill_workers=True)


def _figure(z: str) -> str:
    return _packed(polarization(z))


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


def _patterns(block: Block) -> Iterator[Pattern]:
    """The block's own comes first. Noise that no list fixes has one pattern, which is empty."""
    face = face_of(block)
    yield face.listed if face.list_key else ()
    if face.list_key and (length := block.code.length) <= CLICKABLE_LENGTH:
        for erasures in range(length + 1):
            yield from combinations(range(length), erasures)


@collector_paused()
def _family(block: Block, patterns: Iterable[Pattern]) -> str:
    """Pack the runs of a block under these patterns. Each part of a scene is stored only once."""
    parts: dict[str, list[object]] = defaultdict(list)
    known: dict[tuple[str, str], int] = {}
    runs, face, circuit = {}, face_of(block), Circuit(block.code, order=block.order)
    for pattern in sorted(patterns):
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
    return _packed({"runs": runs, "parts": parts})


def _text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _packed(value: object) -> str:
    return base64.b64encode(gzip.compress(_text(value).encode(), compresslevel=6, mtime=0)).decode()


def _too_large(done: int, families: int) -> LimitError:
    return LimitError(
        f"these lessons pass the limit of {MOST_BYTES / 1e6:g} MB, at block {done} of {families}; "
        "hand them out as several files, or let more pages share a code and a message"
    )
