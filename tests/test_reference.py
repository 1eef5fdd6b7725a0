"""The reference pages list exactly the names and keys that there are."""

import csv
import importlib
import json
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


def named_in(page, heading=""):
    """The words in backquotes on a page, or in one section of it."""
    text = (ROOT / "docs" / page).read_text("utf-8")
    section = text.split(f"\n## {heading}\n")[1].split("\n## ")[0] if heading else text
    return set(re.findall(r"`(\w+)`", section))


def test_the_public_packages_are_listed():
    section = (ROOT / "docs" / "api.md").read_text("utf-8").split("## Attributes")[0]
    assert re.findall(r"^\| `([\w.]+)` \|", section, re.MULTILINE) == PACKAGES


@pytest.mark.parametrize("name", PACKAGES)
def test_each_public_name_shows_its_use(name):
    package = importlib.import_module(name)
    public = [getattr(package, each) for each in package.__all__]
    assert [each for each in public if callable(each) and ">>>" not in each.__doc__] == []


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
    named = named_in("json.md")
    line = f"{command} --length 8 --bits 4 --json"
    line += {"info": "", "sweep": " --workers 1 --seed 1"}.get(command, " --until-error --seed 1")
    for more in ("", "--decoder ml", "--crossover 0.2", "--ebn0 0", "--ebn0 0 --list 2 --crc 0x7"):
        assert keys_in(cli(f"{line} {more}").json) <= named


DOWNLINK = "--5g downlink --message-bits 12 --length 54"
CHOICES = [
    "--length 8 --bits 4 --decoder scan",
    "--length 8 --bits 4 --decoder scan --ebn0 0",
    "--length 8 --bits 4 --decoder flip --crc 0x7",
    "--length 8 --bits 4 --decoder flip --crc 0x7 --ebn0 0",
    "--length 200 --bits 100",
    f"{DOWNLINK} --rnti 7 --ebn0 0",
]
FIXED = "--length 8 --bits 4 --ebn0 0 --fixed 4,4,1"


@pytest.mark.parametrize(
    "line",
    [
        *(f"{command} {each}" for command in ("info", "verify") for each in CHOICES),
        *(f"{command} {each} --seed 1" for command in ("run", "explain") for each in (*CHOICES, FIXED)),
        *(f"sweep {each} --seed 1 --workers 1 --max-blocks 64" for each in (*CHOICES, FIXED)),
        "explain --length 6 --bits 2 --erase 0,1,3",
        "explain --length 12 --bits 4 --ebn0 0 --until-error --seed 1",
        "verify --5g uplink --message-bits 360 --length 1088",
        "verify --processors 2",
        "info --length 8 --bits 4 --cheapest --processors 2",
    ],
)
def test_the_keys_of_passes_lengths_and_fixed_point_are_named(line):
    assert keys_in(cli(f"{line} --json").json) - named_in("json.md") == set()


def test_the_key_of_another_rnti_is_named():
    word = cli(f"encode {DOWNLINK} --rnti 7 000010110110").out.strip()
    ratios = ",".join("-4" if bit == "1" else "4" for bit in word)
    found = cli(f"explain {DOWNLINK} --rnti 8 --llr={ratios} --json").json
    assert found["found_rnti"] == 7
    assert keys_in(found) - named_in("json.md") == set()


@pytest.mark.parametrize(
    ("above", "key"), [("1 1 1 1 1 1 1 1\n1 1 1 1 2 2 2 2\n1 1 2 2 2 2 4 4\n", "inputs"), ("", "suspects")]
)
def test_the_keys_of_a_comparison_are_named(above, key, tmp_path):
    (path := tmp_path / "stages.txt").write_text(above + "1 2 2 4 2 4 4 5")  # the last should be 8
    found = cli("explain --length 8 --bits 4 --llr 1,1,1,1,1,1,1,1 --json --against", path).json
    assert key in found["first_difference"]
    assert keys_in(found) - named_in("json.md") == set()


def keys_of_sample(path):
    if path.suffix == ".graphml":
        return set(re.findall(r'attr\.name="(\w+)"', path.read_text("utf-8")))
    text = path.read_text("utf-8-sig")
    if path.suffix == ".csv":
        return {name for name in next(csv.reader(text.splitlines())) if not name.startswith("roster ")}
    return set().union(*map(json.loads, text.splitlines() if path.suffix == ".jsonl" else [text]))


@pytest.mark.parametrize(
    ("pattern", "heading", "also"),
    [
        ("trace-v*", "Trace", set()),
        ("failure-v*", "Trace", set()),
        ("sweep-v*", "Sweep results", set()),
        ("verify-v*", "Tables of depths", row("json.md", "verify")),
        ("tau-v*", "Tables of depths", row("json.md", "tau")),
        ("circuit-v*", "GraphML", {"length", "mother_length", "fit"}),  # it refers to a trace for these
        ("key-v*", "A worksheet's key", {"ebn0", "esn0"}),  # the channel's parameters
        ("answers-v*", "Answer files", set()),
    ],
)
def test_each_key_and_column_of_the_samples_is_named(pattern, heading, also):
    found = set().union(*map(keys_of_sample, DATA.glob(pattern)))
    assert "format" in found
    assert found - named_in("formats.md", heading) - also == set()


def test_the_versions_are_those_of_the_samples():
    page = (ROOT / "docs" / "formats.md").read_text("utf-8")
    rows = re.findall(r"\| (?:1–)?(\d) \| `([a-z]+-v\*[.\w]*)`", page)
    assert len(rows) == page.count(" | `")
    for newest, pattern in rows:
        versions = {int(re.search(r"-v(\d+)", each.name)[1]) for each in DATA.glob(pattern)}
        assert versions == set(range(1, int(newest) + 1)), pattern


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
