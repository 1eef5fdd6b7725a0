import csv
import multiprocessing
import os
import signal
import subprocess
import sys
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from automata import Simulation, read_trace
from automata.batch import error_rate
from automata.batch.estimate import Estimate, Goal
from automata.batch.kinds import count_chunk
from automata.sweeps import pools, running, sweep
from automata.sweeps.scheduling import count_all
from circuits import BEC, Code, InputError, LimitError, PolarError, PolarWarning
from tests.batching import decoding_by
from tests.support import COMMAND, HAMMING, cli

CODE = Code.classical(64, 32)
ERASURES = [0.05, 0.2, 0.3, 0.5]
GOAL = {"precision": 0.01, "seed": 3}


@pytest.fixture(scope="module")
def expected():
    return [error_rate(CODE, erasure, **GOAL) for erasure in ERASURES]


def rows(path="rates.csv"):
    with Path(path).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def interrupt_after(chunks):
    calls = iter(range(chunks - 1))

    def progress(share, blocks):
        if next(calls, None) is None:
            raise KeyboardInterrupt

    return progress


@pytest.mark.parametrize("workers", [1, 3])
def test_a_seed_gives_the_same_points_on_any_number_of_workers(expected, workers, monkeypatch):
    monkeypatch.setattr(pools, "_PATIENCE", 0)
    assert {point.method for point in expected} == {"direct", "rare"}
    assert sweep(CODE, ERASURES[::-1], workers=workers, **GOAL) == expected[::-1]


@pytest.mark.thorough
def test_a_script_needs_no_guard_to_use_workers(expected):
    Path("script.py").write_text(
        "from automata.sweeps import pools, sweep\nfrom circuits import Code\npools._PATIENCE = 0\n"
        f"print(sweep(Code.classical(64, 32), 0.3, workers=2, output='a.csv', **{GOAL})[0].errors)"
    )
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (f"{expected[2].errors}\n", "")


def test_the_cores_are_those_of_a_containers_quota(monkeypatch):
    quota, exists, real_open = "/sys/fs/cgroup/cpu.max", os.path.exists, open
    Path("cpu.max").write_text("300000 100000\n")
    monkeypatch.setattr(os, "cpu_count", lambda: 32)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(32)), raising=False)
    monkeypatch.setattr(os.path, "exists", lambda path: path == quota or exists(path))
    monkeypatch.setattr(
        "builtins.open", lambda p, *a, **k: real_open("cpu.max" if p == quota else p, *a, **k)
    )
    assert pools.every_core() == 3


def test_chunks_that_end_out_of_order_are_taken_in_order(expected):
    class Uneven(ThreadPoolExecutor):
        slots = 7

        def submit(self, chunk):
            return super().submit(lambda: time.sleep(chunk.start % 7 / 500) or count_chunk(chunk))

        def result(self, future):
            return future.result()

    estimates = [
        Estimate(CODE, BEC(z), Goal.of("auto", None, None, 0.01), 3, decoding_by()) for z in ERASURES
    ]
    with Uneven(7) as pool:
        for estimate, counted in count_all(estimates, pool, keep=0):
            estimate.tally += counted.tally
    assert [estimate.point() for estimate in estimates] == expected


def test_progress_ends_at_all_of_the_blocks():
    told = []
    points = sweep(CODE, ERASURES, progress=lambda *news: told.append(news), **GOAL)
    assert told[-1] == (1, sum(point.blocks for point in points))
    assert 0 < told[0][0] < 1


def test_an_interrupted_sweep_saves_all_it_had_and_resumes_to_the_same_points(expected):
    saved = []
    for _ in range(4):
        with pytest.raises(KeyboardInterrupt):
            sweep(CODE, ERASURES, output="rates.csv", progress=interrupt_after(5), **GOAL)
        saved.append(sum({row["erasure"]: int(row["blocks"]) for row in rows()}.values()))
    assert saved == sorted(set(saved))
    assert sweep(CODE, ERASURES, output="rates.csv", precision=0.01) == expected


def test_a_finished_sweep_counts_and_writes_nothing_more(expected):
    sweep(CODE, ERASURES, output="rates.csv", **GOAL)
    before = Path("rates.csv").read_bytes()
    assert sweep(CODE, ERASURES, output="rates.csv", progress=interrupt_after(1), **GOAL) == expected
    assert Path("rates.csv").read_bytes() == before


def test_a_file_cut_anywhere_resumes_to_the_same_points(monkeypatch):
    monkeypatch.setattr(running, "SAVE_SECONDS", 0)
    options = {"method": "direct", "max_errors": 300, "seed": 1, "output": "rates.csv", "label": "a, b"}
    points, whole = sweep(HAMMING, [0.3, 0.6], **options), Path("rates.csv").read_bytes()
    assert len(rows()) > 2
    for size in [*range(0, len(whole), 23), *range(len(whole) - 4, len(whole))]:
        Path("rates.csv").write_bytes(whole[:size])
        assert sweep(HAMMING, [0.3, 0.6], **options) == points
        assert Path("rates.csv").read_bytes() == whole
    assert [path.name for path in Path().iterdir()] == ["rates.csv"]


def test_a_higher_goal_and_more_points_go_on_from_the_file(expected):
    sweep(CODE, ERASURES[::3], output="rates.csv", seed=3)
    assert sweep(CODE, ERASURES, output="rates.csv", **GOAL) == expected


@pytest.mark.parametrize(
    ("code", "options", "words"),
    [
        (Code.classical(64, 31), {"erasures": 0.3}, "another code"),
        (CODE.prune(), {"erasures": 0.3}, "another code"),
        (HAMMING, {"erasures": 0.4}, "another code"),
        (CODE, {"erasures": 0.3, "seed": 4}, "seed 3, not 4"),
    ],
)
def test_results_of_another_sweep_are_never_mixed_in(code, options, words):
    sweep(CODE, 0.3, output="rates.csv", seed=3)
    before = Path("rates.csv").read_bytes()
    with pytest.raises(InputError, match=words):
        sweep(code, output="rates.csv", **options)
    assert Path("rates.csv").read_bytes() == before


@pytest.mark.parametrize("label", ["=1+1", "@SUM(A1)", "-2", "1/2", "'x", 'a;=b,"c"', "τ ♭\nnext"])
def test_a_label_stays_text_and_comes_back(label):
    sweep(HAMMING, 0.3, output="rates.csv", label=label)
    sweep(HAMMING, 0.4, output="rates.csv")
    first, second = (row["label"] for row in rows())
    assert first == second == ("" if label[0].isalpha() else "'") + label.replace("\n", " ")


@pytest.mark.parametrize(("method", "erasure"), [("direct", 0.3), ("rare", 0.01)])
def test_saved_failures_fail_in_the_automata(method, erasure):
    (point,) = sweep(CODE, erasure, method=method, save_failures="lost", seed=1, max_blocks=100)
    blocks = [read_trace(path) for path in Path("lost").iterdir()]
    assert len(set(blocks)) == 3
    for block in blocks:
        assert (block.code, block.erasure) == (CODE, erasure)
        assert Simulation.of(block).finish().block_error.leaf in [leaf.leaf for leaf in point.first_failures]


def test_failures_can_be_asked_for_after_the_count_and_of_a_long_code():
    code = Code.grow(0.4, depth=11)
    sweep(code, 0.4, output="rates.csv")
    sweep(code, 0.4, output="rates.csv", save_failures="lost")
    with pytest.warns(PolarWarning, match="first line"):
        block = read_trace(min(Path("lost").iterdir()))
    assert Simulation.of(block).finish().block_error is not None


def test_failures_that_the_automata_could_not_open_are_refused():
    with pytest.raises(LimitError, match="leave out save_failures"):
        sweep(Code("2F" * 17 + "U"), 0.5, save_failures="lost", output="rates.csv")
    assert not list(Path().iterdir())


def test_memory_does_not_grow_with_the_blocks():
    def peak(blocks):
        tracemalloc.start()
        try:
            held = []
            stop = {"max_blocks": blocks, "max_errors": blocks}
            sweep(
                CODE,
                0.3,
                method="direct",
                progress=lambda *_: held.append(tracemalloc.get_traced_memory()),
                **stop,
            )
            return held[-1]
        finally:
            tracemalloc.stop()

    (few_held, few_peak), (many_held, many_peak) = peak(10**6), peak(10**7)
    assert many_held < few_held + 200_000
    assert many_peak < few_peak + 200_000


@pytest.mark.thorough
def test_a_dead_worker_is_reported_and_the_counts_are_saved(monkeypatch):
    monkeypatch.setattr(pools, "_PATIENCE", 0)
    others = set(multiprocessing.active_children())

    def kill_a_worker(share, blocks):
        workers = set(multiprocessing.active_children()) - others
        if len(workers) == 2:
            workers.pop().kill()

    with pytest.raises(PolarError, match="worker process died"):
        sweep(CODE, 0.3, max_errors=10**9, workers=2, output="rates.csv", progress=kill_a_worker)
    assert int(rows()[-1]["blocks"]) > 0


@pytest.mark.thorough
@pytest.mark.skipif(os.name != "posix", reason="sends signals to a process group")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_the_command_resumes_after_ctrl_c_or_a_kill(ending):
    line = "sweep --length 1024 --bits 512 --erasure 0.35 --method direct --seed 1 --json --max-errors"
    endless = [*COMMAND, *line.split(), "1000000000", "--workers", "2", "--output", "rates.csv"]
    with subprocess.Popen(endless, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        try:
            while process.poll() is None and not (Path("rates.csv").exists() and rows()):
                time.sleep(0.05)
        finally:
            # Ctrl-C reaches the whole group, and a kill only the parent.
            (os.killpg if ending == "SIGINT" else os.kill)(process.pid, getattr(signal, ending))
        complaint = process.communicate(timeout=60)[1]  # which ends only when the workers have ended too
    assert "Traceback" not in complaint
    if ending == "SIGINT":
        assert (process.returncode, complaint.strip()) == (
            130,
            "stopped; the same command resumes from rates.csv",
        )
    line += f" {int(rows()[-1]['errors']) + 1} --workers 1"
    assert cli(line, "--output", "rates.csv").json == cli(line).json
    assert [path.name for path in Path().iterdir()] == ["rates.csv"]


def test_a_worker_imports_nothing_that_only_a_plot_needs():
    script = "import sys, automata.sweeps.pools; print(*{'matplotlib', 'networkx'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""
