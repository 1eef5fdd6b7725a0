"""An explanation of belief propagation on noise, in words."""

import math

from automata.diagnosis.findings import Findings
from automata.diagnosis.passes import of_changed_in_words
from automata.diagnosis.phrases import best_decoder, harm_done, named_bits, passes
from automata.diagnosis.rivals import satisfies_crc
from automata.model.errors import lost_bit
from automata.model.soft import leaning, shown
from circuits.support.text.names import label
from circuits.support.text.words import ranges

_MOST_ROWS, _BAR = 12, 12
_UNKNOWN = "What was sent is not known, so a wrong decision cannot be traced. Give the message to learn more."


def paragraphs(why: Findings) -> list[tuple[str, str]]:
    block, made = why.block, passes(why.details["passes"])
    if block.changes:
        return of_changed_in_words(why)
    if why.block_error is None:
        misled = harm_done(block)
        fine = f"This block did not fail: with {misled}, every message bit was right after {made}."
        return [("No BlockError", _UNKNOWN if block.stand_in else fine)]
    if block.stand_in:
        error = str(why.block_error)
        return [("BlockError", f"{error[0].upper()}{error[1:]}."), ("No message", _UNKNOWN)]
    return [("BlockError", _what(why)), ("Belief", _belief(why)), ("Passes", _passes(why)), best_decoder(why)]


def _what(why: Findings) -> str:
    error, heard = why.block_error, why.heard
    assert error is not None and heard is not None
    text = f"In pass {why.details['passes']:,}, the last, {label(error.automaton)} got L = {shown(heard)}"
    if heard:
        says = leaning(heard)
        text += f" and decided {says}, but {1 - int(says)} was sent, so {lost_bit(error)} is wrong."
    else:
        text += f", a tie, so {lost_bit(error)} is lost."
    return text + f" In all, {named_bits(why.wrong_bits)} came out wrong." * (len(why.wrong_bits) > 1)


def _sign(why: Findings) -> int:
    """The sign of a ratio that points to the bit that was sent."""
    assert why.block_error is not None
    return -1 if why.block.sent_bits[why.block_error.bit] == "1" else 1


def _belief(why: Findings) -> str:
    beliefs = why.details["beliefs"]
    if len(beliefs) == 1:
        return "There was only one pass, so this receiver learnt nothing from the frozen bits below it."
    if len(set(beliefs)) == 1:
        return f"Its L was {shown(beliefs[0])} in every pass, so the later passes told it nothing new."
    moved = f"Its L went from {shown(beliefs[0])} in pass 1 to {shown(beliefs[-1])} in pass {len(beliefs):,}."
    if right := [number for number, each in enumerate(beliefs, 1) if _sign(why) * each > 0]:
        which = f"pass{'es' * (len(right) > 1)} {ranges(right, most=8)}"
        return f"{moved} It pointed to the bit that was sent in {which}, and then turned away."
    return f"{moved} It never pointed to the bit that was sent."


def _passes(why: Findings) -> str:
    made: int = why.details["passes"]
    saving = why.saving_passes
    if saving is None and satisfies_crc(why.block, why.details["decisions"][-1]):
        word = "A word with a tie" if why.details["decisions"][-1] == why.block.sent_bits else "A wrong word"
        return f"{word} passed the CRC in pass {made:,}, which ends the run whatever the limit on passes."
    if saving is None:
        return f"No number of passes up to {why.details['tried_passes']:,} saves the block. Each was tried."
    text = f"With --passes {saving} every decision is right, as decoding again shows."
    text += " The later passes spoil that." * (saving < made)
    return text + " That is luck, since another message is at least as likely." * bool(why.two_messages)


def display(why: Findings) -> list[str]:
    """The failing receiver's ratio in each pass as a bar, beside the number of bad decisions."""
    beliefs = why.details.get("beliefs")
    if not beliefs or why.block.stand_in:
        return []
    largest = max((abs(each) for each in beliefs if math.isfinite(each)), default=0) or 1
    signs = [1 - 2 * int(bit) for bit in why.block.sent_bits]
    lines = []
    for number, (belief, heard) in enumerate(zip(beliefs, why.details["heard"], strict=True), 1):
        bar = "█" * math.ceil(_BAR * min(abs(belief) / largest, 1))
        left, right = (bar, "") if belief < 0 else ("", bar)
        bad = sum(sign * each <= 0 for sign, each in zip(signs, heard, strict=True))
        lines.append(f"{number:>6,}{shown(belief):>10}  {left:>{_BAR + 1}} │ {right:{_BAR + 1}}{bad:>21,}")
    if len(lines) > _MOST_ROWS + 1:
        lines[_MOST_ROWS // 2 : -_MOST_ROWS // 2] = [f"{'…':>6}"]
    one, zero = (f"says {bit}" + " (sent)" * (side == _sign(why)) for bit, side in (("1", -1), ("0", 1)))
    heads = f"{one:>{_BAR + 1}} │ {zero:{_BAR + 1}}{'bits wrong or tied':>21}"
    return [f"{'pass':>6}{'its L':>10}  {heads}", *lines]
