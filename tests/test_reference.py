"""The reference pages list exactly the names and keys that there are."""

import importlib
import re

import pytest

import automata
from circuits import AWGN, BSC
from tests.support import DATA, EXAMPLE, ROOT, cli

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
    return set(re.findall(r"`(\w+)`", rows[0]))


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
    assert set(found[0] if command == "sweep" else found) == row("json.md", command)


def keys_in(value):
    if isinstance(value, dict):
        tables = ("activations", "tau_distribution")  # whose keys are data
        return set(value).union(*(keys_in(each) for key, each in value.items() if key not in tables))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


@pytest.mark.parametrize("command", ["run", "explain", "info", "sweep"])
def test_the_keys_of_other_channels_and_decoders_are_named(command):
    named = set(re.findall(r"`(\w+)`", (ROOT / "docs" / "json.md").read_text("utf-8")))
    line = f"{command} --length 8 --bits 4 --json"
    line += {"info": "", "sweep": " --workers 1 --seed 1"}.get(command, " --until-error --seed 1")
    for more in ("", "--decoder ml", "--crossover 0.2", "--ebn0 0", "--ebn0 0 --list 2 --crc 0x7"):
        assert keys_in(cli(f"{line} {more}").json) <= named


def test_the_listed_attributes_are_there():
    why = automata.explain(block := automata.Block(EXAMPLE, "10", [4, 5, 6, 7]))
    result = automata.Simulation.of(block).finish()
    section = (ROOT / "docs" / "api.md").read_text("utf-8").split("## Attributes")[1]
    for each in (block, result, why, why.block_error, BSC(0.1), AWGN(esn0=1)):
        (line,) = re.findall(rf"^\| `{type(each).__name__}` (.*)", section, re.MULTILINE)
        assert [name for name in re.findall(r"`(\w+)`", line) if not hasattr(each, name)] == []


def test_each_format_has_samples_and_each_sample_its_format():
    patterns = re.findall(r"`([a-z]+-v\*(?:\.\w+)?)`", (ROOT / "docs" / "formats.md").read_text("utf-8"))
    samples = [set(DATA.glob(pattern)) for pattern in patterns]
    assert all(samples)
    assert set().union(*samples) == set(DATA.glob("*-v[0-9]*"))
