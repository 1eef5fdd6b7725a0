"""What the lesson on belief propagation claims."""

import re

import pytest

from automata import Block, Record, Simulation
from automata.model.decoding.registry import DECODERS
from automata.player.address import Address
from automata.teaching.lessons import reading
from automata.teaching.lessons.catalogue import course
from tests.support import HAMMING, ROOT, subsets

needs_ml = pytest.mark.skipif("ml" not in DECODERS, reason="the lesson then has no pages on ml")


def page(heading):
    (found,) = (each for each in course().lessons["beliefs"] if each.heading == heading)
    return found


def record(heading):
    return Record(Address.of(page(heading).fields).block)


def shown(heading):
    return record(heading).activations[int(page(heading).fields["step"]) - 1]


def test_the_second_pass_finds_the_bit_that_successive_cancellation_loses():
    lost, saved = record("One look at each bit").result, record("A second pass").result
    assert lost.received == saved.received
    assert (lost.block_error.bit, saved.details["decisions"][:2]) == (0, ("?011", "1011"))
    first, told, second = map(shown, ("Reply with what you know", "The frozen bit speaks", "A second pass"))
    assert (first.automaton, first.consumed["input"], first.sent["reply"]) == ("receiver:W-++:0", "?", "?")
    assert (told.automaton, told.pass_number, told.consumed["lower_reply"]) == ("decoder:W:0", 1, "0")
    assert (second.automaton, second.pass_number, second.sent) == ("decoder:W:0", 2, {"upper_out": "1"})


@needs_ml
def test_ml_saves_both_words_and_belief_propagation_only_the_first():
    assert record("ML on the same word").result.received == record("A second pass").result.received
    assert "1 + a = 0" in shown("ML on the same word").narration
    stuck, solved = record("Stuck").result, record("ML is not stuck").result
    assert stuck.received == solved.received and stuck.block_error
    assert (solved.decoded, solved.unknowns) == ("1011", 1)


@needs_ml
@pytest.mark.thorough
def test_the_table_counts_the_patterns_that_each_decoder_loses():
    blocks = [
        [Block(HAMMING, "1011", each, decoder=name) for each in subsets(range(8))]
        for name in ("sc", "scan", "ml")
    ]
    counts = [sum(Simulation.of(block).finish().block_error is not None for block in each) for each in blocks]
    assert re.findall(r"1\d\d", page("Three decoders in order").text) == list(map(str, counts))


def test_without_ml_the_lesson_loses_only_the_pages_that_run_it(monkeypatch):
    whole = [each.heading for each in course().lessons["beliefs"] if each.fields.get("decoder") != "ml"]
    monkeypatch.setattr(reading, "DECODERS", DECODERS.keys() - {"ml"})
    pages = reading.read_lesson(ROOT / "automata/decoders/scan/15-beliefs.md", "beliefs", is_ours=True)
    assert [(each.place, each.heading) for each in pages] == list(enumerate(whole, start=1))
