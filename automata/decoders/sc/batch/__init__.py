"""Successive cancellation on many blocks."""

from automata.batch.kinds import Kind
from automata.decoders.sc.batch import erasure, noise


def kind(erases: bool) -> Kind:
    return erasure if erases else noise
