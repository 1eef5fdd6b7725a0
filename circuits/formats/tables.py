"""Tables, and what their headers call each column."""

import re
from typing import NamedTuple

from circuits.formats import numbers
from circuits.formats.lines import Row
from circuits.formats.listing import Listing
from circuits.support.errors import InputError

#: What a header may call a column. The first that fits counts.
_ROLES = {
    "row": r"^$|^unnamed|^(no|nr|row|n)\.?$",
    "rank": r"\branks?\b|^w\b",
    "frozen": r"(?<!un)(?<!non.)(?<!not.)frozen",
    "utilized": r"frozen|utili[sz]ed|\binfo",
    "lower": r"\b(z|pe|ber|errors?|erasures?|failures|bhattacharyya)\b",
    "higher": r"\b(capacity|llr|mi|weight|pw)\b",
    "score": r"\bscores?\b",
    "leaf": r"\b(index|indices|idx|i|q|leaf|bit|(sub)?channel|pos|position)\b",
    "order": r"reliab|order",
}
SCORES = {"lower", "higher", "score"}
_DELIMITER = re.compile(r"[,;\t|]")


class Column(NamedTuple):
    role: str | None
    cells: list[Row]  # of one word each

    @property
    def words(self) -> list[str]:
        return [cell.words[0] for cell in self.cells]

    @property
    def counts(self) -> bool:
        """Whether it only counts the rows."""
        return _counts(self.words)


def role(name: str) -> str | None:
    """
    >>> role("bit_index"), role("W(Q)"), role("log Z"), role("remark")
    ('leaf', 'rank', 'lower', None)
    """
    name = name.lower().replace("_", " ").strip("\"' ")
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, name)), None)


def columns(found: Listing) -> list[Column]:
    """The columns of a table that has a header, or none for anything else."""
    rows, title = found.rows, _header(found.above).strip("| ")
    delimited, names = bool(_DELIMITER.search(title)), _names(title)
    width = len(rows[-1].words) if rows else 0
    indexed = all(row.words[0] == str(k) and len(row.words) == width for k, row in enumerate(rows[1:]))
    if len(rows) > 2 and width > 1 and indexed and rows[0].words == [str(k) for k in range(width - 1)]:
        rows, roles = rows[1:], ["row", *[None] * (width - 1)]  # pandas numbers the columns that have no name
    else:
        while len(names) > width and not names[-1].strip():
            names.pop()
        roles = [role(name) if name.strip() or not k else None for k, name in enumerate(names)]
        if (
            not delimited
            and len(names) == width - 1
            and all(roles)
            and _counts([row.words[0] for row in rows])
        ):
            roles.insert(0, "row")  # as pandas prints a table
        if len(roles) > 2 and roles == roles[:2] * (width // 2) and (folded := pairs(rows)):
            rows, roles, width = folded, roles[:2], 2
        # Words set apart as in a sentence may be a title, unless what follows cannot be one list.
        words = found.words
        is_list = len(set(words)) == len(words) and all(map(str.isdigit, words))
        is_prose = not delimited or (", " in title and len(set(roles) - {None}) < len(roles))
        if not any(roles) or (is_prose and is_list) or not (delimited or all(roles)):
            return []
    odd = [row for row in rows if len(row.words) != len(roles)]
    if len(roles) < 2 or not rows or 2 * len(odd) > len(rows):
        return []
    if odd:
        raise InputError(
            f"{found.source}, line {odd[0].line}: this row of the table must fill its {len(roles)} columns"
        )
    return [Column(each, [Row(line, [words[k]]) for line, words in rows]) for k, each in enumerate(roles)]


def _names(header: str) -> list[str]:
    return _DELIMITER.split(header) if _DELIMITER.search(header) else header.split()


def _header(above: list[str]) -> str:
    """The line above a table, unless that is a remark or a row of units under one that names every column."""
    for text in reversed(above[-3:]):
        names = _names(text.strip("| "))
        if len(names) > 1 and all(map(role, names)) and any(map(str.strip, names)):
            return text
    return "".join(above[-1:])


def only_counts(found: Listing) -> bool:
    """Whether it is 0; 1; 2; and so on, a row each: what is left of a table whose second column is empty."""
    words = found.words
    return found.open_ended == len(found.rows) == len(words) > 5 and not found.bracketed and _counts(words)


def second_column(rows: list[Row], source: object) -> list[Row] | None:
    """The second column of a two-column table whose first only numbers the rows, or else None."""
    odd = [row for row in rows if len(row.words) != 2]
    if not rows or 4 * len(odd) > len(rows) or (len(rows) == 1 and rows[0].words != ["0", "0"]):
        return None
    first = [row.words[0] for row in rows]
    if not _counts(first[:3]) and not (len(rows) > 3 and _counts(first[1:], (1, 2))):
        return None
    if odd:
        raise InputError(f"{source}, line {odd[0].line}: this row of the table must hold two numbers")
    start = int(first[1]) - 1 if len(rows) > 1 else 0
    for due, (line, (word, _)) in enumerate(rows, start):
        if word != str(due):
            raise InputError(
                f"{source}, line {line}: rank {word[:20]} stands where {due} is due; restore that row"
            )
    return [Row(line, words[1:]) for line, words in rows]


def pairs(rows: list[Row]) -> list[Row] | None:
    """A table of two columns that was cut into parts side by side, as 3GPP TS 38.212 prints its own.

    >>> [row.words for row in pairs([Row(1, ["0", "a", "2", "c"]), Row(2, ["1", "b", "3", "d"])])]
    [['0', 'a'], ['1', 'b'], ['2', 'c'], ['3', 'd']]
    """
    cells = [(line, word) for line, words in rows for word in words]
    ranks = [word for _, word in cells[::2]]
    second = {"0": "1", "1": "2"}.get(ranks[0]) if ranks else None
    if len(cells) % 2 or second not in ranks:
        return None
    parts = ranks.index(second)
    order = [k for part in range(parts) for k in range(part, len(ranks), parts)]
    if not _counts([ranks[k] for k in order]):
        return None
    return [Row(cells[2 * k][0], [ranks[k], cells[2 * k + 1][1]]) for k in order]


def in_order(key: Column, values: Column, source: object) -> list[Row]:
    """The cells of one column, in the order of another that numbers them all."""
    numbers.entries(key.cells, source)
    cells = dict(zip(key.words, values.cells, strict=True))
    first = int("0" not in cells)
    wanted = [str(number) for number in range(first, first + len(values.cells))]
    if missing := [number for number in wanted if number not in cells]:
        raise InputError(f"{source}: the table has no row numbered {missing[0]}; restore that row")
    return [cells[number] for number in wanted]


def _counts(words: list[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    return any(all(word == str(k) for k, word in enumerate(words, start)) for start in starts)
