"""From a file of somebody's ratios to its layout, its first wrong value and the mistake behind it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from automata.diagnosis.against.following import Course, Evidence, Rules, follow
from automata.diagnosis.against.layouts import Fit, Layout, fit_of, layouts, places, without_skipped
from automata.diagnosis.against.mistakes import Mistake, recognised, reproduces
from automata.diagnosis.against.precision import precision_of
from automata.diagnosis.against.reading import NOT_A_NUMBER, Dump, Floats
from automata.model.fixed import Format
from circuits import Code
from circuits.support.errors import InputError
from circuits.support.orders import Order, bit_reversal, channel_numbers


@dataclass(frozen=True)
class Comparison:
    """What a file says of the decoder that wrote it."""

    dump: Dump
    code: Code
    rules: Rules
    layout: Layout
    course: Course
    channel: list[float]  #: the values that our decoder was given, in the paper's order
    place: int | None  #: of the first wrong value, among the file's
    mistakes: list[Mistake] = field(default_factory=list)


class _Reading(NamedTuple):
    """One way to read the file."""

    layout: Layout
    is_misordered: bool  #: their decoder takes the block's ratios in the other order


def compare(
    dump: Dump,
    code: Code,
    ratios: tuple[float, ...] | None,
    *,
    order: Order,
    exact: bool,
    fixed: Format | None,
) -> Comparison:
    """Hold a file against our decoder. With no `ratios`, the block is the channel's row of the file."""
    found = _likeliest(_Case(dump, code, ratios, order, Rules(exact, fixed)), order)
    if NOT_A_NUMBER in map(abs, found.channel):
        raise InputError(
            f"the channel's row of {dump.source} has NaN, so it gives no block; give one by --llr"
        )
    return found


def _likeliest(case: _Case, order: Order) -> Comparison:
    """A layout in which the decoder is right comes first, then one in which it makes a usual mistake."""
    dump, code, has_block = case.dump, case.code, case.given is not None
    readings = [_Reading(each, False) for each in layouts(dump, code)]
    if has_block and code.depth > 1:
        readings += [_Reading(each.layout, True) for each in readings]
    fits = {each: case.fit(each) for each in readings}
    readings.sort(key=lambda each: (-fits[each].score, each.is_misordered))
    best = fits[readings[0]].score
    likely = readings
    if readings[0].layout.holds == "stages":
        likely = [each for each in readings if fits[each].score >= 0.9 * best - 2]

    for reading in likely:
        if not reading.is_misordered and (course := reproduces(case.evidence(reading), case.rules)):
            return case.comparison(reading, course)
    found = {each: case.diagnosed(each) for each in likely}
    explained = [each for each in likely if found[each].mistakes or not found[each].course.difference]
    if not explained and not fits[readings[0]].is_plausible:
        raise InputError(_misfit(case, readings[0]))
    chosen = explained or readings
    chosen = [each for each in chosen if fits[each].score == fits[chosen[0]].score]
    if chosen[0].is_misordered:
        other = "natural" if order == "paper" else "paper"
        raise InputError(
            f"{dump.source} fits only if the block's ratios are taken in the {other} order, and they are in "
            f"the {order} one; give them to --llr with --order {other}, or bit-reverse your decoder's input"
        )
    verdicts = {found[each].place: found[each] for each in reversed(chosen) if not each.is_misordered}
    if len(verdicts) > 1:
        spots = " or ".join(dump.where(place) for place in sorted(verdicts, key=str)[:3] if place is not None)
        raise InputError(
            f"several layouts fit {dump.source} equally well, and they disagree: the first wrong value is "
            f"{spots}; try a longer block, or one whose ratios all differ in size"
        )
    result = found[chosen[0]]
    first = result.course.difference
    if has_block and first and first.depth == 0 and 2 * first.others >= code.length and not result.mistakes:
        raise InputError(_other_block(dump))
    return result


class _Case:
    """A file, a code and perhaps a block."""

    def __init__(
        self, dump: Dump, code: Code, ratios: tuple[float, ...] | None, order: Order, rules: Rules
    ) -> None:
        self.dump, self.code, self.rules = dump, code, rules
        self.frozen = np.zeros(code.length, bool)
        self.frozen[list(code.frozen)] = True
        self.given = None if ratios is None else np.array(ratios)[channel_numbers(code.length, order)]
        self.slack, self.epsilon = precision_of(dump.values, self.given, rules.exact, rules.fixed)

    @staticmethod
    def _given(ratios: Floats, reading: _Reading) -> Floats:
        return ratios[bit_reversal(len(ratios))] if reading.is_misordered else ratios

    def _arranged(self, reading: _Reading) -> tuple[Floats, Floats, Floats, Floats]:
        """Our channel's values and their matrix, each with how far it may be off."""
        layout, fixed = reading.layout, self.rules.fixed
        where = places(layout, self.dump, self.code, self.frozen)
        theirs = np.where(where < 0, np.nan, self.dump.values.ravel()[where] * (1 - 2 * layout.is_negated))
        slack = np.where(where < 0, 0, self.slack.ravel()[where])
        counts = without_skipped(theirs, self.frozen) & (where >= 0)
        theirs = np.where(counts, np.where(np.isnan(theirs), NOT_A_NUMBER, theirs), np.nan)
        if self.given is None:
            channel = theirs[0].clip(-fixed.most_channel, fixed.most_channel) if fixed else theirs[0]
            return channel, slack[0], theirs, slack
        channel = self._given(self.given, reading)
        if fixed:
            channel = fixed.quantized(channel)
        else:  # a large number may stand for a certainty
            largest = abs(channel[np.isfinite(channel)]).max(initial=0)
            channel = np.where(
                np.isinf(channel) & (theirs[0] * np.sign(channel) > largest), theirs[0], channel
            )
        return channel, self.epsilon * abs(np.where(np.isinf(channel), 0, channel)), theirs, slack

    def evidence(self, reading: _Reading) -> Evidence:
        channel, doubt, theirs, slack = (each.tolist() for each in self._arranged(reading))
        unclipped = theirs[0] if self.given is None else channel
        if self.given is not None and (fixed := self.rules.fixed):
            unclipped = np.rint(self._given(self.given, reading) * 2**fixed.fraction).tolist()
        return Evidence(channel, unclipped, doubt, theirs, slack, self.frozen.tolist(), self.epsilon)

    def fit(self, reading: _Reading) -> Fit:
        if reading.layout.holds != "stages":
            course = follow(self.evidence(reading), self.rules, to_the_end=True)
            is_plausible = course.before >= 4 or course.agreed >= max(2, course.compared / 2)
            return Fit(course.agreed + 2 * course.before, is_plausible)
        channel, doubt, theirs, slack = self._arranged(reading)
        if np.isnan(theirs[0]).all():
            theirs[0], slack[0] = channel, doubt
        most = self.rules.fixed.most_inner if self.rules.fixed else np.inf
        score, is_plausible = fit_of(theirs, slack, most)
        with np.errstate(invalid="ignore"):
            same = (theirs[0] == channel) | (abs(theirs[0] - channel) <= slack[0] + doubt)
        return Fit(score + int(same.sum()) * (self.given is not None), is_plausible)

    def diagnosed(self, reading: _Reading) -> Comparison:
        evidence = self.evidence(reading)
        courses = [follow(evidence, self.rules._replace(tie=tie)) for tie in (0, 1)]
        course = max(courses, key=lambda each: each.reach)
        mistakes = recognised(evidence, self.rules, course) if course.difference else []
        return self.comparison(reading, course, mistakes)

    def comparison(
        self, reading: _Reading, course: Course, mistakes: list[Mistake] | None = None
    ) -> Comparison:
        place, channel = None, self._arranged(reading)[0].tolist()
        if first := course.difference:
            where = places(reading.layout, self.dump, self.code, self.frozen)
            place = int(where[first.depth, first.leaf + first.copy])
        return Comparison(
            self.dump, self.code, self.rules, reading.layout, course, channel, place, mistakes or []
        )


def _other_block(dump: Dump) -> str:
    return (
        f"the channel's row of {dump.source} is not this block's, or is scaled otherwise; "
        "leave out --llr, --seed and the like, and the block is taken from that row"
    )


def _misfit(case: _Case, best: _Reading) -> str:
    source = case.dump.source
    if best.layout.holds != "stages":
        return (
            f"no layout fits {source}: in either order and with either sign, too few of its values are those "
            "of our leaves; it may be of another block or code, or go wrong early, so save every stage"
        )
    return (
        f"no layout fits {source}: in none of the usual orders, and in neither direction, does a stage "
        "follow from the one before by f and g; check that it has the ratios of one block, and not its bits"
    )
