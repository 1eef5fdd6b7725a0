"""An explanation in words."""

import textwrap

from automata.diagnosis.findings import Findings
from automata.diagnosis.methods import method_of

_WIDTH = 79


def text(why: Findings) -> str:
    """The whole explanation, for a terminal."""
    parts = [
        textwrap.fill(f"{title}. {body}", _WIDTH, break_on_hyphens=False) for title, body in paragraphs(why)
    ]
    if lines := method_of(why.block).display(why):
        parts.insert(1, "\n".join(lines))
    return "\n\n".join(parts)


def paragraphs(why: Findings) -> list[tuple[str, str]]:
    """The explanation without its chain or its table, as titles and their paragraphs."""
    return method_of(why.block).paragraphs(why)
