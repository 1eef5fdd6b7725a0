"""`explain --against`, on the files of decoders that share no code with ours."""

import json
import shlex

import numpy as np
import pytest

from automata.choosing.blocks import BlockOptions
from automata.diagnosis.against.reading import read_dump
from automata.player.address import Address
from automata.player.serving import server
from automata.records.record import Record
from circuits import Code
from tests.fixed.students import reversal, tal_vardy, textbook
from tests.support import cli

CODE = Code.classical(32, 16)
FROZEN = [leaf in CODE.frozen for leaf in range(32)]
TURNED = reversal(32)


def noise(seed, frozen=FROZEN, mean=2.0):
    """The ratios of a random codeword, in natural order."""
    chance, generator = np.random.default_rng(seed), np.ones((1, 1), int)
    while len(generator) < len(frozen):
        generator = np.kron(generator, [[1, 0], [1, 1]])
    word = (chance.integers(0, 2, len(frozen)) * ~np.array(frozen)) @ generator % 2
    return (1 - 2 * word) * chance.normal(mean, (2 * mean) ** 0.5, len(frozen))


def quantized(ratios):
    """In the format 5,5,1."""
    return np.rint(2 * ratios).clip(-15, 15)


def llr(ratios, order="natural"):
    return f"--order {order} --llr={','.join(map(repr, ratios.tolist()))}"


@pytest.fixture
def against(tmp_path):
    def run(table, options="", fmt="%.17g", code=CODE, name="stages.txt"):
        if table is not None:
            np.savetxt(tmp_path / name, table, fmt)
        return cli(f"explain --code {code} {options} --against", tmp_path / name)

    return run


#: How a matrix is saved, and the keys of the layout that then differ from the plainest.
SAVINGS = [
    (lambda table: table, {}),
    (lambda table: -table[::-1], {"negated": True, "direction": "channel last"}),
    (lambda table: table.T, {"transposed": True}),
    (lambda table: table[1:], {"has_channel": False}),
    (lambda table: table[:0:-1].ravel(), {"has_channel": False, "direction": "channel last"}),
    (lambda table: -table.T.ravel(), {"negated": True, "transposed": True}),
]
PLAIN = {"holds": "stages", "negated": False, "direction": "channel first", "has_channel": True}
PLAIN |= {"transposed": False, "order": "natural", "storage": "halves", "leaves": "natural"}
#: Decoders that take ratios in natural order, and their layouts.
STYLES = [
    (textbook, {}),
    (
        lambda ratios, *more, **keys: tal_vardy(ratios[TURNED], *more, **keys),
        {"order": "paper", "storage": "interleaved"},
    ),
    (
        lambda *given, **keys: textbook(*given, **keys)[:, TURNED],
        {"order": "paper", "storage": "interleaved", "leaves": "bit-reversed"},
    ),
]


@pytest.mark.parametrize("stride", [3, pytest.param(1, marks=pytest.mark.thorough)])
@pytest.mark.parametrize("number", range(len(STYLES)))
def test_the_layout_is_worked_out(against, number, stride):
    decoder, style = STYLES[number]
    for save, keys in SAVINGS[number % stride :: stride]:
        table = save(decoder(noise(1), FROZEN))
        for block in [llr(noise(1))] + [""] * keys.get("has_channel", True):
            found = against(table, f"--json {block}", "%.4f").json
            assert (found["agrees"], found["layout"]) == (True, PLAIN | style | keys)


@pytest.mark.parametrize(
    ("slip", "name", "options"),
    [
        ("sign", "sign in g", ""),
        ("halves", "swapped halves", "--exact"),
        ("decisions", "decisions fed back", ""),
        ("frozen", "frozen bit decided", "--fixed 5,5,1"),
        ("grow", "no clipping", "--fixed 5,5,1"),
        ("min-sum", "min-sum for exact", "--exact"),
        ("exact", "exact for min-sum", ""),
    ],
)
def test_each_usual_mistake_is_named_in_several_layouts(against, slip, name, options):
    ratios, keys = noise(3, mean=1.5), {"exact": (options == "--exact") != (slip in ("min-sum", "exact"))}
    given, keys = (quantized(ratios), keys | {"most": 15}) if "fixed" in options else (ratios, keys)
    for (decoder, style), (save, saved) in zip(STYLES, SAVINGS[1:], strict=False):
        block = "" if saved.get("has_channel", True) else llr(ratios)
        found = against(save(decoder(given, FROZEN, slip, **keys)), f"--json {options} {block}", "%.6g").json
        assert (found["mistakes"], found["layout"]) == ([name], PLAIN | style | saved)
    leaves = textbook(given, FROZEN, slip, **keys)[-1]
    assert against(leaves, f"--json {options} {llr(ratios)}", "%.6g").json["mistakes"] == [name]


def test_other_forms_of_the_mistakes(against):
    given = quantized(noise(3, mean=1.5))
    leaf = next(k for k, value in enumerate(textbook(given, FROZEN, most=15)[-1]) if FROZEN[k] and value < 0)
    for slip, words in [
        ("wrap", "wrap around"),
        ("sums", "(v, u ⊕ v)"),
        (("frozen", leaf), f"bit {leaf} is"),
    ]:
        out = " ".join(against(textbook(given, FROZEN, slip, most=15), "--fixed 5,5,1").out.split())
        assert words in out
        assert "our decoder gives your whole file" in out


def test_channels_that_are_not_clipped(against):
    ratios = noise(3, mean=6.0)
    table = textbook(np.rint(2 * ratios), FROZEN, most=127)
    for block in ("", llr(ratios)):
        found = against(table, f"--json --fixed 8,4,1 {block}").json
        assert found["mistakes"] == ["no clipping"]
        assert found["first_difference"]["automaton"] == "channel:0"


def test_a_mistake_is_not_claimed_unless_it_gives_the_whole_file(against):
    found = against(textbook(noise(1), FROZEN, "sign", planted=(5, 31, 1.0)), "--json").json
    assert (found["mistakes"], found["first_difference"]["rule"]) == ([], "g")


def trial(seed):
    """A code, a block, a right decoder's keywords, and how its file is printed."""
    chance = np.random.default_rng(seed)
    length = int(chance.choice([16, 32, 64]))
    code = Code.classical(length, int(chance.integers(length // 4, 3 * length // 4)))
    frozen = [leaf in code.frozen for leaf in range(length)]
    ratios, keys = noise(seed, frozen, 1.0), {"skips": seed % 5 == 0, "tie": int(seed % 7 < 2)}
    fmt, options = (
        chance.choice(["%.2f", "%.4f", "%g", "%.3e", "%.18e"]),
        ["", "--exact", "--fixed 5,5,1"][seed % 3],
    )
    given = ratios.astype(chance.choice(["f4", "f8"]))
    if seed % 3 == 2:
        given, keys = quantized(ratios), keys | {"most": 15}
    save, saved = SAVINGS[chance.integers(len(SAVINGS))]
    if chance.random() < 0.5 or "has_channel" in saved:
        options += f" {llr(ratios)}"
    if chance.random() < 0.3 and code.prune().length == length:
        code = code.prune()

    def table(planted=None):
        return textbook(given, frozen, exact=seed % 3 == 1, planted=planted, blank=np.nan, **keys)

    def printed(values):
        return save(values if seed % 2 else np.nan_to_num(values)), f"--json {options}", fmt, code

    return chance, table, printed


@pytest.mark.parametrize(
    "seeds", [[0, 1, 2, 4, 65, 470], pytest.param(range(5, 55), marks=pytest.mark.thorough)]
)
def test_a_right_decoder_is_never_blamed_and_a_planted_fault_is_found(against, seeds):
    for seed in seeds:
        chance, table, printed = trial(seed)
        right = table()
        assert against(*printed(right)).json["agrees"], seed

        stage, position = chance.choice(np.argwhere(~np.isnan(right[1:])) + np.array([1, 0])).tolist()
        change = 3.0 if right[stage, position] >= 0 else -3.0
        found = against(*printed(table((stage, position, change)))).json["first_difference"]
        copies = right.shape[1] >> stage
        path = f"{position // copies:0{stage}b}".replace("0", "-").replace("1", "+")
        device = f"decoder:W{path[:-1]}:{reversal(copies)[position % copies]}"
        assert (found["automaton"], found["rule"]) == (device, "g" if path[-1] == "+" else "f"), seed
        assert found["yours"] - found["ours"] == pytest.approx(change, abs=0.1), seed


def test_the_shortest_code(against):
    first = against(np.array([[1.5, -4], [-1.5, -7]]), "--json --llr 1.5,-4", code="2FU").json[
        "first_difference"
    ]
    assert (first["automaton"], first["ours"], first["yours"]) == ("decoder:W:0", -2.5, -7)


def test_a_code_of_5g_is_followed_on_its_mother(tmp_path):
    block = BlockOptions(link="uplink", message_bits=20, length=60, ebn0="2", seed=1).chosen_block()
    frozen = [leaf in block.code.frozen for leaf in range(64)]
    np.save(tmp_path / "a.npy", textbook(np.array(block.ratios).clip(-999, 999), frozen, "sign"))
    line = "explain --5g uplink --message-bits 20 --length 60 --decoder sc --json"
    for more in ("", "--seed 1"):
        assert cli(f"{line} --ebn0 2 {more} --against", tmp_path / "a.npy").json["mistakes"] == ["sign in g"]


def test_round_numbers_are_not_taken_for_rounded_ones(against):
    ratios = np.array([1.0, -2, 3, 4, -1, 2, 2, 5])
    code = Code.classical(8, 4)
    frozen = [leaf in code.frozen for leaf in range(8)]
    table = textbook(ratios, frozen, planted=(3, 7, 1.0))
    assert against(table, "--json", "%g", code).json["first_difference"]["automaton"] == "decoder:W++:0"
    assert against(textbook(ratios, frozen), "--json --exact", "%g", code).json["mistakes"] == [
        "min-sum for exact"
    ]


def test_a_tie_may_be_decided_either_way_and_the_report_says_so(against):
    code, frozen = Code("22FU2UU"), [True, False, False, False]
    table = textbook(np.array([2.0, -3, 2, 2]), frozen, tie=1)
    found = against(table, "--json --fixed 6,6,0", code=code).json
    assert (found["agrees"], found["ties_as_one"]) == (True, [1, 2])
    assert "seems to decide 1" in against(table, "--fixed 6,6,0", code=code).out


def test_only_the_leaves(against):
    ratios, block = noise(1), f"--json {llr(noise(1))}"
    leaves, utilized = textbook(ratios, FROZEN)[-1], ~np.array(FROZEN)
    for values, holds, order, negated in [
        (leaves, "leaves", "natural", False),
        (-leaves[TURNED], "leaves", "bit-reversed", True),
        (leaves[utilized], "utilized leaves", "natural", False),
        (leaves[TURNED][utilized[TURNED]], "utilized leaves", "bit-reversed", False),
    ]:
        found = against(values, block, "%.3f").json
        assert (found["agrees"], found["layout"]) == (
            True,
            {"holds": holds, "leaves": order, "negated": negated},
        )
    first = against(textbook(ratios, FROZEN, planted=(4, 22, -50.0))[-1], block).json["first_difference"]
    assert first["automaton"] == "receiver:W+-++-:0"
    assert first["suspects"] == [{"vertex": "W+-+", "rule": "g"}, {"vertex": "W+-++", "rule": "f"}]


def test_the_leaves_of_a_pruned_tree(against):
    table = textbook(noise(1), FROZEN, skips=True)
    values = np.array([column[np.flatnonzero(column)[-1]] for column in table.T])[~np.array(FROZEN)]
    found = against(values, f"--json {llr(noise(1))}", code=CODE.prune()).json
    assert (found["agrees"], found["layout"]["leaves"], found["compared"]) == (True, "pruned", 16)


def test_every_form_of_file(against, tmp_path):
    from scipy.io import savemat

    table = textbook(quantized(noise(1)), FROZEN, most=15, planted=(2, 9, 1)).astype(int)
    np.save(tmp_path / "a.npy", table.astype(np.int8))
    savemat(tmp_path / "a.mat", {"L": table.T.astype(float), "N": 32})
    (tmp_path / "a.json").write_text(json.dumps({"llr": table.tolist()}))
    np.savetxt(tmp_path / "a.csv", table / 2, "%g", ",")
    np.savetxt(tmp_path / "a.hex", table.ravel() % 32, "%02x")
    (tmp_path / "a.mem").write_text("\n".join(f"{value % 32:05b}" for value in table.flat))
    (tmp_path / "a.txt").write_text(" ".join(map(str, table.flat)))
    for path in sorted(tmp_path.iterdir()):
        first = against(None, "--json --fixed 5,5,1", name=path.name).json["first_difference"]
        assert (first["automaton"], first["yours"]) == ("decoder:W-:4", table[2, 9]), path.name


@pytest.mark.parametrize(
    ("code", "options"),
    [(CODE, ""), (CODE.prune(), ""), (CODE, "--ebn0 0 --seed 4 --order natural"), (CODE, "--fixed 5,5,1")],
)
def test_the_command_opens_the_player_at_that_step(against, monkeypatch, code, options):
    ratios = np.array(BlockOptions(code=str(CODE), ebn0="0", seed=4, order="natural").chosen_block().ratios)
    given, most = (quantized(ratios), 15) if "fixed" in options else (ratios, np.inf)
    found = against(
        textbook(given, FROZEN, most=most, planted=(4, 30, 1)), f"--json {options}", code=code
    ).json
    opened = []

    def stop(start, catalogue):
        opened.append(start)
        raise KeyboardInterrupt

    monkeypatch.setattr(server, "server", stop)
    assert cli("", *shlex.split(found["serve"])[1:], "--no-browser", "--port", "0").status == 0
    start = Address.of(opened[0].fields())
    activation, first = Record(start.block).activations[int(start.step) - 1], found["first_difference"]
    assert activation.automaton == first["automaton"] == "decoder:W+++:0"
    assert float(activation.sent["lower_out"]) == pytest.approx(first["ours"])


def test_what_cannot_be_compared_is_refused_with_its_cause(against):
    table, block = textbook(noise(1), FROZEN), llr(noise(1))
    for values, options, cause in [
        (table, "--list 4", "only successive cancellation"),
        (table, "--erasure 0.3", "the erasure channel has none"),
        (table, "--seed 1", "add --ebn0"),
        (table, "--crossover 0.1 --flip 3", "add the --seed"),
        (table[1:], "", "does not have the channel's row"),
        (table[2:], block, "6 stages of N = 32"),
        (table, llr(noise(2)), "not this block's"),
        (table, llr(noise(1), "paper"), "--order natural"),
        (table, "--fixed 8,6,1", "leave out --fixed"),
        (np.where(table == table[0, 3], np.nan, table), "", "has NaN"),
        (0 * table, "", "nothing but zeros"),
        (np.random.default_rng(1).normal(size=table.shape), "", "no layout fits"),
        (noise(5), block, "no layout fits"),
    ]:
        status, out, err = against(values, options)
        assert (status != 0, out, cause in " ".join(err.split())) == (True, "", True), err


def test_layouts_that_fit_alike_and_disagree_are_not_guessed_between(against):
    table = np.array([[1, 1, 1, 1], [1, 1, 2, 2], [1, 2, 2, 5]])
    assert "several layouts fit" in against(table, code="22UU2UU").err


def test_the_name_of_a_file_does_not_decide_its_layout(tmp_path):
    path, remarks = tmp_path / "my raw stages, its columns are in turn.txt", []
    np.savetxt(path, textbook(noise(1), FROZEN), header=" ".join(f"v{k}" for k in range(32)), comments="")
    assert read_dump(path, CODE, None, remarks.append).shape == "rows"
    assert any(path.name in remark for remark in remarks)
