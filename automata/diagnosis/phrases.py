"""What the explanations of several alphabets say alike."""

import math
from collections.abc import Sequence

from automata.diagnosis.findings import Findings
from circuits.support.text.words import count, ranges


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
