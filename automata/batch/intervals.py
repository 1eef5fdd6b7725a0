"""The 95% interval for the mean of a variable that lies between 0 and 1."""

import numpy as np
from numpy.typing import ArrayLike

from circuits.channels import Floats

TAIL = 0.025


def mean_and_interval(outcomes: ArrayLike, counts: ArrayLike) -> tuple[float, float, float]:
    """The mean of a sample in which each of `outcomes` came so many times, and its low and high ends.

    Each end allows for one more draw at its own extreme, so a sample with no spread still gives a true
    bound. It is Gaffke's bound, with a beta distribution of the same mean and variance in the place of his
    Dirichlet mean. Where all outcomes are 0 or 1, that is exactly Clopper and Pearson's interval.

    >>> print(*np.round(mean_and_interval([0, 1], [100, 0]), 4))
    0.0 0.0 0.0362
    """
    x, n = np.asarray(outcomes, float), np.asarray(counts, float)
    if not n.sum():
        return 0.0, 0.0, 1.0
    return float(x @ n / n.sum()), _end(x, n, 0, TAIL), _end(x, n, 1, 1 - TAIL)


def _end(outcomes: Floats, counts: Floats, extreme: float, level: float) -> float:
    outcomes, counts = np.append(outcomes, extreme), np.append(counts, 1)
    total = counts.sum()
    mean, rest = outcomes @ counts / total, (1 - outcomes) @ counts / total
    if mean == 0 or rest == 0:
        return float(extreme)
    variance = (outcomes - mean) ** 2 @ counts / total / (total + 1)
    size = mean * rest / variance - 1
    return _beta_quantile(mean * size, rest * size, level)


def _beta_quantile(a: float, b: float, level: float) -> float:
    """The quantile of the beta distribution at `level`.

    It integrates over log(x/(1 − x)), where the density is a smooth bump however large a and b are.
    """
    odds = np.log(a / b) + np.sqrt(1 / a + 1 / b) * np.linspace(-16, 16, 4001)
    log_density = -a * np.logaddexp(0, -odds) - b * np.logaddexp(0, odds)
    density = np.exp(log_density - log_density.max())
    below = (np.cumsum(density) - density / 2) / density.sum()
    return float(1 / (1 + np.exp(-np.interp(level, below, odds))))
