"""Whether fixed point is to blame for a failure, found by decoding on floats and in wider formats."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from automata.diagnosis.findings import Findings, Offer
from automata.model.blocks.block import Block, with_decoder
from automata.model.decoding.base import Scheme
from automata.model.fixed import WIDEST, Format

#: Whether the block's decoder saves it in this format, which may be wider than any that a user can ask for.
#: None stands for floats.
Saves = Callable[[Block, Format | None], bool]

SUMS, CHANNELS, ROUNDING = "sum clipping", "channel clipping", "rounding"
#: The bits to add to Qi, Qc and Qf in order to lessen each fault.
_REMEDIES = {SUMS: (1, 0, 0), CHANNELS: (1, 1, 0), ROUNDING: (1, 1, 1)}
_ALL_REMEDIES = (3, 2, 1)
_UNCLIPPED_INNER, _UNCLIPPED_CHANNEL = 60, 32
_KEYS = ("saved_by_floats", "fixed_fault", "saving_format")
_TITLE = "Fixed point"


def in_format(scheme: Scheme, fixed: Format | None) -> Scheme:
    return replace(scheme, fixed=fixed)  # type: ignore[type-var]


def on_floats(block: Block) -> Block:
    """The same block, for asking a decoder that has no fixed point."""
    return with_decoder(block, in_format(block.scheme, None)) if block.scheme.fixed else block


def with_floats(why: Findings, saves: Saves | None) -> Findings:
    """Add what floats would have done, if the block failed in fixed point and its message is known."""
    block, fixed = why.block, why.block.scheme.fixed
    if fixed is None or saves is None or why.block_error is None or block.stand_in:
        return why
    if not saves(block, None):
        text = "Floats would not have saved the block: on the real ratios the same decoder fails too."
        return why.with_details(saved_by_floats=False).with_opinion(_TITLE, text)
    fault = _fault(block, fixed, saves)
    tried = list(dict.fromkeys(_wider(fixed, fault)))
    wider = next((each for each in tried if saves(block, each)), None)
    luck = ", though only by luck, since another message is at least as likely" * bool(why.two_messages)
    text = f"Floats would have saved the block{luck}. {_blame(fixed, fault)}"
    if wider:
        text += f" Decoding again shows that the format {wider} saves it."
    elif tried:
        text += f" No wider format that was tried saves it, up to {max(tried)}."
    floats = Offer(in_format(block.scheme, None), "Try floats", "To see floats save it", "explain")
    why = why.with_details(saved_by_floats=True, fixed_fault=fault, saving_format=wider and str(wider))
    why = why.with_opinion(_TITLE, text, floats)
    if wider is None:
        return why
    offer = Offer(in_format(block.scheme, wider), f"Try {wider}", f"To see {wider} save it", "explain")
    return replace(why, offers=(*why.offers, offer))


def precision_keys(why: Findings) -> dict[str, Any]:
    """What JSON says of all this, for a block in fixed point."""
    return {key: why.details.get(key) for key in _KEYS} if why.block.scheme.fixed else {}


def _fault(block: Block, fixed: Format, saves: Saves) -> str:
    """Lift the limit on the sums, and then also that on the channels. What is left is rounding."""
    if saves(block, fixed._replace(inner=_UNCLIPPED_INNER)):
        return SUMS
    is_saved = saves(block, Format(_UNCLIPPED_INNER, _UNCLIPPED_CHANNEL, fixed.fraction))
    return CHANNELS if is_saved else ROUNDING


def _wider(fixed: Format, fault: str) -> Iterator[Format]:
    """A few formats that remedy this fault, and then a few that remedy all three."""
    for remedy, multiples in ((_REMEDIES[fault], (1, 2, 3, 4)), (_ALL_REMEDIES, (1, 2, 4))):
        for times in multiples:
            inner, channel, fraction = (bits + times * more for bits, more in zip(fixed, remedy, strict=True))
            channel = min(channel, WIDEST)
            fraction = min(fraction, fixed.fraction + channel - fixed.channel)  # the range must not shrink
            if (wider := Format(min(inner, WIDEST), channel, fraction)) != fixed:
                yield wider


def _blame(fixed: Format, fault: str) -> str:
    if fault == SUMS:
        return (
            f"Clipping the sums to ±{fixed.most_inner} is to blame: the same whole numbers from the channels "
            "save it if no sum is clipped."
        )
    if fault == CHANNELS:
        return (
            f"Clipping the channels' values to ±{fixed.most_channel} is to blame: it still fails if no sum "
            "is clipped, and is saved if no channel is clipped either."
        )
    step = f"multiples of 1/{2**fixed.fraction}" if fixed.fraction else "whole numbers"
    return f"Rounding the ratios to {step} is to blame: it fails even if nothing is clipped."
