"""The names of the automata, which say where each one stands, and of the vertices as people type them."""

import re
from typing import NamedTuple

from circuits.support.errors import InputError, quote
from circuits.support.text.values import whole
from circuits.support.text.words import indexed_label

KINDS = ("sender", "encoder", "channel", "decoder", "receiver")
DEVICES = ("encoder", "decoder")  # the paper's magic devices, which N·E[τ] counts

_INDEXED = re.compile(r"(?i)(?:(w[-+♭b−♯#]*) )?\(?index ([0-9]{1,30}) at depth ([0-9]{1,2})\b\)?")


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
        """The automaton's name for display, such as "decoder 3 of W♯♭"."""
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


def without_indices(text: str) -> str:
    """Leave bare paths where a text has indices, with their paths or without. The two must agree.

    >>> without_indices("W♯♭ (index 2 at depth 2)"), without_indices("decoder 0 of index 2 at depth 3")
    ('W+-', 'decoder 0 of W-+-')
    """

    def bare(found: re.Match[str]) -> str:
        depth = int(found[3])
        index = whole(int(found[2]), f"an index at depth {depth}", most=(1 << depth) - 1)
        path = "".join("-+"[index >> turn & 1] for turn in reversed(range(depth)))
        if found[1] and vertex_path(found[1]) != path:
            raise InputError(f"index {index} at depth {depth} is W{path}, not {quote(found[1])}")
        return f"W{path}"

    return _INDEXED.sub(bare, text)


def vertex_path(value: str) -> str:
    """Read the path of a vertex, in any of the ways that this project prints one.

    >>> vertex_path("W♯♭"), vertex_path("+-"), vertex_path("W")
    ('+-', '+-', '')
    """
    path = without_indices(str(value)).strip().removeprefix("W").removeprefix("w")
    path = path.translate(str.maketrans("♭b−♯#", "---++"))
    if path.strip("+-"):
        raise InputError(f"a vertex is a path of - (♭) and + (♯) such as +-; got {quote(value)}")
    return path
