"""Locks on files that the system frees when their process ends, in whatever way."""

from __future__ import annotations

import errno
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from filelock import BaseFileLock


def system_lock(path: Path) -> BaseFileLock:
    """Return a lock on `path`, not yet acquired. Raise `OSError` if its folder's file system has no locks.

    filelock cannot be left to find that out. Its newer versions fall back to a marker file, which outlives a
    killed process, and its older ones report most failures as a lock that another process holds.
    """
    if sys.platform != "win32":
        try:
            import fcntl
        except ImportError:
            raise OSError(errno.ENOSYS, "this Python has no flock") from None
        with tempfile.TemporaryFile(dir=path.parent, prefix=".") as probe:
            fcntl.flock(probe.fileno(), fcntl.LOCK_EX | fcntl.LOCK_NB)

    from filelock import FileLock

    return FileLock(path)
