"""A decoder for a code that brings its own check, as those of 5G do."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from automata.model.decoding.base import CRC, Decoder, Scheme
from automata.model.decoding.keywords import Name
from automata.model.decoding.registry import DECODERS, DEFAULT, decoder_classes
from circuits.lengths.fitted import AnyCode, chain_of, check_of
from circuits.support.errors import InputError


def with_check(
    code: AnyCode | None, decoder: Decoder | str | None, keywords: Mapping[str, Any]
) -> tuple[Decoder | str | None, Mapping[str, Any]]:
    """The first two arguments of `scheme_of`, with the code's own check as the CRC, if it has one."""
    if code is None or (chain := chain_of(code)) is None:
        return decoder, keywords
    decoder = decoder.scheme if isinstance(decoder, Name) else decoder
    check, given = check_of(code, keywords.get("crc")), dict(keywords)
    if isinstance(decoder, Scheme) and type(decoder) in decoder_classes():  # by name, it can be given a CRC
        check_of(code, decoder.crc)
        given = {knob.field: value for knob, value in decoder.settings.items()} | {
            field: value for field, value in given.items() if value not in (None, False)
        }
        decoder = decoder.name
    elif isinstance(decoder, Scheme) and CRC in decoder.settings:
        check_of(code, decoder.crc)
        decoder = replace(decoder, crc=None)  # type: ignore[type-var]
    word = decoder.strip().lower() if isinstance(decoder, str) else DEFAULT
    takers = [each for each in decoder_classes() if CRC in each.knobs]
    if chain.parity_bits:
        takers = [each for each in takers if each.takes_parity_bits]
    names = [DEFAULT, *(name for each in takers for name in (each.name, *each.aliases))]
    if word not in names and any(word in (each.name, *each.aliases) for each in decoder_classes()):
        what = "parity-check bits" if chain.parity_bits else "CRC"
        others = ", ".join(name for name in DECODERS if name in names)
        raise InputError(f"the decoder {word} cannot use the {what} of this code of 5G; choose from {others}")
    return decoder, given | {"crc": check}
