"""The result files of AFF3CT, whose decoder guesses the bits that it lacks."""

import codecs
import math
import re
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

from automata.sweeps.cells import COMMENT, number, one_line, signed_number, split_cells, whole_number
from automata.sweeps.modulations import BPSK, Modulation
from automata.sweeps.results import Lines
from circuits import InputError
from circuits.support.storage import files

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")  # which AFF3CT prints to a terminal
_NOISES = ("EP", "Eb/N0", "Es/N0", "ROP")  # of two such columns, the earlier in this list is read


class Frames(NamedTuple):
    noise: float
    frames: int
    errors: int
    esn0: float | None = None  #: where there is such a column
    bit_error_rate: float | None = None


class Results(NamedTuple):
    title: str
    channel: str  #: such as BEC, BSC or AWGN; empty where the file does not say
    noise: str  #: the column that `Frames.noise` comes from. EP serves both the BEC and the BSC
    sizes: list[int]  #: each K that the file states
    rows: list[Frames]
    unfinished: list[float]  #: each noise that has rows of progress alone
    rate: float | None  #: message bits for each channel use, if it states one
    systematic: bool
    modulation: Modulation
    cut: list[int]  #: the last line, if it was cut short


def is_aff3ct(lines: Lines) -> bool:
    return any(_columns(_COLOUR.sub("", line)) for _, line in lines)


def overwritten_lines(path: files.FilePath) -> set[int]:
    """The numbers of the lines that end in a carriage return alone, in a file whose other lines do not."""
    with files.reporting("read", path):
        raw = Path(path).read_bytes() if Path(path).is_file() else b""  # a pipe gives its bytes only once
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = raw.decode("utf-16" if wide else "latin-1", "replace").replace("\0", "")
    ends = re.findall(r"\r(?=\r+\n)|(\r\n?|\n)", text)  # the first return of "\r\r\n" is matched as ""
    return {place for place, end in enumerate(ends, start=1) if end == "\r"}


def parse_aff3ct(lines: Lines, path: files.FilePath, overwritten: Container[int] = ()) -> Results:
    """A last line that was cut short is left out, and so is a row of progress: starred, or `overwritten`.

    >>> lines = ["# * Channel ---", "# ** Type = AWGN", "# Eb/N0 | FRA | FE | FER", "-0.5 | 800 | 40 | 0.05"]
    >>> found = parse_aff3ct(list(enumerate(lines)), "a.txt")
    >>> found.channel, found.noise, found.rows[0][:3]
    ('AWGN', 'Eb/N0', (-0.5, 800, 40))
    """
    lines = [(place, _COLOUR.sub("", line).strip()) for place, line in lines]
    noise, rows, begun, cut = "", [], set(), []
    columns: list[str] = []
    for place, line in lines:
        try:
            if names := _columns(line):
                columns, noise = names, _noise(names, noise)
                if place in overwritten:  # so that is how every line of this file ends
                    overwritten = ()
            elif columns and _is_row(line):
                cells = dict(zip(columns, _cells(line, len(columns)), strict=False))
                whole = len(cells) > min(columns.index("fe") + 1, len(columns) - 1)
                if place in overwritten or line.rstrip('",; \t').endswith("*"):
                    begun |= {_level(cells, noise)} if whole else set()
                elif whole:
                    if is_short := len(cells) < len(columns):  # so its last cell may have lost digits
                        cells.popitem()
                    rows.append(_frames(cells, noise))
                    if is_short:
                        _require_unshifted(cells, rows[-1])
                elif place == lines[-1][0]:
                    cut.append(place)
                else:
                    raise InputError(
                        f"the row has {len(cells)} of its {len(columns)} cells; delete that line"
                    )
        except InputError as error:
            raise InputError(f"{path}, line {place:,}: {error}") from None
    title, channels, sizes = _settings(lines)
    if len(channels) > 1:
        raise InputError(
            f"{path} mixes the channels {' and '.join(channels)}; keep each in a file of its own"
        )
    unfinished = sorted(begun - {row.noise for row in rows})
    systematic = _stated(lines, "SYSTEMATIC") == {"YES"}
    modulation = BPSK if noise == "EP" else _modulation(lines, rows, path)
    rate = _rate(lines) if modulation.is_binary else None
    return Results(
        title, "".join(channels), noise, sizes, rows, unfinished, rate, systematic, modulation, cut
    )


def _modulation(lines: Lines, rows: list[Frames], path: files.FilePath) -> Modulation:
    kinds = _types(lines, "MODEM", "MDM")
    sizes = _stated(lines, "BITS PER SYMBOL") | _options(lines, "MDM-BPS")
    if len(kinds) > 1 or len(sizes) > 1:
        raise InputError(f"{path} mixes several modulations; keep each in a file of its own")
    kind, size = "".join(kinds), "".join(sizes)
    if not kind and not size:
        # With one bit a symbol, Es/N0 cannot be above Eb/N0.
        several = any(row.esn0 is not None and row.esn0 > row.noise + 0.05 for row in rows)
        return Modulation("", None) if several else BPSK
    return Modulation.of(kind, int(size) if size.isdecimal() else None)


def _plain(line: str) -> str:
    return " ".join(re.sub(r'[#",;]', " ", line).upper().split())


def _stated(lines: Lines, name: str) -> set[str]:
    """Each value that a setting is given, if it is a word or a whole number."""
    pattern = re.compile(rf"\*\* {re.escape(name)} ?= ?(\w{{1,9}})")
    return {found[1] for _, line in lines if (found := pattern.fullmatch(_plain(line)))}


def _rate(lines: Lines) -> float | None:
    """The source's K leaves out a CRC, where the codec's does not."""
    bits = _stated(lines, "INFO. BITS (K_INFO)") or _stated(lines, "INFO. BITS (K)")
    sizes = [*bits, *_stated(lines, "FRAME SIZE (N)")]
    if len(bits) != 1 or len(sizes) != 2:
        return None
    return int(sizes[0]) / int(sizes[1]) if all(map(str.isdecimal, sizes)) and int(sizes[1]) else None


def _options(lines: Lines, name: str) -> set[str]:
    """Each value of an option, in the command that some files begin with."""
    return {value for _, line in lines for value in re.findall(rf"--{name} '?(\w{{1,20}})", _plain(line))}


def _types(lines: Lines, heading: str, prefix: str) -> set[str]:
    """Each type that is stated in one section, or by its option. Nearly every section has a line `Type`."""
    section, types = "", _options(lines, f"{prefix}-TYPE")
    for _, line in lines:
        plain = _plain(line)
        if found := re.match(r"\* (\w+)|(?:TITLE|COMMAND) ?=", plain):
            section = found[1]
        elif section == heading and (found := re.match(r"\*\* TYPE ?= ?([\w-]+)", plain)):
            types.add(found[1])
    return types


def _settings(lines: Lines) -> tuple[str, list[str], list[int]]:
    """The title, and each channel and K that is stated."""
    title = ""
    for _, line in lines:
        if found := re.match(r'"?title\s*=(.*)', line, re.IGNORECASE):
            title = one_line(found[1].replace("\t", ",")).strip('",; ')
    sizes = {int(size) for size in _stated(lines, "INFO. BITS (K)") if size.isdecimal()}
    return title, sorted(_types(lines, "CHANNEL", "CHN")), sorted(sizes)


def _noise(columns: list[str], earlier: str) -> str:
    noise = next((name for name in _NOISES if name.lower() in columns), None)
    if noise is None:
        raise InputError(f"it has no column for the noise, which is one of {', '.join(_NOISES)}")
    if earlier not in ("", noise):
        raise InputError(f"the noise changes from {earlier} to {noise}; keep each run in a file of its own")
    return noise


def _is_row(line: str) -> bool:
    """Whether it begins with a number, or is damaged there but goes on with numbers."""
    if COMMENT.match(line) or re.match(r'"?\w+\s*=', line):
        return False
    numeric = [bool(re.match(r"[-−+]?\.?\d", cell)) for cell in _cells(line)]
    return any(numeric[:1]) or numeric[1:3] == [True, True]


def _columns(line: str) -> list[str]:
    if "fra" not in line.lower():
        return []
    names = [name for cell in _cells(line.replace("#", " ")) if (name := cell.lower().strip())]
    return names if {"fra", "fe"} <= set(names) else []


def _cells(line: str, columns: int = 0) -> list[str]:
    """The filled cells. Empty ones stay too if that makes one for each column, so that none shifts."""
    if re.search("[|;\t]", line):
        cells = re.split(r"\|+|[;\t]", line.replace('"', "").strip(","))
    else:
        cells = split_cells(line, ",")
        if len(cells) < 3 or re.search(r"\d +\d", line):
            cells = line.split()
    return [cell.strip() for cell in cells if cell.strip() or len(cells) == columns]


def _level(cells: dict[str, str], noise: str) -> float:
    cell = cells.get(noise.lower(), "")
    return number(cell, noise, most=1) if noise == "EP" else signed_number(cell, noise)


def _frames(cells: dict[str, str], noise: str) -> Frames:
    level = _level(cells, noise)
    frames, errors = (whole_number(cells.get(name, ""), name.upper()) for name in ("fra", "fe"))
    if errors > frames or not 0 < frames < 10**18:
        raise InputError("FE and FRA cannot be counts of failing frames and of all; delete that line")
    esn0 = _level(cells, "Es/N0") if cells.get("es/n0") else None
    # With no error, AFF3CT prints the rate that one would have given.
    bit_error_rate = number(cells["ber"], "BER", most=1) * bool(errors) if cells.get("ber") else None
    return Frames(level, frames, errors, esn0, bit_error_rate)


def _require_unshifted(cells: dict[str, str], row: Frames) -> None:
    """A short row may have lost a cell before its end. Then its FER no longer agrees with its counts."""
    if cells.get("fer") and not math.isclose(
        number(cells["fer"], "FER"), max(row.errors, 1) / row.frames, rel_tol=0.1
    ):
        raise InputError("the row lacks a cell, and its FER is not FE over FRA; mend or delete that line")
