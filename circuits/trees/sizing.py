"""How many leaves of the full tree to utilize: for a rate, or for a target on the union bound."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from circuits.channels import Medium
from circuits.support.errors import InputError, quote
from circuits.support.text import values
from circuits.support.text.words import small_number

_LEAST_TARGET = 1e-300  # the sums are doubles
_SLACK = 1 + 1e-12  # so that a Z of 0.1² meets a target of 0.01


def bits_at_rate(length: int, rate: float | str, warn: Callable[[str], object]) -> int:
    """R·N. Where that is not whole it is rounded down, and `warn` is told.

    >>> bits_at_rate(8, "1/3", print)
    rate 1/3 of N = 8 is 2.667 bits; rounded down to K = 2, which is rate 0.25
    2
    """
    try:
        wanted = values.probability(rate) * length
    except InputError:
        raise InputError(f"rate must be K/N, from 0 to 1, such as 0.5 or 1/3; got {quote(rate)}") from None
    bits, typed = math.floor(wanted), str(rate).strip()
    whole = f"{'N' if length.bit_count() == 1 else 'E'} = {length:,}"
    if bits == 0 < wanted:
        raise InputError(f"rate {typed} of {whole} is less than one bit; the least is 1/{length}")
    if bits != wanted:
        shown = f"{wanted:,.3f}".rstrip("0") if round(wanted, 3) % 1 else repr(wanted)
        warn(
            f"rate {typed} of {whole} is {shown} bits; "
            f"rounded down to K = {bits:,}, which is rate {bits / length:.6g}"
        )
    return bits


def bound_of(target: float | str) -> float:
    """The greatest sum of Z that meets a target, with room for rounding."""
    most = values.probability(target, "target")
    if most < _LEAST_TARGET:
        raise InputError(f"target must be at least {_LEAST_TARGET:g}, such as 1e-6; got {quote(target)}")
    return most * _SLACK


def bits_within(target: float | str, channel: Medium, depth: int, ranking: ArrayLike) -> int:
    """The largest K for which the Z of the first K leaves of a ranking sum to `target` at most.

    >>> from circuits import BEC
    >>> bits_within(0.5, BEC(0.5), 2, [3, 2, 1, 0])
    2
    """
    most = bound_of(target)
    channel.require_no_rate("a target chooses K")
    leaves = channel.row(depth)
    for _ in range(depth):
        leaves = leaves.children()
    order = np.asarray(ranking)
    bits = int(np.searchsorted(np.cumsum(leaves.erasure[order]), most, side="right"))
    if bits == 0:
        raise InputError(
            f"no K meets the target {most:g} at N = {len(leaves):,} and {channel.setting}: "
            f"even K = 1 has a union bound of {small_number(leaves[order[:1]].log2_erasure[0])}; "
            "take a longer code, a better channel or a larger target"
        )
    return bits
