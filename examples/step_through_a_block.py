"""Step through one block of the smallest useful code, then look back at a decoder's memory."""

from automata import Record, Simulation
from circuits import Circuit, Code

simulation = Simulation(Circuit(Code("2FU")), message="1", erased=[0])
for activation in simulation:
    print(f"tick {activation.tick}: {activation.narration}")
print("decoded:", simulation.run().decoded)

# A record holds the whole run, so any step can be looked at, in any order.
record = Record(simulation.block)
for activation in reversed(record.history("decoder:W:0")):
    kept = record.state(activation.step).automata["decoder:W:0"].kept
    print(f"after step {activation.step}, the decoder keeps {kept}")
