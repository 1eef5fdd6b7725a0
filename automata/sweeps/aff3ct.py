"""The result files of AFF3CT, whose decoder guesses the bits that it lacks."""

import re
from typing import NamedTuple

from automata.sweeps.cells import COMMENT, number, one_line, split_cells, whole_number
from automata.sweeps.results import Lines
from circuits import InputError
from circuits.files import FilePath

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")  # which AFF3CT prints to a terminal


class Frames(NamedTuple):
    erasure: float
    frames: int
    errors: int


def is_aff3ct(lines: Lines) -> bool:
    return any(_columns(_COLOUR.sub("", line)) for _, line in lines)


def parse_aff3ct(lines: Lines, path: FilePath) -> tuple[str, list[Frames]]:
    """The title, if there is one, and the rows. A last line that was cut short is left out.

    >>> parse_aff3ct([(1, "# EP || FRA | BE | FE | FER"), (2, "0.25 || 800 | 95 | 40 | 5.00e-02")], "a.txt")
    ('', [Frames(erasure=0.25, frames=800, errors=40)])
    """
    title, rows = "", []
    columns: list[str] = []
    for place, coloured in lines:
        line = _COLOUR.sub("", coloured).strip()
        try:
            if found := re.match(r'"?title\s*=(.*)', line, re.IGNORECASE):
                title = one_line(found[1].replace("\t", ",")).strip('",; ')
            elif names := _columns(line):
                if "ep" not in names:
                    raise InputError("it has no column EP, so it is not of the erasure channel")
                columns = names
            elif columns and _is_row(line):
                cells = dict(zip(columns, _cells(line), strict=False))
                if len(cells) > min(columns.index("fe") + 1, len(columns) - 1):
                    rows.append(_frames(cells))
                elif place != lines[-1][0]:
                    raise InputError(
                        f"the row has {len(cells)} of its {len(columns)} cells; delete that line"
                    )
        except InputError as error:
            raise InputError(f"{path}, line {place:,}: {error}") from None
    return title, rows


def _is_row(line: str) -> bool:
    """Whether it begins with a number, or is damaged there but goes on with numbers."""
    if COMMENT.match(line) or re.match(r'"?\w+\s*=', line):
        return False
    numeric = [bool(re.match(r"[-+.]?\d", cell)) for cell in _cells(line)]
    return any(numeric[:1]) or numeric[1:3] == [True, True]


def _columns(line: str) -> list[str]:
    if "fra" not in line.lower():
        return []
    names = [name for cell in _cells(line.replace("#", " ")) if (name := cell.lower().strip())]
    return names if {"fra", "fe"} <= set(names) else []


def _cells(line: str) -> list[str]:
    if re.search("[|;\t]", line):
        cells = re.split("[|;\t]", line.replace('"', "").strip(","))
    else:
        cells = split_cells(line, ",")
        if len(cells) < 3 or re.search(r"\d +\d", line):
            cells = line.split()
    return [cell.strip() for cell in cells if cell.strip()]


def _frames(cells: dict[str, str]) -> Frames:
    erasure = number(cells.get("ep", ""), "EP", most=1)
    frames, errors = (whole_number(cells.get(name, ""), name.upper()) for name in ("fra", "fe"))
    if errors > frames or not 0 < frames < 10**18:
        raise InputError("FE and FRA cannot be counts of failing frames and of all; delete that line")
    return Frames(erasure, frames, errors)
