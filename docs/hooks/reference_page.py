"""Generate reference.md, in which mkdocstrings shows the docstring of each public name."""

import importlib
import inspect
import json
import re
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

OPENING = """\
# Python reference

This page is generated from the docstrings, which `help()` shows too. [Python](api.md) says what later
versions promise to keep.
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
            thing = getattr(package, public)
            options = _class_options(thing, attributes.get(public)) if inspect.isclass(thing) else {}
            parts.append(f"::: {name}.{public}\n    options: {json.dumps(options)}")
    return "\n\n".join(parts) + "\n"


def _class_options(cls: type, listed: list[str] | None) -> dict[str, Any]:
    """Show the public members that the class's docstring does not describe already.

    Unless api.md lists them, they are its own methods and properties. An override is described on its base
    class, or is for the engines. A constructor is not shown if it has arguments that only the package gives.
    """
    described = set(re.findall(r"(?m)^    (\w+): ", inspect.getdoc(cls) or ""))
    own = [
        name
        for name, member in vars(cls).items()
        if (inspect.isroutine(member) or isinstance(member, property))
        and not name.startswith("_")
        and not any(hasattr(base, name) for base in cls.__mro__[1:])
    ]
    arguments = inspect.signature(cls.__init__).parameters.keys() - {"self"}
    return {
        "members": [name for name in listed or own if name not in described],
        "merge_init_into_class": arguments <= described,
    }


def _table(text: str) -> dict[str, list[str]]:
    """For each row that starts with a name in backquotes, the other such names in it."""
    rows = re.findall(r"(?m)^\| `([\w.]+)` \|(.*)", text)
    return {first: re.findall(r"`(\w+)`", rest) for first, rest in rows}
