"""Whether a block's code can fail on its channel at all."""

import numpy as np

from automata.model.blocks.block import Block
from circuits.analysis.losses import Formula
from circuits.channels.laws import Struck
from circuits.support.errors import InputError
from circuits.support.orders import renamed


class NoFailurePossible(InputError):
    """A failing block was asked for where there is none."""


def require_possible(block: Block) -> None:
    """Refuse to look for a failure of a block's code on its channel, where there is none."""
    if block.code.bits == 0:
        raise NoFailurePossible("no failure is possible: the code has no message bits (K = 0)")
    if isinstance(law := block.medium.law, Struck) and law.chance == 0 and not _is_blinded_by_fit(block):
        verb = "erases" if law.erases else "flips"
        raise NoFailurePossible(f"no failure is possible: no channel {verb} ({block.medium.setting})")


def _is_blinded_by_fit(block: Block) -> bool:
    """Whether puncturing alone leaves the receiver of a utilized leaf with nothing."""
    if block.transmission is None:
        return False
    erased = np.zeros((block.code.length, 1), bool)
    erased[list(renamed(block.transmission.matching.punctured.tolist(), len(erased), block.order))] = True
    return bool(Formula(block.code).blind(erased).any())
