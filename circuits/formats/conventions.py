"""What tools disagree on, and how to tell from a file that a convention is likely the wrong one."""

import warnings
from typing import Any

from numpy.typing import NDArray

from circuits.channels import leanings
from circuits.support.errors import PolarWarning


def doubt(message: str) -> None:
    warnings.warn(message, PolarWarning, stacklevel=3)


def review(quality: NDArray[Any], source: object, inverting_option: str, bit_reversed: bool) -> None:
    """Warn if the leaves' qualities, higher for better, go against what holds on every channel."""
    sharps_help, earlier_helps = leanings(quality)
    if sharps_help < 0:
        doubt(f"{source} looks inverted: it prefers the worse leaves; if so, give {inverting_option}")
    elif earlier_helps < 0:
        advice = "leave out" if bit_reversed else "add"
        doubt(f"the indices of {source} look bit-reversed as read; if so, {advice} --bit-reversed")
