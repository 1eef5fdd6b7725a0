"""Writing homework for the largest class and the longest code."""

import tempfile
from pathlib import Path

from automata.teaching.worksheets.folder import PART_BYTES
from benchmarks.measure import command, report

LINE = "worksheet --length 32 --bits 16 --blocks fail --seed 1"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        few = command(f"{LINE} --students 100 --output {folder}/few", repeats=1)
        many = command(f"{LINE} --students 1000 --output {folder}/many", repeats=1)
        sizes = [path.stat().st_size for path in Path(folder, "many").rglob("*.*")]
        sheet = Path(folder, "many", "students", "0001.html").stat().st_size
    report("1,000 sheets at N = 32: peak memory, MB", many.megabytes, most=400)
    report("that / the same for 100 sheets", many.megabytes / few.megabytes, most=1.5)
    report("seconds", many.seconds)
    report("that / the same for 100 sheets", many.seconds / few.seconds, most=12)
    report("written in all, MB", sum(sizes) / 1e6)
    report("the largest file, MB", max(sizes) / 1e6, most=PART_BYTES / 1e6)
    report("one student's sheet, kB", sheet / 1e3)
