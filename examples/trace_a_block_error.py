"""Catch a BlockError, ask why it happened, and try the repair."""

from automata import BlockError, Simulation, explain
from circuits import Circuit, Code

circuit, erased = Circuit(Code.classical(length=8, bits=4)), {1, 2, 4, 6}
try:
    Simulation(circuit, message="1011", erased=erased).run()
except BlockError as error:
    why = explain(error)
    print(why)
    repaired = Simulation(circuit, message="1011", erased=erased - set(why.repair)).run()
    print("\nWith the repair, the receivers get", repaired.decoded)
