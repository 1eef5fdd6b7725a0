"""Seeds, and the independent random streams that each gives. Nothing touches global random state."""

import secrets

import numpy as np

from circuits.support.text import values


def choose_seed(seed: int | None) -> int:
    """The given seed, checked, or a fresh one that is short enough to type again."""
    return secrets.randbelow(10**9) if seed is None else values.whole(seed, "seed")


def random_stream(seed: int, *key: int) -> "np.random.Generator":
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=key)))
