"""The columns of the key that show a student's blocks and their answers, for the lecturer to read."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from automata.decoders.sc.deciding import decide
from automata.model.blocks.block import Block
from automata.teaching.worksheets.dealing import Hand
from automata.teaching.worksheets.erased_blocks import decoded_word
from automata.teaching.worksheets.noisy_blocks import cost, first_failure
from circuits import BSC
from circuits.analysis.fitting import received_word
from circuits.analysis.losses import Blame, erasure_mask, first_loss
from circuits.analysis.recovery import hidden_word
from circuits.support.orders import channel_numbers
from circuits.support.text.words import vertex_label


def columns(hand: Hand) -> dict[str, Any]:
    """The cells by their headings. Spaces keep a spreadsheet from reading a word as a number."""
    block = hand.to_decode
    return {
        "message": " ".join(hand.to_encode.message),
        "codeword": " ".join(hand.to_encode.codeword),
        "sent": " ".join(block.message),
        **(_on_erasures(block) if block.medium.erases else _on_noise(block)),
        "devices": str(block.code.devices),
        "expected_tau": f"{float(block.code.expected_tau):.10g}",
        "code": block.code,
        **({"erasure": block.erasure} if block.medium.erases else block.medium.keys),
        **({"order": "natural"} if block.order == "natural" else {}),
    }


def _on_erasures(block: Block) -> dict[str, str]:
    code, erased = block.code, block.erased_rows
    repairs = "none"
    if lost := first_loss(code, erased):
        blame = Blame(lost.leaf, lost.copy, erasure_mask(code.length, erased))
        repairs = _repairs(blame, channel_numbers(code.length, block.order), len(lost.leaf), lost.copy).text
    return {
        "received": " ".join(block.received),
        "decoded": " ".join(decoded_word(code, received_word(code, block.message, erased))),
        "first_lost_bit": str(lost.bit) if lost else "none",
        "lost_leaf": vertex_label(lost.leaf) if lost else "none",
        "repair": repairs,
        "recoverable": "no" if hidden_word(code, erased) else "yes",
    }


def _on_noise(block: Block) -> dict[str, str]:
    """The key's answers for a noisy block. On a BSC, ratios are in multiples of L, as on the sheet."""
    unit = block.medium.unit if isinstance(block.medium, BSC) else 1
    ratios = [ratio / unit for ratio in block.ratios]
    decided = decide(block.code, ratios, exact=False, order=block.order, systematic=False)
    failed = first_failure(block.message, decided)
    leaves = [leaf.path for leaf in block.code.leaves if leaf.role == "utilized" for _ in range(leaf.copies)]
    return {
        "received": _row(ratios),
        "heard": _row(map(float, decided.heard)),
        "decoded": " ".join(decided.message),
        "first_lost_bit": "none" if failed is None else str(failed),
        "lost_leaf": "none" if failed is None else vertex_label(leaves[failed]),
        "sent_cost": f"{cost(ratios, block.codeword):g}",
        "decoded_cost": f"{cost(ratios, decided.codeword):g}",
    }


def _row(ratios: Iterable[float]) -> str:
    """Join the ratios into one cell. A true minus sign keeps a spreadsheet from reading a formula."""
    return ", ".join(f"{ratio + 0.0:g}" for ratio in ratios).replace("-", "−")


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
