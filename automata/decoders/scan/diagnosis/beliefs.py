"""What belief propagation hears on noise, pass after pass, without a run. It rounds as the automata do."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from automata.decoders.sc.arrays import Floats, rule_1, totals
from automata.decoders.scan.diagnosis.peeling import Split, Tree, tree_of
from automata.diagnosis.rivals import satisfies_crc
from automata.model.blocks.block import Block
from automata.model.soft import Arithmetic
from circuits.analysis.encoding import as_word
from circuits.support.orders import channel_numbers


def beliefs(block: Block) -> Iterator[Floats]:
    """The K ratios that reach the utilized receivers in each pass, without end."""
    code, exact, unit = block.code, block.exact, Arithmetic.of(block.ratios, block.exact).unit
    ratios = np.array(block.ratios)[channel_numbers(code.length, block.order)] / unit
    # A frozen subtree replies +∞ everywhere, unless a channel that is certain contradicts it.
    tree = tree_of(code, merged="" if np.isinf(ratios).any() else "F")
    kept: dict[int, Floats] = {}  # each vertex's v̂
    heard: list[Floats] = []

    def reply(vertex: Tree, values: Floats) -> Floats | None:
        """The beliefs that a vertex sends back, or None if all are 0 and so change no sum."""
        if vertex == "F":
            return np.full(len(values), np.inf)
        if not isinstance(vertex, Split):
            heard.append(values)
            return None
        y, z, before = values[0::2], values[1::2], kept.get(vertex.number)
        u = reply(vertex.flat, rule_1(y, z if before is None else totals(z, before), exact))
        through = None if u is None else rule_1(y, u, exact)
        v = reply(vertex.sharp, z if through is None else totals(through, z))
        if v is not None:
            kept[vertex.number] = v
        elif u is None:
            return None
        back = np.zeros(len(values))
        if u is not None:
            back[0::2] = rule_1(u, z if v is None else totals(v, z), exact)
        back[1::2] = through if v is None else v if through is None else totals(v, through)
        return back

    while True:
        heard.clear()
        reply(tree, ratios)
        with np.errstate(over="ignore"):
            scaled = np.concatenate([np.zeros(0), *heard]) * unit
        yield scaled


def decided(heard: Floats) -> str:
    return as_word((heard < 0).astype(np.uint8))


def saving_passes(block: Block, most: int) -> int | None:
    """The lowest limit on the passes, up to `most`, with which belief propagation saves the block."""
    for number, heard in enumerate(islice(beliefs(block), most), 1):
        bits = decided(heard)
        if bits == block.sent_bits and heard.all():
            return number
        if satisfies_crc(block, bits):  # no run goes further
            break
    return None
