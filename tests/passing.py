"""What the batch tests of the decoders that pass again share: blocks, and their runs on the automata."""

from dataclasses import replace

import numpy as np

from automata import Block, Simulation
from automata.batch.choices import Decoding
from automata.batch.kinds import kind_of
from automata.batch.layout import layout_of
from automata.batch.sending import Source
from circuits import Code
from circuits.channels import medium_of

#: A full tree, a pruned one, and one that no design would give, with frozen leaves below utilized ones.
CODES = [Code.classical(16, 9), Code("222F2FU2FU2U2FU"), Code("222UF22FUU22U2FF2F2UF")]


def text(symbols):
    return "".join("01?"[symbol] for symbol in symbols)


def judged_and_run(code, channel, decoder, systematic, blocks=12):
    """The batch engine's verdicts on some blocks, and for each the block and the result of the automata."""
    medium, decoding = medium_of(channel), Decoding(decoder, systematic, not medium_of(channel).erases)
    ((_, sent),) = Source(layout_of(code), medium, decoding, seed=1).rounds(64 * blocks, blocks)
    runs = []
    for message, ratios in zip(sent.messages, sent.ratios, strict=True):
        mode = {"decoder": decoder, "systematic": systematic, "order": medium.order, "keep_going": True}
        noise = (
            {"erased": np.flatnonzero(ratios == 0).tolist()} if medium.erases else {"llr": ratios.tolist()}
        )
        block = Block.draw(code, message=text(message), **noise, **mode)
        runs.append((block, Simulation.of(block).finish()))
    return sent, kind_of(decoder, erases=medium.erases).judge(sent), runs


def is_lost(block):
    return Simulation.of(replace(block, keep_going=False)).finish().block_error is not None
