"""A run told phase by phase: the automata of one vertex following one rule together."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from automata.engine.activation import Activation, rule_of
from automata.model.blocks.block import Block
from automata.model.soft import shown
from circuits.support.orders import channel_numbers
from circuits.support.text.names import Place
from circuits.support.text.words import indexed_label, vertex_label


class Phase(NamedTuple):
    tick: int
    vertex: str
    rule: str
    first_step: int
    last_step: int
    who: str  # "decoders of W♭"
    what: str  # what they did, with their symbols side by side as words
    pass_number: int = 1


def phases(activations: Iterable[Activation], block: Block | None = None) -> Iterator[Phase]:
    """A word lists its automata by number. One to or from the channels is in the order of `block`."""
    numbers = channel_numbers(block.code.length, block.order) if block and block.order != "paper" else None
    for (tick, vertex, _, _), group in groupby(activations, _likeness):
        steps = list(group)
        rule, kind = rule_of(steps[0]), steps[0].kind
        who = kind + "s" * (len(steps) > 1) + ("" if kind == "channel" else f" of {indexed_label(vertex)}")
        listed = sorted(steps, key=_number) if numbers and kind == "channel" else steps
        columns = [
            [step.symbols[k] for step in listed if k < len(step.symbols)] for k in range(len(rule.ports))
        ]
        words = [_side_by_side(column) for column in columns]
        if rule.sends and not steps[-1].sent:
            what = f"{words[0]} arrives: BlockError"
        elif kind == "channel" and block and (sent := block.transmission) and len(steps) == block.code.length:
            arrived = (
                sent.received(words[0])
                if sent.llr is None
                else _side_by_side([f"{each:+}" for each in sent.llr])
            )
            leaves = f"{words[0]} is sent as {sent.matching.word(words[0])}"
            what = f"by {sent.code.fit}, {leaves}, which becomes {arrived}"
        else:
            meets_channels = not vertex and kind in ("encoder", "decoder")
            pairs = _side_by_side(_pairs(steps, numbers if meets_channels else None))
            what = rule.together.format(*words, pairs=pairs, vertex=vertex_label(vertex))
            what += rule.upshot(*columns) if rule.upshot else ""
            if clipped := sum(rule_of(step).is_clipped for step in steps):
                what += ", clipped" if len(steps) == 1 else f"; {clipped} clipped"
            for child in (vertex + "-", vertex + "+"):
                what = what.replace(vertex_label(child), indexed_label(child))
        yield Phase(tick, vertex, rule, steps[0].step, steps[-1].step, who, what, steps[0].pass_number)


def _number(step: Activation) -> int:
    return Place.of(step.automaton).number


def _pairs(steps: list[Activation], numbers: list[int] | None) -> list[str]:
    """What the devices sent on their upper and lower pins: from the top, or by the `numbers` of the rows."""
    if numbers is None:
        return [symbol for step in steps for symbol in step.symbols[-2:]]
    sent = {
        numbers[2 * _number(step) + pin]: each for step in steps for pin, each in enumerate(step.symbols[-2:])
    }
    return [sent[number] for number in sorted(sent)]


def _likeness(step: Activation) -> tuple[int, str, str, object]:
    return step.tick, Place.of(step.automaton).vertex, step.rule, rule_of(step).shape


def _side_by_side(symbols: list[str]) -> str:
    """
    >>> _side_by_side(["0", "?"]), _side_by_side(["+1.5", "-2.0"])
    ('0?', '[+1.5, −2]')
    """
    if len(word := "".join(symbols)) == len(symbols) and not word.strip("01?"):
        return word
    symbols = list(map(shown, symbols))
    word = "".join(symbols)
    return word if len(word) == len(symbols) or len(symbols) == 1 else f"[{', '.join(symbols)}]"
