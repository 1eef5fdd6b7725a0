"""A blank, and the forms that an answer can have. Questions and pages both build on it."""

from typing import Literal, NamedTuple

Form = Literal["bit", "symbol", "number", "whole", "word", "channels", "choice"]


class Blank(NamedTuple):
    """One place for an answer. It tells the form of the answer, and nothing of its value."""

    id: str  #: unique on the sheet, and beginning with the question's name and a full stop
    label: str  #: plain text that names the blank without its picture
    form: Form
    length: int = 0  #: of a `word`, in symbols; for `channels`, how many channels there are
    options: tuple[str, ...] = ()  #: of a `choice`; for a `word`, its symbols; else words such as "none"
