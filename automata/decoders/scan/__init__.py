"""Soft cancellation (SCAN), after Fayyaz and Barry: belief propagation in the paper's schedule."""

from dataclasses import KW_ONLY, dataclass
from importlib import import_module
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from automata.model.decoding.base import CRC, EXACT, PASSES, Scheme, limit_words
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.support.orders import Order

NOISE_PASSES = 4


@dataclass(frozen=True)
class SCAN(Scheme):
    """Soft cancellation: belief propagation (BP) in the schedule of successive cancellation.

    The replies are beliefs rather than decisions, and the decoder makes several passes. On erasures it stops
    after a pass in which every wire carries what it carried in the pass before.

    Args:
        passes: The most passes that it makes. The default is 4 on noise, and no limit on erasures.
        crc: A check that takes the last of the K bits. The first pass that satisfies it is the last.
        exact: On noise, use the exact rule 1 (the function f) in place of min-sum.

    Raises:
        InputError: `passes` is not from 1 to 1,000, or `crc` is not valid.

    Examples:
        >>> from automata import Block, Simulation
        >>> from circuits import Code
        >>> block = Block(Code.classical(8, 4), "1011", [1, 2, 4, 6], decoder=SCAN())
        >>> Simulation.of(block).run().decoded
        '1011'
    """

    passes: int | None = None
    crc: Crc | None = None
    _: KW_ONLY
    exact: bool = False

    name, aliases, title = "scan", ("bp",), "belief propagation"
    knobs = (PASSES, CRC, EXACT)
    hints: ClassVar = {"dec-ite num-iter iterations": "belief propagation is `run --decoder scan --passes 4`"}

    def most_passes(self, erases: bool) -> int | None:
        return self.passes or (None if erases else NOISE_PASSES)

    def extrinsic(
        self, code: Code, llr: ArrayLike, *, order: Order = "paper", systematic: bool = False
    ) -> NDArray[np.float64]:
        """Compute the extrinsic ratio of each bit of many codewords, as the last pass leaves it.

        Args:
            code: The code of the blocks.
            llr: An array whose last axis holds the N log-likelihood ratios of a block. If all of the array is
                0 or infinite, it is decoded as erasures.
            order: The order of a word's positions: "paper" or "natural".
            systematic: Whether the message appears in the codeword. It matters only to a CRC.

        Returns:
            Log-likelihood ratios in the shape and order of `llr`. Add `llr` for the whole (posterior) belief.

        Raises:
            InputError: The last axis of `llr` does not have N values.

        Examples:
            >>> SCAN(1).extrinsic(Code("2FU"), [1.5, -0.5])  # each copy learns what the other received
            array([-0.5,  1.5])
        """
        # The batch engine is loaded when it is first needed, like the other parts.
        part = import_module(f"{__name__}.batch")
        beliefs: NDArray[np.float64] = part.extrinsic(self, code, llr, order, systematic)
        return beliefs

    @property
    def label(self) -> str:
        """
        >>> SCAN(2, "crc6").label
        'scan, up to 2 passes, with crc6'
        """
        return self.name + limit_words(self.passes, self.crc)
