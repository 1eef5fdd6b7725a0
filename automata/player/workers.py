"""The processes that answer a class. Long work has its own, so that short work never waits behind it."""

import asyncio
import gc
import multiprocessing
import os
import signal
import threading
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import suppress

from starlette.responses import Response

from automata.choosing.blocks import BlockOptions
from automata.player.fairness import Busy, Lane
from automata.player.polarization import GRID
from automata.player.routes import Answers, Question, asked_fields
from circuits import PolarError
from circuits.support import limits, values

SHORT_LENGTH, SHORT_LIST = 32, 8
SHORT_QUEUE, LONG_QUEUE = 128, 16
_KEPT = {values.probability(z, "z") for z in GRID}  # the slider's stops, whose figures a worker keeps

_answers: Answers  # in a worker


class Workers:
    """Every request goes to a quick worker, which answers it or finds at once that it is long."""

    def __init__(self, answers: Answers, cores: int) -> None:
        full = "the server is busy with the rest of the class"
        self._short = _Pool(answers, cores, SHORT_QUEUE, full, long=False)
        full = f"many are waiting for long runs, and codes up to N = {SHORT_LENGTH} are quicker"
        self._long = _Pool(answers, max(1, cores // 2), LONG_QUEUE, full, long=True)

    async def start(self) -> None:
        await asyncio.gather(self._short.start(), self._long.start())

    async def answer(self, question: Question, client: int) -> Response:
        response = await self._short.answer(question, client) or await self._long.answer(question, client)
        assert response is not None
        return response

    def stop(self) -> None:
        self._short.stop()
        self._long.stop()


class _Pool:
    def __init__(self, answers: Answers, size: int, room: int, full: str, long: bool) -> None:
        self._answers, self._size, self._long = answers, size, long
        self._lane = Lane(size, room, full)
        self._processes = self._new()

    def _new(self) -> ProcessPoolExecutor:
        context = multiprocessing.get_context("spawn")
        return ProcessPoolExecutor(self._size, context, _begin, (self._answers, self._long))

    async def start(self) -> None:
        """Start every process, so that no student waits for an import."""
        await asyncio.gather(*(asyncio.wrap_future(self._processes.submit(int)) for _ in range(self._size)))

    async def answer(self, question: Question, client: int) -> Response | None:
        async with self._lane.turn(client):
            processes = self._processes
            try:
                return await asyncio.wrap_future(processes.submit(_answer, question, self._long))
            except BrokenExecutor:
                if processes is self._processes:
                    self._processes = self._new()
                raise Busy(503, "the server is starting a worker again") from None

    def stop(self) -> None:
        self._processes.shutdown(cancel_futures=True)


def _begin(answers: Answers, long: bool) -> None:
    global _answers
    _answers = answers
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which stops its workers
    threading.Thread(target=_end_with_server, daemon=True).start()
    if not long:
        answers.to(Question("/scene", "code=2FU"))
    elif hasattr(os, "nice"):
        os.nice(10)
    gc.freeze()  # so that no student waits while the collector looks through every module


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)


def _answer(question: Question, long: bool) -> Response | None:
    return _answers.to(question) if long or not is_long(question, _answers) else None


class _Long(Exception):
    pass


def is_long(question: Question, answers: Answers) -> bool:
    """Whether the answer is long work. This runs no block, and a mistake is short work."""

    def limit(length: int) -> None:
        if length > SHORT_LENGTH:
            raise _Long

    with suppress(PolarError):
        if question.route == "/polarization":
            return values.probability(question.z, "z") not in _KEPT
        fields = asked_fields(question.query, answers.start, answers.catalogue)
        options = BlockOptions.from_address(fields, lambda _: None)
        choice = options.chosen_decoder()
        is_searched = options.channel_option != "erasure" or bool(choice.keys)
        if is_searched and (options.until_error or question.edit == "fail"):
            return True
        if choice.paths > SHORT_LIST:
            return True
        if (rule := options.asked_rule) and rule.depth >= limits.DRAWING_LENGTH.bit_length():
            return True
        try:
            options.chosen_code(limit)
        except _Long:
            return True
    return False
