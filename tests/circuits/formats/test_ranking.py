from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given

from circuits import Code, InputError, PolarWarning, read_ranking, write_ranking
from tests.support import ENCODINGS, damaged, outside

BEST_FIRST = (7, 6, 5, 3, 4, 2, 1, 0)
AFF3CT = "8\nawgn\n0.5\n7 6 5 3 4 2 1 0\n"
SIONNA = "0;0\r\n1;1\r\n2;2\r\n3;4\r\n4;3\r\n5;5\r\n6;6\r\n7;7\r\n"


def read(text, encoding="utf-8", **conventions):
    Path("ranking.txt").write_bytes(text.encode(encoding))
    return read_ranking("ranking.txt", **conventions)


@pytest.mark.parametrize(
    ("text", "conventions"),
    [
        (AFF3CT, {}),
        ("# für Übung 3\n\n" + AFF3CT.upper(), {}),
        (SIONNA, {}),
        ("```\n" + SIONNA.replace("7;7", "7e+00;7.0") + "```", {}),
        ("rank,index\n" + SIONNA.replace(";", ","), {}),
        (SIONNA.replace(";", "\t"), {}),
        ("[7, 6, 5, 3, 4, 2, 1, 0]", {"ranking_order": "best-first"}),
        ("Q = [1 2 3 5 ...\n 4 6 7 8];", {"ranking_order": "worst-first"}),
        ("7 3 5 6 1 2 4 0", {"ranking_order": "best-first", "bit_reversed": True}),
    ],
)
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_ranking_as_people_keep_it(text, conventions, encoding):
    assert read(text, encoding, **conventions) == BEST_FIRST


def test_the_files_of_aff3ct_and_sionna():
    aff3ct, sionna = read_ranking(outside("aff3ct-5g-N1024.pc")), read_ranking(outside("sionna-polar_5G.csv"))
    for length in (32, 64, 128, 256, 512, 1024):
        for bits in (1, length // 3, length // 2):
            code = Code.from_ranking(length, bits, aff3ct)
            assert code == Code.from_ranking(length, bits, sionna)
            assert (code.length, code.bits, code.leaves[-1].role) == (length, bits, "utilized")
    assert sorted(read_ranking(outside("aff3ct-N32.pc"))) == list(range(32))


def test_an_option_may_not_contradict_the_form():
    with pytest.raises(InputError, match="always best-first"):
        read(AFF3CT, ranking_order="worst-first")


def test_a_plain_list_with_no_option_is_never_read_in_silence():
    with pytest.warns(PolarWarning, match='read as ranking_order="worst-first"'):
        assert read("0 1 2 4 3 5 6 7") == BEST_FIRST
    with pytest.warns(PolarWarning, match="looks inverted"):
        read("0 1 2 4 3 5 6 7", ranking_order="best-first")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("7 6 5\n3 4 5\n1 0", "line 2: index 5 is repeated; it is also on line 1"),
        ("7 6 5\n3 2\n1 0", "line 3: the file ends with index 4 missing"),
        ("7 6 5\n3 9 2\n1 0", "line 2: index 9 is out of range and 4 is missing"),
        (AFF3CT.replace(" 1 0", ""), "line 1: it announces 8 indices but holds 6, ending on line 4"),
        (SIONNA.replace("4;3\r\n", ""), "line 5: rank 5 stands where 4 is due"),
        (SIONNA.replace("0;0", "0;n/a"), "line 1: 'n/a' is not an index"),
        (SIONNA.replace("3;4", "3;"), "line 4: this row of the table must hold two numbers"),
        ("3 7 6 5 4 2 1 0", "give ranking_order"),
        ("no numbers", "no indices"),
    ],
)
def test_a_faulty_ranking_is_refused_with_the_line(text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text)


@pytest.mark.parametrize("length", [1, 2, 4, 64])
@pytest.mark.parametrize("form", ["best-first", "worst-first", "aff3ct", "sionna"])
def test_every_form_reads_back(form, length):
    ranking = Code.classical(length, 0).ranking()
    write_ranking(ranking, "ranking", form=form)
    assert read_ranking("ranking", ranking_order=form if form.endswith("first") else None) == ranking


@pytest.mark.filterwarnings("ignore::circuits.PolarWarning")
@given(damaged(AFF3CT.encode()) | damaged(SIONNA.encode()))
def test_a_damaged_file_gives_a_ranking_or_our_own_error(data):
    Path("ranking").write_bytes(data)
    with suppress(InputError):
        ranking = read_ranking("ranking")
        assert sorted(ranking) == list(range(len(ranking)))
