"""How `sweep` scales with workers, blocks and rarity: python -m benchmarks sweeps"""

from concurrent.futures import ThreadPoolExecutor

from automata.batch import Point, error_rate
from automata.batch.estimate import Method
from benchmarks.measure import Usage, command, report, seconds
from circuits import Code


def direct(blocks: int, workers: int) -> Usage:
    stop = f"--max-blocks {blocks} --max-errors {blocks}"
    point = "--length 1024 --bits 512 --erasure 0.35 --method direct --seed 1"
    return command(f"sweep {point} {stop} --workers {workers}", repeats=2)


def main() -> None:
    print("The whole command, counting the (1024, 512) code directly at Z = 0.35")
    few, one, two = direct(600_000, 1), direct(60_000_000, 1), direct(60_000_000, 2)
    report("60 million blocks on one worker: seconds", one.seconds)
    report("two workers' speed over one's", one.seconds / two.seconds, least=1.7)
    with ThreadPoolExecutor(2) as threads:
        apart = max(usage.seconds for usage in threads.map(direct, [30_000_000] * 2, [1, 1]))
    report("  what the machine allows: two separate commands, half each", one.seconds / apart)
    report("peak megabytes", one.megabytes)
    report("  over that of a hundredth of the blocks", one.megabytes / few.megabytes, most=1.1)

    code = Code.classical(1024, 512, 0.1)

    def estimate(method: Method) -> Point:
        return error_rate(code, 0.1, method=method, precision=0.01, max_blocks=10**7, seed=1)

    point, rare = estimate("rare"), seconds(lambda: estimate("rare"))
    print(f"The same at Z = 0.1: {point.block_error_rate:.3e}, from {point.low:.3e} to {point.high:.3e}")
    report("rare to 1%: seconds", rare)
    report(
        "ten million direct blocks' time over that", seconds(lambda: estimate("direct"), 1) / rare, least=1
    )
