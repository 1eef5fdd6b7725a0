"""Whether ratios fit the code far better with the other sign, or in the other order."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.coding import decode, encode
from automata.batch.layout import ERASED
from automata.model.decoding.base import Scheme
from circuits.channels import Floats
from circuits.lengths.fitted import AnyCode
from circuits.support.orders import Order

_SURE_BITS = 11


class Reading(NamedTuple):
    """A way to take some ratios."""

    order: Order
    negated: bool = False


def other_order(order: Order) -> Order:
    return "natural" if order == "paper" else "paper"


def fits_other_order(code: AnyCode, ratios: Floats, order: Order) -> bool:
    """Whether the words, a row of `ratios` each, lie far nearer to `code` in the order that is not `order`.

    In heavy noise a word is about as far from the code in both orders. So the other must be nearer both by
    a factor, and by more than chance gives.
    """
    here = float(_plain_distances(code, ratios, order).sum())
    there = float(_plain_distances(code, ratios, other_order(order)).sum())
    return there < 0.6 * here and here - there > 1.2 + 1.5 * math.sqrt(2 * there)


def passing_reading(
    code: AnyCode, ratios: Floats, order: Order, scheme: Scheme, *, systematic: bool
) -> tuple[Reading, int] | None:
    """Another reading in which far more words pass the CRC of `scheme`, and how many do, or None.

    `order` and `systematic` are those of `decode`. A short CRC often passes some path of a list by
    chance, so a word counts only if its codeword is as near as what successive cancellation finds.
    Where only a few bits of CRC speak for a reading, the word must also be nearly free of errors.
    """
    nearest = np.minimum(*(_plain_distances(code, ratios, each) for each in (order, other_order(order))))

    def passing(reading: Reading) -> tuple[int, int]:
        words = -ratios if reading.negated else ratios
        mode: dict[str, Any] = {"order": reading.order, "systematic": systematic}
        messages = decode(code, words, soft=True, decoder=scheme, **mode)
        passed = (messages != ERASED).all(axis=1)
        distances = _distances(words, encode(code, messages & 1, crc=scheme.crc, **mode))
        convincing = passed & (distances <= nearest + 1e-9)
        if scheme.crc and convincing.sum() * scheme.crc.length < _SURE_BITS:
            convincing &= distances <= (code.length - code.bits) / 50
        return int(passed.sum()), int(convincing.sum())

    others = Reading(order, True), Reading(other_order(order)), Reading(other_order(order), True)
    counts = {reading: passing(reading) for reading in others}
    best = max(others, key=lambda reading: counts[reading][1])
    passed, convincing = counts[best]
    is_clear = convincing > 2 * passing(Reading(order))[0] and 4 * convincing >= len(ratios)
    return (best, passed) if is_clear else None


def _plain_distances(code: AnyCode, ratios: Floats, order: Order) -> Floats:
    return _distances(ratios, encode(code, decode(code, ratios, soft=True, order=order), order=order))


def _distances(ratios: Floats, codewords: NDArray[Any]) -> Floats:
    """For each word, the sizes of the ratios that its codeword contradicts, in units of the mean size."""
    sizes = np.minimum(np.abs(ratios), 1e30)
    typical = np.median(sizes[sizes > 0]) if sizes.any() else 1.0
    sizes = np.minimum(sizes, 3 * typical)  # so that a few certain values do not outweigh the rest
    contradicted = np.where((ratios < 0) != (codewords == 1), sizes, 0)
    return np.asarray(contradicted.sum(axis=1) / (sizes[sizes > 0].mean() if sizes.any() else 1.0))
