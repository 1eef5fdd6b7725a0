from html.parser import HTMLParser

import pytest
from hypothesis import given

from automata import Block, Record, Simulation, explain
from automata.model.symbols import BITS, ERASURE
from automata.player import write_html
from automata.player.address import Address
from automata.player.page import _page
from automata.player.scenes.scene import scene
from circuits import Circuit, Code, InputError
from circuits.support.text.names import label
from tests.support import EXAMPLE, blocks


@given(blocks(depth=4))
def test_a_scene_holds_the_record_and_its_explanation(block):
    shown, record, why = scene(Address(block)), Record(block), explain(block)
    labels = [node[0] for node in shown["nodes"]]
    told = [(tick, f"{labels[node]} {shown['situations'][k]['deed']}") for node, tick, k in shown["steps"]]
    assert told == [(each.tick, each.narration) for each in record.activations]

    passages = {}
    for source, target, _, forward, back in shown["tracks"]:
        passages |= {(labels[source], labels[target]): forward, (labels[target], labels[source]): back}
    for source, target in record.circuit.graph.edges:
        wire = record.wire(source, target)
        assert passages[label(source), label(target)] == (
            wire.symbol and (wire.symbol, wire.sent, wire.consumed)
        )

    chain = [shown["tracks"][index][:2] for index in shown["failure"]["chain"]] if shown["failure"] else []
    assert {(labels[a], labels[b]) for a, b in chain} == {
        (label(k.automaton), label(k.to)) for k in why.chain
    }


@given(blocks(depth=3, keep_going=True))
def test_each_formula_works_out_to_the_recorded_symbol(block):
    for activation in Record(block).activations:
        outputs = activation.rule.outputs(activation.symbols)
        assert [output.symbol for output in outputs] == list(activation.sent.values())
        for output in (output for output in outputs if output.working):
            letters = output.working.split(" = ")[0].translate(str.maketrans("−∨", "-|"))
            symbols = {
                letter: BITS.get(symbol, ERASURE)
                for letter, symbol in activation.rule.givens(activation.symbols)
            }
            assert eval(letters, symbols).text == output.symbol


def test_text_in_the_data_cannot_become_markup():
    def tags(text):
        found, parser = [], HTMLParser()
        parser.handle_starttag = lambda tag, _: found.append(tag)
        parser.feed(_page({"text": text}, live=False))
        return found

    assert tags("</script><img src=x><!-- $styles") == tags("plain")


def test_write_html_wants_a_block():
    with pytest.raises(InputError, match="takes a Block"):
        write_html(EXAMPLE, "run.html")


def test_objects_show_themselves_in_a_notebook_within_the_limit():
    simulation = Simulation(Circuit(EXAMPLE), seed=1)
    assert EXAMPLE._repr_svg_().startswith("<svg")
    assert simulation.circuit._repr_svg_().startswith("<svg")
    assert "<iframe" in simulation._repr_html_()
    assert simulation.step().step == 1  # showing it has not run it

    long = Code.classical(512, 1)
    assert (long._repr_svg_(), Circuit(long)._repr_svg_()) == (None, None)
    assert Simulation.of(Block.draw(long))._repr_html_() is None
