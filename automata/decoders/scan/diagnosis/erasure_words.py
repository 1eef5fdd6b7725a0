"""An explanation of belief propagation on erasures, in words."""

from automata.diagnosis.findings import Findings
from automata.diagnosis.passes import of_changed_in_words
from automata.diagnosis.phrases import (
    best_decoder,
    harm_done,
    named_channels,
    no_repair,
    passes,
    unsent_channels,
)
from automata.diagnosis.sent import of_mother, unsent_in_cause
from automata.model.blocks.block import as_sent
from automata.model.decoding.base import MOST_PASSES
from automata.model.errors import lost_bit
from circuits.support.text.names import label
from circuits.support.text.words import count, ranges

_MOST_ROWS, _LONGEST_WORD = 12, 48


def paragraphs(why: Findings) -> list[tuple[str, str]]:
    block, error, decisions = why.block, why.block_error, why.details.get("decisions", ())
    if block.changes:
        return of_changed_in_words(why)
    made = passes(why.details["passes"])
    if error is None:
        whole = next((number for number, bits in enumerate(decisions, 1) if "?" not in bits), 1)
        erased = harm_done(block)
        text = f"This block did not fail: with {erased}, every message bit had arrived in pass {whole:,}."
        return [("No BlockError", text + " Successive cancellation would have lost it." * (whole > 1))]
    lost = f"After {made}, {label(error.automaton)} still gets ?, so {lost_bit(error)} is lost."
    if (others := decisions[-1].count("?") - 1) > 0:
        lost += f" {count(others, 'other receiver gets', 'other receivers get')} ? too."
    is_stuck = bool(of_mother(why).stopping_set)  # which may have only punctured channels
    cause = ("Stopping set", _stopping_set(why)) if is_stuck else ("Cut short", _cut_short(why))
    return [("BlockError", lost), cause, ("Repair", _repair(why)), best_decoder(why)]


def _stopping_set(why: Findings) -> str:
    stuck, erased = why.stopping_set, len(as_sent(why.block).erased)
    wires = f"{count(len(why.chain), 'wire')} that stay" if why.chain else "wires that stay"
    share = "all that were erased" if len(stuck) == erased else f"{len(stuck):,} of the {erased:,} erased"
    starts = [f"{named_channels(stuck)} ({share})"] * bool(stuck)
    if punctured := unsent_in_cause(why):
        starts.append(f"{unsent_channels(why.block, punctured)}, never sent")
    if punctured or len(why.chain) != 1:
        text = f"The {wires} ? in both directions begin at {' and at '.join(starts)}. "
    else:
        text = f"The wire of {named_channels(stuck)} stays ?. "
    text += "No device's sum u + v involves exactly one of them, so no further pass can fill one in."
    if why.details["passes"] == why.block.scheme.most_passes(True):
        text += " The run reached its limit of passes, but this set remains without the limit too."
    return text


def _cut_short(why: Findings) -> str:
    needed = why.saving_passes or 0
    text = (
        f"The limit of {passes(why.details['passes'])} ended the run while wires were still being filled in. "
        f"There is no stopping set: every bit arrives in pass {needed:,}."
    )
    return f"{text} Leave out --passes" + f", or give --passes {needed}" * (needed <= MOST_PASSES) + "."


def _repair(why: Findings) -> str:
    size, most = len(why.repair), why.block.scheme.most_passes(True)
    within = f" within {passes(most)}" if most else ""
    if not size:
        return no_repair(why.block, within)
    channels = named_channels(why.repair)
    channels += f" ({size:,} in all)" * channels.endswith("…")
    text = f"Had {channels} delivered, the whole block would be saved{within}, as decoding again shows."
    if size == 1:
        return text
    return text + (" No single channel would do." if why.is_fewest else " A smaller repair may exist.")


def display(why: Findings) -> list[str]:
    """What the receivers had after each pass. Of many passes, the first and the last few."""
    decisions = why.details.get("decisions", ())
    if why.block.changes or not any("?" in bits for bits in decisions):
        return []
    lines = []
    for number, bits in enumerate(decisions, 1):
        missing = [bit for bit, symbol in enumerate(bits) if symbol == "?"]
        where = bits if len(bits) <= _LONGEST_WORD else f"at {ranges(missing, most=5)}" * bool(missing)
        lines.append(f"{number:>6,}{len(missing):>9,}  {where}".rstrip())
    if len(lines) > _MOST_ROWS + 1:
        lines[_MOST_ROWS // 2 : -_MOST_ROWS // 2] = [f"{'…':>6}"]
    return [f"{'pass':>6}{'still ?':>9}  the receivers' bits", *lines]
