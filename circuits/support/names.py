"""The names of the automata, which say where each one stands."""

from typing import NamedTuple

from circuits.support.words import indexed_label

KINDS = ("sender", "encoder", "channel", "decoder", "receiver")
DEVICES = ("encoder", "decoder")  # the paper's magic devices, which N·E[τ] counts


class Place(NamedTuple):
    """Where an automaton stands: the vertex of the tree, and which of that vertex's copies or devices it is.

    >>> place = Place("decoder", "+-", 3)
    >>> place.name, place.label
    ('decoder:W+-:3', 'decoder 3 of W♯♭')
    >>> Place.of("channel:5")
    Place(kind='channel', vertex='', number=5)
    """

    kind: str
    vertex: str
    number: int

    @classmethod
    def of(cls, name: str) -> "Place":
        kind, *vertex, number = name.split(":")
        return cls(kind, vertex[0][1:] if vertex else "", int(number))

    @property
    def name(self) -> str:
        """The node in the graph, as JSON and the debugger spell it."""
        return f"{name_prefix(self.kind, self.vertex)}{self.number}"

    @property
    def label(self) -> str:
        """The same for people."""
        where = "" if self.kind == "channel" else f" of {indexed_label(self.vertex)}"
        return f"{self.kind} {self.number}{where}"


def name_prefix(kind: str, vertex: str) -> str:
    return "channel:" if kind == "channel" else f"{kind}:W{vertex}:"


def label(name: str) -> str:
    """
    >>> label("receiver:W++:1")
    'receiver 1 of W♯♯'
    """
    return Place.of(name).label
