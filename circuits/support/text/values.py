"""Values as people type them: probabilities, whole numbers, bit strings and lists of channels."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from circuits.support.errors import InputError, quote

#: The paper's channel, whose capacity is (√5 − 1)/2.
GOLDEN = 1 - (math.sqrt(5) - 1) / 2

#: The largest size of a signal-to-noise ratio, in dB.
MOST_DECIBELS = 100

#: What may stand between and around the items of a list, as Python, MATLAB and spreadsheets print one.
SEPARATORS = re.compile(r"""[\s,;\[\](){}"']+""")


def probability(value: float | str, name: str = "erasure") -> float:
    """Read a probability: a number, a percentage, a fraction or `golden`.

    >>> probability("35%"), probability("0,35"), probability("1/4")
    (0.35, 0.35, 0.25)
    """
    try:
        number = _number(value) if isinstance(value, str) else float(value)
    except (ValueError, TypeError, ArithmeticError):
        number = math.nan
    if not 0 <= number <= 1:
        raise InputError(f"{name} must be a probability from 0 to 1, such as 0.35 or 35%; got {quote(value)}")
    return abs(number)


def crossover(value: float | str, name: str = "crossover") -> float:
    """Read the chance that a bit flips, which is at most 1/2."""
    try:
        number = probability(value)
    except InputError:
        raise InputError(
            f"{name} must be a probability from 0 to 1/2, such as 0.11 or 11%; got {quote(value)}"
        ) from None
    if number > 0.5:
        raise InputError(
            f"{name} must be at most 1/2; got {quote(value)}, "
            f"which is the channel of {1 - number:.6g} with every bit inverted"
        )
    return number


def decibels(value: float | str, name: str, most: float = MOST_DECIBELS) -> float:
    """Read a signal-to-noise ratio in dB.

    >>> decibels("2.5", "ebn0"), decibels("−1,5 dB", "esn0")
    (2.5, -1.5)
    """
    text = value
    if isinstance(text, str):
        text = text.strip().lower().removesuffix("db").replace(",", ".").replace("−", "-")
    try:
        number = float(text)
    except (ValueError, TypeError, ArithmeticError):
        number = math.nan
    if isinstance(value, bool) or not abs(number) <= most:
        raise InputError(
            f"{name} must be a number of dB from -{most} to {most}, such as 2.5; got {quote(value)}"
        )
    return number + 0.0


def _number(text: str) -> float:
    text = text.strip().lower().replace(",", ".")
    if text == "golden":
        return GOLDEN
    if text.endswith("%"):
        digits, _, power = text[:-1].strip().partition("e")
        return float(f"{digits}e{int(power or 0) - 2}")  # dividing by 100 would round a second time
    top, slash, bottom = text.partition("/")
    return float(top) / float(bottom) if slash else float(top)


def whole(value: object, name: str, least: int = 0, most: int | None = None) -> int:
    """Check that `value` is a whole number from `least` to `most`. A float such as 1e4 may be one."""
    if isinstance(value, float | np.floating) and float(value).is_integer() and abs(float(value)) <= 2**53:
        value = int(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        number = int(value)
        if least <= number and (most is None or number <= most):
            return number
        value = number
    span = f"of at least {least:,}" if most is None else f"from {least:,} to {most:,}"
    raise InputError(f"{name} must be a whole number {span}; got {quote(value)}")


def typed_whole(text: str, name: str, *, signed: bool = False) -> int:
    """Read a whole number as people type one. With `signed` it may be negative, for the caller to judge.

    >>> typed_whole("12", "n"), typed_whole("1e6", "n"), typed_whole("2,500", "n"), typed_whole("2.5e3", "n")
    (12, 1000000, 2500, 2500)
    """
    word = text.strip()
    if re.fullmatch(r"[0-9]{1,3}(,[0-9]{3})+", word):
        word = word.replace(",", "")
    with suppress(ValueError):
        has_power = re.fullmatch(r"[0-9]+(\.[0-9]+)?[eE]\+?[0-9]{1,2}", word)
        number = Fraction(word) if has_power else int(word)
        if number.denominator == 1 and (signed or number >= 0):
            return int(number)
    raise InputError(f"{name} must be a whole number, such as 12 or 1e6; got {quote(text.strip())}")


def power_of_two(value: object, name: str = "length") -> int:
    """Check that `value` is a power of two, and give its logarithm."""
    number = whole(value, name, least=1)
    depth = number.bit_length() - 1
    if number != 1 << depth:
        near = f", such as {1 << depth} or {2 << depth}" if depth < 64 else ""
        raise InputError(f"{name} must be a power of two{near}; got {quote(number)}")
    return depth


def hex_advice(text: str, count: int) -> str:
    """What to add to a refusal if `text` seems to be `count` bits in hexadecimal.

    Such a word is not read, since programs differ in the order of its bits and in where they pad it.
    """
    found = re.fullmatch(r"(?i)(0x)?([0-9a-f]+)", text)
    if not found or not (found[1] or (count >= 12 and count <= 4 * len(found[2]) < count + 8)):
        return ""
    return f"; it looks hexadecimal, so write it out as {count:,} bits, with the first on the left"


def bit_string(value: str | Iterable[int], count: int, sized: str = "") -> str:
    """Read a message of exactly `count` bits. `sized` says so in other words, where that is not K.

    >>> bit_string("1, 0, 1 1", 4), bit_string([1, 0], 2)
    ('1011', '10')
    """
    if not isinstance(value, str):
        items = _sequence(value, "message", "a string of bits such as '1011'")
        if any(isinstance(item, Iterable) and np.ndim(np.asarray(item, object)) for item in items):
            raise InputError("the message must be one row of bits; it holds rows of its own")
        value = "".join("1" if item == 1 else "0" if item == 0 else quote(item) for item in items)
    bits = SEPARATORS.sub("", value)
    if wrong := re.search("[^01]", bits):
        culprit = f"bit {wrong.start()} is {quote(wrong[0])}{hex_advice(bits, count)}"
        raise InputError(f"the message must hold only 0 and 1; {culprit}")
    if len(bits) != count:
        sized = sized or f"K = {count:,} bits for this code"
        raise InputError(f"the message must have {sized}; got {len(bits):,}")
    return bits


def channel_list(value: str | Iterable[int], length: int, fate: str = "erased") -> tuple[int, ...]:
    """Read a set of channel numbers below `length`, and sort it. Errors name them by their `fate`.

    >>> channel_list("0,4-7", 8), channel_list("[5, 4]", 8), channel_list("none", 8)
    ((0, 4, 5, 6, 7), (4, 5), ())
    """
    if not isinstance(value, str):
        return tuple(sorted(set(indices(value, length, _one(fate)))))
    words = SEPARATORS.sub(" ", re.sub(r"(?<=\d) ?[-–] ?(?=\d)", "-", " ".join(value.split()))).split()
    if [word.lower() for word in words] == ["none"]:
        return ()
    if (
        len(digits := "".join(words)) == length > 2
        and not digits.strip("01")
        and not _are_indices(words, length)
    ):
        raise _mask(_one(fate))
    channels: list[int] = []
    for first, last in sorted(_span(word, length, fate) for word in words):
        channels.extend(range(max(first, channels[-1] + 1 if channels else 0), last + 1))
    return tuple(channels)


def indices(given: Iterable[int], length: int, name: str) -> list[int]:
    """Check a list of numbers below `length`, or take the places where a boolean mask is true.

    A mask of 0 and 1 would pass for a list, and mean something else.

    >>> indices([True, False, True, False], 4, "a leaf"), indices([0.0, 2.0], 4, "a leaf")
    ([0, 2], [0, 2])
    """
    items: list[Any] = _items(given, f"the list with {name}", "a list")
    if items and all(isinstance(item, bool | np.bool_) for item in items):
        if len(items) != length:
            raise InputError(f"a mask of True and False must have N = {length:,} items; got {len(items):,}")
        return [place for place, item in enumerate(items) if item]
    are_plain = set(map(type, items)) == {int} and min(items) >= 0 and max(items) < length
    found = list(items) if are_plain else [whole(item, name, most=length - 1) for item in items]
    if len(found) == length > 2 and max(found) <= 1:
        raise _mask(name)
    return found


def _are_indices(words: list[str], length: int) -> bool:
    return len(set(words)) == len(words) and all(
        len(word) < 20 and word == str(int(word)) and int(word) < length for word in words
    )


def _mask(name: str) -> InputError:
    return InputError(
        f"this looks like a mask of 0 and 1; list the numbers instead, each {name}, such as 0,4,5"
    )


def choice(value: object, name: str, *allowed: object) -> None:
    if value not in allowed:
        listed = " or ".join(str(each) for each in allowed if each is not None)
        raise InputError(f"{name} must be {listed}; got {quote(value)}")


def instance(value: object, kind: type, who: str, example: str) -> None:
    """Check the type of an argument for which another of our classes is easily mistaken."""
    if not isinstance(value, kind):
        raise InputError(f"{who} takes a {kind.__name__}, such as {example}; got {quote(value)}")


def _one(fate: str) -> str:
    return f"{'an' if fate[0] in 'aeiou' else 'a'} {fate} channel"


def _span(word: str, length: int, fate: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,30})(?:-([0-9]{1,30}))?", word)
    if not match:
        raise InputError(f"{fate} channels are written like 0,4-7 or none; cannot read {quote(word)}")
    first, last = int(match[1]), int(match[2] or match[1])
    if first > last:
        raise InputError(f"the range {word} of {fate} channels is reversed; write {last}-{first}")
    return first, whole(last, _one(fate), most=length - 1)


def _items(value: object, name: str, wanted: str) -> list[object]:
    if not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        raise InputError(f"{name} must be {wanted}; got {quote(value)}")
    if isinstance(value, Mapping) and any(isinstance(each, bool | np.bool_) for each in value.values()):
        raise InputError(f"{name} must be {wanted}; of a dict only the keys would count")
    if isinstance(value, np.ndarray) and type(value) is not np.ndarray and np.ma.is_masked(value):
        raise InputError(
            f"{name} has masked items, which have no value; fill them with .filled(), "
            "or leave them out with .compressed()"
        )
    return list(value)


def _sequence(value: object, name: str, wanted: str) -> list[object]:
    if isinstance(value, set | frozenset):
        raise InputError(f"{name} must be {wanted}; a set has no order")
    return _items(value, name, wanted)


def permutation(ranking: Iterable[int]) -> list[int]:
    """Check that a ranking holds each leaf of a full tree once."""
    leaves = [whole(leaf, "an index of a ranking") for leaf in _sequence(ranking, "a ranking", "a list")]
    power_of_two(len(leaves), "the length of a ranking")
    if missing := set(range(len(leaves))).difference(leaves):
        raise InputError(
            f"a ranking must list each of 0 to {len(leaves) - 1} once; {min(missing)} is missing"
        )
    return leaves
