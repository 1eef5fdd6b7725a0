"""From what a caller gives to arrays of blocks, or to an error that says what is wrong with it."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from automata.batch.layout import ERASED, Bytes
from circuits.channels import Floats
from circuits.support.errors import InputError, quote
from circuits.support.text import values


def symbols_of(given: Any, name: str) -> Any:
    """Words as the commands print them, as an array. A string of several lines is as many blocks.

    >>> symbols_of(["0?", "1 1"], "received")
    array([[0, 2],
           [1, 1]], dtype=uint8)
    """
    if isinstance(given, str):
        words = given.strip().splitlines() or [""]
        return symbols_of(words, name) if len(words) > 1 else symbols_of(words, name)[0]
    if isinstance(given, np.ndarray) and given.dtype.kind == "U":
        return symbols_of(given.tolist(), name)
    if not isinstance(given, list | tuple) or not given or not all(type(word) is str for word in given):
        return given
    if (text := "".join(given).encode(errors="replace")).translate(None, b"01?") or not all(
        map(str.isascii, given)
    ):
        given = [values.SEPARATORS.sub("", word) for word in given]
        for number, word in enumerate(given):
            if wrong := word.lstrip("01?"):
                raise InputError(f"{name} must be words of 0, 1 and ?; word {number} has {quote(wrong[0])}")
        text = "".join(given).encode()
    if len(set(map(len, given))) > 1:
        raise InputError(f"the words of {name} differ in length")
    symbols = np.frombuffer(text.translate(bytes.maketrans(b"01?", bytes([0, 1, ERASED]))), np.uint8)
    return symbols.reshape(len(given), len(given[0]))


def checked_symbols(
    given: ArrayLike, name: str, wanted: str, width: int, most: int
) -> tuple[Bytes, tuple[int, ...]]:
    """Check an array of blocks. Give it with a row for each block, and the shape that the blocks had."""
    allowed = "0 and 1" if most == 1 else f"0, 1 and ERASED ({ERASED})"
    given = symbols_of(given, name)
    array, masked = _numbers(given, name, wanted, width, f"the numbers {allowed}")
    kind = array.dtype.kind
    if masked is not None:
        if most != ERASED:
            raise InputError(f"{name} has masked bits, which have no value; fill them with .filled(0)")
        array = np.where(masked, np.uint8(ERASED), array)
    if array.size and (kind == "f" or (kind == "i" and array.min() < 0) or array.max() > most):
        wrong = ~np.isin(array, range(most + 1))
        if wrong.any():
            place = [int(index) for index in np.unravel_index(wrong.argmax(), array.shape)]
            raise InputError(f"{name} must hold only {allowed}; {name}{place} is {array[tuple(place)]}")
    shape = array.shape[:-1]
    blocks = np.ascontiguousarray(array, np.uint8).reshape(math.prod(shape), width)
    blocks.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
    return blocks, shape


def checked_ratios(given: ArrayLike, length: int, letter: str = "N") -> Floats:
    wanted = f"{letter} = {length:,} values"
    array, masked = _numbers(given, "received", wanted, length, "log-likelihood ratios")
    if array.dtype.kind in "bu":
        raise InputError(
            f"received has the type {array.dtype}, which holds no sign; with soft, give 1.0 - 2.0 * bits"
        )
    return array if masked is None else np.where(masked, 0, array)


def _numbers(
    given: ArrayLike, name: str, wanted: str, width: int, allowed: str
) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    """Real numbers with `width` of them along the last axis, and where they are masked."""
    try:
        array, masked = _unmasked(given)
    except ValueError:
        raise InputError(f"{name} must have {wanted} in every block; its rows differ in length") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must be an array of {allowed}; got {quote(given)}")
    if array.shape[-1:] != (width,):
        raise InputError(f"{name} must have {wanted} along its last axis; its shape is {array.shape}")
    return array, masked


def _unmasked(given: ArrayLike) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    """An array, and where it is masked, if anywhere. `np.asarray` alone would drop the mask."""
    if type(given) is np.ndarray or not _holds_masks(given):
        return np.asarray(given), None
    array = given if isinstance(given, np.ma.MaskedArray) else _stacked(given)
    return np.asarray(array), np.ma.getmaskarray(array) if np.ma.is_masked(array) else None


def _holds_masks(given: object) -> bool:
    if not isinstance(given, list | tuple):
        return isinstance(given, np.ma.MaskedArray)
    return not set(map(type, given)) <= {int, bool, float} and any(map(_holds_masks, given))


def _stacked(given: Any) -> Any:
    return np.ma.stack([_stacked(each) for each in given]) if isinstance(given, list | tuple) else given
