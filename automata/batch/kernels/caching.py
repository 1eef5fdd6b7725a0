"""The folder in which Numba keeps the compiled kernels.

Numba notices no change in a kernel that another file's kernel calls, lets every process compile at once,
and runs a damaged file as it is. So the folder is named after all the sources, and has a lock and checksums.
"""

import hashlib
import os
import shutil
import sys
import tempfile
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import numba
import platformdirs
from filelock import Timeout

from automata.version import __version__
from circuits.support.storage.locks import system_lock

PATIENCE = 30.0  # seconds of waiting for another process, which may have been suspended

_NAME = "polar-automata"
_SOURCES = Path(__file__).parents[2]
#: The kernels, and the modules whose constants and types they take in. A test holds this to their imports.
_PATTERNS = (
    "batch/kernels/**/[a-z_]*.py",
    "batch/layout.py",
    "batch/subtrees.py",
    "batch/tally.py",
    "decoders/*/__init__.py",
    "decoders/*/kernels.py",
    "decoders/*/kernels/**/[a-z_]*.py",
)
_UNUSED = 14 * 86400  # seconds after which the kernels of other sources are removed


@cache
def folder() -> Path | None:
    """In the first place that can be written, if there is one."""
    digest = hashlib.sha256(f"{__version__} {numba.__version__} {sys.version} {_SOURCES!a}".encode())
    for source in sorted(path for pattern in _PATTERNS for path in _SOURCES.glob(pattern)):
        digest.update(source.read_bytes())
    for place in (_chosen, _at_home, _temporary):
        with suppress(OSError, RuntimeError):
            if root := place():
                path = root / f"kernels-{digest.hexdigest()[:16]}"
                path.mkdir(parents=True, exist_ok=True)
                (path / "used").write_bytes(b"yes\n")  # which also fails on a full disk
                _remove_unused(root)
                return path
    return None


def _chosen() -> Path | None:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen, _NAME).absolute() if chosen else None


def _at_home() -> Path | None:
    path = platformdirs.user_cache_path(_NAME, appauthor=False)
    return path if path.is_absolute() else None


def _temporary() -> Path | None:
    """The cache holds code that is run, so nobody else may be able to write there."""
    if sys.platform == "win32":  # where each user has a temporary folder
        return Path(tempfile.gettempdir(), _NAME)
    path = Path(tempfile.gettempdir(), f"{_NAME}-{os.getuid()}")
    path.mkdir(mode=0o700, exist_ok=True)
    found = path.lstat()
    return path if found.st_uid == os.getuid() and not found.st_mode & 0o022 else None


def _remove_unused(root: Path) -> None:
    for mark in list(root.glob("kernels-*/used")):
        with suppress(OSError):
            if time.time() - mark.stat().st_mtime > _UNUSED:
                shutil.rmtree(mark.parent)


@contextmanager
def held(path: Path, waiting: Callable[[], object]) -> Iterator[None]:
    """Have the folder alone, with only sound files in it. `waiting` is called while another has it."""
    lock, deadline = None, time.monotonic() + PATIENCE
    with suppress(OSError, NotImplementedError):  # some file systems have no locks
        lock = system_lock(path / "lock")
        while not lock.is_locked and time.monotonic() < deadline:
            waiting()
            with suppress(Timeout):
                lock.acquire(timeout=0.1, poll_interval=0.01)
    try:
        record, sound = path / "checksums", set()
        with suppress(OSError):
            sound = set(record.read_bytes().splitlines())
        for file, line in _checksums(path).items():
            if line not in sound:
                with suppress(OSError):
                    file.unlink()
        try:
            yield
        finally:
            if (lines := set(_checksums(path).values()) - {b""}) != sound:
                with suppress(OSError):
                    record.write_bytes(b"\n".join(sorted(lines)))
    finally:
        if lock is not None:
            lock.release()


def _checksums(path: Path) -> dict[Path, bytes]:
    """A line for each of Numba's files, which is empty if the file cannot be read."""
    lines = dict.fromkeys(path.glob("*/*.nb[ic]*"), b"")
    for file in lines:
        with suppress(OSError):
            lines[file] = b"%08x %b" % (zlib.crc32(file.read_bytes()), os.fsencode(file.name))
    return lines
