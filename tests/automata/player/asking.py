"""For the tests that ask a class's workers with no HTTP between. A worker's process can import it."""

import asyncio
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from starlette.responses import Response

from automata.player.address import Address
from automata.player.serving.routes import Answers
from automata.teaching.lessons.catalogue import course

ANSWERS = Answers(Address.of({}), course())
EDIT = "/edit/{edit}"


def run(coroutine):
    with ThreadPoolExecutor(1) as thread:  # Playwright may have a loop in this one
        return thread.submit(asyncio.run, coroutine).result()


@dataclass(frozen=True)
class Misjudged(Answers):
    """Its edits look cheap to the estimate, and are not."""

    def to(self, question):
        def spin(seconds):
            end = time.thread_time() + seconds
            while time.thread_time() < end:
                pass

        if question.edit == "erase:1":
            spin(10)
        elif question.edit == "compile":
            (thread := threading.Thread(target=spin, args=[0.5])).start()
            thread.join()
        elif question.edit == "hang":
            time.sleep(10)
        return Response("finished")
