"""Each task is solved from its givens alone, with the automata as the judge of what is right."""

import json
import subprocess
import sys
from itertools import combinations, product

import pytest

from automata import Simulation
from automata.model.decoding.registry import DECODERS
from automata.teaching.tasks import KINDS, for_page
from automata.teaching.tasks.judging import EMPTY, NO_NUMBER, Blanks, Shape
from automata.teaching.tasks.pictures import bit_name, label
from circuits import Circuit, Code, InputError

SEEDS = pytest.mark.parametrize("seed", range(4))
VARIANTS = [
    (kind, options)
    for kind, task in KINDS.items()
    for options in [{name: value} for name, values in task.OPTIONS.items() for value in values] or [{}]
]


def make(kind, seed, **options):
    task = KINDS[kind](seed, **options)
    return task, task.givens()


def run(code, **block):
    return Simulation(Circuit(Code(str(code))), keep_going=True, **block).run()


def lost(code, erased):
    return run(code, erased=erased, seed=0).block_error


def subsets(items):
    return [each for size in range(len(items) + 1) for each in combinations(items, size)]


def messages(code):
    return ["".join(bits) for bits in product("01", repeat=Code(str(code)).bits)]


def channels(numbers):
    return [f"channel {number}" for number in numbers]


def flip(bit):
    return "10"[int(bit)]


def hint(task, answer):
    verdict = task.judge(answer)
    assert not verdict.right
    return verdict.words


def wires(code, kind, **block):
    """What each device of this kind sends forward, by the name of its blank."""
    found = {}
    for step in Simulation(Circuit(Code(code)), keep_going=True, **block):
        for pin in ("upper", "lower"):
            if step.kind == kind and f"{pin}_out" in step.sent:
                _, vertex, number = step.automaton.split(":")
                found[f"the {pin} output of {kind} {number} of {label(vertex[1:])}"] = step.sent[f"{pin}_out"]
    return found


@SEEDS
def test_repeat(seed):
    task, given = make("repeat", seed)
    z, code = given["erasure"], "222FF2FF22FF2FU"
    for copies in range(9):
        assert bool(lost(code, range(copies, 8))) == (copies == 0)  # so the risk is Z to that power
        right = z**copies <= given["risk"] < z ** (copies - 1)
        assert task.judge(channels(range(8 - copies, 8))).right == right
    assert f"lost with probability {z}. That is too much" in hint(task, channels([3]))
    assert "fewer copies" in hint(task, channels(range(8)))


@SEEDS
def test_z(seed):
    task, given = make("z", seed)
    p = given["erasure"]
    chances = {erased: p ** len(erased) * (1 - p) ** (2 - len(erased)) for erased in subsets([0, 1])}
    flat, sharp = (
        sum(chance for erased, chance in chances.items() if lost(code, erased)) for code in ("2UF", "2FU")
    )
    assert task.judge({"W♭": f"{flat:.3f}", "W♯": f"{100 * sharp:.2f} %".replace(".", ",")}).right
    assert "other child" in hint(task, {"W♭": str(sharp), "W♯": str(flat)})
    assert "counts twice" in hint(task, {"W♭": str(2 * p)})
    assert task.judge({"W♭": str(flat), "W♯": str(sharp + 0.002)}).at == "W♯"
    assert task.judge({"W♭": str(flat)}) == (False, EMPTY, "W♯")
    assert hint(task, {"W♭": "nan"}) == NO_NUMBER


@pytest.mark.parametrize("seed", range(24))
def test_a_student_may_round_each_z_before_going_on(seed):
    task, given = make("z", seed, length=8)
    z = {"": given["erasure"]}
    for path in ("".join(turns) for depth in (1, 2, 3) for turns in product("-+", repeat=depth)):
        parent = z[path[:-1]]
        z[path] = round(parent**2 if path[-1] == "+" else 2 * parent - parent**2, 3)
    assert task.judge({label(path): str(value) for path, value in z.items()}).right


@SEEDS
def test_frozen(seed):
    task, given = make("frozen", seed, length=4)
    p, names = given["erasure"], ["W♭♭", "W♭♯", "W♯♭", "W♯♯"]
    alone = ["22UF2FF", "22FU2FF", "22FF2UF", "22FF2FU"]
    risks = {
        name: sum(
            p ** len(each) * (1 - p) ** (4 - len(each)) for each in subsets(range(4)) if lost(code, each)
        )
        for name, code in zip(names, alone, strict=True)
    }
    count = 4 - given["bits"]
    worst = sorted(names, key=risks.get, reverse=True)
    assert [set(each) for each in subsets(names) if task.judge(each).right] == [set(worst[:count])]
    assert "a large Z is bad" in hint(task, worst[-count:])
    assert "Freeze more" in hint(task, [])
    assert "Freeze fewer" in hint(task, names)
    assert hint(task, ["W"]) == "W is not among the choices."


@SEEDS
def test_grow(seed):
    task, given = make("grow", seed)
    threshold = given["epsilon"] / 2 ** given["depth"]

    def splits(name, z):
        if len(name) > given["depth"] or min(z, 1 - z) <= threshold:
            return []
        return [name, *splits(name + "♭", 2 * z - z * z), *splits(name + "♯", z * z)]

    answer = splits("W", given["erasure"])
    assert task.judge(answer).right
    assert hint(task, answer[:-1]).startswith(f"{answer[-1]} is undecided")
    assert "needs no split" in hint(task, task.key().names)


@SEEDS
def test_prune(seed):
    task, given = make("prune", seed)
    code = Code(given["code"])

    def words(each):
        return {run(each, message=message, erased=[]).codeword for message in messages(each)}

    paths, codewords = [vertex.path for vertex in code.vertices() if vertex.role == "split"], words(code)
    cuts = {path: [code.replace(path, role) for role in "FU"] for path in paths}
    safe = [
        path
        for path in paths
        if any((cut.length, cut.bits) == (8, code.bits) and words(cut) == codewords for cut in cuts[path])
    ]
    highest = [label(path) for path in safe if path[:-1] not in safe]
    assert task.judge(highest).right
    assert task.judge(map(label, safe)).right
    assert hint(task, highest[1:]).startswith(f"More can go: every leaf under {highest[0]} is")
    for path in set(paths) - set(safe):
        assert "changes the code" in hint(task, [*highest, label(path)])


@SEEDS
def test_devices(seed):
    task, given = make("devices", seed)
    nodes = Circuit(Code(given["code"])).graph.nodes.values()
    devices = [label(node["vertex"]) for node in nodes if node["kind"] in ("encoder", "decoder")]
    answer = {name: str(devices.count(name)) for name in devices} | {"the total": str(len(devices))}
    assert task.judge(answer).right
    assert "one side only" in hint(task, answer | {"W": "4"})
    assert "full tree" in hint(task, answer | {"the total": "24"})


@pytest.mark.parametrize("seed", range(3))
def test_break(seed):
    task, given = make("break", seed)
    fails = {erased: bool(lost(given["code"], erased)) for erased in subsets(range(8))}
    fewest = min(len(erased) for erased in fails if fails[erased])
    key = task.key()
    for erased, failed in fails.items():
        verdict = key.judge(channels(erased))
        assert verdict.right == (failed and len(erased) == fewest)
        assert verdict.right or ("fewer erasures can" if failed else "still arrives") in verdict.words


@pytest.mark.parametrize("seed", range(6))
def test_repair(seed):
    task, given = make("repair", seed)
    erased = given["erased"]
    errors = {each: lost(given["code"], sorted(set(erased) - set(each))) for each in subsets(erased)}
    fewest = min(len(each) for each in errors if not errors[each])
    key = task.key()
    assert fewest > 0
    for delivered, error in errors.items():
        verdict = key.judge(channels(delivered))
        assert verdict.right == (not error and len(delivered) == fewest)
        if error:
            assert verdict.words.startswith(bit_name(error.bit, decided=True))
        elif not verdict.right:
            assert "fewer channels can" in verdict.words


@SEEDS
def test_encode(seed):
    task, given = make("encode", seed)
    answer = wires(given["code"], "encoder", message=given["message"], erased=[])
    assert task.judge(answer).right
    for name, bit in answer.items():
        assert ("u XOR v" if "upper" in name else "unchanged") in hint(task, answer | {name: flip(bit)})


@SEEDS
def test_decode(seed):
    task, given = make("decode", seed)
    answer = wires(given["code"], "decoder", received=given["received"])
    assert task.judge(answer).right
    name = next(name for name, symbol in answer.items() if symbol == "?")
    assert "A sum with an erased bit" in hint(task, answer | {name: "0"})


@SEEDS
def test_llr(seed):
    task, given = make("llr", seed)
    y, z = given["llr"]
    f = min(abs(y), abs(z)) * (1 if y * z > 0 else -1)
    g = z + y if f > 0 else z - y
    upper, lower = (f"the {pin} output of decoder 0 of W" for pin in ("upper", "lower"))
    bits = run(given["code"], message="00", llr=given["llr"]).decoded
    answer = {upper: str(f), lower: str(g).replace("-", "−"), "m̂₀": bits[0], "m̂₁": bits[1]}
    assert task.judge(answer).right
    assert "The size is right" in hint(task, answer | {upper: str(-f)})
    assert "smaller of the two" in hint(task, answer | {upper: str(max(abs(y), abs(z)))})
    assert f"û = {bits[0]}." in hint(task, answer | {lower: str(2 * z - g)})
    assert "positive" in hint(task, answer | {"m̂₁": flip(bits[1])})


@SEEDS
@pytest.mark.parametrize("length", [4, 8])
def test_systematic(seed, length):
    task, given = make("systematic", seed, length=length)
    wanted = run(given["code"], message=given["message"], erased=[], systematic=True).codeword
    for bits in messages(given["code"]):
        verdict = task.judge({bit_name(place, letter="s"): bit for place, bit in enumerate(bits)})
        assert verdict.right == (run(given["code"], message=bits, erased=[]).codeword == wanted)
        assert verdict.right or "must carry" in verdict.words


@SEEDS
def test_unknowns(seed):
    task, given = make("unknowns", seed)
    erased = [channel for channel, symbol in enumerate(given["received"]) if symbol == "?"]
    assert lost(given["code"], erased)
    for bits in messages(given["code"]):
        verdict = task.judge(dict(zip("abcd", bits, strict=True)))
        assert verdict.right == (
            run(given["code"], message=bits, erased=erased).received == given["received"]
        )
        assert verdict.right or verdict.words.endswith(
            (f"{verdict.at} alone.", f"only {verdict.at} is left.")
        )


@SEEDS
@pytest.mark.parametrize("size", [2, 4])
@pytest.mark.skipif("scl" not in DECODERS, reason="there is no list decoder to compare with")
def test_paths(seed, size):
    from automata.decoders.scl.paths import PathList

    task, given = make("paths", seed, list=size)
    paths = PathList(Code("22UU2UU"), size, None, None, unit=1, exact=False, order="paper", systematic=False)
    paths.metrics = given["metrics"]
    names = {each: [] for each in (True, False)}
    for branch in paths.extend(given["llr"]).branches:
        names[branch.alive].append(given["paths"][branch.parent] + str(branch.bit))
    kept, cut = names[True], names[False]
    assert task.judge(kept).right
    assert hint(task, [*kept[1:], cut[0]]).startswith(cut[0])
    assert f"exactly {size}" in hint(task, kept + cut)


@SEEDS
def test_stopping(seed):
    task, given = make("stopping", seed)
    stopping = [
        each for each in subsets("abcdef") if all(len({*terms} & {*each}) != 1 for terms in given["sums"])
    ]
    largest = set().union(*stopping)
    assert [set(each) for each in subsets("abcdef") if task.judge(each).right] == [largest]
    for wire in set("abcdef") - largest:
        words = hint(task, [*largest, wire])
        assert f"fills in {wire}" in words and wire in given["sums"][int(words.split()[1]) - 1]
    values = (dict(zip("01abcdef", (0, 1, *bits), strict=True)) for bits in product((0, 1), repeat=6))
    assert any(all(of[u] ^ of[v] == of[x] for u, v, x in given["sums"]) for of in values)


@pytest.mark.parametrize(("kind", "options"), VARIANTS, ids=str)
def test_every_answer_has_its_own_place_in_the_picture(kind, options):
    task = KINDS[kind](1, **options)
    key, boxes = task.key(), task.picture().boxes
    assert json.loads(json.dumps(task.givens())) == KINDS[kind](1, **options).givens()
    if isinstance(key, Blanks):
        assert all([box.text for box in boxes if box.name == blank.name] == [""] for blank in key.blanks)
    elif isinstance(key, Shape):
        assert sorted(box.name for box in boxes if box.name) == sorted(key.nodes)
        assert not task.judge({}).right
    else:
        assert sorted(box.name for box in boxes if box.chosen) == sorted(key.names)
        assert not task.judge([]).right
    for one, other in combinations([box for box in boxes if box.look != "note"], 2):
        apart = abs(one.x - other.x) >= (one.width + other.width) / 2
        assert apart or abs(one.y - other.y) >= (one.height + other.height) / 2


@pytest.mark.parametrize("kind", KINDS)
def test_a_page_holds_several_different_instances(kind):
    instances = [json.dumps(each) for each in for_page(kind, {})["instances"]]
    assert len(set(instances)) == len(instances) >= 4


@pytest.mark.parametrize(
    ("kind", "options", "words"),
    [
        ("freeze", {}, "there is no task 'freeze'; the tasks are repeat, "),
        ("z", {"seed": "x"}, "no option 'seed'; it takes only length"),
        ("repeat", {"length": "8"}, "no option 'length'; it takes none"),
        ("z", {"length": "3"}, "must be 2, 4 or 8, not 3"),
        ("z", {"length": "eight"}, "length"),
    ],
)
def test_a_wrong_kind_or_option_is_refused(kind, options, words):
    with pytest.raises(InputError, match=words):
        for_page(kind, options)


def test_the_tasks_need_no_optional_decoder():
    program = """
import sys
import automata
from automata.model.decoding.registry import DECODERS, DEFAULT
for name in set(DECODERS) - {DEFAULT}:
    del DECODERS[name]
    for module in [each for each in sys.modules if each.startswith(f"automata.decoders.{name}")]:
        sys.modules[module] = None
from automata.teaching.tasks import for_page
for_page("paths", {}), for_page("unknowns", {})
"""
    subprocess.run([sys.executable, "-c", program], check=True)
