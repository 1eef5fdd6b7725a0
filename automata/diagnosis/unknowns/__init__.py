"""What the decoder ml solved, or could not."""

from automata.diagnosis.methods import Method
from automata.diagnosis.unknowns import analysis, words

METHOD = Method(
    analysis.find, analysis.of_changed, words.paragraphs, words.display, analysis.keys, analysis.of_result
)
