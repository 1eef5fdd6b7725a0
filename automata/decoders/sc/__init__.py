"""Successive cancellation (SC): the paper's decoder, on erasures and on noise."""

from dataclasses import dataclass

from automata.model.decoding.base import EXACT, FIXED, Scheme
from automata.model.fixed import Format


@dataclass(frozen=True, kw_only=True)
class SC(Scheme):
    """Successive cancellation: each bit is decided in turn, from the channels and the bits before it.

    Args:
        exact: On noise, use the exact rule 1 (the function f) in place of min-sum.
        fixed: On noise, work in fixed point with the format (Qi, Qc, Qf). An inner value has Qi bits and a
            channel's value Qc bits, and Qf bits of each are the fraction.

    Raises:
        InputError: `fixed` is not a valid format.

    Examples:
        >>> from automata.batch import decode
        >>> from circuits import Code
        >>> decode(Code("2FU"), [1.0, -3.0], soft=True, decoder=SC(exact=True))
        array([1], dtype=uint8)
    """

    exact: bool = False
    fixed: Format | None = None

    name, title = "sc", "successive cancellation"
    knobs = (EXACT, FIXED)
    is_plain = True
