"""The rules of the automata on machine words: one block in each bit, and a whole vertex at a time.

An array has a row for each wire (see `layout`) and any number of words in a row. Every device of the tree
is computed, whether or not pruning could have spared it.
"""

from typing import NamedTuple

import numpy as np

from automata.batch.layout import Layout
from automata.batch.slicing import Words
from circuits.notation import FROZEN, SPLIT


class Symbols(NamedTuple):
    """0, 1 and `?` as two arrays. Where `known` has 0, the symbol is `?` and `value` means nothing."""

    value: Words
    known: Words


def encode_words(layout: Layout, messages: Words) -> Words:
    """The codewords of these messages. No encoder waits for another of its layer, so a layer is one step."""
    rows = np.zeros((layout.code.length, messages.shape[1]), messages.dtype)
    rows[layout.message_rows] = messages
    for depth, splits in reversed(list(enumerate(layout.splits))):
        u, v = _pins(rows, 1 << depth)
        u[splits] ^= v[splits]
    return rows


def encode_words_systematically(layout: Layout, messages: Words) -> Words:
    """The codewords that show these messages: the triangular system of `circuits.systematic`, on words."""
    rows = np.zeros((layout.code.length, messages.shape[1]), messages.dtype)
    rows[layout.systematic_rows] = messages
    # ♯ is solved before ♭, which is the order of the text read backward, once each split is moved first.
    visits = iter(layout.visits)
    steps: list[tuple[int, Words]] = []

    def plan(part: Words) -> None:
        letter = next(visits).letter
        if letter == SPLIT:
            steps.append((SPLIT, part))
            plan(part[: len(part) // 2])
            steps.append((SPLIT, part))
            plan(part[len(part) // 2 :])
        elif letter == FROZEN:
            steps.append((FROZEN, part))

    plan(rows)
    for letter, part in reversed(steps):
        if letter == FROZEN:
            part[:] = 0
        else:
            part[: len(part) // 2] ^= part[len(part) // 2 :]
    return rows


def decode_words(layout: Layout, received: Symbols) -> tuple[Symbols, Symbols]:
    """What reaches each receiver in keep-going mode, and the estimate that the root's decoders send back."""
    shape, word = received.value.shape, received.value.dtype
    size = received.value.size
    heard_value, heard_known = np.empty(size, word), np.empty(size, word)
    reply_value, reply_known = np.zeros(size, word), np.full(size, np.iinfo(word).max, word)
    # One vertex of each depth is at work at a time, so each depth needs one array for its input.
    inputs = [(received.value.ravel(), received.known.ravel())]
    inputs += [
        (np.empty(size >> d, word), np.empty(size >> d, word)) for d in range(1, layout.code.depth + 1)
    ]
    pins = [(*np.split(value, 2), *np.split(known, 2)) for value, known in inputs[:-1]]
    visits = iter(layout.visits)

    def visit(depth: int, start: int) -> None:
        letter, height = next(visits)
        stop = start + (size >> depth)
        if letter != SPLIT:
            value, known = heard_value[start:stop], heard_known[start:stop]
            value[:], known[:] = inputs[depth]
            if letter == FROZEN:
                _frozen_subtree(value, known, height)
            else:
                _utilized_subtree(value, known, height)
                reply_value[start:stop], reply_known[start:stop] = value, known
            _reply_through(reply_value[start:stop], reply_known[start:stop], height)
            return
        middle = (start + stop) // 2
        y, z, y_known, z_known = pins[depth]
        out, out_known = inputs[depth + 1]
        u_hat, u_known = reply_value[start:middle], reply_known[start:middle]

        # Rule 1: y − z.
        np.bitwise_xor(y, z, out)
        np.bitwise_and(y_known, z_known, out_known)
        visit(depth + 1, start)

        # Rule 2: (y − û) ∨ z. It is z, plus y − z − û where y − û is known.
        np.bitwise_and(y_known, u_known, out_known)
        out ^= u_hat
        out &= out_known
        out ^= z
        out_known |= z_known
        visit(depth + 1, middle)

        # Rule 3: û + v̂ above. v̂ is below already.
        u_hat ^= reply_value[middle:stop]
        u_known &= reply_known[middle:stop]

    visit(0, 0)
    heard = Symbols(heard_value.reshape(shape), heard_known.reshape(shape))
    return heard, Symbols(reply_value.reshape(shape), reply_known.reshape(shape))


def _frozen_subtree(value: Words, known: Words, height: int) -> None:
    """Rules 1 and 2 for a layer at a time, in place. No decoder has to wait, as every û will be 0."""
    for layer in range(height):
        (y, z), (y_known, z_known) = _pins(value, 1 << layer), _pins(known, 1 << layer)
        either = y_known | z_known
        y ^= z
        z ^= y & y_known
        y_known &= z_known
        z_known[:] = either


def _utilized_subtree(value: Words, known: Words, height: int) -> None:
    """The same where û will be y − z or `?`. Rule 2 gives z in both cases, and z is in its place already."""
    for layer in range(height):
        _add_lower_to_upper(value, known, 1 << layer)


def _reply_through(value: Words, known: Words, height: int) -> None:
    """Rule 3 for a layer at a time, from the receivers' replies back to the top of their subtree."""
    for layer in reversed(range(height)):
        _add_lower_to_upper(value, known, 1 << layer)


def _add_lower_to_upper(value: Words, known: Words, vertices: int) -> None:
    (upper, lower), (upper_known, lower_known) = _pins(value, vertices), _pins(known, vertices)
    upper ^= lower
    upper_known &= lower_known


def _pins(rows: Words, vertices: int) -> tuple[Words, Words]:
    """The upper and the lower pins of the devices of so many vertices side by side."""
    halves = rows.reshape(vertices, 2, -1)
    return halves[:, 0], halves[:, 1]
