"""The paper's second route: a classical code, sent systematically, with its one-role subtrees merged."""

from automata import Simulation
from circuits import Circuit, Code

full = Code.classical(length=32, bits=16)
for name, code in [("full", full), ("pruned", full.prune())]:
    simulation = Simulation(Circuit(code), message="1100101011110000", erased=[3, 8, 20, 21], systematic=True)
    result = simulation.run()
    print(f"{name:6}  {code.devices} devices  codeword {result.codeword}  decoded {result.decoded}")
