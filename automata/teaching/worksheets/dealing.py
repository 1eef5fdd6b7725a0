"""Dealing blocks to a class, so that the work is alike and the answers differ."""

from collections import Counter
from itertools import islice
from random import Random
from typing import NamedTuple

from automata.model.blocks.block import Block
from automata.teaching.worksheets import erased_blocks, fairness, noisy_blocks
from automata.teaching.worksheets.fairness import Chance, Kind
from circuits import Code, InputError
from circuits.channels import AnyChannel, medium_of
from circuits.support import limits
from circuits.support.orders import Order
from circuits.support.text.words import count

_LONGEST = 32  # whose wires still leave room for a pencil
_MESSAGE_DRAWS = 30  # from which the message to encode is the one that is rarest so far
_ALIKE = 2  # words whose numbers of erasures differ by no more than this are equal work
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


class Deal(NamedTuple):
    """A hand for each student, and notes on where the blocks to decode fall short of being fair."""

    hands: list[Hand]
    notes: list[str]
    failing: int  # how many of those blocks fail


def require_sheet_length(length: int) -> None:
    limits.require_length(length, _LONGEST, "a worksheet", "choose a shorter code")


def require_exercise(code: Code) -> None:
    require_sheet_length(code.length)
    if not code.bits:
        raise InputError("this code has no message bits (K = 0), so there is nothing to encode or decode")


def deal(
    code: Code, channel: AnyChannel, kind: Kind, students: int, seed: int, order: Order = "paper"
) -> list[Hand]:
    """The hands of `deal_class`, without its notes."""
    return deal_class(code, channel, kind, students, seed, order).hands


def deal_class(
    code: Code, channel: AnyChannel, kind: Kind, students: int, seed: int, order: Order = "paper"
) -> Deal:
    """Give each student another word to decode. A longer class begins with the hands of a shorter one.

    >>> deal_class(Code("2FU"), 0.5, "arrive", 4, seed=1).notes
    ['the first lost bit is none on 4 of 4 sheets', 'the answer to whether only one message fits is yes on 4 of 4 sheets']
    """  # noqa: E501
    require_exercise(code)
    medium = medium_of(channel).at_rate(code.bits / code.length)
    noisy_blocks.require_channel(medium)
    random = Random(seed).random  # the one method whose numbers Python keeps the same in every version
    if medium.erasure is None:
        shares, stream = noisy_blocks.LIMITS, noisy_blocks.candidates(code, medium, kind, order, random)
    else:
        shares = erased_blocks.LIMITS
        stream = erased_blocks.candidates(code, medium.erasure, kind, order, random)
    chosen = list(islice(fairness.choose(stream, shares), students))
    if len(chosen) < students:
        is_all = medium.erases and code.length <= erased_blocks.LISTED_LENGTH
        raise InputError(
            f"{'this code has' if is_all else 'a search of this code found'} too few different "
            f"blocks{_THAT[kind]}: {len(chosen):,}, for {count(students, 'student')}; "
            f"choose {'a longer' if chosen else 'another'} code{', or other --blocks' * (kind != 'any')}"
        )
    hands, encoded, random = [], Counter[str](), Random(f"{seed} messages").random
    for candidate in chosen:
        block = candidate.block()
        message = min(
            (_another(block.message, random) for _ in range(_MESSAGE_DRAWS)), key=encoded.__getitem__
        )
        encoded[message] += 1
        hands.append(Hand(Block(code, message, order=order), block))
    notes = fairness.notes(chosen, shares)
    harms = [len(block.erased if medium.erases else block.misled) for _, block in hands]
    if max(harms) - min(harms) > _ALIKE:
        harm = "erasures" if medium.erases else "misleading channels"
        notes.insert(0, f"the words to decode have from {min(harms)} to {max(harms)} {harm}")
    return Deal(hands, notes, sum(each.answers[1] != "none" for each in chosen))


def _another(message: str, random: Chance) -> str:
    """Another message, with two 1s where K allows. With a single 1, a page of zeros would be only one slip.

    Of single bits it is always 1, which tells nothing.
    """
    if len(message) == 1:
        return "1"
    while True:
        other = "".join("01"[random() < 0.5] for _ in message)
        if other.count("1") >= 1 + (len(message) > 2) and other != message:
            return other
