"""A chunk on its way to a worker, and its counts or its error on the way back.

A worker may be unable to import a user's class, which may stand in a script or a notebook. So the class
itself travels with each chunk.
"""

from __future__ import annotations

import io
import marshal
import pickle
import site
import sys
import sysconfig
import traceback
from collections import ChainMap
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from functools import lru_cache
from pathlib import Path
from threading import Lock
from types import CodeType, ModuleType
from typing import Any, NamedTuple

from automata.batch.counting import Chunk, Counted
from automata.batch.estimate import Estimate
from automata.batch.kinds import count_chunk
from automata.sweeps.naming import guests_of
from circuits import InputError, PolarError
from circuits.support.guests import Guest

_NO_WORKERS = "leave out workers and scheduler to count in this process"


class Parcel(NamedTuple):
    packed: bytes  #: what the chunks of one point share, which only the worker itself unpacks
    rest: dict[str, Any]  #: the fields in which they differ
    guests: str  #: the user's classes in it, in words


class Fault(NamedTuple):
    """An exception in a worker. It travels as text, since a traceback cannot be pickled."""

    kind: type[PolarError]
    message: str
    traceback: str


class WorkerError(Exception):
    """Stands as the cause of an error, to show the traceback from the worker."""


class Packer:
    """Packs the chunks of some points. Making one refuses a user's object that cannot be sent."""

    def __init__(self, estimates: Iterable[Estimate]) -> None:
        guests = [guest for each in estimates for guest in guests_of(each.channel, each.decoding)]
        self._modules, self.guests = _own_modules() if guests else [], _say(guests)
        self._packed: dict[Chunk, bytes] = {}
        self._lock = Lock()  # cloudpickle has one registry for all threads
        for guest in {guest.digest: guest for guest in guests}.values():
            _pack(guest.thing, [guest], self._modules)

    def pack(self, chunk: Chunk) -> Parcel:
        shared, guests = chunk._replace(start=0, blocks=0, keep=0), guests_of(chunk.channel, chunk.decoding)
        with self._lock:
            if shared not in self._packed:
                self._packed[shared] = _pack(shared, guests, self._modules)
        rest = {"start": chunk.start, "blocks": chunk.blocks, "keep": chunk.keep}
        return Parcel(self._packed[shared], rest, _say(guests))


def count_parcel(parcel: Parcel) -> Counted | Fault:
    """Unpack and count one chunk of blocks on a worker, and return any failure as a `Fault`."""
    try:
        chunk = _unpack(parcel.packed)._replace(**parcel.rest)
    except Exception as error:
        message = f"a worker cannot load {parcel.guests or 'its work'} ({type(error).__name__}: {error})"
        return Fault(InputError, f"{message}; provide what it lacks, or {_NO_WORKERS}", _traceback(error))
    try:
        return count_chunk(chunk)
    except PolarError as error:
        kind = InputError if isinstance(error, InputError) else PolarError
        return Fault(kind, str(error), _traceback(error.__cause__) if error.__cause__ else "")


def counts_in(answer: Counted | Fault) -> Counted:
    """The counts that a worker gave, or else its error, raised here."""
    if isinstance(answer, Fault):
        cause = WorkerError(f"in a worker:\n{answer.traceback}") if answer.traceback else None
        raise answer.kind(answer.message) from cause
    return answer


@lru_cache(maxsize=8)
def _unpack(packed: bytes) -> Any:
    return pickle.loads(packed)


def _traceback(error: BaseException) -> str:
    return "".join(traceback.format_exception(error)).rstrip()


def _say(guests: Iterable[Guest]) -> str:
    return " or ".join(dict.fromkeys(f"the {guest.role} {guest.name}" for guest in guests))


def _pack(thing: object, guests: list[Guest], modules: list[ModuleType]) -> bytes:
    if not guests:
        return pickle.dumps(thing)
    try:
        return _dumps(thing, modules)
    except Exception as error:
        raise InputError(
            f"{_say(guests)} cannot be pickled, so it cannot be sent to workers ({error}); "
            f"keep open files, locks and the like out of it, or {_NO_WORKERS}"
        ) from None


def _dumps(thing: object, modules: list[ModuleType]) -> bytes:
    """Pickle `thing` with these modules' code. If that fails, a worker may still import them."""
    import cloudpickle  # type: ignore[import-untyped, unused-ignore]

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc, unused-ignore]
        # Some versions drop the names of source files, which a user's traceback needs.
        dispatch_table = ChainMap({CodeType: _whole_code}, cloudpickle.Pickler.dispatch_table)  # noqa: RUF012

    def dumps() -> bytes:
        Pickler(file := io.BytesIO()).dump(thing)
        return file.getvalue()

    already = cloudpickle.list_registry_pickle_by_value()
    with suppress(Exception), ExitStack() as stack:
        for module in modules:
            if module.__name__ not in already:
                cloudpickle.register_pickle_by_value(module)
                stack.callback(cloudpickle.unregister_pickle_by_value, module)
        return dumps()
    return dumps()


def _whole_code(code: CodeType) -> tuple[Any, ...]:
    return marshal.loads, (marshal.dumps(code),)


def _own_modules() -> list[ModuleType]:
    """The loaded modules that are neither installed nor ours, and so may be missing where a worker runs."""
    folders = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    installed = [Path(folder) for folder in folders]
    everywhere = {"__main__", "automata", "circuits", *sys.stdlib_module_names}
    found = []
    for name, module in list(sys.modules.items()):
        if type(module) is not ModuleType or module.__name__ != name or name.split(".")[0] in everywhere:
            continue
        if (file := vars(module).get("__file__")) is None:  # made in memory, or a folder with no code
            is_own = "." not in name and vars(module).get("__loader__") is None
        else:
            is_own = file.endswith(".py") and not any(map(Path(file).is_relative_to, installed))
            is_own = is_own and "site-packages" not in Path(file).parts
        if is_own:
            found.append(module)
    return found
