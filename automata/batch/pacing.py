"""The chunks of a point whose blocks are sent one round at a time, at a speed that is not known."""

import time

from automata.batch.sending import round_at, stride_at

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
        return blocks % stride_at(self._length, blocks) == 0

    def blocks(self, start: int, counted: int) -> int:
        """The size of the chunk that begins after `start` blocks, when so many have been `counted`."""
        size, whole = stride_at(self._length, start), round_at(self._length, start)
        self._first = since, before = self._first or (time.monotonic(), counted)
        least = max(1, whole // _PARTS) if self._cheap else whole
        seconds = time.monotonic() - since
        # Until something is counted, as when a point is resumed, nothing is known of the speed.
        while size > (least if counted > before else whole) and size * seconds >= _SECONDS * (
            counted - before
        ):
            size //= 2
        return size - start % size
