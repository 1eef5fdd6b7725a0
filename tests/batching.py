"""The batch engine's inner values, made from the keywords that its public functions take."""

from automata import Block
from automata.batch.choices import Decoding
from automata.batch.counting import Chunk
from automata.batch.searching import find_failure
from automata.model.decoding.base import Use
from automata.model.decoding.keywords import scheme_of
from circuits.channels import medium_of


def decoding_by(decoder="sc", systematic=False, bit_errors=False, **keywords):
    return Decoding(scheme_of(decoder, keywords, use=Use.COUNTING), systematic, bit_errors)


def chunk_of(code, channel, rare, seed, start, blocks, keep=0, decoding=None):
    return Chunk(str(code), medium_of(channel), decoding or decoding_by(), rare, seed, start, blocks, keep)


def failure_of(code, channel, seed=None, most_blocks=None, **mode):
    block = Block.draw(code, channel=medium_of(channel), seed=seed, **mode)
    return find_failure(block, seed=seed, most_blocks=most_blocks)
