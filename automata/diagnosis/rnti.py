"""Whether the given ratios of a downlink block of 5G carry another RNTI. No decoder is then at fault."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from automata.diagnosis.findings import Findings
from automata.model.blocks.block import Block
from circuits.analysis.encoding import as_bits
from circuits.analysis.fitting import received_word
from circuits.lengths.fitted import chain_of

#: Noise can also favour the sent message under another RNTI, but hardly by this many typical ratios.
_CLEAR_LEAD = 3


class OtherRnti(NamedTuple):
    rnti: int
    may_be_sign: bool  #: whether the opposite ratios pass with the block's own RNTI


def with_other_rnti(why: Findings) -> Findings | None:
    """The findings without all that assumes the block's RNTI, if its ratios clearly have another."""
    if why.block_error is None or (other := _other_rnti(why.block)) is None:
        return None
    found = replace(why, recoverable=None, two_messages=None, likelier=None, advantage=None)
    return found.with_details(other_rnti=other, saving_list=None, longest_list=None, saving_passes=None)


def _other_rnti(block: Block) -> OtherRnti | None:
    sent, chain = block.transmission, chain_of(block.sent_code)
    if sent is None or chain is None or chain.rnti is None or block.medium.harm != "llr":
        return None
    if block.seed is not None:  # the ratios were drawn for this very block
        return None
    from automata.batch.settings import findings  # only here, so that other blocks load no batch engine

    found = findings(sent.code, np.array([sent.llr]), other_codes=False)
    rntis = {each.negated: each.rntis[0] for each in found}
    if (rnti := rntis.get(False)) in (None, chain.rnti) or not (block.stand_in or _is_clear(block, rnti)):
        return None
    return OtherRnti(rnti, rntis.get(True) == chain.rnti)


def _is_clear(block: Block, rnti: int) -> bool:
    """Whether the ratios favour the block's message with this RNTI far more than with its own."""
    chain = chain_of(block.sent_code)
    assert chain is not None and block.transmission is not None
    other = received_word(block.code, replace(chain, rnti=rnti).check.append(block.message), (), block.order)
    ratios = np.clip(np.array(block.transmission.llr), -1e30, 1e30)
    old, new = (
        as_bits(block.transmission.matching.word(word)).astype(int) for word in (block.codeword, other)
    )
    return bool(ratios @ (old - new) > _CLEAR_LEAD * np.median(abs(ratios[ratios != 0])))


def rnti_paragraphs(why: Findings) -> list[tuple[str, str]]:
    rnti, may_be_sign = why.details["other_rnti"]
    chain = chain_of(why.block.sent_code)
    assert chain is not None
    text = (
        f"These ratios hold a word that passes the CRC with the RNTI {rnti} (0x{rnti:04X}), and this block "
        f"has {chain.rnti}. That is why it fails, and the decoder is not to blame. Give --rnti {rnti}."
    )
    if may_be_sign:
        text += f" But check that a positive ratio means 0, since their opposites pass with {chain.rnti}."
    return [("Wrong RNTI", text)]
