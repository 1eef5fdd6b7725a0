"""The log-likelihood ratios that arrive: as people type them, and as Gaussian noise makes them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Set

import numpy as np

from circuits.formats.words.cells import number
from circuits.support.errors import InputError, quote
from circuits.support.text import values


def read_ratios(given: str | Iterable[float | str], length: int) -> tuple[float, ...]:
    """Read exactly `length` ratios.

    >>> read_ratios("[1.5, −2 -inf; 0]", 4)
    (1.5, -2.0, -inf, 0.0)
    """
    items: list[object]
    if isinstance(given, str):
        items = list(values.SEPARATORS.sub(" ", given).split())
    elif (
        not isinstance(given, Iterable) or isinstance(given, Set | Mapping) or getattr(given, "ndim", 1) != 1
    ):
        raise InputError(f"llr must be one row of numbers, such as [1.5, -2]; got {quote(given)}")
    else:
        items = list(given)
    if set(map(type, items)) == {float} and not np.isnan(plain := np.array(items)).any():
        ratios = tuple((plain + 0.0).tolist())
    else:
        ratios = tuple(_ratio(item, place) for place, item in enumerate(items))
    if len(ratios) != length:
        has_commas = isinstance(given, str) and re.search(r"\d,\d+[\s;]", given)
        raise InputError(
            f"llr must have N = {length:,} values for this code; got {len(ratios):,}"
            + ("; a comma parts two values, so write 1.5 with a point" if has_commas else "")
        )
    return ratios


def are_numbers(text: str) -> bool:
    """Whether `text` is a list of numbers, however many.

    >>> are_numbers("[1.5, -inf]"), are_numbers("llr.npy")
    (True, False)
    """
    try:
        for cell in values.SEPARATORS.sub(" ", text).split():
            number(cell)
    except ValueError:
        return False
    return True


def _ratio(item: object, place: int) -> float:
    try:
        is_real = not isinstance(item, bool | np.bool_ | np.complexfloating | np.ndarray)
        ratio = (number(item) if isinstance(item, str) else float(item)) if is_real else math.nan  # type: ignore[arg-type]
    except (ValueError, TypeError, OverflowError):
        ratio = math.nan
    if math.isnan(ratio):
        raise InputError(
            f"llr must hold only numbers, with 0 for nothing known and inf or -inf for certainty; "
            f"value {place:,} is {quote(item)}"
        )
    return ratio + 0.0


def written(ratios: Iterable[float]) -> str:
    """Write the ratios as text that `--llr` reads back, with nothing rounded.

    >>> written([1.0, -0.25, math.inf])
    '1,-0.25,inf'
    """
    return ",".join(repr(ratio).removesuffix(".0").replace("e+", "e") for ratio in ratios)
