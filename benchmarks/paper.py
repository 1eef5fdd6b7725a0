"""The paper's time curve, and the `paper` command: python -m benchmarks paper

The time curve is taken from kernels with a byte for each symbol and no vector instructions, so that every
device costs the same. The full tree loses more than its devices explain, since each vertex has a cost of its
own and it has eight times the vertices at n = 20.
"""

import tempfile

from automata.paper import timing
from automata.paper.study import Study
from benchmarks.measure import command, report


def main() -> None:
    print("1 Mibit, one symbol at a time")
    study = Study()
    grown, full, wrong = timing.time_mebibits(timing.tree_pairs(study.codes), study.timing_rounds, study.seed)
    for name, curve in (("grown", grown), ("full", full)):
        for n in (-9, -1):
            report(f"the {name} tree at n = {len(curve) + n}: ns for each bit", curve[n])
    report("the grown tree's rise between those, %", 100 * timing.growth(grown), most=100 * timing.LEVEL)
    report("the full tree's, %", 100 * timing.growth(full), least=100 * timing.LEVEL)
    report("the full tree's time over the grown one's, at n = 20", full[-1] / grown[-1], least=1.5)
    report("wrong bits", wrong, most=0)
    print("The whole command")
    with tempfile.TemporaryDirectory() as folder:
        for line in ("paper --quick", "paper"):
            report(f"`{line}`, seconds", command(f"{line} --output {folder}", repeats=1).seconds)
