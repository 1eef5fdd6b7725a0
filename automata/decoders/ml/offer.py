"""Whether solving for unknowns would save a block that successive cancellation or belief propagation lost."""

from dataclasses import replace

from automata.decoders.ml import AUTOMATA_LENGTH, ML
from automata.diagnosis.findings import Findings, Offer

OFFER = Offer(
    ML(),
    "Decode with unknowns",
    "To see it solved (`step` takes the same options)",
    "explain",
    "The decoder ml uses them, and saves it.",
)


def offer(why: Findings) -> Findings:
    scheme = why.block.scheme
    if not (why.recoverable and why.block.medium.erases) or why.block.code.length > AUTOMATA_LENGTH:
        return why
    if scheme.is_plain:
        return replace(why, offers=(*why.offers, OFFER))
    if scheme.repeats and scheme.crc is None:  # ml takes no CRC
        remark = "The decoder ml solves all the equations together, and saves the block."
        return replace(why, offers=(*why.offers, OFFER._replace(remark=remark)))
    return why
