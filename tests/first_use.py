"""A use of every kernel, after which no command has any left to compile."""

from automata.batch import decode, encode
from automata.batch.counting import Chunk, count_chunk
from circuits import Code


def use_the_engine():
    code = Code.classical(64, 32)
    for systematic in (False, True):
        decode(code, encode(code, [[1] * 32] * 100, systematic=systematic), systematic=systematic)
    for rare in (False, True):
        count_chunk(Chunk(str(code), erasure=0.4, rare=rare, seed=1, start=0, blocks=100, keep=1))
