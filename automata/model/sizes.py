"""The limits of length for the kinds of run that keep every activation."""

from circuits.support import limits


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
