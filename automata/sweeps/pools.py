"""What a sweep asks of the place where its chunks are counted, and this machine as such a place."""

from __future__ import annotations

import multiprocessing
import pickle
import signal
import sys
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from queue import SimpleQueue
from types import ModuleType
from typing import Any, Protocol

from automata.batch.counting import Chunk, Counted
from automata.batch.kinds import count_chunk
from automata.sweeps.parcels import Fault, Packer, count_parcel, counts_in
from circuits import PolarError

_PATIENCE = 1.0  # seconds of counting in this process first: about what it costs to start another
_LONGEST_START = 6  # times that, after which the workers get the chunks, ready or not


class Pool(Protocol):
    @property
    def slots(self) -> int:
        """How many chunks to have under way at once."""

    def submit(self, chunk: Chunk) -> Future[Any]: ...

    def result(self, future: Future[Any]) -> Counted:
        """What a finished future holds, or else the worker's error, or our own if the workers are lost."""

    def close(self) -> None: ...


def every_core() -> int:
    """How many cores this process may use, within its affinity and a container's quota."""
    from loky import cpu_count  # type: ignore[import-untyped, unused-ignore]

    return int(cpu_count())


class LocalPool:
    """This machine. A small sweep ends before a process could start, so the first chunks are counted here.

    So is the first of each method and decoder, which compiles its kernels for the workers to load.
    Each worker has a pipe of its own and shares no lock, so the death of any process blocks no other.
    """

    def __init__(self, workers: int, packer: Packer) -> None:
        self._workers, self._packer, self._spent = workers, packer, 0.0
        self._started: list[tuple[multiprocessing.process.BaseProcess, Connection]] = []
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        self._waiters = ThreadPoolExecutor(workers)
        self._compiled: set[object] = set()
        self._rehearsals: list[Future[Any]] = []

    @property
    def slots(self) -> int:
        return 2 * self._workers if self._ready else 1

    @property
    def _ready(self) -> bool:
        late = self._spent >= _LONGEST_START * _PATIENCE
        return bool(self._started) and (late or any(each.done() for each in self._rehearsals))

    def submit(self, chunk: Chunk) -> Future[Any]:
        kernels = chunk.rare, chunk.channel.erases, type(chunk.decoding.scheme)
        compiled = kernels in self._compiled
        if compiled and self._workers > 1 and self._spent >= _PATIENCE:
            while len(self._started) < self._workers:
                self._start_worker()
                self._rehearsals.append(self._waiters.submit(self._ask, chunk._replace(blocks=1)))
            if self._ready:
                return self._waiters.submit(self._ask, chunk)
        future: Future[Any] = Future()
        start = time.perf_counter()
        future.set_result(count_chunk(chunk))
        self._spent += time.perf_counter() - start if compiled else 0
        self._compiled.add(kernels)
        return future

    def _start_worker(self) -> None:
        context = multiprocessing.get_context("spawn")
        try:
            ours, theirs = context.Pipe()
            with theirs, _interrupts_held(), _script_hidden():
                process = context.Process(target=_serve, args=(theirs,), daemon=True)
                process.start()
                self._started.append((process, ours))
        except OSError as error:
            raise PolarError(f"cannot start a worker ({error}); run again with fewer --workers") from None
        self._idle.put(ours)

    def _ask(self, chunk: Chunk) -> Counted | Fault:
        pipe = self._idle.get()
        try:
            # A `send` that fails leaves a buffer that 3.13 complains of.
            pipe.send_bytes(pickle.dumps(self._packer.pack(chunk)))
            answer: Counted | Fault = pipe.recv()
            return answer
        finally:
            self._idle.put(pipe)

    def result(self, future: Future[Any]) -> Counted:
        try:
            answer = future.result()
        except (EOFError, OSError):
            crash = f" or by a crash in {self._packer.guests}" if self._packer.guests else ""
            raise PolarError(
                f"a worker process died, perhaps for lack of memory{crash}; run again with fewer --workers"
            ) from None
        return counts_in(answer)

    def close(self) -> None:
        for process, _ in self._started:
            process.kill()
        self._waiters.shutdown(cancel_futures=True)
        for process, pipe in self._started:
            process.join()
            pipe.close()


@contextmanager
def _script_hidden() -> Iterator[None]:
    """A new process would run the user's script again, sweep and all, though it needs nothing from there."""
    script = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new process inherits this, so Ctrl-C cannot reach it while it starts."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # which would otherwise start below, and lift the hold
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Connection) -> None:
    """Count chunks until the parent is gone. Ctrl-C and all reporting are left to the parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError, MemoryError):
        while True:
            pipe.send(count_parcel(pipe.recv()))
