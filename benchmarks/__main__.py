"""`python -m benchmarks [NAME ...]` runs the named benchmarks, or all of them, each in a new process."""

import compileall
import subprocess
import sys

SPEED = (
    "simulation commands player course classroom batch compiling noise exact decoders sweeps own paper "
    "worksheets cheapest passes fixed lists lengths scale"
)
ACCURACY = "design curves gains"  # these time nothing, so they need no quiet machine
NAMES = f"{SPEED} {ACCURACY}".split()

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"there is no benchmark {min(unknown)}; choose from {', '.join(NAMES)}")
for package in ("automata", "circuits"):  # as pip does on installing
    compileall.compile_dir(package, quiet=1)
status = 0  # 1 once a target is missed
for name in sys.argv[1:] or NAMES:
    print(f"\n# {name}", flush=True)
    script = f"from benchmarks import measure, {name}; {name}.main(); raise SystemExit(bool(measure.missed))"
    status |= subprocess.call([sys.executable, "-c", script])
sys.exit(status)
