"""What release 1.0.0 offered, every later release offers. Add to the product; never change these."""

import importlib
import json
import pickle
import shutil
from pathlib import Path
from urllib.parse import urlencode

import networkx as nx
import pytest

import automata
from circuits import Code
from tests.release import survey
from tests.support import cli

DATA = Path(__file__).parent / "data"
NAMES, OPTIONS, JSON, RUNS, ROUTES = (
    json.loads((DATA / f"{name}.json").read_text()) for name in ("names", "options", "json", "runs", "routes")
)


def assert_holds(new, old):
    """The new value has all that the old one had. Only an object may have gained keys."""
    if isinstance(old, dict):
        assert set(new) >= set(old)
        for key in old:
            assert_holds(new[key], old[key])
    elif isinstance(old, list):
        for each, pinned in zip(new, old, strict=True):
            assert_holds(each, pinned)
    else:
        assert new == (pytest.approx(old, rel=1e-12) if isinstance(old, float) else old)


def assert_takes(new, old):
    """Every call that the old parameters took, the new ones take, with the same defaults."""
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        new_place, new_kind, new_default = by_name.pop(name)
        assert kind == "KEYWORD_ONLY" or (new_place, new_kind) == (place, kind), name
        assert default in (None, new_default), name
    assert [name for name, (_, kind, default) in by_name.items() if not default and "VAR" not in kind] == []


@pytest.mark.parametrize(("path", "old"), NAMES.items(), ids=list(NAMES))
def test_a_public_name_keeps_its_parameters_and_members(path, old):
    package, _, name = path.rpartition(".")
    module = importlib.import_module(package)
    assert name in module.__all__
    thing = getattr(module, name)
    new = survey.describe(thing)
    if "value" in old:
        assert new == old
        return
    assert getattr(importlib.import_module(old["module"]), name) is thing
    assert_takes(new["parameters"], old["parameters"])
    for member, parameters in old.get("members", {}).items():
        assert_takes(new["members"][member] or [], parameters or [])


@pytest.mark.parametrize("command", OPTIONS)
def test_a_command_keeps_its_options(command):
    for option, is_flag in OPTIONS[command].items():
        said = cli(command, f"{option}=1" if is_flag else option).err
        assert ("does not take a value" if is_flag else "requires an argument") in said, option


@pytest.mark.parametrize("line", survey.JSON_COMMANDS)
def test_a_command_keeps_its_json(line):
    assert_holds(cli(f"{line} --json").json, JSON[line])


@pytest.mark.parametrize("line", survey.SAMPLING_COMMANDS)
def test_a_command_that_samples_keeps_its_keys(line):
    new, old = cli(f"{line} --json").json, JSON[line]
    assert set(new[0]) >= set(old[0]) if isinstance(old, list) else set(new) >= set(old)


@pytest.mark.parametrize(("arguments", "old"), RUNS, ids=map(str, range(len(RUNS))))
def test_a_seed_gives_the_same_run_trace_and_waveforms(arguments, old):
    assert_holds(survey.seeded_run(*arguments), old)


def test_the_server_keeps_its_routes_and_opens_its_addresses():
    with survey.served() as get:
        for route, old in ROUTES["scenes"].items():
            scene = json.loads(get(route)[1])
            assert_holds({"keys": survey.keys(scene), "state": survey.state(scene)}, old)
        for page, old in ROUTES["lessons"].items():
            assert get(f"/scene?{page}")[0] == 200, page
            assert_holds(survey.state(json.loads(get(f"/scene?{urlencode(old['address'])}")[1])), old)
        assert get(f"/run.jsonl?{survey.BLOCK}") == (200, ROUTES["trace"])
        for route in ("/", f"/run.html?{survey.BLOCK}"):
            assert "<canvas" in get(route)[1]
        assert [get(f"/edit/{edit}?{survey.BLOCK}")[0] for edit in ("new", "fail", "nonsense")] == [
            200,
            200,
            400,
        ]


def test_its_trace_replays_and_its_files_are_written_again():
    assert cli("run --trace run.jsonl --vcd run.vcd --replay", DATA / "run.jsonl")[::2] == (0, "")
    for name in ("run.jsonl", "run.vcd"):
        assert Path(name).read_text() == (DATA / name).read_text()
    assert cli("draw --code 2F2FU --output circuit.graphml").status == 0
    new, old = nx.read_graphml("circuit.graphml"), nx.read_graphml(DATA / "circuit.graphml")
    assert_holds(new.graph, old.graph)
    assert_holds(dict(new.nodes), dict(old.nodes))
    assert_holds(dict(new.edges), dict(old.edges))


def test_its_half_finished_sweep_resumes_and_plots():
    shutil.copy(DATA / "half.csv", "half.csv")
    saved = Path("half.csv").read_text()
    rows = {float(row.split(",")[0]): list(map(int, row.split(",")[2:4])) for row in saved.splitlines()[1:]}
    again = cli(f"{survey.SWEEP} --erasure 0.3,0.4 --max-blocks 20000 --output half.csv --json").json
    assert {point["erasure"]: [point["blocks"], point["errors"]] for point in again} == rows
    points = cli(f"{survey.SWEEP} --erasure 0.3:0.5:0.1 --max-blocks 200000 --output half.csv --json").json
    assert [point["seed"] for point in points] == [11] * 3
    for point in points[:2]:
        blocks, errors = rows[point["erasure"]]
        assert point["blocks"] >= 200000
        assert point["block_error_rate"] == pytest.approx(errors / blocks, rel=0.06)
    assert cli("plot half.csv --output half.svg").status == 0
    assert cli("plot --output old.svg", DATA / "half.csv").status == 0


def test_its_pickles_load():
    old, new = pickle.loads((DATA / "objects.pickle").read_bytes()), survey.objects()
    assert old["code"] == Code("22F2FF22FFU")
    for name in ("vertex", "block", "result", "error", "activation", "verification", "stopping time"):
        assert old[name] == new[name], name
    assert old["result"].as_dict() == new["result"].as_dict()
    assert old["explanation"].as_dict() == new["explanation"].as_dict()
    assert str(old["explanation"]) == str(new["explanation"])
    assert automata.Simulation.of(old["block"], old["circuit"]).finish() == new["result"]
    assert old["record"].state(40) == new["record"].state(40)
