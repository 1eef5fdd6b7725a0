"""The reader of a sweep's CSV, as spreadsheets and pandas give it back."""

import csv
import io
import re
import warnings
from functools import partial

from automata.sweeps.curves import read_curves
from circuits import PolarWarning
from tests.readers.law import Sample
from tests.support import DATA

LABELS = ["pruned", "Größe, klein", "a; b", 'the "best" one']


def curves_of(path):
    """With the warnings that `plot` gives."""
    curves = read_curves(path)
    for doubt in (doubt for curve in curves for doubt in curve.doubts):
        warnings.warn(doubt, PolarWarning, stacklevel=2)
    return curves


def read(path):
    return [(curve.label, [(mark.level, mark.rate) for mark in curve.marks]) for curve in curves_of(path)]


def level_of(row):
    return float(row.get("channel_numbers", "").partition("=")[2] or row[row.get("swept", "erasure")])


def a_table(change, chance, cause="", **style):
    with (DATA / f"sweep-v{chance.choice([1, 2, 3, 4])}.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    label, decoder = chance.choice(LABELS), chance.choice(rows).get("decoder")
    points = {level_of(row): row | {"label": label} for row in rows if row.get("decoder") == decoder}
    points = dict(chance.sample(sorted(points.items()), chance.randint(2, len(points))))
    right = [(label, sorted((level, float(row["block_error_rate"])) for level, row in points.items()))]
    table = change([list(rows[0]), *(list(row.values()) for row in points.values())], chance)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", **style).writerows(table)
    return Sample(text.getvalue(), right, read, "results.csv", cause)


def unchanged(table, chance):
    return table


def decimal_commas(table, chance):
    return [[re.sub(r"(?<=\d)\.(?=\d)", ",", cell) for cell in row] for row in table]


def shuffled_columns(table, chance):
    order = chance.sample(range(len(table[0])), len(table[0]))
    return [[row[k] for k in order] for row in table]


def without_a_column(table, chance):
    lost = chance.randrange(len(table[0]))
    return [row[:lost] + row[lost + 1 :] for row in table]


def with_a_cell_lost(table, chance):
    row = chance.choice(table[1:])
    del row[chance.randrange(len(row) - 1)]
    return table


def with_a_cell_spoilt(table, chance):
    column = table[0].index(chance.choice(["block_error_rate", "blocks", "format"]))
    chance.choice(table[1:])[column] = chance.choice(["#REF!", "###", "n/a", "3-May"])
    return table


FORMS = {
    "as written": partial(a_table, unchanged),
    "tabs": partial(a_table, unchanged, delimiter="\t"),
    "all quoted": partial(a_table, unchanged, quoting=csv.QUOTE_ALL),
    "decimal commas": partial(a_table, decimal_commas, delimiter=";"),
    "shuffled columns": partial(a_table, shuffled_columns),
    "an index": partial(a_table, lambda table, _: [[k or "", *row] for k, row in enumerate(table)]),
    "a column of notes": partial(a_table, lambda table, _: [[*row, "note"] for row in table]),
    "a title": partial(a_table, lambda table, _: [["Results of 3 May", ""], ["", ""], *table]),
    "appended to itself": partial(a_table, lambda table, _: table * 2),
}

ODD_FORMS = {
    "no header": partial(a_table, lambda table, _: table[1:], cause="neither"),
    "transposed": partial(a_table, lambda table, _: list(zip(*table, strict=True)), cause="neither"),
    "cut short": partial(a_table, lambda table, _: [*table[:-1], table[-1][:9]], cause="not a whole row"),
    "a column lost": partial(a_table, without_a_column, cause="is missing|neither"),
    "a cell lost": partial(a_table, with_a_cell_lost, cause=r"line \d"),
    "a cell spoilt": partial(a_table, with_a_cell_spoilt, cause=r"line \d"),
}
