"""What is said of a frozen set's conventions must be true."""

from pathlib import Path

import pytest

from circuits import Code, PolarWarning, read_frozen, read_ranking, write_frozen, write_ranking
from circuits.support.orders import bit_reversal
from tests.support import DATA, cli


@pytest.mark.parametrize("marks", ["", "--marks frozen"])
@pytest.mark.parametrize("name", ["shortened-16-to-10.txt", "shortened-16-to-12.txt"])
def test_a_shortened_code_gets_no_warning(name, marks):
    status, _, said = cli(f"info --length 16 {marks} --frozen", DATA / "advice" / name)
    assert (status, said) == (0, "")


@pytest.mark.parametrize("tail", [range(64), bit_reversal(64).tolist()], ids=["natural", "bit-reversed"])
def test_no_way_of_shortening_is_doubted(tail):
    for sent in range(33, 64, 3):
        cut = list(tail[sent:])
        ranking = [leaf for leaf in Code.classical(64, 32).ranking() if leaf not in cut] + cut
        write_ranking(ranking, "ranking.txt")
        assert list(read_ranking("ranking.txt", ranking_order="best-first")) == ranking
        for bits in (1, sent // 2, sent - 1):
            write_frozen(code := Code.from_frozen(64, ranking[bits:]), "frozen.txt")
            assert read_frozen("frozen.txt", 64) == code


def test_stated_marks_are_believed():
    Path("set").write_text("3 5 6 7")
    assert read_frozen("set", 8, marks="frozen", count_from=0).frozen == (3, 5, 6, 7)


@pytest.mark.parametrize("bits", range(8, 60, 4))
def test_following_the_advice_gives_the_code(bits):
    code = Code.classical(64, bits)
    write_frozen(code, "set", marks="utilized")
    with pytest.warns(PolarWarning, match='inverted.*marks="utilized"'):
        read_frozen("set", 64, count_from=0)
    assert read_frozen("set", 64, count_from=0, marks="utilized") == code
    read_frozen("set", 64, count_from=0, marks="frozen")  # which no reversal of bits would mend
