"""Count the devices three ways as the tree grows, and watch the saving against the full tree."""

from automata import verify
from circuits import Circuit, Code

print(" n  in the graph  activated  N·E[τ]  saving")
for depth in range(2, 11):
    found = verify(Circuit(Code.grow(erasure="golden", depth=depth)))
    assert found.ok
    counts = f"{found.graph_devices:13} {found.activated_devices:10} {found.n_expected_tau:7}"
    print(f"{depth:2} {counts} {float(found.saving):7.0%}")
