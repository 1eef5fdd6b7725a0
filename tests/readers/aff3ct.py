"""The reader of AFF3CT's results, from a file, a terminal or a spreadsheet."""

import math
from functools import partial

from automata.sweeps.axes import ESN0
from tests.readers.law import Sample
from tests.readers.sweeps import curves_of

ROUNDS = 40


def read(path):
    """Each point's Es/N0 at one bit a symbol, and its block error rate."""
    moved = curves_of(path)[0].against(ESN0)
    return moved and [(round(mark.level, 1), round(mark.rate, 9)) for mark in moved.marks]


def a_result(change, chance, cause=""):
    kind, bits = chance.choice([("BPSK", 1), ("QAM", 2)])
    head = ["[metadata]", "title=Polar (64,32) à 5G", "[trace]", "# * Modem ----", f"#    ** Type = {kind}"]
    head += [f"#    ** Bits per symbol = {bits}", "# * Channel ----", "#    ** Type = AWGN"]
    head += ["#  Es/N0 | Eb/N0 ||  FRA |  BE |  FE |  BER |  FER ||  SIM_THR |  ET/RT"]
    rows, right = [], []
    for ebn0 in sorted(chance.sample(range(-2, 9), 4)):
        frames, errors = chance.randrange(500, 10**6), chance.randrange(1, 500)
        esn0 = ebn0 + 10 * math.log10(bits / 2)
        rates = f"{errors * 5 / frames / 32:.2e} | {errors / frames:.2e}"
        rows.append(
            f"  {esn0:.2f} | {ebn0:.2f} || {frames} | {errors * 5} | {errors} | {rates} || 9.5 | 00h00'01"
        )
        right.append((ebn0 - 3.0, round(errors / frames, 9)))
    return Sample("\n".join(change(head, rows, chance)) + "\n", right, read, cause=cause)


def cells(between, point="."):
    def change(head, rows, chance):
        table = [[cell.strip() for cell in row.replace("||", "|").split("|")] for row in [head[-1], *rows]]
        return [*head[:-1], *(between.join(cell.replace(".", point) for cell in row) for row in table)]

    return change


def with_progress(head, rows, chance):
    return [*head, *(line for row in rows for line in (row.replace("|| ", "|| 1", 1) + " *", row))]


def with_a_row(spoil):
    def change(head, rows, chance):
        place = chance.randrange(len(rows))
        parts = spoil(rows[place].replace("||", "|").split("|"), chance)
        return [*head, *rows[:place], "|".join(parts), *rows[place + 1 :]]

    return change


def cut_short(head, rows, chance):
    return [*head, *rows[:-1], rows[-1][: chance.randrange(4, len(rows[-1]))]]


def a_cell_lost(parts, chance):
    del parts[chance.randrange(len(parts))]
    return parts


def a_cell_spoilt(parts, chance):
    place = chance.randrange(5)
    parts[place] = chance.choice(["#REF!", "n/a", "l2", *[""] * bool(place)])  # Es/N0 may be left empty
    return parts


FORMS = {
    "as written": partial(a_result, lambda head, rows, _: [*head, *rows, "# End of the simulation."]),
    "in colour": partial(a_result, lambda head, rows, _: [f"\x1b[1m{line}\x1b[0m" for line in head + rows]),
    "two runs": partial(a_result, lambda head, rows, _: [*head, *rows[2:], *head, *rows[:2]]),
    "rows of progress": partial(a_result, with_progress),
    "commas": partial(a_result, cells(",")),
    "tabs": partial(a_result, cells("\t")),
    "decimal commas": partial(a_result, cells(";", ",")),
}

ODD_FORMS = {
    "no header": partial(a_result, lambda head, rows, _: rows, cause="neither"),
    "cut short": partial(a_result, cut_short, cause="not a whole row"),
    "spaces": partial(a_result, cells("   "), cause="line|neither"),
    "a cell lost": partial(a_result, with_a_row(a_cell_lost), cause=r"line \d"),
    "a cell spoilt": partial(a_result, with_a_row(a_cell_spoilt), cause=r"line \d"),
}
