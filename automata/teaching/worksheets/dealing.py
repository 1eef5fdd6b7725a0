"""Dealing blocks to a class, so that no two students decode the same word."""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import chain, compress
from operator import xor
from random import Random
from typing import Literal, NamedTuple

import numpy as np

from automata.engine.simulation import Simulation
from automata.model.blocks.block import Block
from circuits import Code, InputError
from circuits.analysis.losses import count_blind
from circuits.analysis.recovery import hidden_word
from circuits.channels import Bools
from circuits.support import limits
from circuits.support.orders import Order, renamed
from circuits.support.text.words import count

Kind = Literal["any", "arrive", "fail", "recoverable"]
Pattern = tuple[int, ...]

_LONGEST = 32  # whose wires still leave room for a pencil
_LISTED_LENGTH = 16  # up to this N, every pattern can be tried
_BATCH, _BATCHES = 256, 80
_THAT = {
    "any": "",
    "arrive": " that arrive",
    "fail": " that fail",
    "recoverable": " that fail though recoverable",
}


class Hand(NamedTuple):
    """One student's blocks. Their messages differ, so that the first does not give away the second."""

    to_encode: Block
    to_decode: Block


def require_sheet_length(length: int) -> None:
    limits.require_length(length, _LONGEST, "a worksheet", "choose a shorter code")


def require_exercise(code: Code) -> None:
    require_sheet_length(code.length)
    if not code.bits:
        raise InputError("this code has no message bits (K = 0), so there is nothing to encode or decode")


def deal(
    code: Code, erasure: float, kind: Kind, students: int, seed: int, order: Order = "paper"
) -> list[Hand]:
    """Hands on the erasure channel. A longer class begins with the hands of a shorter one.

    >>> deal(Code("2FU"), 0.5, "fail", 2, seed=1)
    Traceback (most recent call last):
    circuits.support.errors.InputError: this code has too few different blocks that fail: 1, for 2 students; choose a longer code, or other blocks
    """  # noqa: E501
    require_exercise(code)
    random = Random(seed).random  # the one method whose numbers Python keeps the same in every version
    units = ["0" * bit + "1" + "0" * (code.bits - bit - 1) for bit in range(code.bits)]
    rows = [int(Simulation.of(Block(code, unit, ())).finish().codeword[::-1], 2) for unit in units]
    hands: dict[tuple[Pattern, int], Hand] = {}
    for number, erased in _candidates(code, erasure, kind, random):
        message = f"{number:0{code.bits}b}"
        codeword = reduce(xor, compress(rows, map(int, message)), 0)
        received = erased, codeword & ~sum(1 << channel for channel in erased)
        if received not in hands:
            hands[received] = Hand(
                Block(code, another(message, random), (), order=order),
                Block(
                    code,
                    message,
                    renamed(erased, code.length, order),
                    keep_going=True,
                    order=order,
                    erasure=erasure,
                ),
            )
        if len(hands) == students:
            return list(hands.values())
    has = "this code has" if code.length <= _LISTED_LENGTH else "a search of this code found"
    raise too_few(has, kind, len(hands), students)


def too_few(has: str, kind: Kind, found: int, students: int) -> InputError:
    return InputError(
        f"{has} too few different blocks{_THAT[kind]}: {found:,}, for {count(students, 'student')}; "
        f"choose {'a longer' if found else 'another'} code{', or other --blocks' * (kind != 'any')}"
    )


def another(message: str, random: Callable[[], float]) -> str:
    """Neither all 0 nor this message. Of single bits it is always 1, which tells nothing."""
    if len(message) == 1:
        return "1"
    while True:
        other = "".join("01"[random() < 0.5] for _ in message)
        if "1" in other and other != message:
            return other


def _candidates(
    code: Code, erasure: float, kind: Kind, random: Callable[[], float]
) -> Iterator[tuple[int, Pattern]]:
    """Messages as numbers, with erasures: first as the channel draws them, and then whatever else exists."""
    messages = 1 << code.bits

    def drawn(z: Callable[[], float]) -> Iterator[tuple[int, Pattern]]:
        for _ in range(_BATCHES):
            chances = [z() for _ in range(_BATCH)]
            masks = np.array([[random() < chance for _ in range(code.length)] for chance in chances])
            # A block with no erasure is no exercise, so it is a last resort.
            yield from ((int(random() * messages), each) for each in _of_kind(code, kind, masks) if each)

    def listed() -> Iterator[tuple[int, Pattern]]:
        patterns: list[Pattern] = [()] if kind in ("any", "arrive") else []
        if code.length <= _LISTED_LENGTH:
            masks = np.arange(1 << code.length)[:, np.newaxis] >> np.arange(code.length) & 1
            patterns = list(_of_kind(code, kind, masks == 1))
        starts = [int(random() * messages) for _ in patterns]
        for shift in range(messages if patterns else 0):
            yield from ((start ^ shift, each) for start, each in zip(starts, patterns, strict=True))

    return chain(drawn(lambda: erasure), drawn(random), listed())


def _of_kind(code: Code, kind: Kind, masks: Bools) -> Iterator[Pattern]:
    """Those rows of erasures that give a block of this kind."""
    if kind != "any":
        masks = masks[(count_blind(code, masks.T) == 0) == (kind == "arrive")]
    for mask in masks.tolist():
        erased = tuple(compress(range(code.length), mask))
        if kind != "recoverable" or (
            len(erased) <= code.length - code.bits and not hidden_word(code, erased)
        ):
            yield erased
