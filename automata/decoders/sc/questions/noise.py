"""Predict's questions on log-likelihood ratios: f, g and decisions. Each wrong choice is a usual mistake."""

import math
from collections.abc import Iterable
from functools import partial

from automata.decoders.sc.ratios import EXACT, FROZEN_RECEIVER, MIN_SUM, RULE_2, UTILIZED_RECEIVER
from automata.engine.activation import Activation, rule_of
from automata.model.fixed import Format
from automata.model.soft import leaning, min_sum, shown, total
from automata.player.scenes.questions import Examiner, Question

_DECISIONS = {"0": "0", "1": "1", "?": "a tie"}
_MOST_CHOICES = 5
_ROUNDING = 0.02  # the givens are shown to three digits, so a choice within this share is not plainly wrong

#: What is worth asking, the most telling first: a rule, and a pattern of what `_case` makes of it.
_TOPICS = (
    (UTILIZED_RECEIVER, "*!"),
    (FROZEN_RECEIVER, "-"),
    (MIN_SUM, "[+][-]"),
    (RULE_2, "1[+-][+-]"),  # the feedback turns y round
    (MIN_SUM, "--"),
    (RULE_2, "0[+][-]"),
    (UTILIZED_RECEIVER, "-"),
    (RULE_2, "0[-][+]"),
    (MIN_SUM, "[-][+]"),
    (UTILIZED_RECEIVER, "[+]"),
    (MIN_SUM, "*±*"),
)

Slip = tuple[float, str]  # a wrong value, and the mistake that leads to it


def _case(activation: Activation) -> str:
    """Each given bit, the sign of each given ratio, and ! if the automaton raises."""
    givens = [*activation.consumed.values(), *activation.recalled.values()]
    return "".join(each[0] if len(each) == 1 or float(each) else "±" for each in givens) + "!" * (
        not activation.sent
    )


def _ask(activation: Activation) -> Question:
    if activation.kind == "receiver":
        return _decision(float(activation.symbols[0]), activation.rule is FROZEN_RECEIVER)
    *_, y, z, right = map(float, activation.symbols)
    if activation.rule is RULE_2:
        slips = _slips_in_g(activation.symbols[0] == "1", y, z, right)
        return _choose(right, slips, max(abs(y), abs(z)), "This is g. Choose the nearest value.")
    exact = activation.rule is EXACT
    note = "This is f, by the exact rule." if exact else "This is f, by min-sum."
    return _choose(right, _slips_in_f(y, z, right, exact), abs(right), note)


def _choose(right: float, slips: Iterable[Slip], scale: float, note: str) -> Question:
    """The choices stand in order of value, so that their places give nothing away."""
    choices: dict[float, str | None] = {right: None}
    near = _ROUNDING * scale if math.isfinite(scale) else 0
    for value, mistake in slips:
        is_new = all(shown(value) != shown(each) and abs(value - each) > near for each in choices)
        if is_new and len(choices) < _MOST_CHOICES:
            choices[value] = mistake
    ordered = sorted(choices)
    return Question([shown(each) for each in ordered], [[choices[each] for each in ordered]], note)


def _slips_in_f(y: float, z: float, right: float, exact: bool) -> list[Slip]:
    added = total(y, z), "You added y and z, as g does. f multiplies the signs, and follows the smaller size."
    larger = max(abs(y), abs(z))
    if right == 0:
        tie = "A tie says nothing of its bit, so nothing is known of the XOR of the two bits either."
        return [(size, tie) for size in (larger or 1, -larger or -1)]
    sign = (
        "The signs agree, so the two bits are probably equal and their XOR is 0. That makes f positive."
        if right > 0
        else "The signs differ, so the two bits probably differ and their XOR is 1. That makes f negative."
    )
    size = "You took the larger size, but an XOR is no surer than the less sure of its two bits."
    slips = [(-right, sign)]
    if exact:
        slips.append((min_sum(y, z), "That is min-sum's value. The exact rule gives a smaller size."))
    larger = math.copysign(larger, right)
    return [*slips, (larger, size), (-larger, f"{size} The sign is the product of the two signs."), added]


def _slips_in_g(turned: bool, y: float, z: float, right: float) -> list[Slip]:
    vote = -y if turned else y
    feedback = (
        "You forgot the feedback. With û = 1, y speaks of the opposite of v, so g is z − y."
        if turned
        else "You turned y round, but only û = 1 does that. With û = 0, g is y + z."
    )
    return [
        (total(-vote, z), feedback),
        (-right, "The size is right, but not the sign. Only y is ever turned, and the larger term wins."),
        (total(vote, -z), "You turned z round, but z speaks of v itself. Only y is ever turned."),
        (min_sum(vote, z), "You took the smaller size, as f does. Both terms speak of v, so g adds them."),
        (z, "You passed z on alone. Once û is known, y speaks of v too, so g adds the two."),
        *((size, "Both y and z are ties, so their sum is a tie too.") for size in (1, -1) if y == z == 0),
    ]


def _decision(ratio: float, frozen: bool) -> Question:
    says = leaning(ratio)

    def mistake(said: str) -> str | None:
        if said == ("0" if frozen else says):
            return None
        if frozen:
            return "A frozen receiver does not look at L. Its bit is agreed beforehand, and is always 0."
        if says == "?":
            return "L = 0 favours neither bit. It is a tie, and the bit counts as lost."
        if said == "?":
            return "Only L = 0 is a tie. However small L is, its sign decides."
        return "L is ln(P(0)/P(1)), so a positive L says 0, and a negative L says 1."

    return Question(
        list(_DECISIONS.values()), [list(map(mistake, _DECISIONS))], "Which bit does it decide on?"
    )


ON_NOISE = Examiner((UTILIZED_RECEIVER, FROZEN_RECEIVER, MIN_SUM, EXACT, RULE_2), _TOPICS, _case, _ask)


def in_fixed_point(fixed: Format) -> Examiner:
    """The same questions on whole numbers, and one on a sum that is clipped."""
    assert RULE_2.if_clipped is not None
    return Examiner(
        (*ON_NOISE.rules, RULE_2.if_clipped),
        ((RULE_2, "*clipped"), *_TOPICS),
        lambda activation: _case(activation) + " clipped" * rule_of(activation).is_clipped,
        partial(_ask_whole, fixed.most_inner),
    )


def _ask_whole(most: int, activation: Activation) -> Question:
    if activation.kind == "receiver":
        return _ask(activation)
    *_, y, z, right = map(float, activation.symbols)
    unclipped: list[Slip] = []
    if activation.rule == RULE_2:
        turned = activation.symbols[0] == "1"
        slips, note = _slips_in_g(turned, y, z, right), f"This is g. Sums are kept within ±{most}."
        unclipped = [(z - y if turned else z + y, f"That is the sum, but it must be clipped to ±{most}.")]
    else:
        slips, note = _slips_in_f(y, z, right, exact=False), "This is f, by min-sum."
    return _choose(right, [*unclipped, *((min(max(each, -most), most), why) for each, why in slips)], 0, note)
