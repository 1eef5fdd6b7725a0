"""P processors do all of the decoders' rules 1 and 2. This writes a plot of the latency to processors.png."""

import simpy
from matplotlib.figure import Figure

from automata import Simulation
from circuits import Circuit, Code


def share(circuit, processors):
    """The number of ticks in which some processor is busy, and the last tick."""
    env, busy = simpy.Environment(), set()
    pool = simpy.Resource(env, capacity=processors)

    def compute(output, symbol):
        with pool.request() as turn:
            yield turn
            busy.add(env.now)
            output.send(symbol)
            yield env.timeout(1)  # the processor is held while the symbol travels

    def decoder(ports):
        y = yield ports.upper_in
        z = yield ports.lower_in
        yield from compute(ports.upper_out, y - z)
        u_hat = yield ports.upper_reply
        yield from compute(ports.lower_out, (y - u_hat) | z)
        v_hat = yield ports.lower_reply
        ports.upper_back.send(u_hat + v_hat)
        ports.lower_back.send(v_hat)

    result = Simulation(circuit, erased=[], seed=0, devices={"decoder": decoder}, env=env).run()
    return len(busy), result.ticks


busy_ticks, _ = share(Circuit(Code.classical(1024, 512)), 64)
print(f"N = 1024, P = 64: busy in {busy_ticks:,} ticks")

trees = {"full": Circuit(Code.classical(256, 128)), "grown": Circuit(Code.grow(erasure="golden", depth=8))}
sizes = [1, 2, 4, 8, 16, 32, 64, 128]
runs = {name: [share(circuit, size) for size in sizes] for name, circuit in trees.items()}

figure = Figure(figsize=(6.4, 3.8), layout="constrained")
axes = figure.subplots()
for (name, circuit), style in zip(trees.items(), ("o-", "s--"), strict=True):
    busy, latency = zip(*runs[name], strict=True)
    print(f"N = 256, P = 1, {name} tree: busy in {busy[0]:,} ticks, and N·E[τ] = {circuit.code.devices:,}")
    axes.plot(sizes, latency, style, label=f"{name} tree, {circuit.code.devices:,} devices")
axes.set_xscale("log", base=2)
axes.set_xticks(sizes, map(str, sizes))
axes.set(xlabel="processors, P", ylabel="latency in ticks", title="Shared processors at N = 256", ylim=0)
axes.grid(alpha=0.3)
axes.legend()
figure.savefig("processors.png", dpi=130)
