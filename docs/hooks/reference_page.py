"""Generate reference.md, in which mkdocstrings shows the docstring of each public name."""

import importlib
import json
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

OPENING = """\
# Python reference

This page is generated from the docstrings, which `help()` shows too. [Python](api.md) says what later versions
promise to keep.
"""


def on_files(files: Files, config: MkDocsConfig) -> None:
    promises = (Path(config.docs_dir) / "api.md").read_text("utf-8")
    files.append(File.generated(config, "reference.md", content=page(promises)))


def page(promises: str) -> str:
    """`promises` is api.md, whose two tables name the public packages and the attributes of some classes."""
    packages, attributes = (_table(part) for part in promises.split("\n## Attributes\n"))
    parts = [OPENING]
    for name in packages:
        package = importlib.import_module(name)
        parts += [f"## {name}", package.__doc__]
        for public in sorted(package.__all__, key=str.lower):
            options = {"members": attributes[public]} if public in attributes else {}
            parts.append(f"::: {name}.{public}\n    options: {json.dumps(options | {'filters': ['!^_']})}")
    return "\n\n".join(parts) + "\n"


def _table(text: str) -> dict[str, list[str]]:
    """For each row that starts with a name in backquotes, the other such names in it."""
    rows = re.findall(r"(?m)^\| `([\w.]+)` \|(.*)", text)
    return {first: re.findall(r"`(\w+)`", rest) for first, rest in rows}
