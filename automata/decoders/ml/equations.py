"""The unknowns that receivers name and the equations that they learn, solved as they come."""

from __future__ import annotations

from typing import Literal, NamedTuple

from automata.decoders.ml.sums import Sum, brief, name_of, symbol_of, terms_of, unknown, written
from automata.model.ports import Ports
from automata.model.symbols import ERASURE, ZERO, Symbol


class Note(NamedTuple):
    """An unknown that a utilized receiver named, or an equation that a frozen one learnt."""

    automaton: str
    tick: int
    kind: Literal["named", "equation"]
    text: str  #: the unknown, or the sum that is 0
    solves: str | None = None  #: the unknown that the equation removes. None if earlier ones imply it
    value: str | None = None  #: what that equals, in unknowns that were open then
    known: tuple[tuple[str, str], ...] = ()  #: the unknowns that it turns into bits, with those bits

    @property
    def line(self) -> str:
        """What the receiver did, without its name."""
        if self.kind == "named":
            return f"names {self.text}"
        learns = f"learns {brief(self.text)} = 0"
        if self.solves is None:
            return learns + (": nothing new" if self.value is None else ", which cannot be")
        others = [f"{name} = {bit}" for name, bit in self.known if name != self.solves]
        then = ", then " + ", ".join(others[:4]) + ", …" * (len(others) > 4) if others else ""
        if self.text == self.solves and not others:
            return learns
        return f"{learns}, so {self.solves} = {brief(self.value or '')}{then}"


class Equations:
    """Gauss–Jordan elimination over GF(2). Each equation removes the latest unknown that is left in it."""

    def __init__(self) -> None:
        self.notes: list[Note] = []
        self.unknowns = 0
        self._removed = 0  # the unknowns that have a row, as terms
        self._rows: dict[int, int] = {}  # by its unknown's place among the terms. None holds another's

    def name(self, receiver: Ports) -> Sum:
        named = unknown(self.unknowns)
        self.unknowns += 1
        self.notes.append(Note(receiver.name, receiver.tick, "named", named.text))
        return named

    def learn(self, receiver: Ports, zero: Symbol) -> None:
        """Note that this symbol is 0, unless it says nothing."""
        if zero is ERASURE or zero is ZERO:
            return
        note, row = Note(receiver.name, receiver.tick, "equation", zero.text), self._reduced(terms_of(zero))
        if row <= 1:  # 1 = 0 takes a faulty device
            self.notes.append(note._replace(value="1" if row else None))
            return
        place = row.bit_length() - 1
        term = 1 << place
        changed = {other: each ^ row for other, each in self._rows.items() if each & term} | {place: row}
        self._rows |= changed
        self._removed |= term
        known = tuple(
            (name_of(other - 1), str(each & 1))
            for other, each in sorted(changed.items())
            if each ^ 1 << other <= 1
        )
        self.notes.append(note._replace(solves=name_of(place - 1), value=written(row ^ term), known=known))

    def solved(self, symbol: Symbol | None) -> Symbol:
        """The bit that the equations make of a symbol, or `?` if they leave it open."""
        if not isinstance(symbol, Sum):
            return ERASURE if symbol is None else symbol
        terms = self._reduced(symbol.terms)
        return ERASURE if terms > 1 else symbol_of(terms)

    @property
    def solution(self) -> tuple[tuple[str, str], ...]:
        return tuple((name_of(each), self.solved(unknown(each)).text) for each in range(self.unknowns))

    def _reduced(self, terms: int) -> int:
        while removed := terms & self._removed:
            terms ^= self._rows[removed.bit_length() - 1]
        return terms
