import re
import signal
import subprocess
import sys
from pathlib import Path
from threading import Event
from types import SimpleNamespace

import httpx
import pytest

from automata.player.serving import server
from tests.support import COMMAND, cli, refusal


@pytest.fixture
def started(monkeypatch):
    """Lets `serve` return at once, and gives the addresses at which it would have started."""
    starts = []
    monkeypatch.setattr(
        server, "server", lambda start, _: SimpleNamespace(run=lambda _: starts.append(str(start)))
    )
    return starts


def test_it_serves_the_chosen_block_until_interrupted():
    command = [
        *COMMAND,
        "serve",
        "--no-browser",
        "--port",
        "0",
        "--code",
        "2FU",
        "--message",
        "1",
        "--erase",
        "0",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
            scene = httpx.get(url + "scene", trust_env=False, timeout=30).json()
            process.send_signal(signal.SIGINT)
            _, err = process.communicate(timeout=30)
        finally:
            process.kill()
    assert (scene["code"]["text"], scene["erased"]) == ("2FU", [0])
    assert (process.returncode, err) == (0, "")


def test_it_opens_the_browser_at_the_printed_address(started, monkeypatch):
    urls, opened = [], Event()
    monkeypatch.setattr("webbrowser.open", lambda url: (urls.append(url), opened.set()))
    out = cli("serve --port 0").out
    assert opened.wait(10)
    assert urls[0] in out


@pytest.mark.parametrize(
    ("options", "part"),
    [
        ("", "depth=3&epsilon=0.5&erasure=0.5"),
        ("--erasure 0.3", "code=22F2FF22FFU&erasure=0.3"),
        ("--depth 4 --erasure 25%", "depth=4&erasure=0.25"),
        ("--depth 3 --epsilon 0.5 --prune", "code=2F2FU"),
        ("--depth 40 --erasure 0", "code=U"),
        ("--lesson butterfly", "lesson=butterfly&page=1"),
    ],
)
def test_the_options_become_the_first_address(started, options, part):
    assert cli(f"serve --no-browser --port 0 {options}").status == 0
    assert part in started[0]


def test_a_taken_port_is_avoided_unless_it_was_asked_for(started, monkeypatch):
    with server.listen(0) as taken:
        port = taken.getsockname()[1]
        monkeypatch.setattr(server, "USUAL_PORT", port)
        status, out, _ = cli("serve --no-browser")
        assert status == 0
        assert f":{port}/" not in out
        assert f"cannot listen on port {port}" in refusal(f"serve --no-browser --port {port}")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("serve --length 512 --bits 1", "limit of 256 for the player"),
        ("serve --lesson knitting", "the lessons are problem, butterfly"),
        ("serve --lesson butterfly --depth 3", "leave out --depth"),
        ("serve --port 70000", "--port"),
        ("run --length 512 --bits 1 --html run.html --trace run.jsonl", "limit of 256 for the player"),
        ("run --html run.html --trace missing/run.jsonl", "folder does not exist"),
        ("run --html same --trace same", "same file"),
    ],
)
def test_refusals(started, line, cause):
    assert cause in refusal(line)
    assert not list(Path().iterdir())


def test_run_writes_the_page_of_the_block_that_it_reports():
    result = cli("run --until-error --html run.html --json").json
    assert f'"erased":{result["erased"]}'.replace(" ", "") in Path("run.html").read_text(encoding="utf-8")


def test_a_plain_run_imports_nothing_of_the_player():
    script = "import sys; from automata.cli import main; main(['run']); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    assert "automata.cli.commands.run" in modules
    assert not {"automata.player", "starlette", "matplotlib"} & set(modules)
