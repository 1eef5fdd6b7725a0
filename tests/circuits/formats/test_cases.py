"""Files in the layouts in which people keep codes, given to the command as people give them."""

import json
import pickle
import re
from pathlib import Path

import numpy as np
import pytest

from circuits import Code, read_ranking
from tests.support import DATA, cli, outside, refusal

FROZEN, RANKING = "--length 16 --frozen", "--length 16 --bits 8 --ranking"
FROZEN_8, RANKING_8 = "--length 8 --frozen", "--length 8 --bits 4 --ranking"
ONE, OTHER, HAMMING = "0 1 2 3 4 5 8 9\n", "0 1 2 3 4 5 6 8\n", "0 1 2 4\n"


def saved(text):
    Path("list").write_text(text)
    return "list"


@pytest.mark.parametrize(
    ("name", "options", "frozen", "remark"),
    [
        ("first-line-dropped.h", FROZEN, ONE, None),
        ("first-line-dropped.txt", FROZEN, ONE, None),
        ("first-line-dropped.json", FROZEN, ONE, None),
        ("frozen-range-first-line.txt", f"--count-from 0 {FROZEN}", OTHER, None),
        ("frozen-matlab-range.txt", f"--count-from 1 {FROZEN}", OTHER, None),
        ("ranking-index-rank.csv", RANKING, OTHER, None),
        ("frozen.json", FROZEN, ONE, None),
        ("frozen.npy", FROZEN, ONE, None),
        ("labelled.txt", FROZEN, ONE, None),
        ("frozen-pandas.csv", FROZEN, OTHER, None),
        ("ranking-pandas.csv", RANKING, OTHER, "read as --ranking-order best-first"),
        ("c-one-line.h", RANKING_8, HAMMING, "read as --ranking-order best-first"),
        ("matlab-plus-one.m", RANKING_8, HAMMING, "read as --ranking-order worst-first"),
        ("numpy-dtype.txt", RANKING_8, HAMMING, "read as --ranking-order worst-first"),
        ("standard-table-pairs.txt", RANKING_8, HAMMING, None),
        ("standard-table-one-column.txt", RANKING_8, HAMMING, None),
        ("z-values.polar", RANKING_8, HAMMING, None),
        ("error-counts.txt", RANKING_8, HAMMING, "read as a score for each leaf"),
        ("sorted-halves.pc", RANKING, ONE, None),
    ],
)
def test_a_case_that_is_read(name, options, frozen, remark):
    status, out, err = cli(f"export {options}", DATA / "cases" / name)
    assert (status, out, err.count("\n")) == (0, frozen, bool(remark))
    assert (remark or "") in err


@pytest.mark.parametrize(
    ("name", "options", "complaint"),
    [
        ("frozen-first-line-typo.txt", f"--count-from 0 {FROZEN}", "line 1: 'o' is not an index"),
        ("sionna-empty-column.csv", RANKING, "second column is empty"),
        ("no-length.pc", "--length 4 --bits 2 --ranking", "length line is missing; put 4 on a line above"),
        ("sionna-na.csv", RANKING, "line 1: rank n/a"),
        ("generator.txt", FROZEN_8, "looks like a matrix"),
        ("generator.txt", RANKING_8, "looks like a matrix"),
    ],
)
def test_a_case_that_is_refused(name, options, complaint):
    assert complaint in refusal(f"export {options}", DATA / "cases" / name)


def test_the_standards_own_table():
    assert read_ranking(outside("38212-table.txt")) == read_ranking(outside("sionna-polar_5G.csv"))


def test_a_simulators_json():
    path = outside("mcba1n-pc_sim.json")
    assert "add --bit-reversed" in cli("export --length 64 --frozen", path).err
    listed = sorted(int(f"{leaf:06b}"[::-1], 2) for leaf in json.loads(path.read_text())["frozen"])
    assert cli("export --length 64 --bit-reversed --frozen", path) == (
        0,
        " ".join(map(str, listed)) + "\n",
        "",
    )


@pytest.mark.parametrize(
    "typed", ["0,1,2,4", "0-2,4", "'[0, 1, 2, 4]'", "1:3,5 --count-from 1", "11101000 --marks frozen"]
)
def test_a_frozen_set_may_be_typed(typed):
    assert cli(f"export {FROZEN_8} {typed}") == (0, HAMMING, "")


def test_a_typed_list_may_be_long_and_a_file_of_its_name_comes_first():
    frozen = Code.classical(1024, 512).frozen
    out = cli("export --length 1024 --output out --frozen", ",".join(map(str, frozen)))
    assert (out.status, Path("out").read_text().split()) == (0, list(map(str, frozen)))
    Path("0").write_text(HAMMING)
    assert cli(f"export {FROZEN_8} 0").out == HAMMING
    assert "index 9" in refusal(f"export {FROZEN_8} 0,9")


@pytest.mark.parametrize(
    ("text", "options", "complaint"),
    [
        ("a = [0, 1]\nb = [2, 4]", FROZEN_8, "several lists, 'a' on line 1 and 'b' on line 2"),
        ("frozen = [0, 1,\n2,", FROZEN_8, "line 2: the list's bracket is never closed"),
        ("frozen = [0, 1, 2]\nfrozen.append(4)", FROZEN_8, "line 2: this changes the list"),
        ("Q = [0 1 2 4 3 5 6 7];\nQ = fliplr(Q);", RANKING_8, "line 2: this changes the list"),
        ("frozen = list(range(3)) + [4]", FROZEN_8, "line 1"),
        ("#N/A\n0\n1", FROZEN_8, "line 1"),
        ("0 4-2", FROZEN_8, "the range 4-2 is empty"),
        ("0-999999999", FROZEN_8, "longer than any code"),
        ("index,z\n0,0.9\n1,0.1", "--length 2 --frozen", "give it as --ranking"),
        (".9 .8 .7 .6 .5 .4 .3 .2", RANKING_8, "sorted"),
        (".9 .8 .7", RANKING_8, "3 scores"),
        (".9 .8 nan .1", RANKING_8, "'nan' is not a score"),
        ("capacity\n.9\n.6\n.4\n.1", RANKING_8, "last leaf above its first"),
        ("15 14 13 11 7 12 10 9", RANKING_8, "out of range"),
    ],
)
def test_what_is_not_clear_is_refused(text, options, complaint):
    assert complaint in refusal(f"export {options}", saved(text))


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("we freeze 4 and\n0 1 2", "line 1: it is skipped as a title, though its 4"),
        ("0,\n1,\n2,\n3,\n4,\n5,", "a table with an empty column"),
        ("3\n0 1 2", "line 1: '3' is read as an index"),
        ("int frozen[4] = {0, 1, 2};", "declares 4 numbers but holds 3"),
        ('{"N": 16, "frozen": [0, 1, 2]}', "gives N as 16"),
        ("info = [3, 5, 6, 7]", "read as --marks utilized"),
    ],
)
def test_a_doubt_is_told(text, remark):
    assert remark in cli(f"export --count-from 0 {FROZEN_8}", saved(text)).err


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("8\nawgn\n1\n0 1 2 4 3 5 6 7", RANKING_8),
        ("0;7\n1;6\n2;5\n3;3\n4;4\n5;2\n6;1\n7;0", RANKING_8),
        ("3 5 6 7", f"--count-from 0 {FROZEN_8}"),
        ("00010111", FROZEN_8),
    ],
)
def test_the_option_that_a_warning_names_settles_it(text, options):
    advice = re.search(r"--(marks|ranking-order) \S+", cli(f"export {options}", saved(text)).err)[0]
    assert cli(f"export {advice} {options} list") == (0, HAMMING, "")


@pytest.mark.parametrize(
    "title",
    [
        "Frozen bits: 4",
        "Code: (8, 4)",
        "Polar code [8, 4]",
        "Z = 0.5",
        "Z channel",
        "Title;;;",
        "Frozen, sorted",
    ],
)
@pytest.mark.parametrize("body", ["0,1\n2,4", "[0, 1, 2, 4]", "x = [0,\n1, 2, 4]"])
def test_a_title_that_looks_like_a_label_or_a_header_does_no_harm(title, body):
    assert cli(f"export {FROZEN_8}", saved(f"{title}\n{body}")) == (0, HAMMING, "")


def test_an_inverted_ranking_is_warned_of_once():
    path = saved("0 1 2 4 3 5 6 7")
    assert cli(f"export --ranking-order best-first {RANKING_8}", path).err.count("inverted") == 1


def test_two_sorted_sets_rank_the_leaves_for_one_size_only():
    assert (
        "--bits 8 alone" in cli("export --length 16 --bits 6 --ranking", DATA / "cases/sorted-halves.pc").err
    )


def test_the_advice_on_a_case_works():
    advice = refusal(f"export {FROZEN_8}", DATA / "cases/generator.txt").partition("give ")[2]
    assert cli(f"export --length 8 {advice}") == (0, HAMMING, "")
    mended = saved("4\n" + (DATA / "cases/no-length.pc").read_text())
    assert cli("export --length 4 --bits 2 --ranking", mended) == (0, "0 1\n", "")
    mended = saved("score\n" + (DATA / "cases/error-counts.txt").read_text())
    assert cli(f"export {RANKING_8}", mended) == (0, HAMMING, "")


def test_the_advice_on_a_large_matrix_works():
    code = Code.classical(128, 40)
    matrix = [[int(j & ~i == 0) for j in range(128)] for i in range(128) if i not in code.frozen]
    np.savetxt("matrix", matrix, "%d")
    advice = refusal("export --length 128 --frozen matrix").partition("last 1, for --frozen with ")[2]
    np.savetxt("list", [128 - row[::-1].index(1) for row in matrix])
    assert cli(f"export --length 128 --form code --frozen list {advice}") == (0, f"{code}\n", "")


@pytest.mark.parametrize("options", [FROZEN_8, RANKING_8, "--code-file"])
def test_a_file_that_is_not_read_is_named(options):
    Path("code.mat").write_bytes(b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM")
    Path("code.pkl").write_bytes(pickle.dumps([0, 1]))
    np.savez("code.npz", [0, 1])
    np.save("objects.npy", np.array([None]))
    assert re.search(r"MATLAB \.mat file.*'-ascii'", refusal(f"export {options} code.mat"))
    for name, what in [
        ("code.pkl", "pickle"),
        ("code.npz", ".npz archive"),
        ("objects.npy", "holds objects"),
    ]:
        assert re.search(f"{what}.*numpy.savetxt", refusal(f"export {options} {name}"))


def test_what_the_ways_out_write_is_read():
    np.savetxt("list.txt", [0, 1, 2, 4])
    assert cli(f"export {FROZEN_8} list.txt") == (0, HAMMING, "")
    as_matlab_saves = "".join(f"   {leaf:.7e}" for leaf in (0, 1, 2, 4))
    assert cli(f"export {FROZEN_8}", saved(as_matlab_saves)) == (0, HAMMING, "")


@pytest.mark.parametrize("array", [np.array([[0.0], [1], [2], [4]]), np.isin(range(8), [0, 1, 2, 4])])
def test_an_array_of_any_numbers(array):
    np.save("list.npy", array)
    assert cli(f"export --marks frozen {FROZEN_8} list.npy") == (0, HAMMING, "")


def test_a_header_holds_over_a_row_of_units_and_a_bad_cell_is_named():
    header, rows = (DATA / "cases/ranking-index-rank.csv").read_text().split("\n", 1)
    assert cli(f"export {RANKING}", saved(f"{header}\n(unit);(unit)\n{rows}")) == (0, OTHER, "")
    assert "line 2: 'n/a'" in refusal(f"export {RANKING}", saved(f"{header}\n0;n/a{rows[3:]}"))
    assert "is a column missing" in cli(f"export {RANKING}", saved("index\n0-15")).err
