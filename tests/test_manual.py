"""The manual and the examples are run as a reader would run them.

Each `sh` and `python` block of a page is run, in one empty folder. Each line of a `text output` block must be
a line that the block before it printed. Programs, each in a namespace of its own, and commands that need no
shell run in this process, which has the libraries and the kernels loaded.
"""

import io
import os
import re
import runpy
import shlex
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import nbclient
import nbformat
import pytest

from tests.support import ROOT, cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
ENVIRONMENT = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
SET_UP = ("make ", "python3 -m venv", ". .venv", "pip install")  # .ci/run does these, on a new machine
OF_THE_SHELL = re.compile(r"[|&;<>$`*~]")


def run_in_a_shell(line):
    done = subprocess.run(
        line, shell=True, input="", capture_output=True, encoding="utf-8", env=ENVIRONMENT, timeout=200
    )
    assert done.returncode == 0, f"{line}\n{done.stderr}"
    assert "error:" not in done.stderr
    return done.stdout


def run_line(line):
    if line.startswith(SET_UP):
        return ""
    if not line.startswith("polar-automata ") or OF_THE_SHELL.search(line):
        return run_in_a_shell(line)
    assert subprocess.run(["sh", "-n", "-c", line]).returncode == 0, line  # as with a bracket out of quotes
    words = shlex.split(line, comments=True)[1:]
    serves = words[0] == "serve"
    status, out, err = cli("", *words, *["--no-browser"] * serves)
    assert status == 0, f"{line}\n{err}"
    assert "error:" not in err
    assert not serves or "http://127.0.0.1:" in out
    return out


def run_program(path):
    with redirect_stdout(io.StringIO()) as printed:
        runpy.run_path(str(path), run_name="__main__")
    return printed.getvalue()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_what_a_page_shows_is_what_happens(page, monkeypatch, tmp_path_factory):
    monkeypatch.setattr("uvicorn.Server.run", lambda *_, **__: None)  # `serve` ends when it would wait
    printed = ""
    for kind, text in re.findall(r"^```(.*)\n((?s:.*?))^```$", page.read_text("utf-8"), re.MULTILINE):
        if kind == "sh":
            printed = "".join(map(run_line, text.replace("\\\n", "").splitlines()))
        elif kind == "python":
            program = tmp_path_factory.mktemp("program") / "block.py"
            program.write_text(text, "utf-8")
            printed = run_program(program)
        elif kind == "text output":
            assert [
                line
                for line in text.splitlines()
                if not re.search(rf"(?m)^\s*{re.escape(line.strip())}$", printed)
            ] == [], printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8").lower())
            assert anchor in [
                re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings
            ]  # as GitHub


@pytest.mark.parametrize("name", ["README.md", "docs/tutorial.md"])
def test_a_newcomer_is_told_and_shown_why_the_code_works(name):
    text = (ROOT / name).read_text(encoding="utf-8")
    assert "**capacity**" in text
    assert "**polarization**" in text
    assert "images/polarization.png)" in text


@pytest.mark.parametrize(
    ("name", "last_words"),
    [
        ("step_through_a_block", "keeps {'y': '?', 'z': '1'}"),
        ("verify_the_count", "8096 8096 8096 21%"),
        ("trace_a_block_error", "the receivers get 1011"),
        ("prune_and_send_systematically", "decoded 1100101011110000"),
        ("send_a_picture", "0 of 4,096 pixels lost Wrote picture.png"),
        ("selective_polarization", "Z = 0.1719"),
    ],
)
def test_the_example_scripts(name, last_words):
    assert " ".join(run_program(ROOT / "examples" / f"{name}.py").split()).endswith(last_words)


def test_the_notebook(monkeypatch):
    monkeypatch.setenv("PATH", ENVIRONMENT["PATH"])
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    nbclient.execute(notebook, timeout=120)
    shown = [set(output.get("data", ())) for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("image/svg+xml" in kinds for kinds in shown) == 2
    assert sum("text/html" in kinds for kinds in shown) == 2
