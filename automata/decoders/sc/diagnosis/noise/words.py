"""An explanation on a noisy channel, in words."""

from __future__ import annotations

import math
from functools import reduce

from automata.decoders.sc.diagnosis.noise.repairs import MOST_CORRECTED
from automata.diagnosis.findings import Findings, Share
from automata.diagnosis.mending import is_useless, says_nothing
from automata.diagnosis.phrases import (
    BY_REAL_RATIOS,
    changed_run,
    fitted_leaf,
    harm_done,
    named_bits,
    named_channels,
    times,
    unsent_channels,
    useless_leaf,
)
from automata.diagnosis.sent import of_mother, unsent, unsent_kind
from automata.model.blocks.block import Block, as_sent
from automata.model.errors import lost_bit
from automata.model.soft import leaning, shown, total
from circuits.support.text.names import Place, label
from circuits.support.text.words import abridge_apart, count, ranges, small_number

_MOST_ROWS, _BAR = 16, 12
_UNKNOWN = "What was sent is not known, so only a tie counts as a failure. Give the message to learn more."


def paragraphs(why: Findings) -> list[tuple[str, str]]:
    block = why.block
    if why.block_error is None:
        fine = f"This block did not fail: with {harm_done(block)}, every message bit arrived."
        return [("No BlockError", _changed(why) if block.changes else _UNKNOWN if block.stand_in else fine)]
    if block.changes:
        return [("BlockError", f"{why.block_error}."), ("Changed circuit", _changed(why))]
    told = [("BlockError", _what(why)), ("Cause", _cause(why))]
    if block.stand_in:
        return [*told, ("No message", _UNKNOWN)]
    return [*told, ("Repair", _repair(why)), _rival(why), *[("Spreading", _spread(why))] * block.keep_going]


def _changed(why: Findings) -> str:
    left = "The channels' shares, a repair, and what another decoder could do, are not worked out for it."
    return f"{changed_run(why)} {left}"


def _what(why: Findings) -> str:
    error, heard = why.block_error, why.heard
    assert error is not None and heard is not None
    got = f"At tick {error.tick:,}, {label(error.automaton)} got L = {shown(heard)}"
    if heard:
        says = leaning(heard)
        got += f" and decided {says}, but {1 - int(says)} was sent, so {lost_bit(error)} is wrong."
    else:
        got += f", a tie, so {lost_bit(error)} was lost."
    if why.log2_leaf_erasure is None:
        return got
    leaf = "its leaf"
    if sent := why.block.transmission:
        leaf = f"and with {sent.code.fit}, {fitted_leaf(why.block, error.leaf, error.copy)}"
    return f"{got} On this channel {leaf} has Z = {small_number(why.log2_leaf_erasure)}."


def _support(why: Findings) -> int:
    """The sign of a share that points to the bit that was sent."""
    assert why.block_error is not None
    return -1 if why.block.sent_bits[why.block_error.bit] == "1" else 1


def _sum(shares: list[Share] | tuple[Share, ...]) -> str:
    return shown(reduce(total, (each.share for each in shares), 0.0))


def _unsent_shares(why: Findings) -> list[Share]:
    """The shares of punctured or shortened channels, which have no number and are not in `shares`."""
    mothers = of_mother(why)
    numbers = set(unsent(why.block, mothers.cause))
    return [each for each in mothers.shares if each.channel in numbers]


def _cause(why: Findings) -> str:
    sign, size, turned = _support(why), len(why.shares), sum(each.turned for each in why.shares)
    others = len(_unsent_shares(why))
    never_sent = unsent_channels(why.block, others)
    if not size:
        text = f"Its L comes only from {never_sent}, never sent."
    elif size == 1 and others:
        text = f"Of the channels that were sent, its L comes from {named_channels(why.cause)} alone."
    elif size == 1:
        text = f"Its L comes from {named_channels(why.cause)} alone, the weakest on its way."
    else:
        text = (
            f"Its L is the sum of {size:,} shares, found by following the weaker input at each ♭ and both "
            "at each ♯."
        )
        for side, bit in ((-sign, "wrong"), (sign, "right")) if not why.block.stand_in else ():
            if part := [each for each in why.shares if side * each.share > 0]:
                numbers = sorted(each.channel for each in part)
                who = named_channels(numbers) if len(part) <= 8 else count(len(part), "channel")
                text += (
                    f" {who.capitalize()} pull{'s' * (len(part) == 1)} the {bit} way, by {_sum(part)[1:]}."
                )
        if not any(each.share for each in why.shares):
            text += " None of these channels says anything."
    if size and others:
        says = "nothing" if unsent_kind(why.block) == "punctured" else "a sure 0"
        if (fixed := why.block.scheme.fixed) and says != "nothing":
            says = f"0 with the largest value, +{fixed.most_channel}"
        text += f" The way also leads to {never_sent}, never sent, which say{'s' * (others == 1)} {says}."
    if size > len(of_mother(why).shares) - others:
        text += " Each copy of a repeated bit has a share of its own."
    if turned and not why.block.stand_in:
        which = "The share was" if size == 1 else f"{count(turned, 'share was', 'shares were')}"
        text += f" {which} turned round at a ♭ whose other input was wrong."
    if any(math.isinf(each.share) for each in why.shares):
        text += " Certainties that contradict each other cancel where they meet."
    if clipped := why.details.get("clipped_sums"):
        text += (
            f" On the way, {count(clipped, 'sum was', 'sums were')} clipped. What a sum lost is taken, in "
            "proportion, from the shares that pulled its way."
        )
    if why.block.exact:
        text += (
            " With the exact rule, L depends on both inputs of a ♭. Crediting all of its output to the "
            "weaker is a convention: the shares add up to L, but other channels matter too."
        )
    return text


def _repair(why: Findings) -> str:
    if not why.repair:
        error = why.block_error
        assert error is not None
        if is_useless(why.block, error.leaf, error.copy):
            return f"No sent channel can help. {useless_leaf(why.block, error.leaf, error.copy)}"
        if says_nothing(why.block):
            return "There is none: with p = 1/2 a channel says nothing, whether it flips or not."
        if _flips_round_to_zero(why.block):
            return "None was found: in this format a channel's ratio rounds to 0, whether it flips or not."
        return f"It would take more than {MOST_CORRECTED} corrected channels, so none was looked for."
    how = "not flipped" if as_sent(why.block).llr is None else "pointed the right way"
    text = f"Had {named_channels(why.repair)} {how}, this receiver would have decided rightly."
    if _repairs_a_rounded_tie(why):
        text += " One whose ratio rounds to 0 must also grow, to the block's largest size."
    if not why.is_fewest:
        text += " Some of these keep the earlier receivers right."
    elif len(why.repair) > 1:
        text += f" No fewer than these {len(why.repair):,} would do."
    if why.next_error is None:
        return f"{text} Decoding again shows that this saves the whole block."
    leaf, copy, bit = why.next_error
    receiver = Place("receiver", leaf, copy).label
    return f"{text} The block still fails then: next at {receiver}, on bit {bit:,}."


def _flips_round_to_zero(block: Block) -> bool:
    fixed, sent = block.scheme.fixed, block.transmission
    ratios = sent.llr if sent and sent.llr else block.ratios
    return fixed is not None and as_sent(block).llr is None and not fixed.quantized(ratios).any()


def _repairs_a_rounded_tie(why: Findings) -> bool:
    fixed, llr = why.block.scheme.fixed, as_sent(why.block).llr
    return fixed is not None and llr is not None and not fixed.quantized([llr[k] for k in why.repair]).all()


def _rival(why: Findings) -> tuple[str, str]:
    title, text = _comparison(why)
    return title, text + BY_REAL_RATIOS * bool(why.block.scheme.fixed)


def _comparison(why: Findings) -> tuple[str, str]:
    if why.advantage is None:
        return "Recoverable or not", (
            "Both the codeword that was sent and the one that keeping going reaches contradict a channel "
            "that is certain, so neither is likelier."
        )
    if why.two_messages is None:
        return "Perhaps recoverable", (
            f"The codeword that was sent is {times(-why.advantage)} the one that keeping going reaches. "
            "So a better decoder might have found it, though a third may be likelier than both."
        )
    sent, other = abridge_apart(why.two_messages, 33)
    if why.likelier is None:
        return "Not recoverable", (
            f"The message {other} is exactly as likely as {sent}, which was sent. No decoder could do better "
            "than guess."
        )
    return "Not recoverable", (
        f"Keeping going reaches the message {other}, which is {times(why.advantage)} {sent}, "
        "the one sent. So even the best decoder, which picks the likeliest, fails on this block."
    )


def _spread(why: Findings) -> str:
    if not why.wrong_bits:
        return "A tie is decided as 0, which happened to be right, so nothing spread."
    text = f"The receivers kept going, and {named_bits(why.wrong_bits)} came out wrong."
    if not why.spread:
        return f"{text} No receiver was misled by an earlier one's reply."
    return (
        f"{text} {count(len(why.spread), 'receiver')} (bit{'s' * (len(why.spread) > 1)} "
        f"{ranges(why.spread, most=8)}) would have been right, but for the wrong replies fed back before."
    )


def display(why: Findings) -> list[str]:
    """The shares as a table with bars. Of many, the most misleading, and the sum of the rest."""
    if not why.shares or why.heard is None:
        return []
    listed = why.shares if len(why.shares) <= _MOST_ROWS else why.shares[: _MOST_ROWS - 4]
    largest = max((abs(each.share) for each in listed if math.isfinite(each.share)), default=0) or 1
    heads = [f"says {bit}" + " (sent)" * (side == _support(why)) for bit, side in (("1", -1), ("0", 1))]
    if why.block.stand_in:
        heads = ["says 1", "says 0"]
    wholes = _quantized(why.block)
    extra = 11 if wholes else 0  # the width of their column
    head = f"{'quantized' * bool(wholes):>{extra}}"
    lines = [f"{'channel':>10}{'its L':>10}{head}{'share':>10}  {heads[0]:>{_BAR + 1}} │ {heads[1]}"]
    for channel, llr, share, turned in listed:
        bar = "█" * math.ceil(_BAR * min(abs(share) / largest, 1))
        left, right = (bar, "") if share < 0 else ("", bar)
        note = "turned round" * (turned and not why.block.stand_in)
        numbers = (
            f"{channel:>10}{shown(llr):>10}{wholes[channel] if wholes else '':>{extra}}{shown(share):>10}"
        )
        lines.append(f"{numbers}  {left:>{_BAR + 1}} │ {right:{_BAR + 2}}{note}")
    if rest := why.shares[len(listed) :]:
        lines.append(f"{f'{len(rest):,} more':>10}{_sum(rest):>{20 + extra}}")
    if others := _unsent_shares(why):
        lines.append(f"{f'{len(others):,} {unsent_kind(why.block)}':>20}{_sum(others):>{10 + extra}}")
    return [*map(str.rstrip, lines), f"{'L':>10}{shown(why.heard):>{20 + extra}}"]


def _quantized(block: Block) -> list[str]:
    """In fixed point, each sent bit's whole number. The copies of a repeated bit have one for them all."""
    if (fixed := block.scheme.fixed) is None:
        return []
    wholes = list(map(shown, fixed.quantized(block.ratios).tolist()))
    if (sent := block.transmission) is None:
        return wholes
    copies = sent.matching.copies
    return ["sum " * (len(copies[each]) > 1) + wholes[each] for each in sent.matching.sources.tolist()]
