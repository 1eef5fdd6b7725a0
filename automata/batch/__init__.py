"""Millions of blocks: the automata's rules on machine words, and error rates at any depth."""

from automata.batch.coding import ERASED, decode, encode

__all__ = ["ERASED", "decode", "encode"]
