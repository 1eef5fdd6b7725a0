"""The questions by their names."""

from collections.abc import Mapping
from math import isfinite
from typing import Any

from automata.teaching.tasks.task import listed
from automata.teaching.worksheets.questions.base import Question
from automata.teaching.worksheets.questions.decode import Decode
from automata.teaching.worksheets.questions.encode import Encode
from automata.teaching.worksheets.questions.reading import read
from automata.teaching.worksheets.questions.shaping import Grow, Prune
from automata.teaching.worksheets.questions.trees import ChildZ, Devices, FrozenSet
from circuits.support.errors import InputError, quote

KINDS: dict[str, type[Question]] = {
    "encode": Encode,
    "devices": Devices,
    "decode": Decode,
    "z": ChildZ,
    "frozen": FrozenSet,
    "grow": Grow,
    "prune": Prune,
}


def rebuild(name: str, givens: Mapping[str, Any], points: float) -> Question:
    """The question of a key, from its `name`, its `givens` and its `points`. Damaged ones are refused."""
    if not isinstance(name, str) or name not in KINDS:
        raise InputError(f"there is no question {quote(name)}; the questions are {listed(KINDS)}")
    try:
        question = KINDS[name](givens, points)
        key = question.key
        whole = all(read(blank, key[blank.id]) is not None for blank in question.blanks)
        if whole and isfinite(points) and points >= 0:
            return question
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"the givens of the question {quote(name)} are damaged") from error
    raise InputError(f"the givens or the points of the question {quote(name)} are damaged")
