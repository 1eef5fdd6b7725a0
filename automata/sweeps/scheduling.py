"""Keeps a pool busy, while each point takes its chunks strictly in order.

A point stops at the first chunk that completes it, and whatever was counted beyond is dropped. So its counts
do not depend on how many workers there are, or on which of them is fast.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait

from automata.batch.counting import Counted
from automata.batch.estimate import Estimate
from automata.sweeps.pools import Pool


class _Queue:
    """The chunks of one point that are under way."""

    def __init__(self, estimate: Estimate) -> None:
        self.estimate, self.end = estimate, estimate.tally.blocks
        self.futures: deque[Future[Counted]] = deque()


def count_all(estimates: Sequence[Estimate], pool: Pool, keep: int) -> Iterator[tuple[Estimate, Counted]]:
    """Give each chunk in its turn. The caller adds it to the point's tally before asking for the next."""
    waiting = deque(estimate for estimate in estimates if not estimate.done)
    queues: list[_Queue] = []
    while waiting or queues:
        slots = pool.slots
        running = [future for queue in queues for future in queue.futures if not future.done()]
        while len(running) < slots:
            # A chunk that is surely needed goes before one that may turn out to lie beyond the goal.
            if waiting and len(queues) < slots:
                queues.append(_Queue(waiting.popleft()))
            hungry = [q for q in queues if q.end < q.estimate.max_blocks and len(q.futures) < 4 * slots]
            if not hungry:
                break
            queue = min(hungry, key=lambda each: len(each.futures))
            chunk = queue.estimate.chunk(queue.end, max(0, keep - queue.estimate.tally.errors))
            queue.end += chunk.blocks
            queue.futures.append(pool.submit(chunk))
            running.append(queue.futures[-1])
        if not any(queue.futures and queue.futures[0].done() for queue in queues):
            wait(running, timeout=1, return_when=FIRST_COMPLETED)
        for queue in list(queues):
            while queue.futures and queue.futures[0].done():
                yield queue.estimate, pool.result(queue.futures.popleft())
                if queue.estimate.done:
                    queues.remove(queue)
                    while queue.futures:
                        queue.futures.pop().cancel()
