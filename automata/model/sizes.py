"""Whether a run of the automata fits: the limits of the kinds that keep every activation, and the memory."""

from circuits import Code
from circuits.support import limits
from circuits.support.running.memory import require_memory

# Bytes at the peak of a run, fitted to grown and full trees from N = 2¹⁴ on, and rounded up.
_CHANNEL = 3_000  # with the automata that are alive on its row
_NODE = 30
_PATH = 100  # for each channel, and each path of a list
_KEPT_ACTIVATION = 900


def require_room(code: Code, paths: int, *, keeps_all: bool = False) -> None:
    """Refuse a run that the memory would not hold. `paths` is the size of its list, or else 1."""
    nodes, activations = code.devices + 3 * code.length, 2 * code.devices + 3 * code.length
    needed = (_CHANNEL + _PATH * paths) * code.length + _NODE * nodes
    job = f"a run of N = {code.length:,}" + " that keeps every activation" * keeps_all
    require_memory(needed + _KEPT_ACTIVATION * activations * keeps_all, job)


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
