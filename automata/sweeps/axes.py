"""The axes that the files of sweeps and of AFF3CT have columns for."""

from circuits.channels import AXES, Axis

ERASURE, CROSSOVER, EBN0, ESN0 = COLUMN_AXES = tuple(
    AXES[key] for key in ("erasure", "crossover", "ebn0", "esn0")
)
#: The other figure of the same noise, which the code's rate gives.
TWINS = {EBN0: ESN0, ESN0: EBN0}


def field_axis(name: str) -> Axis:
    """The axis of a plot along a field of a class that is known only by its name."""
    return ERASURE._replace(key=name, kind="", symbol=name, title=name)


#: The axis for channels that have no numeric level, which are drawn side by side under their names.
BY_NAME = field_axis("")._replace(symbol="channel")
