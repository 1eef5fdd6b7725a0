"""A use of successive cancellation on every channel, after which such a command compiles nothing."""

from automata.batch import decode, encode
from automata.batch.kinds import count_chunk
from circuits import Code
from circuits.channels import AWGN, BSC
from tests.batching import chunk_of


def use_the_engine():
    code = Code.classical(64, 32)
    for systematic in (False, True):
        decode(code, encode(code, [[1] * 32] * 100, systematic=systematic), systematic=systematic)
    decode(code, [[1.5] * 64] * 100, soft=True)
    for channel, rare in ((0.4, False), (0.4, True), (BSC(0.1), False), (AWGN(esn0=0), False)):
        count_chunk(chunk_of(str(code), channel, rare, seed=1, start=0, blocks=100, keep=1))
