"""`python -m benchmarks [NAME ...]` runs the named benchmarks, or all of them, each in a new process."""

import subprocess
import sys

NAMES = (
    "simulation",
    "commands",
    "player",
    "classroom",
    "batch",
    "compiling",
    "sweeps",
    "noise",
    "decoders",
    "curves",
    "gains",
    "design",
)

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"there is no benchmark {min(unknown)}; choose from {', '.join(NAMES)}")
status = 0  # 1 once a target is missed
for name in sys.argv[1:] or NAMES:
    print(f"\n{name}", flush=True)
    script = f"from benchmarks import measure, {name}; {name}.main(); raise SystemExit(bool(measure.missed))"
    status |= subprocess.call([sys.executable, "-c", script])
sys.exit(status)
