"""The lines with which commands say what code and block they work on."""

from automata import Block
from circuits import Code
from circuits.support.words import abridge, abridge_apart, ranges

Facts = list[tuple[str, object]]


def code_facts(code: Code) -> Facts:
    return [("code", f"{abridge(str(code), 41)}  (N = {code.length:,}, K = {code.bits:,})")]


def block_facts(block: Block, decoded: str = "") -> Facts:
    """The message is abridged so that it can be told from `decoded`."""
    facts = code_facts(block.code)
    if block.seed is not None:
        facts.append(("seed", f"{block.seed}  (Z = {block.erasure:.6g})"))
    erased = ranges(block.erased, most=8)
    return [
        *facts,
        ("erased", f"{erased}  ({len(block.erased):,} in all)" if erased.endswith("…") else erased),
        ("message", words(block.message, decoded)[0] + ("  (systematic)" if block.systematic else "")),
    ]


def words(*compared: str) -> list[str]:
    return [word or "(empty)" for word in abridge_apart(compared)]
