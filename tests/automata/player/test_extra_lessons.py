"""What the extra lessons on erasures say in words is true of the runs that they show."""

import re
from dataclasses import replace
from itertools import product

import pytest

from automata import Record, explain
from automata.player.address import Address
from automata.teaching.lessons.catalogue import course
from automata.teaching.tasks import KINDS
from circuits import Code, PolarWarning
from tests.support import ASSEMBLED, subsets


def address_of(name, page):
    return Address.of(course().page(name, page).fields)


def block_of(name, page):
    return address_of(name, page).block


def result_of(block, **changes):
    return Record(replace(block, **changes)).result


def failing(block):
    patterns = subsets(range(block.code.length))
    return [erased for erased in patterns if result_of(block, erased=erased).block_error]


def codewords(block):
    """The codeword of each message."""
    messages = map("".join, product("01", repeat=block.code.bits))
    return {message: result_of(block, message=message).codeword for message in messages}


def test_the_recoverable_block_loses_every_copy_of_the_worse_channel():
    shown = address_of("recoverable", 2)
    record = Record(shown.block)
    last = record.activations[int(shown.step) - 4 : int(shown.step)]
    assert [each.automaton for each in last] == [f"decoder:W:{copy}" for copy in range(4)]
    assert all(each.symbols[:2].count("?") == 1 and each.symbols[2] == "?" for each in last)
    why = explain(block_of("recoverable", 3))
    assert why.recoverable and list(why.cause) == [1, 2, 4, 6]
    assert block_of("recoverable", 3).code.frozen[:4] == (0, 1, 2, 4)


def test_the_delivered_bits_add_up_to_those_of_the_top_five_senders():
    block = block_of("recoverable", 4)
    assert result_of(block).received.replace("?", "") == "1011"
    for sender in range(8):
        alone = result_of(block, code=Code.from_frozen(8, []), message=f"{128 >> sender:08b}")
        assert alone.received.count("1") % 2 == (sender < 5)


def test_two_messages_fit_the_block_that_is_not_recoverable():
    block = block_of("recoverable", 6)
    assert not explain(block).recoverable
    words = codewords(block)
    assert [place for place in range(8) if words["1011"][place] != words["0011"][place]] == list(block.erased)


def test_the_assembled_automata():
    blocks = [block_of("assembled", page) for page in range(2, 8)]
    assert [block.code for block in blocks] == ASSEMBLED
    silent, twice, bare, four_times, two_blocks, parity = blocks
    assert block_of("assembled", 1).code == four_times.code
    assert (failing(silent), failing(twice), failing(four_times)) == ([], [[0, 1]], [[0, 1, 2, 3]])
    assert (codewords(twice)["1"], codewords(four_times)["1"]) == ("11", "1111")
    assert failing(bare) == [erased for erased in subsets(range(2)) if erased]
    assert failing(two_blocks) == [e for e in subsets(range(4)) if {0, 1} <= set(e) or {2, 3} <= set(e)]
    assert all(word.count("1") % 2 == 0 for word in codewords(parity).values())
    assert failing(parity) == [erased for erased in subsets(range(4)) if len(erased) > 1]


def test_pruning_keeps_the_codewords_and_the_failures():
    full, pruned = block_of("prune", 1), block_of("prune", 4)
    before, after = codewords(full), codewords(pruned)
    assert before != after and set(before.values()) == set(after.values())
    assert failing(full) == failing(pruned)


def test_the_cheapest_tree_answers_the_first_task_of_its_lesson():
    grown, shown = block_of("cheapest", 1).code, block_of("cheapest", 3).code
    assert KINDS["cheaper"](0).givens() == {"code": str(grown), "erasure": 0.45, "epsilon": 0.3}
    assert KINDS["cheapest"](0).code != grown
    with pytest.warns(PolarWarning, match="8 channels is 2 of its blocks"):
        assert shown == Code.cheapest(8, grown.bits, channel=0.45, target=0.3)
    assert (grown.length, grown.devices, grown.bits) == (8, 24, 1)
    assert (2 * shown.length, 2 * shown.devices, 2 * shown.bits) == (8, 12, 2)
    assert 2 * shown.union_bound(0.45) < 0.3


def test_the_table_of_longer_codes():
    grown = Code.grow(0.5, 8)
    best = Code.cheapest(256, grown.bits, channel=0.5, target=grown.union_bound(0.5))
    assert best.search.proven
    codes = Code.classical(256, grown.bits), grown, grown.prune(), best
    printed = re.findall(r"\d,\d{3}", course().page("cheapest", 4).text)
    assert printed == [f"{int(256 * code.expected_tau):,}" for code in codes]


def test_only_the_systematic_message_appears_in_the_codeword():
    plain, systematic, pruned = (result_of(block_of("systematic", page)) for page in (1, 3, 4))
    shown = ["".join(result.codeword[channel] for channel in (3, 5, 6, 7)) for result in (plain, systematic)]
    assert shown == ["0101", "1011"] and systematic.decoded == "1011"
    assert systematic.estimate == systematic.codeword == pruned.codeword
    assert systematic.block.sent_bits != pruned.block.sent_bits
