"""Sweeps over a user's channels and decoders: their files, their plots, and decoders on the same noise."""

import csv
import shutil
from dataclasses import dataclass, make_dataclass, replace
from pathlib import Path

import numpy as np
import pytest

from automata import ML, SC, SCL, Decoder, Simulation, read_trace
from automata.batch import decode, error_rate
from automata.sweeps import plot, sweep
from circuits import AWGN, BEC, BSC, Channel, Code, InputError, PolarWarning
from tests.support import DATA, cli, refusal

CODE = Code.classical(16, 8)
GOAL = {"max_errors": 40, "seed": 1}
SHORT = "sweep --length 16 --bits 8 --max-errors 40 --seed 1"


@dataclass(frozen=True)
class Laplace(Channel):
    scale: float

    def transmit(self, codewords, rng):
        y = 1 - 2.0 * codewords + rng.laplace(0, self.scale, codewords.shape)
        return (abs(y + 1) - abs(y - 1)) / self.scale


@dataclass(frozen=True)
class Tagged(Laplace):
    tag: object = None


@dataclass(frozen=True)
class Clipped(Decoder):
    limit: float = 0.5
    tag: str = ""

    def decode(self, code, llr):
        return decode(code, llr.clip(-self.limit, self.limit), soft=True)


def rows(path="r.csv"):
    with Path(path).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def picture(*files):
    plot(files or "r.csv", "r.svg")
    return Path("r.svg").read_text()


def test_each_point_is_that_of_error_rate_and_a_design_gets_the_users_object():
    channels, seen = [Laplace(0.7), BSC(0.1), BEC(0.4), AWGN(ebn0=1)], []
    points = sweep(lambda channel: seen.append(channel) or CODE, channels=channels, output="r.csv", **GOAL)
    assert points == [error_rate(CODE, channel=channel, **GOAL) for channel in channels]
    assert seen == channels and seen[0] is channels[0]
    assert all(name in picture() for name in ("Laplace(scale=0.7)", "BSC, p = 0.1", "BEC, Z = 0.4"))


def test_only_a_file_that_needs_it_has_version_3():
    for version, channel in enumerate([BEC(0.4), BSC(0.1), Laplace(0.7)], start=1):
        sweep(CODE, channels=[channel], output=f"{version}.csv", **GOAL)
        assert rows(f"{version}.csv")[0]["format"] == f"polar-automata sweep {version}"


@pytest.mark.parametrize("decoder", [Clipped(), [SC(), Clipped(), SCL(2)]])
def test_resuming_changes_no_count(decoder):
    options = {"channels": [Laplace(0.6), Laplace(0.8)], "decoder": decoder}
    whole = sweep(CODE, max_errors=300, seed=1, **options)
    sweep(CODE, output="r.csv", **GOAL, **options)
    lines = Path("r.csv").read_text().splitlines(keepends=True)
    for kept in range(2, len(lines) + 1):
        Path("r.csv").write_text("".join(lines[:kept]))
        assert sweep(CODE, max_errors=300, output="r.csv", **options) == whole
    saved = Path("r.csv").read_text()
    assert sweep(CODE, max_errors=300, output="r.csv", progress=pytest.fail, **options) == whole
    assert Path("r.csv").read_text() == saved


@pytest.mark.filterwarnings("ignore:.*another class of the same name")
def test_two_classes_or_two_values_are_never_pooled():
    twin = make_dataclass("Laplace", [], bases=(Laplace,), frozen=True)
    tags = "a b", "a  b", "A b", "a;b,\n=c"
    cases = [{"channels": each} for each in (Laplace(0.7), twin(0.7), *(Tagged(0.7, tag) for tag in tags))]
    cases += [{"channels": Laplace(0.7), "decoder": Clipped(tag=tag)} for tag in tags]
    for number, case in enumerate(cases):
        (point,) = sweep(CODE, output="r.csv", max_blocks=100 - number, seed=1, **case)
        assert point.blocks == 100 - number
    assert [sweep(CODE, output="r.csv", max_blocks=1, **case)[0].blocks for case in cases] == [
        100 - number for number in range(len(cases))
    ]


def test_a_class_of_the_same_name_is_counted_apart_with_a_warning():
    sweep(CODE, channels=Laplace(0.7), output="r.csv", **GOAL)
    twin = make_dataclass("Laplace", [], bases=(Laplace,), frozen=True)
    with pytest.warns(PolarWarning, match="another class of the same name"):
        sweep(CODE, channels=twin(0.7), output="r.csv", **GOAL)


def test_decoders_get_the_same_blocks_and_their_points_come_in_turn():
    points = sweep(CODE, channels=[Laplace(0.6), Laplace(0.8)], decoder=[SCL(4), SC(), Clipped(99)], **GOAL)
    assert [point.decoder[:2] for point in points] == ["li", "li", "sc", "sc", "Cl", "Cl"]
    assert [point.channel for point in points] == [Laplace(0.6), Laplace(0.8)] * 3
    assert [point.blocks for point in points] == [point.blocks for point in points[:2]] * 3
    assert all(point.reached for point in points)
    same = sweep(CODE, ebn0=1, decoder=[SC(), Clipped(99)], **GOAL)
    assert same[0].errors == same[1].errors


def test_a_decoder_that_joins_later_catches_up_on_the_same_blocks():
    first = sweep(CODE, ebn0=1, decoder=[SC(), SCL(2)], output="r.csv", max_errors=300, seed=1)
    later = sweep(CODE, ebn0=1, decoder=[Clipped(99), SC()], output="r.csv", max_errors=5)
    assert {(point.blocks, point.errors) for point in later} == {(first[0].blocks, first[0].errors)}


def test_paired_counts_stay_apart_from_other_draws():
    sweep(CODE, 0.4, output="r.csv", **GOAL)
    with pytest.warns(PolarWarning, match="on blocks of its own"):
        paired = sweep(CODE, 0.4, decoder="sc,ml", output="r.csv", **GOAL)
    assert paired == sweep(CODE, 0.4, decoder=[SC(), ML()], **GOAL)
    assert "successive cancellation, paired" in picture()


def test_joined_files_of_two_seeds_resume_under_one():
    sweep(CODE, 0.4, decoder="sc,ml", output="a.csv", max_errors=200, seed=1)
    sweep(CODE, 0.4, decoder="sc,scl", list_size=2, output="b.csv", max_errors=20, seed=2)
    Path("r.csv").write_text(Path("a.csv").read_text() + Path("b.csv").read_text().partition("\n")[2])
    with pytest.warns(PolarWarning, match="row of seed 1"):
        points = sweep(CODE, 0.4, decoder="sc,ml,scl", list_size=2, output="r.csv", max_errors=20)
    assert {(point.seed, point.blocks) for point in points} == {(1, int(rows("a.csv")[-1]["blocks"]))}


@pytest.mark.parametrize("counted_before", [False, True])
def test_saved_blocks_are_those_on_which_the_decoders_differ(counted_before):
    options = {"channels": Laplace(0.7), "decoder": [Clipped(), SC()], "output": "r.csv", **GOAL}
    if counted_before:
        sweep(CODE, **options)
    sweep(CODE, save_failures="lost", **options)
    assert len(list(Path("lost").glob("Laplace-scale0.7-*-lost-by-Clipped-*"))) == 3
    for path in Path("lost").iterdir():
        block, ours_lost = read_trace(path), "lost-by-sc" in path.name
        theirs = "".join(map(str, Clipped().decode(CODE, np.array([block.llr]))[0]))
        assert bool(Simulation.of(block).finish().block_error) == ours_lost == (theirs == block.message)
        assert bool(cli("explain --json --replay", path).json["block_error"]) == ours_lost


def test_the_command_compares_decoders():
    line = (
        "sweep --length 64 --bits 32 --max-errors 40 --seed 1 --erasure 0.3,0.4 --decoder sc,ml,scl --list 2"
    )
    points = cli(f"{line} --json --save-failures lost").json
    assert [point["decoder"] for point in points] == ["sc", "sc", "ml", "ml", "list2", "list2"]
    assert points[2]["errors"] < points[0]["errors"] and points[2]["blocks"] == points[0]["blocks"]
    lost = list(Path("lost").glob("*lost-by-sc*"))
    assert lost and not list(Path("lost").glob("*by-ml*"))
    for block in map(read_trace, lost):
        assert Simulation.of(block).finish().block_error
        assert not Simulation.of(replace(block, decoder=ML())).finish().block_error
    assert "3 decoders on the same blocks" in cli(line).out
    points = cli(f"{SHORT} --ebn0 1 --decoder sc,scl --list 2 --crc 0x7 --exact --json").json
    assert [(point["decoder"].split()[-1], point["ebn0"]) for point in points] == [("exact", 1)] * 2


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("sc,ml --list 2", "none of these decoders takes --list, which is for scl"),
        ("sc,SC", "given twice"),
        ("sc,ml --ebn0 1", "ml is for erasures"),
        ("sc,ml --method rare", "leave out --method rare"),
        ("sc,ml --bit-errors", "--bit-errors is for"),
        ("sc,", "--decoder must be"),
    ],
)
def test_decoders_that_cannot_be_compared_are_refused(options, words):
    assert words in refusal(f"{SHORT} --output r.csv --decoder {options}")
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"channels": []}, "empty"),
        ({"channels": [Laplace]}, "Laplace is a class"),
        ({"channels": [None]}, "each of the channels"),
        ({"channels": Laplace(1), "ebn0": 1}, "only one"),
        ({"channels": Laplace(1), "decoder": []}, "empty"),
    ],
)
def test_bad_lists_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        sweep(CODE, **options)


@pytest.mark.parametrize(
    ("channels", "texts"),
    [
        ([Tagged(scale, 3) for scale in (0.6, 0.8)], [">scale<", "Tagged(tag=3)<"]),
        ([Tagged(0.7, tag) for tag in (1, 2)], [">tag<", "Tagged(scale=0.7)<"]),
        ([Tagged(s, t) for s in (0.6, 0.7, 0.8) for t in (1, 2)], [">scale<", "(tag=1)<", "(tag=2)<"]),
        ([Tagged(0.6, 1), Tagged(0.7, 2)], [">Tagged(scale=0.6, tag=1)<"]),
        ([Tagged(0.7, tag) for tag in ("a", "$b$")], [">Tagged(scale=0.7, tag='$b$')<"]),
    ],
)
def test_a_plot_runs_along_the_field_that_varies(channels, texts):
    sweep(CODE, channels=channels, output="r.csv", **GOAL)
    drawn = picture()
    assert all(text in drawn for text in texts) and "Shannon" not in drawn


def test_a_field_named_like_our_axis_shares_its_plot():
    faded = make_dataclass("Faded", ["ebn0"], bases=(Channel,), namespace={"transmit": Laplace.transmit})
    faded.scale = 0.8
    sweep(CODE, channels=[faded(1), faded(2)], output="a.csv", **GOAL)
    sweep(CODE, ebn0=[1, 2], output="b.csv", **GOAL)
    assert all(text in picture("a.csv", "b.csv") for text in ("Eb/N0 (dB)", ", Faded<", ", AWGN<"))
    with pytest.raises(InputError, match="against scale"):
        picture(DATA / "sweep-v3.csv", "b.csv")


def test_the_sample_is_drawn_without_its_classes_and_keeps_counts_that_it_does_not_know():
    assert "Laplace, Clipped()<" in picture(DATA / "sweep-v3.csv")
    shutil.copy(DATA / "sweep-v3.csv", "r.csv")
    text = Path("r.csv").read_text().replace("paired,,", "paired,flips=7 passes2=3,")
    Path("r.csv").write_text(text)
    sweep(CODE, 0.4, output="r.csv", **GOAL)
    assert Path("r.csv").read_text().startswith(text) and "flips=7" in text
