"""Keys of homework, as `worksheet` writes them and as spreadsheets save them again."""

import csv
import io
import json

from automata.teaching.worksheets.key import read_key
from tests.readers.law import Sample
from tests.readers.rosters import text, workbook
from tests.support import ROOT

DATA = ROOT / "tests" / "data"


def read(path):
    key = read_key(path)
    return key.set_id, json.dumps(key.sheets)


def cells(path):
    return list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))


def as_number(cell):
    """What a spreadsheet makes of a cell."""
    try:
        return float(cell)
    except ValueError:
        return cell


def form(save, name="key.csv", versions=(1, 2, 3), **more):
    def sample(chance):
        path = DATA / f"key-v{chance.choice(versions)}.csv"
        return Sample(save(cells(path), chance), read(path), read, name, **more)

    return sample


def with_decimal_commas(rows, chance):
    def shown(cell):
        return f"{as_number(cell):.10f}".replace(".", ",") if as_number(cell) != cell else cell

    return text([list(map(shown, row)) for row in rows], ";")


def rearranged(rows, chance):
    """The rows are sorted another way, the columns are moved, and the lecturer has added a column."""
    order = chance.sample(range(len(rows[0])), len(rows[0]))
    body = chance.sample(rows[1:], len(rows) - 1)
    return text([[*(row[k] for k in order), "Seen"] for row in [rows[0], *body]])


def without(column):
    return lambda rows, _: text(
        [[c for c, h in zip(row, rows[0], strict=True) if h != column] for row in rows]
    )


FORMS = {
    "as written": form(lambda rows, _: text(rows, quoting=csv.QUOTE_ALL)),
    "any separator": form(lambda rows, chance: text(rows, chance.choice(",;\t"))),
    "decimal commas": form(with_decimal_commas),
    "rearranged": form(rearranged),
    "a title and empty rows": form(lambda rows, _: text([["Week 3, sheets"], [""] * 5, *rows, [""] * 30])),
    "workbook": form(lambda rows, _: workbook(key=[list(map(as_number, row)) for row in rows]), "key.xlsx"),
}
ODD_FORMS = {
    "a row twice": form(lambda rows, _: text([*rows, rows[1]]), cause="twice"),
    "no questions": form(without("questions"), versions=[3], cause="no column questions"),
    "no code": form(without("code"), versions=[1, 2], cause="no column code"),
    "cut short": form(lambda rows, _: text([*rows[:-1], rows[-1][:5]]), cause="empty"),
    "lost minus signs": form(lambda rows, _: text(rows).replace("−", "?"), versions=[2], cause="minus"),
}
