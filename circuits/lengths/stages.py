"""The stages of a chain of 5G, with the clause of TS 38.212 for each, and the word that each one gives."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from circuits.analysis.encoding import as_bits
from circuits.lengths import patterns
from circuits.lengths.chain import Chain, triangle
from circuits.lengths.outer import OuterCode
from circuits.lengths.patterns import Indices
from circuits.support.text import values

_CRC_CLAUSES = {"uplink": "6.3.1.2.1", "downlink": "7.3.2", "broadcast": "7.1.3"}


class Stage(NamedTuple):
    name: str
    size: int  #: the bits after it, in each segment
    clause: str  #: of TS 38.212
    segments: int  #: how many words of that size there are


def stages_of(chain: Chain) -> list[Stage]:
    """The stages that this link has at this size, from the message to the sent word.

    >>> [(each.name, each.size) for each in stages_of(Chain.of("downlink", 8, 108, None))][:3]
    [('padding', 12), ('CRC and RNTI', 36), ('interleaver', 36)]
    """
    return [stage for stage, _ in staged_words(chain, "0" * chain.message_bits)]


def staged_words(chain: Chain, message: str) -> list[tuple[Stage, list[str]]]:
    """Each stage, with the word after it in each segment."""
    words = [values.bit_string(message, chain.message_bits)]
    one, mother, check = chain.segment, chain.mother_length, chain.check
    done: list[tuple[Stage, list[str]]] = []

    def add(name: str, clause: str, after: list[str]) -> list[str]:
        done.append((Stage(name, len(after[0]), clause, len(after)), after))
        return after

    def each(name: str, clause: str, step: Callable[[str], str], before: list[str]) -> list[str]:
        return add(name, clause, list(map(step, before)))

    if chain.segments > 1:
        even = words[0].zfill(2 * one.message_bits)
        words = add("segmentation", "5.2.1", [even[: one.message_bits], even[one.message_bits :]])
    if chain.padding:
        add("padding", "7.3.1", [words[0] + "0" * chain.padding])
    name = "CRC and RNTI" if chain.link == "downlink" else "CRC"
    attach = check.with_crc if isinstance(check, OuterCode) else check.append
    words, messages = each(name, _CRC_CLAUSES[chain.link], attach, words), words
    if chain.link != "uplink":
        words = each("interleaver", "5.3.1.1", check.append, messages)
    elif chain.parity_bits:
        words = each("parity-check bits", "5.3.1.2", check.append, messages)
    words = each("leaves with frozen bits", "5.3.1.2", lambda word: _on_leaves(chain, word), words)
    coded = each("polar encoding", "5.3.1.2", _transformed, words)
    each("sub-block interleaver", "5.4.1.1", _taking(patterns.interleaved(mother)), coded)
    words = each("bit selection", "5.4.1.2", _taking(patterns.selected(mother, one.length, chain.fit)), coded)
    if chain.link == "uplink":
        words = each("triangular interleaver", "5.4.1.3", _taking(triangle(one.length)), words)
    if chain.segments > 1:
        add("concatenation", "6.3.1.5", ["".join(words).ljust(chain.length, "0")])
    return done


def _on_leaves(chain: Chain, word: str) -> str:
    coming = iter(word)
    return "".join(next(coming) if is_utilized else "0" for is_utilized in chain.utilized)


def _transformed(word: str) -> str:
    """The standard's d = u·G, in the natural order."""
    bits = np.array(as_bits(word), np.uint8)
    for level in range(len(word).bit_length() - 1):
        halves = bits.reshape(-1, 2, 1 << level)
        halves[:, 0] ^= halves[:, 1]
    return (bits | ord("0")).tobytes().decode()


def _taking(places: Indices) -> Callable[[str], str]:
    return lambda word: "".join(map(word.__getitem__, places.tolist()))
