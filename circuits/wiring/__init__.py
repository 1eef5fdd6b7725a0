"""From a code's tree to a graph with a node for each automaton and an edge for each wire.

A long code has millions of each, so they are computed when they are read. `table` has the arithmetic,
`mappings` shows it as dicts that remember what a user changes, and `graph` hands those to networkx.
"""

from circuits.wiring.overlay import Overlay, Wiring, wiring_of
from circuits.wiring.table import Group, Link

__all__ = ["Group", "Link", "Overlay", "Wiring", "wiring_of"]
