"""From real log-likelihood ratios to the whole numbers of fixed point."""

import numpy as np
from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Wholes
from circuits.channels import Floats


@kernel(_nrt=False)
def quantize(ratios: Floats, scale: float, most: float, values: Wholes) -> bool:
    """Fill `values` as `Format.quantized` would, and say whether all the ratios are numbers."""
    others = 0
    for i in range(uint64(len(ratios))):
        scaled = ratios[i] * scale
        others += scaled != scaled
        scaled = scaled if scaled < most else most
        values[i] = np.int32(np.rint(scaled if scaled > -most else -most))
    return others == 0
