"""A class that opens each lesson page at once, and one that works beside a request for a list of 256.

The clients share one thread and speak bare HTTP, so that they take little of the server's two cores.
"""

import asyncio
import gc
import re
import statistics
import time
from collections.abc import Callable, Coroutine
from contextlib import AbstractContextManager
from typing import NamedTuple, TypeVar

from automata.teaching.lessons.catalogue import course
from benchmarks.measure import report

STUDENTS = 60
LONE_SERVERS = 3  # a server computes a page only once, so each lone sample needs a new one
PAUSE = 0.2  # between pages, which keeps a client under its rate limit
LIST_OF_256 = "length=256&bits=128&ebn0=3&list=256&seed=1"
LONG_SEARCH = "edit/fail?length=32&bits=16&ebn0=7&list=128&seed=1"

Found = TypeVar("Found")
Serving = Callable[[], AbstractContextManager[tuple[object, int, str]]]


class Answer(NamedTuple):
    status: int  # 0 for no answer
    seconds: float


class Browser:
    """It opens a connection for each page, as a browser does after a student has read the last one."""

    def __init__(self, port: int, secret: str) -> None:
        self.port, self.secret, self.cookie = port, secret, ""

    async def open(self, *paths: str) -> Answer:
        """Ask for the paths in turn, with no retry, and stop at the first that fails."""
        start, status = time.perf_counter(), 200
        try:
            async with asyncio.timeout(200):
                reader, writer = await asyncio.open_connection("127.0.0.1", self.port, limit=2**22)
                try:
                    for path in paths:
                        if (status := await self._get(reader, writer, path)) != 200:
                            break
                finally:
                    writer.close()
        except (OSError, EOFError):
            status = 0
        return Answer(status, time.perf_counter() - start)

    async def _get(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, path: str) -> int:
        writer.write(f"GET /{self.secret}/{path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{self.cookie}\r\n".encode())
        head = (await reader.readuntil(b"\r\n\r\n")).decode()
        await reader.readexactly(int(re.search(r"content-length: (\d+)", head)[1]))
        if cookie := re.search(r"set-cookie: ([^;]+)", head):
            self.cookie = f"Cookie: {cookie[1]}\r\n"
        return int(head.split()[1])


def pages() -> dict[str, list[str]]:
    """What the player asks for when it turns to each page."""
    return {
        f"{name} {number}": [f"scene?lesson={name}&page={number}"]
        + [f"polarization?z={page.fields.get('z')}"] * (page.fields.get("view") == "polarization")
        for name, lesson in course().lessons.items()
        for number, page in enumerate(lesson, 1)
    }


async def joined(port: int, secret: str) -> list[Browser]:
    browsers = [Browser(port, secret) for _ in range(STUDENTS)]
    for browser in browsers:
        await browser.open("")
    return browsers


async def alone(port: int, secret: str) -> dict[str, Answer]:
    browsers = await joined(port, secret)
    return {
        page: await browsers[turn % STUDENTS].open(*paths)
        for turn, (page, paths) in enumerate(pages().items())
    }


async def at_once(browsers: list[Browser], paths: list[str]) -> list[Answer]:
    await asyncio.sleep(PAUSE)
    return await asyncio.gather(*(browser.open(*paths) for browser in browsers))


async def together(port: int, secret: str) -> dict[str, list[Answer]]:
    browsers = await joined(port, secret)
    return {page: await at_once(browsers, paths) for page, paths in pages().items()}


async def beside(port: int, secret: str) -> tuple[list[Answer], list[Answer]]:
    """The answers to two clients who ask for long lists, and to the class that opens `saving 3`."""
    browsers, others = await joined(port, secret), [Browser(port, secret), Browser(port, secret)]
    await asyncio.gather(*(other.open("") for other in others))
    lists = asyncio.gather(others[0].open(f"scene?{LIST_OF_256}"), others[1].open(LONG_SEARCH))
    answers = await at_once(browsers, pages()["saving 3"])
    return await lists, answers


def slow(answers: list[Answer]) -> float:
    """The 95th percentile of their times."""
    return statistics.quantiles([answer.seconds for answer in answers], n=20)[-1]


def failures(answers: list[Answer]) -> int:
    return sum(answer.status != 200 for answer in answers)


def measure(serving: Serving) -> None:
    def on_a_new_server(work: Callable[[int, str], Coroutine[None, None, Found]]) -> Found:
        with serving() as (_, port, secret):
            gc.freeze()  # a long pause of the clients would count against the server
            return asyncio.run(work(port, secret))

    samples = [on_a_new_server(alone) for _ in range(LONE_SERVERS)]
    lone = {page: statistics.median(each[page].seconds for each in samples) for page in pages()}
    opened = on_a_new_server(together)
    ratios = {page: slow(answers) / lone[page] for page, answers in opened.items()}
    every = [answer for answers in opened.values() for answer in answers]
    every += [answer for each in samples for answer in each.values()]
    worst = max(ratios, key=ratios.get)
    print(f"{STUDENTS} clients open each of {len(ratios)} lesson pages at once")
    report(f"failures in {len(every):,} openings, with no retries", failures(every), most=0)
    report("a lone request, median of the pages, in ms", 1000 * statistics.median(lone.values()))
    report("95th percentile over a lone request, median of the pages", statistics.median(ratios.values()))
    report(f"the same for the worst page, {worst}", ratios[worst], most=10)
    report("pages past 10", sum(ratio > 10 for ratio in ratios.values()), most=0)
    report("the same ratio for saving 3", ratios["saving 3"], most=10)
    report("the longest 95th percentile of any page, in ms", 1000 * max(map(slow, opened.values())))

    (refused, searched), answers = on_a_new_server(beside)
    print("They open saving 3 beside a scene with a list of 256 and a search with a list of 128")
    report(f"failures in {len(answers)} openings, with no retries", failures(answers), most=0)
    report("95th percentile, over a lone request", slow(answers) / lone["saving 3"], most=10)
    report("refusals of the scene of N = 256", int(refused.status == 400), least=1)
    report("its wait, over a lone request for saving 3", refused.seconds / lone["saving 3"], most=1)
    report(f"seconds until the search ended, with status {searched.status}", searched.seconds)
