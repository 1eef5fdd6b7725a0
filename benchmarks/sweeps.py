"""How `sweep` scales with workers, blocks and rarity: python -m benchmarks sweeps

Two separate commands show what the machine gives to any two processes at the time, and two workers are held
against that.
"""

from concurrent.futures import ThreadPoolExecutor

from automata.batch import Point, error_rate
from automata.batch.estimate import Method
from benchmarks.measure import Usage, command, report, seconds
from circuits import AWGN, Code
from circuits.channels.evolution import Evolution

BLOCKS = 300_000_000  # enough to hide the start of the workers


def direct(blocks: int, workers: int, repeats: int = 2) -> Usage:
    stop = f"--max-blocks {blocks} --max-errors {blocks}"
    point = "--length 1024 --bits 512 --erasure 0.35 --method direct --seed 1"
    return command(f"sweep {point} {stop} --workers {workers}", repeats)


def main() -> None:
    print("The (1024, 512) code, counted directly at Z = 0.35")
    few, one, two = direct(BLOCKS // 100, 1), direct(BLOCKS, 1), direct(BLOCKS, 2)
    report(f"{BLOCKS:,} blocks on one worker, seconds", one.seconds)
    report("two workers' speed / one's", one.seconds / two.seconds, least=1.7)
    with ThreadPoolExecutor(2) as threads:
        apart = max(usage.seconds for usage in threads.map(lambda _: direct(BLOCKS // 2, 1, 1), range(2)))
    report("the speed of two separate commands with half the blocks each / one's", one.seconds / apart)
    report("peak MB", one.megabytes)
    report("the same / that for a hundredth of the blocks", one.megabytes / few.megabytes, most=1.1)

    code = Code.classical(1024, 512, 0.1)

    def estimate(method: Method) -> Point:
        return error_rate(code, 0.1, method=method, precision=0.01, max_blocks=10**7, seed=1)

    point, rare = estimate("rare"), seconds(lambda: estimate("rare"))
    print(f"Its rate of {point.block_error_rate:.2g} at Z = 0.1")
    report("`rare` to 1%, seconds", rare)
    report(
        "the time of ten million direct blocks / that", seconds(lambda: estimate("direct"), 1) / rare, least=1
    )

    print("On noise")
    for depth in (8, 10, 12):
        took = seconds(lambda depth=depth: Evolution(AWGN(esn0=-1)).softness(depth - 1))
        report(f"density evolution for one channel at N = {2**depth:,}, seconds of processor time", took)
    noisy = command("sweep --length 256 --bits 128 --ebn0 1:3:0.5 --seed 1")
    report("`sweep --length 256 --bits 128 --ebn0 1:3:0.5`, seconds", noisy.seconds)
