"""Rankings of the leaves of a full tree: AFF3CT's `.pc` files, tables, scores and plain lists."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits.channels import leanings
from circuits.formats import numbers, scores, tables
from circuits.formats.conventions import doubt, review
from circuits.formats.lines import Entry, Row
from circuits.formats.listing import Listing, read_listing
from circuits.formats.scores import Scores
from circuits.lengths.tables import WORST_FIRST
from circuits.support.errors import InputError, quote
from circuits.support.orders import bit_reversal
from circuits.support.storage import files
from circuits.support.text import values

Order = Literal["best-first", "worst-first"]
RankingForm = Literal["best-first", "worst-first", "aff3ct", "sionna"]


class _Indices(NamedTuple):
    rows: list[Row]
    order: Order | None = None  # the one that the form implies
    announced: Entry | None = None  # the length that the file gives


def read_ranking(
    path: files.FilePath,
    *,
    ranking_order: Order | None = None,
    count_from: int | None = None,
    bit_reversed: bool = False,
) -> tuple[int, ...]:
    """Read a ranking of the leaves by reliability (a reliability sequence).

    AFF3CT's and Sionna's forms fix their own order. For a plain list with no `ranking_order`, a
    `PolarWarning` says how it was read. The file may also hold a score for each leaf, such as its Z.

    Args:
        path: The file to read. The name "5g" gives the 1,024 leaves of 3GPP TS 38.212, unless a file has that
            name.
        ranking_order: The order of a plain list: "best-first" or "worst-first".
        count_from: The index of the first leaf, 0 or 1.
        bit_reversed: Whether the file's indices are bit-reversed.

    Returns:
        The indices of the leaves, best first and counted from 0, as `Code.from_ranking` takes them.

    Raises:
        InputError: The file cannot be read, does not list each leaf once, or its order cannot be told.

    Examples:
        >>> read_ranking("5g")[:3]
        (1023, 1022, 1021)
        >>> _ = Path("ranking.txt").write_text("[1, 2, 3, 4]")
        >>> read_ranking("ranking.txt", ranking_order="worst-first")
        (3, 2, 1, 0)
    """
    values.choice(ranking_order, "--ranking-order", None, "best-first", "worst-first")
    values.choice(count_from, "--count-from", None, 0, 1)
    if str(path).lower() == "5g" and (Path(path).is_dir() or not Path(path).exists()):
        return _of_5g(ranking_order is not None or count_from is not None or bit_reversed)
    found = read_listing(path, "ranking")
    form = _parse(found)
    if isinstance(form, Scores):
        if ranking_order:
            raise InputError(
                f"{path} holds a score for each leaf, which gives the order; leave out --ranking-order"
            )
        leaves = np.array(scores.ranked(form, path, bit_reversed))
        review(_quality(leaves), path, "the scores in the order of the leaves", bit_reversed)
        return tuple(leaves.tolist())
    entries = numbers.entries(form.rows, path, found.shift)
    listed = _permutation(entries, form.announced, count_from, path)
    if len(listed) > 8 and listed == sorted(listed):
        doubt(f"{path} only counts the leaves in order, as no channel ranks them; is a column missing?")
    skipped = {value: line for line, value in found.skipped}
    past = max(entry.value for entry in entries) - found.shift + 1
    if {past, past + len(listed) - 1} <= skipped.keys():  # it may be the tail of a longer ranking
        found.report_skipped(skipped[past], past)
    leaves = bit_reversal(len(listed))[listed] if bit_reversed else np.array(listed)
    order = _order(listed, form, ranking_order, path)
    leaves = leaves if order == "best-first" else leaves[::-1]
    other = "worst-first" if order == "best-first" else "best-first"
    review(_quality(leaves), path, f"--ranking-order {other}", bit_reversed)
    return tuple(leaves.tolist())


def _of_5g(has_conventions: bool) -> tuple[int, ...]:
    if has_conventions:
        raise InputError(
            "the ranking 5g is built in, so leave out --ranking-order, --count-from and --bit-reversed, "
            "which say how to read a file"
        )
    return WORST_FIRST[::-1]


def sorted_part(ranking: Sequence[int] | NDArray[np.intp]) -> int | None:
    """K, for a ranking that only lists the utilized leaves and then the frozen ones, each by index.

    >>> sorted_part([3, 5, 6, 7, 0, 1, 2, 4])
    4
    """
    falls = np.flatnonzero(np.diff(ranking) < 0)
    return int(falls[0]) + 1 if len(falls) == 1 and len(ranking) > 2 else None


def write_ranking(
    ranking: Sequence[int],
    path: files.FilePath,
    *,
    form: RankingForm = "best-first",
    count_from: int = 0,
    bit_reversed: bool = False,
) -> None:
    """Write a ranking of the leaves, as a plain list or in AFF3CT's or Sionna's form.

    Args:
        ranking: The indices of the leaves, best first, as `Code.ranking` gives them.
        path: The file to write.
        form: "best-first" or "worst-first" for a plain list, or else "aff3ct" or "sionna".
        count_from: The index of the first leaf in a plain list, 0 or 1.
        bit_reversed: Reverse the bits of each index in a plain list.

    Raises:
        InputError: The ranking does not list each leaf once, the form does not take these options, or the
            file cannot be written.

    Examples:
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
        (bit_reversal(len(leaves))[leaves] if bit_reversed else np.array(leaves)) + int(count_from)
    ).tolist()
    if form == "aff3ct":
        return f"{len(indices)}\nbec\n*\n{' '.join(map(str, indices))}\n"
    if form == "sionna":
        return "".join(f"{rank};{index}\n" for rank, index in enumerate(reversed(indices)))
    return "".join(f"{index}\n" for index in (indices if form == "best-first" else reversed(indices)))


def _parse(found: Listing) -> _Indices | Scores:
    rows, source = found.rows, found.source
    if len(rows) > 1 and len(rows[0].words) == 1:  # AFF3CT's: length, channel, noise
        if len(rows) > 2 and rows[1].words[0].isalpha() and rows[0].words[0].isdigit():
            return _Indices(rows[3:], "best-first", numbers.entries(rows[:1], source)[0])
        if found.above[-1:] in (["awgn"], ["bec"], ["bsc"]) and len(rows[1].words) > 1:
            raise InputError(
                f"{source} looks like an AFF3CT file whose length line is missing; "
                f"put {len(found.words) - 1} on a line above {quote(found.above[-1])}"
            )
    if table := tables.columns(found):
        return _by_header(table, source)
    numbers.refuse_matrix(rows, source)
    names = [found.label, *reversed(found.above)]
    named = next((role for name in names if (role := tables.role(name)) in tables.SCORES), None)
    if column := tables.second_column(rows, source):
        return Scores(column, named) if scores.are_scores(column, False) else _Indices(column, "worst-first")
    words = found.words
    if len(set(words)) < len(words) and (folded := tables.pairs(rows)):
        return _Indices([Row(line, pair[1:]) for line, pair in folded], "worst-first")
    is_headed = any(len(name.split()) < 3 and tables.role(name) in tables.SCORES for name in names[:2])
    if scores.are_scores(rows, is_headed):
        return Scores(rows, named if is_headed else named and "score")
    if tables.only_counts(found):
        raise InputError(
            f"{source} only counts its rows, and its second column is empty; fill in the indices"
        )
    return _Indices(rows)


def _by_header(table: list[tables.Column], source: object) -> _Indices | Scores:
    def named(*roles: str) -> list[tables.Column]:
        return [each for role in roles for each in table if each.role == role]

    leaves, ranks = named("leaf", "row"), named("rank")
    if not ranks and table[0].role == "order":
        ranks = table[:1]
    if ranks:
        others = named("leaf") or [each for each in table if each.role is None] or leaves
        if len(ranks) == 1 and len(others) == 1:
            if not ranks[0].counts and scores.are_scores(ranks[0].cells, False):
                return Scores(tables.in_order(others[0], ranks[0], source), None)
            return _Indices(tables.in_order(ranks[0], others[0], source), "worst-first")
    for column in [*named(*sorted(tables.SCORES)), *named("order"), *table[1:][-1:]]:
        is_named = column.role in tables.SCORES
        if not ranks and scores.are_scores(column.cells, is_named):
            cells = tables.in_order(leaves[0], column, source) if leaves else column.cells
            return Scores(cells, column.role if is_named else None)
    if len(table) == 3 and table[0].role == "row" and table[1].counts:
        table = table[1:]
    if len(table) != 2 or not table[0].counts:
        raise InputError(
            f"{source} is a table whose columns are not clear; name two of them `rank` and `index`"
        )
    if (table[0].role, table[1].role) == ("leaf", "order"):
        doubt(
            f"{source}: its second column is read as the leaves in order; "
            "if it holds the rank of each leaf, name it `rank`"
        )
    return _Indices(
        table[1].cells, None if table[0].role == "row" and table[1].role is None else "worst-first"
    )


def _order(listed: list[int], form: _Indices, given: Order | None, path: files.FilePath) -> Order:
    """An option overrules a form's own order only where that order would prefer the worse leaves."""
    if form.order is None:
        return given or _order_from_ends(listed, path)
    if given is None:
        counts_from_best = not form.announced and listed[0] > listed[-1] == 0 and listed[0] == len(listed) - 1
        return _order_from_ends(listed, path) if counts_from_best else form.order
    as_stated = np.array(listed if form.order == "best-first" else listed[::-1])
    if given != form.order and leanings(_quality(as_stated))[0] >= 0:
        raise InputError(f"{path} is in a form that is always {form.order}; leave out --ranking-order")
    return given


def _quality(leaves: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each leaf a number that is higher the better it is ranked."""
    places = np.argsort(leaves)
    bits = sorted_part(leaves)
    return -places if bits is None else (places < bits).astype(np.intp)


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
    first = int(count_from) if count_from is not None else int(0 not in present and length in present)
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
