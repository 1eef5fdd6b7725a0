"""What `plot` draws, read from a sweep's file or from AFF3CT's."""

from pathlib import Path
from typing import NamedTuple

from automata.batch.intervals import mean_and_interval
from automata.sweeps.aff3ct import is_aff3ct, parse_aff3ct
from automata.sweeps.cells import one_line
from automata.sweeps.results import Row, find_header, latest, parse_rows
from circuits import InputError, files


class Mark(NamedTuple):
    erasure: float
    method: str
    rate: float
    low: float
    high: float
    guessing: float = 0
    bound: float = 0


class Curve(NamedTuple):
    label: str
    marks: list[Mark]  #: by rising Z
    guesses: bool  #: whether its rate is that of a decoder that guesses


def read_curve(path: files.FilePath) -> Curve:
    lines, name = files.read_all_lines(path), one_line(Path(path).stem)
    if find_header(lines):
        curve = _of_sweep(parse_rows(lines, path), name, path)
    elif is_aff3ct(lines):
        title, rows = parse_aff3ct(lines, path)
        marks = [Mark(z, "direct", *mean_and_interval([0, 1], [n - k, k])) for z, n, k in sorted(rows)]
        curve = Curve(f"AFF3CT: {title or name}", marks, guesses=True)
    else:
        raise InputError(f"{path} is neither a file of `sweep --output` nor a result file of AFF3CT")
    if not curve.marks:
        raise InputError(f"{path} has no results yet")
    return curve


def _of_sweep(rows: list[Row], name: str, path: files.FilePath) -> Curve:
    if len({(row.erasure, row.code_id) for row in rows}) > len({row.erasure for row in rows}):
        raise InputError(f"{path} holds two codes at one Z; keep each code's rows in a file of its own")
    # Of two methods at one Z, the one with the narrower interval is drawn.
    best = {row.erasure: row for row in sorted(latest(rows), key=lambda row: row.low - row.high)}
    marks = [
        Mark(z, row.method, row.block_error_rate, row.low, row.high, row.guessing_error_rate, row.union_bound)
        for z, row in sorted(best.items())
    ]
    if len({(row.length, row.bits) for row in rows}) == 1:
        name += f" (N = {rows[0].length}, K = {rows[0].bits})"
    return Curve(rows[-1].label or name if rows else name, marks, guesses=False)
