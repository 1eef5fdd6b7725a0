"""Whether a run of the automata fits: the limits of the kinds that keep every activation, and the memory."""

from typing import Literal

from circuits import Code
from circuits.support import limits
from circuits.support.running.memory import require_memory

#: What a run holds beyond its live automata: every activation, or every automaton and wire as well.
Keeps = Literal["nothing", "activations", "wires"]

# Bytes at the peak of a run, from measurements of grown and full trees, rounded up.
_ROW = 1_700  # for each channel, with the automata that are alive on its row
_NOISE = 800  # more for each channel whose symbols are ratios
_PATH = 500  # more for each channel and each further path of a list
_NODE = 15
_ACTIVATION = {"nothing": 0, "activations": 450, "wires": 1_400}


def require_room(code: Code, paths: int, erases: bool, keeps: Keeps = "nothing") -> None:
    """Refuse a run that the memory would not hold. `paths` is the size of its list, or else 1."""
    nodes, activations = code.devices + 3 * code.length, 2 * code.devices + 3 * code.length
    row = _ROW + _NOISE * (not erases) + _PATH * (paths - 1)
    needed = row * code.length + _NODE * nodes + _ACTIVATION[keeps] * activations
    require_memory(needed, f"this run of N = {code.length:,}")


def require_record_length(length: int) -> None:
    who = "stepping and records, which keep every activation"
    limits.require_length(length, limits.RECORD_LENGTH, who, "`run` and `explain` take longer codes")


def require_waveform_length(length: int) -> None:
    instead = "a trace holds the activations of a longer code"
    limits.require_length(length, limits.WAVEFORM_LENGTH, "waveforms", instead)


def require_watched_length(length: int) -> None:
    who = "a run with own devices or a changed graph, which keeps every activation"
    limits.require_length(length, limits.WATCHED_LENGTH, who, "choose a shorter code")


def require_processors_length(length: int) -> None:
    instead = "without processors, `verify` takes longer codes"
    limits.require_length(length, limits.PROCESSORS_LENGTH, "a run on shared processors", instead)
