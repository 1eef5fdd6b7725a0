"""What `info` says of a search for the cheapest tree."""

import pytest

from circuits import Code
from tests.support import cli

GOAL = "info --cheapest --length 64 --bits 32 --erasure 0.2 --target 0.01"


@pytest.mark.parametrize(
    ("options", "cost", "unit"), [("", 244, "devices"), ("--processors 4", 72, "cycles")]
)
def test_a_proven_tree(options, cost, unit):
    assert f"{cost} {unit}, proven the fewest" in cli(f"{GOAL} {options}").out
    found = cli(f"{GOAL} {options} --json").json
    assert found[unit] == found["lower_bound"] == cost


def test_a_tree_that_is_only_found(monkeypatch):
    code = Code.cheapest(64, 32, channel=0.2, target=0.01)
    vars(code)["search"] = code.search._replace(lower_bound=240, proven=False)
    monkeypatch.setattr("automata.choosing.decoders.RunOptions.chosen_any", lambda _: code)
    out = cli(GOAL).out
    assert "244 devices, found; no tree has fewer than 240" in out
    assert "proven" not in out
    assert cli(f"{GOAL} --json").json["lower_bound"] == 240


def test_a_shallow_tree_is_counted_at_the_length_asked_for():
    out = cli("info --cheapest --length 64 --bits 8 --erasure 0.1 --target 0.1").out
    assert "96 devices at the N asked for, proven the fewest" in out
