"""K from a rate or a target, and the leaves on either side of the cut."""

from pathlib import Path

import pytest
from hypothesis import given

from automata.player.address import Address, read_fields
from circuits import Code, InputError, PolarWarning
from circuits.analysis.margins import margins
from circuits.channels import exact_erasure
from tests.support import cli, codes, refusal


def test_a_target_is_the_same_everywhere():
    code = Code.classical(256, 59, 0.4)
    assert code.union_bound(0.4) <= 1e-6 < Code.classical(256, 60, 0.4).union_bound(0.4)
    assert Code.classical(256, erasure=0.4, target=1e-6) == code
    assert cli("info --length 256 --erasure 0.4 --target 1e-6 --json").json["code"] == str(code)
    assert cli("info --length 256 --design-erasure 0.4 --target 1e-6 --json").json["code"] == str(code)
    assert Address.of(read_fields("length=256&erasure=0.4&target=1e-6")).block.code == code


def test_a_bound_equal_to_the_target_meets_it():
    assert Code.classical(2, erasure=0.1, target=0.01).bits == 1


def test_a_rate_says_how_it_was_rounded():
    assert cli("export --form code --length 8 --rate 50%")[1:] == ("222FF2FU22FU2UU\n", "")
    assert "2.667 bits; rounded down to K = 2" in cli("info --length 8 --rate 1/3").err
    assert "K = 2" in Address.of(read_fields("length=8&rate=0.3")).warnings[0]
    with pytest.warns(PolarWarning, match="rounded down") as caught:
        assert Code.classical(8, rate=0.49).bits == 3
    assert caught[0].filename == __file__
    with pytest.raises(InputError, match="exactly one"):
        Code.classical(8, 4, rate=0.5)


def test_a_ranking_gives_the_order_and_the_channel_gives_k():
    Path("r.txt").write_text("7 6 5 3 4 2 1 0")
    line = "--length 8 --ranking r.txt --ranking-order best-first"
    assert cli(f"info {line} --rate 0.25 --json").json["bits"] == 2
    points = cli(f"sweep {line} --target 0.2 --erasure 0.1,0.5 --max-blocks 99 --workers 1 --json").json
    assert [point["bits"] for point in points] == [6, 2]


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("--length 8 --target 1e-6", "no K meets the target 1e-06 at N = 8 and Z = 0.5"),
        ("--length 8 --target 0", "at least"),
        ("--length 8 --rate 0.1", "less than one bit"),
        ("--length 8 --rate 4", "K/N"),
        ("--length 8 --rate 0.5 --bits 4", "--bits and --rate each choose K"),
        ("--length 8 --target 0.5 --frozen 0,1", "--frozen and --target"),
        ("--rate 0.5", "--rate needs --length"),
    ],
)
def test_refusals(line, said):
    assert said in refusal(f"info {line}")


@given(codes())
def test_the_margins_are_the_extremes_of_all_leaves(code):
    found, leaves = margins(code, 0.3), {leaf.path: leaf for leaf in code.leaves}
    for role, sign, listed in (("utilized", -1, found.weakest), ("frozen", 1, found.best_frozen)):
        every = sorted(sign * exact_erasure(0.3, path) for path in leaves if leaves[path].role == role)
        assert [sign * each.erasure for each in listed] == pytest.approx([float(z) for z in every[:5]])
    for each in found.weakest:
        leaf = leaves[each.path]
        assert each.bits == range(leaf.first_bit, leaf.first_bit + leaf.copies)


def test_info_names_the_weak_bits_and_the_gap():
    found = cli("info --length 8 --bits 4 --erasure 0.4 --json").json
    assert (found["capacity"], found["gap_to_capacity"]) == (0.6, 0.1)
    assert (found["weakest"][0]["index"], found["best_frozen"][0]["index"]) == (3, 4)
    out = cli("info --erasure 0.9").out
    assert "R is 0.15 above it" in out
    assert ["W♯♯", "3", "0.6561", "0-1"] in map(str.split, out.splitlines())
