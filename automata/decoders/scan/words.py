"""The rules of devices.py with their formulas and words, first on erasures and then on noise."""

from __future__ import annotations

from automata.model.alphabets import appendix
from automata.model.soft import leaning, shown

_Y_AND_Z = appendix.RULE_1.takes


def _rule_1(y: str, z: str, v_hat: str, guess: str) -> str:
    keeps = f"keeps y = {y} and z = {z}"
    if y == "?":
        return f"{keeps}; y is erased, so its guess of u is ?"
    if z != "?":
        return f"{keeps}, and sends y − z = {guess} as its guess of u"
    if v_hat == "?":
        return f"{keeps}; z is erased and v is not known yet, so its guess of u is ?"
    return f"{keeps}; z is erased, but the pass before found v̂ = {v_hat}, so it sends y − v̂ = {guess}"


def _rule_3(v_hat: str, u_hat: str, y: str, z: str, above: str, below: str) -> str:
    return (
        f"keeps v̂ = {shown(v_hat)}, and sends back what its other wires say of y, {shown(above)}, "
        f"and of z, {shown(below)}"
    )


def _utilized_receiver(heard: str, reply: str) -> str:
    gets = "gets ?, so its bit is not known in this pass" if heard == "?" else f"gets its bit, {heard}"
    return f"{gets}; it knows only what it was told, so it replies {reply}"


RULE_1 = appendix.RULE_1.but(
    recalls={"lower_reply": "v̂"},
    sends={"upper_out": "{y} − ({z} ∨ {v̂})"},
    tell=_rule_1,
    together="rule 1: y = {0}, z = {1}, v̂ = {2}; {3} goes to {vertex}♭",
)
RULE_3 = appendix.RULE_3.but(
    recalls={"upper_reply": "û", **_Y_AND_Z},
    sends={"upper_back": "{û} − ({v̂} ∨ {z})", "lower_back": "{v̂} ∨ ({y} − {û})"},
    keeps=True,
    tell=_rule_3,
)
UTILIZED_RECEIVER = appendix.UTILIZED_RECEIVER.but(
    sends={"reply": ""},
    caption="always replies",
    tell=_utilized_receiver,
    together="{0} arrives and is kept; {1} goes back",
)


def _belief(letter: str, ratio: str) -> str:
    says = leaning(float(ratio))
    return f"{shown(ratio)}: " + ("a tie" if says == "?" else f"{letter} is probably {says}")


def _soft_rule_1(y: str, z: str, v_hat: str, guess: str) -> str:
    helped = f", adds v̂ = {shown(v_hat)} of the pass before to z" if float(v_hat) else ""
    return f"keeps y = {shown(y)} and z = {shown(z)}{helped}, and sends {_belief('u', guess)}"


def _soft_rule_2(u_hat: str, y: str, z: str, guess: str) -> str:
    if float(u_hat) == 0:
        return f"hears û = ±0, which makes y = {shown(y)} useless, so it passes on z = {_belief('v', guess)}"
    weighs = f"hears û = {shown(u_hat)}, joins it with y = {shown(y)}, adds z = {shown(z)}"
    return f"{weighs}, and sends {_belief('v', guess)}"


def _soft_frozen_receiver(ratio: str, reply: str) -> str:
    return f"gets L = {shown(ratio)}, but is frozen, so it replies a sure 0, which is {shown(reply)}"


def _soft_utilized_receiver(ratio: str, reply: str) -> str:
    says = leaning(float(ratio))
    gets = f"gets L = {shown(ratio)}, " + ("a tie" if says == "?" else f"which says {says}")
    return f"{gets}; it knows only what it was told, so it replies {shown(reply)}"


SOFT_RULE_1 = RULE_1.but(sends={"upper_out": "{y} ⊞ ({z} + {v̂})"}, at_first="+0.0", tell=_soft_rule_1)
SOFT_RULE_2 = appendix.RULE_2.but(sends={"lower_out": "({y} ⊞ {û}) + {z}"}, tell=_soft_rule_2)
SOFT_RULE_3 = RULE_3.but(sends={"upper_back": "{û} ⊞ ({v̂} + {z})", "lower_back": "{v̂} + ({y} ⊞ {û})"})
SOFT_FROZEN_RECEIVER = appendix.FROZEN_RECEIVER.but(takes={"input": "L"}, tell=_soft_frozen_receiver)
SOFT_UTILIZED_RECEIVER = UTILIZED_RECEIVER.but(takes={"input": "L"}, tell=_soft_utilized_receiver)
