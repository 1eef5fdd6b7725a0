"""An explanation of flipping, in words."""

from automata.decoders.flip.diagnosis.prospects import Prospect
from automata.diagnosis.findings import Findings
from automata.diagnosis.passes import of_changed_in_words
from automata.diagnosis.phrases import best_decoder, named_bits, passes
from automata.model.decoding.base import MOST_PASSES
from automata.model.soft import shown
from circuits.support.text.words import count, ranges

_MOST_ROWS, _UNTRIED_ROWS = 12, 2
_UNKNOWN = "What was sent is not known, so the first error cannot be found. Give the message to learn more."


def paragraphs(why: Findings) -> list[tuple[str, str]]:
    if why.block.changes:
        return of_changed_in_words(why)
    ending = ("BlockError" if why.block_error else "No BlockError", _ending(why))
    if why.block.stand_in:
        return [ending, ("No message", _UNKNOWN), *[best_decoder(why)] * bool(why.two_messages)]
    ahead = why.details["prospect"]
    if ahead.first_error is None:
        return [ending]
    told = [ending, ("First error", _first_error(why, ahead))]
    return [*told, _cause(why, ahead), best_decoder(why)] if why.block_error else told


def _ending(why: Findings) -> str:
    attempts, made = why.details["attempts"], why.details["passes"]
    if attempts.winner is None:
        text = f"The CRC failed in {'the only pass' if made == 1 else f'all {passes(made)}'}"
        text += ", so the decisions of pass 1 stand." if made > 1 else "."
    elif attempts.winner == 1:
        text = "Pass 1 satisfied the CRC, so no decision was inverted."
    else:
        text = f"Pass {attempts.winner:,} inverted bit {attempts.tried[-1]:,}, and satisfied the CRC."
    if why.block.stand_in:
        return text
    if why.block_error is None:
        return f"{text} Every message bit is right."
    if why.wrong_bits:
        return f"{text} {'Even so, ' * bool(attempts.winner)}{named_bits(why.wrong_bits)} came out wrong."
    return f"{text} The message is right, but bits of its CRC are wrong, so the receivers cannot trust it."


def _first_error(why: Findings, ahead: Prospect) -> str:
    attempts = why.details["attempts"]
    heard = attempts.heard[ahead.first_error]
    got = "a tie, decided as 0" if heard == 0 else f"L = {shown(heard)}"
    stands = ", whose decisions the receivers keep," * (attempts.winner is None and bool(attempts.tried))
    text = f"Pass 1{stands} first went wrong at bit {ahead.first_error:,}, on {got}."
    if ahead.rank is None:
        return text
    text += f" That is number {ahead.rank:,} of {len(attempts.order):,} in order of doubt"
    if ahead.rank <= len(attempts.tried):
        return f"{text}, and pass {ahead.rank + 1:,} inverted it."
    tried = len(attempts.tried)
    return f"{text}, and {'only ' + count(tried, 'was', 'were') if tried else 'none was'} tried."


def _cause(why: Findings, ahead: Prospect) -> tuple[str, str]:
    winner, further = why.details["attempts"].winner, ahead.further_errors
    second = ""
    if further:
        bits = f"bit {further[0]:,} is" if len(further) == 1 else f"bits {ranges(further, most=8)} are"
        second = (
            f"Even when all the bits above are right, {bits} decided wrongly too. The block needs "
            f"{len(further) + 1:,} flips in one pass, and a pass makes one, so no number of passes saves it."
        )
    if winner is not None:
        text = f"A wrong word satisfied the CRC in pass {winner:,}, which ends the run whatever the limit."
        if ahead.rank is not None and not further:
            text += f" Pass {ahead.rank + 1:,} would have been right. A longer CRC is fooled less often."
        return "Fooled CRC", f"{text} {second}".rstrip()
    if ahead.rank is None:
        return "Certain", "A decision whose L is infinite is never inverted, so no number of passes helps."
    if further:
        return "Second error", second
    text = f"It is the only real error, and pass {ahead.rank + 1:,} would invert it."
    if ahead.saving_passes:
        text += f" With --passes {ahead.saving_passes} the block is saved, as decoding again shows."
    elif ahead.impostor:
        text += f" But a wrong word satisfies the CRC in pass {ahead.impostor:,}, so more passes do not help."
    elif ahead.rank >= MOST_PASSES:
        text += f" That is past the limit of {passes(MOST_PASSES)}."
    else:
        text += " At this length it was not checked whether a wrong word satisfies the CRC before that."
    return "Not reached", text


def display(why: Findings) -> list[str]:
    """The most doubtful decisions of pass 1, the last that was tried, and the first error."""
    attempts = why.details.get("attempts")
    if why.block.changes or attempts is None or (attempts.winner == 1 and why.block_error is None):
        return []
    ahead, tried = why.details.get("prospect", Prospect()), len(attempts.tried)
    ranks = {*range(1, min(tried + _UNTRIED_ROWS, _MOST_ROWS) + 1), tried, ahead.rank or 0}
    lines, last = [], 0
    for rank in sorted(each for each in ranks if 0 < each <= len(attempts.order)):
        bit = attempts.order[rank - 1]
        verdict = "CRC passed" if attempts.winner == rank + 1 else "CRC failed"
        fate = f"pass {rank + 1:,}: {verdict}" if rank <= tried else "not tried"
        note = "← the first error" * (rank == ahead.rank)
        lines += [f"{'…':>7}"] * (rank > last + 1)
        decided = attempts.decisions[0][bit]
        lines.append(
            f"{rank:>7,}{bit:>8,}{shown(attempts.heard[bit]):>10}{decided:>9}  {fate:22}{note}".rstrip()
        )
        last = rank
    heads = f"{'doubt':>7}{'bit':>8}{'L':>10}{'decided':>9}  inverted in"
    return ["The decisions of pass 1, the most doubtful first:", heads, *lines] if lines else []
