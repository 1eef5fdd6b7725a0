"""Every command, channel, decoder and mode: it agrees with the automata, or is refused in one sentence.

Which of the two it must be is read from the table in docs/commands.md.
"""

import csv
import math
import re
import shlex
from dataclasses import dataclass, replace
from functools import cache
from itertools import product, zip_longest
from operator import attrgetter
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import pytest

from automata import Block, Record, Simulation, explain, read_trace
from automata.cli.app import COMMANDS
from automata.model.decoding.base import PASSES, Use
from automata.model.decoding.keywords import keywords_in, scheme_of
from automata.player.address import Address, read_fields
from automata.player.scenes.scene import scene
from automata.player.serving import server
from circuits import AWGN, BEC, BSC, Code
from tests.goes_together import DEFAULT, KNOBS, MANUAL, NAMED, OTHERS, keys_of, regenerated
from tests.support import HAMMING, cli, refusal, subsets

CHANNELS = {"erasures": "--erasure 0.45", "flips": "--crossover 0.2", "Gaussian": "--esn0 -4"}
LAWS = {"erasures": {"erasure": 0.45}, "flips": {"channel": BSC(0.2)}, "Gaussian": {"channel": AWGN(esn0=-4)}}
TINY = Code("22UF2UU")  # for sweeps: it has few patterns, and the decoders differ on it
RATIOS = [-1.5, 0.25, 2.0, -0.75, 1.0, 3.5, -0.5, 1.25]

#: Each of the decoders' options, as the keys of an address. The codes here are too short for the usual CRC.
KEYS = {option: keys_of(option) for option in (*NAMED, *KNOBS)} | {
    "--list": {"list": 2},
    "--crc": {"crc": "0x7"},
}


def ways_to_choose(kind):
    """By its name with what it needs, and by all the options that say which decoder it is."""
    named = (f"--decoder {kind.name}",)
    whole = [knob for knob in kind.knobs if knob.use == Use.NAMING or knob in kind.needs()]
    is_implied = any(knob.field in kind.chosen_by for knob in whole)
    yield named + tuple(f"--{knob.key}" for knob in kind.needs())
    yield named * (not is_implied) + tuple(f"--{knob.key}" for knob in whole)


def typed_after(option):
    (value,) = KEYS[option].values()
    return "" if option in NAMED or value is True else str(value)


DECODERS = [(), *dict.fromkeys(way for kind in OTHERS for way in ways_to_choose(kind))]

#: Each option of the table: the value typed after it, and what it means to `Block.draw`.
OPTIONS = {
    **{option: (typed_after(option), {}) for option in KEYS},
    "--prune": ("", {}),
    "--cheapest": ("", {}),
    "--processors": ("2", {}),
    "--order": ("natural", {"order": "natural"}),
    "--systematic": ("", {"systematic": True}),
    "--keep-going": ("", {"keep_going": True}),
    "--until-error": ("", {}),
    "--erase": ("1,2,4,6", {"erased": [1, 2, 4, 6]}),
    "--received": ("?0?10?10", {"received": "?0?10?10"}),
    "--flip": ("1,6", {"flipped": [1, 6]}),
    "--llr": (",".join(map(str, RATIOS)), {"llr": RATIOS}),
    "--bit-errors": ("", {}),
    "--method rare": ("", {}),
}
MODES = [name for name in OPTIONS if not any(name in decoder for decoder in DECODERS)]
DOINGS = ["--erase", "--received", "--flip", "--llr"]
VIEWS = ["step", "serve", "draw"]  # they choose a block as `run` does, so their modes are tried all at once


def holds(cell, case):
    """Whether a cell such as "noise, or with `--list`" says that the case works."""
    return any(all(_is_met(part, case) for part in way.split(", ")) for way in cell.split(", or "))


def _is_met(condition, case):
    given = [option in case for option in re.findall("`(.*?)`", condition)]
    if condition.startswith("with no "):
        return not any(given)
    if condition.startswith("with "):
        return any(given) if "` or `" in condition else all(given)
    channels = {name: name == case.channel for name in CHANNELS}
    return {"": False, "yes": True, "noise": case.channel != "erasures", **channels}[condition]


@cache
def table():
    """The manual's cell for each command and option."""
    section = MANUAL.read_text("utf-8").split("## What goes together")[1]
    lines = re.search(r"(^\|.*\n)+", section, re.MULTILINE)[0].splitlines()
    header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    return {
        (command, option): cell
        for first, *cells in rows
        for option in re.findall("`(.*?)`", first)
        for commands, cell in zip_longest(header[1:], cells, fillvalue="")
        for command in re.findall("`(.*?)`", commands)
    }


@cache
def cheapest_like(code, channel, on_processors):
    law = LAWS[channel].get("channel") or BEC(LAWS[channel]["erasure"])
    goal = {"channel": law, "target": code.union_bound(law), "processors": 2 if on_processors else None}
    return Code.cheapest(code.length, code.bits, **goal)


@dataclass(frozen=True)
class Case:
    channel: str
    options: tuple[str, ...]
    tree: Code = HAMMING

    def __contains__(self, option):
        return option in self.options

    def plus(self, option):
        return replace(self, options=(*self.options, option))

    def works(self, command):
        is_taken = all(KNOBS[option] in self.kind.knobs for option in self.options if option in KNOBS)
        is_taken &= not {"--fixed", "--exact"} <= set(self.options)
        return is_taken and all(holds(table()[command, option], self) for option in self.options)

    @property
    def kind(self):
        """The class of its decoder."""
        fields = {KNOBS[option].field for option in self.options if option in KNOBS}
        named = [NAMED[option] for option in self.options if option in NAMED]
        return [*named, *(each for each in OTHERS if fields & set(each.chosen_by)), DEFAULT][0]

    @property
    def scheme(self):
        keys = {key: value for option in self.options for key, value in KEYS.get(option, {}).items()}
        return scheme_of(keys.get("decoder"), keywords_in(keys, str), use=Use.COUNTING).for_use(Use.DECODING)

    @property
    def code(self):
        code = self.tree.prune() if "--prune" in self else self.tree
        return cheapest_like(code, self.channel, "--processors" in self) if "--cheapest" in self else code

    @property
    def seed(self):
        """It differs from case to case, so that some blocks arrive and some fail."""
        return len("".join([self.channel, *self.options]))

    def line(self, command):
        """The words to type, but for those that only a check needs."""
        words = [command, "--depth 4" if command == "tau" else f"--code {self.tree}", CHANNELS[self.channel]]
        words += [f"{option} {OPTIONS[option][0]}" for option in self.options]
        if command in ("run", "step", "explain", "serve", "draw", "sweep") and "--received" not in self:
            words.append(f"--seed {self.seed}")
        return " ".join(words + ["--soft"] * (command == "decode" and self.channel != "erasures"))

    def draw(self, **more):
        meant = {key: value for option in self.options for key, value in OPTIONS[option][1].items()}
        return Block.draw(self.code, decoder=self.scheme, **LAWS[self.channel] | meant | more)


def cases(command, are_slow):
    """Each mode alone, and all that work at once. An option that a command never takes is tried once.

    The slow cases are those of the decoders that pass again, except where all the modes are on at once.
    """
    taken = [option for option in OPTIONS if table()[command, option]]
    yield from (Case("erasures", (option,)) for option in OPTIONS if option not in taken and not are_slow)
    for channel, decoder in product(CHANNELS, [each for each in DECODERS if set(each) <= set(taken)]):
        together = plain = Case(channel, decoder, TINY if command == "sweep" else HAMMING)
        for mode in [*reversed(MODES), "--processors"]:  # again, since it may need --cheapest
            if mode not in (*DOINGS, *together.options) and together.plus(mode).works(command):
                together = together.plus(mode)
        alone = [mode for mode in MODES if mode in taken and not (command in VIEWS and mode in together)]
        for case in dict.fromkeys([plain, *map(plain.plus, alone), together]):
            if are_slow == (PASSES in plain.kind.knobs and case != together):
                yield case


def finish(block):
    return Simulation.of(block).finish()


def assert_is_of(case, block):
    fields = "code channel erasure scheme order systematic keep_going"
    settings = attrgetter(*fields.split())
    assert settings(block) == settings(case.draw(seed=0))


@cache
def record_of(case):
    """The run that the case asks for, from Python. A failure is searched for only by the command line."""
    if "--until-error" not in case:
        return Record(case.draw(seed=None if "--received" in case else case.seed))
    assert cli(case.line("run"), "--trace", "found.jsonl").status == 0
    record = Record(read_trace("found.jsonl"))
    assert_is_of(case, record.block)
    assert record.result.block_error is not None
    return record


def check_run(case, line):
    found = cli(line, "--json", "--trace", "run.jsonl").json
    assert found == record_of(case).result.as_dict()
    assert read_trace("run.jsonl") == record_of(case).block


def check_explain(case, line):
    found, ran = cli(line, "--json").json, record_of(case).result.as_dict()
    keys = ("code", "message", "erased", "llr", "block_error", "order", "channel", "decoder")
    keys += tuple(knob.key for knob in KNOBS.values())
    assert [found.get(key) for key in keys] == [ran.get(key) for key in keys]


def check_step(case, line):
    status, out, err = cli(line, typed="goto end\nwhy\nexplain\n")
    assert (status, "error:" in err) == (0, False)
    record = record_of(case)
    assert f"step {len(record)}/{len(record)}" in out
    assert str(explain(record)).split() == out.split("(step) explain")[1].split()


def check_serve(case, line):
    assert cli(line, "--no-browser", "--port", 0).status == 0
    shown = Address.of(read_fields(str(server.started))).block
    assert finish(shown).as_dict() | {"seed": 0} == record_of(case).result.as_dict() | {"seed": 0}
    assert (scene(server.started, record_of(case))["failure"] is None) == (
        record_of(case).result.block_error is None
    )


def check_draw(case, line):
    assert cli(line, "--step", "end", "--output", "run.graphml").status == 0
    graph, result = nx.read_graphml("run.graphml"), record_of(case).result
    entering = {to: wire.get("symbol") for _, to, wire in graph.edges(data=True) if not wire["feedback"]}
    assert "".join(entering[f"channel:{index}"] for index in range(8)) == result.codeword
    assert sum(count for _, count in graph.nodes("activations")) == sum(result.activations.values())


def samples(case):
    return [finish(case.draw(seed=seed, keep_going=True)) for seed in range(4)]


def check_encode(case, line):
    others = tuple(option for option in case.options if option not in ("--prune", "--cheapest"))
    results = samples(Case("erasures", others, case.code))
    found = cli(line, *(result.block.message for result in results))
    assert found.out.split() == [result.codeword for result in results]


def check_decode(case, line):
    results = samples(case)
    words = [",".join(map(str, each.llr)) if "--soft" in line else each.received for each in results]
    for decoded, result in zip(cli(line, *words).out.split(), results, strict=True):
        if "--list" in case and "--soft" not in line and result.block_error is not None:
            assert re.fullmatch(decoded.replace("?", "."), result.decoded)  # ? where the best paths tie
        else:
            assert decoded == result.decoded


def check_verify(case, line):
    found, result = cli(line, "--json").json, finish(case.draw(seed=0, keep_going=True))
    assert found["ok"]
    assert found["counted_activations"] == sum(result.activations.values())
    assert found["activated_devices"] == case.code.devices


def check_info(case, line):
    found, result = cli(line, "--json").json, finish(case.draw(seed=0, keep_going=True))
    assert found["devices"] == 2 * result.activations["encoder"]
    assert found.get("message_bits", found["bits"]) == len(result.decoded)
    assert all(found.get(key) == result.as_dict().get(key) for key in ("erasure", "ebn0", "crossover"))


def check_export(case, line):
    assert Code(cli(line, "--form", "code").out) == case.code


def check_tau(case, line):
    counted = cli(line.replace("tau", "verify"), "--json").json
    assert cli(line, "--json").json["expected_tau"] == counted["activated_devices"] / counted["length"]


def check_worksheet(case, line):
    folder = "-".join([case.channel, *case.options])
    assert cli(line, "--students", 1, "--seed", 1, "--blocks", "fail", "--output", folder).status == 0
    (row,) = csv.DictReader(Path(folder, "key", "key.csv").read_text("utf-8-sig").splitlines())
    key = {name: cell.replace(" ", "").replace("−", "-") for name, cell in row.items()}
    assert finish(case.draw(message=key["message"], seed=0)).codeword == key["codeword"]
    if case.channel == "erasures":
        arrived = {"erased": [index for index, symbol in enumerate(key["received"]) if symbol == "?"]}
    else:
        arrived = {"channel": None, "llr": key["received"]}
    result = finish(case.draw(message=key["sent"], keep_going=True, **arrived))
    assert (result.decoded, str(result.block_error.bit)) == (key["decoded"], key["first_lost_bit"])


@cache
def rate_on_automata(case):
    """With its variance: none over every pattern of erasures or flips, and some over samples of noise."""
    if case.channel == "Gaussian":
        rate = sum(finish(case.draw(seed=seed)).block_error is not None for seed in range(80)) / 80
        return rate, rate * (1 - rate) / 80
    doing, p = ("erased", 0.45) if case.channel == "erasures" else ("flipped", 0.2)
    # A CRC that ends the passes sees ties decided as 0, so the outcome then depends on the message.
    messages = ["0", "1"] if case.scheme.repeats and case.scheme.crc else [None]
    failing = [
        each
        for each, message in product(subsets(range(4)), messages)
        if finish(case.draw(seed=0, message=message, **{doing: each})).block_error
    ]
    return sum(p ** len(each) * (1 - p) ** (4 - len(each)) for each in failing) / len(messages), 0


def check_sweep(case, line):
    folder = Path("-".join(["failures", case.channel, *case.options]))
    (point,) = cli(line, "--workers", 1, "--precision", "5%", "--save-failures", folder, "--json").json
    saved = [read_trace(path) for path in folder.iterdir()]
    assert len(saved) == 3
    for block in saved:  # an adaptive list's failure has the list at which it stopped
        assert finish(block).block_error is not None
        assert_is_of(case, replace(block, list_size=2) if "--adaptive" in case else block)
    if "--adaptive" not in case:  # which the automata are not
        telling = [
            option for option in case.options if option not in ("--order", "--bit-errors", "--method rare")
        ]
        if case.channel != "Gaussian" or tuple(telling) in DECODERS:  # samples are slow
            rate, variance = rate_on_automata(replace(case, options=tuple(telling)))
            own = (point["high"] - point["low"]) / 4
            assert abs(point["block_error_rate"] - rate) < 4 * math.sqrt(variance + own**2)


CHECKS = {name.removeprefix("check_"): check for name, check in globals().items() if name[:6] == "check_"}
REQUIRED = {"draw": "--step end --output run.graphml", "worksheet": "--students 1 --output homework"}


@pytest.fixture(autouse=True)
def _a_server_that_only_starts(monkeypatch):
    def start(address, _):
        monkeypatch.setattr(server, "started", address, raising=False)
        return SimpleNamespace(run=lambda _: None)

    monkeypatch.setattr(server, "server", start)


def test_the_table_has_every_command_that_takes_a_channel():
    assert set(table()) == set(product(CHECKS, OPTIONS))
    assert set(COMMANDS) - set(CHECKS) == {"course", "mark", "paper", "plot"}


def test_the_manual_has_the_decoders_of_the_registry():
    manual = MANUAL.read_text("utf-8")
    assert manual == regenerated(manual), "docs/commands.md is stale; run `python -m tests.goes_together`"


def names_of(option):
    """How a refusal may name it: as --method for --method rare, and also as "decoder ml" for --decoder ml."""
    return [option.split()[0], *[option.removeprefix("--")] * (option in NAMED)]


@pytest.mark.parametrize("are_slow", [False, pytest.param(True, marks=pytest.mark.thorough)])
@pytest.mark.parametrize("command", CHECKS)
def test_each_combination_agrees_with_the_automata_or_is_refused(command, are_slow):
    for case in cases(command, are_slow):
        line = case.line(command)
        try:
            if case.works(command):
                CHECKS[command](case, line)
            else:
                sentence = refusal(line, *shlex.split(REQUIRED.get(command, "")))
                assert any(name in sentence for option in case.options for name in names_of(option))
                assert not re.search(r"\. [A-Z]", sentence)
        except AssertionError as error:
            error.add_note(f"polar-automata {line}")
            raise


@pytest.mark.parametrize(
    "clash",
    [
        *(
            (named, option)
            for (named, kind), (option, knob) in product(NAMED.items(), KNOBS.items())
            if knob not in kind.knobs
        ),
        *((one, other) for one, other in product([*DOINGS, "--until-error"], DOINGS) if one != other),
    ],
)
def test_what_the_manual_says_to_clash_does(clash):
    assert all(option in refusal(Case("erasures", clash).line("run")) for option in clash[1:])
