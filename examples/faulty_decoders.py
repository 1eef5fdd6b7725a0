"""Decoders that erase each output of rules 1 and 2 with probability δ (Balatsoukas-Stimming and Burg)."""

import random
from collections import Counter
from functools import partial

from automata import ERASURE, Simulation
from circuits import Circuit, Code

DELTA, RUNS, BLOCKS = 0.05, 400, 100


def faulty_decoder(ports, seed):
    coin = random.Random(f"{seed} {ports.name}")  # so a code and its pruned form meet the same faults
    y = yield ports.upper_in
    z = yield ports.lower_in
    ports.upper_out.send(ERASURE if coin.random() < DELTA else y - z)
    u_hat = yield ports.upper_reply
    ports.lower_out.send(ERASURE if coin.random() < DELTA else (y - u_hat) | z)
    v_hat = yield ports.lower_reply
    ports.upper_back.send(u_hat + v_hat)
    ports.lower_back.send(v_hat)


def simulate(circuit, erasure, seed):
    devices = {"decoder": partial(faulty_decoder, seed=seed)}
    return Simulation(circuit, erasure=erasure, seed=seed, devices=devices)


def predict(z, path):
    for turn in path:
        z = z * z if turn == "+" else 2 * z - z * z
        z += (1 - z) * DELTA
    return z


# With every leaf frozen, the feedback is always right, and one run measures all the leaves.
frozen, lost = Circuit(Code("222FF2FF22FF2FF")), Counter()
for seed in range(RUNS):
    for step in simulate(frozen, 0.3, seed):
        if step.kind == "receiver":
            lost[step.automaton] += step.consumed["input"] == "?"
rates = {leaf.path: lost[f"receiver:W{leaf.path}:0"] / RUNS for leaf in frozen.code.leaves}

print(f"leaf  measured  predicted ± 3 standard errors   (δ = {DELTA}, Z = 0.3, {RUNS:,} runs)")
for path, rate in rates.items():
    z = predict(0.3, path)
    print(f"W{path} {rate:9.3f} {z:10.3f} ± {3 * (z * (1 - z) / RUNS) ** 0.5:.3f}")

# Pruning takes away decoders, and their faults with them.
code, failed = Code.classical(8, 7), {}
for name, circuit in {"full": Circuit(code), "pruned": Circuit(code.prune())}.items():
    failed[name] = {seed for seed in range(BLOCKS) if simulate(circuit, 0.02, seed).finish().block_error}
    print(
        f"the {name} tree, with {circuit.code.devices} devices, loses {len(failed[name])} of {BLOCKS} blocks"
    )
