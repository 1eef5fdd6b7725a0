"""The reference pages list exactly the names and keys that there are."""

import importlib
import re

import pytest

from tests.support import ROOT, cli

PACKAGES = [
    "circuits",
    "automata",
    "circuits.drawing",
    "automata.player",
    "automata.batch",
    "automata.sweeps",
]


def row(page, first_cell):
    """The quoted words in the row that starts so and goes on with one."""
    rows = re.findall(
        rf"^\| `{first_cell}` \| (`.*)", (ROOT / "docs" / page).read_text("utf-8"), re.MULTILINE
    )
    return set(re.findall(r"`(\w+)`", rows[-1]))


@pytest.mark.parametrize("name", PACKAGES)
def test_each_public_name_is_listed_and_shows_its_use(name):
    package, page = importlib.import_module(name), (ROOT / "docs" / "api.md").read_text("utf-8")
    if "." in name:
        listed = row("api.md", name)
    else:
        section = page.split(f"## `{name}`")[1].split("\n## ")[0]
        listed = set(re.findall(r"\w+", " ".join(re.findall(r"^\| (`.*?`) \|", section, re.MULTILINE))))
    assert listed == set(package.__all__)
    assert all(">>>" in each.__doc__ for each in map(vars(package).get, listed) if callable(each))


@pytest.mark.parametrize("command", ["run", "explain", "verify", "info", "tau", "sweep"])
def test_the_json_keys(command):
    found = cli(f"{command} --json").json
    assert set(found[0] if command == "sweep" else found) == row("commands.md", command)
