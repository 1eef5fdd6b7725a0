"""What the explanations of several alphabets say alike."""

import math
from collections.abc import Sequence

from automata.diagnosis.findings import Findings
from automata.diagnosis.mending import first_useless
from automata.diagnosis.sent import unsent_kind
from automata.model.blocks.block import Block, as_sent, sent_misled
from circuits.support import limits
from circuits.support.text.words import abridge_apart, count, indexed_label, ranges

#: Ends what is said of the best decoder, for a block in fixed point.
BY_REAL_RATIOS = " This is judged on the real ratios, before they were quantized."


def named_channels(numbers: Sequence[int]) -> str:
    return f"channel{'s' * (len(numbers) > 1)} {ranges(numbers, most=12)}"


def unsent_channels(block: Block, number: int) -> str:
    return count(number, f"{unsent_kind(block)} channel")


def harm_done(block: Block) -> str:
    """How many of the sent channels erased, or misled."""
    channels = count(block.sent_code.length, "channel")
    if block.medium.erases:
        return f"{len(as_sent(block).erased):,} of {channels} erased"
    return f"{len(sent_misled(block)):,} of {channels} pointing the wrong way"


def fitted_leaf(block: Block, leaf: str, copy: int) -> str:
    """Name a leaf and, if it has several, the copy, since rate matching can make the copies differ."""
    return f"copy {copy:,} of " * (len(leaf) < block.code.depth) + f"the leaf {indexed_label(leaf)}"


def useless_leaf(block: Block, leaf: str, copy: int) -> str:
    return (
        f"Puncturing has made {fitted_leaf(block, leaf, copy)} useless: given the bits above it, the sent "
        "channels say nothing of its bit. A code for this length should freeze it."
    )


def no_repair(block: Block, within: str = "") -> str:
    """The sentences for a block that is lost to its punctured channels alone, so that no repair helps."""
    first = first_useless(block)
    assert first is not None
    lost = f"No sent channel can help: even if all had delivered, the block would not be saved{within}."
    return f"{lost} {useless_leaf(block, first.leaf, first.copy)}"


def named_bits(bits: Sequence[int]) -> str:
    return f"{count(len(bits), 'message bit')} (at {ranges(bits, most=8)})"


def changed_run(why: Findings) -> str:
    wrong = f" {named_bits(why.wrong_bits)} came out wrong." if why.wrong_bits else ""
    return f"This run had {' and '.join(why.block.changes)}.{wrong}"


def times(ln: float) -> str:
    if ln == math.inf:
        return "infinitely likelier than"
    return f"{math.exp(ln):,.3g} times as likely as" if 0.01 < ln < 6.9 else f"e^{ln:.3g} times as likely as"


def passes(number: int) -> str:
    return count(number, "pass", "passes")


def best_decoder(why: Findings) -> tuple[str, str]:
    """Whether the best possible decoder fails too, for a decoder that passes again."""
    block = why.block
    checked = " and the CRC" * (block.crc is not None)
    if why.two_messages is not None:
        sent, other = abridge_apart(why.two_messages, 33)
        if block.medium.erases:
            fit = f"The messages {sent} and {other} both fit every delivered symbol{checked}."
            return "Not recoverable", f"{fit} No decoder could tell them apart."
        rival = f"The message {other}" + " passes the CRC and" * (block.crc is not None)
        if why.likelier is None:
            guess = "No decoder could do better than guess."
            return "Not recoverable", f"{rival} is exactly as likely as {sent}, the one sent. {guess}"
        return "Not recoverable", (
            f"{rival} is {times(why.advantage or 0)} {sent}, the one sent. So even the best decoder (ML), "
            "which picks the likeliest, fails on this block."
        )
    if not block.medium.erases:
        return "Perhaps recoverable", (
            f"No message was found that{' passes the CRC and' * (block.crc is not None)} is as likely as "
            "the one sent. So the best decoder (ML) may save the block, though not every message was tried."
        )
    if why.recoverable is None:
        return "Recoverable or not", f"That is not tested past N = {limits.RECOVERABILITY_LENGTH:,}."
    only = f"Only one message fits the delivered symbols{checked}, so the best decoder would not fail."
    return "Recoverable", " ".join([only, *(offer.remark for offer in why.offers if offer.remark)])
