"""An explanation of a list's failure, in words."""

from __future__ import annotations

import math

from automata.decoders.scl.paths import Loss, winner
from automata.decoders.scl.words import branch_rows, candidate_rows, metric_text, ordinal
from automata.diagnosis.findings import Findings
from automata.diagnosis.phrases import BY_REAL_RATIOS, changed_run, named_bits, times
from circuits.lengths.fitted import chain_of
from circuits.support.text.names import label
from circuits.support.text.words import abridge_apart, count

_MOST_ROWS, _MOST_NAMED = 10, 3
_UNKNOWN = (
    "What was sent is not known, so only a tie, or a CRC that no path passes, counts as a failure. "
    "Give the message to learn more."
)
_MIX_UPS = " If the ratios' sign, the link or the message's size may be wrong, `decode --soft` tries others."


def paragraphs(why: Findings) -> list[tuple[str, str]]:
    block, error, loss = why.block, why.block_error, why.details.get("list_loss")
    if error is None:
        return [
            ("No BlockError", _changed(why) if block.changes else _UNKNOWN if block.stand_in else _fine(why))
        ]
    what = ("BlockError", f"A{str(error)[1:]}." if str(error).startswith("at") else f"{error}.")
    if loss is None:
        return [what, ("Changed circuit", _changed(why))]
    if block.stand_in:
        mix_ups = _MIX_UPS if chain_of(block.sent_code) and not block.medium.erases else ""
        return [what, ("No message", _UNKNOWN + mix_ups)]
    told = [what, _failure(why, loss), _rival(why, loss) if why.two_messages else _longer(why)]
    return told + [("Keeping going", _kept_going(why))] * block.keep_going


def display(why: Findings) -> list[str]:
    """The list at the receiver at fault."""
    if why.details.get("list_loss") is None:
        return []
    if why.details["list_loss"].kind in ("cut", "tied at the cut"):
        rows = branch_rows(why.details["forks"], why.block, _MOST_ROWS)
    else:
        rows = candidate_rows(why.candidates, why.block, _MOST_ROWS)
    return [f"  {row}" for row in rows]


def _fine(why: Findings) -> str:
    rank, best = next(
        each for each in enumerate(why.candidates, start=1) if each[1] is winner(why.candidates)
    )
    text = f"The sent path stayed on the list, and won with metric {metric_text(best.metric)}."
    if rank > 1:
        text += f" It came {ordinal(rank)}, but no path before it passes the CRC."
    return text


def _changed(why: Findings) -> str:
    return f"{changed_run(why)} What a longer list could do is not worked out for it."


def _failure(why: Findings, loss: Loss) -> tuple[str, str]:
    if loss.rival is not None:
        passes = ", which also passes the CRC" if why.block.crc else ""
        fate = "lost to" if loss.kind == "beaten" else "ties with"
        text = f"The sent path stayed on the list to the end, and {fate} another{passes}."
        if why.block.scheme.fixed and (why.advantage or 0) < 0:
            text += " That is so only in whole numbers: by the real ratios, the sent one is the likelier."
        return "Survived", text
    fork = why.details["forks"][-1]
    metric = fork.branches[loss.rank - 1].metric
    if metric == math.inf:
        return "Fell off", "The sent path contradicts a channel that is certain, so no list would keep it."
    if loss.kind == "tied at the cut":
        tying = sum(math.isclose(each.metric, metric, rel_tol=1e-12) for each in fork.branches)
        return "Tied at the cut", (
            f"{tying:,} paths, the sent one among them, have metric {metric_text(metric)}, and there is no "
            f"room for all. Keeping the sent one is only luck, so it counts as lost.{_costs(why)}"
        )
    return "Fell off", (
        f"The sent path came {ordinal(loss.rank)} of {len(fork.branches):,} with metric "
        f"{metric_text(metric)}, and the last that was kept has {metric_text(fork.alive[-1].metric)}."
        + _costs(why)
    )


def _costs(why: Findings) -> str:
    """Describe the receivers at which the sent path went against its ratio."""
    against = [
        (abs(ratio), fork.automaton)
        for fork in why.details["forks"]
        for branch in fork.branches
        if branch.sent and (ratio := fork.heard[branch.parent]) and (ratio < 0) != branch.bit
    ]
    if not against:
        return ""
    worst = sorted(against, key=lambda each: -each[0])[:_MOST_NAMED]
    named = "; ".join(f"{label(name)}, by {metric_text(size)}" for size, name in worst)
    most = ", most of all" * (len(against) > len(worst))
    where = f"{count(len(against), 'receiver')}{most}: " if len(against) > 1 else ""
    return f" It went against L at {where}{named}."


def _rival(why: Findings, loss: Loss) -> tuple[str, str]:
    assert why.two_messages is not None and why.advantage is not None
    sent, other = abridge_apart(why.two_messages, 33)
    which = f"The message {other}" if loss.rival else f"The list goes on to find the message {other}, which"
    crc = " A longer CRC might tell them apart." if why.block.crc else " A CRC might tell them apart."
    if chain_of(why.block.sent_code):  # the standard fixes the CRC
        crc = ""
    real = BY_REAL_RATIOS * bool(why.block.scheme.fixed)
    if why.likelier is None:
        return "Not recoverable", (
            f"{which} is exactly as likely as {sent}, the one sent. No decoder could do better "
            f"than guess.{real}{crc}"
        )
    return "Not recoverable", (
        f"{which} is {times(why.advantage)} {sent}, the one sent. So even the best decoder, which picks the "
        f"likeliest, fails on this block.{real}{crc}"
    )


def _longer(why: Findings) -> tuple[str, str]:
    size, fixed = why.saving_list, why.block.scheme.fixed
    saves = "saves the block" + " in this format" * bool(fixed)
    if size is None:
        return "No list found", (
            f"No power of two up to {why.longest_list}, the longest list that the automata take at this N, "
            f"{saves}. Each was tried."
        )
    text = f"Decoding again shows that a list of {size} {saves}, and no smaller power of two does."
    if size < why.block.scheme.breadth:
        return "A shorter list", f"{text} It drops early the paths that later crowd out the sent one."
    return "A longer list", text


def _kept_going(why: Findings) -> str:
    if not why.wrong_bits:
        return "The receivers went on, and the message happened to come out right."
    warned = " No path passes the CRC, so the receivers know that." * (winner(why.candidates).crc_ok is False)
    return f"The receivers went on, and {named_bits(why.wrong_bits)} came out wrong.{warned}"
