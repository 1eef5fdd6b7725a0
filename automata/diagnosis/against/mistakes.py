"""The usual mistakes, each as a change to our decoder's rules."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from automata.diagnosis.against.following import Course, Evidence, Rules, follow

_SWAPPED = ((1, 1), (1, -1))
_MOST_LEAVES_TRIED = 8


class Mistake(NamedTuple):
    name: str  #: as JSON has it
    words: str


def reproduces(evidence: Evidence, rules: Rules) -> Course | None:
    """The run in which these rules give every value of the file, with ties decided either way."""
    courses = (follow(evidence, rules._replace(tie=tie)) for tie in (0, 1))
    return next((course for course in courses if course.difference is None), None)


def recognised(evidence: Evidence, ours: Rules, course: Course) -> list[Mistake]:
    """The mistakes with which our decoder gives the whole file. `course` is its run without any."""
    found: dict[str, Mistake] = {}
    for name, words, rules in _changes(evidence, ours, course):
        if name not in found and reproduces(evidence, rules):
            found[name] = Mistake(name, words)
    if ours.fixed and not found and evidence.unclipped != evidence.channel:
        words = f"The channel's values are not clipped to ±{ours.fixed.most_channel}"
        for overflow, end in (("clip", "."), ("grow", ", and neither are the sums in g.")):
            if reproduces(evidence._replace(channel=evidence.unclipped), ours._replace(overflow=overflow)):
                return [Mistake("no clipping", words + end)]
    return list(found.values())


def _changes(evidence: Evidence, ours: Rules, course: Course) -> Iterator[tuple[str, str, Rules]]:
    right = "where it should be z + (1 − 2û)·y"
    for formula, signs in (
        ("z − (1 − 2û)·y", ((-1, 1), (1, 1))),
        ("(1 − 2û)·y − z", ((1, -1), (-1, -1))),
        ("z + y whatever û is", ((1, 1), (1, 1))),
    ):
        yield "sign in g", f"The sign in g is wrong: it is {formula}, {right}.", ours._replace(signs=signs)

    inputs, sums = f"g is y + (1 − 2û)·z, {right}", "the partial sums go back as (v, u ⊕ v), not (u ⊕ v, v)"
    for words, rules in (
        (inputs, ours._replace(signs=_SWAPPED)),
        (sums, ours._replace(feedback="swapped")),
        (f"{inputs}, and {sums}", ours._replace(signs=_SWAPPED, feedback="swapped")),
    ):
        yield "swapped halves", f"The halves are swapped: {words}.", rules

    for feedback in ("unsummed", "listed"):
        words = "Decisions are fed back where partial sums belong: g needs the decided bits encoded again."
        yield "decisions fed back", words, ours._replace(feedback=feedback)

    frozen = frozenset(leaf for leaf, is_frozen in enumerate(evidence.frozen) if is_frozen)
    words = "Frozen bits are decided from their ratios, where they must be 0 whatever those say."
    yield "frozen bit decided", words, ours._replace(thawed=frozen)
    assert course.difference
    for leaf in [each for each in course.negative if each < course.difference.leaf][::-1][
        :_MOST_LEAVES_TRIED
    ]:
        words = f"The frozen bit {leaf} is decided from its ratio, where it must be 0. Check the frozen set."
        yield "frozen bit decided", words, ours._replace(thawed=frozenset([leaf]))

    if fixed := ours.fixed:
        words = f"The sums in g are not clipped to ±{fixed.most_inner}"
        yield "no clipping", f"{words}.", ours._replace(overflow="grow")
        yield (
            "no clipping",
            f"{words}, and wrap around in {fixed.inner} bits.",
            ours._replace(overflow="wrap"),
        )
    elif ours.exact:
        words = "f is min-sum, where the exact rule was asked for. If that is meant, leave out --exact."
        yield "min-sum for exact", words, ours._replace(exact=False)
    else:
        words = "f is the exact rule, where min-sum was asked for. If that is meant, add --exact."
        yield "exact for min-sum", words, ours._replace(exact=True)
