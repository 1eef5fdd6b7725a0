"""What a seed gives: a message, and what the channels do to its codeword."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.analysis.encoding import as_bits, as_word
from circuits.channels import Medium
from circuits.channels.laws import Struck
from circuits.lengths.fitted import FittedCode, reordering
from circuits.support.orders import Order, channel_numbers, renamed
from circuits.support.running.seeds import random_stream

_MESSAGE_STREAM, _NOISE_STREAM, FAILURE_STREAM = range(3)


def _uniform(seed: int, stream: int, count: int) -> NDArray[np.float64]:
    # NumPy keeps the raw bits of PCG64 the same in every version; it makes no such promise for Generator.
    raw = random_stream(seed, stream).bit_generator.random_raw(count)
    return (raw >> 11) * 2.0**-53


def message(seed: int, bits: int) -> str:
    return as_word((_uniform(seed, _MESSAGE_STREAM, bits) < 0.5).astype(np.uint8))


def harm(
    seed: int, medium: Medium, codeword: Callable[[], str], length: int, order: Order
) -> tuple[Any, ...]:
    """What the channels do, as the field `medium.harm` of a block holds it. Few laws need the `codeword`."""
    law = medium.law
    if isinstance(law, Struck):
        rows = np.flatnonzero(_uniform(seed, _NOISE_STREAM, length) < law.chance)
        return renamed(rows.tolist(), length, order)
    bits = as_bits(codeword())
    if law is None:
        (ratios,) = medium.send(bits[np.newaxis], order, random_stream(seed, _NOISE_STREAM))
        return tuple((np.flatnonzero(ratios == 0) if medium.erases else ratios).tolist())
    from statistics import NormalDist  # only here, so that a run on erasures starts fast

    # The noise is drawn relative to each signal, so a seed fails with every message or with none.
    uniform, quantile = (
        _uniform(seed, _NOISE_STREAM, length)[channel_numbers(length, order)],
        NormalDist().inv_cdf,
    )
    sizes = (law.mean + law.deviation * quantile(max(each, 2.0**-54)) for each in uniform.tolist())
    return tuple(-size if bit else size for size, bit in zip(sizes, bits.tolist(), strict=True))


def sent_harm(seed: int, medium: Medium, code: FittedCode, codeword: str, order: Order) -> tuple[Any, ...]:
    """Draw the `harm` for the E bits that a rate-matched code sends, in the channel's own order."""
    there, back = reordering(code, order, medium.order), reordering(code, medium.order, order)
    seen = "".join(map(codeword.__getitem__, there.tolist()))
    drawn = harm(seed, medium, lambda: seen, code.length, medium.order if medium.law is None else "paper")
    if medium.harm == "llr":
        return tuple(np.array(drawn)[back].tolist())
    return tuple(sorted(there[list(drawn)].tolist()))
