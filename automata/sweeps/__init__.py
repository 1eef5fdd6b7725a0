"""Error rates over many channels: on every core or a cluster, saved as they go, and drawn."""

from automata.sweeps.plotting import plot
from automata.sweeps.running import sweep

__all__ = ["plot", "sweep"]
