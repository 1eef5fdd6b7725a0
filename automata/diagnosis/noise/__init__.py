"""A wrong decision on a noisy channel."""

from automata.diagnosis.methods import Method
from automata.diagnosis.noise import analysis, words

METHOD = Method(analysis.find, analysis.of_changed, words.paragraphs, words.display, analysis.keys)
