"""The unknowns and equations in the debugger."""

from __future__ import annotations

from bisect import bisect_right

from automata.debugger.panels import WIDTH, Panel
from automata.records.record import Record
from circuits.support.text.names import label


class EquationsPanel(Panel):
    """The unknowns that were named, and the equations that were learnt."""

    help = "list                     l  all the unknowns and equations so far\n"

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self.notes = record.result.details.get("algebra", ())
        self.acts = self._steps([note.automaton for note in self.notes])
        self.commands = {"list": self._list}

    def rows(self, step: int) -> list[str]:
        notes = self.notes[: bisect_right(self.acts, step)]
        known = dict(pair for note in notes for pair in note.known)
        named = [note.text for note in notes if note.kind == "named"]
        unknowns = ", ".join(f"{name} = {known.get(name, '?')}" for name in named)
        equations = [note.line.removeprefix("learns ") for note in notes if note.kind == "equation"]
        return [
            _last_part("unknowns   ", unknowns or "none yet"),
            _last_part("equations  ", "; ".join(equations) or "none yet"),
        ]

    def _list(self, _: str, step: int) -> str:
        notes = self.notes[: bisect_right(self.acts, step)]
        told = [f"tick {note.tick}: {label(note.automaton)} {note.line}" for note in notes]
        return "\n".join(told) or "No unknown has been named yet."


def _last_part(title: str, text: str) -> str:
    room = WIDTH - len(title)
    return title + (text if len(text) <= room else "…" + text[1 - room :])


PANEL = EquationsPanel
