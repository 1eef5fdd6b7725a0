"""With which settings some words of 5G pass their checks: the sign, the link, the message size, the RNTI.

Each word is decoded by a list that knows no CRC, and only its best path is checked, so that a wrong
setting has one chance to pass. That path must also lie far nearer to the word than noise would let it.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from automata.batch.coding import decode, encode
from automata.batch.fitted_words import split_words
from automata.batch.layout import Bytes
from circuits import FittedCode, InputError
from circuits.channels import Floats
from circuits.formats.words.writing import as_text
from circuits.lengths.chain import LINKS, Chain
from circuits.lengths.fitted import chain_of, matching_of

_LIST = 8
_RNTI_BITS = 16
_SIZES_AROUND = {"uplink": 32, "downlink": 140, "broadcast": 0}
_LEAST_SIZE = 12  # the downlink pads shorter messages to this
# Noise comes so near to a codeword with a probability below 2⁻¹⁰, or below 2⁻¹⁶ where many codes are tried.
_SURE_BITS, _SURE_BITS_AMONG_MANY = 10, 16
# An RNTI is named if it is e¹² times as likely as the given one, which had 2¹⁶ rivals, and e⁴ times as likely
# as each that differs from it in one bit.
_OVER_GIVEN, _OVER_NEIGHBOURS = 12, 4


class Finding(NamedTuple):
    """Settings with which most of the words pass."""

    chain: Chain  #: its RNTI means nothing
    negated: bool
    rntis: list[int | None]  #: of each word that passes, or None for each where the link has none
    evidence: float  #: in bits, of those words together


def findings(code: FittedCode, ratios: Floats, *, other_codes: bool) -> list[Finding]:
    """The code that suits the rows of `ratios` best, with each sign that does. It may be the given one.

    Without `other_codes`, only those are tried that share some of their words with the given one.
    """
    given = chain_of(code)
    assert given is not None
    ratios = np.unique(np.clip(np.asarray(ratios, float), -1e30, 1e30), axis=0)
    found: list[Finding] = []
    for each in [code, *(_other_codes(given) if other_codes else _even_twin(given))]:
        for finding in filter(
            None, (_tried(each, ratios, negated, given.rnti or 0) for negated in (False, True))
        ):
            # Only 8 bits of the CRC are free of the RNTI, which is too few for a search among many codes.
            rntis = finding.rntis
            is_named = len(set(rntis)) < len(rntis) or set(rntis) <= {None, given.rnti or 0}
            if each is code or (is_named and finding.evidence >= _SURE_BITS_AMONG_MANY):
                found.append(finding)
    best = max(found, key=lambda each: each.evidence, default=None)
    return [each for each in found if best and each.chain == best.chain]


def _other_codes(given: Chain) -> Iterator[FittedCode]:
    around, bits = _SIZES_AROUND[given.link], max(given.message_bits, _LEAST_SIZE)
    sizes = range(max(bits - around, _LEAST_SIZE), bits + around + 1)
    links = [(link, None if link == "broadcast" else bits) for link in LINKS if link != given.link]
    for link, size in [*links, *((given.link, size) for size in sizes if size != bits)]:
        with suppress(InputError):  # the standard forbids that size
            yield FittedCode.for_5g(link, size, given.length)


def _even_twin(given: Chain) -> list[FittedCode]:
    """An odd message in two segments is sent as one with a leading 0, so half of that size's words pass."""
    is_filled = given.message_bits < given.segments * given.segment.message_bits
    return [FittedCode.for_5g(given.link, given.message_bits + 1, given.length)] if is_filled else []


def _tried(code: FittedCode, ratios: Floats, negated: bool, expected: int) -> Finding | None:
    chain, matching = chain_of(code), matching_of(code, "natural")
    assert chain is not None
    mothers = matching.gather(split_words(code, -ratios if negated else ratios))
    bits = decode(code.mother, mothers, soft=True, order="natural", list_size=_LIST)
    masks = [_mask(chain, word) for word in as_text(bits).split()]
    passed = np.array([mask is not None for mask in masks]).reshape(len(ratios), -1).all(axis=1)
    if chain.message_bits < chain.segments * chain.segment.message_bits:
        passed &= bits[::2, 0] == 0
    if not passed.any():
        return None
    sent, codewords = matching.counts > 0, encode(code.mother, bits, order="natural")
    free = chain.segments * (chain.segment.message_bits + _RNTI_BITS * (chain.link == "downlink"))
    rows = (each[:, sent].reshape(len(ratios), -1) for each in (mothers, codewords))
    evidence = np.array([_nearness(word, codeword) - free for word, codeword in zip(*rows, strict=True)])
    passed &= evidence > 0
    for row in np.flatnonzero(passed):
        if chain.link == "downlink" and (rnti := masks[row] or 0) != expected:
            passed[row] = _is_sure(code, mothers[row], bits[row], rnti ^ expected)
    if 2 * passed.sum() < len(ratios) or evidence[passed].sum() < _SURE_BITS:
        return None
    rntis = [masks[row] if chain.link == "downlink" else None for row in np.flatnonzero(passed)]
    return Finding(chain, negated, rntis, float(evidence[passed].sum()))


def _mask(chain: Chain, word: str) -> int | None:
    """The RNTI with which the K bits of a segment pass, 0 if they pass on another link, or else None."""
    if chain.link != "downlink":
        return 0 if chain.check.passes(word) else None
    # The interleaver leaves the last 16 bits of the CRC at the end, in their order.
    unmasked = replace(chain, rnti=0).check
    difference = int(unmasked.append(unmasked.message_of(word)), 2) ^ int(word, 2)
    return None if difference >> _RNTI_BITS else difference


def _is_sure(code: FittedCode, ratios: Floats, bits: Bytes, difference: int) -> bool:
    """Whether the mother's `ratios` show the RNTI in `bits`, and not a neighbour or one at `difference`.

    Noise often changes the last bits alone, which looks like another RNTI. The scale of the ratios is not
    trusted, so it is estimated as for Gaussian noise.
    """
    matching = matching_of(code, "natural")
    ones = decode(code.mother, matching.gather(np.full(code.length, -1.0)), soft=True, order="natural")
    mirrored = difference ^ int(as_text(ones[None, -_RNTI_BITS:]), 2)  # the given one, with the other sign
    changes = np.array([0, difference, mirrored or difference, *(1 << bit for bit in range(_RNTI_BITS))])
    rivals = np.tile(bits, (len(changes), 1))
    rivals[:, -_RNTI_BITS:] ^= (changes[:, None] >> np.arange(_RNTI_BITS)[::-1] & 1).astype(np.uint8)
    heard = (matching.counts > 0) & (ratios != 0)
    sizes = np.minimum(np.abs(ratios[heard]), 8 * np.median(np.abs(ratios[heard])))
    codewords = encode(code.mother, rivals, order="natural")[:, heard]
    agreement = np.where((ratios[heard] < 0) == codewords[0], sizes, -sizes)
    scale = 2 * agreement.mean() / max(agreement.var(), 1e-3 * sizes.mean() ** 2)
    margins = scale * ((codewords[1:] ^ codewords[0]) @ agreement)
    return bool(margins[:2].min() >= _OVER_GIVEN and margins[2:].min() >= _OVER_NEIGHBOURS)


def _nearness(ratios: Floats, codeword: Bytes) -> float:
    """−log₂ of Chernoff's bound on the chance that random signs contradict a codeword no more than these."""
    sizes = np.abs(ratios)
    if not sizes.any():
        return 0.0
    sizes = np.minimum(sizes / np.median(sizes[sizes > 0]), 8)
    distance, slopes = sizes[(ratios < 0) != (codeword == 1)].sum(), 2.0 ** np.arange(-3, 8, 0.5)
    logs = slopes * distance + (np.logaddexp(0, -np.outer(slopes, sizes)) - math.log(2)).sum(axis=1)
    return float(-logs.min() / math.log(2))
