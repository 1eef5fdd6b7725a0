"""Who is asking, how often they may, and whose turn it is."""

import asyncio
import hmac
import secrets
import time
from collections import Counter, OrderedDict
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from itertools import count

RATE, BURST = 10, 30  # requests of one client: in a second, and at once after a rest
PLACES = 2  # that one client may hold in a lane
REMEMBERED = 4096  # clients whose rate is kept

#: A client is the number of its ticket, so an earlier one is smaller. All who have no ticket are this one.
STRANGER = 1 << 62


class Busy(Exception):
    """A request that may be sent again soon. Its arguments are a status and a message."""


class Tickets:
    """Tells clients apart, though they share an IP address. A ticket is signed, so none can be made up.

    >>> tickets = Tickets()
    >>> tickets.holder(tickets.issue()), tickets.holder("0.forged") == STRANGER
    (0, True)
    """

    def __init__(self) -> None:
        self._key, self._numbers = secrets.token_bytes(32), count()

    def issue(self) -> str:
        return self._signed(str(next(self._numbers))).decode()

    def holder(self, ticket: str) -> int:
        number = ticket.partition(".")[0]
        return int(number) if hmac.compare_digest(ticket.encode(), self._signed(number)) else STRANGER

    def _signed(self, number: str) -> bytes:
        return f"{number}.{hmac.digest(self._key, number.encode(), 'sha256')[:16].hex()}".encode()


class Rates:
    """A token bucket for each of the latest clients."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._buckets: OrderedDict[int, tuple[float, float]] = OrderedDict()

    def charge(self, client: int) -> None:
        now = self._clock()
        tokens, then = self._buckets.pop(client, (BURST, now))
        tokens = min(BURST, tokens + (now - then) * RATE)
        self._buckets[client] = (tokens - 1 if tokens >= 1 else tokens, now)
        if len(self._buckets) > REMEMBERED:
            self._buckets.popitem(last=False)
        if tokens < 1:
            raise Busy(429, f"you are asking faster than the limit of {RATE} times a second")


class Lane:
    """A queue for a few workers, served in order of arrival.

    When it is full, the client with the latest ticket loses its place. So one who takes ticket after ticket
    cannot crowd out those who were there before.
    """

    def __init__(self, workers: int, room: int, full: str) -> None:
        self._free, self._room, self._full = workers, room, full
        self._waiting: list[tuple[int, asyncio.Future[bool]]] = []
        self._held: Counter[int] = Counter()

    @asynccontextmanager
    async def turn(self, client: int) -> AsyncIterator[None]:
        if self._held[client] >= PLACES:
            raise Busy(429, f"the server is still working on {PLACES} of your requests")
        self._held[client] += 1
        try:
            await self._wait(client)
            try:
                yield
            finally:
                self._pass_on()
        finally:
            self._held -= Counter([client])  # which drops a count of 0

    async def _wait(self, client: int) -> None:
        if self._free:
            self._free -= 1
            return
        called: asyncio.Future[bool] = asyncio.get_running_loop().create_future()
        self._waiting.append(place := (client, called))
        if len(self._waiting) > self._room:
            latest = max(reversed(self._waiting), key=lambda each: each[0])
            self._waiting.remove(latest)
            latest[1].set_result(False)
        try:
            served = await asyncio.shield(called)
        except asyncio.CancelledError:
            if not called.done():
                self._waiting.remove(place)
            elif called.result():
                self._pass_on()
            raise
        if not served:
            raise Busy(503, self._full)

    def _pass_on(self) -> None:
        if self._waiting:
            self._waiting.pop(0)[1].set_result(True)
        else:
            self._free += 1
