"""Blocks with erasures, for the dealer to choose from."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import chain, combinations, islice
from math import comb

import numpy as np

from automata.decoders.sc.deciding import walk
from automata.model.blocks.block import Block
from automata.model.symbols import BITS, ERASURE, ZERO, Symbol
from automata.teaching.worksheets.fairness import Candidate, Chance, Kind, Limit
from circuits import Code
from circuits.analysis.fitting import received_word
from circuits.analysis.losses import count_blind
from circuits.analysis.recovery import hidden_word
from circuits.support.orders import Order, renamed

Pattern = tuple[int, ...]

LIMITS = (
    Limit("the decoded message", Fraction(1, 5)),
    Limit("the first lost bit", Fraction(1, 2)),
    Limit("the answer to whether only one message fits", Fraction(2, 3)),
)
LISTED_LENGTH = 16  # up to this N, every pattern is tried
_SAMPLE = 1_500  # patterns that are tried with each number of erasures, in a longer code
_USUAL_TURNS = 6  # candidates with a usual number of erasures, for each one with another number
_STRIDE = 0x9E3779B1  # is odd, so that its multiples visit every message


def candidates(code: Code, erasure: float, kind: Kind, order: Order, random: Chance) -> Iterator[Candidate]:
    """Blocks of this kind whose received words all differ.

    The usual number of erasures is within one of Z·N, or of the nearest number that gives such blocks.
    Words with no erasure, or with more than N − K + 1, come only after all the others.
    """
    most = code.length - code.bits + 1
    typical = min(round(erasure * code.length), most - 1)

    seen: set[str] = set()

    def having(size: int, wanted: Kind = kind, tries: int | None = None) -> Iterator[Candidate]:
        patterns = _patterns(code, wanted, size, random)[:tries]
        return _blocks(code, erasure, wanted, order, patterns, seen, random)

    streams: list[tuple[int, Iterator[Candidate]]] = []
    for size in sorted(range(1, most + 1), key=lambda size: abs(size - typical)):
        if first := next(stream := having(size), None):
            streams.append((size, chain([first], stream)))
    usual = streams[0][0] if streams else 0
    if kind == "fail":  # in some codes few of these are recoverable, so those are looked for apart
        streams += [(size, having(size, "recoverable", _SAMPLE)) for size in range(max(1, most - 2), most)]
    while streams:
        for size, stream in list(streams):
            unusual = max(0, abs(size - usual) - 1)
            if not (turn := list(islice(stream, 1 if unusual else _USUAL_TURNS))):
                streams.remove((size, stream))
            yield from (each._replace(unusual=unusual) for each in turn)
    for size in (*range(most + 1, code.length + 1), 0):
        fault = f"more than N − K + 1 = {most} erasures" if size else "no erasure"
        yield from (each._replace(unusual=size or code.length, last_resort=fault) for each in having(size))


def _patterns(code: Code, kind: Kind, size: int, random: Chance) -> list[Pattern]:
    """Sets of `size` erased channels, in random order, with which a block arrives or fails as asked."""
    channels = range(code.length)
    if kind == "recoverable" and size > code.length - code.bits:
        return []
    if code.length <= LISTED_LENGTH or comb(code.length, size) <= _SAMPLE:
        patterns = sorted(combinations(channels, size), key=lambda _: random())
    else:
        drawn = (sorted(channels, key=lambda _: random())[:size] for _ in range(_SAMPLE))
        patterns = list(dict.fromkeys(tuple(sorted(each)) for each in drawn))
    if kind == "any":
        return patterns
    masks = np.zeros((len(patterns), code.length), bool)
    np.put_along_axis(masks, np.array(patterns, np.intp), True, axis=1)
    fits = (count_blind(code, masks.T) == 0) == (kind == "arrive")
    return [pattern for pattern, fit in zip(patterns, fits, strict=True) if fit]


def _blocks(
    code: Code,
    erasure: float,
    kind: Kind,
    order: Order,
    patterns: list[Pattern],
    seen: set[str],
    random: Chance,
) -> Iterator[Candidate]:
    """Each pattern with one message, then each with another, but no word that has been `seen`."""
    messages = 1 << code.bits
    starts = {pattern: int(random() * messages) for pattern in patterns}
    for turn in range(messages):
        for pattern, start in list(starts.items()):
            message = f"{(start + turn * _STRIDE) % messages:0{code.bits}b}"
            if kind == "recoverable" and hidden_word(code, pattern):
                del starts[pattern]
            elif (received := received_word(code, message, pattern)) not in seen:
                seen.add(received)
                decoded = decoded_word(code, received)
                is_only = "?" not in decoded or kind == "recoverable" or not hidden_word(code, pattern)
                lost = str(decoded.index("?")) if "?" in decoded else "none"
                erased = renamed(pattern, code.length, order)
                block = partial(Block, code, message, erased, keep_going=True, order=order, erasure=erasure)
                yield Candidate(block, (decoded, lost, "yes" if is_only else "no"), 0)
        if not starts:
            return


def decoded_word(code: Code, received: str) -> str:
    """What the receivers hear when they go on past a lost bit."""
    heard = []

    def reply(role: str, symbol: Symbol) -> Symbol:
        if role == "F":
            return ZERO
        heard.append(symbol.text)
        return symbol

    walk(iter(str(code)), [ERASURE if each == "?" else BITS[each] for each in received], reply)
    return "".join(heard)
