"""The union bound of successive cancellation and the Z of a leaf, for a code of any length."""

from functools import lru_cache

import numpy as np

from circuits import code as trees
from circuits.analysis.encoding import utilized_rows
from circuits.channels import Floats, Medium, log2_erasure_at
from circuits.lengths.fitted import AnyCode, FittedCode, one_segment, segments_of


def union_bound(code: AnyCode, channel: Medium) -> tuple[float, float]:
    """The bound over all segments, and its logarithm, which stays finite where the bound underflows."""
    if not isinstance(code, FittedCode):
        return code.union_bound(channel), trees.log2_union_bound(code, channel)
    terms = _receivers(code, channel)[utilized_rows(code.mother)] + np.log2(segments_of(code))
    return float(np.exp2(terms).sum()), float(np.logaddexp2.reduce(terms))


def log2_leaf_z(code: AnyCode, channel: Medium, path: str) -> float:
    """A fit may make the copies of a leaf differ. Its Z is then their mean."""
    if not isinstance(code, FittedCode):
        return log2_erasure_at(channel, path, code.depth)
    index = int("0" + path.replace("-", "0").replace("+", "1"), 2)
    copies = _receivers(code, channel).reshape(1 << len(path), -1)[index]
    return float(np.logaddexp2.reduce(copies) - np.log2(len(copies)))


@lru_cache(maxsize=64)
def _receivers(code: FittedCode, channel: Medium) -> Floats:
    from circuits.lengths.design import log2_z  # only here, so that other sweeps start fast

    return log2_z(one_segment(code), channel)
