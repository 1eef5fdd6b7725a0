"""The processes that answer a class. Slow work has its own, so that short work never waits behind it."""

import asyncio
from collections import deque
from functools import lru_cache, partial

from starlette.responses import Response

from automata.player.serving.budget import SECONDS, SHORT_LENGTH, LaneName
from automata.player.serving.fairness import Lane
from automata.player.serving.routes import Answers, Question
from automata.player.serving.sharing import Shared, shared_form
from automata.player.serving.worker import Worker

SHORT_QUEUE, LONG_QUEUE = 128, 16

_FULL: dict[LaneName, str] = {
    "short": "the server is busy with the rest of the class",
    "long": f"many are waiting for long runs, and codes up to N = {SHORT_LENGTH} are quicker",
    "search": "many are waiting for a search for a failing block",
}


class Workers:
    """Gives the `answers` on so many `cores`, with at most `seconds` of processor time for each.

    A question that is new goes to the short lane, whose worker answers it, refuses it or names another lane.
    """

    def __init__(self, answers: Answers, cores: int, seconds: float = SECONDS) -> None:
        half = max(1, cores // 2)
        sizes: dict[LaneName, int] = {"short": cores, "long": half, "search": half}
        self._pools = {lane: _Pool(answers, lane, size, seconds) for lane, size in sizes.items()}
        self._shared = Shared()
        self._shared_form = lru_cache(maxsize=128)(partial(shared_form, answers=answers))

    async def start(self) -> None:
        """Start the processes, so that no student waits for an import. Few classes search, so those wait."""
        workers = self._pools["short"].workers + self._pools["long"].workers
        await asyncio.gather(*(worker.start() for worker in workers))

    async def answer(self, question: Question, client: int) -> Response:
        """The answer to the `question` of this `client`. It raises `Busy` if a lane has no room."""
        if (shared := self._shared_form(question)) is None:
            return await self._compute(question, client)
        return await self._shared.answer(shared, partial(self._compute, shared, client))

    async def _compute(self, question: Question, client: int) -> Response:
        answer: Response | LaneName = "short"
        while isinstance(answer, str):
            answer = await self._pools[answer].answer(question, client)
        return answer

    def stop(self) -> None:
        for pool in self._pools.values():
            for worker in pool.workers:
                worker.stop()


class _Pool:
    def __init__(self, answers: Answers, lane: LaneName, size: int, seconds: float) -> None:
        self.workers = [Worker(answers, lane, seconds) for _ in range(size)]
        self._idle = deque(self.workers)
        self._lane = Lane(size, SHORT_QUEUE if lane == "short" else LONG_QUEUE, _FULL[lane])

    async def answer(self, question: Question, client: int) -> Response | LaneName:
        async with self._lane.turn(client):
            worker = self._idle.popleft()
            try:
                return await worker.answer(question)
            finally:
                self._idle.append(worker)
