"""What `plot` draws, read from a sweep's file or from AFF3CT's."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from automata.batch.intervals import mean_and_interval
from automata.sweeps.aff3ct import Results, is_aff3ct, overwritten_lines, parse_aff3ct
from automata.sweeps.cells import one_line
from automata.sweeps.results import Row, find_header, latest, parse_rows
from circuits import InputError
from circuits.support import files
from circuits.support.words import abridge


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
    sizes: str = ""  #: its N and K, where the label alone would not do
    doubts: tuple[str, ...] = ()  #: what was assumed or left out in reading it


def read_curves(path: files.FilePath) -> list[Curve]:
    lines, name = files.read_all_lines(path), one_line(Path(path).stem)
    if find_header(lines):
        curves = [_of_sweep(rows, name) for rows in _by_sweep(parse_rows(lines, path))]
    elif is_aff3ct(lines):
        curves = [_of_aff3ct(parse_aff3ct(lines, path, overwritten_lines(path)), name, path)]
    else:
        raise InputError(f"{path} is neither a file of `sweep --output` nor a result file of AFF3CT")
    if not curves[0].marks:
        raise InputError(f"{path} has no results yet")
    return curves


def _of_aff3ct(found: Results, name: str, path: files.FilePath) -> Curve:
    if found.channel not in ("", "BEC") or found.noise != "EP":
        against = "" if found.noise == "EP" else f" against {found.noise}"
        channel = f" of the {abridge(found.channel)} channel" if found.channel else ""
        raise InputError(f"{path} holds results{channel}{against}, not of the erasure channel against EP")
    doubts = []
    if not found.channel:
        doubts.append("it names no channel, so EP is taken for the probability of an erasure")
    if found.unfinished:
        erasures = abridge(", ".join(f"{z:g}" for z in found.unfinished))
        doubts.append(f"EP = {erasures} has only rows of progress, and is left out")
    marks = [Mark(z, "direct", *mean_and_interval([0, 1], [n - k, k])) for z, n, k in sorted(found.rows)]
    sizes = _size("K", found.sizes) if len(found.sizes) > 1 else ""
    return Curve(f"AFF3CT: {found.title or name}", marks, True, sizes, tuple(doubts))


def _by_sweep(rows: list[Row]) -> list[list[Row]]:
    """The rows of each sweep that wrote to the file: the coarsest grouping that has one code at each Z."""
    groupings: list[Callable[[Row], object]] = [
        lambda _: None,
        lambda row: (row.seed, row.label),
        lambda row: (row.seed, row.label, row.length, row.bits),
        lambda row: row.code_id,
    ]
    key = next(
        key
        for key in groupings
        if len({(key(row), row.erasure, row.code_id) for row in rows})
        == len({(key(row), row.erasure) for row in rows})
    )
    return [[row for row in rows if key(row) == each] for each in dict.fromkeys(map(key, rows))] or [[]]


def _of_sweep(rows: list[Row], name: str) -> Curve:
    # Of two methods at one Z, the one with the narrower interval is drawn.
    best = {row.erasure: row for row in sorted(latest(rows), key=lambda row: row.low - row.high)}
    marks = [
        Mark(z, row.method, row.block_error_rate, row.low, row.high, row.guessing_error_rate, row.union_bound)
        for z, row in sorted(best.items())
    ]
    if not rows:
        return Curve(name, marks, guesses=False)
    lengths, bits = [row.length for row in rows], [row.bits for row in rows]
    sizes, label = f"{_size('N', lengths)}, {_size('K', bits)}", rows[-1].label
    if len(set(lengths)) > 1 or len(set(bits)) > 1:  # such a curve compares unlike codes, whatever its label
        return Curve(label or name, marks, False, sizes)
    return Curve(label or f"{name} ({sizes})", marks, guesses=False)


def _size(letter: str, values: list[int]) -> str:
    """
    >>> _size("N", [8, 8]), _size("K", [5, 4, 2])
    ('N = 8', 'K varies from 2 to 5')
    """
    least, most = min(values), max(values)
    return f"{letter} = {least}" if least == most else f"{letter} varies from {least} to {most}"
