"""Millions of blocks: the automata's rules on machine words, and error rates at any depth."""

from automata.batch.coding import ERASED, decode, encode
from automata.batch.estimate import error_rate
from automata.batch.point import Point

__all__ = ["ERASED", "Point", "decode", "encode", "error_rate"]
