"""Each rule as the paper writes it, with one activation's symbols put in. Nothing here computes a symbol."""

from typing import NamedTuple

from automata.engine.activation import Activation


class Output(NamedTuple):
    where: str
    working: str  # the formula, then the same with values; empty where the rule fixes the symbol
    symbol: str


# For each rule: the letters of what it takes and recalls, then where each output goes and its formula.
_RULES: dict[str, tuple[tuple[str, ...], dict[str, str]]] = {
    "frozen sender": ((), {"sends": ""}),
    "utilized sender": ((), {"sends its bit": ""}),
    "encoder": (("u", "v"), {"above": "{0} + {1}", "below": "{1}"}),
    "channel": (("x",), {"sends x or ?": ""}),
    "decoder rule 1": (("y", "z"), {"above": "{0} − {1}"}),
    "decoder rule 2": (("û", "y", "z"), {"below": "({1} − {0}) ∨ {2}"}),
    "decoder rule 3": (("v̂", "û"), {"back above": "{1} + {0}", "back below": "{0}"}),
    "frozen receiver": (("û",), {"always replies": ""}),
    "utilized receiver": (("û",), {"replies": "{0}"}),
}


def givens(activation: Activation) -> list[tuple[str, str]]:
    """
    >>> givens(Activation(8, 6, "decoder:W:0", "decoder rule 2", "0?11"))
    [('û', '0'), ('y', '?'), ('z', '1')]
    """
    return list(zip(_RULES[activation.rule][0], activation.symbols, strict=False))


def outputs(activation: Activation) -> list[Output]:
    """
    >>> outputs(Activation(8, 6, "decoder:W:0", "decoder rule 2", "0?11"))
    [Output(where='below', working='(y − û) ∨ z = (? − 0) ∨ 1', symbol='1')]
    """
    letters, formulas = _RULES[activation.rule]
    found = []
    for (where, formula), symbol in zip(formulas.items(), activation.sent.values(), strict=False):
        working = formula.format(*letters)
        if " " in formula:
            working += f" = {formula.format(*activation.symbols)}"
        found.append(Output(where, working, symbol))
    return found
