import networkx as nx
import pytest
from hypothesis import given

from circuits import Circuit
from tests.support import EXAMPLE, codes


@pytest.mark.parametrize("order", ["paper", "natural"])
@given(code=codes())
def test_the_graph_is_what_networkx_itself_would_build(order, code):
    graph = Circuit(code, order=order).graph
    rebuilt = nx.DiGraph(**graph.graph)
    rebuilt.add_nodes_from(graph.nodes(data=True))
    rebuilt.add_edges_from(graph.edges(data=True))
    assert (graph.nodes, graph.succ, graph.pred) == (rebuilt.nodes, rebuilt.succ, rebuilt.pred)


def test_each_node_and_edge_has_one_dict_of_its_own():
    graph = Circuit(EXAMPLE).graph
    dicts = [*graph.nodes.values(), *graph.edges.values()]
    assert len({id(each) for each in dicts}) == len(dicts)
    assert all(graph.pred[target][source] is graph.succ[source][target] for source, target in graph.edges)
