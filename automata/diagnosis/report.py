"""An explanation in words."""

import textwrap

from automata.diagnosis.findings import Findings
from automata.diagnosis.mending import is_useless
from automata.diagnosis.methods import method_of
from automata.diagnosis.phrases import useless_leaf
from automata.diagnosis.rnti import rnti_paragraphs

_WIDTH = 79


def text(why: Findings) -> str:
    """The whole explanation, for a terminal."""
    parts = [
        textwrap.fill(f"{title}. {body}", _WIDTH, break_on_hyphens=False) for title, body in paragraphs(why)
    ]
    if "other_rnti" not in why.details and (lines := method_of(why.block).display(why)):
        parts.insert(1, "\n".join(lines))
    return "\n\n".join(parts)


def paragraphs(why: Findings) -> list[tuple[str, str]]:
    """The explanation without its chain or its table, as titles and their paragraphs."""
    if "other_rnti" in why.details:
        return rnti_paragraphs(why)
    block, error, medium = why.block, why.block_error, why.block.medium
    told = method_of(block).paragraphs(why)
    if error and "Repair" not in dict(told) and is_useless(block, error.leaf, error.copy):
        told = [*told, ("Useless leaf", useless_leaf(block, error.leaf, error.copy))]
    told = [*told, *why.opinions]
    if why.two_messages and medium.law is None and medium.given is not None:
        limit = (
            "The messages are compared by what each channel delivered, taken as true and independent. "
            f"A decoder that knows more of {medium.setting}, such as its memory, may do better."
        )
        return [*told, ("Channel", limit)]
    return told
