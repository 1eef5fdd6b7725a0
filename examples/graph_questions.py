"""Two questions for networkx: where is the work done, and what does the last activation wait for?"""

from collections import Counter
from itertools import pairwise

import networkx as nx

from automata import Record, Simulation
from circuits import Circuit, Code

circuit = Circuit(Code("22F2FF22FFU"))
result = Simulation(circuit, message="10", erased=[2, 3, 6]).run()

# A run leaves its counts on the nodes. A device's layer is the depth of its vertex.
layers = Counter()
for _, node in circuit.graph.nodes(data=True):
    if node["kind"] in ("encoder", "decoder"):
        layers[node["kind"], len(node["vertex"].removeprefix("W"))] += node["activations"]
for (kind, depth), activations in sorted(layers.items()):
    print(f"{kind}s at depth {depth}: {activations:2} activations")

# An activation waits for those whose symbols it takes, and for its own automaton's last.
record, waits = Record(result), nx.DiGraph()
for edge in circuit.graph.edges:
    wire = record.wire(*edge)
    if wire.consumed is not None:
        waits.add_edge(wire.sent, wire.consumed)
for name in circuit.graph:
    waits.add_edges_from(pairwise(activation.step for activation in record.history(name)))

path = [record.activations[step - 1] for step in nx.dag_longest_path(waits)]
for activation in path:
    print(f"tick {activation.tick:2}  {activation.automaton:16} {activation.rule}")
print(f"the critical path has {len(path)} activations, and the last tick is {result.ticks}")
