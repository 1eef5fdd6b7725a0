"""Keeps a pool busy, while each point takes its chunks strictly in order.

A point stops at the first chunk that completes it, and whatever was counted beyond is dropped. So its counts
do not depend on how many workers there are, or on which of them is fast. The points of decoders that share
their blocks go in step, and stop together.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from automata.batch.counting import Chunk, Counted
from automata.batch.estimate import Estimate
from automata.sweeps.pools import Pool


class _Queue:
    """The chunks that are under way for one channel, and for each of its decoders."""

    def __init__(self, estimates: Sequence[Estimate]) -> None:
        self.ends = {estimate: estimate.tally.blocks for estimate in estimates}
        self.futures: deque[tuple[Estimate, Future[Any]]] = deque()

    @property
    def is_hungry(self) -> bool:
        return any(end < estimate.max_blocks for estimate, end in self.ends.items())

    @property
    def is_ready(self) -> bool:
        return bool(self.futures) and self.futures[0][1].done()

    @property
    def done(self) -> bool:
        counts = {min(estimate.tally.blocks, estimate.max_blocks) for estimate in self.ends}
        return len(counts) == 1 and all(estimate.done for estimate in self.ends)

    def next_chunk(self) -> tuple[Estimate, Chunk]:
        """That of the decoder which is furthest behind. It never passes another decoder."""
        estimate, start = min(self.ends.items(), key=lambda item: item[1])
        gaps = [end - start for end in self.ends.values() if end > start]
        blocks = min(*(each.chunk(start).blocks for each in self.ends), *gaps, estimate.max_blocks)
        self.ends[estimate] += blocks
        return estimate, estimate.chunk(start)._replace(blocks=blocks)


def count_all(
    estimates: Sequence[Estimate], pool: Pool, keep: Callable[[Estimate], int] | int, together: int = 1
) -> Iterator[tuple[Estimate, Counted]]:
    """Give each chunk in its turn. The caller adds it to the point's tally before asking for the next.

    Args:
        estimates: The points.
        pool: Where the chunks are counted.
        keep: How many failing blocks a chunk hands back, or a function that says so for a point.
        together: So many points in a row go in step. They must have the same `max_blocks`.
    """
    every = (_Queue(estimates[first : first + together]) for first in range(0, len(estimates), together))
    waiting = deque(queue for queue in every if not queue.done)
    queues: list[_Queue] = []
    while waiting or queues:
        slots = pool.slots
        running = [future for queue in queues for _, future in queue.futures if not future.done()]
        while len(running) < slots:
            # A chunk that is surely needed goes before one that may turn out to lie beyond the goal.
            if waiting and len(queues) < slots:
                queues.append(waiting.popleft())
            hungry = [queue for queue in queues if queue.is_hungry and len(queue.futures) < 4 * slots]
            if not hungry:
                break
            queue = min(hungry, key=lambda each: len(each.futures))
            estimate, chunk = queue.next_chunk()
            running.append(pool.submit(chunk._replace(keep=keep(estimate) if callable(keep) else keep)))
            queue.futures.append((estimate, running[-1]))
        if not any(queue.is_ready for queue in queues):
            wait(running, timeout=1, return_when=FIRST_COMPLETED)
        for queue in list(queues):
            while queue.is_ready:
                estimate, future = queue.futures.popleft()
                yield estimate, pool.result(future)
                if queue.done:
                    queues.remove(queue)
                    while queue.futures:
                        queue.futures.pop()[1].cancel()
