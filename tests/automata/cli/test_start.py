"""A plain run imports only what it needs, and putting the rest off changes nothing."""

import json
import subprocess
import sys

import pytest
import typer.core

import automata
import circuits
from automata.cli import main
from automata.cli.parsing.shortcut import DirectReading

UNNEEDED = (
    "automata.batch",
    "automata.diagnosis.explanation",
    "automata.player",
    "automata.sweeps",
    "automata.teaching",
    "automata.verification",
    "circuits.analysis.tau",
    "circuits.drawing",
    "circuits.formats.words.reading",
    "matplotlib",
    "numba",
    "pydantic",
    "rich.console",
)
RUN = """
import sys
from automata.cli import main
assert main(sys.argv[1:]) == 0
print(*sys.modules, file=sys.stderr)
"""


def python(*arguments):
    done = subprocess.run([sys.executable, "-c", *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("line", ["run", "run --length 16 --bits 8 --erase 2,3 --seed 1 --json"])
def test_a_plain_run_leaves_the_rest_unimported(line):
    imported = set(python(RUN, *line.split()).stderr.split())
    assert "automata.engine.simulation" in imported
    assert not imported.intersection(UNNEEDED)


def test_deferred_names_are_listed_before_their_first_use():
    script = "import automata, circuits, json; print(json.dumps([dir(automata), dir(circuits)]))"
    for package, listed in zip((automata, circuits), json.loads(python(script).stdout), strict=True):
        assert set(package.__all__) <= set(listed)
        for name in listed:
            getattr(package, name)
        with pytest.raises(AttributeError, match=f"'{package.__name__}' has no attribute 'absent'"):
            _ = package.absent


@pytest.mark.parametrize(
    "line",
    [
        "run --length 1e1 --bits 4 --seed 1",
        "run --length 16 --bits 8 --erasure 1/3 --seed 1e2 --json",
        "run --message 10 --erase none --order natural",
        "run --seed x",
        "run --marks neither",
        "sweep --workers 0",
        "--version",
    ],
)
def test_the_shortcut_reads_options_as_typer_does(line, capsys, monkeypatch):
    from automata.cli.app import command_line

    def outcome():
        command_line.cache_clear()
        return main(line.split()), capsys.readouterr()

    try:
        with monkeypatch.context() as patch:
            patch.setattr(DirectReading, "get_params", typer.core.TyperCommand.get_params)
            usual = outcome()
        assert outcome() == usual
    finally:
        command_line.cache_clear()
