"""The kinds of question that a sheet can ask. Each makes, shows and marks its own instances."""

from automata.teaching.worksheets.questions.catalogue import KINDS, rebuild

__all__ = ["KINDS", "rebuild"]
