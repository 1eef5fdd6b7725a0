"""One line on a terminal that shows the work under way, once nothing has been printed for a while."""

from __future__ import annotations

import math
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from circuits.support.running.work import UNDER_WAY

if TYPE_CHECKING:
    from rich.progress import Progress

PATIENCE = 1.0  # seconds; with the program's start, the line is there within two
INTERVAL = 0.2  # seconds between its updates
SETTLING = 2.0  # seconds for which a pace is watched before the time left is told


class TimeLeft:
    """Estimates the time left from the mean pace since a piece of work was first seen."""

    def __init__(self) -> None:
        self._first: tuple[Callable[[], float] | None, float, float] = None, 0, 0

    def words(self, share: Callable[[], float] | None, done: float, now: float) -> str:
        """What to add to the line, when `share` gives `done` at the time `now`."""
        if share is not self._first[0] or done < self._first[1]:
            self._first = share, done, now
        _, at_first, since = self._first
        if now - since < SETTLING or not at_first + 0.005 < done < 1:
            return ""
        left = (now - since) * (1 - done) / (done - at_first)
        if left < 100:
            return f", about {math.ceil(left)} s left"
        return f", about {left / 60:.0f} min left" if left < 6000 else f", about {left / 3600:.1f} h left"


class _Line:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.quiet_since = time.monotonic()
        self.bar: Progress | None = None
        self.time_left = TimeLeft()

    def watch(self, over: threading.Event) -> None:
        with suppress(MemoryError):  # which the work itself will report
            while not over.wait(INTERVAL):
                with self.lock:
                    self.update()

    def update(self) -> None:
        works, seconds = list(UNDER_WAY.values()), time.monotonic() - self.quiet_since
        if not works:
            self.hide()
        elif seconds >= PATIENCE:
            self.bar = self.bar or _started_bar()
            what = ": ".join(dict.fromkeys(work.what for work in works if work.what)) or "working"
            what += "".join(f", {work.tally()}" for work in works if work.tally)
            share = next((work.share for work in reversed(works) if work.tally), works[-1].share)
            task = self.bar.tasks[0]
            task.total = None if share is None else 1
            done = 0 if share is None else share()
            what += self.time_left.words(share, done, time.monotonic())
            self.bar.update(task.id, description=what, completed=done, seconds=seconds, refresh=True)

    def hide(self) -> None:
        if self.bar is not None:
            self.bar.stop()
        self.bar, self.quiet_since = None, time.monotonic()


def _started_bar() -> Progress:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    bar = Progress(
        BarColumn(20),
        TaskProgressColumn(),
        TextColumn("{task.fields[seconds]:.0f} s  {task.description}", markup=False),
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task("", seconds=0)
    bar.start()
    return bar


_LINE = _Line()


@contextmanager
def hidden() -> Iterator[None]:
    """Keep the line away while something is printed."""
    with _LINE.lock:
        _LINE.hide()
        try:
            yield
        finally:
            _LINE.hide()


@contextmanager
def shown() -> Iterator[None]:
    """Show the progress of whatever is done inside, if standard error is a terminal."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    import rich.progress  # noqa: F401  (beside busy work, an import in the other thread takes seconds)

    over = threading.Event()
    with hidden():
        threading.Thread(target=_LINE.watch, args=(over,), daemon=True).start()
    try:
        yield
    finally:
        with hidden():
            over.set()
