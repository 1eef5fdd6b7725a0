"""The first use of the batch engine, and how soon Ctrl-C ends it: python -m benchmarks compiling"""

import os
import signal
import subprocess
import sys
import tempfile
import time

from benchmarks.measure import python, report

EVERY_KERNEL = "from tests.first_use import use_the_engine; use_the_engine()"
ENDLESS = f"sweep --length 1024 --bits 512 --erasure 0.1 --method direct --max-blocks {10**12} --workers"


def delay(workers: int, after: float) -> float:
    """The seconds from Ctrl-C to the end of a sweep."""
    line = [sys.executable, "-m", "automata", *ENDLESS.split(), str(workers)]
    with subprocess.Popen(line, stderr=subprocess.DEVNULL) as process:
        time.sleep(after)
        start = time.perf_counter()
        process.send_signal(signal.SIGINT)
        if process.wait() not in (130, -signal.SIGINT):
            sys.exit(f"the sweep ended with status {process.returncode}")
        return time.perf_counter() - start


def main() -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NUMBA_CACHE_DIR"] = folder
        cold, warm = (python("-c", EVERY_KERNEL, repeats=1).seconds for _ in range(2))
        report("a process that compiles every kernel, seconds", cold, most=15)
        report("the next one, which loads them, seconds", warm)
        report("Ctrl-C while counting, seconds", max(delay(workers, warm + 2) for workers in (1, 2)), most=1)
        delays = []
        for share in (0.05, 0.1, 0.15, 0.2):  # a sweep needs only some of the kernels
            os.environ["NUMBA_CACHE_DIR"] = f"{folder}/{share}"
            delays.append(delay(1, warm + share * (cold - warm)))
        report("Ctrl-C while compiling, seconds", max(delays), most=1)
