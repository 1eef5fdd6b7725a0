"""The chunks of a point whose blocks are sent one round at a time, at a speed that is not known."""

import time

from automata.batch.sending import may_stop, round_at, stride_at

_SECONDS = 0.5  # that a chunk should take at most
_PARTS = 16  # of a round, at most


class Pace:
    """The clock only cuts the way between two stops into pieces. So a seed still fixes the counts.

    A round is cut only if it is `cheap` to draw, since it is drawn whole for each of its pieces.
    """

    def __init__(self, length: int, *, cheap: bool) -> None:
        self._length, self._cheap = length, cheap
        self._first: tuple[float, int] | None = None

    def may_stop(self, blocks: int) -> bool:
        return may_stop(self._length, blocks)

    def blocks(self, start: int, counted: int) -> int:
        """The size of the chunk that begins after `start` blocks, when so many have been `counted`."""
        size, whole = stride_at(self._length, start), round_at(self._length, start)
        self._first = since, before = self._first or (time.monotonic(), counted)
        seconds, done = time.monotonic() - since, counted - before
        # Until something is counted, as when a point is resumed, nothing is known of the speed.
        least = max(1, whole // _PARTS) if self._cheap and done > 0 else whole
        while size > least and size * seconds >= _SECONDS * done:
            size //= 2
        return size - start % size
