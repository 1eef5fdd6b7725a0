"""The names of the rules and the ports that each touches. What a rule computes is in devices.py alone."""

from typing import NamedTuple


class Rule(NamedTuple):
    name: str
    kind: str
    consumes: tuple[str, ...]
    recalls: tuple[str, ...]  # ports whose symbols an earlier activation consumed
    sends: tuple[str, ...]
    keeps: tuple[str, ...] = ()  # ports whose symbols the automaton holds afterwards


_IN, _OUT, _BACK = ("upper_in", "lower_in"), ("upper_out", "lower_out"), ("upper_back", "lower_back")

RULES = {
    rule.name: rule
    for rule in (
        Rule("frozen sender", "sender", (), (), ("output",)),
        Rule("utilized sender", "sender", (), (), ("output",)),
        Rule("encoder", "encoder", _IN, (), _OUT),
        Rule("channel", "channel", ("input",), (), ("output",)),
        Rule("decoder rule 1", "decoder", _IN, (), ("upper_out",), keeps=_IN),
        Rule("decoder rule 2", "decoder", ("upper_reply",), _IN, ("lower_out",), keeps=("upper_reply",)),
        Rule("decoder rule 3", "decoder", ("lower_reply",), ("upper_reply",), _BACK),
        Rule("frozen receiver", "receiver", ("input",), (), ("reply",)),
        Rule("utilized receiver", "receiver", ("input",), (), ("reply",), keeps=("input",)),
    )
}

#: The paper's letter for the symbol that a decoder or a receiver keeps from each port.
KEPT_LETTERS = {"upper_in": "y", "lower_in": "z", "upper_reply": "û", "input": "û"}


def rules_of(kind: str, role: str | None) -> tuple[Rule, ...]:
    """The rules that an automaton follows, in order."""
    return tuple(
        rule for rule in RULES.values() if rule.kind == kind and (role is None or rule.name.startswith(role))
    )
