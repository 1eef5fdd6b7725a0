"""Two blocks that are coupled by sending their weakest bits twice, against plain codes of the same rate."""

import random
from functools import partial
from math import comb

import simpy

from automata import Simulation
from circuits import Circuit, Code

N, K, SHARED, ERASURE = 32, 14, 4, 0.4  # a pair of blocks carries 2K bits, of which SHARED are in both
code = Code.classical(N, K + SHARED // 2, erasure=ERASURE)
leaves, z = [leaf for leaf in code.leaves if leaf.role == "utilized"], code.erasures(ERASURE)
weakest = sorted(leaves, key=lambda leaf: z[leaf.path])[-SHARED:]
circuit = Circuit(code)
short, long = (Circuit(Code.classical(size * N, size * K, erasure=ERASURE)) for size in (1, 2))


def shared_receiver(ports, mine, theirs):
    """It tells its twin in the other block what it heard, and has the bit if either of them does."""
    heard = yield ports.input
    mine.succeed(heard)
    ports.reply.send(heard | (yield theirs))


def coupled_is_lost(erased, coin):
    env, messages = simpy.Environment(), [coin.choices("01", k=code.bits) for _ in range(2)]
    devices = [{}, {}]
    for leaf in weakest:
        messages[1][leaf.first_bit] = messages[0][leaf.first_bit]
        name, events = f"receiver:W{leaf.path}:0", [env.event(), env.event()]
        for side in 0, 1:
            devices[side][name] = partial(shared_receiver, mine=events[side], theirs=events[1 - side])
    sent = ["".join(message) for message in messages]
    runs = [
        Simulation(circuit, message=message, erased=own, devices=changed, env=env, keep_going=True)
        for message, own, changed in zip(sent, erased, devices, strict=True)
    ]
    env.run()
    return [run.done.value.decoded for run in runs] != sent


def is_lost(plain, erased):
    return Simulation(plain, erased=erased, seed=0).finish().block_error is not None


def compare(pairs):
    """Print how many pairs each code loses, and return the seeds of those pairs."""
    lost = {"coupled": set(), f"two plain ({N}, {K})": set(), f"one plain ({2 * N}, {2 * K})": set()}
    for seed in range(pairs):
        coin = random.Random(seed)
        erased = [[channel for channel in range(N) if coin.random() < ERASURE] for _ in range(2)]
        outcomes = (
            coupled_is_lost(erased, coin),
            any(is_lost(short, each) for each in erased),
            is_lost(long, erased[0] + [N + channel for channel in erased[1]]),
        )
        for seeds, outcome in zip(lost.values(), outcomes, strict=True):
            seeds.update([seed] * outcome)

    print(f"{2 * K} bits on {2 * N} channels that erase with probability {ERASURE}, sent {pairs} times")
    print(f"The coupled blocks lose {len(lost['coupled'])}.")
    for name, seeds in list(lost.items())[1:]:
        # The erasures are the same, so only the pairs on which the codes differ count: a sign test.
        saved, spoiled = len(seeds - lost["coupled"]), len(lost["coupled"] - seeds)
        ways = sum(comb(saved + spoiled, count) for count in range(min(saved, spoiled) + 1))
        p = min(1, 2 * ways / 2 ** (saved + spoiled))
        verdict = "no clear difference" if p > 0.05 else "a gain" if saved > spoiled else "a loss"
        print(
            f"Against {name}, with {len(seeds)} lost, coupling saves {saved} and spoils {spoiled}:", end=" "
        )
        print(f"{verdict} (p = {p:.2g}).")
    return lost


if __name__ == "__main__":
    compare(400)
