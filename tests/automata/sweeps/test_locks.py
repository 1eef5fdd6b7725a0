"""The locks of a sweep's file and of the kernels' cache: long names, and file systems that have no locks."""

import errno
import sys
from pathlib import Path

import pytest

from automata.batch.kernels import caching
from automata.sweeps import sweep
from circuits import InputError, PolarWarning
from tests.support import HAMMING

GOAL = {"erasures": [0.3], "method": "direct", "max_errors": 100, "seed": 1}


def names():
    return sorted(path.name for path in Path().iterdir())


@pytest.mark.parametrize("stem", ["a" * 60, "a" * 240, "𝑊" * 60], ids=["60", "240", "wide letters"])
def test_a_long_name_blocks_only_itself(stem):
    beside = []

    def meanwhile(share, blocks):
        beside.append(sweep(HAMMING, output=f"{stem}2.csv", **GOAL))
        with pytest.raises(InputError, match="another sweep is saving"):
            sweep(HAMMING, output=f"{stem}1.csv", **GOAL)

    assert sweep(HAMMING, output=f"{stem}1.csv", progress=meanwhile, **GOAL) == beside[0]
    assert names() == [f"{stem}1.csv", f"{stem}2.csv"]


@pytest.fixture(params=["ENOSYS", "ENOLCK", "EOPNOTSUPP", "no fcntl"])
def no_locks(request, monkeypatch):
    fcntl = pytest.importorskip("fcntl")

    def flock(*_):
        raise OSError(getattr(errno, request.param), "no locks here")

    if request.param == "no fcntl":
        monkeypatch.setitem(sys.modules, "fcntl", None)
    else:
        monkeypatch.setattr(fcntl, "flock", flock)


def test_without_locks_a_sweep_warns_and_makes_no_marker_that_a_kill_would_leave(no_locks):
    seen = set()
    with pytest.warns(PolarWarning, match="cannot lock rates.csv"):
        sweep(HAMMING, output="rates.csv", progress=lambda *_: seen.update(names()), **GOAL)
    assert seen == {"rates.csv"}


def test_without_locks_the_marker_of_a_sweep_killed_on_another_host_holds_nothing_up(no_locks):
    Path(".rates.csv.lock").write_text("4242\nanother-host\n")
    with pytest.warns(PolarWarning, match="cannot lock rates.csv"):
        assert sweep(HAMMING, output="rates.csv", **GOAL) == sweep(HAMMING, **GOAL)


def test_without_locks_the_cache_does_not_wait(no_locks, tmp_path):
    Path("lock").write_text("4242\nanother-host\n")
    waits = []
    with caching.held(tmp_path, lambda: waits.append(1)):
        assert not waits
