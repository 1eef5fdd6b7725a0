"""The findings for a code of any length, in the numbers of the E bits that are sent.

The decoders' analyses work on the mother's N channels. Their findings are renumbered here, and then worded.
"""

from __future__ import annotations

from dataclasses import replace

from automata.diagnosis.findings import Findings, Link, Share
from automata.diagnosis.portions import portions
from automata.model.blocks.block import Block
from automata.model.blocks.transmission import Transmission
from circuits.support.text.names import Place

_SURE = 2.0**16  # a ratio past the range of any format


def renumbered(why: Findings) -> Findings:
    """A repeated bit stands for all its copies, and a channel that is not sent has no number."""
    if (sent := why.block.transmission) is None:
        return why
    found = replace(
        why,
        chain=tuple(_link(link, sent) for link in why.chain),
        cause=sent.positions(why.cause),
        repair=_mended(sent, why.repaired),
        shares=_shares(why, sent),
    )
    stuck = {"stopping_set": sent.positions(why.stopping_set)} if "stopping_set" in why.details else {}
    return found.with_details(_of_mother=why, **stuck)


def of_mother(why: Findings) -> Findings:
    """The same findings in the numbers of the mother's N channels, as the graph has them.

    Their `cause` and `stopping_set` include punctured channels. For a plain code they are `why` itself.
    """
    found: Findings = why.details.get("_of_mother", why)
    return found


def unsent(block: Block, channels: tuple[int, ...]) -> tuple[int, ...]:
    """Those of these channels of the mother that are punctured or shortened."""
    sent = block.transmission
    return tuple(each for each in channels if not sent.matching.copies[each]) if sent else ()


def unsent_in_cause(why: Findings) -> int:
    """How many channels belong to the cause, but have no number in it."""
    return len(unsent(why.block, of_mother(why).cause))


def unsent_kind(block: Block) -> str:
    """What the field calls this block's channels that are not sent."""
    return "shortened" if block.transmission and block.transmission.code.fit == "shortening" else "punctured"


def label_of(block: Block, automaton: str) -> str:
    """An automaton of the graph, for people."""
    place, sent = Place.of(automaton), block.transmission
    return sent.matching.label(place.number) if sent and place.kind == "channel" else place.label


def _link(link: Link, sent: Transmission) -> Link:
    channels = sent.positions(link.channels)
    is_unsent = link.rule == "channel" and link.channels and not channels
    return link._replace(channels=channels, reason="not sent" if is_unsent else link.reason)


def _mended(sent: Transmission, repaired: Block | None) -> tuple[int, ...]:
    """The sent bits that the repair has changed, which need not be all the copies of a channel."""
    if repaired is None or (after := repaired.transmission) is None:
        return ()
    if sent.llr is None or after.llr is None:
        return tuple(sorted(set(sent.erased) - set(after.erased)))
    return tuple(k for k, (old, new) in enumerate(zip(sent.llr, after.llr, strict=True)) if old != new)


def _shares(why: Findings, sent: Transmission) -> tuple[Share, ...]:
    """Each copy of a channel gets its own part of that channel's share."""
    if not why.shares or sent.llr is None or why.block_error is None:
        return ()
    shares: list[Share] = []
    for whole in why.shares:
        copies, weight = sent.matching.copies[whole.channel], why.details["weights"][whole.channel]
        ratios = [sent.llr[position] for position in copies]
        parts = [whole.share if len(copies) == 1 or not weight else weight * llr + 0.0 for llr in ratios]
        if (fixed := why.block.scheme.fixed) and len(copies) > 1:  # they were added first, and then quantized
            parts = portions(
                [min(max(each, -_SURE), _SURE) * 2**fixed.fraction for each in parts], whole.share
            )
        shares += (Share(*each, whole.turned) for each in zip(copies, ratios, parts, strict=True))
    sign = -1 if why.block.sent_bits[why.block_error.bit] == "1" else 1
    return tuple(sorted(shares, key=lambda each: (sign * each.share, each.channel)))
