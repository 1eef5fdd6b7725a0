import copy
import json
import pickle
import random
import tracemalloc

import networkx as nx
import pytest
from hypothesis import given, settings

from circuits import Circuit, Code
from circuits.circuit import is_rewired
from circuits.wiring import mappings, wiring_of
from tests.support import EXAMPLE, codes

both_orders = pytest.mark.parametrize("order", ["paper", "natural"])


@pytest.fixture(params=["small", "large"])
def _any_size(request, monkeypatch):
    """A large graph lets go of the dicts that it computed. With room for three, a small one does too."""
    if request.param == "large":
        monkeypatch.setattr(mappings, "RECENT", 3)


def by_hand(code, order="paper"):
    graph = nx.DiGraph(code=str(code), **({"order": order} if order == "natural" else {}))

    def channel(row):
        return int(f"{row:0{code.depth}b}"[::-1], 2) if order == "natural" else row

    for index in range(code.length):
        graph.add_node(
            f"channel:{index}", index=index, row=channel(index), kind="channel", vertex="", activations=0
        )
    for path, role, copies, bit in code.vertices():
        kinds, step = (("encoder", "decoder"), 2) if role == "split" else (("sender", "receiver"), 1)
        top = sum(code.length >> depth for depth, turn in enumerate(path, 1) if turn == "+")
        for kind in kinds:
            for k in range(copies // step):
                node = {"index": k, "row": top + k * step, "kind": kind, "vertex": path, "activations": 0}
                node |= {} if role == "split" else {"role": role}
                node |= {"bit": bit + k} if role == "utilized" else {}
                graph.add_node(f"{kind}:W{path}:{k}", **node)
        for j in range(copies):
            left, right = (f"{kind}:W{path}:{j // step}" for kind in kinds)
            pin, side = ("upper", "lower")[j % 2], "upper" if path.endswith("-") else "lower"
            far = (f"{pin}_out", f"{pin}_in", f"{pin}_back") if step == 2 else ("output", "input", "reply")
            if path:
                before, after = f"encoder:W{path[:-1]}:{j}", f"decoder:W{path[:-1]}:{j}"
                near = f"{side}_in", f"{side}_out", f"{side}_reply"
            else:
                before = after = f"channel:{channel(j)}"
                near = "input", "output", "estimate"
            graph.add_edge(left, before, source_port=far[0], target_port=near[0], feedback=False)
            graph.add_edge(after, right, source_port=near[1], target_port=far[1], feedback=False)
            graph.add_edge(right, after, source_port=far[2], target_port=near[2], feedback=True)
    return graph


def text(graph):
    """Everything in the graph, in its order."""
    incoming = list(graph.in_edges(data=True)) if graph.is_directed() else None
    return json.dumps(
        [str(graph), graph.graph, list(graph.nodes.items()), nx.to_edgelist(graph), incoming], default=list
    )


def what_a_run_reads(graph):
    keys = "kind", "vertex", "index", "row", "role", "bit"
    nodes = {name: [node.get(key) for key in keys] for name, node in graph.nodes.items()}
    return nodes, {ends: (e.get("source_port"), e.get("target_port")) for ends, e in graph.edges.items()}


@both_orders
@settings(max_examples=25)
@given(code=codes())
def test_the_graph_equals_one_built_with_add_node_and_add_edge(order, code):
    graph, expected = Circuit(code, order=order).graph, by_hand(code, order)
    assert all(graph.nodes[name] == node for name, node in expected.nodes.items())
    assert text(graph) == text(expected)
    assert nx.utils.graphs_equal(graph, expected)


@both_orders
@pytest.mark.usefixtures("_any_size")
def test_the_dicts_print_and_dump_as_plain_ones(order):
    graph, expected = Circuit(EXAMPLE, order=order).graph, by_hand(EXAMPLE, order)
    assert (repr(graph.adj), repr(graph.pred)) == (repr(expected.adj), repr(expected.pred))
    assert json.dumps(dict(graph.adjacency())) == json.dumps(dict(expected.adjacency()))
    assert repr(graph.nodes(data=True)) == repr(expected.nodes(data=True))


def edit(graph, built, seed):
    draw = random.Random(seed)
    one, other = draw.choices([*built, "stranger", "guest"], k=2)
    ends = draw.choice(list(built.edges))
    edits = [
        lambda: graph.add_node(one, colour="red"),
        lambda: graph.add_node(one, **built.nodes[one]),
        lambda: graph.remove_node(one),
        lambda: graph.add_edge(one, other, weight=2),
        lambda: graph.add_edge(*ends, **built.edges[ends]),
        lambda: graph.remove_edge(*ends),
        lambda: (graph.remove_edge(*ends), graph.add_edge(*ends, **built.edges[ends])),
        lambda: graph.nodes[one].update(row=draw.randrange(2)),
        lambda: graph.nodes[one].pop("activations"),
        lambda: graph.nodes[one].setdefault("note", 1),
        lambda: graph.edges[ends].update(target_port="input"),
        lambda: graph.pred[ends[1]][ends[0]].update(weight=3),
        lambda: nx.relabel_nodes(graph, {one: other}, copy=False),
        lambda: nx.set_edge_attributes(graph, seed, "length"),
    ]
    try:
        draw.choices([*edits, graph.clear, graph.clear_edges], [5] * len(edits) + [1, 1])[0]()
    except (KeyError, nx.NetworkXError) as error:
        return type(error)
    return None


@both_orders
@pytest.mark.usefixtures("_any_size")
@pytest.mark.filterwarnings("ignore:.*skipping conversion test:ImportWarning")  # from networkx 3.3
def test_random_edits_and_copies_do_the_same_as_to_an_ordinary_graph(order):
    code, draw, verdicts = Code("22FUU"), random.Random(26), set()
    built = by_hand(code, order)
    copiers = [lambda graph: graph.copy(), copy.deepcopy, lambda graph: pickle.loads(pickle.dumps(graph))]
    for _ in range(40):
        circuit, plain = Circuit(code, order=order), by_hand(code, order)
        for _ in range(10):
            seed = draw.randrange(10**9)
            assert edit(circuit.graph, built, seed) == edit(plain, built, seed)
            if draw.random() < 0.3:
                copier, original, before = draw.choice(copiers), circuit.graph, text(plain)
                circuit.graph, plain = copier(original), copier(plain)
                assert edit(circuit.graph, built, seed + 1) == edit(plain, built, seed + 1)
                assert text(original) == before
            rewired = what_a_run_reads(plain) != what_a_run_reads(built)
            assert is_rewired(circuit) == rewired
            verdicts.add(rewired)
            if draw.random() < 0.5:
                assert text(circuit.graph) == text(plain)
        assert text(circuit.graph) == text(plain)
    assert verdicts == {True, False}


@pytest.mark.usefixtures("_any_size")
@pytest.mark.parametrize(
    "derive",
    [
        lambda graph: graph.subgraph(list(graph)[5:]),
        lambda graph: graph.subgraph(list(graph)[5:]).copy(),
        lambda graph: graph.copy(as_view=True),
        lambda graph: graph.reverse(),
        lambda graph: graph.reverse(copy=False),
        lambda graph: graph.to_undirected(),
        lambda graph: graph.to_directed(),
        lambda graph: nx.DiGraph(graph),
        lambda graph: nx.relabel_nodes(graph, str.upper),
        lambda graph: nx.bfs_tree(graph, "channel:3"),
        lambda graph: nx.parse_graphml("\n".join(nx.generate_graphml(graph))),
    ],
)
def test_networkx_derives_the_same_graphs(derive):
    assert text(derive(Circuit(EXAMPLE).graph)) == text(derive(by_hand(EXAMPLE)))


@pytest.mark.usefixtures("_any_size")
def test_each_node_and_edge_has_one_dict_of_its_own():
    graph = Circuit(EXAMPLE).graph
    dicts = [*graph.nodes.values(), *graph.edges.values()]
    assert len({id(each) for each in dicts}) == len(dicts)
    assert graph.nodes["channel:0"] is dicts[0]
    assert all(graph.pred[target][source] is graph.succ[source][target] for source, target in graph.edges)


@pytest.mark.usefixtures("_any_size")
def test_a_dict_that_is_held_shows_new_counts_and_takes_changes():
    graph = Circuit(EXAMPLE).graph
    wiring, held = wiring_of(graph), graph.nodes["channel:5"]
    text(graph)
    wiring.activations = range(len(wiring))
    assert held["activations"] == 5
    assert [count for _, count in graph.nodes(data="activations")] == list(range(len(graph)))
    held["activations"] = 70
    del held
    text(graph)
    assert graph.nodes["channel:5"]["activations"] == wiring.activations[5] == 70
    assert not wiring.is_rewired


@pytest.mark.usefixtures("_any_size")
def test_removing_nodes_while_walking_them_is_refused():
    graph = Circuit(EXAMPLE).graph
    with pytest.raises(RuntimeError, match="changed size"):
        [graph.remove_node(name) for name in graph]


@pytest.mark.parametrize(
    "name",
    [
        *["channel:8", "channel:-1", "channel:01", "channel:١", "channel:", "channel:W:0", "0", "", 0, None],
        *["sender:W:0", "encoder:W:4", "encoder:Wx:0", "encoder::0", "sender:W-----:0", ("channel", 0), []],
    ],
)
def test_only_exact_names_are_nodes(name):
    assert name not in Circuit(EXAMPLE).graph


def test_the_overlay_lists_what_was_changed():
    graph = Circuit(Code("2FU")).graph
    wiring = wiring_of(graph)
    assert [wiring.number(name) for name in graph] == list(range(8))
    graph.remove_node("sender:W-:0")
    graph.add_node("stranger")
    graph.nodes["channel:0"]["colour"] = "red"
    graph.edges["receiver:W+:0", "decoder:W:0"]["source_port"] = "other"
    changed, removed = ({wiring.name(number) for number in each} for each in wiring.overlay())
    assert changed == {"encoder:W:0", "stranger", "receiver:W+:0", "decoder:W:0"}
    assert removed == {"sender:W-:0"}


def test_an_assigned_graph_is_held_against_the_code():
    circuit = Circuit(EXAMPLE)
    circuit.graph = by_hand(EXAMPLE)
    assert not is_rewired(circuit)
    wiring = wiring_of(circuit.graph)
    assert wiring.overlay() == (set(range(len(circuit.graph))), set())
    wiring.activations = [2] * len(wiring)
    assert circuit.graph.nodes["channel:0"]["activations"] == 2
    for other in (
        Circuit(EXAMPLE, order="natural").graph,
        by_hand(Code("2FU")),
        Circuit(EXAMPLE).graph.reverse(False),
    ):
        circuit.graph = other
        assert is_rewired(circuit)


@pytest.mark.parametrize("keys", [["graph"], ["_unseen"], ["_unseen", "graph"]])
def test_a_circuit_takes_the_state_that_earlier_releases_pickled(keys):
    circuit, graph = Circuit.__new__(Circuit), by_hand(EXAMPLE)
    circuit.__setstate__({"code": EXAMPLE} | dict.fromkeys(keys, graph))
    assert circuit.graph is graph
    assert not is_rewired(circuit)


def test_a_circuit_and_its_copy_take_a_few_bytes_for_each_node():
    code = Code("2F" * 14 + "U")
    Circuit(EXAMPLE)  # loads networkx
    tracemalloc.start()
    try:
        graphs = [graph := Circuit(code).graph, graph.copy()]
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8 * sum(map(len, graphs))
