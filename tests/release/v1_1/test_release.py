"""What release 1.1.0 offered, every later release offers. Add to the product; never change these."""

import contextlib
import csv
import importlib
import io
import json
import pickle
import re
import runpy
import shutil
from pathlib import Path
from urllib.parse import urlencode

import networkx as nx
import pytest

import automata
from tests.release.survey import describe, keys, served, state
from tests.release.test_release import assert_takes
from tests.release.v1_1 import survey
from tests.support import cli

DATA = Path(__file__).parent / "data"
FILES = DATA / "files"
NAMES, OPTIONS, JSON, SWEEPS, WORDS, RUNS, CALLS, ROUTES, PROGRAMS = (
    json.loads((DATA / f"{name}.json").read_text())
    for name in ("names", "options", "json", "sweeps", "words", "runs", "calls", "routes", "programs")
)
#: These examples run thousands of blocks.
LONG = ("bursty_channel", "faulty_decoders", "shared_processors")


def assert_holds(new, old, where=""):
    """The new value has all that the old one had. Only an object may have gained keys."""
    if isinstance(old, dict):
        assert set(new) >= set(old), where
        for key in old:
            assert_holds(new[key], old[key], f"{where}/{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), where
        for each, pinned in zip(new, old, strict=True):
            assert_holds(each, pinned, where)
    else:
        assert new == (pytest.approx(old, rel=1e-9, abs=1e-12) if isinstance(old, float) else old), where


def table(path):
    def cell(text):
        with contextlib.suppress(ValueError):
            return float(text)
        return text

    rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    return [{name: cell(text) for name, text in row.items()} for row in rows]


@pytest.mark.parametrize(("path", "old"), NAMES.items(), ids=list(NAMES))
def test_a_public_name_keeps_its_parameters_and_members(path, old):
    package, _, name = path.rpartition(".")
    module = importlib.import_module(package)
    assert name in module.__all__
    thing = getattr(module, name)
    new = describe(thing)
    if "value" in old:
        assert new == old
        return
    if path not in survey.GIVEN:
        hides = any(kind == "VAR_KEYWORD" for _, kind, _ in new["parameters"])
        shown = {each[0] for each in new["parameters"]}
        assert_takes(new["parameters"], [each for each in old["parameters"] if each[0] in shown or not hides])
    for member, parameters in old.get("members", {}).items():
        if parameters is not None:  # the tests below read the other attributes, on real objects
            assert_takes(new["members"][member], parameters)


@pytest.mark.parametrize("command", OPTIONS)
def test_a_command_keeps_its_options(command):
    for option, is_flag in OPTIONS[command].items():
        said = cli(command, f"{option}=1" if is_flag else option).err
        assert ("does not take a value" if is_flag else "requires an argument") in said, option


@pytest.mark.parametrize("line", JSON)
def test_a_command_keeps_its_json(line):
    assert_holds(cli(f"{line} --json").json, JSON[line])


@pytest.mark.parametrize("line", SWEEPS)
def test_a_sweep_keeps_its_keys_and_names_its_channel_and_decoder(line):
    new, old = cli(f"{line} --json").json[0], SWEEPS[line]
    assert set(new) >= set(old)
    fixed = {"channel", "erasure", "crossover", "ebn0", "esn0", "decoder", "method", "union_bound", "seed"}
    assert_holds(new, {key: old[key] for key in fixed & set(old)})


@pytest.mark.parametrize("line", WORDS)
def test_words_are_printed_as_they_were(line):
    assert cli(line)[:2] == (0, WORDS[line])


@pytest.mark.parametrize("name", RUNS)
def test_a_seed_gives_the_same_run_and_explanation(name):
    mode, seed, going = name.split("/")
    assert_holds(survey.run(mode, int(seed), going == "1"), RUNS[name])


def test_the_functions_take_the_same_keywords():
    assert_holds(survey.calls(), CALLS)


@pytest.mark.parametrize(
    "name", [pytest.param(each, marks=[pytest.mark.thorough] * (each in LONG)) for each in PROGRAMS]
)
def test_its_examples_and_the_programs_of_its_manual_run(name):
    """Each prints the numbers that it did, in order. The wording around them may change."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        runpy.run_path(str(DATA / "programs" / f"{name}.txt"), run_name="__main__")
    new, old = (re.findall(r"\d[\d.e-]*\d|\d", text) for text in (printed.getvalue(), PROGRAMS[name]))
    remaining = iter(new)
    assert [number for number in old if number not in remaining] == []


def test_the_server_keeps_its_routes_and_opens_its_addresses():
    with served() as get:
        for route, old in ROUTES["scenes"].items():
            scene = json.loads(get(route)[1])
            assert_holds({"keys": keys(scene), "state": state(scene)}, old, route)
        for page, old in ROUTES["lessons"].items():
            assert get(f"/scene?{page}")[0] == 200, page
            assert_holds(state(json.loads(get(f"/scene?{urlencode(old['address'])}")[1])), old, page)
        assert_holds(keys(json.loads(get("/polarization?z=0.3")[1])), ROUTES["polarization"])


@pytest.mark.parametrize(("name", "line"), survey.FILES.items(), ids=list(survey.FILES))
def test_its_files_are_written_again(name, line):
    assert cli(line, name).status == 0
    if name.endswith(".graphml"):
        new, old = nx.read_graphml(name), nx.read_graphml(FILES / name)
        assert_holds(
            [new.graph, dict(new.nodes), dict(new.edges)], [old.graph, dict(old.nodes), dict(old.edges)]
        )
    elif name.endswith(".csv"):
        assert_holds(table(Path(name)), table(FILES / name))
    else:
        assert Path(name).read_text() == (FILES / name).read_text()


@pytest.mark.parametrize("name", [name for name in survey.FILES if name.endswith(".jsonl")])
def test_its_traces_replay(name):
    assert cli("run --trace again.jsonl --replay", FILES / name).status == 0
    assert Path("again.jsonl").read_text() == (FILES / name).read_text()


@pytest.mark.parametrize("name", survey.SWEEPS)
def test_its_half_finished_sweeps_resume_and_plot(name):
    shutil.copy(FILES / name, name)
    for line, row in zip(survey.SWEEPS[name], table(FILES / name), strict=True):
        (again,) = cli(f"{survey.SWEEP} {line} --max-blocks 4096 --json --output", name).json
        assert (again["seed"], again["blocks"], again["errors"]) == (11, row["blocks"], row["errors"])
        (more,) = cli(f"{survey.SWEEP} {line} --max-blocks 16384 --json --output", name).json
        assert (more["seed"], more["blocks"]) == (11, 16384)
        assert more["block_error_rate"] == pytest.approx(row["block_error_rate"], rel=0.2)
    assert cli("plot --output old.svg", FILES / name).status == 0


@pytest.mark.parametrize(("name", "channel"), survey.KEYS.items())
def test_a_key_keeps_its_columns(name, channel):
    assert cli(f"{survey.WORKSHEET} homework {channel}").status == 0
    assert set(table(Path("homework/key/key.csv"))[0]) >= set(table(FILES / name)[0])


def test_its_lesson_opens():
    assert cli("course --output lesson.html", FILES / "lesson-v1.md").status == 0
    title = next(line for line in (FILES / "lesson-v1.md").read_text().splitlines() if line.startswith("# "))
    assert title[2:] in Path("lesson.html").read_text("utf-8")


def test_its_pickles_load():
    old, new = pickle.loads((DATA / "objects.pickle").read_bytes()), survey.objects()
    for name, thing in old.items():
        if hasattr(thing, "as_dict"):
            assert_holds(new[name].as_dict(), thing.as_dict(), name)
            public = f"automata.{type(new[name]).__name__}"
            assert_holds(*(survey.attributes(each, public, "chain") for each in (new[name], thing)), name)
        elif name.startswith("block"):
            again = automata.Simulation.of(thing).finish()
            assert_holds(again.as_dict(), new[name.replace("block", "result")].as_dict(), name)
        else:
            assert thing == new[name]
