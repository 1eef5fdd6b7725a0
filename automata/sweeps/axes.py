"""The axes that the files of sweeps and of AFF3CT have columns for."""

from circuits.channels import AXES

ERASURE, CROSSOVER, EBN0, ESN0 = COLUMN_AXES = tuple(
    AXES[key] for key in ("erasure", "crossover", "ebn0", "esn0")
)
#: The other figure of the same noise, which the code's rate gives.
TWINS = {EBN0: ESN0, ESN0: EBN0}
