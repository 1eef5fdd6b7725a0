"""One student's sheet, and what each kind of channel must say to fill it."""

from __future__ import annotations

from typing import Any, ClassVar, NamedTuple

from automata.diagnosis.explanation import Explanation, explain
from automata.records.record import Record
from automata.teaching.worksheets.dealing import Hand, Kind
from circuits import Code
from circuits.support.orders import Order


class Sheet(NamedTuple):
    number: int  # from 1
    name: str
    encoding: Record
    decoding: Record
    why: Explanation
    exercise: Exercise

    @classmethod
    def of(cls, number: int, name: str, hand: Hand, exercise: Exercise) -> Sheet:
        decoding = Record(hand.to_decode)
        return cls(number, name, Record(hand.to_encode), decoding, explain(decoding), exercise)


class Wording(NamedTuple):
    """In HTML, with the givens in braces. Each line of questions has the words of each answer's column."""

    channel: str
    rule_1: str
    rule_2: str
    receivers: str
    decoded: list[dict[str, str]]
    last_title: str
    last_words: str
    last: list[dict[str, str]]


class Exercise:
    #: Of a blank on a wire that goes right in the decoder, in squares.
    blank_width: ClassVar[float] = 1

    @property
    def wording(self) -> Wording:
        raise NotImplementedError

    def deal(self, code: Code, kind: Kind, students: int, seed: int, order: Order) -> list[Hand]:
        """A hand for each student. A longer class begins with the hands of a shorter one."""
        raise NotImplementedError

    def text(self, symbol: str) -> str:
        """A symbol as a student writes it."""
        return symbol

    def givens(self, sheet: Sheet) -> dict[str, str]:
        """What a student is told of the block to decode."""
        raise NotImplementedError

    def answers(self, sheet: Sheet) -> dict[str, str]:
        """Those about decoding, by their columns in the table."""
        raise NotImplementedError

    @property
    def columns(self) -> dict[str, Any]:
        """What the table says of the channel."""
        raise NotImplementedError
