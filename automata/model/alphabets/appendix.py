"""Each rule of devices.py, on the paper's symbols 0, 1 and `?`, with its ports, formulas and words."""

from __future__ import annotations

from automata.model.alphabets.rules import Rule

FROZEN_SENDER = Rule(
    "frozen sender",
    "sender",
    sends={"output": ""},
    caption="sends",
    tell="is frozen, so it sends {}".format,
    together="frozen: {0}",
)

UTILIZED_SENDER = Rule(
    "utilized sender",
    "sender",
    sends={"output": ""},
    caption="sends its bit",
    tell="sends its bit, {}".format,
    together="utilized: {0}",
)

ENCODER = Rule(
    "encoder",
    "encoder",
    takes={"upper_in": "u", "lower_in": "v"},
    sends={"upper_out": "{u} + {v}", "lower_out": "{v}"},
    tell="takes u = {} and v = {}, and sends u + v = {} above and v = {} below".format,
    together="u = {0} and v = {1} become {pairs}",
)


def _channel(x: str, out: str) -> str:
    return f"erases x = {x} and sends ?" if out == "?" else f"delivers x = {x}"


CHANNEL = Rule(
    "channel",
    "channel",
    takes={"input": "x"},
    sends={"output": ""},
    caption="sends x or ?",
    tell=_channel,
    together="{0} becomes {1}",
)


def _rule_1(y: str, z: str, guess: str) -> str:
    if guess != "?":
        return f"keeps y = {y} and z = {z}, and sends y − z = {guess} as its guess of u"
    return f"keeps y = {y} and z = {z}; {'both are' if y == z else 'one is'} erased, so its guess of u is ?"


RULE_1 = Rule(
    "decoder rule 1",
    "decoder",
    takes={"upper_in": "y", "lower_in": "z"},
    sends={"upper_out": "{y} − {z}"},
    keeps=True,
    tell=_rule_1,
    together="rule 1: y = {0}, z = {1}; {2} goes to {vertex}♭",
)


def _rule_2(u_hat: str, y: str, z: str, guess: str) -> str:
    hears = f"hears û = {u_hat}"
    if "?" not in (y, u_hat):
        check = "z is erased, but" if z == "?" else f"z = {z} is not needed:"
        return f"{hears}; {check} y = {y} gives y − û = {guess} as its guess of v"
    trouble = f"{hears}, but y is erased" if y == "?" else f"{hears}, which makes y = {y} useless"
    if z == "?":
        return f"{trouble}, and z is erased too, so its guess of v is ?"
    return f"{trouble}, so it passes z = {guess} on as its guess of v"


RULE_2 = Rule(
    "decoder rule 2",
    "decoder",
    takes={"upper_reply": "û"},
    recalls=RULE_1.takes,
    sends={"lower_out": "({y} − {û}) ∨ {z}"},
    keeps=True,
    tell=_rule_2,
    together="rule 2: û = {0}; {3} goes to {vertex}♯",
)

RULE_3 = Rule(
    "decoder rule 3",
    "decoder",
    takes={"lower_reply": "v̂"},
    recalls=RULE_2.takes,
    sends={"upper_back": "{û} + {v̂}", "lower_back": "{v̂}"},
    tell="hears v̂ = {}, recalls û = {}, and sends back û + v̂ = {} above and v̂ = {} below".format,
    together="rule 3: v̂ = {0}; {pairs} goes back",
)

FROZEN_RECEIVER = Rule(
    "frozen receiver",
    "receiver",
    takes={"input": "û"},
    sends={"reply": ""},
    caption="always replies",
    tell="gets {}, but is frozen, so it knows the bit and replies {}".format,
    together="{0} arrives; frozen, so {1} goes back",
)


def _utilized_receiver(symbol: str, reply: str | None = None) -> str:
    if reply is None:
        return f"gets {symbol}, so its bit is lost, and raises BlockError"
    if symbol == "?":
        return f"gets ?, so its bit is lost, but keeps going and replies {reply}"
    return f"gets its bit, {symbol}, keeps it and replies {reply}"


UTILIZED_RECEIVER = Rule(
    "utilized receiver",
    "receiver",
    takes={"input": "û"},
    sends={"reply": "{û}"},
    keeps=True,
    caption="replies",
    tell=_utilized_receiver,
    together="{0} arrives, is kept, and goes back",
)


#: By name, for an activation that was made from plain text.
RULES = {
    rule.name: rule
    for rule in (
        FROZEN_SENDER,
        UTILIZED_SENDER,
        ENCODER,
        CHANNEL,
        RULE_1,
        RULE_2,
        RULE_3,
        FROZEN_RECEIVER,
        UTILIZED_RECEIVER,
    )
}
