"""The search for the cheapest tree: python -m benchmarks cheapest

The unit is the same `info` command without `--cheapest`. Up to n = 12, most of both is the time to start.
"""

from benchmarks.measure import command, report
from circuits import BEC, Code

_MOST_UNITS = {8: 10, 16: 20}


def main() -> None:
    print("`info --cheapest` on the paper's channel, with the K and the union bound of the paper's tree")
    for depth in (8, 12, 16, 20):
        line, repeats = f"info --erasure golden --depth {depth}", 1 if depth == 20 else 3
        plain, searching = command(line), command(f"{line} --cheapest", repeats)
        units = searching.seconds / plain.seconds
        report(f"n = {depth}: its time / that of `info`", units, most=_MOST_UNITS.get(depth))
    report("n = 20: seconds", searching.seconds)
    report("n = 20: peak MB", searching.megabytes, most=4096)
    table = command("info --length 256 --bits 128 --erasure 0.2 --target 0.001 --cheapest")
    report("(256, 128) at Z = 0.2 and 0.001, in the same unit", table.seconds / _unit(8), most=10)

    print("The same goals: devices above the lower bound")
    channel = BEC("golden")
    for depth in range(8, 21, 2):
        grown = Code.grow(channel, depth)
        found = Code.cheapest(1 << depth, grown.bits, channel=channel, target=grown.union_bound(channel))
        assert found.search is not None
        _, cost, lower_bound, _ = found.search
        pruned = float(grown.prune().expected_tau)
        what = (
            f"n = {depth}: {cost / 2**depth:.3f} for each channel; the pruned paper's tree has {pruned:.3f}"
        )
        report(what, cost - lower_bound, most=0 if depth == 8 else None)


def _unit(depth: int) -> float:
    return command(f"info --erasure golden --depth {depth}").seconds
