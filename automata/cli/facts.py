"""The lines with which commands say what code and block they work on."""

from automata import Block
from circuits import Code
from circuits.support.words import abridge, ranges

Facts = list[tuple[str, object]]


def code_facts(code: Code) -> Facts:
    return [("code", f"{abridge(str(code), 41)}  (N = {code.length:,}, K = {code.bits:,})")]


def block_facts(block: Block) -> Facts:
    facts = code_facts(block.code)
    if block.seed is not None:
        facts.append(("seed", f"{block.seed}  (Z = {block.erasure:.6g})"))
    erased = ranges(block.erased, most=8)
    return [
        *facts,
        ("erased", f"{erased}  ({len(block.erased):,} in all)" if erased.endswith("…") else erased),
        ("message", word(block.message) + ("  (systematic)" if block.systematic else "")),
    ]


def word(symbols: str) -> str:
    return abridge(symbols) or "(empty)"
