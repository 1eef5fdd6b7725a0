"""A wrong decision on a noisy channel."""

from automata.decoders.sc.diagnosis.noise import analysis, words
from automata.diagnosis.methods import Method

METHOD = Method(
    analysis.find, analysis.of_changed, words.paragraphs, words.display, analysis.keys, saves=analysis.saves
)
