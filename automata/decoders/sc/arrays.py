"""The decoder's two rules (f and g) on whole arrays of ratios. They round exactly as the automata do."""

import numpy as np
from numpy.typing import NDArray

from automata.model.soft import box_plus

Floats = NDArray[np.float64]


def rule_1(y: Floats, z: Floats, exact: bool) -> Floats:
    """Min-sum or the exact rule, for two rows of ratios.

    >>> rule_1(np.array([-3.0, 1.0]), np.array([2.0, 4.0]), exact=False)
    array([-2.,  1.])
    """
    if exact:  # NumPy's logarithm and exponential round differently
        return np.fromiter(map(box_plus, y.tolist(), z.tolist()), float, len(y))
    size = np.minimum(abs(y), abs(z))
    return np.where((y < 0) != (z < 0), -size, size)


def totals(y: Floats, z: Floats, most: float = np.inf) -> Floats:
    """The sum in rule 2, clipped to ±`most`. Two certainties that contradict each other leave a tie.

    >>> totals(np.array([-3.0, np.inf]), np.array([2.0, -np.inf]))
    array([-1.,  0.])
    """
    with np.errstate(invalid="ignore", over="ignore"):
        sums = np.where(y == -z, 0.0, y + z)
    return sums if most == np.inf else sums.clip(-most, most)
