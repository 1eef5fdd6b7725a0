"""The fewest channels to correct so that one receiver's support becomes positive.

Both rules are monotone in each input, so the extremes of a wire come from those of its two inputs. They are
found for every wire and every number of corrections, and then followed back from the receiver.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.decoders.sc.arrays import Floats
from automata.decoders.sc.diagnosis.noise.supports import joined
from automata.diagnosis.mending import Corrections

#: A larger repair is not looked for.
MOST_CORRECTED = 64

_LEAST, _MOST = _SIDES = range(2)
_Join = Callable[[str, Floats, Floats], Floats]


class _Reach(NamedTuple):
    """What corrections can make of the wires of one layer."""

    extremes: Floats  #: item [k, side, wire] is the least or the most with up to k corrections
    useful: NDArray[np.intp]  #: the largest k that is worked out for each wire


def fewest_corrections(
    leaf: str, corrections: Corrections, exact: bool, most: float = math.inf
) -> list[int] | None:
    """Places among the leaf's channels, or None if `MOST_CORRECTED` corrections are not enough.

    A place comes once for each of its copies that is corrected. Sums are clipped to ±`most`.

    >>> supports = np.array([[1.0, -2.0, -3.0, 1.0], [1.0, 2.0, 3.0, 1.0]])
    >>> fewest_corrections("++", Corrections(supports, np.array([0, 1, 1, 0])), exact=False)
    [2]
    """
    supports, useful = corrections
    join = partial(joined, exact=exact, most=most)
    channels = _Reach(np.stack(np.broadcast_arrays(supports[0], supports), axis=1), useful)
    for budget in (2, 8, MOST_CORRECTED):
        layers = [channels]
        for turn in leaf:
            layers.append(_above(layers[-1], turn, budget, join))
        if len(enough := np.flatnonzero(layers[-1].extremes[:, _MOST, 0] > 0)):
            return list(_chosen(layers, leaf, join, 0, int(enough[0]), _MOST)) or None
    return None


def _above(below: _Reach, turn: str, budget: int, join: _Join) -> _Reach:
    y_useful, z_useful = below.useful[0::2], below.useful[1::2]
    useful = np.minimum(y_useful + z_useful, budget)
    extremes = np.empty((useful.max() + 1, 2, len(useful)))
    extremes[:, _LEAST], extremes[:, _MOST] = np.inf, -np.inf
    for i in range(y_useful.max() + 1):
        for j in range(min(z_useful.max(), budget - i) + 1):
            wires = np.flatnonzero((y_useful >= i) & (z_useful >= j))
            y, z = (
                below.extremes[i][: 2 if i else 1, 2 * wires],
                below.extremes[j][: 2 if j else 1, 2 * wires + 1],
            )
            least, most = extremes[min(i + j, len(extremes) - 1)]
            for pair in product(y, z):
                values = join(turn, *pair)
                least[wires], most[wires] = np.minimum(least[wires], values), np.maximum(most[wires], values)
    return _Reach(extremes, useful)


def _chosen(layers: list[_Reach], leaf: str, join: _Join, wire: int, k: int, side: int) -> Iterator[int]:
    """The channels to correct for one extreme of a wire in the last of the `layers`."""
    if k and not leaf and side == _MOST:
        yield from [wire] * k
    if not (k and leaf):
        return
    (extremes, useful), y, z = layers[-2], 2 * wire, 2 * wire + 1
    ways = list(product(range(max(0, k - useful[z]), min(k, useful[y]) + 1), _SIDES, _SIDES))
    shares, y_sides, z_sides = np.array(ways).T
    values = join(leaf[-1], extremes[shares, y_sides, y], extremes[k - shares, z_sides, z])
    share, y_side, z_side = ways[values.argmax() if side == _MOST else values.argmin()]
    yield from _chosen(layers[:-1], leaf[:-1], join, y, share, y_side)
    yield from _chosen(layers[:-1], leaf[:-1], join, z, k - share, z_side)
