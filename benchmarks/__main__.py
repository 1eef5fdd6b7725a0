"""`python -m benchmarks [NAME ...]` runs the named benchmarks, or all of them, each in a new process."""

import subprocess
import sys

NAMES = ("simulation", "commands", "player", "batch", "sweeps")

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"there is no benchmark {min(unknown)}; choose from {', '.join(NAMES)}")
for name in sys.argv[1:] or NAMES:
    print(f"\n{name}", flush=True)
    subprocess.run([sys.executable, "-c", f"from benchmarks.{name} import main; main()"], check=True)
