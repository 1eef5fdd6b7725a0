"""How far the numbers in a file may be from those that its decoder held."""

from decimal import Decimal

import numpy as np

from automata.diagnosis.against.reading import Floats
from automata.model.fixed import Format

_SINGLE, _DOUBLE = 2.0**-22, 2.0**-50  # a few roundings of each
_SINGLE_DIGITS, _FEWEST_DIGITS, _SAMPLE = 9, 3, 2**12


def precision_of(
    values: Floats, ratios: Floats | None, exact: bool, fixed: Format | None
) -> tuple[Floats, float]:
    """A bound for each value, and the relative error of one operation.

    A file is printed either to some decimal place or to some number of digits, and its longest numbers show
    both limits. Short numbers were not rounded at all if the block's `ratios` are as short, under min-sum.

    >>> precision_of(np.array([0.125, -17.5, 3.0]), None, False, None)[0].round(4)
    array([0.0005, 0.05  , 0.005 ])
    """
    if fixed:
        return np.zeros(values.shape), 0.0
    sizes = np.where(np.isfinite(values), abs(values), 0)
    places, digits = _longest(sizes)
    is_single = digits <= _SINGLE_DIGITS or _are_single(sizes)
    epsilon = _SINGLE if is_single else _DOUBLE
    given = places if ratios is None else _longest(abs(ratios[np.isfinite(ratios)]))[0]
    is_unrounded = given <= places and (places == 0 or (ratios is not None and not exact))
    unit = np.full(values.shape, 0.0 if is_unrounded else 10.0**-places)
    if digits >= _FEWEST_DIGITS:
        with np.errstate(divide="ignore"):
            last = 10.0 ** (np.floor(np.log10(sizes)) + 1 - digits)
        unit = np.maximum(unit, np.where(is_unrounded & (last <= 10.0**-places), 0, last))
    return unit / 2 + epsilon * sizes, epsilon


def _longest(sizes: Floats) -> tuple[int, int]:
    """The most decimal places, and the most significant digits, that any of these numbers needs."""
    distinct = np.unique(sizes[sizes > 0])
    sample = distinct[:: len(distinct) // _SAMPLE + 1].tolist()
    numbers = [Decimal(repr(each)).normalize().as_tuple() for each in sample]
    places = max((-int(each.exponent) for each in numbers), default=0)
    return max(places, 0), max((len(each.digits) for each in numbers), default=0)


def _are_single(sizes: Floats) -> bool:
    """Whether they are floats of 32 bits, printed with ten digits or more."""
    with np.errstate(over="ignore"):
        return bool((abs(sizes.astype(np.float32) - sizes) <= 1e-9 * sizes + 1e-10).all())
