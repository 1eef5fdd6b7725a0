"""SIGTERM, which would end the process on the spot and leave its drafts behind."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

_GRACE = 5  # seconds for tidying up


class _Terminated(BaseException):
    """Ends the program. It is not a KeyboardInterrupt, since the debugger's prompt would survive that."""


@contextmanager
def tidily() -> Iterator[None]:
    """Let SIGTERM unwind the stack as Ctrl-C does, and then end the process by that same signal."""
    if not hasattr(signal, "SIGALRM") or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, _unwind)
    try:
        yield
    finally:
        if signal.signal(signal.SIGTERM, signal.SIG_DFL) is not _unwind:
            _end()


def _unwind(*_: object) -> NoReturn:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # `timeout` sends it twice
    signal.signal(signal.SIGALRM, _end)
    signal.alarm(_GRACE)
    raise _Terminated


def _end(*_: object) -> NoReturn:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.raise_signal(signal.SIGTERM)
    raise SystemExit(128 + signal.SIGTERM)  # a container's first process outlives its own signals
