"""Running out of memory, which Python reports in several ways, and must be told with no memory to spare."""

import errno
import os
import sys
from typing import Any, NoReturn

COMPLAINT = "error: this job needs more memory than it is given; choose a shorter code, or raise the limit"

_LINE = f"{COMPLAINT}\n".encode()
_SIGNS = {
    ImportError: ("failed to map segment", "cannot allocate memory"),
    RuntimeError: ("can't start new thread", "can't allocate"),
    SystemError: ("without exception set", "without setting an exception"),
}


def ran_out(error: BaseException | None) -> bool:
    """
    >>> ran_out(ImportError("png.so: failed to map segment")), ran_out(ImportError("png"))
    (True, False)
    """
    if error is None:
        return False
    if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
        return True
    return any(sign in str(error).lower() for sign in _SIGNS.get(type(error), ())) or ran_out(
        error.__context__
    )


def hush_cleanup() -> None:
    """Silence the MemoryErrors of cleanup, which each of a million generators might otherwise print."""
    report = sys.unraisablehook

    def hook(failure: Any) -> None:
        if not isinstance(failure.exc_value, MemoryError):
            report(failure)

    sys.unraisablehook = hook


def leave() -> NoReturn:
    """End the process without asking for another byte."""
    os.write(2, _LINE)
    os._exit(2)
