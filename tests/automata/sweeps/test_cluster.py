"""Sweeps on a Dask cluster that these tests start on the loopback, with the commands of the manual."""

import json
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import ExitStack
from pathlib import Path

import pytest

from automata.sweeps import cluster, sweep
from circuits import Code, InputError, PolarError
from tests.support import COMMAND, cli, refusal

distributed = pytest.importorskip("distributed")

CODE = Code.classical(256, 128)
PRIVATE = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def dask():
    """Starts `dask` commands, and kills them after the test."""
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *PRIVATE]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        yield start


@pytest.fixture
def scheduler(dask):
    process, notice = dask("scheduler", "--port", "0", "--scheduler-file", "dask.json"), Path("dask.json")
    while process.poll() is None and not (notice.exists() and notice.read_text().rstrip().endswith("}")):
        time.sleep(0.05)
    return process, json.loads(notice.read_text())["address"]


def start_workers(dask, address, count):
    options = ["--nworkers", "1", "--nthreads", "1", "--no-nanny", "--local-directory", "."]
    workers = [dask("worker", address, *options) for _ in range(count)]
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(count, timeout=60)
    return workers


@pytest.mark.thorough
def test_a_cluster_gives_the_same_counts_though_a_worker_is_killed_midway(dask, scheduler):
    address = scheduler[1]
    victim, _ = start_workers(dask, address, 2)
    line = "sweep --length 64 --bits 32 --erasure 0.1,0.4 --seed 5 --json"
    done = subprocess.run([*COMMAND, *line.split(), "--scheduler", address], capture_output=True, text=True)
    assert (json.loads(done.stdout), done.stderr) == (cli(line).json, "")
    noise = {"ebn0": "1,2", "bit_errors": True, "max_errors": 200, "seed": 5}
    assert sweep(CODE, scheduler=address, **noise) == sweep(CODE, **noise)

    options, killed_at = {"erasures": "0.25:0.4:0.05", "precision": 0.004, "seed": 5}, []

    def kill_midway(share, blocks):
        if share > 0.2 and not killed_at:
            victim.kill()
            killed_at.append(share)

    assert sweep(CODE, scheduler=address, progress=kill_midway, **options) == sweep(CODE, **options)
    assert killed_at[0] < 0.6


@pytest.mark.thorough
def test_a_cluster_with_no_workers_is_refused_and_a_lost_one_is_reported(dask, scheduler, monkeypatch):
    process, address = scheduler
    monkeypatch.setattr(cluster, "TIMEOUT", 1)
    with pytest.raises(InputError, match="has no workers"):
        sweep(CODE, 0.3, scheduler=address)
    start_workers(dask, address, 1)
    with pytest.raises(PolarError, match="stopped counting"):
        sweep(
            CODE, 0.4, max_errors=10**9, scheduler=address, output="a.csv", progress=lambda *_: process.kill()
        )
    assert Path("a.csv").read_text().count("\n") > 1


@pytest.mark.thorough
@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="freezes a process")
def test_a_cluster_that_falls_silent_is_reported_with_the_counts_saved(dask, scheduler, monkeypatch):
    process, address = scheduler
    (worker,) = start_workers(dask, address, 1)
    sweep(CODE, 0.4, scheduler=address)  # the worker's imports take longer than the patience below
    monkeypatch.setattr(cluster, "TIMEOUT", 1)
    monkeypatch.setattr(cluster, "PATIENCE", 1.5)
    for victim, fate, words in [
        (process, signal.SIGSTOP, "has not answered"),
        (worker, signal.SIGSTOP, "no live worker"),
        (worker, signal.SIGKILL, "no live worker"),
    ]:
        told = []

        def strike(share, blocks, victim=victim, fate=fate, told=told):
            told.append(blocks)
            victim.send_signal(fate)

        with pytest.raises(PolarError, match=words + r".*saved in a\.csv"):
            sweep(CODE, 0.4, max_errors=10**9, scheduler=address, output="a.csv", progress=strike)
        assert Path("a.csv").read_text().splitlines()[-1].split(",")[2] == str(told[-1])
        victim.send_signal(signal.SIGCONT)


@pytest.mark.thorough
def test_a_lost_scheduler_is_reported_though_its_chunks_never_settle(dask, scheduler, monkeypatch):
    process, address = scheduler
    start_workers(dask, address, 1)

    def submit_into_the_void(pool, chunk):
        process.kill()
        return Future()

    monkeypatch.setattr(cluster.DaskPool, "submit", submit_into_the_void)
    with pytest.raises(PolarError, match="stopped counting"):
        sweep(CODE, 0.4, scheduler=address)


@pytest.mark.parametrize("listens", [False, True])
def test_a_scheduler_that_does_not_answer_is_refused_before_any_work(listens, monkeypatch):
    monkeypatch.setattr(cluster, "TIMEOUT", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert "does not answer" in refusal("sweep --output a.csv --save-failures lost --scheduler", address)
    assert not list(Path().iterdir())


@pytest.mark.parametrize("address", ["", "nonsense://127.0.0.1:1", "tcp://127.0.0.1:port"])
def test_a_malformed_address_is_refused(address):
    assert "scheduler" in refusal("sweep --scheduler", address)


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "polar-automata[cluster]" in refusal("sweep --scheduler tcp://127.0.0.1:1")
