"""Outputs that are open already: `-`, /dev/stdout and their kin."""

import errno
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

DASH = Path("-")

_NUMBERED = re.compile(r"/(?:dev|proc/[^/]+(?:/task/\d+)?)/fd/([0-9]{1,9})")
_MOST_LINKS = 40  # as Linux follows


def descriptor(path: Path) -> int | None:
    """The open file that this name stands for, if it does for one.

    >>> descriptor(Path("-")), descriptor(Path("/dev/fd/3")), descriptor(Path("run.jsonl"))
    (1, 3, None)
    """
    if path == DASH:
        return 1
    for _ in range(_MOST_LINKS):
        path = path.parent.resolve() / path.name
        if numbered := _NUMBERED.fullmatch(path.as_posix()):
            return int(numbered[1])
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    for number in (1, 2):  # as in `--output log >> log`
        with suppress(OSError):
            if path.is_file() and os.path.samestat(path.stat(), os.fstat(number)):
                return number
    return None


@contextmanager
def adding(number: int, suffix: str) -> Iterator[Path]:
    """Give a draft, which is added to an open file if all goes well. To open that anew would empty it."""
    os.write(number, b"")  # refuse one that is closed, or only for reading, before any work
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, f"draft{suffix}")
        draft.touch()
        yield draft
        sys.stdout.flush()
        try:
            with draft.open("rb") as source, os.fdopen(os.dup(number), "wb") as target:
                shutil.copyfileobj(source, target)
        except OSError as error:
            raise (BrokenPipeError() if reader_left(error) else error) from None


def reader_left(error: BaseException | None) -> bool:
    """Whether a write failed because the pipe was closed, as `| head` does. Windows calls that EINVAL."""
    on_windows = sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL
    return on_windows or isinstance(error, BrokenPipeError)
