"""The kinds of question that a sheet can ask. Each makes, shows and marks its own instances."""

from automata.teaching.worksheets.questions.catalogue import KINDS, intro, rebuild

__all__ = ["KINDS", "intro", "rebuild"]
