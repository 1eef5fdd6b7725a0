"""The readers of codes: frozen sets, masks, rankings and trees, in many layouts."""

import json
import re
from functools import partial

import numpy as np

from circuits import Code, read_code, read_frozen, read_ranking
from circuits.support.text.words import ranges
from tests.readers.law import Sample

ROUNDS = 26

TITLES = [
    "",
    "",
    "My polar code\n",
    "# 3 1 4\n",
    "5G NR, N = {n}\n",
    "Saved 2024-03-05 10:15:00\n",
    "/* 7\n9 */\n",
]

#: What stands before a list, between its numbers, and after it. @ is its name, and $ its size.
LISTS = [
    ("", " ", ""),
    ("", ",", ""),
    ("", ";\t", ";"),
    ("[", ", ", "]"),
    ("@ = (", ", ", ")"),
    ("@ = np.array([", ", ", '], dtype="int32")'),
    ("@ = [", " ", "]';"),
    ("@ =\n", "   ", ""),
    ("@ <- c(", ", ", ")"),
    ("static const uint16_t @[$] = {", ", ", "};"),
    ("int @[] =\n{\n", "u, ", "u\n};"),
    ("std::vector<int> @{", ", ", "};"),
    ('{"seed": 3, "@": [', ", ", '], "snr": [1, 2, 3]}'),
    ("{'@': [", ", ", "], 'seed': 3}"),
    ("The @ of the code: ", " ", ""),
    ("The @ is [", " ", "]"),
    ("seed = 3; @ = [", ", ", "]; snr = [1 2 3];"),
    ("snr = [1, 2, 3]\n@ = [", ", ", "]\nK = 3"),
    ("# name: @\n# type: matrix\n", " ", "\n# name: seed\n3"),
]

#: Layouts that need not be read.
ODD_LISTS = [
    ("We take ", " ", ""),
    ("@ ", ", ", ""),
    ("x: ", " ", ""),
    ("x = f(", ", ", ")"),
    ("", " ", " and no more"),
    ("", " and ", ""),
    ("(", ") (", ")"),
    ("<", " ", ">"),
    ("@ = sorted({", ", ", "})"),
    ("@ = [", "] + [", "]"),
    ("u", " u", ""),
    ("x[", "] = 1; x[", "] = 1;"),
    ("$\n", " ", ""),
    ("@ bits: $\n", " ", ""),
]


def printed(numbers, name, layout, chance):
    before, between, after = (part.replace("@", name).replace("$", str(len(numbers))) for part in layout)
    width = chance.choice([2, 3, 4, 8, 1000] if layout[0] == "$\n" else [1, 2, 3, 4, 8, 1000])
    rows = [between.join(map(str, numbers[k : k + width])) for k in range(0, len(numbers), width)]
    return before + (between + "\n").join(rows) + after


def table(header, rows, between):
    return "\n".join(between.join(map(str, row)) for row in [*([header] if header else []), *rows])


def mistyped(text, chance):
    """With a letter in one number of the list."""
    place = chance.choice(list(re.finditer("[0-9]+", text))[:3])
    typo = chance.choice(
        ["O", "l", "?", "n/a", f"x{place[0]}", f"{place[0]}x", f"{place[0]}.5", f"={place[0]}"]
    )
    return text[: place.start()] + typo + text[place.end() :]


def random_code(chance):
    length = chance.choice([8, 16, 32, 64])
    return Code.classical(
        length, chance.randrange(1, length - 3), erasure := chance.uniform(0.3, 0.7)
    ), erasure


def titled(text, length, chance):
    return chance.choice(TITLES).format(n=length) + text


def a_list(kinds, layout, chance, slip=False):
    code, erasure = random_code(chance)
    kind, first = chance.choice(kinds), chance.choice([0, 1])
    name, right = "frozen", code
    if kind == "mask":
        numbers = [int(leaf in code.frozen) for leaf in range(code.length)]
        read = partial(read_frozen, length=code.length, marks="frozen")
    elif kind == "frozen":
        numbers = [leaf + first for leaf in chance.sample(code.frozen, len(code.frozen))]
        read = partial(read_frozen, length=code.length, count_from=first)
    else:
        name, right = "order", code.ranking(erasure)
        numbers = [leaf + first for leaf in right]
        read = partial(read_ranking, ranking_order="best-first")
    text = printed(numbers, name, layout, chance)
    return Sample(titled(mistyped(text, chance) if slip else text, code.length, chance), right, read)


def ranking_tables(code, erasure, chance):
    length, between = code.length, chance.choice(",;\t ")
    ranks = list(enumerate(reversed(code.ranking(erasure))))
    z = [code.erasures(erasure)[leaf.path] for leaf in code.leaves]
    mixed = chance.sample(ranks, length)
    side_by_side = [sum(ranks[row :: length // 4], ()) for row in range(length // 4)]
    return [
        table(None, ranks, between),
        table(["rank", "index"], mixed, between),
        table(["channel", "rank"], sorted((leaf, rank + 1) for rank, leaf in ranks), between),
        table(["", "index", "rank"], [(k, leaf, rank) for k, (rank, leaf) in enumerate(mixed)], ","),
        table(["W(Q)", "Q"] * 4, side_by_side, between),
        table(None, side_by_side, "\n"),
        table(["index", "Z"], [(leaf, z[leaf]) for _, leaf in mixed], between),
        table(["", "log_z"], enumerate(np.log(z)), ","),
        json.dumps({"N": length, "z": z}, indent=1),
    ]


def a_ranking_table(which, chance):
    code, erasure = random_code(chance)
    if len({code.erasures(erasure)[leaf.path] for leaf in code.leaves}) < code.length:
        return a_ranking_table(which, chance)  # scores that tie have no one ranking
    text = ranking_tables(code, erasure, chance)[which]
    return Sample(titled(text, code.length, chance), code.ranking(erasure), read_ranking)


def a_frozen_table(which, chance):
    (code, erasure), between = random_code(chance), chance.choice(",;\t ")
    info = code.ranking(erasure)[: code.bits]
    z = code.erasures(erasure)
    rows = [(k, z[leaf.path], k in code.frozen) for k, leaf in enumerate(code.leaves)]
    text = [
        table(["", "0"], enumerate(code.frozen), between),
        table(["", "frozen"], enumerate(code.frozen), between),
        table(["index", "Z", "frozen"], chance.sample(rows, code.length), between),
        ranges(code.frozen),
        json.dumps({"info": info, "frozen": code.frozen}, indent=1),
        f"# info\n{ranges(sorted(info))}\n# frozen\n{ranges(code.frozen)}",
    ][which]
    read = partial(read_frozen, length=code.length, marks="frozen")
    return Sample(titled(text, code.length, chance), code, read)


def a_tree(chance):
    code = random_code(chance)[0].prune()
    return Sample(f"{code}\n", code, read_code)


def a_wrapped_tree(label, chance):
    code = random_code(chance)[0].prune()
    text = chance.choice([str.upper, str.lower])(str(code))
    cut = chance.choice([*range(2, len(text)), text.lower().rfind("2")])
    return Sample(f"{label}{text[:cut]}\n{text[cut:]}", code, read_code)


LABELS = ["", "code = ", "Tree: ", "The code is ", "x", "1) ", "Code('"]

FORMS = {
    **{f"list {k}": partial(a_list, ["frozen", "mask", "order"], form) for k, form in enumerate(LISTS)},
    **{f"ranking table {k}": partial(a_ranking_table, k) for k in range(9)},
    **{f"frozen table {k}": partial(a_frozen_table, k) for k in range(6)},
    "tree": a_tree,
}

ODD_FORMS = {
    **{
        f"odd {kind} {k}": partial(a_list, [kind], form, slip=form in LISTS)
        for k, form in enumerate(ODD_LISTS + LISTS[:8])
        for kind in ("frozen", "order")
    },
    **{f"tree after {label!r}": partial(a_wrapped_tree, label) for label in LABELS},
}
