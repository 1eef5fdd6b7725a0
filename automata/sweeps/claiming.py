"""The place that a sweep saves to: a fitting name, a folder that takes files, and no other sweep on it."""

import hashlib
import os
import re
import secrets
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from circuits import InputError, PolarWarning
from circuits.support.storage import files, streams
from circuits.support.storage.locks import system_lock

_PICTURES = re.compile(r"\.(a?png|svgz?|pdf|jpe?g|gif|webp|avif|bmp|tiff?|e?ps|pgf|emf)")
_OTHER_FORMATS = re.compile(
    r"\.(jsonl?|xls[xmb]?|ods|np[yz]|mat|h5|hdf5|parquet|feather|pkl|pickle|db|sqlite3?|tsv|ya?ml|toml|xml"
    r"|html?|md|tex|docx?|pptx?|ipynb|py|m|vcd|graphml|dot|mp4|zip|gz|bz2|xz|zst|tar)"
)


@contextmanager
def claim(name: files.FilePath) -> Iterator[None]:
    """Hold a file for one sweep. The system frees the lock when its process ends, in whatever way."""
    from filelock import Timeout

    with files.reporting("write", name):
        path = Path(name)
        _check_target(path)
        _check_suffix(path)
        real = Path(os.path.realpath(path))
        if not path.exists():
            probe_folder(real.parent)
    # The lock has a file of its own: the results are replaced at times, and others must be able to read them.
    marker = real.with_name(_lock_name(real.name))
    try:
        lock = system_lock(marker)
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(
            f"another sweep is saving to {path}; wait until it ends, or choose another --output"
        ) from None
    except (OSError, NotImplementedError):
        message = f"cannot lock {path} in its folder, so take care to run only one sweep on it"
        warnings.warn(message, PolarWarning, stacklevel=2)
        lock = None
    try:
        yield
    finally:
        if lock is not None:
            with suppress(OSError):  # Windows deletes no open file, and there the release does it
                marker.unlink()
            lock.release()


def _lock_name(name: str) -> str:
    """A long name is cut short and ends in its hash, so that the lock's own name fits in 255 bytes."""
    if len(name) > 60:
        name = f"{name[:40]}-{hashlib.sha256(os.fsencode(os.path.normcase(name))).hexdigest()[:32]}"
    return f".{name}.lock"


def probe_folder(folder: Path) -> None:
    """Make a file and remove it. On Windows `tempfile` would try name after name where access is denied."""
    probe = folder / f".{secrets.token_hex(6)}"
    probe.touch(exist_ok=False)
    probe.unlink()


def _check_target(path: Path) -> None:
    if streams.descriptor(path) is not None:
        raise InputError(
            f"cannot save to {path}: a sweep reads its file back, so it cannot be a stream or take what is "
            "printed; give a file of its own, such as rates.csv, or print the results with --json"
        )
    if path.exists() and not path.is_file():
        raise InputError(f"cannot write {path}: it is not a plain file; give a file name")


def _check_suffix(path: Path) -> None:
    suffix = path.suffix.lower()
    if _PICTURES.fullmatch(suffix) and not _holds_results(path):
        table = path.with_suffix(".csv")
        raise InputError(
            f"a sweep saves CSV, not a picture; give --output {table}, "
            f"and then draw it with `polar-automata plot {table} --output {path}`"
        )
    if _PICTURES.fullmatch(suffix) or _OTHER_FORMATS.fullmatch(suffix):
        advice = "--json prints JSON" if suffix.startswith(".json") else "a name that ends in .csv would fit"
        warnings.warn(
            f"a sweep saves CSV, though {path} ends in {suffix}; {advice}", PolarWarning, stacklevel=2
        )


def _holds_results(path: Path) -> bool:
    """Whether results were saved under this name already. They resume, whatever the name."""
    if not path.exists():
        return False
    with path.open("rb") as file:
        return file.read(8) == b"erasure,"
