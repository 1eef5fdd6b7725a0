"""The tasks that reshape a tree judge every tree of depth 3 as its `Code` would be judged."""

from itertools import product

import pytest

from automata.teaching.tasks import KINDS
from automata.teaching.tasks.pictures import label
from circuits import Code
from circuits.channels import BEC
from circuits.trees.cheapest import cheapest


def trees(depth):
    below = product(trees(depth - 1), repeat=2) if depth else ()
    return ["F", "U", *(f"2{flat}{sharp}" for flat, sharp in below)]


def letters(code):
    """A code as a student's answer."""
    roles = {"frozen": "F", "utilized": "U", "split": "2"}
    return {label(vertex.path): roles[vertex.role] for vertex in code.vertices()}


def cheapest_of(given):
    grown = Code(given["code"])
    return Code(cheapest(BEC(given["erasure"]), grown.depth, grown.bits, given["epsilon"]).text)


@pytest.mark.parametrize(("kind", "seed"), [("cheaper", 0), ("cheaper", 1), ("cheapest", 0)])
def test_exactly_the_trees_that_keep_the_promise_with_few_enough_devices_pass(kind, seed):
    task = KINDS[kind](seed)
    given, key = task.givens(), task.key()
    grown, kept = Code(given["code"]), []
    assert grown == Code.grow(given["erasure"], 3, given["epsilon"])
    for code in map(Code, trees(3)):
        verdict = key.judge(letters(code))
        if code.union_bound(given["erasure"]) * 8 / code.length > given["epsilon"]:
            assert not verdict.right and "bound is too large" in verdict.words
            assert letters(code)[verdict.at] == "U"
        elif 8 * code.rate < grown.bits:
            assert not verdict.right and "too few bits" in verdict.words
        else:
            kept.append((8 * code.expected_tau, verdict))
    fewest = min(devices for devices, _ in kept)
    for devices, verdict in kept:
        assert verdict.right == (devices < grown.devices if kind == "cheaper" else devices == fewest)
        assert ("No tree does it with fewer" in verdict.words) == (devices == fewest)
        assert ("saves no devices" if devices >= grown.devices else f" {fewest} devices") in verdict.words


@pytest.mark.parametrize("length", [8, 16])
def test_pruning_is_not_enough_and_gets_a_hint(length):
    task = KINDS["cheapest"](2, length=length)
    verdict = task.judge(letters(task.code.prune()))
    assert not verdict.right and "Try utilizing a vertex" in verdict.words
    assert task.judge(letters(cheapest_of(task.givens()))).right


def test_a_vertex_at_the_greatest_depth_cannot_be_split():
    assert KINDS["cheaper"](0).judge({"W♯♯♯": "2"}) == (False, "W♯♯♯ cannot be 2.", "W♯♯♯")
