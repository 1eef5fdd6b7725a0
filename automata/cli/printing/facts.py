"""The lines with which commands say what code and block they work on."""

from typing import Any

from automata import Block
from automata.model.alphabets.base import alphabet_of
from automata.model.decoding.base import Scheme
from circuits.channels import Medium
from circuits.lengths.fitted import AnyCode, FittedCode, chain_of, mother_of, one_segment
from circuits.support.orders import Order
from circuits.support.text.words import abridge, abridge_apart

Facts = list[tuple[str, object]]


def code_facts(code: AnyCode) -> Facts:
    mother = mother_of(code)
    facts: Facts = [("code", f"{abridge(str(mother), 41)}  (N = {mother.length:,}, K = {mother.bits:,})")]
    return facts + ([("sent", fit_words(code))] if isinstance(code, FittedCode) else [])


def fit_words(code: FittedCode) -> str:
    """
    >>> fit_words(FittedCode.for_5g("broadcast"))
    "E = 864 bits, by repetition of 352; 5G's broadcast"
    """
    change = abs(one_segment(code).length - code.mother.length)
    how = f", by {code.fit} of {change:,}" if change else ""
    if (chain := chain_of(code)) is None:
        return f"E = {code.length:,} bits{how}"
    rnti = "" if chain.rnti is None else f", with RNTI {chain.rnti}"
    segments = " in each of two segments" * (chain.segments > 1 and change > 0)
    return f"E = {code.length:,} bits{how}{segments}; 5G's {chain.link}{rnti}"


def decoder_facts(scheme: Scheme) -> Facts:
    """The line that names the decoder. Plain successive cancellation gets none."""
    return [("decoder", scheme.label)] if scheme.label else []


def channel_keys(channel: Medium) -> dict[str, Any]:
    """What JSON and tables say of the channel of a code. The erasure channel goes by its Z alone."""
    return {"erasure": channel.erasure} | (channel.keys if channel.erasure is None else {})


def method_facts(channel: Medium, depth: int) -> Facts:
    """Nothing where Z is exact."""
    return [("Z is from", method)] if (method := channel.z_method(depth)) else []


def order_facts(order: Order, classical: bool) -> Facts:
    """Whoever chose a code by its length is likely to hold our words against a textbook's."""
    if order == "natural":
        return [("order", "natural, as in textbooks" + "  (--order paper gives the paper's)" * classical)]
    return [("order", "the paper's  (--order natural gives that of textbooks)")] if classical else []


def block_facts(block: Block, decoded: str = "", *, classical: bool = False) -> Facts:
    """The message is abridged so that it can be told from `decoded`."""
    facts = code_facts(block.sent_code) + (
        [] if chain_of(block.sent_code) else order_facts(block.order, classical)
    )
    unknown = "not known: several fit" if block.medium.erases else "not known"
    message = unknown if block.stand_in else words(block.message, decoded)[0]
    return [
        *facts,
        *alphabet_of(block).facts(block),
        ("message", message + ("  (systematic)" if block.systematic else "")),
    ]


def words(*compared: str) -> list[str]:
    return [word or "(empty)" for word in abridge_apart(compared)]
