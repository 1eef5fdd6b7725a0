"""The lines of a page that choose what is on the stage: `show:`, `highlight:`, `open:` and `task:`."""

import re
from difflib import get_close_matches
from typing import Any

from automata.player.address import Fields
from automata.teaching.lessons.figures import Figures
from circuits import Circuit
from circuits.support.errors import InputError, quote
from circuits.support.text.names import KINDS
from circuits.support.text.words import vertex_label

_CHARTS = ("leaves", "walks", "rate", "depth", "digits")
_SLIDERS = ("n", "z")
_OF_THE_RUN = ("bits", "circuit", "encoder", "tree")
PARTS = (
    *("words", *_OF_THE_RUN, "textbook", "decoder", *_CHARTS, *_SLIDERS),
    *("controls", "narration", "rule", "counts", "explanation", "predict"),
)


def _listed(text: str, example: str) -> tuple[str, ...]:
    if not (names := re.findall(r"[^\s,`]+", text)):
        raise InputError(f"this line names nothing; write it as in `{example}`, or take it out")
    return tuple(dict.fromkeys(names))


def shown_parts(text: str, fields: Fields | None) -> tuple[str, ...]:
    """The parts that a `show:` line names. `fields` is the page's address, if it has one."""
    parts = _listed(text.lower(), "show: circuit, controls")
    view = (fields or {}).get("view", "").lower()
    for part in parts:
        if part not in PARTS:
            raise InputError(f"there is no part {quote(part)}; the parts are {', '.join(PARTS)}")
        if part != "words" and fields is None:
            raise InputError(f"to show {quote(part)}, the page needs a line such as `address: code=2FU`")
        if part in (*_CHARTS, *_SLIDERS) and view != "polarization":
            raise InputError(f"to show {quote(part)}, the address needs view=polarization&n=10&z=0.5")
        if part in (*_OF_THE_RUN, "textbook", "decoder") and view == "polarization":
            raise InputError(f"to show {quote(part)}, take view=polarization out of the address")
    if len(charts := [part for part in parts if part in _CHARTS]) > 1:
        raise InputError(f"a page shows one chart, and this names {' and '.join(charts)}; give each a page")
    return parts


def highlighted(text: str, figures: Figures, shown: tuple[str, ...] | None) -> tuple[str, ...]:
    """The automata, kinds and parts that a `highlight:` line names. The page shows the parts `shown`."""
    names = _listed(text.replace("♭", "-").replace("♯", "+"), "highlight: channel:0, encoder")
    for name in names:
        if name in KINDS:
            if name in ("encoder", "decoder") and not figures.address.block.code.devices:
                raise InputError(f"this page's circuit has no {name} to highlight")
        elif name in PARTS:
            if shown is not None and name not in shown:
                raise InputError(f"the page does not show {quote(name)}; add it to the `show:` line")
        elif name not in (automata := list(Circuit(figures.address.block.code).graph)):
            raise InputError(
                f"this page's circuit has no {quote(name)}; highlight a part, a kind such as channel, "
                f"or an automaton such as {get_close_matches(name, automata, n=1, cutoff=0)[0]}"
            )
    return names


def open_leaves(text: str, figures: Figures) -> tuple[str, ...]:
    """The paths of the leaves that an `open:` line names as yet to be split."""
    paths = tuple(map(figures.path, _listed(text, "open: W♭, W♯")))
    for path in paths:
        if path not in (leaf.path for leaf in figures.code.leaves):
            raise InputError(f"{vertex_label(path)} is split already; only a leaf can be open")
    return paths


def task(text: str) -> dict[str, Any]:
    """What a scene holds of the task that a `task:` line sets."""
    from automata.teaching.tasks import for_page

    kind, *words = re.sub(r"\s*=\s*", "=", text).split() or [""]
    options: dict[str, str] = {}
    for word in words:
        key, _, value = word.rstrip(",").partition("=")
        if not key or not value:
            raise InputError(f"a task's option is written as in length=8; got {quote(word)}")
        if key.lower() in options:
            raise InputError(f"the task has {quote(key)} twice; take one out")
        options[key.lower()] = value
    return for_page(kind.lower().rstrip(","), options)
