"""Fixed point: the format of a decoder that works on small whole numbers."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from circuits.support.errors import InputError, quote
from circuits.support.text import values

WIDEST = 16


class Format(NamedTuple):
    """A fixed-point format (Qi, Qc, Qf). Its ranges are symmetric, so the most negative number is unused.

    >>> fixed = read_format("6,5,1")
    >>> fixed.most_inner, fixed.quantized([0.25, 0.75, -1.3, 40, -np.inf])
    (31, array([  0.,   2.,  -3.,  15., -15.]))
    """

    inner: int  #: Qi, the bits of a value inside the decoder
    channel: int  #: Qc, the bits of a channel's value
    fraction: int  #: Qf, how many bits of either stand after the point

    @property
    def most_inner(self) -> int:
        return (1 << self.inner - 1) - 1

    @property
    def most_channel(self) -> int:
        return (1 << self.channel - 1) - 1

    def quantized(self, ratios: ArrayLike) -> NDArray[np.float64]:
        """The whole numbers nearest to L·2^Qf, with ties to even, clipped to the range of a channel."""
        scale, most = 2.0**self.fraction, self.most_channel
        whole: NDArray[np.float64] = np.rint(np.clip(ratios, -most / scale, most / scale) * scale) + 0.0
        return whole

    def __str__(self) -> str:
        return ",".join(map(str, self))


def read_format(given: Any, name: str = "fixed") -> Format:
    """Read a format from three numbers, or from text such as "6,5,1"."""
    parts = re.findall(r"[^\s,;()\[\]]+", given) if isinstance(given, str) else given
    if not isinstance(parts, Iterable) or len(parts := list(parts)) != 3:
        raise InputError(
            f"{name} must be Qi,Qc,Qf, such as 6,5,1: the bits of an inner value, those of a channel's "
            f"value, and how many of them are fraction; got {quote(given)}"
        )
    qi, qc, qf = (values.typed_whole(each, name) if isinstance(each, str) else each for each in parts)
    inner = values.whole(qi, f"Qi, the first number of {name},", 2, WIDEST)
    channel = values.whole(qc, f"Qc, the second number of {name},", 2, inner)
    return Format(inner, channel, values.whole(qf, f"Qf, the third number of {name},", 0, channel))
