"""The decoders and receivers on machine words: one block in each bit, and a whole vertex at a time.

Every decoder of the tree is computed, whether or not pruning could have spared it.
"""

import operator
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from automata.batch.layout import Layout, Visit, pins
from automata.batch.slicing import Words, unbuffered
from circuits.trees.notation import FROZEN, SPLIT

XOR, AND, OR = np.bitwise_xor, np.bitwise_and, np.bitwise_or  # each is called as f(a, b, result)

_MOST_RECORDED = 2**13  # visits; the steps of a longer tree would take more memory than its batch

Do = Callable[..., object]


class Symbols(NamedTuple):
    """0, 1 and `?` as two arrays. Where `known` has 0, the symbol is `?` and `value` means nothing."""

    value: Words
    known: Words


class Decoders:
    """The arrays for batches of one shape. Fill `received`, call `run`, and read `heard` or `estimate`.

    The steps are the same for every batch. So the first run records them, and later runs only repeat them.

    >>> from circuits import Code
    >>> decoders = Decoders(Layout(Code("2FU")), width=1, word=np.uint8)
    >>> decoders.received.value[:, 0] = 0b01, 0b11
    >>> decoders.received.known[:, 0] = 0b01, 0b10
    >>> decoders.run()
    >>> print(decoders.heard.value[1], decoders.heard.known[1])
    [3] [3]
    """

    def __init__(self, layout: Layout, width: int, word: type[np.unsignedinteger[Any]]) -> None:
        length = layout.code.length

        def symbols(*shape: int) -> Symbols:
            return Symbols(np.empty(shape, word), np.empty(shape, word))

        self.received = symbols(length, width)
        self.heard = symbols(length, width)  #: what reaches each receiver in keep-going mode
        self.estimate = symbols(length, width)  #: what the root's decoders send back
        self._layout, self._size = layout, length * width
        self._steps: list[Callable[[], object]] = []
        # These are flat, since NumPy starts faster on one axis. One vertex of each depth is at work at a
        # time, so each depth needs one array for its input.
        received, self._heard, self._replies = (
            Symbols(value.ravel(), known.ravel())
            for value, known in (self.received, self.heard, self.estimate)
        )
        self._inputs = [received, *(symbols(self._size >> d + 1) for d in range(layout.code.depth))]
        self._pins = [(*pins(value, 1), *pins(known, 1)) for value, known in self._inputs[:-1]]

    @unbuffered()
    def run(self) -> None:
        # A frozen receiver replies 0 whatever it hears, so its reply is put in place beforehand.
        self._replies.value[:], self._replies.known[:] = 0, np.iinfo(self._replies.known.dtype).max
        if len(self._layout.visits) > _MOST_RECORDED:
            self._visit(operator.call, iter(self._layout.visits), 0, 0)
            return
        if not self._steps:
            self._visit(self._record, iter(self._layout.visits), 0, 0)
        for step in self._steps:
            step()

    def _record(self, step: Do, *arrays: object) -> None:
        self._steps.append(partial(step, *arrays))

    def _visit(self, do: Do, visits: Iterator[Visit], depth: int, start: int) -> None:
        """Decode the next subtree of the text, whose replies begin at `start`."""
        letter, height = next(visits)
        stop = start + (self._size >> depth)
        if letter != SPLIT:
            if height or letter != FROZEN:
                self._receive(do, self._inputs[depth], slice(start, stop), letter, height)
            return
        middle = (start + stop) // 2
        y, z, y_known, z_known = self._pins[depth]
        out, out_known = self._inputs[depth + 1]
        reply, reply_known = self._replies
        u_hat, u_known = reply[start:middle], reply_known[start:middle]

        # Rule 1: y − z.
        do(XOR, y, z, out)
        do(AND, y_known, z_known, out_known)
        self._visit(do, visits, depth + 1, start)

        # Rule 2: (y − û) ∨ z. It is z, plus y − z − û where y − û is known.
        do(AND, y_known, u_known, out_known)
        do(XOR, out, u_hat, out)
        do(AND, out, out_known, out)
        do(XOR, out, z, out)
        do(OR, out_known, z_known, out_known)
        self._visit(do, visits, depth + 1, middle)

        # Rule 3: û + v̂ above. v̂ is below already.
        do(XOR, u_hat, reply[middle:stop], u_hat)
        do(AND, u_known, reply_known[middle:stop], u_known)

    def _receive(self, do: Do, symbols: Symbols, place: slice, role: int, height: int) -> None:
        """Take `symbols` through a full subtree whose leaves all have this role, and back.

        Replies follow from the inputs, so no decoder waits for another of its layer, and a layer is one step.
        """
        heard = self._heard.value[place], self._heard.known[place]
        replies = self._replies.value[place], self._replies.known[place]
        _copy(do, symbols, heard)
        # Among utilized leaves û will be y − z or `?`. Rule 2 gives z in both cases, and z is in place.
        for devices in _layers(*heard, height) if height else ():
            (_told_zero if role == FROZEN else _add_lower_to_upper)(do, *devices)
        if role != FROZEN:
            _copy(do, heard, replies)
        for devices in reversed(_layers(*replies, height)) if height else ():
            _add_lower_to_upper(do, *devices)


def _layers(value: Words, known: Words, height: int) -> list[tuple[Words, ...]]:
    """The pins of each layer of a full subtree, from its top down."""
    return [(*pins(value, 1 << layer), *pins(known, 1 << layer)) for layer in range(height)]


def _copy(do: Do, source: tuple[Words, Words], target: tuple[Words, Words]) -> None:
    do(operator.setitem, target[0], ..., source[0])
    do(operator.setitem, target[1], ..., source[1])


def _add_lower_to_upper(do: Do, upper: Words, lower: Words, upper_known: Words, lower_known: Words) -> None:
    """Rule 1 or rule 3, in place."""
    do(XOR, upper, lower, upper)
    do(AND, upper_known, lower_known, upper_known)


def _told_zero(do: Do, y: Words, z: Words, y_known: Words, z_known: Words) -> None:
    """Rules 1 and 2 where û is 0, in place: y − z above, and y ∨ z below."""
    spare = np.empty_like(y)
    do(XOR, y, z, y)
    do(AND, y, y_known, spare)
    do(XOR, z, spare, z)
    do(XOR, y_known, z_known, spare)
    do(OR, y_known, z_known, z_known)
    do(XOR, z_known, spare, y_known)
