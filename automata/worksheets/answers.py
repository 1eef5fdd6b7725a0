"""The answers to one sheet, read from runs of the automata, and the table of them all."""

import csv
import io
from collections.abc import Sequence
from typing import NamedTuple

from automata.diagnosis.explanation import Explanation, explain
from automata.records.record import Record
from automata.worksheets.dealing import Hand
from circuits.analysis.losses import Blame, erasure_mask
from circuits.support.orders import channel_numbers
from circuits.support.words import vertex_label

FORMAT, VERSION = "polar-automata key", 1


class Sheet(NamedTuple):
    number: int  # from 1
    name: str
    encoding: Record
    decoding: Record
    why: Explanation

    @classmethod
    def of(cls, number: int, name: str, hand: Hand) -> "Sheet":
        decoding = Record(hand.to_decode)
        return cls(number, name, Record(hand.to_encode), decoding, explain(decoding))


def givens(sheet: Sheet) -> dict[str, str]:
    """All that a student is told of the blocks. Spaces keep a spreadsheet from reading a word as a number."""
    return {
        "message": " ".join(sheet.encoding.block.message),
        "received": " ".join(sheet.decoding.result.received),
    }


def answers(sheet: Sheet) -> dict[str, str]:
    """Each answer, by its column in the table."""
    block, error = sheet.decoding.block, sheet.why.block_error
    repairs = "none"
    if error:
        blame = Blame(error.leaf, error.copy, erasure_mask(block.code.length, block.erased_rows))
        repairs = _repairs(
            blame, channel_numbers(block.code.length, block.order), len(error.leaf), error.copy
        ).text
    return {
        "codeword": " ".join(sheet.encoding.result.codeword),
        "decoded": " ".join(sheet.decoding.result.decoded),
        "first_lost_bit": str(error.bit) if error else "none",
        "repair": repairs,
        "recoverable": "yes" if not error or sheet.why.recoverable else "no",
        "devices": str(block.code.devices),
        "expected_tau": f"{float(block.code.expected_tau):.10g}",
    }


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


def table(sheets: Sequence[Sheet], file_names: Sequence[str], seed: int) -> str:
    """The key as CSV, with the byte-order mark by which spreadsheets know UTF-8."""
    rows = [
        {
            "sheet": sheet.number,
            "name": _as_text(sheet.name),
            "file": file_name,
            **givens(sheet),
            **answers(sheet),
            "sent": " ".join(sheet.decoding.block.message),
            "lost_leaf": vertex_label(error.leaf) if (error := sheet.why.block_error) else "none",
            "code": sheet.decoding.block.code,
            "erasure": sheet.decoding.block.erasure,
            **({"order": "natural"} if sheet.decoding.block.order == "natural" else {}),
            "seed": seed,
            "format": FORMAT,
            "version": VERSION,
        }
        for sheet, file_name in zip(sheets, file_names, strict=True)
    ]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writeheader()
    writer.writerows(rows)
    return "\ufeff" + text.getvalue()


def _as_text(name: str) -> str:
    """An apostrophe keeps a spreadsheet from reading a formula or a number, even if it splits at `;`.

    >>> print(_as_text("=A1;@B"), _as_text("007"), _as_text("Émile"))
    '=A1;'@B '007 Émile
    """
    first, *rest = name.split(";")
    parts = [first if not first or first[0].isalpha() else "'" + first]
    return ";".join(parts + [part if part.strip()[:1].isalpha() else "'" + part for part in rest])
