"""The first use of the batch engine, and how soon Ctrl-C ends it: python -m benchmarks compiling"""

import os
import signal
import subprocess
import sys
import tempfile
import time

from benchmarks.measure import command, report

SMALL = "sweep --length 32 --bits 16 --workers 1 --max-blocks 1000"
ENDLESS = f"sweep --length 1024 --bits 512 --method direct --max-blocks {10**12} --max-errors {10**12}"

#: For each kind of symbol, the sweep that needs the most kernels.
USES = {
    "erasures": "--erasure 0.3",
    "`ml`": "--erasure 0.3 --decoder ml",
    "noise, with bit errors": "--ebn0 1 --bit-errors --systematic",
    "a list, adaptive and systematic": "--ebn0 1 --list 8 --crc crc6 --adaptive --systematic",
    "`scan` on noise": "--ebn0 1 --decoder scan --crc crc6 --systematic",
    "`flip`": "--ebn0 1 --decoder flip --crc crc6 --systematic",
}


def delay(options: str, after: float) -> float:
    """The seconds from Ctrl-C to the end of a sweep."""
    line = [sys.executable, "-m", "automata", *ENDLESS.split(), *options.split()]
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
        print("A small sweep that finds no kernel compiled, seconds")
        for number, (name, options) in enumerate(USES.items()):
            os.environ["NUMBA_CACHE_DIR"] = f"{folder}/{number}"
            report(name, cold := command(f"{SMALL} {options}", repeats=1).seconds, most=15)
        report("the last again, which loads them", warm := command(f"{SMALL} {options}", repeats=1).seconds)
        print("The answer to Ctrl-C, seconds")
        os.environ["NUMBA_CACHE_DIR"] = f"{folder}/0"
        delays = [delay(f"--erasure 0.3 --workers {workers}", 2 * warm + 2) for workers in (1, 2)]
        report("while counting", max(delays), most=1)
        delays = []
        for share in (0.1, 0.3, 0.5):
            os.environ["NUMBA_CACHE_DIR"] = f"{folder}/{share}"
            delays.append(delay("--erasure 0.3 --list 8 --workers 1", warm + share * (cold - warm)))
        report("while compiling", max(delays), most=1)
