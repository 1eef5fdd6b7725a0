"""Other messages than the one sent, which pass the block's CRC and prove that the best decoder fails too."""

import math
from collections.abc import Iterable
from functools import reduce
from itertools import compress
from operator import xor
from typing import Any

import numpy as np

from automata.diagnosis.findings import rivalry
from automata.model.blocks.block import Block
from circuits.analysis.encoding import as_bits, as_word, encoded
from circuits.analysis.recovery import hidden_words
from circuits.analysis.systematic import message_channels
from circuits.support import limits
from circuits.support.orders import channel_numbers


def checked_word(block: Block, bits: str) -> str:
    """The message and its CRC that these K decisions stand for."""
    return as_word(encoded(block.code, bits)[message_channels(block.code)]) if block.systematic else bits


def _message_in(block: Block, word: str) -> str:
    return block.crc.message_of(word) if block.crc else word


def satisfies_crc(block: Block, bits: str) -> bool:
    """Whether the block has a CRC, and these K decisions pass it."""
    return block.crc is not None and block.crc.passes(checked_word(block, bits))


def fitting_rival(block: Block) -> dict[str, Any]:
    """On erasures, the findings `recoverable` and `two_messages`."""
    code, crc = block.code, block.crc
    if code.length > limits.RECOVERABILITY_LENGTH:
        return {"recoverable": None}
    pivots: dict[int, int] = {}
    syndromes = crc.syndromes(code.bits).of_bits if crc else []
    for bits, _ in hidden_words(code, block.erased_rows):
        word = checked_word(block, f"{bits:0{code.bits}b}"[::-1])
        # Two words that pass the CRC differ by one of syndrome 0. The syndrome goes in the high bits, where
        # elimination cancels it if it can.
        syndrome = reduce(xor, compress(syndromes, map("1".__eq__, word)), 0)
        total = syndrome << code.bits | int(word, 2)
        while (top := total.bit_length()) in pivots:
            total ^= pivots[top]
        if top <= code.bits:
            change = _message_in(block, f"{total:0{code.bits}b}")
            other = f"{int(block.message, 2) ^ int(change, 2):0{len(change)}b}"
            return {"recoverable": False, "two_messages": (block.message, other)}
        pivots[top] = total
    return {"recoverable": True}


def likeliest_rival(block: Block, candidates: Iterable[str]) -> dict[str, Any]:
    """On noise, the findings that follow from the likeliest of these words of K decisions."""
    ratios = np.array(block.ratios)[channel_numbers(block.code.length, block.order)]
    scale = 2.0**20  # so that no sum overflows

    def cost(bits: str) -> float:
        against = (ratios < 0) != encoded(block.code, bits).astype(bool)
        return math.fsum((abs(ratios[against]) / scale).tolist())

    others = set(candidates) - {block.sent_bits}
    costs = [(cost(bits), bits) for bits in others if block.crc is None or satisfies_crc(block, bits)]
    least, bits = min(costs, default=(math.inf, ""))
    if least == math.inf:
        return {"recoverable": None}
    sent = cost(block.sent_bits)
    advantage = 0.0 if math.isclose(sent, least, rel_tol=1e-12) else (sent - least) * scale
    return {"recoverable": None} | rivalry(block, _message_in(block, checked_word(block, bits)), advantage)


def differences(one: str, other: str) -> list[int]:
    places: list[int] = np.flatnonzero(as_bits(one) != as_bits(other)).tolist()
    return places
