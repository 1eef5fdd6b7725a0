"""A channel is one module and a decoder one folder, each with one line of a registry. Tried on copies."""

import ast
import base64
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from automata.model.decoding.registry import decoder_classes
from circuits.channels.registry import CHANNELS
from tests.support import ROOT

DECODER_REGISTRY = "automata/model/decoding/registry.py"

# It runs each line as a command, all in one process. `serve` answers one address and stops.
DRIVER = """
import contextlib, io, json, shlex, sys, types
import automata
from automata.cli import main
from automata.player.page import live_page
from automata.player.serving import routes, server

def answer_once(address, catalogue):
    scene = routes.Answers(address, catalogue).to(routes.Question("/scene", str(address)))
    open("scene.json", "wb").write(scene.body)
    open("live.html", "w", encoding="utf-8").write(live_page(catalogue))
    return types.SimpleNamespace(run=lambda _: None)

server.server = answer_once
found = []
for line in sys.argv[1:]:
    sys.stdin, out, err = io.StringIO("goto end\\nexplain\\n"), io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        found.append((main(shlex.split(line)), out.getvalue(), err.getvalue()))
print(json.dumps({"home": automata.__file__, "found": found}))
"""

#: The files of the manual's recipes, by their paths.
RECIPES = dict(
    re.findall(r"(?ms)^```python (\S+)\n(.*?)^```", (ROOT / "docs/architecture.md").read_text("utf-8"))
)
SERVE = "serve --no-browser --port 0"
RECOVERABLE = "--length 8 --bits 4 --message 1011 --erase 1,2,4,6"  # which ml would save


class Copy:
    def __init__(self, folder):
        self.folder = folder
        for package in ("automata", "circuits"):
            shutil.copytree(ROOT / package, folder / package)
        shutil.copy(ROOT / "docs" / "glossary.md", folder / "automata" / "player")  # as a wheel has it

    def read(self, path):
        return (self.folder / path).read_text("utf-8")

    def write(self, path, text):
        (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / path).write_text(text, "utf-8")

    def replace(self, path, old, new):
        assert old in self.read(path)
        self.write(path, self.read(path).replace(old, new, 1))

    def run(self, *lines):
        """Each command's status, output and errors."""
        words = [sys.executable, "-c", DRIVER, *lines]
        plain = os.environ | {"NUMBA_DISABLE_JIT": "1"}  # or each copy would compile the kernels anew
        done = subprocess.run(words, cwd=self.folder, env=plain, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        answer = json.loads(done.stdout)
        assert (self.folder / "automata" / "__init__.py").samefile(self.folder / answer["home"])
        return answer["found"]

    def outputs(self, *lines):
        found = self.run(*lines)
        assert [(line, err) for line, (status, _, err) in zip(lines, found, strict=True) if status] == []
        return [out for _, out, _ in found]

    def modules(self):
        """The JavaScript of the page that `serve` gave, by name."""
        imports = json.loads(re.search(r'"importmap">(.*?)</script>', self.read("live.html"))[1])["imports"]
        return {name: base64.b64decode(url.partition(",")[2]).decode() for name, url in imports.items()}

    def menus(self):
        return json.loads(re.search("MENUS = (.*);", self.modules()["player/registry.js"])[1])


@pytest.fixture
def without_ml(tmp_path):
    copy = Copy(tmp_path)
    shutil.rmtree(tmp_path / "automata" / "decoders" / "ml")
    copy.replace(DECODER_REGISTRY, '    "ml": "ML",\n', "")
    return copy


@pytest.fixture
def extended(tmp_path):
    copy = Copy(tmp_path)
    for path, text in RECIPES.items():
        copy.write(path, text)
    copy.replace("circuits/channels/registry.py", "AWGN)\n", "AWGN, Jammer)\n")
    own = "from circuits.channels.own"
    copy.replace("circuits/channels/registry.py", own, f"from circuits.channels.jammer import Jammer\n{own}")
    copy.write("automata/decoders/patient/static/panel.js", 'export class Panel { static kind = "naps"; }')
    copy.write("automata/decoders/patient/static/panel.css", "#decoder.naps { color: gray; }")
    copy.replace(DECODER_REGISTRY, '"SCL",\n', '"SCL",\n    "patient": "Patient",\n')
    return copy


@pytest.mark.thorough
def test_the_commands_run_without_ml_and_none_offers_it(without_ml):
    lesson = "automata/teaching/lessons/course/08-recoverable.md"
    outputs = without_ml.outputs(
        *(f"{command} {RECOVERABLE}" for command in ("run", "explain", "step", SERVE)),
        f"draw {RECOVERABLE} --step end --output run.svg",
        f"course {lesson} --output course.html",
        *("verify --depth 3", "info", "--help"),
        *(f"{command} --help" for command in ("run", "explain", "sweep", "decode", "verify", "serve")),
    )
    (_, _, hint), asked = without_ml.run("run -D 1", "run --decoder ml")
    pages = [without_ml.read("scene.json"), *without_ml.modules().values()]
    assert [each for each in (*outputs, hint, *pages) if re.search(r"\bml\b|with unknowns", each)] == []
    assert "BlockError" in outputs[1] and "--decoder scl" in hint
    assert asked[:2] == [2, ""]
    assert re.fullmatch(r"error: --decoder must be sc .*; got 'ml'\n", asked[2])


@pytest.mark.thorough
def test_the_batch_engine_runs_without_ml(without_ml):
    decoded, swept = without_ml.outputs(
        "decode --code 2FU ?1", "sweep --code 2FU --erasure 0.5 --workers 1 --seed 1 --json"
    )
    assert decoded.split() == ["1"]
    assert json.loads(swept)[0]["block_error_rate"] == pytest.approx(0.25, rel=0.15)


def test_a_new_channel_and_a_new_decoder_appear_everywhere(extended):
    chosen = "--code 2FU --jam 0.4 --decoder slow --naps 3 --seed 1"
    helped, ran, replayed, *_ = extended.outputs(
        "run --help",
        f"run {chosen} --json --trace run.jsonl",
        "run --replay run.jsonl --json",
        *(f"{command} {chosen}" for command in (SERVE, "explain", "step")),
    )
    assert all(each in " ".join(helped.split()) for each in ("--jam J", "--naps T", "patient or slow"))
    keys = {"channel": "jammer", "jam": 0.4, "decoder": "patient", "naps": 3}
    assert keys.items() <= json.loads(ran).items()
    assert json.loads(replayed) == json.loads(ran)
    address = json.loads(extended.read("scene.json"))["address"]
    assert {"jam": "0.4", "decoder": "patient", "naps": "3"}.items() <= address.items()

    menus = extended.menus()
    assert "Jammed" in [each["menu"] for each in menus["channels"]]
    assert ("patient", ["naps"]) in [(each["name"], each["knobs"]) for each in menus["decoders"]]
    assert "naps" in [each["key"] for each in menus["knobs"]]
    assert "decoders/patient/panel.js" in extended.modules()["player/registry.js"]
    assert "#decoder.naps" in extended.read("live.html")


@pytest.mark.thorough
def test_a_new_channel_and_a_new_decoder_are_swept_beside_older_results(extended):
    sweep = "sweep --code 2FU --workers 1 --seed 1 --json --output rates.csv"
    new = f"{sweep} --jam 0.4 --decoder patient --naps 3"
    _, first, resumed, _ = extended.outputs(
        f"{sweep} --erasure 0.5", new, new, "plot rates.csv --output a.svg"
    )
    (point,), (again,) = json.loads(first), json.loads(resumed)
    assert (point["jam"], point["decoder"]) == (0.4, "patient naps3")
    assert point["block_error_rate"] == pytest.approx(1 - 0.8**2, rel=0.15)  # one flip is a tie, and is lost
    assert again["blocks"] == point["blocks"]


SHARED = ("engine", "batch", "sweeps", "records", "player", "debugger")
# The word flip is also the key for what a binary symmetric channel does, so there only an import counts.
NAMES = {name for each in decoder_classes() for name in (each.name, *each.aliases)} - {"flip"}
HOMES = ("automata.decoders", *(each.__module__ for each in CHANNELS))


def mentions(source):
    """The decoders' folders and channels' modules that it imports, and the decoders that it names."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (start + each.name for each in node.names if (start + each.name).startswith(HOMES))
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield from [node.value] * (node.value in NAMES or node.value.startswith(HOMES))


def test_a_mention_is_found():
    source = "from circuits.channels import bsc\nimport automata.decoders.ml\nname = 'scl'"
    assert list(mentions(source)) == ["circuits.channels.bsc", "automata.decoders.ml", "scl"]


@pytest.mark.parametrize("package", SHARED)
def test_what_all_decoders_share_names_none(package):
    sources = {str(path): path.read_text("utf-8") for path in (ROOT / "automata" / package).rglob("*.py")}
    assert sources
    assert [(name, each) for name, source in sources.items() for each in mentions(source)] == []


def test_the_page_names_no_decoder_and_no_channel():
    keys = "|".join([*NAMES, *(axis.key for each in CHANNELS for axis in each.axes)])
    files = [path for path in (ROOT / "automata" / "player" / "static").rglob("*") if path.is_file()]
    assert files
    assert [
        path.name for path in files if re.search(rf'"({keys})"|"decoders/', path.read_text("utf-8"))
    ] == []
