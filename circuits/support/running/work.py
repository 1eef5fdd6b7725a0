"""What long work is under way. The work only says what it is; whoever shows progress asks how far it is."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Work(NamedTuple):
    what: str
    share: Callable[[], float] | None  # that is done, from 0 to 1; asked from another thread
    tally: Callable[[], str] | None = None  # what is done so far, such as "5,000 blocks"


#: The pieces of work that are in progress, with the outermost first.
UNDER_WAY: dict[object, Work] = {}


@contextmanager
def working(
    what: str, share: Callable[[], float] | None = None, tally: Callable[[], str] | None = None
) -> Iterator[None]:
    """
    >>> with working("counting", lambda: 0.5):
    ...     [(work.what, work.share()) for work in UNDER_WAY.values()]
    [('counting', 0.5)]
    """
    UNDER_WAY[key := object()] = Work(what, share, tally)
    try:
        yield
    finally:
        del UNDER_WAY[key]
