"""Computes an answer once for all the students who ask for it."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import replace
from urllib.parse import urlencode

from cachetools import LRUCache
from starlette.responses import Response

from automata.choosing.blocks import BlockOptions
from automata.player.address import page_number, read_fields
from automata.player.serving.fairness import Busy
from automata.player.serving.routes import Answers, Question, asked_fields
from circuits import PolarError

KEPT_BYTES = 2**25
_ENTRY_BYTES = 2048  # allowed for the headers and Python's objects, so that small answers count too
_LASTING = (200, 400)  # the statuses that depend on the question alone

#: The edits that draw nothing at random. An edit that is not listed here is never shared.
REPEATABLE_EDITS = {"erase", "turn", "set", "zero", "flip", "split", "freeze", "utilize", "prune", "repair"}


def shared_form(question: Question, answers: Answers) -> Question | None:
    """The question in a standard spelling, or None if its answer is random or its address is unreadable.

    This builds no code and runs no block, so the server's own process can call it.
    """
    if question.route == "/polarization":
        return Question(question.route, urlencode({"z": question.z}))
    if question.edit and question.edit.partition(":")[0] not in REPEATABLE_EDITS:
        return None
    try:
        asked = asked_fields(question.query, answers.start, answers.catalogue)
        if _draws(BlockOptions.from_address(asked, lambda _: None)):
            return None
        fields = read_fields(question.query)
        fields.pop("v", None)
        if "page" in fields:
            fields["page"] = str(page_number(fields))
    except PolarError:
        return None
    return replace(question, query=urlencode(sorted(fields.items())))


def _draws(options: BlockOptions) -> bool:
    """Whether these options leave the message or the noise to a fresh seed."""
    if options.seed is not None or options.received is not None or options.llr is not None:
        return False
    return options.message is None or (options.erase is None and options.flip is None)


class Shared:
    """The answers that are being computed, and the most recently used finished ones, up to `most_bytes`."""

    def __init__(self, most_bytes: int = KEPT_BYTES) -> None:
        self._kept: LRUCache[Question, tuple[Response, int]] = LRUCache(most_bytes, lambda entry: entry[1])
        self._running: dict[Question, asyncio.Task[Response]] = {}

    async def answer(self, question: Question, compute: Callable[[], Awaitable[Response]]) -> Response:
        """The answer to `question`. `compute` is called only if nobody has it or is computing it."""
        while question not in self._kept:
            if (running := self._running.get(question)) is None:
                self._running[question] = asyncio.create_task(self._computed(question, compute))
                return await asyncio.shield(self._running[question])
            try:
                return await asyncio.shield(running)
            except Busy:
                continue  # the client who asked first was turned away, and this one may not be
        return self._kept[question][0]

    async def _computed(self, question: Question, compute: Callable[[], Awaitable[Response]]) -> Response:
        try:
            response = await compute()
        finally:
            del self._running[question]
        size = len(response.body) + len(question.query) + len(question.edit) + _ENTRY_BYTES
        if response.status_code in _LASTING and size <= self._kept.maxsize:
            self._kept[question] = response, size
        return response
