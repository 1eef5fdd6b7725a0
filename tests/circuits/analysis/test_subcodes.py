from hypothesis import given

from automata import Block, Simulation
from circuits import Code
from circuits.analysis.subcodes import REPETITION, subcodes
from tests.support import codes


def subtree(code, path):
    letters = {"split": "2", "frozen": "F", "utilized": "U"}
    return Code("".join(letters[each.role] for each in code.vertices() if each.path.startswith(path)))


@given(codes())
def test_each_subcode_has_the_codewords_of_its_kind(code):
    for path, kind, length, devices in subcodes(code):
        part = subtree(code, path)
        assert devices == part.devices * (code.length >> len(path)) // part.length
        assert part.bits * length == part.length * (1 if kind == REPETITION else length - 1)
        codeword = Simulation.of(Block.draw(part, erased=[], seed=1)).run().codeword
        for start in range(0, part.length, length):
            ones = codeword[start : start + length].count("1")
            assert ones in (0, length) if kind == REPETITION else ones % 2 == 0


def test_the_largest_are_found_pruned_or_not():
    for text in ("222FF2FU22FU2UU", "22F2FU22FUU"):
        assert [each[:3] for each in subcodes(Code(text))] == [
            ("-", "repetition", 4),
            ("+", "single parity check", 4),
        ]
    assert subcodes(Code("2UF")) == subcodes(Code("22FF2FF")) == []
