"""What the explanations of several alphabets say alike."""

import math
from collections.abc import Sequence

from automata.diagnosis.findings import Findings
from circuits.support import limits
from circuits.support.text.words import abridge_apart, count, ranges


def named_channels(numbers: Sequence[int]) -> str:
    return f"channel{'s' * (len(numbers) > 1)} {ranges(numbers, most=12)}"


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
