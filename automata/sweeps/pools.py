"""Where chunks are counted: in this process, on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Protocol

from automata.batch.counting import Chunk, Counted, count_chunk
from circuits import PolarError

_PATIENCE = 0.1  # seconds of counting in this process before others are worth starting


class Pool(Protocol):
    @property
    def slots(self) -> int:
        """How many chunks to have under way at once."""

    def submit(self, chunk: Chunk) -> Future[Counted]: ...

    def result(self, future: Future[Counted]) -> Counted:
        """What a finished future holds, or our own error if the workers are lost."""

    def close(self) -> None: ...


def every_core() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalPool:
    """This machine. A small sweep ends before a process could start, so the first chunks are counted here."""

    def __init__(self, workers: int) -> None:
        self._workers, self._spent = workers, 0.0
        self._executor: ProcessPoolExecutor | None = None

    @property
    def slots(self) -> int:
        return 1 if self._executor is None else 2 * self._workers

    def submit(self, chunk: Chunk) -> Future[Counted]:
        if self._workers == 1 or self._spent < _PATIENCE:
            future: Future[Counted] = Future()
            start = time.perf_counter()
            future.set_result(count_chunk(chunk))
            self._spent += time.perf_counter() - start
            return future
        if self._executor is None:
            context = multiprocessing.get_context("spawn")
            self._executor = ProcessPoolExecutor(self._workers, context, _serve_parent)
        with _reporting_loss(), _interrupts_held():
            return self._executor.submit(count_chunk, chunk)

    def result(self, future: Future[Counted]) -> Counted:
        with _reporting_loss():
            return future.result()

    def close(self) -> None:
        if self._executor is not None:
            self._executor.shutdown(cancel_futures=True)


@contextmanager
def _reporting_loss() -> Iterator[None]:
    try:
        yield
    except BrokenExecutor:
        raise PolarError(
            "a worker process died, perhaps for lack of memory; run again with fewer --workers"
        ) from None


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new process inherits this, so Ctrl-C cannot reach it while it starts."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent is not None

    def follow() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()
