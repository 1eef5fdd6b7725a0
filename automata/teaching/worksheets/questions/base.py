"""What every kind of question has: its blanks, its page, its key and its marking."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from automata.teaching.worksheets.blanks import Filled
from automata.teaching.worksheets.forms import Blank as Blank
from circuits import Code
from circuits.support import limits

if TYPE_CHECKING:
    from automata.teaching.worksheets.dealing import Hand

Answers = Mapping[str, str]

#: The kind of mistake of a blank that was left empty.
EMPTY = "left blank"
LONGEST = 32  #: the greatest N of a code on a sheet


class Mistake(NamedTuple):
    """A blank that earned nothing. All the text is plain, so a page must escape it."""

    blank: Blank
    rule: str  #: the rule that the answer breaks, in whole sentences
    kind: str  #: a few words that are the same for every student who makes this mistake
    typed: str
    expected: str  #: what follows from the student's own earlier answers


class Marks(NamedTuple):
    """The points earned, and the mistakes in the order in which the blanks are worked out."""

    earned: float
    mistakes: list[Mistake]


class Question(ABC):
    """One student's question.

    Args:
        givens: Plain JSON that fixes the question. The key keeps it.
        points: What it is worth. With None, it is worth `POINTS`.
    """

    name: ClassVar[str]
    title: ClassVar[str]  #: its heading on a sheet
    POINTS: ClassVar[float]

    def __init__(self, givens: Mapping[str, Any], points: float | None = None) -> None:
        self.givens = dict(givens)
        self.points = self.POINTS if points is None else points

    @classmethod
    @abstractmethod
    def draw(cls, random: Random, hand: Hand, points: float | None = None) -> Self:
        """A question for the student who holds `hand`. Any further numbers come from `random`."""

    @property
    @abstractmethod
    def blanks(self) -> tuple[Blank, ...]:
        """The blanks, in the order in which they are worked out."""

    @property
    @abstractmethod
    def key(self) -> dict[str, str]:
        """A right answer for each blank, by its id."""

    @property
    @abstractmethod
    def answer(self) -> str:
        """The final answer in short. Two students with the same one could copy from each other."""

    def html(
        self, filled: bool | Answers | Filled | None = False, wrong: str | Sequence[str] | None = None
    ) -> str:
        """The text and pictures, without the heading.

        Args:
            filled: False or None for fields to type in, True for the key, or a student's answers by the
                blanks' ids. A `Filled` is used as it is.
            wrong: The id of a blank to mark as wrong, or several. The first stands out.
        """
        if filled is None or filled is False:
            return self.body(None)
        if isinstance(filled, Filled):
            return self.body(filled)
        marked = [wrong] if isinstance(wrong, str) else wrong or ()
        return self.body(Filled(self.key if filled is True else filled, marked))

    @abstractmethod
    def body(self, filled: Filled | None) -> str:
        """What `html` gives. The words are the same whatever the answer is, so they tell nothing of it."""

    @abstractmethod
    def mistakes(self, answers: Answers) -> Iterator[Mistake]:
        """Yield a mistake for each blank that neither is right nor follows from the earlier answers."""

    def mark(self, answers: Answers) -> Marks:
        """Mark the text of each blank, given by its id. Each blank has an equal share of the points."""
        mistakes = list(self.mistakes(answers))
        return Marks(self.points * (1 - len(mistakes) / len(self.blanks)), mistakes)

    @cached_property
    def by_id(self) -> dict[str, Blank]:
        """The blanks, by their ids."""
        return {blank.id: blank for blank in self.blanks}


def sheet_code(text: str) -> Code:
    """The code of a question's givens. A longer one than any sheet has would take too long to mark."""
    code = Code(text)
    limits.require_length(code.length, LONGEST, "a worksheet", "choose a shorter code")
    return code
