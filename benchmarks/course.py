"""Writing the course file, beside the same command of release 1.1.0."""

import io
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from automata.teaching.lessons.catalogue import course
from benchmarks.measure import report, seconds

RELEASE = "72064e6"  # the commit that pins release 1.1.0
ROOT = Path(__file__).parent.parent


def writing(sources: Path, output: Path) -> float:
    """The seconds that `course` takes when it is run from these sources."""
    line, start = [sys.executable, "-m", "automata", "course", "--output", str(output)], time.perf_counter()
    subprocess.run(line, cwd=sources, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    archive = subprocess.check_output(["git", "archive", RELEASE, "automata", "circuits"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        old, output = Path(folder, "release"), Path(folder, "course.html")
        with tarfile.open(fileobj=io.BytesIO(archive)) as sources:
            sources.extractall(old, filter="data")
        turns = [(writing(old, output), writing(ROOT, output)) for _ in range(2)]
        report("the file that `course` writes, MB", output.stat().st_size / 1e6, most=3)
    before, now = map(min, zip(*turns, strict=True))
    report("writing it, seconds", now)
    report("that / the same for release 1.1.0", now / before, most=1 / 3)
    report("reading the lessons, as `serve` does at its start, seconds", seconds(course.__wrapped__))
