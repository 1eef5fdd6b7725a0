"""Questions that are worked step by step, and marked so that a slip costs once."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from automata.teaching.worksheets.questions.base import EMPTY, Answers, Blank, Mistake, Question
from automata.teaching.worksheets.questions.reading import form_in_words, read, written

Values = dict[str, Any]  #: the givens and the steps so far, by their ids

UNREADABLE, FILLER = "not in the form asked for", "one value written everywhere"


class Step(NamedTuple):
    """A blank, and how its value follows from the earlier ones."""

    blank: Blank
    solve: Callable[[Values], Any]
    #: Takes the earlier values and a wrong one, and gives the kind of mistake and the rule that it breaks.
    explain: Callable[[Values, Any], tuple[str, str]]
    tolerance: float = 1e-9
    #: Whether a value is right, for a step that has several right values.
    accepts: Callable[[Values, Any], bool] | None = None
    #: Whether it is one of many alike, which a student could fill in with one value and no thought.
    routine: bool = False

    def allows(self, values: Values, given: Any) -> bool:
        if self.accepts:
            return self.accepts(values, given)
        return _close(given, self.solve(values), self.tolerance)


def says(kind: str, rule: str) -> Callable[[Values, Any], tuple[str, str]]:
    """An explanation that is the same for every wrong value."""
    return lambda values, given: (kind, rule)


def _close(given: Any, value: Any, tolerance: float) -> bool:
    if isinstance(given, float) and isinstance(value, int | float):
        return abs(given - value) <= tolerance + 1e-12
    return bool(given == value)


class Worked(Question):
    """A blank earns its share if it is right, or if it follows rightly from the student's own earlier values.

    That alone would reward writing 0 everywhere, since 0 follows from 0. So if one value fills nine tenths
    of the routine blanks, where the key has over twice as many others, then no routine blank earns anything,
    and the rest must agree with the key.
    """

    #: Work with fewer slips than this is never taken for one value written everywhere.
    FILLER_SLIPS: ClassVar[int] = 2

    @property
    @abstractmethod
    def steps(self) -> Sequence[Step]:
        """The steps, in the order in which they are worked out."""

    @property
    def known(self) -> Values:
        """The values from which the first steps start."""
        return {}

    @cached_property
    def values(self) -> Values:
        """The right value of every step, with those that are known."""
        values = dict(self.known)
        for step in self.steps:
            values[step.blank.id] = step.solve(values)
        return values

    @property
    def blanks(self) -> tuple[Blank, ...]:
        return tuple(step.blank for step in self.steps)

    @property
    def key(self) -> dict[str, str]:
        return {blank.id: written(self.values[blank.id]) for blank in self.blanks}

    def mistakes(self, answers: Answers) -> Iterator[Mistake]:
        given = {blank.id: read(blank, answers.get(blank.id, "")) for blank in self.blanks}
        own, found = dict(self.known), []
        for step in self.steps:
            value = given[step.blank.id]
            if value is None or not (step.allows(self.values, value) or step.allows(own, value)):
                found.append(_mistake(step, own, value, answers))
            own[step.blank.id] = step.solve(own) if value is None else value
        filler = self._filler(given, {mistake.blank.id for mistake in found})
        return iter(found) if filler is None else self._against_key(given, answers, filler)

    def _filler(self, given: Values, wrong: set[str]) -> Any:
        """The value that was written nearly everywhere without working, or None."""
        routine = [step for step in self.steps if step.routine]
        filled = [step for step in routine if given[step.blank.id] is not None]
        if 2 * len(filled) <= len(routine):
            return None
        value, times = Counter(given[step.blank.id] for step in filled).most_common(1)[0]
        if sum(given[blank] == value for blank in wrong) < self.FILLER_SLIPS:
            return None
        others = len(filled) - times
        due = sum(not step.allows(self.values, value) for step in filled)
        return value if times > 1 and 10 * others <= len(filled) and 2 * others < due else None

    def _against_key(self, given: Values, answers: Answers, filler: Any) -> Iterator[Mistake]:
        rule = f"Nearly every blank holds {written(filler)}, so none of them counts as worked out."
        for step in self.steps:
            blank, value = step.blank, given[step.blank.id]
            if value is not None and (step.routine or value == filler or blank.form in ("bit", "symbol")):
                yield Mistake(blank, rule, FILLER, answers[blank.id], written(self.values[blank.id]))
            elif value is None or not step.allows(self.values, value):
                yield _mistake(step, self.values, value, answers)


def _mistake(step: Step, values: Values, given: Any, answers: Answers) -> Mistake:
    typed = answers.get(step.blank.id, "")
    if not typed.strip():
        kind, rule = EMPTY, "This blank was left empty."
    elif given is None:
        kind, rule = UNREADABLE, f"This blank takes {form_in_words(step.blank)}."
    else:
        kind, rule = step.explain(values, given)
    return Mistake(step.blank, rule, kind, typed, written(step.solve(values)))
