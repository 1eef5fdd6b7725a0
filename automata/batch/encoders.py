"""The senders and encoders on machine words: one block in each bit, and a row for each wire."""

import numpy as np

from automata.batch.layout import Layout, pins
from automata.batch.slicing import Words, unbuffered
from circuits.trees.notation import FROZEN, SPLIT


@unbuffered()
def encode_words(layout: Layout, messages: Words) -> Words:
    """The codewords of these messages. No encoder waits for another of its layer, so a layer is one step."""
    rows = np.zeros((layout.code.length, messages.shape[1]), messages.dtype)
    rows[layout.message_rows] = messages
    for depth, splits in reversed(list(enumerate(layout.splits))):
        u, v = pins(rows, 1 << depth)
        u[splits] ^= v[splits]
    return rows


def encode_words_systematically(layout: Layout, messages: Words) -> Words:
    """The codewords that show these messages: the system of `circuits.analysis.systematic`, on words."""
    rows = np.zeros((layout.code.length, messages.shape[1]), messages.dtype)
    rows[layout.systematic_rows] = messages
    # Reading the text backward solves ♯ before ♭. The lower pins are added to the upper on entering ♭,
    # and again on leaving it.
    steps, parts = [], [(rows, rows[:0])]
    for letter, _ in layout.visits:
        part, sibling = parts.pop()
        if len(sibling):
            steps.append((sibling, part))
        if letter == SPLIT:
            upper, lower = part[: len(part) // 2], part[len(part) // 2 :]
            steps.append((upper, lower))
            parts += (lower, upper), (upper, rows[:0])
        elif letter == FROZEN:
            steps.append((part, part))  # which clears it
    for target, source in reversed(steps):
        target ^= source
    return rows
