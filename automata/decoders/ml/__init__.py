"""Maximum likelihood (ML) on erasures: successive cancellation that names lost bits and solves for them."""

from dataclasses import dataclass

from automata.model.decoding.base import Scheme
from circuits.support import limits

AUTOMATA_LENGTH = 2**13
BATCH_LENGTH = 2**16  # the elimination is cubic in the number of unknowns


@dataclass(frozen=True)
class ML(Scheme):
    """Maximum-likelihood decoding, for the erasure channel only.

    It loses a bit only if two messages that fit the received word differ in that bit.

    Examples:
        >>> from automata.batch import decode
        >>> from circuits import Code
        >>> decode(Code.classical(8, 4), "1??0?1?1", decoder=ML())
        array([1, 0, 1, 1], dtype=uint8)
    """

    name, title = "ml", "the best on erasures"
    is_optimal = True
    on_noise = "on noise, a long list comes close to the best decoder"

    def require_automata_length(self, length: int) -> None:
        limits.require_length(length, AUTOMATA_LENGTH, "the automata with ml", "`sweep` takes longer codes")
        super().require_automata_length(length)

    def require_batch_length(self, length: int) -> None:
        instead = "the decoder sc takes longer codes"
        limits.require_length(length, BATCH_LENGTH, "the batch engine with ml", instead)
