"""A message names keywords to a caller in Python, and flags on the command line."""

import ast
import inspect
import re
from pathlib import Path

import pytest

import automata
import circuits
from automata import batch, sweeps
from circuits import BSC, Code, InputError, PolarError, PolarWarning, drawing
from circuits.support.spelling import for_caller
from tests.support import EXAMPLE, refusal

FLAG = r"(?<![\w-])--[a-z][a-z0-9-]*"
ROOT = Path(circuits.__file__).parent.parent
#: Only commands reach these.
OF_COMMANDS = (
    "against",
    "cli",
    "choosing",
    "player",
    "teaching",
    "paper",
    "debugger",
    "slides.py",
    "spelling.py",
)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: circuits.read_frozen("list.txt", length=8), "count_from=0 or 1"),
        (lambda: circuits.read_frozen("list.txt", length=8, marks="both"), "marks must be"),
        (lambda: circuits.read_ranking("list.txt", ranking_order="up"), "ranking_order must be"),
        (lambda: circuits.stopping_time(depth=200), "samples=100000"),
        (lambda: automata.read_trace("list.txt"), "`write_trace` writes one"),
        (lambda: batch.error_rate(EXAMPLE, 0.5, exact=True), "exact=True needs a noisy channel"),
        (lambda: batch.error_rate(EXAMPLE, BSC(0.1), adaptive=True), "a list_size of 2 or more and crc"),
        (lambda: batch.error_rate(EXAMPLE, BSC(0.1), method="rare"), 'method="rare"'),
        (lambda: sweeps.sweep(EXAMPLE, [0.5], output="rates.png"), '`plot("rates.csv", "rates.png")`'),
        (lambda: sweeps.sweep(EXAMPLE, [0.5], workers=2, scheduler="x"), "workers and scheduler"),
        (lambda: sweeps.plot("list.txt", "rates.svg"), "a file of `sweep` nor"),
    ],
)
def test_public_functions_name_their_keywords(call, words):
    Path("list.txt").write_text("1 2 4\n")
    with pytest.raises(PolarError, match=re.escape(words)) as caught:
        call()
    assert not re.search(FLAG, str(caught.value))


def test_a_command_keeps_its_flags_and_only_while_it_runs():
    Path("list.txt").write_text("1 2 4\n")
    assert "--count-from 0 or 1" in refusal("info --frozen list.txt --length 8")
    assert str(PolarWarning("add --bit-reversed")) == "add bit_reversed=True"


@pytest.mark.parametrize(
    "message", ["cannot read old --copy.txt", "got 'a --b c'", "cannot read a/--b", "W--"]
)
def test_a_users_own_text_is_left_alone(message):
    assert str(InputError(message)) == message


def texts(path):
    """The strings of a module that are no docstrings, with X for each value that is filled in."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    skipped = {node.value for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        if isinstance(node, ast.JoinedStr):
            skipped.update(node.values)
            yield "".join(part.value if isinstance(part, ast.Constant) else "X" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in skipped:
            yield node.value


def test_every_flag_in_a_message_becomes_a_real_keyword():
    public = [
        getattr(each, name) for each in (automata, circuits, batch, sweeps, drawing) for name in each.__all__
    ]
    functions = [
        *filter(inspect.isfunction, public),
        automata.Block.draw,
        Code.classical,
        automata.SC,
        automata.SCAN,
        circuits.FittedCode.for_5g,
    ]
    keywords = {name: each for f in functions for name, each in inspect.signature(f).parameters.items()}
    paths = [path for package in ("automata", "circuits") for path in (ROOT / package).rglob("*.py")]
    checked = 0
    for path in paths:
        for text in () if set(path.relative_to(ROOT).parts) & set(OF_COMMANDS) else texts(path):
            assert not re.search(FLAG, for_caller(text)), path
            for flag in re.findall(FLAG, re.sub("`.*?`", "", text)):
                name, _, value = for_caller(flag).partition("=")
                checked += 1
                if not name.startswith("`"):
                    assert name in keywords, (path, text)
                    assert (value == "True") == (keywords[name].default is False), (path, text)
    assert checked > 50
