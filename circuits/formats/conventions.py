"""What tools disagree on, and how to tell from a file that a convention is likely the wrong one."""

import warnings
from typing import Any

from numpy.typing import NDArray

from circuits.channels import leanings
from circuits.support.errors import PolarWarning
from circuits.trees.full import looks_shortened


def doubt(message: str) -> None:
    warnings.warn(message, PolarWarning, stacklevel=3)


def review(quality: NDArray[Any], source: object, inverting_option: str | None, bit_reversed: bool) -> None:
    """Warn if the leaves' qualities, higher for better, go against what holds on every channel.

    `inverting_option` is None where the user has already said which way round the file is.
    """
    if looks_shortened(quality):
        return
    sharps_help, earlier_helps = leanings(quality)
    # Reversing bits moves neither the first leaf nor the last, so it cannot mend a file whose ends are wrong.
    if sharps_help >= 0 and earlier_helps < 0 and quality[0] < quality[-1]:
        advice = "leave out" if bit_reversed else "add"
        doubt(f"the indices of {source} look bit-reversed as read; if so, {advice} --bit-reversed")
    elif inverting_option and (sharps_help < 0 or earlier_helps < 0):
        doubt(f"{source} looks inverted: it prefers the worse leaves; if so, give {inverting_option}")
