"""Ctrl-C during a run of the automata, where freeing a million processes would delay the answer."""

import os
import signal
import sys
from contextlib import suppress
from types import FrameType
from typing import NoReturn

_HELD: list[FrameType] = []


def hold_on_interrupt() -> None:
    """From now on, Ctrl-C unwinds the stack as usual, which tidies up files, but frees nothing."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)


def _interrupt(_: int, frame: FrameType | None) -> NoReturn:
    while frame is not None:
        _HELD.append(frame)
        frame = frame.f_back
    raise KeyboardInterrupt


def leave(status: int) -> NoReturn:
    """End the process without Python's own tearing down."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    os._exit(status)
