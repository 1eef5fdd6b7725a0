"""A lost bit on the erasure channel."""

from automata.decoders.sc.diagnosis.erasure import analysis, words
from automata.diagnosis.methods import Method

METHOD = Method(analysis.find, analysis.of_changed, words.paragraphs, words.display)
