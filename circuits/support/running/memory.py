"""How much more memory this process may take, so that a long job is refused before it starts."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from circuits.support.errors import LimitError

SMALL = 25 * 10**6  # a job of fewer bytes is not checked, so it imports nothing
MEMBERSHIPS, GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")

#: For versions 2 and 1 of Linux's control groups: the files of the limit and of the use, and the prefix of
#: the statistics that count the file cache, which the kernel gives up on demand.
_FILES = {
    "": ("memory.max", "memory.current", ""),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
}


class Room(NamedTuple):
    """One bound on the memory that is left."""

    size: int  #: in bytes
    words: str  #: a clause that names the bound, with a place for the size
    remedy: str


def require_memory(needed: int, job: str) -> None:
    """Refuse a `job` that needs this many more bytes, if it would not get them."""
    if needed < SMALL:
        return
    room = min(rooms(), default=None)
    if room is not None and needed > room.size:
        left = room.words.format(_in_words(max(room.size, 0)))
        raise LimitError(
            f"{job} needs about {_in_words(needed)} of memory, and {left}; "
            f"{room.remedy}, or choose a shorter code"
        )


def rooms() -> Iterator[Room]:
    """What the machine, a container and `ulimit -v` each leave. A bound that cannot be read is left out."""
    import psutil

    with suppress(OSError, psutil.Error):
        yield Room(psutil.virtual_memory().available, "this machine has {} free", "close other programs")
    for size in _left_by_groups():
        yield Room(size, "the limit of this container or job leaves {}", "raise that limit")
    with suppress(ImportError, OSError, psutil.Error):  # Windows has no such limit
        import resource

        limit, _ = resource.getrlimit(resource.RLIMIT_AS)
        if limit != resource.RLIM_INFINITY:
            yield Room(
                limit - psutil.Process().memory_info().vms, "`ulimit -v` leaves {}", "raise that limit"
            )


def _left_by_groups() -> Iterator[int]:
    """A limit on the process's own control group binds it, and so does one on any group above."""
    try:
        memberships = [line.split(":", 2) for line in MEMBERSHIPS.read_text("utf-8", "replace").splitlines()]
    except OSError:
        return
    for _, controller, path in memberships:
        if controller not in _FILES:
            continue
        *names, prefix = _FILES[controller]
        own = PurePosixPath(path.lstrip("/"))
        for folder in (GROUPS / controller / group for group in (own, *own.parents)):
            with suppress(OSError, ValueError):  # no limit reads "max"
                limit, used = (int((folder / name).read_text("ascii")) for name in names)
                counts = dict(map(str.split, (folder / "memory.stat").read_text("ascii").splitlines()))
                cache = sum(int(counts.get(f"{prefix}{age}_file", 0)) for age in ("active", "inactive"))
                yield limit - used + cache


def _in_words(size: int) -> str:
    return f"{size / 1e9:,.2f} GB" if size >= 10**9 else f"{size / 1e6:.0f} MB"
