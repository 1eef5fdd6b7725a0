from collections import Counter
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given

from circuits import Circuit, Code, LimitError
from circuits.circuit import is_rewired
from circuits.support.text.names import Place
from tests.support import EXAMPLE, codes


@given(codes())
def test_a_node_for_each_automaton_and_an_edge_for_each_wire(code):
    graph, n, half = Circuit(code).graph, code.length, code.devices // 2
    kinds = Counter(kind for _, kind in graph.nodes(data="kind"))
    assert kinds == Counter(sender=n, encoder=half, channel=n, decoder=half, receiver=n)
    wires = Counter(feedback for _, _, feedback in graph.edges(data="feedback"))
    assert wires == {False: 2 * (n + code.devices), True: n + code.devices}


@given(codes())
def test_names_say_where_an_automaton_stands_and_no_port_is_used_twice(code):
    graph = Circuit(code).graph
    for name, node in graph.nodes(data=True):
        assert Place.of(name) == (node["kind"], node["vertex"], node["index"])
        ports = [port for *_, port in graph.in_edges(name, data="target_port")]
        ports += [port for *_, port in graph.out_edges(name, data="source_port")]
        assert len(set(ports)) == len(ports)


def test_device_k_takes_copies_2k_and_2k_plus_1():
    edges = Circuit(EXAMPLE).graph.edges
    assert edges["channel:5", "decoder:W:2"]["target_port"] == "lower_in"
    assert edges["decoder:W:2", "decoder:W-:1"] == {
        "source_port": "upper_out",
        "target_port": "upper_in",
        "feedback": False,
    }
    assert edges["decoder:W+:1", "receiver:W++:1"]["source_port"] == "lower_out"


def test_ordinary_networkx_functions_work():
    graph = Circuit(EXAMPLE).graph
    forward = nx.subgraph_view(graph, filter_edge=lambda *edge: not graph.edges[edge]["feedback"])
    assert nx.is_directed_acyclic_graph(forward)
    assert not nx.is_directed_acyclic_graph(graph)
    assert nx.shortest_path_length(forward, "sender:W++:0", "receiver:W++:0") == 6


def test_the_limit_names_what_to_use_instead():
    with pytest.raises(LimitError, match=r"1,048,576.*sweep"):
        Circuit(Code("2F" * 21 + "U"))


def test_any_two_swapped_wires_are_seen_as_a_change():
    circuit = Circuit(Code.classical(16, 8, 0.5))
    graph = circuit.graph
    wires = [(source, *graph[source].items()) for source in graph if source.startswith("encoder")]
    unseen = []
    for (one, (upper, first), _), (other, (lower, second), _) in combinations(wires, 2):
        if graph.has_edge(one, lower) or graph.has_edge(other, upper):
            continue
        before = [(one, upper, first), (other, lower, second)]
        after = [(one, lower, second), (other, upper, first)]
        graph.remove_edges_from(before)
        graph.add_edges_from(after)
        unseen.append(not is_rewired(circuit))
        graph.remove_edges_from(after)
        graph.add_edges_from(before)
        assert not is_rewired(circuit)
    assert len(unseen) > 400
    assert not any(unseen), f"{sum(unseen)} of {len(unseen)}"
