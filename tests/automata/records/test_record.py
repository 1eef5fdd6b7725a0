import re

import pytest
from hypothesis import given

from automata import Block, Record
from automata.records.phases import phases
from circuits import Code, InputError
from tests.support import EXAMPLE, blocks


@given(blocks(3) | blocks(3, keep_going=True))
def test_the_state_read_backwards_is_that_of_playing_forwards(block):
    record = Record(block)
    graph = record.circuit.graph
    wires, states = dict.fromkeys(graph.edges), []
    for step in record.activations:
        states.append(dict(wires))
        for *edge, port in graph.in_edges(step.automaton, data="target_port"):
            if port in step.consumed:
                wires[tuple(edge)] = None
        for *edge, port in graph.out_edges(step.automaton, data="source_port"):
            if port in step.sent:
                wires[tuple(edge)] = step.sent[port]
    for step, expected in reversed(list(enumerate([*states, wires]))[::3]):
        state = record.state(step)
        assert state.wires == expected
        assert sum(each.activations for each in state.automata.values()) == step


def test_a_decoder_keeps_what_the_appendix_draws_inside_it():
    record = Record(Block(Code("2UU"), "10", []))
    steps = [0] + [each.step for each in record.history("decoder:W:0")]
    assert [record.automaton("decoder:W:0", step)[1:] for step in steps] == [
        ({}, "decoder rule 1"),
        ({"y": "1", "z": "0"}, "decoder rule 2"),
        ({"û": "1"}, "decoder rule 3"),
        ({}, None),
    ]


@given(blocks(4) | blocks(4, keep_going=True))
def test_each_narration_is_one_line_with_the_real_values(block):
    letters = {"encoder": "u v", "channel": "x", "decoder rule 1": "y z", "decoder rule 2": "û y z"}
    for step in Record(block).activations:
        assert "\n" not in step.narration
        real = dict(zip(letters.get(step.rule, "").split(), step.symbols, strict=False))
        for letter, symbol in re.findall(r"(?<![+−]) (\w) = ([01?])", step.narration) if real else ():
            assert real[letter] == symbol
        for symbol in step.sent.values():
            assert symbol in step.narration.split(" ", 2)[2]


@given(blocks(4))
def test_phases_cover_the_run(block):
    record = Record(block)
    steps = [
        step for each in phases(record.activations) for step in range(each.first_step, each.last_step + 1)
    ]
    assert steps == list(range(1, len(record) + 1))


def test_asking_for_what_is_not_there():
    record = Record(Block(EXAMPLE, "10", []))
    with pytest.raises(InputError, match="from 0 to 64"):
        record.state(65)
    with pytest.raises(InputError, match="no automaton"):
        record.history("decoder:W++:0")
    with pytest.raises(InputError, match="no wire"):
        record.wire("channel:0", "channel:1")
