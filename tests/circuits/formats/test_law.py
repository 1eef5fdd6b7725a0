"""The readers' law, on random codes in many layouts: the right code or a report, never another in silence."""

import json
import random
import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from circuits import Code, InputError, PolarWarning, read_code, read_frozen, read_ranking
from circuits.support.words import ranges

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


def save(text, length, chance):
    Path("file").write_text(chance.choice(TITLES).format(n=length) + text)
    return text


def random_codes(count):
    for seed in range(count):
        chance = random.Random(seed)
        length = chance.choice([8, 16, 32, 64])
        code = Code.classical(length, chance.randrange(1, length - 3), erasure := chance.uniform(0.3, 0.7))
        yield code, erasure, chance


@pytest.mark.parametrize("layout", LISTS)
def test_a_list_is_read(layout):
    for code, erasure, chance in random_codes(12):
        first = chance.choice([0, 1])
        frozen = [leaf + first for leaf in chance.sample(code.frozen, len(code.frozen))]
        text = save(printed(frozen, "frozen", layout, chance), code.length, chance)
        assert read_frozen("file", code.length, count_from=first) == code, text
        mask = [int(leaf in code.frozen) for leaf in range(code.length)]
        text = save(printed(mask, "frozen", layout, chance), code.length, chance)
        assert read_frozen("file", code.length, marks="frozen") == code, text
        ranking = code.ranking(erasure)
        text = save(printed([leaf + first for leaf in ranking], "order", layout, chance), code.length, chance)
        assert read_ranking("file", ranking_order="best-first") == ranking, text


def test_a_table_is_read():
    for code, erasure, chance in random_codes(25):
        length, ranking, between = code.length, code.ranking(erasure), chance.choice(",;\t ")
        ranks = list(enumerate(reversed(ranking)))
        z = [code.erasures(erasure)[leaf.path] for leaf in code.leaves]
        mixed = chance.sample(ranks, length)
        side_by_side = [sum(ranks[row :: length // 4], ()) for row in range(length // 4)]
        rankings = [
            table(None, ranks, between),
            table(["rank", "index"], mixed, between),
            table(["channel", "rank"], sorted((leaf, rank + 1) for rank, leaf in ranks), between),
            table(["", "index", "rank"], [(k, leaf, rank) for k, (rank, leaf) in enumerate(mixed)], ","),
            table(["W(Q)", "Q"] * 4, side_by_side, between),
            table(None, side_by_side, "\n"),
        ]
        if len(set(z)) == length:
            rankings += [
                table(["index", "Z"], [(leaf, z[leaf]) for _, leaf in mixed], between),
                table(["", "log_z"], enumerate(np.log(z)), ","),
                json.dumps({"N": length, "z": z}, indent=1),
            ]
        for text in rankings:
            save(text, length, chance)
            assert read_ranking("file") == ranking, text
        for text in [
            table(["", "0"], enumerate(code.frozen), between),
            table(["", "frozen"], enumerate(code.frozen), between),
            table(["index", "Z", "frozen"], [(k, z[k], k in code.frozen) for _, k in mixed], between),
            ranges(code.frozen),
            json.dumps({"info": ranking[: code.bits], "frozen": code.frozen}, indent=1),
            f"# info\n{ranges(sorted(ranking[: code.bits]))}\n# frozen\n{ranges(code.frozen)}",
        ]:
            save(text, length, chance)
            assert read_frozen("file", length, marks="frozen") == code, text


def mistyped(text, chance):
    """With a letter in one number of the list."""
    place = chance.choice(list(re.finditer("[0-9]+", text))[:3])
    typo = chance.choice(
        ["O", "l", "?", "n/a", f"x{place[0]}", f"{place[0]}x", f"{place[0]}.5", f"={place[0]}"]
    )
    return text[: place.start()] + typo + text[place.end() :]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("layout", ODD_LISTS + LISTS[:8])
def test_no_layout_or_slip_gives_another_code_in_silence(layout):
    for code, erasure, chance in random_codes(25):
        frozen = chance.sample(code.frozen, len(code.frozen))
        for name, numbers in [("frozen", frozen), ("order", code.ranking(erasure))]:
            text = printed(numbers, name, layout, chance)
            text = save(mistyped(text, chance) if layout in LISTS else text, code.length, chance)
            with suppress(InputError, PolarWarning):
                if name == "frozen":
                    assert read_frozen("file", code.length, count_from=0) == code, text
                else:
                    assert read_ranking("file", ranking_order="best-first") == numbers, text


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("label", ["", "code = ", "Tree: ", "The code is ", "x", "1) ", "Code('"])
def test_no_label_gives_another_tree_in_silence(label):
    for code, _, chance in random_codes(25):
        code = code.prune()
        text = chance.choice([str.upper, str.lower])(str(code))
        cut = chance.choice([*range(2, len(text)), text.lower().rfind("2")])
        Path("file").write_text(f"{label}{text[:cut]}\n{text[cut:]}")
        with suppress(InputError, PolarWarning):
            assert read_code("file") == code, text
