"""The symbols at the channels and at the utilized receivers, which are all that a `Result` needs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from circuits import Code


class Receipt(NamedTuple):
    """What one utilized receiver got and replied. A symbol that never came is None."""

    leaf: str
    copy: int
    bit: int
    heard: Any
    reply: Any
    tick: int  # when it replied


class Words:
    """Lists of symbols that a run fills as they are sent, with None for each that has not been."""

    def __init__(self, code: Code) -> None:
        self._code = code
        # These three are indexed by channel number.
        self.codeword: list[Any] = [None] * code.length
        self.received: list[Any] = [None] * code.length
        self.estimate: list[Any] = [None] * code.length
        # These three are indexed by utilized receiver (information bit), from the top.
        self.heard: list[Any] = [None] * code.bits
        self.replies: list[Any] = [None] * code.bits
        self.ticks = [0] * code.bits
        #: The attributes of those receivers, where a changed graph may have given them others.
        self.nodes: dict[int, Mapping[str, Any]] = {}
        #: The list for the symbols that pass a port of a channel or of a utilized receiver.
        self.at = {
            "channel": {"input": self.codeword, "output": self.received, "estimate": self.estimate},
            "receiver": {"input": self.heard, "reply": self.replies},
        }

    def receipts(self) -> Iterator[Receipt]:
        utilized = (leaf for leaf in self._code.leaves if leaf.role == "utilized")
        places = ((leaf.path, copy) for leaf in utilized for copy in range(leaf.copies))
        for k, (leaf, copy) in enumerate(places):
            node = self.nodes.get(k)
            name = (leaf, copy, k) if node is None else (node["vertex"], node["index"], node["bit"])
            yield Receipt._make((*name, self.heard[k], self.replies[k], self.ticks[k]))


def word(symbols: Iterable[Any]) -> str:
    """Join the symbols' texts into one word, with `?` for a symbol that never came."""
    return "".join(["?" if symbol is None else symbol.text for symbol in symbols])
