"""Ways to look at the product from outside. data/ holds what they saw in release 1.0.0, commit efbb28c.

To take the data again, put that commit's packages first on the path and run this file in data/.
"""

import contextlib
import hashlib
import importlib
import inspect
import io
import json
import pickle
import re
import shlex
import subprocess
import sys
import urllib.error
import urllib.request
from pathlib import Path

import automata
from automata.cli import main
from circuits import Circuit, Code, stopping_time

PACKAGES = [
    "circuits",
    "automata",
    "circuits.drawing",
    "automata.player",
    "automata.batch",
    "automata.sweeps",
]
COMMANDS = "run step explain verify info serve draw sweep plot tau paper export".split()  # noqa: SIM905
JSON_COMMANDS = [
    "run --message 10 --erase 2,3,6",
    "run --length 16 --bits 8 --seed 3 --keep-going",
    "run --length 16 --bits 8 --prune --systematic --seed 4 --erasure 0.2",
    "explain --message 10 --erase 0,4-7",
    "explain --length 8 --bits 4 --message 1011 --erase 1,2,4,6",
    "explain --message 10 --erase none",
    "verify --depth 6 --erasure golden",
    "info --length 16 --bits 8 --prune --design-erasure 0.3 --erasure 0.4",
    "info --epsilon 0.4",
    "tau --depth 12 --erasure golden",
]
SAMPLING_COMMANDS = [
    "tau --depth 40 --samples 100 --seed 1",
    "sweep --erasure 0.3 --max-blocks 2000 --seed 1",
]
SWEEP = (
    "sweep --length 16 --bits 8 --design-erasure 0.5 "
    "--method direct --max-errors 1e9 --workers 1 --label Half"
)
BLOCK = "code=222FF2FU22FU2UU&message=1011&erase=1,2,4,6"
EDITS = ["erase:3", "flip:0", "split:W+++", "freeze:W++", "utilize:W--", "prune", "repair"]
ROUTES = [
    *(f"/edit/{edit}?{BLOCK}" for edit in EDITS),
    f"/scene?{BLOCK}&step=error",
    "/scene?v=1&depth=3&epsilon=0.5&erasure=0.5&message=10&erase=0,4-7&keep-going=1&step=end",
    "/scene?v=1&length=8&bits=4&prune=1&message=1011&erase=none&systematic=1&predict=1&step=9",
    "/scene?v=1&seed=1",
]


def parameters(function):
    """Each parameter's name, kind, and default as text."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # of an exception that adds nothing to Python's
        return []
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in found
    ]


def members(thing):
    """The public attributes of one of our classes: a method's parameters, or None."""
    names = {name for base in thing.__mro__ if base.__module__ != "builtins" for name in vars(base)}
    names |= set(getattr(thing, "__dataclass_fields__", ()))
    found = {name: getattr(thing, name, None) for name in sorted(names) if not name.startswith("_")}
    return {
        name: parameters(each) if inspect.isroutine(each) and callable(each) else None
        for name, each in found.items()
    }


def describe(thing):
    if not callable(thing):
        return {"value": repr(thing)}
    found = {"module": thing.__module__, "parameters": parameters(thing)}
    return found | {"members": members(thing)} if inspect.isclass(thing) else found


def printed(line):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
        assert main(shlex.split(line)) == 0, err.getvalue()
    return out.getvalue()


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def seeded_run(code, seed, keep_going, systematic, slow):
    """A block, and digests of its activations and files. With `slow`, every third automaton has a delay."""
    circuit = Circuit(Code(code))
    delays = {name: 2 + k % 4 for k, name in enumerate(sorted(circuit.graph)) if slow and k % 3 == 0}
    mode = {"keep_going": keep_going, "systematic": systematic, "delays": delays}
    simulation, steps = automata.Simulation(circuit, erasure=0.35, seed=seed, **mode), []
    result = simulation.finish(
        lambda a: steps.append((a.step, a.tick, a.automaton, a.rule, a.symbols, a.kind))
    )
    found = {"result": result.as_dict(), "activations": digest(repr(steps))}
    if not slow:
        automata.write_trace(simulation.block, "run.jsonl")
        automata.write_vcd(simulation.block, "run.vcd")
        found |= {name: digest(Path(name).read_text()) for name in ("run.jsonl", "run.vcd")}
    return found


def objects():
    """What a script may have pickled."""
    block = automata.Block(Code("22F2FF22FFU"), "10", [0, 4, 5, 6, 7], keep_going=True)
    result = automata.Simulation.of(block).finish()
    return {
        "code": block.code,
        "vertex": block.code.leaves[1],
        "block": block,
        "result": result,
        "error": result.block_error,
        "activation": automata.Simulation.of(block).step(),
        "verification": automata.verify(Circuit(block.code)),
        "explanation": automata.explain(block),
        "stopping time": stopping_time(0.5, 6),
        "circuit": Circuit(block.code),
        "record": automata.Record(block),
    }


@contextlib.contextmanager
def served():
    """A function that gives the status and text of a route of a live player."""
    command = [sys.executable, "-m", "automata", "serve", "--no-browser", "--port", "0"]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]

            def get(route):
                try:
                    answer = direct.open(address + route, timeout=60)
                except urllib.error.HTTPError as refusal:
                    answer = refusal
                with answer:
                    return answer.status, answer.read().decode()

            yield get
        finally:
            server.terminate()


def keys(value):
    """The keys of a JSON value at every depth, without the values."""
    return {key: keys(each) for key, each in value.items()} if isinstance(value, dict) else {}


def state(scene):
    return {key: scene[key] for key in ("address", "step", "sentBits", "erased", "systematic")}


def survey():
    import typer

    from automata.cli.app import build_app
    from automata.player.lessons import lessons

    commands = typer.main.get_command(build_app("")).commands
    codes = ["U", "22F2FF22FFU", str(Code.classical(32, 16)), str(Code.grow(0.3, 6))]
    modes = [
        (False, False, False),
        (True, False, False),
        (False, True, False),
        (False, False, True),
        (True, False, True),
    ]
    with served() as get:
        scenes = {route: json.loads(get(route)[1]) for route in ROUTES}
        pages = [f"lesson={name}&page={page.place}" for name, each in lessons().items() for page in each]
        routes = {
            "scenes": {
                route: {"keys": keys(scene), "state": state(scene)} for route, scene in scenes.items()
            },
            "lessons": {page: state(json.loads(get(f"/scene?{page}")[1])) for page in pages},
            "trace": get(f"/run.jsonl?{BLOCK}")[1],
        }
    return {
        "names": {
            f"{package}.{name}": describe(getattr(module, name))
            for package in PACKAGES
            for module in [importlib.import_module(package)]
            for name in module.__all__
        },
        "options": {
            name: {
                each.opts[-1]: bool(each.is_flag) for each in commands[name].params if each.opts[-1][0] == "-"
            }
            for name in COMMANDS
        },
        "json": {line: json.loads(printed(f"{line} --json")) for line in JSON_COMMANDS + SAMPLING_COMMANDS},
        "runs": [
            [[code, seed, *mode], seeded_run(code, seed, *mode)]
            for code in codes
            for seed in (1, 2)
            for mode in modes
        ],
        "routes": routes,
    }


if __name__ == "__main__":
    for name, found in survey().items():
        rows = (
            [f"{json.dumps(key)}: {json.dumps(found[key])}" for key in found]
            if isinstance(found, dict)
            else None
        )
        text = "{\n%s\n}" % ",\n".join(rows) if rows else "[\n%s\n]" % ",\n".join(map(json.dumps, found))  # noqa: UP031
        Path(f"{name}.json").write_text(text + "\n")
    Path("objects.pickle").write_bytes(pickle.dumps(objects()))
    printed("run --length 8 --bits 4 --seed 5 --keep-going --trace run.jsonl --vcd run.vcd")
    printed("draw --code 2F2FU --output circuit.graphml")
    printed(f"{SWEEP} --erasure 0.3,0.4 --max-blocks 20000 --seed 11 --output half.csv")
