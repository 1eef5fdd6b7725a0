"""What a binary symmetric channel delivers when zeros are sent."""

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.draws.randomness import Words
from circuits.channels import Floats


@kernel
def signed(flips: Words, unit: float, values: Floats) -> None:
    """Value i is −`unit` if bit i mod 64 of word i // 64 is set, and else `unit`."""
    for word in range(len(flips)):
        bits, row = flips[word], values[64 * word : 64 * word + 64]
        for bit in range(uint64(len(row))):
            row[bit] = -unit if bits >> bit & uint64(1) else unit
