"""A Dask cluster as the pool of a sweep. Dask counts again whatever a lost worker held."""

from __future__ import annotations

import asyncio
import inspect
import logging
import pkgutil
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from typing import Any

from automata.batch.counting import Chunk, Counted
from automata.sweeps.parcels import Packer, count_parcel, counts_in
from automata.version import __version__
from circuits import InputError, PolarError
from circuits.support.errors import quote

TIMEOUT = 5.0  # seconds for the scheduler to answer; its first worker gets twice as long
PATIENCE = 20.0  # seconds of silence in a sweep, from the scheduler or from all of its workers
_NOISY = ("distributed", "distributed.client", "tornado.application", "asyncio")


class DaskPool:
    """Making one connects, and refuses a scheduler that does not answer or has no workers."""

    def __init__(self, address: str, packer: Packer) -> None:
        self._packer = packer
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask: pip install 'polar-automata[cluster]'") from None
        self._name = f"the Dask scheduler at {quote(address, 80)}"
        if not address.strip():
            raise InputError("--scheduler is empty; give an address such as tcp://HOST:8786")
        with ExitStack() as stack:
            # Dask logs tracebacks for the failures that are reported here in a line, and its event loop
            # for the chunks that are still under way when a sweep has all that it needs.
            for logger in map(logging.getLogger, _NOISY):
                stack.callback(logger.setLevel, logger.level)
                logger.setLevel(logging.CRITICAL + 1)
            dask: Any = distributed
            try:
                with ThreadPoolExecutor(1) as thread:  # this one may be running a notebook's event loop
                    thread.submit(asyncio.run, _greet(dask, address.strip())).result()
                self._client = dask.Client(address.strip(), timeout=TIMEOUT, set_as_default=False)
            except Exception as error:  # a malformed address raises any of several kinds
                timed_out = isinstance(error, OSError)
                problem = "does not answer" if timed_out else f"cannot be reached ({error})"
                raise InputError(
                    f"{self._name} {problem}; start one with `dask scheduler`, and give its tcp://HOST:PORT"
                ) from None
            stack.callback(self._disconnect)
            try:
                _within(PATIENCE, self._check_workers)
            except OSError:
                raise InputError(f"{self._name}, or a worker of it, does not answer; restart it") from None
            self._executor = self._client.get_executor(pure=False)
            self._slots, self._asked_at = 0, -TIMEOUT
            self._heartbeats: set[float] = set()
            self._heard_at = time.monotonic()
            self._cleanup = stack.pop_all()

    def _check_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=2 * TIMEOUT)
        except TimeoutError:
            raise InputError(f"{self._name} has no workers; start some with `dask worker ADDRESS`") from None
        # The question uses the standard library alone, so a worker without polar-automata can answer it.
        versions = self._client.run(pkgutil.resolve_name, "automata:__version__", on_error="return")
        for worker, version in versions.items():
            if not isinstance(version, str) or version != __version__:
                raise InputError(f"the Dask worker {worker} lacks polar-automata {__version__}; install it")

    @property
    def slots(self) -> int:
        """Also the check that the cluster lives: a chunk under way when it stops may never settle."""
        if self._client.status != "running":
            raise self._lost(ConnectionError())
        if time.monotonic() - self._asked_at > TIMEOUT / 5:
            workers = self._workers()
            self._asked_at = time.monotonic()
            heartbeats = {worker["last_seen"] for worker in workers}
            if heartbeats - self._heartbeats:
                self._heard_at = self._asked_at
            elif self._asked_at - self._heard_at > PATIENCE:
                raise PolarError(
                    f"{self._name} has had no live worker for {PATIENCE:g} seconds; "
                    "start some with `dask worker ADDRESS` and run again"
                )
            self._heartbeats = heartbeats
            self._slots = 2 * max(1, sum(worker["nthreads"] for worker in workers))
        return self._slots

    def _workers(self) -> list[dict[str, Any]]:
        try:
            # Some versions of Dask list only five workers unless told, and older ones know no limit.
            limited = "n_workers" in inspect.signature(self._client.scheduler_info).parameters
            every = {"n_workers": -1} if limited else {}
            info = _within(PATIENCE, lambda: self._client.scheduler_info(**every))
        except TimeoutError:
            raise PolarError(
                f"{self._name} has not answered for {PATIENCE:g} seconds; check it and run again"
            ) from None
        except (Exception, CancelledError) as error:
            raise self._lost(error) from None
        return list((info or {}).get("workers", {}).values())

    def submit(self, chunk: Chunk) -> Future[Any]:
        try:
            future: Future[Any] = self._executor.submit(count_parcel, self._packer.pack(chunk))
        except Exception as error:
            raise self._lost(error) from None
        return future

    def result(self, future: Future[Any]) -> Counted:
        try:
            answer = future.result()
        except (Exception, CancelledError) as error:
            raise self._lost(error) from None
        return counts_in(answer)

    def _lost(self, error: BaseException) -> PolarError:
        cause = type(error).__name__
        if cause == "KilledWorker" and self._packer.guests:
            cause += f", perhaps by a crash in {self._packer.guests}"
        return PolarError(f"{self._name} stopped counting ({cause}); check it and run again")

    def close(self) -> None:
        self._cleanup.close()

    def _disconnect(self) -> None:
        with suppress(OSError):
            _within(TIMEOUT / 2, lambda: self._client.close(timeout=TIMEOUT / 5))


def _within(seconds: float, call: Callable[[], Any]) -> Any:
    """What `call` gives, or TimeoutError. Dask's own calls wait forever on a process that is frozen."""
    answer: Future[Any] = Future()

    def ask() -> None:
        try:
            answer.set_result(call())
        except BaseException as error:
            answer.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    return answer.result(seconds)


async def _greet(dask: Any, address: str) -> None:
    """A client waits forever on a port that accepts and then says nothing, so try it with a deadline."""
    async with asyncio.timeout(TIMEOUT):
        line = await dask.comm.connect(address, TIMEOUT, **dask.Security().get_connection_args("client"))
        await line.close()
