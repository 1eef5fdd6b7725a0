"""Kernels: loops that Numba compiles on their first use, once for all processes."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import nullcontext
from functools import partial
from typing import Any, TypeVar, overload

import numba
import numpy as np
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from automata.batch.kernels import caching

Function = TypeVar("Function", bound=Callable[..., Any])

_LOG = logging.getLogger("automata.batch")
_CONFIGURING = threading.Lock()  # Numba's settings are those of the whole process


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(**options: Any) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """`numba.njit`, with the cache of `caching`, and with an answer to Ctrl-C while it compiles."""
    if function is None:
        return partial(kernel, **options)
    config: Any = numba.config
    if config.DISABLE_JIT:  # compiled code overflows in silence, and the kernels rely on that
        return np.errstate(all="ignore")(function)
    common: dict[str, Any] = {"nogil": True, "error_model": "numpy", "cache": bool(caching.folder())}
    with _CONFIGURING:
        usual, config.CACHE_DIR = config.CACHE_DIR, str(caching.folder() or "")
        try:
            compiled: Any = numba.njit(**common | options)(function)
        finally:
            config.CACHE_DIR = usual
    compiled.compile = partial(_Compilation.run, compiled, compiled.compile)
    return compiled


class _Compilation(event.Listener):
    """The loading or compiling of one kernel, and of those that it calls.

    It has a thread of its own, since LLVM would hold Ctrl-C back for seconds, or lose it in a callback.
    """

    def __init__(self) -> None:
        self._thread: threading.Thread | None = None
        self._abandoned = False

    @classmethod
    def run(cls, compiled: Any, compile: Callable[[Any], Any], signature: Any) -> Any:
        def work() -> Any:
            try:
                return compile(signature)
            except OSError:  # it could not be saved, but Numba has it in memory
                return compile(signature)

        if global_compiler_lock.is_locked():  # type: ignore[no-untyped-call, unused-ignore]
            return work()  # for the kernel that calls it, which this thread is compiling
        self, thread = cls(), ThreadPoolExecutor(1, "compiling")
        try:
            future = thread.submit(self._guarded, compiled, work)
            while not future.done():
                wait([future], timeout=0.1)  # Windows interrupts no endless wait
        finally:
            self._abandoned = True
            thread.shutdown(wait=False)
        return future.result()

    def _guarded(self, compiled: Any, work: Callable[[], Any]) -> Any:
        self._thread, folder = threading.current_thread(), caching.folder()
        with global_compiler_lock:  # a Dask worker has several threads
            compiled.targetctx.refresh()  # most of a first load, so other processes do not wait for it
        listening: Any = event.install_listener
        with (
            caching.held(folder, self._check) if folder else nullcontext(),
            listening("numba:compile", self),
            listening("numba:run_pass", self),
        ):
            return work()

    def _check(self) -> None:
        if self._abandoned:
            raise KeyboardInterrupt

    def on_start(self, happening: event.Event) -> None:
        if threading.current_thread() is self._thread:
            self._check()
            if happening.kind == "numba:compile":
                again = (
                    "this happens once for each channel and decoder"
                    if caching.folder()
                    else "set NUMBA_CACHE_DIR to keep it"
                )
                _LOG.info("compiling the batch engine, which takes some seconds; %s", again)

    def on_end(self, happening: event.Event) -> None:
        pass
