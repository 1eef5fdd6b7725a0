"""Successive cancellation (SC): the paper's decoder, on erasures and on noise."""

from dataclasses import dataclass

from automata.model.decoding.base import EXACT, Scheme


@dataclass(frozen=True, kw_only=True)
class SC(Scheme):
    """Successive cancellation: each bit is decided in turn, from the channels and the bits before it.

    Args:
        exact: On noise, use the exact rule 1 (the function f) in place of min-sum.

    >>> from automata.batch import decode
    >>> from circuits import Code
    >>> decode(Code("2FU"), [1.0, -3.0], soft=True, decoder=SC(exact=True))
    array([1], dtype=uint8)
    """

    exact: bool = False

    name, title = "sc", "successive cancellation"
    knobs = (EXACT,)
    is_plain = True
