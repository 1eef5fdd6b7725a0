"""A live class on loopback.

`python -m benchmarks.classroom SECONDS` shortens each round of edits from a minute, and 0 leaves them out.
"""

import random
import re
import signal
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection, HTTPException

import psutil

from benchmarks import lesson_pages
from benchmarks.measure import report

STUDENTS, PAUSE = lesson_pages.STUDENTS, 2.0
GREEDY_CONNECTIONS, GREEDY_RATE = 20, 10  # the rate is of each connection, in a second
LONG = "scene?length=256&bits=128"


class Client:
    def __init__(self, port: int, secret: str) -> None:
        self.connection, self.secret = HTTPConnection("127.0.0.1", port, timeout=30), secret
        self.headers: dict[str, str] = {}

    def join(self) -> "Client":
        self.headers = {}
        self.get("")
        self.connection.close()
        return self

    def get(self, path: str) -> tuple[int, float]:
        """The status, or 0 for no answer, and the seconds that it took."""
        start = time.perf_counter()
        try:
            self.connection.request("GET", f"/{self.secret}/{path}", headers=self.headers)
            response = self.connection.getresponse()
            response.read()
        except (OSError, HTTPException):
            self.connection.close()
            return 0, time.perf_counter() - start
        if cookie := response.getheader("Set-Cookie"):
            self.headers = {"Cookie": cookie.partition(";")[0]}
        return response.status, time.perf_counter() - start


def an_edit(chance: random.Random) -> str:
    length = chance.choice((8, 16, 32))
    edit = chance.choice(
        (f"erase:{chance.randrange(length)}", f"flip:{chance.randrange(length // 2)}", "new")
    )
    return f"edit/{edit}?length={length}&bits={length // 2}&seed={chance.randrange(10**6)}"


def student(client: Client, seed: int, seconds: float) -> list[tuple[int, float]]:
    chance, answers = random.Random(seed), []
    start = time.monotonic()
    for turn in range(int(seconds / PAUSE)):
        time.sleep(max(0, start + (turn + chance.random()) * PAUSE - time.monotonic()))
        answers.append(client.get(an_edit(chance)))
    client.connection.close()
    return answers


def greedy(client: Client, seconds: float, new_tickets: bool) -> Counter[int]:
    statuses: Counter[int] = Counter()
    start = time.monotonic()
    while statuses.total() < seconds * GREEDY_RATE and time.monotonic() < start + seconds:
        status, took = (client.join() if new_tickets else client).get(LONG)
        statuses[status] += 1
        time.sleep(max(0, 1 / GREEDY_RATE - took))
    client.connection.close()
    return statuses


def megabytes(server: psutil.Process) -> float:
    return sum(each.memory_info().rss for each in [server, *server.children()]) / 2**20


def measure(server: psutil.Process, port: int, secret: str, seconds: float) -> None:
    students = [Client(port, secret).join() for _ in range(STUDENTS)]
    chance = random.Random(0)
    alone = [students[turn % STUDENTS].get(an_edit(chance))[1] for turn in range(3 * STUDENTS)]
    lone = statistics.median(alone[STUDENTS:])
    report("a lone request, median, in ms", 1000 * lone)
    for name, connections, new_tickets in [
        ("The class alone", 0, False),
        ("Beside a greedy client", GREEDY_CONNECTIONS, False),
        ("Beside one who takes a new identity each time", GREEDY_CONNECTIONS, True),
    ]:
        others = [Client(port, secret) for _ in range(connections)]
        ticket = Client(port, secret).join().headers
        for client in students + others:
            client.connection.close()
        for other in others:
            other.headers = ticket
        with ThreadPoolExecutor(STUDENTS + connections) as threads:
            asking = [threads.submit(greedy, other, seconds, new_tickets) for other in others]
            editing = [threads.submit(student, each, seed, seconds) for seed, each in enumerate(students)]
            time.sleep(seconds / 3)
            early = megabytes(server)
        statuses, times = zip(*(answer for each in editing for answer in each.result()), strict=True)
        print(name)
        report(f"failures in {len(statuses):,} requests", sum(status != 200 for status in statuses), most=0)
        report("95th percentile, over a lone request", statistics.quantiles(times, n=20)[-1] / lone, most=10)
        report("memory at the end, over that after a third of the time", megabytes(server) / early, most=1.1)
        if asking:
            got = sum((each.result() for each in asking), Counter[int]())
            report("the greedy one's runs of N = 256", got[200], least=1)
            report("its refusals", got[429] + got[503])
    print("At the end")
    report("memory of the server and its workers, in MB", megabytes(server))


@contextmanager
def serving() -> Iterator[tuple[psutil.Process, int, str]]:
    """A new class server, with its port and its secret."""
    command = [sys.executable, "-m", "automata", "serve", "--no-browser", "--port=0", "--host=127.0.0.1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            port, secret = re.search(r":(\d+)/(\w+)/", process.stdout.readline()).groups()
            yield psutil.Process(process.pid), int(port), secret
        finally:
            process.send_signal(signal.SIGINT)
            process.communicate(timeout=30)


def main(seconds: float = 60) -> None:
    if seconds:
        with serving() as server:
            measure(*server, min(max(seconds, PAUSE), 600))
    lesson_pages.measure(serving)


if __name__ == "__main__":
    main(*map(float, sys.argv[1:2]))
