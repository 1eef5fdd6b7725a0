"""A link that goes down for a while, against independent erasures of the same mean."""

import random

import simpy

from automata import ERASURE, Simulation
from circuits import Circuit, Code

DOWN, UP = 4, 12  # the mean length of an outage, and of the time between two, in ticks
MEAN, BLOCKS = DOWN / (DOWN + UP), 100
circuit = Circuit(Code.classical(32, 8, erasure=MEAN))


def bursty(seed):
    env, coin = simpy.Environment(), random.Random(seed)
    is_down = coin.random() < MEAN

    def weather():
        nonlocal is_down
        while True:
            yield env.timeout(coin.expovariate(1 / (DOWN if is_down else UP)))
            is_down = not is_down

    def link(ports):
        x = yield ports.input
        yield env.timeout(ports.node["index"])  # the symbols cross one after another
        ports.output.send(ERASURE if is_down else x)

    env.process(weather())
    return Simulation(circuit, erased=[], seed=seed, devices={"channel": link}, env=env)


def independent(seed):
    return Simulation(circuit, erasure=MEAN, seed=seed)


results = {}
for channel in independent, bursty:
    results[channel.__name__] = found = [channel(seed).finish() for seed in range(BLOCKS)]
    erased = sum(result.received.count("?") for result in found) / (BLOCKS * circuit.code.length)
    lost = sum(result.block_error is not None for result in found)
    print(f"{channel.__name__:11}  erases {erased:.0%} of the symbols, and loses {lost} of {BLOCKS} blocks")
