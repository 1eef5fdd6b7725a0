"""The list in the debugger: a column for each path, and the commands that choose one."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable

from automata.debugger.panels import WIDTH, Panel
from automata.decoders.scl import AUTOMATA_PATHS
from automata.decoders.scl.paths import ancestry, branch_words, value, winner
from automata.decoders.scl.words import branch_rows, candidate_rows, metric_text, telling
from automata.records.record import Record, WireHistory
from circuits.support.errors import InputError
from circuits.support.text import values
from circuits.support.text.names import label

_TITLE, _COLUMN = 8, 9


class PathsPanel(Panel):
    """The list. One path is chosen, and the wires show its values."""

    help = """\
path [NUMBER|sent|best]  p  show that path's wires, or with nothing the next's
list                     l  all the paths, with their bits and metrics
"""
    legend = "▶ marks the path whose wires are drawn, and `p` picks the next"

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self.forks = record.result.details["forks"]
        self.acts = self._steps([fork.automaton for fork in self.forks])
        self.commands = {"path": self._pick, "list": self._list}
        self._choice: str | tuple[int, int] = "sent"  # or a stage and a place

    def place(self, stage: int) -> int:
        """The chosen path's place at this stage, or that of its ancestor or best descendant.

        If it has none, this is the place of the best path.
        """
        if not stage:
            return 0
        alive = self.forks[stage - 1].alive
        heirs = [k for k, branch in enumerate(alive) if branch.sent and self._choice == "sent"]
        if isinstance(self._choice, tuple):
            since, place = self._choice
            if stage <= since:
                return ancestry(self.forks, since, place)[stage]
            heirs = [place]
            for fork in self.forks[since:stage]:
                heirs = [k for k, branch in enumerate(fork.alive) if branch.parent in heirs]
        return min(heirs or range(len(alive)), key=lambda k: alive[k].metric)

    def reader(self, step: int) -> Callable[[WireHistory], str]:
        stage = bisect_right(self.acts, step)
        places = ancestry(self.forks, stage, self.place(stage))

        def read(wire: WireHistory) -> str:
            text = wire.carried(step)
            return value(text, places[bisect_right(self.acts, wire.sent or 0)]) if text else ""

        return read

    def rows(self, step: int) -> list[str]:
        """A column for each path. Those that a receiver cuts are shown while it is the active automaton."""
        stage = bisect_right(self.acts, step)
        if not stage:
            return _table([("▶0", "-", "0")])
        fork, chosen, known = self.forks[stage - 1], self.place(stage), not self.record.block.stand_in
        ended = self.record.result.candidates if stage == len(self.forks) else ()
        wins = winner(ended).place if ended else None
        columns: list[tuple[str, str, str]] = []
        marked, place = [], 0
        for branch, bits in zip(fork.branches, branch_words(self.forks[:stage]), strict=True):
            if not branch.alive and self.acts[stage - 1] != step:
                continue
            is_chosen, is_winner = branch.alive and place == chosen, branch.alive and place == wins
            if is_chosen or is_winner or branch.sent:
                marked.append(len(columns))
            name = ("▶" * is_chosen + str(place) if branch.alive else "cut") + " sent" * (
                branch.sent and known
            )
            bits = bits if len(bits) < _COLUMN else "…" + bits[2 - _COLUMN :]
            columns.append((name, bits or "-", metric_text(branch.metric) + " wins" * is_winner))
            place += branch.alive
        for most in range(len(columns[: WIDTH // _COLUMN]), 0, -1):
            listed = [columns[k] for k in telling(len(columns), most, marked)]
            more = [(f"{len(columns) - most} more", "", "")] * (len(columns) > most)
            if max(map(len, rows := _table(listed + more))) <= WIDTH:
                break
        return rows

    def _pick(self, rest: str, step: int) -> None:
        stage, word = bisect_right(self.acts, step), rest.lower()
        alive = self.forks[stage - 1].alive if stage else None
        if word == "sent" and self.record.block.stand_in:
            raise InputError("what was sent is not known; pick a path by its number, or `path best`")
        if word == "sent" and alive and not any(branch.sent for branch in alive):
            raise InputError("the sent path is off the list by now; go back, or pick a path by its number")
        if word in ("sent", "best"):
            self._choice = word
            return
        paths = len(alive) if alive else 1
        place = values.typed_whole(rest, "the path") if rest else (self.place(stage) + 1) % paths
        self._choice = stage, values.whole(place, "the path", most=paths - 1)

    def _list(self, _: str, step: int) -> str:
        stage, block, most = bisect_right(self.acts, step), self.record.block, 2 * AUTOMATA_PATHS
        if not stage:
            return "No receiver has acted yet, so there is one path, with no bits and metric 0."
        rows = [
            f"After {label(self.forks[stage - 1].automaton)}:",
            *branch_rows(self.forks[:stage], block, most),
        ]
        if stage == len(self.forks) and (candidates := self.record.result.candidates):
            rows += ["The messages at the end:", *candidate_rows(candidates, block, most)]
        return "\n".join(rows)


def _table(columns: list[tuple[str, str, str]]) -> list[str]:
    widths = [max(_COLUMN, *(len(cell) + 2 for cell in column)) for column in columns]
    return [
        (title.ljust(_TITLE) + "".join(map(str.ljust, cells, widths))).rstrip()
        for title, cells in zip(("path", "bits", "metric"), zip(*columns, strict=True), strict=True)
    ]


PANEL = PathsPanel
