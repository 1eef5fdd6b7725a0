"""An explanation on the erasure channel, in words."""

from __future__ import annotations

from collections import Counter
from itertools import accumulate

from automata.diagnosis.findings import Findings, Link
from automata.diagnosis.phrases import fitted_leaf, harm_done, named_channels, unsent_channels, useless_leaf
from automata.diagnosis.sent import label_of, of_mother, unsent, unsent_in_cause
from automata.model.blocks.block import Block, as_sent
from automata.model.errors import lost_bit
from circuits.support import limits
from circuits.support.text.names import Place, label
from circuits.support.text.words import (
    abridge_apart,
    count,
    indented_tree,
    indexed_label,
    ranges,
    small_number,
)

_MOST_LINKS = 32


def paragraphs(why: Findings) -> list[tuple[str, str]]:
    """The explanation without its chain, as titles and their paragraphs."""
    block, error = why.block, why.block_error
    if block.changes:
        return _of_changed(why)
    if error is None:
        erased = harm_done(block)
        return [("No BlockError", f"This block did not fail: with {erased}, every message bit arrived.")]
    receiver = label(error.automaton)
    what = f"At tick {error.tick:,}, {receiver} got ?, so {lost_bit(error)} was lost."
    if why.log2_leaf_erasure is not None:
        channels = f"channels of Z = {block.medium.bhattacharyya:.4g}"
        leaf = f"the leaf {indexed_label(error.leaf)}"
        if sent := block.transmission:
            channels, leaf = f"{channels} and {sent.code.fit}", fitted_leaf(block, error.leaf, error.copy)
        what += f" With {channels}, {leaf} has Z = {small_number(why.log2_leaf_erasure)}."
    return [("BlockError", what), ("Cause", _cause(why)), ("Repair", _repair(why)), recoverability(why)]


def changes(why: Findings) -> str:
    changed = f"This run had {' and '.join(why.block.changes)}."
    if why.wrong_bits:
        wrong = (
            f"{count(len(why.wrong_bits), 'message bit')} came out wrong, at {ranges(why.wrong_bits, most=8)}"
        )
        changed += f" {wrong}: a receiver cannot tell a wrong bit from a right one."
    return changed


def _of_changed(why: Findings) -> list[tuple[str, str]]:
    error, changed = why.block_error, changes(why)
    if error is None:
        return [("No BlockError", f"No utilized receiver got ?. {changed}")]
    receiver = label(error.automaton)
    got = "got ?" if why.chain else "gave up, though it got no ?"
    return [
        ("BlockError", f"At tick {error.tick:,}, {receiver} {got}, so {lost_bit(error)} was lost."),
        ("Cause", origins(why)),
        (
            "Changed circuit",
            f"{changed} A repair, and what another decoder could do, are not worked out for it.",
        ),
    ]


def origins(why: Findings) -> str:
    """Where a chain of `?` that was followed through a record began."""
    places = [f"the erasure of {named_channels(why.cause)}"] if why.cause else []
    if number := unsent_in_cause(why):
        places.append(unsent_channels(why.block, number))
    if why.faults:
        more = f" and {len(why.faults) - 6:,} more" if len(why.faults) > 6 else ""
        faults = ", ".join(label_of(why.block, each) for each in why.faults[:6])
        places.append(f"{faults}{more}, where the usual device sends a bit")
    return f"The ? began at {', and at '.join(places)}." if places else "It is this receiver's own device."


def _cause(why: Findings) -> str:
    size, others = len(why.cause), len(as_sent(why.block).erased) - len(why.cause)
    listed, punctured = named_channels(why.cause), unsent_in_cause(why)
    helped = f"together with {unsent_channels(why.block, punctured)}" if punctured else ""
    if not size:
        blind = "blinds this receiver by itself" if punctured == 1 else "blind this receiver by themselves"
        return f"No erasure is to blame: {unsent_channels(why.block, punctured)}, never sent, {blind}."
    if size == 1:
        cause = f"The erasure of {listed} blinds this receiver {helped or 'by itself'}."
    else:
        cause = (
            f"{size:,} erasures ({listed}) blind this receiver {helped or 'by themselves'}, none to spare."
        )
    if size > len(of_mother(why).cause) - punctured:
        cause += " A repeated bit is lost only if all its copies are erased."
    spare = "the other erased channel" if others == 1 else f"the other {others:,} erased channels"
    return cause + (f" It would be blind even if {spare} had delivered." if others else "")


def _repair(why: Findings) -> str:
    error = why.block_error
    assert error is not None
    if not why.repair:
        return f"No sent channel can help. {useless_leaf(why.block, error.leaf, error.copy)}"
    fewest = f" No fewer than these {len(why.repair):,} would do." if len(why.repair) > 1 else ""
    repair = f"Had {named_channels(why.repair)} delivered, this receiver would have its bit.{fewest}"
    if why.next_error is None:
        return f"{repair} That saves the whole block."
    leaf, copy, bit = why.next_error
    return (
        f"{repair} The block still fails then: next at {Place('receiver', leaf, copy).label}, on bit {bit:,}."
    )


def recoverability(why: Findings) -> tuple[str, str]:
    if why.recoverable is None:
        return "Recoverable or not", f"That is not tested past N = {limits.RECOVERABILITY_LENGTH:,}."
    if why.two_messages is None:
        return "Recoverable", (
            "Only one message fits the delivered symbols, so the decoder's order of work lost this block: "
            "it decides each bit without using the frozen bits that come later."
            + "".join(f" {offer.remark}" for offer in why.offers if offer.remark)
        )
    sent, other = why.two_messages
    differ = [k for k, (a, b) in enumerate(zip(sent, other, strict=True)) if a != b]
    return "Not recoverable", (
        f"The messages {' and '.join(abridge_apart([sent, other], 33))}, which differ in "
        f"bit{'s' * (len(differ) > 1)} {ranges(differ, most=8)}, both fit every delivered symbol. "
        "No decoder could tell them apart."
    )


def display(why: Findings) -> list[str]:
    """The chain as an indented tree. A large one stops at the distance that fits, and sums up the rest."""
    if why.block_error is None or not why.chain:
        return []
    widths = Counter(link.distance for link in why.chain)
    shown = max(1, sum(total <= _MOST_LINKS for total in accumulate(widths[d] for d in sorted(widths))))
    rows = [(0, f"{label(why.block_error.automaton)} got ?")]
    for link, mothers in zip(why.chain, of_mother(why).chain, strict=True):
        if link.distance > shown:
            continue
        name, rule = label_of(why.block, link.automaton), link.rule.removeprefix("decoder ")
        if link.rule == "channel" and mothers.channels:
            rows.append((link.distance, f"{name} erased" if link.channels else f"{name}, never sent"))
        elif link.distance < shown or link.is_origin:
            rows.append((link.distance, f"{name}, {rule}: {link.reason}"))
        elif not mothers.channels:
            rows.append((link.distance, f"{name}, {rule}: …"))
        else:
            rows.append((link.distance, f"{name}, {rule}: … from {_sources(why.block, link, mothers)}"))
    end = "where it began" if why.faults else "the channels"
    return [f"The chain of ?, from the receiver back to {end}:", *indented_tree(rows)]


def _sources(block: Block, link: Link, mothers: Link) -> str:
    erased, punctured = link.channels, len(unsent(block, mothers.channels))
    sources = [f"{count(len(erased), 'erasure')} in {erased[0]}-{erased[-1]}"] if erased else []
    return " and ".join(sources + [f"{punctured:,} punctured"] * bool(punctured))
