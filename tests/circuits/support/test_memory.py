"""The memory that is left, with each of its bounds faked."""

import sys
from types import SimpleNamespace

import psutil
import pytest

from circuits import LimitError
from circuits.support.running import memory

GB = 10**9


@pytest.fixture(autouse=True)
def machine(monkeypatch, tmp_path):
    """A machine with 8 GB free and no container."""
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=8 * GB))
    monkeypatch.setattr(memory, "MEMBERSHIPS", tmp_path / "cgroup")
    monkeypatch.setattr(memory, "GROUPS", tmp_path)


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"{text}\n")


def test_the_machines_free_memory_bounds_a_job():
    memory.require_memory(8 * GB, "the job")
    with pytest.raises(LimitError, match=r"the job needs about 9\.00 GB of memory, .* has 8\.00 GB free"):
        memory.require_memory(9 * GB, "the job")


@pytest.mark.parametrize(
    "files",
    [
        {
            "cgroup": "0::/jobs/one",
            "jobs/one/memory.max": "max",
            "jobs/one/memory.current": GB,
            "jobs/memory.max": 3 * GB,
            "jobs/memory.current": 2 * GB,
            "jobs/memory.stat": f"anon {GB}\ninactive_file {GB}",
        },
        {
            "cgroup": "5:cpu,cpuacct:/\n4:memory:/docker/named-only-outside\n0::/",
            "memory/memory.limit_in_bytes": 3 * GB,
            "memory/memory.usage_in_bytes": 2 * GB,
            "memory/memory.stat": f"active_file 0\ntotal_active_file {GB}",
        },
    ],
)
def test_a_containers_limit_bounds_it_and_the_file_cache_counts_as_free(tmp_path, files):
    write(tmp_path, files)
    memory.require_memory(2 * GB, "the job")
    with pytest.raises(LimitError, match=r"container or job leaves 2\.00 GB"):
        memory.require_memory(2 * GB + 1, "the job")


def test_ulimit_bounds_it_less_what_is_in_use(monkeypatch):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr(resource, "getrlimit", lambda _: (GB, resource.RLIM_INFINITY))
    monkeypatch.setattr(psutil.Process, "memory_info", lambda _: SimpleNamespace(vms=0.4 * GB))
    with pytest.raises(LimitError, match="700 MB of memory, and `ulimit -v` leaves 600 MB"):
        memory.require_memory(7 * GB // 10, "the job")


def test_a_small_job_imports_nothing(monkeypatch):
    monkeypatch.setitem(sys.modules, "psutil", None)
    memory.require_memory(memory.SMALL - 1, "the job")
    with pytest.raises(ImportError):
        memory.require_memory(memory.SMALL, "the job")
