"""Successive cancellation with unknowns, on one block at a time. The walk is that of erasure/decoders.py.

A symbol is a word: negative for `?`, and otherwise 63 of its terms, of which term 0 is the constant and
term j the jth unknown. The rules are linear, and where `?` appears does not depend on any value. So a block
with more terms is walked once for each 63, and a last walk with each unknown set to its solution decodes it.

A subtree with no frozen leaf names an unknown for each `?` that enters it, and one with no utilized leaf
learns an equation from each other symbol. The receivers' own would have the same solutions.
"""

import numpy as np
from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import ERASED, Bytes, Rows, Words
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, UNCODED, Numbers

_TERMS, _LOST = 63, -(2**63)

#: The rows of a walk's `room`: inputs, replies, equations, and the word that stands for each term.
_WIRES, _REPLIES, _LEARNT, _VALUES = range(4)


@kernel
def count_free(tree: Numbers, erased: Words, blocks: Rows, most: int, free: Numbers) -> None:
    """For each of `blocks`, set how many unknowns the equations leave `free`, up to `most`.

    `erased` has N rows in the natural order, with block b in bit b mod 64 of word b // 64.
    """
    length = len(erased)
    symbols, room = np.empty(length, np.uint8), np.empty((4, 2 * length), np.int64)
    for i in range(len(blocks)):
        word, bit = uint64(blocks[i] // 64), uint64(blocks[i] % 64)
        for row in range(length):
            symbols[row] = (erased[row, word] >> bit & uint64(1)) * uint64(ERASED)
        free[i] = min(most, _eliminate(tree, symbols, room, most)[1])


@kernel
def solve_blocks(
    tree: Numbers, received: Bytes, blocks: Rows, columns: Rows, systematic: bool, rows: Rows, messages: Bytes
) -> None:
    """Decode those `blocks` of `received` into the same rows of `messages`.

    Row r of the root is column `columns[r]`. Message bit k is row `rows[k]` of the leaves, or of the codeword
    if `systematic`.
    """
    length = len(columns)
    symbols, room = np.empty(length, np.uint8), np.empty((4, 2 * length), np.int64)
    replies, terms = room[_REPLIES], room[_VALUES]
    for block in blocks:
        message = messages[block]
        for row in range(length):
            symbols[row] = received[block, uint64(columns[row])]
        for bit in range(len(rows)):
            message[bit] = 0
        pivots, free = _eliminate(tree, symbols, room, length + 1)
        # Bit 0 carries one solution, and each other bit the change that one free unknown makes to it.
        for first in range(0, free + 1, _TERMS):
            _substitute(pivots, first, terms)
            _walk(tree, symbols, room)
            if not systematic:
                _unencode(tree, replies)
            for bit in range(len(rows)):
                found = replies[uint64(rows[bit])]
                message[bit] = ERASED if found > (first == 0) else message[bit] | found


@kernel
def _eliminate(tree: Numbers, symbols: Bytes, room: Numbers, enough: int) -> tuple[Numbers, int]:
    """Row j gives unknown j by earlier terms, or is 0 if it is free. And how many are free.

    Once `enough` are sure to be free, the rows are left out.
    """
    learnt, terms = room[_LEARNT], room[_VALUES]
    _single_out(terms, 0, len(symbols) + 1)
    named, count = _walk(tree, symbols, room)
    words = named // _TERMS + 1
    if named - count >= enough:
        return np.empty((0, words), np.int64), named - count
    equations, pivots = np.empty((count, words), np.int64), np.zeros((named + 1, words), np.int64)
    for word in range(words):
        if word:
            _single_out(terms, word * _TERMS, named + 1)
            _walk(tree, symbols, room)
        for row in range(count):
            equations[row, word] = learnt[row]
    free = named
    for row in range(count):
        if free:
            free -= _reduce(equations[row], pivots)
    return pivots, free


@kernel(_nrt=False)
def _single_out(terms: Numbers, first: int, count: int) -> None:
    """Give a bit of its own to each of 63 terms from `first`, and 0 to the rest."""
    for term in range(count):
        terms[term] = 0
    for term in range(first, min(first + _TERMS, count)):
        terms[term] = 1 << term - first


@kernel(inline="always")
def _reduce(equation: Numbers, pivots: Numbers) -> bool:
    """Whether the equation is news. It then becomes the row of its last unknown that had none."""
    for word in range(len(equation) - 1, -1, -1):
        bit = min(_TERMS, len(pivots) - word * _TERMS) - 1
        while equation[word] > (word == 0):
            if equation[word] >> bit:
                term = word * _TERMS + bit
                if not pivots[term, word]:
                    for i in range(uint64(word + 1)):
                        pivots[term, i] = equation[i]
                    return True
                for i in range(uint64(word + 1)):
                    equation[i] ^= pivots[term, i]
            bit -= 1
    return False


@kernel(_nrt=False)
def _substitute(pivots: Numbers, first: int, terms: Numbers) -> None:
    """Single out 63 of the constant and the free unknowns, from the `first`. The others follow from them."""
    place = -first
    for term in range(len(pivots)):
        value = 0
        if pivots[term, term // _TERMS]:
            for word in range(term // _TERMS + 1):
                for bit in range(min(_TERMS, term - word * _TERMS)):
                    value ^= terms[word * _TERMS + bit] & -(pivots[term, word] >> bit & 1)
        else:
            value = 1 << place if 0 <= place < _TERMS else 0
            place += 1
        terms[term] = value


@kernel(_nrt=False)
def _walk(tree: Numbers, symbols: Bytes, room: Numbers) -> tuple[int, int]:
    """Decode with each term replaced by its word in `terms`. Give the numbers of unknowns and equations."""
    wires, replies, learnt, terms = room[_WIRES], room[_REPLIES], room[_LEARNT], room[_VALUES]
    length, one = len(symbols), terms[0]
    for i in range(uint64(length)):
        wires[uint64(length) + i] = _LOST if symbols[i] == ERASED else one * symbols[i]
    vertex = start = named = count = 0
    while True:
        while tree[KIND, vertex] > UNCODED:
            vertex += 1
            _rule_1(wires, tree[COPIES, vertex])
        copies, frozen = tree[COPIES, vertex], tree[KIND, vertex] == FROZEN
        for i in range(uint64(copies)):
            heard = wires[uint64(copies) + i]
            if frozen:
                learnt[uint64(count)] = heard
                count, heard = count + (heard >= 0), 0
            elif heard < 0:
                named += 1
                heard = terms[named]
            replies[uint64(start) + i] = heard
        while start & copies:
            start -= copies
            _add_lower(replies, start, copies)
            copies *= 2
        if copies == length:
            return named, count
        _rule_2(wires, replies, start, copies)
        vertex, start = tree[AFTER, vertex], start + copies


@kernel(_nrt=False)
def _unencode(tree: Numbers, rows: Numbers) -> None:
    """From a codeword to the senders' bits. Each encoder is its own inverse."""
    vertex = start = 0
    while vertex < tree.shape[1]:
        if tree[KIND, vertex] > LEAF:
            vertex += 1
            _add_lower(rows, start, tree[COPIES, vertex])
        else:
            vertex, start = tree[AFTER, vertex], start + tree[COPIES, vertex]


@kernel(inline="always")
def _rule_1(wires: Numbers, size: int) -> None:
    """y − z."""
    out, y, z = uint64(size), uint64(2 * size), uint64(3 * size)
    for i in range(out):
        wires[out + i] = wires[y + i] ^ wires[z + i] | wires[y + i] & _LOST


@kernel(inline="always")
def _rule_2(wires: Numbers, replies: Numbers, start: int, size: int) -> None:
    """(y − û) ∨ z."""
    out, y, z, u = uint64(size), uint64(2 * size), uint64(3 * size), uint64(start)
    for i in range(out):
        upper, lower = wires[y + i] ^ replies[u + i], wires[z + i]
        wires[out + i] = lower if upper < 0 else upper


@kernel(inline="always")
def _add_lower(rows: Numbers, start: int, size: int) -> None:
    """û + v̂ above. v̂ is below already."""
    u, v = uint64(start), uint64(start + size)
    for i in range(uint64(size)):
        rows[u + i] ^= rows[v + i]
