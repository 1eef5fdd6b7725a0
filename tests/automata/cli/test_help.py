import re

import pytest
import typer

from automata.cli.app import COMMANDS, build_app
from tests.support import cli, refusal

PARAMETERS = {name: each.params for name, each in typer.main.get_command(build_app("")).commands.items()}


@pytest.fixture(autouse=True)
def narrow(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def test_the_papers_three_uses_come_first():
    page = cli("--help").out
    headings = re.findall(r"^(\S.*)\n  \w+  ", page, re.MULTILINE)
    assert headings[:3] == ["Step through a block", "Verify N·E[τ]", "Trace a BlockError"]
    assert re.findall(r"^  (\w+)  ", page, re.MULTILINE) == list(COMMANDS)
    assert max(map(len, page.splitlines())) <= 80


@pytest.mark.parametrize("command", COMMANDS)
def test_each_option_stands_once_after_an_example_and_the_main_ones_fit_a_screen(command):
    options = sorted(each.opts[0] for each in PARAMETERS[command] if each.opts[0].startswith("--"))
    whole, brief = cli(f"{command} --help").out, cli(f"{command} -h").out
    assert sorted(re.findall(r"^  (--[\w-]+)", whole, re.MULTILINE)) == options
    unnamed = set(options) - set(re.findall(r"--[\w-]+", brief))
    of_files = {"--ranking-order", "--marks", "--count-from", "--bit-reversed"}
    assert unnamed <= {"--fit", "--message-bits", "--5g", "--rnti", "--stages", *of_files}
    assert f"polar-automata {command}" in whole.split("Example:")[1]
    assert max(map(len, (whole + brief).splitlines())) <= 80
    assert "None" not in whole
    assert whole[: whole.index("\n\n", whole.index("Main options"))].count("\n") < 24


#: The lines of each `-h` in release 1.1.0, at 80 columns. The first is that of the program itself.
LINES_IN_1_1 = {"": 41, "serve": 32, "step": 26, "run": 33, "verify": 24, "tau": 23, "paper": 14}
LINES_IN_1_1 |= {"explain": 28, "info": 24, "draw": 33, "sweep": 28, "plot": 17, "course": 14}
LINES_IN_1_1 |= {"worksheet": 25, "encode": 26, "decode": 31, "export": 28}


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_no_brief_help_is_longer_than_it_was_and_a_new_one_fits_a_screen(command):
    assert 5 < len(cli(f"{command} -h").out.splitlines()) <= LINES_IN_1_1.get(command, 24)


def test_run_opens_with_the_message():
    assert "\nMain options\n  --message BITS " in cli("run --help").out


def test_an_option_of_another_command_is_placed():
    assert refusal("run --students 3") == "error: run takes no --students, which is for worksheet\n"
    assert "--message" in refusal("run --mesage 1")
