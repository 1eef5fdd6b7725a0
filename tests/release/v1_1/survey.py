"""What release 1.1.0 added, seen from outside. data/ holds what this saw at commit a7655ed.

To take the data again, put that commit's packages and then this checkout on the path, and run this file in
data/. data/programs holds that commit's examples and the programs of its manual, and data/programs.json
what they printed.
"""

import hashlib
import importlib
import inspect
import json
import pickle
from pathlib import Path

import automata
from automata import batch, sweeps
from circuits import AWGN, BSC, Circuit, Code, stopping_time
from tests.release.survey import PACKAGES, describe, keys, parameters, printed, served, state

HAMMING = "222FF2FU22FU2UU"
#: On these classes the manual promised only the attributes that it listed.
LISTED = {
    "automata.Block": "code message erased erasure seed keep_going systematic order delays changes sent_bits "
    "codeword received draw channel flipped llr exact decoder list_size crc",
    "automata.Result": "block codeword received estimate decoded block_error activations ticks as_dict llr "
    "heard unknowns candidates",
    "automata.Explanation": "block block_error recoverable log2_leaf_erasure chain cause repair next_error "
    "two_messages faults wrong_bits as_dict heard shares likelier advantage spread candidates saving_list "
    "longest_list",
    "automata.BlockError": "leaf copy bit tick automaton block",
    "circuits.BSC": "crossover capacity bhattacharyya",
    "circuits.AWGN": "ebn0 esn0 sigma capacity bhattacharyya",
    "automata.batch.Point": "as_dict channel erasure decoder method blocks errors block_error_rate low high "
    "guessing_error_rate union_bound log2_block_error_rate log2_union_bound length bits seed reached "
    "first_failures bit_errors bit_error_rate bit_low bit_high",
}
#: A program gets these from the product, and never makes them.
GIVEN = ("automata.Result", "automata.Explanation", "automata.batch.Point")

#: Each channel with each decoder, as keywords of `Block.draw` and as options.
MODES = {
    "natural": ({"erasure": 0.4, "order": "natural"}, "--erasure 0.4 --order natural"),
    "ml": ({"erasure": 0.5, "decoder": "ml"}, "--erasure 0.5 --decoder ml"),
    "erasure list": ({"erasure": 0.5, "list_size": 2}, "--erasure 0.5 --list 2"),
    "flips": ({"channel": BSC(0.12)}, "--crossover 0.12"),
    "flips exact": ({"channel": BSC(0.12), "exact": True}, "--crossover 0.12 --exact"),
    "flips list": ({"channel": BSC(0.12), "list_size": 4}, "--crossover 0.12 --list 4"),
    "gaussian": ({"channel": AWGN(ebn0=0)}, "--ebn0 0"),
    "gaussian systematic": ({"channel": AWGN(esn0=-3), "systematic": True}, "--esn0 -3 --systematic"),
    "gaussian crc": (
        {"channel": AWGN(ebn0=1), "list_size": 2, "crc": "0xb"},
        "--ebn0 1 --list 2 --crc 0xb",
    ),
}
JSON_COMMANDS = [
    *(
        f"{command} --length 16 --bits 8 --design-erasure 0.5 {options} --seed {seed}"
        for command in ("run", "explain", "explain --keep-going")
        for _, options in MODES.values()
        for seed in (1, 4)
    ),
    f"run --code {HAMMING} --received 1?1??101",
    f"explain --code {HAMMING} --received ????0101",
    f"run --code {HAMMING} --llr -2.1,-0.4,0.3,-1.7,1.2,2.5,-0.2,3",
    f"explain --code {HAMMING} --message 1011 --llr -2.1,-0.4,0.3,-1.7,1.2,2.5,-0.2,3",
    f"explain --code {HAMMING} --message 1011 --crossover 0.1 --flip 1,2",
    "verify --length 16 --bits 8 --ebn0 2 --list 2 --crc 0xb",
    "verify --length 16 --bits 8 --decoder ml",
    "verify --depth 1:3 --crossover 0.05",
    "info --length 16 --rate 0.5 --ebn0 2 --crc 0xb",
    "info --length 32 --target 0.1 --crossover 0.05 --design 0.04",
    "tau --depth 5 --esn0 -1",
]
SWEEP = "sweep --length 16 --bits 8 --design-erasure 0.5 --method direct --max-errors 1e9 --workers 1"
#: The sweeps that data/half*.csv hold, each stopped after 4,096 blocks.
SWEEPS = {
    "half-erasures.csv": ["--erasure 0.3", "--erasure 0.3 --decoder ml", "--erasure 0.3 --list 2"],
    "half-flips.csv": ["--crossover 0.06", "--crossover 0.06 --exact"],
    "half-gaussian.csv": ["--ebn0 1 --bit-errors", "--ebn0 1 --list 4 --crc 0xb --adaptive"],
}
WORDS = [
    f"encode --code {HAMMING} --order natural --systematic 1011 0110",
    f"encode --code {HAMMING} --crc 0x7 10",
    f"decode --code {HAMMING} 1?1??101 ????0101",
    f"decode --code {HAMMING} --decoder ml 1??0?1?1",
    f"decode --code {HAMMING} --soft --exact --list 2 '-2.1 -0.4 0.3 -1.7 1.2 2.5 -0.2 3'",
    "export --length 16 --bits 8 --ebn0 2",
]
#: The commands that write the files of data/files.
FILES = {
    "noise.jsonl": f"run --code {HAMMING} --crossover 0.12 --seed 4 --keep-going --trace",
    "gaussian.jsonl": "run --code 2UU --message 10 --ebn0 1 --llr -1.5,0.25 --trace",
    "ml.jsonl": f"run --code {HAMMING} --message 1011 --erase 1,2,4,6 --decoder ml --order natural --trace",
    "list.jsonl": f"run --code {HAMMING} --message 10 --erase 1,2,4,6 --list 2 --crc 0x7 --trace",
    "received.jsonl": f"run --code {HAMMING} --received ????0101 --keep-going --trace",
    "noise.vcd": "run --code 2FU --message 1 --llr -1.5,0.25 --vcd",
    "ml.vcd": "run --code 2UF --message 1 --erase 1 --decoder ml --vcd",
    "list.vcd": "run --code 2UU --message 10 --llr -1.5,0.25 --list 2 --vcd",
    "list.graphml": "draw --code 2UU --message 10 --llr -1.5,0.25 --list 2 --output",
    "natural.graphml": "draw --code 22FU2UU --order natural --output",
    "verify-v1.csv": "verify --depth 1:4 --output",
    "verify-v2.csv": "verify --depth 1:4 --esn0 -1 --output",
    "tau-v1.csv": "tau --depth 0:4 --output",
    "tau-v2.csv": "tau --depth 0:4 --crossover 0.11 --output",
}
KEYS = {"key-v1.csv": "--erasure 0.4", "key-v2.csv": "--ebn0 1"}
WORKSHEET = "worksheet --length 8 --bits 4 --students 2 --seed 1 --output"
FLIPS = f"v=2&code={HAMMING}&crossover=0.1&message=1011&flip=1,2"
RATIOS = f"v=2&code={HAMMING}&ebn0=1&message=1011&llr=-2.1,-0.4,0.3,-1.7,1.2,2.5,-0.2,3"
ROUTES = [
    f"/scene?{FLIPS}&step=error",
    f"/scene?{FLIPS}&exact=1&keep-going=1&step=end",
    f"/edit/turn:3?{FLIPS}",
    f"/edit/repair?{FLIPS}",
    f"/scene?{RATIOS}&step=12",
    f"/edit/set:2=-1.5?{RATIOS}",
    f"/edit/zero:2?{RATIOS}",
    f"/scene?{RATIOS}&list=2&view=decoder&step=end",
    f"/scene?v=2&code={HAMMING}&esn0=-2&seed=3",
    f"/scene?v=2&code={HAMMING}&message=1011&erase=1,2,4,6&decoder=ml&view=decoder&step=end",
    f"/scene?v=2&code={HAMMING}&message=10&erase=1,2&list=2&crc=0x7&order=natural&step=end",
    "/scene?v=2&code=2FU&message=1&erase=0&view=polarization&n=12&z=0.3&pace=phase&step=6",
]


def plain(value):
    """A value as JSON holds it, with our own objects as the text or the fields that were public."""
    if isinstance(value, dict):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, automata.BlockError):
        return {name: getattr(value, name) for name in ("leaf", "copy", "bit", "tick", "automaton")}
    if isinstance(value, BSC | AWGN):
        return attributes(value, f"circuits.{type(value).__name__}")
    if hasattr(value, "_asdict"):
        return plain(value._asdict())
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    return value if isinstance(value, int | float | str | None) else str(value)


def attributes(thing, path, but=""):
    names = set(LISTED[path].split()) - {"block", "draw", "as_dict", *but.split()}
    return {name: plain(getattr(thing, name)) for name in sorted(names)}


def names():
    """Each public name. `Simulation` took the keywords of `Block.draw` without showing them."""
    found = {}
    for package in PACKAGES:
        module = importlib.import_module(package)
        for name in module.__all__:
            path, thing = f"{package}.{name}", getattr(module, name)
            found[path] = seen = describe(thing)
            if "value" not in seen:
                seen["parameters"] = [each for each in seen["parameters"] if each[1] != "VAR_KEYWORD"]
            if path in LISTED:
                seen["members"] = {
                    member: parameters(each) if inspect.isroutine(each := getattr(thing, member, 0)) else None
                    for member in LISTED[path].split()
                }
            if path in GIVEN:
                seen["parameters"] = []
    shown = found["automata.Simulation"]["parameters"]
    known = {"code", *(each[0] for each in shown)}
    shown += [[name, kind, None] for name, kind, _ in parameters(automata.Block.draw) if name not in known]
    return found


def run(mode, seed, keep_going):
    """A run, its explanation and their attributes. Gaussian noise may differ in its last digits."""
    keywords = MODES[mode][0]
    simulation = automata.Simulation(
        Circuit(Code.classical(16, 8)), seed=seed, keep_going=keep_going, **keywords
    )
    steps = []
    result = simulation.finish(lambda each: steps.append((each.step, each.tick, each.automaton, each.rule)))
    # Release 1.1.0 gave the erasure of a block on noise as 0.5, and the decoder of a list's block as "sc".
    wrong = "erasure " * ("channel" in keywords) + "decoder" * ("list_size" in keywords)
    return {
        "activations": hashlib.sha256(repr(steps).encode()).hexdigest()[:20],
        "block": attributes(result.block, "automata.Block", but=wrong),
        "result": attributes(result, "automata.Result"),
        "explanation": attributes(automata.explain(result.block), "automata.Explanation", but="chain"),
    }


def calls():
    """What the other public functions give for the keywords of this release."""
    code, ratios = Code(HAMMING), [[-2.1, -0.4, 0.3, -1.7, 1.2, 2.5, -0.2, 3]]
    point = batch.error_rate(code, BSC(0.1), list_size=2, bit_errors=True, seed=1, max_blocks=1024)
    swept = sweeps.sweep(lambda channel: Code.classical(16, 8, channel), esn0=[-1], seed=1, max_blocks=1024)
    found = {
        "classical": str(Code.classical(32, 16, erasure=AWGN(ebn0=2))),
        "by rate": str(Code.classical(32, rate=0.25, erasure=BSC(0.05))),
        "by target": str(Code.classical(32, target=0.1, erasure=0.3)),
        "grow": str(Code.grow(BSC(0.05), depth=5)),
        "ranking": list(Code.classical(8, 4).ranking(BSC(0.05))),
        "union bound": code.union_bound(BSC(0.05)),
        "stopping time": stopping_time(BSC(0.05), 5).as_dict(),
        "encode": batch.encode(code, ["10"], crc="0x7", order="natural").tolist(),
        "soft": batch.decode(code, ratios, soft=True, exact=True).tolist(),
        "list": batch.decode(code, ratios, soft=True, list_size=4, crc=0x7).tolist(),
        "ml": batch.decode(code, ["1??0?1?1"], decoder="ml").tolist(),
        "point": [point.channel, point.erasure, point.decoder, point.method, point.union_bound],
        "point's keys": sorted(attributes(point, "automata.batch.Point")),
        "swept": [swept[0].channel, swept[0].decoder, swept[0].length, swept[0].bits],
    }
    return plain(found)


def objects():
    """What a script may have pickled."""
    found = {"flips": BSC(0.1), "gaussian": AWGN(ebn0=2)}
    for mode in ("ml", "flips", "flips list", "gaussian crc"):
        block = automata.Block.draw(Code(HAMMING), seed=4, keep_going=True, **MODES[mode][0])
        found[f"block, {mode}"] = block
        found[f"result, {mode}"] = automata.Simulation.of(block).finish()
        found[f"explanation, {mode}"] = automata.explain(block)
    return found


def survey():
    import typer

    from automata.cli.app import build_app
    from automata.player.lessons import course

    commands = typer.main.get_command(build_app("")).commands
    with served() as get:
        scenes = {route: json.loads(get(route)[1]) for route in ROUTES}
        pages = [f"lesson={name}&page={p.place}" for name, each in course().lessons.items() for p in each]
        routes = {
            "scenes": {route: {"keys": keys(each), "state": state(each)} for route, each in scenes.items()},
            "lessons": {page: state(json.loads(get(f"/scene?{page}")[1])) for page in pages},
            "polarization": keys(json.loads(get("/polarization?z=0.3")[1])),
        }
    sampled = [f"{SWEEP} {each} --max-blocks 1024 --seed 1" for lines in SWEEPS.values() for each in lines]
    return {
        "names": names(),
        "options": {
            name: {
                option: bool(each.is_flag)
                for each in command.params
                for option in each.opts
                if option.startswith("--") and not each.hidden
            }
            for name, command in commands.items()
        },
        "json": {line: json.loads(printed(f"{line} --json")) for line in JSON_COMMANDS},
        "sweeps": {line: json.loads(printed(f"{line} --json"))[0] for line in sampled},
        "words": {line: printed(line) for line in WORDS},
        "runs": {
            f"{mode}/{seed}/{going}": run(mode, seed, bool(going))
            for mode in MODES
            for seed, going in ((1, 0), (4, 0), (4, 1))
        },
        "calls": calls(),
        "routes": routes,
    }


if __name__ == "__main__":
    for name, found in survey().items():
        rows = ",\n".join(f"{json.dumps(key)}: {json.dumps(each)}" for key, each in found.items())
        Path(f"{name}.json").write_text(f"{{\n{rows}\n}}\n")
    Path("objects.pickle").write_bytes(pickle.dumps(objects()))
    Path("files").mkdir(exist_ok=True)
    for name, line in FILES.items():
        printed(f"{line} files/{name}")
    for name, lines in SWEEPS.items():
        for line in lines:
            printed(f"{SWEEP} {line} --max-blocks 4096 --seed 11 --output files/{name}")
    for name, channel in KEYS.items():
        printed(f"{WORKSHEET} homework-{name} {channel}")
        Path(f"homework-{name}/key/key.csv").rename(f"files/{name}")
