"""What arrives from each channel when zeros are sent. A decoder of any kind draws its blocks here."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from automata.batch.gathering import Gathered, Words, spread
from automata.batch.layout import layout_of
from automata.model.blocks.block import Block
from circuits import Code
from circuits.channels import Bools, Floats, Medium
from circuits.channels.laws import Normal, Struck
from circuits.support.orders import channel_numbers


class Arrivals(NamedTuple):
    fill: Callable[[Floats], None]  #: overwrites a flat array, of the size that was given, with fresh values
    unit: float  #: the log-likelihood ratio that a value of 1 stands for


def arrivals(
    channel: Medium, size: int, *, exact: bool, seed: int, key: tuple[int, ...], by_block: bool = False
) -> Arrivals:
    """An independent stream for each seed, key and channel. The channel must have a law, and be `at_rate`.

    The array holds a row for each channel in the natural order, or with `by_block` a row for each block.
    """
    law = channel.law
    assert law is not None
    gathered = channel if isinstance(channel, Gathered) else None

    def values_of(each: NDArray[Any]) -> NDArray[Any]:
        return np.tile(each, size // len(each)) if by_block else each.repeat(size // len(each))

    if isinstance(law, Struck) and law.erases:
        draw = gathered.erasing(lambda marks: _packed(values_of(marks))) if gathered else None
        return _erased(law.chance, size, seed, key, draw)
    fill, unit = _normal(law, seed, key) if isinstance(law, Normal) else _flipped(law, size, exact, seed, key)
    return Arrivals(gathered.summing(fill, values_of) if gathered else fill, unit)


def erasure_rows(channel: Medium, width: int) -> Callable[[Words, Words], None]:
    """What overwrites N rows of `width` words with erasures, from the state of a random stream."""
    from automata.batch.kernels.draws.erasures import fill_erasures

    if isinstance(channel, Gathered):
        return channel.erasing(lambda marks: (marks * ~np.uint64(0)).repeat(width))
    erasure = channel.bhattacharyya
    return lambda words, state: fill_erasures(words, erasure, state)


def _packed(marks: Bools) -> Words:
    return np.packbits(np.pad(marks, (0, -len(marks) % 64)), bitorder="little").view("<u8")


def as_ratios(code: Code, arrived: Floats, unit: float) -> Floats:
    """Convert values in the natural order to log-likelihood ratios in the paper's order."""
    return arrived[..., layout_of(code).channel_rows] * unit


def struck(block: Block, noise: ArrayLike) -> Block:
    """The block under other noise: the N ratios that would arrive for zeros, in the paper's order."""
    ratios = np.asarray(noise, float)[channel_numbers(block.code.length, block.order)]
    if block.transmission:
        return spread(block, ratios)
    if block.medium.erases:
        return replace(block, erased=tuple(np.flatnonzero(ratios == 0).tolist()))
    if block.llr is None:
        return replace(block, flipped=tuple(np.flatnonzero(np.signbit(ratios)).tolist()))
    ones = np.array(list(block.codeword)) == "1"
    return replace(block, llr=tuple(np.where(ones, -ratios, ratios).tolist()))


def _erased(
    erasure: float, size: int, seed: int, key: tuple[int, ...], draw: Callable[[Words, Words], None] | None
) -> Arrivals:
    from automata.batch.kernels.draws.erasures import fill_erasures
    from automata.batch.kernels.draws.flips import signed
    from automata.batch.kernels.draws.randomness import stream

    state, erased = stream(seed, 6, *halves(erasure), *key), np.empty(-(-size // 64), np.uint64)

    def fill(values: Floats) -> None:
        if draw:
            draw(erased, state)
        else:
            fill_erasures(erased, erasure, state)
        signed(erased, np.inf, values)
        np.maximum(values, 0, out=values)

    return Arrivals(fill, 1.0)


def _flipped(law: Struck, size: int, exact: bool, seed: int, key: tuple[int, ...]) -> Arrivals:
    """Min-sum gets whole multiples, so that its ties come out exactly."""
    from automata.batch.kernels.draws.erasures import fill_erasures
    from automata.batch.kernels.draws.flips import signed
    from automata.batch.kernels.draws.randomness import stream

    state, flips = stream(seed, 2, *halves(law.chance), *key), np.empty(-(-size // 64), np.uint64)
    value, unit = (law.size, 1.0) if exact or not law.size else (1.0, law.size)

    def fill(values: Floats) -> None:
        fill_erasures(flips, law.chance, state)
        signed(flips, value, values)

    return Arrivals(fill, unit)


def _normal(law: Normal, seed: int, key: tuple[int, ...]) -> Arrivals:
    from automata.batch.kernels.draws.gaussian import fill_gaussian
    from automata.batch.kernels.draws.randomness import stream

    mean, deviation = law.mean, law.deviation
    state = stream(seed, 3, *halves(law.level), *key)
    return Arrivals(lambda values: fill_gaussian(values, mean, deviation, state), 1.0)


def halves(number: float) -> tuple[int, int]:
    """A double as two words of a stream's key."""
    return divmod(int(np.float64(number).view(np.uint64)), 2**32)
