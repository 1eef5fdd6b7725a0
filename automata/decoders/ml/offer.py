"""Whether solving for unknowns would save a block that successive cancellation lost."""

from dataclasses import replace

from automata.decoders.ml import ML
from automata.diagnosis.findings import Findings, Offer

OFFER = Offer(
    ML(),
    "Decode with unknowns",
    "To see it solved (`step` takes the same options)",
    "explain",
    "The decoder ml uses them, and saves it.",
)


def offer(why: Findings) -> Findings:
    applies = why.recoverable and why.block.scheme.is_plain and why.block.medium.erases
    return replace(why, offers=(*why.offers, OFFER)) if applies else why
