"""An explanation in words."""

from __future__ import annotations

import textwrap
from collections import Counter
from itertools import accumulate
from typing import TYPE_CHECKING

from automata.model.errors import lost_bit
from circuits.support import limits
from circuits.support.names import Place, label
from circuits.support.words import abridge, count, indented_tree, ranges, small_number, vertex_label

if TYPE_CHECKING:
    from automata.diagnosis.explanation import Explanation

_MOST_LINKS = 32
_WIDTH = 79


def text(why: Explanation) -> str:
    """The whole explanation, for a terminal."""
    parts = [
        textwrap.fill(f"{title}. {body}", _WIDTH, break_on_hyphens=False) for title, body in paragraphs(why)
    ]
    if why.block_error is not None:
        parts.insert(
            1, "\n".join(["The chain of ?, from the receiver back to the channels:", *chain_lines(why)])
        )
    return "\n\n".join(parts)


def paragraphs(why: Explanation) -> list[tuple[str, str]]:
    """The explanation without its chain, as titles and their paragraphs."""
    block, error = why.block, why.block_error
    if error is None or why.log2_leaf_erasure is None:
        erased = f"{len(block.erased):,} of {count(block.code.length, 'channel')} erased"
        return [("No BlockError", f"This block did not fail: with {erased}, every message bit arrived.")]
    receiver = label(error.automaton)
    what = (
        f"At tick {error.tick:,}, {receiver} got ?, so {lost_bit(error)} was lost. With channels of "
        f"Z = {block.erasure:.4g}, the leaf {vertex_label(error.leaf)} has "
        f"Z = {small_number(why.log2_leaf_erasure)}."
    )
    return [("BlockError", what), ("Cause", _cause(why)), ("Repair", _repair(why)), _recoverability(why)]


def _channels(numbers: tuple[int, ...]) -> str:
    return f"channel{'s' * (len(numbers) > 1)} {ranges(numbers, most=12)}"


def _cause(why: Explanation) -> str:
    size, others = len(why.cause), len(why.block.erased) - len(why.cause)
    if size == 1:
        cause = f"The erasure of {_channels(why.cause)} blinds this receiver by itself."
    else:
        cause = (
            f"{size:,} erasures ({_channels(why.cause)}) blind this receiver by themselves, none to spare."
        )
    spare = "the other erased channel" if others == 1 else f"the other {others:,} erased channels"
    return cause + (f" It would be blind even if {spare} had delivered." if others else "")


def _repair(why: Explanation) -> str:
    fewest = f" No fewer than these {len(why.repair):,} would do." if len(why.repair) > 1 else ""
    repair = f"Had {_channels(why.repair)} delivered, this receiver would have its bit.{fewest}"
    if why.next_error is None:
        return f"{repair} That saves the whole block."
    leaf, copy, bit = why.next_error
    return (
        f"{repair} The block still fails then: next at {Place('receiver', leaf, copy).label}, on bit {bit:,}."
    )


def _recoverability(why: Explanation) -> tuple[str, str]:
    if why.recoverable is None:
        return "Recoverable or not", f"That is not tested past N = {limits.RECOVERABILITY_LENGTH:,}."
    if why.two_messages is None:
        return "Recoverable", (
            "Only one message fits the delivered symbols, so the decoder's order of work lost this block: "
            "it decides each bit without using the frozen bits that come later."
        )
    sent, other = why.two_messages
    differ = [k for k, (a, b) in enumerate(zip(sent, other, strict=True)) if a != b]
    return "Not recoverable", (
        f"The messages {abridge(sent, 33)} and {abridge(other, 33)}, which differ in "
        f"bit{'s' * (len(differ) > 1)} {ranges(differ, most=8)}, both fit every delivered symbol. "
        "No decoder could tell them apart."
    )


def chain_lines(why: Explanation) -> list[str]:
    """The chain as an indented tree. A large one stops at the distance that fits, and sums up the rest."""
    assert why.block_error is not None
    widths = Counter(link.distance for link in why.chain)
    shown = max(1, sum(total <= _MOST_LINKS for total in accumulate(widths[d] for d in sorted(widths))))
    rows = [(0, f"{label(why.block_error.automaton)} got ?")]
    for link in why.chain:
        if link.distance > shown:
            continue
        name, rule = label(link.automaton), link.rule.removeprefix("decoder ")
        if link.rule == "channel":
            rows.append((link.distance, f"{name} erased"))
        elif link.distance < shown:
            rows.append((link.distance, f"{name}, {rule}: {link.reason}"))
        else:
            source = f"{count(len(link.channels), 'erasure')} in {link.channels[0]}-{link.channels[-1]}"
            rows.append((link.distance, f"{name}, {rule}: … from {source}"))
    return indented_tree(rows)
