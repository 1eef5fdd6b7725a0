"""Only a command that uses the batch engine pays for importing Numba."""

import shutil
import subprocess
import sys

from automata.cli import main
from automata.cli.app import COMMANDS
from tests.support import DATA

OF_THE_ENGINE = {"sweep", "paper", "encode", "decode"}
LINES = [
    "--help",
    "--version",
    *(f"{name} --help" for name in COMMANDS),
    "run --until-error --trace run.jsonl --vcd run.vcd --html run.html",
    "step --replay run.jsonl",
    "explain --until-error",
    "verify",
    "info",
    "export",
    "course butterfly --output course.html",
    "tau --depth 0:6",
    "draw --output circuit.svg",
    "plot rates.csv --output rates.svg",
    "worksheet --students 1 --output homework",
    "mark key.csv answers.json --output marks",
    "serve --no-browser",
]
SCRIPT = """
import sys, uvicorn
from automata.cli import main
uvicorn.Server.run = lambda *_, **__: None
for line in sys.argv[1:]:
    assert main(line.split()) == 0, line
    assert "numba" not in sys.modules, line
"""


def test_other_commands_never_import_numba():
    assert {line.split()[0] for line in LINES if "--help" not in line} >= set(COMMANDS) - OF_THE_ENGINE
    assert main(["sweep", "--erasure", "0.3,0.4", "--workers", "1", "--output", "rates.csv"]) == 0
    shutil.copy(DATA / "marking" / "key.csv", "key.csv")
    shutil.copy(DATA / "answers-v1.json", "answers.json")
    done = subprocess.run([sys.executable, "-c", SCRIPT, *LINES], input=b"", capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
