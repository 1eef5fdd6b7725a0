"""The questions that a lecturer chooses, and dealing each student's own numbers for them."""

import re
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from random import Random

from automata.teaching.worksheets.dealing import Hand
from automata.teaching.worksheets.fairness import Limit
from automata.teaching.worksheets.questions.base import Question
from automata.teaching.worksheets.questions.catalogue import KINDS
from circuits import InputError
from circuits.support.errors import quote

DEFAULT = "encode,decode,z,frozen,prune"
MOST_POINTS = 1000

_DRAWS = 24  # of one student's question, among which one with a rare answer is looked for
_FIRST_DRAWS = 4
_SHARE = Fraction(1, 5)


def read_questions(text: str) -> dict[str, float]:
    """The points of each question that `--questions` names, in its order.

    >>> read_questions("decode:4, Encode=1.5")
    {'decode': 4.0, 'encode': 1.5}
    """
    chosen: dict[str, float] = {}
    for item in filter(None, re.split(r"[\s,;]+", re.sub(r"\s*[:=]\s*", ":", text.lower()))):
        name, colon, points = item.partition(":")
        if name not in KINDS:
            hint = (
                "write points as in encode:2.5" if name[:1].isdigit() else f"choose from {', '.join(KINDS)}"
            )
            raise InputError(f"--questions has no question {quote(name)}; {hint}")
        if name in chosen:
            raise InputError(f"--questions names {name} twice; a sheet has each question once")
        if colon and not (re.fullmatch(r"[0-9]*\.?[0-9]{1,2}", points) and 0 < float(points) <= MOST_POINTS):
            raise InputError(
                f"the points of {name} must be a number above 0 and up to {MOST_POINTS:,}, "
                f"with at most two decimals; got {quote(points)}"
            )
        chosen[name] = float(points or KINDS[name].POINTS)
    if not chosen:
        raise InputError(f"--questions is empty; choose from {', '.join(KINDS)}")
    return chosen


class QuestionDealer:
    """Draws the questions of one sheet after another, and avoids answers that earlier sheets have."""

    def __init__(self, points: Mapping[str, float], seed: int) -> None:
        self._points, self._seed = points, seed
        self._answers = {name: Counter[str]() for name in points}

    def questions(self, hand: Hand) -> list[Question]:
        """The next student's questions. None depends on which others the lecturer chose."""
        return [self._question(name, hand) for name in self._points]

    def _question(self, name: str, hand: Hand) -> Question:
        answers = self._answers[name]
        random = Random(f"{self._seed} {name} {answers.total()}")
        drawn = [KINDS[name].draw(random, hand, self._points[name])]
        for tried in range(1, _DRAWS + 1):
            question = min(drawn, key=lambda each: answers[each.answer])
            # The first draws look for a rare answer, and the later ones only for one well within the limit.
            enough = _SHARE / 4 if tried < _FIRST_DRAWS else _SHARE * 3 / 4
            is_fixed = tried == _FIRST_DRAWS and all(each.givens == question.givens for each in drawn)
            if is_fixed or answers[question.answer] <= max(0, int(enough * answers.total()) - 1):
                break
            drawn.append(KINDS[name].draw(random, hand, self._points[name]))
        answers[question.answer] += 1
        return question

    def notes(self) -> list[str]:
        """Warnings for the questions, other than decoding, to which much of the class has one answer."""
        own = {name: answers for name, answers in self._answers.items() if name != "decode"}
        found = (Limit(f"the answer to {name}", _SHARE).excess(answers) for name, answers in own.items())
        return [note for note in found if note]
