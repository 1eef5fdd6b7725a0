"""The frames of a run: which steps `--step` names, and their pictures, which all have one size."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from automata.player.faces import face_of
from automata.player.scenes.snapshots import Snapshots, headline, step_number
from automata.records.phases import Phase, phases
from automata.records.record import Record
from circuits.drawing.circuit_picture import circuit_picture, circuit_room
from circuits.drawing.shapes import Picture
from circuits.drawing.slides import require_frames
from circuits.drawing.snapshot import Snapshot
from circuits.drawing.tree_picture import tree_picture
from circuits.support.errors import InputError, quote

_STEP = r"(\+?[0-9][0-9,._e+]*|end|error)"


class Frame(NamedTuple):
    step: int
    phase: Phase | None = None  # that ends in this step, if the frame shows it whole


class Steps(NamedTuple):
    """`--step` as typed. `end` and `error` get their numbers from a run."""

    first: str
    last: str | None = None
    by_phase: bool = False

    @classmethod
    def read(cls, text: str) -> Steps:
        """
        >>> Steps.read("phases:20-error")
        Steps(first='20', last='error', by_phase=True)
        """
        word = text.strip().lower()
        if word == "phases":
            return cls("0", "end", True)
        if re.fullmatch(_STEP, word):
            return cls(word)
        if not (found := re.fullmatch(rf"(phases[: ] *)?{_STEP} *[-–] *{_STEP}", word)):
            raise InputError(
                "the step must be a number of activations, end, error, a range such as 20-30, phases, "
                f"or phases:20-30; got {quote(text)}"
            )
        by_phase, first, last = found.groups()
        if not by_phase and re.fullmatch("[0-9]{1,18}-[0-9]{1,18}", f"{first}-{last}"):
            require_frames(int(last) - int(first) + 1)  # before the block is run
        return cls(first, last, bool(by_phase))

    @property
    def many(self) -> bool:
        return self.last is not None

    def frames(self, record: Record) -> list[Frame]:
        first, last = step_number(record, self.first), step_number(record, self.last or self.first)
        if first > last:
            raise InputError(f"a range of steps must go upward; got {first:,} to {last:,}")
        if not self.by_phase:
            return [Frame(step) for step in range(first, last + 1)]
        return [
            Frame(first),
            *(Frame(each.last_step, each) for each in phases(record.activations[first:last], record.block)),
        ]


def frame_pictures(record: Record, frames: Sequence[Frame], tree: bool, subcodes: bool) -> Iterator[Picture]:
    """Draw these frames. Their size depends on the run alone, not on which frames are asked for."""
    code = record.block.sent_code
    if tree:
        for frame in frames:
            yield tree_picture(code, face_of(record.block).channel, subcodes, _at_work(record, frame))
        return
    snapshots = Snapshots(record)
    steps = [Frame(step) for step in range(len(record) + 1)]
    whole_phases = [Frame(each.last_step, each) for each in phases(record.activations, record.block)]
    room = circuit_room(code, (snapshots.caption(*frame) for frame in steps + whole_phases))
    for frame in frames:
        yield circuit_picture(code, subcodes, snapshots.at(*frame), record.block.order)._replace(room=room)


def _at_work(record: Record, frame: Frame) -> Snapshot:
    """All that a tree shows. The wires are left out, since a small tree may have a huge circuit."""
    active = record.activations[frame.step - 1].automaton if frame.step else None
    return Snapshot((headline(record, *frame),), "", (), [], {}, (), {}, {}, active, None)
