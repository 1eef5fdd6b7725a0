"""What many tests share: data, random codes and blocks, and a way to call the command line."""

import contextlib
import io
import json
import os
import re
import shlex
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import strategies as st

from automata import Block, Simulation
from automata.cli import main
from circuits import Code

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
BLOCKS = [json.loads(line) for line in (DATA / "blocks.jsonl").read_text().splitlines()]
COMMAND = [sys.executable, "-m", "automata"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]

EXAMPLE = Code("22F2FF22FFU")  # the paper's worked example
HAMMING = Code("222FF2FU22FU2UU")  # the classical (8, 4) code
ASSEMBLED = [Code(text) for text in ("2FF", "2FU", "2UU", "2F2FU", "22FF2UU", "22FUU")]


def outside(name):
    """A file of another project, which is kept beside the checkout and never in it."""
    path = ROOT.parent / "shared" / "outside" / name
    if not path.exists():
        pytest.skip(f"needs {name}, a file of another project, in ../shared/outside")
    return path


def tool(*names):
    """The path of a program. Where it is missing the test is skipped, except in CI, where it fails."""
    for path in filter(None, map(shutil.which, names)):
        return path
    return _missing(f"needs {' or '.join(names)} on the PATH")


def installed(path, package):
    """A file of a Debian package. Where it is missing the test is skipped, except in CI, where it fails."""
    return path if Path(path).exists() else _missing(f"needs {path}, of the package {package}")


def _missing(reason):
    stop = pytest.fail if os.environ.get("POLAR_AUTOMATA_REQUIRE_TOOLS") == "1" else pytest.skip
    return stop(reason)


def fails(code, erased):
    """Whether the automata raise when these channels erase."""
    return Simulation.of(Block(code, "0" * code.bits, erased)).finish().block_error is not None


def subsets(items):
    items = list(items)
    return [[item for k, item in enumerate(items) if mask >> k & 1] for mask in range(1 << len(items))]


@st.composite
def codes(draw, depth=5):
    def tree(room):
        letter = draw(st.sampled_from("22222FU" if room == depth else "222FU" if room else "FU"))
        return letter + (tree(room - 1) + tree(room - 1) if letter == "2" else "")

    return Code(tree(depth))


@st.composite
def blocks(draw, depth=5, **mode):
    erasure = draw(st.sampled_from([0.1, 0.3, 0.5, 0.8]))
    return Block.draw(draw(codes(depth)), erasure=erasure, seed=draw(st.integers(0, 2**32)), **mode)


@st.composite
def damaged(draw, data):
    """These bytes with a few pieces cut out or replaced."""
    junk = st.sampled_from([b"", b"\n", b"0", b"-1", b"9" * 30, b"1e999", b"null", b"[", b'"', b";", b"."])
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        stop = start + draw(st.sampled_from([0, 1, 2, 5, len(data)]))
        data = data[:start] + draw(junk | st.binary(max_size=3)) + data[stop:]
    return data


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


def cli(line, *more, typed=""):
    """Run a command in this process. `more` are further arguments, taken as they are."""
    out, err, stdin = io.StringIO(), io.StringIO(), sys.stdin
    sys.stdin = io.StringIO(typed)
    try:
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            status = main([*shlex.split(line), *map(str, more)])
    finally:
        sys.stdin = stdin
    said = re.sub("compiling the batch engine.*\n", "", err.getvalue())  # which depends on the tests before
    return Outcome(status, out.getvalue(), said)


def refusal(line, *more):
    """The one line of error with which a command must refuse."""
    status, out, err = cli(line, *more)
    assert (status, out) == (2, ""), err
    assert err.startswith("error: ")
    assert err.count("\n") == 1
    return err
