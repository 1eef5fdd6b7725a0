"""A code's own wiring as arithmetic on the numbers of its nodes, in a few dozen bytes for each vertex."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from circuits.code import Code
from circuits.support.orders import Order, channel_numbers
from circuits.support.text.names import name_prefix

_REMEMBERED = 1 << 12  # how many groups, and lists of links, are kept once they have been made
_TURNS = str.maketrans("01", "-+")


class _Side(NamedTuple):
    """The ports at one end of a copy of a synthetic channel: toward the senders, and toward the receivers."""

    sends: str
    receives: str
    feedback: str


# At its far end a copy meets a leaf's sender and receiver, or the upper or lower pin of two devices...
_LEAF = (_Side("output", "input", "reply"),)
_FAR = (_Side("upper_out", "upper_in", "upper_back"), _Side("lower_out", "lower_in", "lower_back"))
# ...and at its near end a channel, or the ♭ or ♯ pin of the parent vertex's two devices.
_NEAR = {
    "": _Side("input", "output", "estimate"),
    "-": _Side("upper_in", "upper_out", "upper_reply"),
    "+": _Side("lower_in", "lower_out", "lower_reply"),
}
_SENDS, _RECEIVES, _FEEDBACK = range(3)


class Group(NamedTuple):
    """The nodes of one kind at one vertex. A node's `index` is its place here: its number minus `start`."""

    position: int  #: among the table's groups
    start: int  #: the number of its first node
    size: int
    kind: str
    vertex: str
    role: str | None  #: "frozen" or "utilized" for senders and receivers
    prefix: str  #: a node's name is this, followed by its place
    rows: Sequence[int]  #: the `row` of each place
    first_bit: int | None  #: the `bit` of place 0, if the role is "utilized"

    def names(self) -> list[str]:
        """The name of each place."""
        prefix = self.prefix
        return [f"{prefix}{place}" for place in range(self.size)]


class Link(NamedTuple):
    """The wires at one port of all the nodes of a group. `follow` finds the other end of each."""

    port: str  #: at this end
    feedback: bool
    group: int  #: the position of the group at the other end
    start: int  #: the number of that group's first node
    ports: tuple[str, ...]  #: at the other end; where there are two, even and odd copies take turns
    stride: int
    offset: int
    before: Sequence[int] | None  #: from a channel's place to its row, in natural order
    after: Sequence[int] | None  #: from a row to its channel's place, in natural order

    def follow(self, place: int) -> tuple[int, str]:
        """The number of the node at the other end of the wire of this place, and the port there."""
        _, _, _, start, ports, stride, offset, before, after = self
        other, pin = divmod((before[place] if before else place) * stride + offset, len(ports))
        return start + (after[other] if after else other), ports[pin]

    def follow_all(self, size: int) -> list[tuple[int, int]]:
        """For each place of a group of this size, the number at the other end and the index into `ports`."""
        _, _, _, start, ports, stride, offset, before, after = self
        rows, pins = before or range(offset, size * stride, stride), len(ports)
        if after:
            return [(start + after[row], 0) for row in rows]
        return [(start + row // pins, row % pins) for row in rows]


class Table:
    """The nodes and wires of a code, which never change. Without a code, the table is empty.

    The channels are group 0. The v-th vertex of the code's text has group 2v + 1 for its encoders or
    senders, and group 2v + 2 for its decoders or receivers.

    >>> table = Table(Code("2FU"), "paper")
    >>> [link.follow(0) for link in table.outputs(table.group(1))], table.name(1)
    ([(0, 'input'), (1, 'input')], 'channel:1')
    """

    def __init__(self, code: Code | None, order: Order) -> None:
        self.code, self.order = code, order
        self._text, self._length = (str(code), code.length) if code else ("", 0)
        self._natural = array("i", channel_numbers(self._length, order)) if order != "paper" else None
        self._starts = array("q", [0, self._length] if code else [0])
        # For each vertex: its turns as binary digits after a 1, its first bit, its parent and its ♯ child.
        self._paths, self._bits, self._parents = array("q"), array("q"), array("i")
        self._sharps = array("i", [0]) * len(self._text)
        waiting, bit, start = [(1, -1)], 0, self._length
        for vertex, letter in enumerate(self._text):
            path, parent = waiting.pop()
            self._paths.append(path)
            self._bits.append(bit)
            self._parents.append(parent)
            if vertex and path & 1:
                self._sharps[parent] = vertex
            size = self._length >> path.bit_length() - 1
            if letter == "2":
                size //= 2
                waiting += (2 * path + 1, vertex), (2 * path, vertex)
            elif letter == "U":
                bit += size
            self._starts.extend((start + size, start + 2 * size))
            start += 2 * size
        self.size = start  #: how many nodes there are
        #: How many edges there are: three for each copy of a vertex, and so for each channel and device.
        self.wires = 3 * (start - 2 * self._length)
        self._groups: dict[int, Group] = {}
        self._prefixes: dict[str, Group] = {}
        self._links: dict[tuple[int, bool], tuple[Link, ...]] = {}

    def __reduce__(self) -> tuple[type[Table], tuple[Code | None, Order]]:
        return Table, (self.code, self.order)

    def groups(self) -> Iterator[Group]:
        """Every group, in the graph's order."""
        return map(self.group, range(len(self._starts) - 1))

    def group(self, position: int) -> Group:
        """The group at this position."""
        group = self._groups.get(position)
        if group is None:
            if len(self._groups) >= _REMEMBERED:
                self._groups.clear()
                self._prefixes.clear()
            group = self._groups[position] = self._make_group(position)
            self._prefixes[group.prefix] = group
        return group

    def group_of(self, number: int) -> Group:
        """The group that holds the node with this number."""
        if not 0 <= number < self.size:
            raise IndexError(f"the code has no node with the number {number}")
        return self.group(bisect_right(self._starts, number) - 1)

    def name(self, number: int) -> str:
        """The name of the node with this number."""
        group = self.group_of(number)
        return f"{group.prefix}{number - group.start}"

    def find(self, name: object) -> tuple[Group, int] | None:
        """The group and the place of the node with exactly this name, if there is one."""
        if not isinstance(name, str):
            return None
        head, _, digits = name.rpartition(":")
        group = self._prefixes.get(head + ":") or self._find_group(head)
        if group is None or not digits.isdecimal() or len(digits) > 18:
            return None
        place = int(digits)
        return (group, place) if place < group.size and str(place) == digits else None

    def outputs(self, group: Group) -> tuple[Link, ...]:
        """A link for each output port of the group, in the order of the graph's edges."""
        return self._links.get((group.position, True)) or self._make_links(group, True)

    def inputs(self, group: Group) -> tuple[Link, ...]:
        """A link for each input port of the group, which leads back to the sources."""
        return self._links.get((group.position, False)) or self._make_links(group, False)

    def _make_group(self, position: int) -> Group:
        start, size = self._starts[position], self._starts[position + 1] - self._starts[position]
        if position == 0:
            return Group(0, 0, size, "channel", "", None, "channel:", self._natural or range(size), None)
        vertex, side = divmod(position - 1, 2)
        letter, digits = self._text[vertex], f"{self._paths[vertex]:b}"[1:]
        path, copies = digits.translate(_TURNS), self._length >> len(digits)
        kind = (("encoder", "decoder") if letter == "2" else ("sender", "receiver"))[side]
        role = {"F": "frozen", "U": "utilized"}.get(letter)
        top = int("0" + digits, 2) * copies
        rows, bit = range(top, top + copies, copies // size), self._bits[vertex] if letter == "U" else None
        return Group(position, start, size, kind, path, role, name_prefix(kind, path), rows, bit)

    def _find_group(self, head: str) -> Group | None:
        if not self._text:
            return None
        kind, _, path = head.partition(":W")
        vertex = 0
        for turn in path:
            if self._text[vertex] != "2":
                return None
            vertex = vertex + 1 if turn == "-" else self._sharps[vertex]
        group = self.group(0 if kind == "channel" else 2 * vertex + 1 + (kind in ("decoder", "receiver")))
        return group if group.prefix == head + ":" else None

    def _make_links(self, group: Group, leaving: bool) -> tuple[Link, ...]:
        vertex, is_right = divmod(group.position - 1, 2)
        if group.kind == "channel":
            links = [self._down(0, wire) for wire in ((_RECEIVES,) if leaving else (_SENDS, _FEEDBACK))]
        else:
            children = (vertex + 1, self._sharps[vertex]) if group.role is None else ()
            if is_right:
                up, down = (_FEEDBACK, _RECEIVES) if leaving else (_RECEIVES, _FEEDBACK)
                links = self._up(vertex, up) + [self._down(child, down) for child in children]
            else:
                links = self._up(vertex, _SENDS) if leaving else [self._down(c, _SENDS) for c in children]
        if len(self._links) >= _REMEMBERED:
            self._links.clear()
        made = self._links[group.position, leaving] = tuple(links)
        return made

    def _ends(self, vertex: int) -> tuple[_Side, tuple[_Side, ...], Sequence[int] | None]:
        """The near and the far ports of a vertex's copies, and the order of the channels if they matter."""
        near = _NEAR["-+"[self._paths[vertex] & 1] if vertex else ""]
        return near, _FAR if self._text[vertex] == "2" else _LEAF, None if vertex else self._natural

    def _up(self, vertex: int, wire: int) -> list[Link]:
        """Toward the channels. Device k takes copies 2k and 2k + 1 of its vertex."""
        near, pins, rows = self._ends(vertex)
        other = 2 * self._parents[vertex] + 1 + (wire != _SENDS) if vertex else 0
        start, is_back = self._starts[other], wire == _FEEDBACK
        return [
            Link(far[wire], is_back, other, start, (near[wire],), len(pins), pin, None, rows)
            for pin, far in enumerate(pins)
        ]

    def _down(self, child: int, wire: int) -> Link:
        """Toward the leaves. Device k makes copy k of each child."""
        near, pins, rows = self._ends(child)
        other, ports = 2 * child + 1 + (wire != _SENDS), tuple([far[wire] for far in pins])
        return Link(near[wire], wire == _FEEDBACK, other, self._starts[other], ports, 1, 0, rows, None)


EMPTY = Table(None, "paper")
