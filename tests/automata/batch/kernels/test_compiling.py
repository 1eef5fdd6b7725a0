"""The first use and the cache, on two small kernels that compile in a moment."""

import os
import re
import runpy
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from automata import batch
from automata.batch.kernels import caching
from automata.cli.printing import compiling

KERNELS = """
from automata.batch.kernels.compiling import kernel

@kernel
def twice(x):
    return 2 * x

@kernel
def answer(x):
    return twice(x) + 2
"""
COMMAND = """
import sys, automata.cli, automata.cli.commands.info, kernels
def info(json: bool = False):
    print(kernels.answer(20))
automata.cli.commands.info.info = info
sys.argv[1:] = ["info"]
sys.exit(automata.cli.script())
"""
NOTICE = (
    "compiling the batch engine, which takes some seconds; this happens once for each channel and decoder\n"
)


@pytest.fixture(autouse=True)
def cold(tmp_path, monkeypatch):
    Path("kernels.py").write_text(KERNELS)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(caching, "folder", caching.cache(caching.folder.__wrapped__))


@pytest.fixture
def use(capsys):
    """What a new process would say on using the kernels."""

    def use():
        with compiling.announced():
            assert runpy.run_path("kernels.py", run_name=__name__)["answer"](20) == 42
        return capsys.readouterr().err

    return use


def start(before=""):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", before + COMMAND], text=True, **pipes)


@pytest.mark.thorough
def test_of_several_first_uses_at_once_only_one_compiles():
    said = [process.communicate() for process in [start() for _ in range(3)]]
    assert sorted(said) == [("42\n", ""), ("42\n", ""), ("42\n", NOTICE)]
    assert not list(Path().glob("__pycache__/*.nb?"))  # so the install may be read-only


def test_the_threads_of_one_worker_take_turns_to_load_numbas_tables(monkeypatch):
    answer, inside = runpy.run_path("kernels.py", run_name=__name__)["answer"], threading.RLock()
    refresh, pauses = answer.targetctx.refresh, iter([0.2])

    def alone():
        assert inside.acquire(blocking=False)
        time.sleep(next(pauses, 0))
        refresh()
        inside.release()

    monkeypatch.setattr(answer.targetctx, "refresh", alone)
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(answer, [20] * 3)) == [42] * 3


@pytest.mark.thorough
@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_ctrl_c_does_not_wait_for_the_compiler():
    stuck = "import time, numba.core.compiler as c; c.compile_extra = lambda *_, **__: time.sleep(999)"
    with start(stuck) as process:
        try:
            assert process.stderr.readline() == NOTICE
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60) == ("", "")
            assert process.returncode == 130
        finally:
            process.kill()


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc", "checksums"])
def test_a_damaged_cache_is_made_again(use, pattern):
    assert use() == NOTICE
    for file in caching.folder().rglob(pattern):
        data = file.read_bytes()
        file.write_bytes(data[:4] + bytes(len(data) - 4))
    assert [use(), use()] == [NOTICE, ""]


def test_a_change_in_any_source_gives_another_folder_and_old_ones_go(tmp_path, monkeypatch):
    monkeypatch.setattr(caching, "_SOURCES", tmp_path)
    find = caching.folder.__wrapped__
    first = find()
    assert find() == first
    Path("batch/kernels/deeper").mkdir(parents=True)
    Path("batch/kernels/deeper/other.py").write_text("A = 1")
    assert find() != first and first.exists()
    os.utime(first / "used", (0, 0))
    assert find().exists() and not first.exists()


def test_the_folder_is_named_after_every_kernel_and_all_that_they_import_from_automata():
    root = Path(batch.__file__).parents[1]
    named = {path for pattern in caching._PATTERNS for path in caching._SOURCES.glob(pattern)}
    kernels = {path for path in root.rglob("*.py") if re.search("^@kernel", path.read_text("utf-8"), re.M)}
    assert kernels and kernels <= named
    for kernel in kernels:
        for module in re.findall(r"^\s*from automata\.([\w.]+) import", kernel.read_text("utf-8"), re.M):
            path = root.joinpath(*module.split("."))
            assert {path.with_suffix(".py"), path / "__init__.py"} & named, module


def test_a_full_disk_does_not_stop_a_kernel(use, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile.save", full)
    assert use() == NOTICE


def test_a_suspended_process_does_not_hold_the_others_for_ever(use, monkeypatch):
    monkeypatch.setattr(caching, "PATIENCE", 0.2)
    with caching.held(caching.folder(), lambda: None):
        assert use() == NOTICE


@pytest.fixture
def homeless(tmp_path, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("has no user numbers")
    monkeypatch.delenv("NUMBA_CACHE_DIR")
    for name in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "kernels.py"))  # in which not even root can make a folder
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    return tmp_path / f"polar-automata-{os.getuid()}"


def test_without_a_home_the_cache_is_a_temporary_folder(use, homeless):
    assert [use(), use()] == [NOTICE, ""]
    assert caching.folder().parent == homeless


def test_nothing_is_written_beside_the_source_so_an_install_may_be_read_only(use, homeless):
    before = set(Path.cwd().iterdir())
    assert use() == NOTICE
    assert set(Path.cwd().iterdir()) - before <= {homeless}
    assert list(homeless.rglob("*.nbi"))


def test_a_folder_that_others_can_write_is_not_used(use, homeless):
    homeless.mkdir()
    homeless.chmod(0o777)
    assert "set NUMBA_CACHE_DIR" in use()
    assert not list(homeless.iterdir())
