"""The hidden folder in which a set is written, and removing those that killed runs have left."""

import re
import secrets
import shutil
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from circuits.support.errors import PolarWarning
from circuits.support.storage.locks import system_lock

_DRAFT = re.compile(r"\.worksheet-[0-9a-f]{12}")


@contextmanager
def draft_in(folder: Path) -> Iterator[Path]:
    """A new hidden folder, which is removed afterwards.

    The run locks a file beside it before it makes the folder. The system frees the lock when the run ends
    in whatever way, so a folder whose lock is free has been abandoned.
    """
    draft = folder / f".worksheet-{secrets.token_hex(6)}"
    with ExitStack() as stack:
        stack.callback(_marker(draft).unlink, missing_ok=True)
        with suppress(OSError, NotImplementedError):  # with no locks, no other run removes it either
            stack.enter_context(system_lock(_marker(draft)))
        stack.callback(shutil.rmtree, draft, ignore_errors=True)
        draft.mkdir(mode=0o700)
        yield draft


def remove_abandoned(folder: Path) -> None:
    """Remove the drafts of runs that have ended, since each holds part of a key."""
    from filelock import Timeout

    for draft in folder.glob(".worksheet-*"):
        if not _DRAFT.fullmatch(draft.name) or draft.is_symlink() or not draft.is_dir():
            continue
        try:
            with system_lock(_marker(draft)).acquire(timeout=0), suppress(FileNotFoundError):
                shutil.rmtree(draft)
            _marker(draft).unlink(missing_ok=True)
        except Timeout:
            continue
        except (OSError, NotImplementedError):
            message = f"{draft} may hold part of a key; remove it unless another run is writing there"
            warnings.warn(message, PolarWarning, stacklevel=2)


def _marker(draft: Path) -> Path:
    return draft.with_name(f"{draft.name}.lock")
