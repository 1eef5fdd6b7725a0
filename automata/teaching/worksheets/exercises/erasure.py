"""Decoding erasures by hand, and finding a repair."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from automata.teaching.worksheets.dealing import Hand, Kind, deal
from automata.teaching.worksheets.exercises.exercise import Exercise, Sheet, Wording
from circuits import Code
from circuits.analysis.losses import Blame, erasure_mask
from circuits.support.orders import Order, channel_numbers

_WORDING = Wording(
    channel="""A channel delivers its bit, or erases it and delivers ?.
Sums are modulo 2, so − is the same as +. A sum with ? is ?, and a ∨ b is whichever of the two is a bit,
or else ?.""",
    rule_1="y − z",
    rule_2="(y − û) ∨ z",
    receivers="""Any other replies what it gets, which is its decoded
bit. If that is ?, the bit is <b>lost</b>; go on to the end all the same.""",
    decoded=[{"decoded": "The decoded message, with ? for a lost bit:"}],
    last_title="Find the first lost bit, and a repair",
    last_words="""A repair is a smallest set of erased channels that would have saved that bit, had they \
delivered.
If no bit is lost, write “none” twice.""",
    last=[
        {"first_lost_bit": "The number of the first lost bit:", "repair": "A repair's channels:"},
        {"recoverable": "Does only one message fit the delivered symbols? Yes or no:"},
    ],
)


@dataclass(frozen=True)
class ErasureExercise(Exercise):
    erasure: float

    @property
    def wording(self) -> Wording:
        return _WORDING

    def deal(self, code: Code, kind: Kind, students: int, seed: int, order: Order) -> list[Hand]:
        return deal(code, self.erasure, kind, students, seed, order)

    def givens(self, sheet: Sheet) -> dict[str, str]:
        return {"received": " ".join(sheet.decoding.result.received)}

    def answers(self, sheet: Sheet) -> dict[str, str]:
        block, error = sheet.decoding.block, sheet.why.block_error
        repairs = "none"
        if error:
            blame = Blame(error.leaf, error.copy, erasure_mask(block.code.length, block.erased_rows))
            numbers = channel_numbers(block.code.length, block.order)
            repairs = _repairs(blame, numbers, len(error.leaf), error.copy).text
        return {
            "decoded": " ".join(sheet.decoding.result.decoded),
            "first_lost_bit": str(error.bit) if error else "none",
            "repair": repairs,
            "recoverable": "yes" if not error or sheet.why.recoverable else "no",
        }

    @property
    def columns(self) -> dict[str, Any]:
        return {"erasure": self.erasure}


class _Repairs(NamedTuple):
    size: int
    text: str
    joint: str  # the word that joins its outermost parts, if it has several


def _repairs(blame: Blame, numbers: list[int], depth: int, copy: int) -> _Repairs:
    """Every smallest repair of an erased wire, as one formula such as `(0 or 1) and 2`."""
    if depth == 0:
        return _Repairs(1, str(numbers[copy]), "")
    pins = [pin for pin in (2 * copy, 2 * copy + 1) if blame.is_erased(depth - 1, pin)]
    parts = [_repairs(blame, numbers, depth - 1, pin) for pin in pins]
    joint, size = "and", sum(part.size for part in parts)
    if blame.leaf[depth - 1] == "+":
        joint, size = "or", min(part.size for part in parts)
        parts = [part for part in parts if part.size == size]
    if len(parts) == 1:
        return parts[0]
    texts = (part.text if part.joint in ("", joint) else f"({part.text})" for part in parts)
    return _Repairs(size, f" {joint} ".join(texts), joint)
