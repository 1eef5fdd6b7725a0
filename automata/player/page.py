"""The page, which is one file for every host: its styles, its modules and its data are all inside it."""

import base64
import hashlib
import html
import json
import re
from collections.abc import Iterable
from importlib import resources
from importlib.resources.abc import Traversable
from string import Template

from automata.engine.replay import Run
from automata.engine.result import Result
from automata.engine.simulation import Simulation
from automata.model.blocks.block import Block
from automata.model.decoding.registry import decoder_classes
from automata.player.address import FIRST_KEYS, THIRD_DECODERS, THIRD_KEYS, Address
from automata.player.glossary import glossary
from automata.player.lessons import NO_LESSONS, Catalogue
from automata.player.menus import menus
from automata.player.outline import outline
from automata.player.scenes.scene import Json, scene
from automata.records.record import Record
from circuits import PolarError
from circuits.drawing.palette import DARK, LIGHT
from circuits.support import limits

_STATIC = resources.files(__package__) / "static"
_PANEL = r"decoders/[^/]+/panel\.js"
_START = 'import "player/main.js";'
_ON_EVERY_PAGE = {
    "palettes": {"light": LIGHT, "dark": DARK},
    "versions": {"firstKeys": sorted(FIRST_KEYS), "thirdKeys": THIRD_KEYS, "thirdDecoders": THIRD_DECODERS},
}

# The height leaves room for a notebook's own bars.
_FRAME_STYLE = (
    "box-sizing: border-box; width: 100%; height: clamp(320px, 100vh - 170px, 660px); "
    "border: 1px solid #8886; border-radius: 8px"
)
# A page in a frame takes the frame's colour scheme for the system's, so no script has to cross the sandbox.
_FRAME_THEME = (
    "[data-jp-theme-light=true] .polar-automata { color-scheme: light } "
    "[data-jp-theme-light=false] .polar-automata { color-scheme: dark }"
)


def live_page(catalogue: Catalogue, invitation: Json | None = None) -> str:
    """The page that asks the server for each scene."""
    return _page({"lessons": outline(catalogue), "invitation": invitation}, live=True)


def saved_page(address: Address, record: Record | None = None, catalogue: Catalogue = NO_LESSONS) -> str:
    """The page that holds one run and needs nothing else."""
    return _page({"scene": scene(address, record, catalogue=catalogue)}, live=False)


def course_page(catalogue: Catalogue, held: Json) -> str:
    """The page that holds lessons, and in `held` every run that they can show."""
    return _page({"lessons": outline(catalogue), "course": held}, live=False)


def page_of(run: Run) -> str:
    if isinstance(run, Block):
        return saved_page(Address(run))
    record = Record(run)
    return saved_page(Address(record.block), record)


def notebook_html(run: Simulation | Result | Record) -> str | None:
    """The saved page in a frame, which keeps it apart from the notebook and from other players.

    Past the player's limit it is None, for which a notebook shows the plain `repr`.
    """
    if run.block.code.length > limits.DRAWING_LENGTH:
        return None
    try:
        page = html.escape(page_of(run), quote=False).replace("'", "&#39;")
    except PolarError as reason:
        return f"<p>No player: {html.escape(str(reason))}.</p>"
    return (
        f'<style>{_FRAME_THEME}</style><iframe class="polar-automata" title="A run of the polar automata" '
        f'sandbox="allow-scripts" style="{_FRAME_STYLE}" '
        f"srcdoc='{page}'></iframe>"
    )


def _page(data: Json, live: bool) -> str:
    # An import map gives each module its text as a data URL, so the modules run as they are written.
    texts = _gathered(".js")
    texts["player/registry.js"] = _registry(name for name in texts if re.fullmatch(_PANEL, name))
    modules = {
        name: f"data:text/javascript;base64,{base64.b64encode(text.encode()).decode()}"
        for name, text in texts.items()
    }
    import_map = _json({"imports": modules})
    policy = (
        f"default-src 'none'; script-src data: {_digest(import_map)} {_digest(_START)}; "
        "style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"
    )
    return Template(_files(".html")["page.html"]).substitute(
        policy=policy + "; connect-src 'self'" * live,
        styles="\n".join(_gathered(".css").values()),
        data=_json({**data, "live": live, "glossary": glossary(), **_ON_EVERY_PAGE}),
        import_map=import_map,
        start=_START,
    )


def _registry(panels: Iterable[str]) -> str:
    """The module from which the others learn of the channels, the decoders and their panels."""
    names = {f"Panel{index}": module for index, module in enumerate(panels)}
    return "\n".join(
        [
            *(f'import {{ Panel as {name} }} from "{module}";' for name, module in names.items()),
            f"export const PANELS = [{', '.join(names)}];",
            f"export const MENUS = {_json(menus())};",
        ]
    )


def _gathered(extension: str) -> dict[str, str]:
    """The player's own files, and those in each decoder's folder static/, by the names that import them."""
    folders = {"player": _STATIC} | {
        f"decoders/{each.name}": resources.files(each.__module__) / "static" for each in decoder_classes()
    }
    return {
        f"{prefix}/{name}": text
        for prefix, folder in folders.items()
        if folder.is_dir()
        for name, text in _files(extension, folder).items()
    }


def _files(extension: str, folder: Traversable = _STATIC) -> dict[str, str]:
    """The texts of the files with this extension, keyed by their paths within the folder."""
    found: dict[str, str] = {}
    for each in sorted(folder.iterdir(), key=lambda each: each.name):
        if each.is_dir():
            found |= {f"{each.name}/{path}": text for path, text in _files(extension, each).items()}
        elif each.name.endswith(extension):
            found[each.name] = each.read_text(encoding="utf-8")
    return found


def _json(value: object) -> str:
    """JSON that cannot end the script element around it."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def _digest(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
