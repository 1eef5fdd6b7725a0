"""Rankings of the leaves of a full tree: AFF3CT's `.pc` files, Sionna's table, and plain lists."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from circuits import files, values
from circuits.errors import InputError, quote
from circuits.formats import numbers
from circuits.formats.conventions import bit_reversal, doubt, review
from circuits.formats.numbers import Entry, Row

Order = Literal["best-first", "worst-first"]
RankingForm = Literal["best-first", "worst-first", "aff3ct", "sionna"]


def read_ranking(
    path: files.FilePath,
    *,
    ranking_order: Order | None = None,
    count_from: int | None = None,
    bit_reversed: bool = False,
) -> tuple[int, ...]:
    """Read a ranking, and give it best first, counted from 0, in this project's order of leaves.

    AFF3CT's and Sionna's forms fix their own order. For a plain list with no `ranking_order`, a
    `PolarWarning` says how it was read, or an `InputError` that it cannot be told.

    >>> files.write_text("ranking.txt", "[1, 2, 3, 4]")
    >>> read_ranking("ranking.txt", ranking_order="worst-first")
    (3, 2, 1, 0)
    """
    values.choice(ranking_order, "--ranking-order", None, "best-first", "worst-first")
    values.choice(count_from, "--count-from", None, 0, 1)
    found, announced, stated = _parse(numbers.read_rows(path), path)
    if stated and ranking_order not in (None, stated):
        raise InputError(f"{path} is in a form that is always {stated}; leave out --ranking-order")
    ranking = _permutation(found, announced, count_from, path)
    if (ranking_order or stated or _order_from_ends(ranking, path)) == "worst-first":
        ranking.reverse()
    leaves = bit_reversal(len(ranking))[ranking] if bit_reversed else np.array(ranking)
    review(-np.argsort(leaves), path, "--ranking-order", bit_reversed)
    return tuple(leaves.tolist())


def write_ranking(
    ranking: Sequence[int],
    path: files.FilePath,
    *,
    form: RankingForm = "best-first",
    count_from: int = 0,
    bit_reversed: bool = False,
) -> None:
    """Write a ranking, given best first, as a plain list or in AFF3CT's or Sionna's form.

    >>> write_ranking([3, 2, 1, 0], "ranking.pc", form="aff3ct")
    >>> read_ranking("ranking.pc")
    (3, 2, 1, 0)
    """
    files.write_text(path, ranking_text(ranking, form, count_from, bit_reversed))


def ranking_text(ranking: Sequence[int], form: RankingForm, count_from: int, bit_reversed: bool) -> str:
    values.choice(form, "the form of a ranking", "best-first", "worst-first", "aff3ct", "sionna")
    values.choice(count_from, "count_from", 0, 1)
    if form in ("aff3ct", "sionna") and (count_from or bit_reversed):
        raise InputError(f"{form} counts from 0 and does not reverse bits; those options are for plain lists")
    leaves = values.permutation(ranking)
    indices = (
        (bit_reversal(len(leaves))[leaves] if bit_reversed else np.array(leaves)) + count_from
    ).tolist()
    if form == "aff3ct":
        return f"{len(indices)}\nbec\n*\n{' '.join(map(str, indices))}\n"
    if form == "sionna":
        return "".join(f"{rank};{index}\n" for rank, index in enumerate(reversed(indices)))
    return "".join(f"{index}\n" for index in (indices if form == "best-first" else reversed(indices)))


def _parse(rows: list[Row], path: files.FilePath) -> tuple[list[Entry], Entry | None, Order | None]:
    """The indices, the length that the file announces, and the order that its form implies."""
    if len(rows) > 2 and len(rows[0].words) == 1 and rows[1].words[0].isalpha():  # length, channel, noise
        return numbers.entries(rows[3:], path), numbers.entries(rows[:1], path)[0], "best-first"
    if column := numbers.second_column(rows, path):
        ranks = numbers.entries([Row(line, words[:1]) for line, words in rows], path)
        for due, (line, rank) in enumerate(ranks, start=ranks[0].value):
            if rank != due:
                raise InputError(
                    f"{path}, line {line}: rank {rank} stands where {due} is due; restore that row"
                )
        return numbers.entries(column, path), None, "worst-first"
    return numbers.entries(rows, path), None, None


def _permutation(
    found: list[Entry], announced: Entry | None, count_from: int | None, path: files.FilePath
) -> list[int]:
    numbers.refuse_repeats(found, path)
    if announced and announced.value != len(found):
        where = f", ending on line {found[-1].line}" if found else ""
        raise InputError(
            f"{path}, line {announced.line}: it announces {announced.value} indices "
            f"but holds {len(found)}{where}"
        )
    if not found:
        raise InputError(f"{path} holds no indices; a ranking lists each of 0 to N − 1 once")
    length, present = 1 << (len(found) - 1).bit_length(), {entry.value for entry in found}
    first = count_from if count_from is not None else int(0 not in present and length in present)
    missing = next((index for index in range(first, first + length) if index not in present), None)
    if missing is None:
        return [entry.value - first for entry in found]
    span = f"a ranking lists each of {first} to {first + length - 1} once"
    for line, value in found:
        if not first <= value < first + length:
            raise InputError(
                f"{path}, line {line}: index {quote(value)} is out of range and {missing} is missing; {span}"
            )
    raise InputError(f"{path}, line {found[-1].line}: the file ends with index {missing} missing; {span}")


def _order_from_ends(ranking: list[int], path: files.FilePath) -> Order:
    """On every channel the last leaf is the best and the first the worst."""
    ends, best = (ranking[0], ranking[-1]), len(ranking) - 1
    if ends not in ((best, 0), (0, best)):
        raise InputError(
            f"{path} does not say which end is best; give --ranking-order best-first or worst-first"
        )
    order: Order = "best-first" if ends[0] == best else "worst-first"
    doubt(
        f"{path} does not say which end is best; "
        f"by its first and last index it is read as --ranking-order {order}"
    )
    return order
