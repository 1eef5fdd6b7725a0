"""The answers to one sheet, read from runs of the automata, and the table of them all."""

import csv
import io
from collections.abc import Sequence

from automata.teaching.worksheets.exercises.exercise import Sheet
from circuits.support.text.words import vertex_label

FORMAT, VERSION = "polar-automata key", 2


def givens(sheet: Sheet) -> dict[str, str]:
    """All that a student is told of the blocks. Spaces keep a spreadsheet from reading a word as a number."""
    return {"message": " ".join(sheet.encoding.block.message), **sheet.exercise.givens(sheet)}


def answers(sheet: Sheet) -> dict[str, str]:
    """Each answer, by its column in the table."""
    code = sheet.decoding.block.code
    return {
        "codeword": " ".join(sheet.encoding.result.codeword),
        **sheet.exercise.answers(sheet),
        "devices": str(code.devices),
        "expected_tau": f"{float(code.expected_tau):.10g}",
    }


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
            **sheet.exercise.columns,
            **({"order": "natural"} if sheet.decoding.block.order == "natural" else {}),
            "seed": seed,
            "format": FORMAT,
            "version": 1 if sheet.decoding.block.medium.erases else VERSION,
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
