"""The noise that a run really had. A user's channel need not deliver what was drawn for the block."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from automata.model.blocks.block import Block
from automata.model.soft import SEPARATOR, is_soft
from circuits.channels.laws import Struck

_RATIOS = {"0": math.inf, "1": -math.inf, "?": 0.0}


def with_observed_noise(block: Block, passages: Mapping[int, tuple[str | None, str]]) -> Block:
    """The block of a changed run, with the noise that its channels were seen to make.

    `passages` has, by channel number, the text of the symbol that went in, if known, and of the one that
    came out. The other channels keep what was drawn.
    """
    drawn, codeword = block.ratios, block.codeword
    ratios = list(drawn)
    for number, (taken, sent) in passages.items():
        if taken == sent == "?":  # lost before the channel
            continue
        ratio = float(sent.partition(SEPARATOR)[0]) if is_soft(sent) else _RATIOS.get(sent, drawn[number])
        if (fixed := block.scheme.fixed) and is_soft(sent):  # the wire has only the rounded value
            sign = -1 if taken in ("0", "1") and taken != codeword[number] else 1
            is_as_drawn = ratio == sign * fixed.quantized(drawn[number])
            ratio = sign * drawn[number] if is_as_drawn else ratio / 2**fixed.fraction
        is_mirrored = taken in ("0", "1") and taken != codeword[number]  # by a faulty encoder
        ratios[number] = 0.0 - ratio if is_mirrored else ratio
    if tuple(ratios) == drawn:
        return block
    sizes, signs = set(map(abs, ratios)), (-1 if bit == "1" else 1 for bit in codeword)
    flipped = tuple(number for number, sign in enumerate(signs) if sign * ratios[number] < 0)
    if block.medium.erases and sizes <= {0, math.inf}:
        erased = tuple(number for number, ratio in enumerate(ratios) if ratio == 0)
        return replace(block, erased=erased, flipped=flipped)
    law = block.medium.law
    if block.medium.harm == "flipped" and isinstance(law, Struck) and sizes == {law.size}:
        return replace(block, flipped=flipped)
    is_in_use = block.llr is not None and any(a == b for a, b in zip(ratios, drawn, strict=True))
    return replace(
        block, channel=block.channel if is_in_use else None, erased=(), flipped=(), llr=tuple(ratios)
    )
