"""What the first seven lessons say in words is true of the runs and the codes that they show."""

from dataclasses import replace
from itertools import pairwise, product
from math import log2

import pytest

from automata import Record, explain
from automata.player.address import Address
from automata.player.scenes.polarization import polarization
from automata.player.scenes.scene import scene
from automata.teaching.lessons.catalogue import course
from automata.teaching.lessons.figures import Figures
from circuits import Code
from tests.support import subsets

TASKS = {
    "problem": "repeat",
    "butterfly": "decode",
    "polarization": "z",
    "capacity": "frozen",
    "growth": "grow",
    "saving": "devices",
    "lost": "repair",
}


def page_of(name, heading):
    (page,) = (page for page in course().lessons[name] if page.heading.startswith(heading))
    return page


def block_of(name, heading):
    return Address.of(page_of(name, heading).fields).block


def result_of(block, **changes):
    return Record(replace(block, **changes)).result


def failing(block):
    return [each for each in subsets(range(block.code.length)) if result_of(block, erased=each).block_error]


def grown(n):
    return Figures({"view": "polarization", "n": str(n), "z": "0.5"})


@pytest.mark.parametrize(("name", "kind"), TASKS.items())
def test_a_lesson_chooses_the_parts_of_each_page_and_ends_with_its_task(name, kind):
    *pages, last = course().lessons[name]
    assert all(page.show for page in pages)
    assert last.task["kind"] == kind


def test_the_course_starts_from_bits_and_channels_alone():
    assert {part for page in course().lessons["problem"][:-1] for part in page.show} == {"bits", "words"}


def test_repetition_trades_the_rate_for_the_risk():
    assert [result_of(block_of("problem", each)).decoded for each in ("A bit", "A channel")] == ["1", "?"]
    for heading, length in (("Say it again", 4), ("The price", 8)):
        block = block_of("problem", heading)
        assert [result_of(block, message=bit).codeword for bit in "01"] == ["0" * length, "1" * length]
        assert block.code.union_bound(0.5) == pytest.approx(0.5**length)
        assert not result_of(block).block_error
    assert failing(block_of("problem", "Say it again")) == [[0, 1, 2, 3]]


@pytest.mark.parametrize(
    ("heading", "rule"),
    [
        ("The encoder", "encoder"),
        ("The worse channel", "decoder rule 1"),
        ("Feedback", "frozen receiver"),
        ("The better channel", "decoder rule 2"),
        ("The way back", "decoder rule 3"),
    ],
)
def test_a_page_of_the_butterfly_stands_at_the_rule_that_it_tells_of(heading, rule):
    shown = scene(Address.of(page_of("butterfly", heading).fields))
    (_, tick, situation), *later = shown["steps"][shown["step"] - 1 :]
    assert shown["situations"][situation]["rule"] == rule
    assert not later or later[0][1] > tick


def test_the_butterfly_sends_the_sum_above_and_loses_its_bit_only_to_two_erasures():
    block = block_of("butterfly", "The better channel")
    assert failing(block) == [[0, 1]]
    for u, v in product((0, 1), repeat=2):
        assert result_of(block, code=Code("2UU"), message=(u, v)).codeword == f"{u ^ v}{v}"
    erased = [list(block_of("butterfly", each).erased) for each in ("Feedback", "One bit", "Predict")]
    assert erased == [[0], [1], [0]]


def test_the_leaves_polarize_and_keep_their_mean():
    levels = polarization("0.5")["levels"]
    assert 0 < levels[4]["good"] == levels[4]["bad"] < 0.25
    assert levels[20]["good"] + levels[20]["bad"] > 0.9
    assert {level["mean"] for level in levels} == {0.5}
    assert polarization("0.3")["levels"][20]["good"] == pytest.approx(0.7, abs=0.03)


def test_half_of_the_channels_deliver_and_the_bound_has_two_terms():
    block = block_of("capacity", "The most")
    assert block.code.length - len(block.erased) == 4
    figure = Figures(page_of("capacity", "How good").fields)
    assert float(figure("Z W♯♯♭")) + float(figure("Z W♯♯♯")) == pytest.approx(float(figure("bound")), 1e-3)


def test_the_rate_climbs_while_the_target_tightens():
    levels = polarization("0.5")["levels"]
    rates = [level["rate"] for level in levels]
    assert all(before <= after < 0.5 for before, after in pairwise(rates[4:]))
    assert all(before["epsilon"] > after["epsilon"] for before, after in pairwise(levels))
    assert all(float(grown(n)("bound")) < levels[n]["epsilon"] for n in (6, 10, 14))


def test_each_page_of_the_growth_leaves_open_just_what_the_rule_goes_on_to_split():
    threshold = float(Figures(page_of("growth", "The grown tree").fields)("threshold"))
    assert threshold == 0.0625 == 1 - 0.9375
    for heading in ("When to stop", "Still in", "Two can stop"):
        code = block_of("growth", heading).code
        erasures = {leaf.path: code.erasures(0.5)[leaf.path] for leaf in code.leaves}
        going_on = {path for path, z in erasures.items() if min(z, 1 - z) > threshold + 1e-12}
        assert set(page_of("growth", heading).open) == going_on


def test_half_of_the_senders_of_the_grown_tree_stop_early():
    code = block_of("growth", "Counting").code
    depths = [len(leaf.path) for leaf in code.leaves for _ in range(code.length >> len(leaf.path))]
    assert sorted(depths) == [2] * 4 + [3] * 4
    assert sum(depths) == code.devices


def test_the_grown_tree_does_the_work_of_the_full_one():
    full, pruned = (block_of("saving", each).code for each in ("The full circuit", "The pruned circuit"))
    assert (full.bits, full.frozen) == (pruned.bits, pruned.frozen)
    assert full.union_bound(0.5) == pytest.approx(pruned.union_bound(0.5))


def test_the_table_of_savings():
    *_, (_, _, (_, *written)) = page_of("saving", "Short codes").body
    rows = [[grown(n)(name) for name in ("N", "depth", "tau", "saving")] for n in (3, 5, 8, 12, 20)]
    assert [[cell[-1] for cell in row[1:]] for row in written] == rows


def test_a_good_step_doubles_the_digits_and_a_bad_one_costs_less_than_one():
    for z in (1 / 2, 1 / 4, 1 / 16):
        erasures = Code("2FU").erasures(z)
        assert log2(erasures["+"]) == pytest.approx(2 * log2(z))
        assert 0 < log2(erasures["-"]) - log2(z) < 1
    figures = polarization("0.5")
    assert figures["digits"][:4] == [1, 2, 4, 8]
    assert [figures["levels"][n]["goodSteps"] for n in (5, 10, 20)] == [3, 4, 5]
    assert figures["levels"][8]["good"] + figures["levels"][8]["bad"] > 0.5


def test_the_lost_block_has_fewer_erasures_and_one_delivery_repairs_it():
    saved, lost = block_of("lost", "Many erasures"), block_of("lost", "Fewer erasures")
    why = explain(lost)
    assert result_of(saved).decoded == saved.message
    assert len(saved.erased) > len(lost.erased)
    assert (list(why.cause), len(why.repair)) == ([4, 5, 6, 7], 1)
    assert result_of(lost, erased=why.cause, keep_going=True).decoded == "1?"
    assert not result_of(lost, erased=tuple(set(lost.erased) - set(why.repair))).block_error
