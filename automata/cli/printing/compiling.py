"""What a command does about the compiling of the batch engine, without importing the engine."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from automata.cli.printing.output import note
from automata.cli.process.interrupts import leave


class _Once(logging.Handler):
    said = False

    def emit(self, record: logging.LogRecord) -> None:
        if not self.said:
            self.said = True
            note(record.getMessage())


@contextmanager
def announced() -> Iterator[None]:
    """Say so in one line if anything is compiled inside."""
    log, handler = logging.getLogger("automata.batch"), _Once()
    level = log.level
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


def abandon(status: int) -> None:
    """End the process at once if the compiler is still at work, for which Python would wait."""
    if any(thread.name.startswith("compiling") for thread in threading.enumerate()):
        leave(status)
