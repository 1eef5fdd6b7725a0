"""The `networkx.DiGraph` of a circuit. Importing this module loads networkx, which is slow."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import networkx as nx

from circuits.wiring.mappings import ByNode
from circuits.wiring.overlay import Wiring
from circuits.wiring.table import Table

if TYPE_CHECKING:
    _Base = nx.DiGraph[str]
else:
    _Base = nx.DiGraph


class DiGraph(_Base):
    """A graph whose nodes and edges are computed from `wiring`. It has networkx's name, which `str` prints.

    networkx also calls this class to make views and new graphs. Those have ordinary dicts and no `wiring`.
    """

    wiring: Wiring | None = None

    def copy(self, as_view: bool = False) -> Any:
        """An independent copy that is as compact as this graph, or with `as_view` a read-only view."""
        if as_view or self.wiring is None:
            return super().copy(as_view)
        twin = wired(self.wiring.table, self.wiring)
        twin.graph.update(self.graph)
        return twin

    def number_of_edges(self, u: str | None = None, v: str | None = None) -> int:
        """How many edges there are, or with `u` and `v` how many lead from the one to the other."""
        leaving = None if self.wiring is None else self.wiring.leaving
        if u is None and leaving is not None and not leaving.kept and not leaving.removed:
            return leaving.table.wires  # so that printing a large graph does not walk it
        return super().number_of_edges(u, v)


def wired(table: Table, like: Wiring | None = None) -> DiGraph:
    """The graph of a table, with the counts and the changes of `like` if that is given."""
    graph, nodes, one, other = DiGraph(), ByNode(), ByNode(), ByNode()
    factories = {"node_dict_factory": lambda: nodes, "adjlist_outer_dict_factory": [one, other].pop}
    vars(graph).update(factories)
    DiGraph.__init__(graph)
    for factory in factories:
        delattr(graph, factory)
    # One factory makes the mappings of both successors and predecessors. An edge shows which is which.
    graph.add_edge("source", "target")
    leaving, reaching = (one, other) if one["source"] else (other, one)
    graph.remove_nodes_from(["source", "target"])
    graph.wiring = Wiring(table, nodes, leaving, reaching)
    if like is not None:
        graph.wiring.copy_from(like)
    return graph
