"""How many activations a run of the automata has, and whether the memory will hold it."""

from typing import Literal

from automata.model.decoding.base import Scheme
from circuits import Code
from circuits.support.running.memory import require_memory

#: What a run holds beyond its live automata: every activation, or every automaton and wire as well.
Keeps = Literal["nothing", "activations", "wires"]

# Bytes at the peak of a run, from measurements of grown and full trees, rounded up.
_ROW = 1_700  # for each channel, with the automata that are alive on its row
_NOISE = 800  # more for each channel whose symbols are ratios
_PATH = 500  # more for each channel and each further path of a list
_NODE = 15
_ALIVE = 3_200  # for each decoder and receiver that stays for another pass
_ACTIVATION = {"nothing": 0, "activations": 450, "wires": 1_400}
_USUAL_PASSES = 8  # of a decoder that stops by itself


def activations_of(code: Code, passes: int = 1) -> int:
    """Count the activations of a complete run. Half the devices are decoders, with three rules a pass.

    >>> activations_of(Code("2FU")), activations_of(Code("2FU"), passes=2)
    (10, 15)
    """
    pairs = code.devices // 2
    return 2 * code.length + pairs + passes * (3 * pairs + code.length)


def likely_passes(scheme: Scheme, erases: bool) -> int:
    """How many passes to allow for, before a run."""
    return scheme.most_passes(erases) or _USUAL_PASSES


def require_room(code: Code, scheme: Scheme, erases: bool, keeps: Keeps = "nothing") -> None:
    """Refuse a run that the memory would not hold."""
    row = _ROW + _NOISE * (not erases) + _PATH * (scheme.breadth - 1)
    needed = row * code.length + _NODE * (code.devices + 3 * code.length)
    needed += _ACTIVATION[keeps] * activations_of(code, likely_passes(scheme, erases))
    needed += _ALIVE * scheme.repeats * (code.devices // 2 + code.length)
    require_memory(needed, f"this run of N = {code.length:,}")
