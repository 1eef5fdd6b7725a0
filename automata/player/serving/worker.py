"""One process that answers questions. It is ended and replaced if an answer takes too long."""

import asyncio
import gc
import multiprocessing
import os
import signal
import threading
import time
import traceback
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.process import BaseProcess
from typing import Any

from starlette.responses import Response

from automata.player.serving import budget
from automata.player.serving.budget import LaneName, OverBudgetError
from automata.player.serving.fairness import Busy
from automata.player.serving.routes import Answers, Question, refusal

PATIENCE = 180  # seconds on the clock for one answer, which leaves room for compiling on a busy machine


class Worker:
    """A process of one `lane`, which may spend `seconds` of processor time on each answer."""

    def __init__(self, answers: Answers, lane: LaneName, seconds: float) -> None:
        self._answers, self._lane, self._seconds = answers, lane, seconds
        self._thread = ThreadPoolExecutor(1)  # it does all the waiting for the process
        self._process: BaseProcess | None = None
        self._pipe: Any = None
        self._starting, self._stopped = threading.Lock(), False

    async def start(self) -> None:
        """Start the process now. Otherwise the first question starts it."""
        await asyncio.wrap_future(self._thread.submit(self._start))

    async def answer(self, question: Question) -> Response | LaneName:
        """The answer to `question`. A worker of the short lane may name another lane instead."""
        return await asyncio.wrap_future(self._thread.submit(self._ask, question))

    def stop(self) -> None:
        """End the process, even in the middle of an answer."""
        with self._starting:
            self._stopped = True
            if process := self._process:
                process.kill()
        self._thread.shutdown(cancel_futures=True)
        self._end()

    def _start(self) -> None:
        with self._starting:
            if self._stopped:
                raise EOFError
            if self._process:
                return
            context = multiprocessing.get_context("spawn")
            self._pipe, theirs = context.Pipe()
            with theirs:
                arguments = (theirs, self._answers, self._lane, self._seconds)
                process = context.Process(target=_serve, args=arguments, daemon=True)
                process.start()
            self._process = process
        self._pipe.recv()  # which waits until it is ready

    def _ask(self, question: Question) -> Response | LaneName:
        response = None
        with suppress(EOFError, OSError):  # the process has ended
            self._start()
            self._pipe.send(question)
            if self._pipe.poll(PATIENCE):
                answer: Response | LaneName | None = self._pipe.recv()
                if answer is not None:
                    return answer
                response = refusal(400, budget.overrun(self._lane, self._seconds))
            else:
                response = refusal(504, f"this request was stopped, since it had no answer in {PATIENCE} s")
        self._end()
        with suppress(RuntimeError):  # the server is stopping
            self._thread.submit(self._start)
        if response is None:
            raise Busy(503, "the server is starting a worker again")
        return response

    def _end(self) -> None:
        process, self._process = self._process, None
        if process:
            process.join(0.5)  # one that has failed may still be printing why
            process.kill()
            process.join()
            self._pipe.close()


def _serve(pipe: Any, answers: Answers, lane: LaneName, seconds: float) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which stops its workers
    threading.Thread(target=_end_with_server, daemon=True).start()
    if lane == "short":
        answers.to(Question("/scene", "code=2FU"))
    elif hasattr(os, "nice"):
        os.nice(10)
    gc.freeze()  # so that no student waits while the collector looks through every module
    with suppress(EOFError, OSError):  # the server has ended
        pipe.send("ready")
        while True:
            question = pipe.recv()
            with _ending_after(seconds, pipe):
                answer = _answer(question, answers, lane)
            pipe.send(answer)


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)


def _answer(question: Question, answers: Answers, lane: LaneName) -> Response | LaneName:
    try:
        if lane == "short" and (other := budget.lane_of(question, answers)) != "short":
            return other
        budget.require_affordable(question, answers)
        return answers.to(question)
    except OverBudgetError as reason:
        return refusal(400, str(reason))
    except Exception:
        traceback.print_exc()
        return refusal(500, "the server failed on this request; the teacher's terminal has the details")


@contextmanager
def _ending_after(seconds: float, pipe: Any) -> Iterator[None]:
    """Send None in place of an answer and end the process, once this thread has computed for so long.

    Numba compiles in another thread, so a kernel's first use is not counted and can finish. The process
    ends instead of raising, since an exception at an arbitrary line could leave a cache half written.
    """
    if not hasattr(signal, "setitimer"):  # on Windows, only PATIENCE applies
        yield
        return
    deadline = time.thread_time() + seconds

    def check(*_: object) -> None:
        if time.thread_time() > deadline:
            pipe.send(None)
            os._exit(1)

    signal.signal(signal.SIGPROF, check)
    signal.siginterrupt(signal.SIGPROF, False)
    signal.setitimer(signal.ITIMER_PROF, seconds, 0.1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
