"""Successive cancellation on many blocks."""

from types import ModuleType

from automata.decoders.sc.batch import erasure, noise


def kind(erases: bool) -> ModuleType:
    return erasure if erases else noise
