"""What the lessons say in words is true of the runs that they show."""

from dataclasses import replace
from itertools import product

import pytest

from automata import Record, explain
from automata.player.address import Address
from automata.player.scenes.scene import scene
from automata.teaching.lessons.catalogue import course
from tests.support import ASSEMBLED, subsets


def block_of(name, page):
    return Address.of(course().page(name, page).fields).block


def result_of(block, **changes):
    return Record(replace(block, **changes)).result


def failing(block):
    return [
        erased for erased in subsets(range(block.code.length)) if result_of(block, erased=erased).block_error
    ]


def codewords(block):
    return {result_of(block, message=bits).codeword for bits in product((0, 1), repeat=block.code.bits)}


def test_every_page_is_fixed_and_lights_a_vertex_that_exists():
    for page in (page for pages in course().lessons.values() for page in pages):
        block = block_of(page.lesson, page.place)
        assert block.message == block_of(page.lesson, page.place).message
        assert page.fields.keys() & {"seed", "erase", "flip", "llr"}
        assert page.vertex is None or page.vertex in block.code.erasures(0.5)


@pytest.mark.parametrize(
    ("name", "page", "rule"),
    [
        ("recoverable", 1, "channel"),
        ("recoverable", 2, "decoder rule 1"),
        ("systematic", 2, "encoder"),
    ],
)
def test_a_page_stands_at_the_end_of_the_rule_that_it_tells_of(name, page, rule):
    shown = scene(Address.of(course().page(name, page).fields))
    (_, tick, situation), *later = shown["steps"][shown["step"] - 1 :]
    assert shown["situations"][situation]["rule"] == rule
    assert not later or later[0][1] > tick


def test_the_assembled_automata():
    blocks = [block_of("assembled", page) for page in range(1, 7)]
    assert [block.code for block in blocks] == ASSEMBLED
    assert failing(blocks[3]) == [[0, 1, 2, 3]]
    assert failing(blocks[4]) == [e for e in subsets(range(4)) if {0, 1} <= set(e) or {2, 3} <= set(e)]
    assert all(word.count("1") % 2 == 0 for word in codewords(blocks[5]))
    assert min(map(len, failing(blocks[5]))) == 2


def test_the_lost_bit_is_the_sum_of_the_delivered_channels():
    block = block_of("recoverable", 4)
    assert explain(block).recoverable
    for bits in product((0, 1), repeat=4):
        assert result_of(block, message=bits).received.count("1") % 2 == bits[0]
    assert result_of(block_of("recoverable", 5)).decoded == block.message


def test_pruning_keeps_the_codewords_and_the_failures():
    full, pruned = block_of("prune", 1), block_of("prune", 3)
    assert (codewords(full), failing(full)) == (codewords(pruned), failing(pruned))


def test_only_the_systematic_message_appears_in_the_codeword():
    plain, systematic, pruned = (result_of(block_of("systematic", page)) for page in (1, 3, 4))
    shown = ["".join(result.codeword[channel] for channel in (3, 5, 6, 7)) for result in (plain, systematic)]
    assert shown[0] != shown[1] == systematic.decoded == "1011"
    assert systematic.estimate == systematic.codeword == pruned.codeword


def test_every_lesson_ends_with_a_task_and_every_page_is_short():
    for pages in course().lessons.values():
        assert pages[-1].task
        assert max(len(page.text.split()) for page in pages) <= 55
