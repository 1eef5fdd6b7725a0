"""Predict's questions on 0, 1 and `?`, and the mistake that each wrong answer shows."""

from collections.abc import Callable

from automata.engine.activation import Activation, rule_of
from automata.model.alphabets.appendix import (
    ENCODER,
    FROZEN_RECEIVER,
    RULE_1,
    RULE_2,
    RULE_3,
    UTILIZED_RECEIVER,
)
from automata.player.scenes.questions import RAISES, SYMBOLS, Examiner, Question

#: What is worth asking, the most telling first: a rule, and a pattern of the symbols that it is given.
_TOPICS = (
    (UTILIZED_RECEIVER, "[?]"),
    (FROZEN_RECEIVER, "[?]"),
    (ENCODER, "11"),
    (RULE_1, "[01][?]"),
    (RULE_2, "[01][01][?]"),  # feedback makes up for z
    (RULE_2, "[01][?][01]"),  # z makes up for y
    (RULE_3, "[01]1"),
    (RULE_2, "[01][?][?]"),
    (RULE_1, "[01]1"),
    (UTILIZED_RECEIVER, "[01]"),
    (RULE_2, "[?][01]*"),
    (ENCODER, "01"),
    (RULE_2, "1[01]*"),
    (RULE_3, "1*"),
    (FROZEN_RECEIVER, "[01]"),
)


def _ask(activation: Activation) -> Question:
    choices = (*SYMBOLS, RAISES) if activation.kind == "receiver" else SYMBOLS
    diagnose, givens = _MISTAKES[activation.rule], _givens(activation)
    rows = [
        [None if said == right else diagnose(said, right, output, *givens) for said in choices]
        for output, right in enumerate(list(activation.sent.values()) or [RAISES])
    ]
    return Question(choices, rows)


def _givens(activation: Activation) -> str:
    return "".join(symbol for _, symbol in rule_of(activation).givens(activation.symbols))


def _sum(said: str, formula: str, left: str, right: str) -> str:
    if "?" in (left, right):
        return f"You took ? for a bit. It could be 0 or 1, so {formula} could be either, and is ?."
    if said == "?":
        return f"Both terms of {formula} are known, so it is a bit. Only a ? makes a ?."
    if left == right == "1":
        return "Bits have no carry, and − is the same as +: 1 + 1 = 1 − 1 = 0."
    if left == right:
        return f"Equal bits make {formula} = 0. It is 1 only when they differ."
    if "−" in formula and right == "1":
        return "Bits have no sign, so − is the same as +: 0 − 1 = 1."
    return f"You passed on the 0 alone, but {formula} takes both bits, and is 1 when they differ."


def _butterfly(upper: str, lower: str) -> Callable[..., str]:
    def diagnose(said: str, _: str, output: int, u: str, v: str) -> str:
        if output == 0:
            return _sum(said, f"{upper} + {lower}", u, v)
        mixed = f"You let {upper} into the lower wire. " * (said == u or (u == "1" and "?" not in (v, said)))
        return f"{mixed}Only the upper wire carries a sum; {lower} goes below unchanged."

    return diagnose


def _rule_1(said: str, _: str, __: int, y: str, z: str) -> str:
    return _sum(said, "y − z", y, z)


def _rule_2(said: str, right: str, _: int, u_hat: str, y: str, z: str) -> str:
    if right == "?" and y != "?":
        return "You used y alone, but y is u + v, and tells nothing of v while û is ?. And z is erased."
    if right == "?":
        return (
            "Feedback tells u, not v. With y and z both erased, nothing is known of v, and it never guesses."
        )
    if "?" in (y, u_hat) and said == "?":
        return "One ? does not spoil ∨, which takes the side that is known: z is v itself."
    if "?" in (y, u_hat):
        return "Here y − û is ?, so ∨ takes z as it is. Nothing is added to z, which is v itself."
    if said == "?" and z == "?":
        return "You gave up with z, but there is a second way to v: y is u + v, so y − û is v."
    if said == y:
        return "You passed y on and forgot the feedback: y is u + v, so û must be taken off it."
    return _sum(said, "y − û", y, u_hat)


def _rule_3(said: str, right: str, output: int, v_hat: str, u_hat: str) -> str:
    return _butterfly("û", "v̂")(said, right, output, u_hat, v_hat)


def _frozen_receiver(said: str, _: str, __: int, got: str) -> str:
    if said == RAISES:
        return "Only a utilized receiver can fail. A frozen one has no message bit to lose."
    if said == got:
        return "You passed on what it got, but a frozen receiver knows its bit beforehand: it is 0."
    return "A frozen bit is agreed beforehand, and is always 0."


def _utilized_receiver(said: str, right: str, _: int, got: str) -> str:
    if got != "?":
        if said == RAISES:
            return "Only a ? makes a receiver fail, and this one got its bit."
        return "A utilized receiver trusts a bit that arrives, and replies with that same bit."
    if said in "01":
        return "Only a frozen receiver knows its bit. A utilized one never guesses, so the bit is lost."
    if right == RAISES:
        return "Nothing later can bring this bit back, so the receiver does not reply: it stops the run."
    return "The bit is lost, but this run is set to keep going, so the receiver replies ?."


#: For each rule, a function that names a student's mistake. It takes the student's answer, the right one,
#: which output it is, and the rule's inputs.
_MISTAKES: dict[str, Callable[..., str]] = {
    UTILIZED_RECEIVER: _utilized_receiver,
    FROZEN_RECEIVER: _frozen_receiver,
    ENCODER: _butterfly("u", "v"),
    RULE_1: _rule_1,
    RULE_2: _rule_2,
    RULE_3: _rule_3,
}

ON_ERASURES = Examiner(tuple(_MISTAKES), _TOPICS, _givens, _ask)
