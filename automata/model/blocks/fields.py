"""Reading the fields of a block, and refusing those that do not go together."""

from collections.abc import Iterable, Mapping

from automata.model.decoding.base import message_bits
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.channels import Medium
from circuits.channels.base import Harm
from circuits.support.errors import InputError, quote
from circuits.support.text import values
from circuits.support.text.words import count

#: What each way of saying what the channels do is for, and the field of a block that it fills.
_HOMES: dict[str, tuple[Harm, str]] = {
    "flipped": ("flipped", "a binary symmetric channel, such as BSC(0.1)"),
    "llr": ("llr", "Gaussian noise, a channel of your own or no channel; a BSC takes flipped"),
    "erased": ("erased", "the erasure channel; on noise give flipped or llr"),
    "received": ("erased", "the erasure channel; on noise give flipped or llr"),
}


def refuse_strays(medium: Medium, **given: object) -> None:
    """Refuse a keyword, such as `flipped` or `llr`, that belongs to another kind of channel."""
    for name, (harm, home) in _HOMES.items():
        if given.get(name) is not None and harm != medium.harm:
            raise InputError(f"{name} is for {home}")


def delays(given: Mapping[str, int] | Iterable[tuple[str, int]]) -> tuple[tuple[str, int], ...]:
    try:
        pairs = dict(given).items()
    except (TypeError, ValueError):
        raise InputError(f"delays must be like {{'channel:0': 3}}; got {quote(given)}") from None
    return tuple(sorted((str(name), values.whole(ticks, f"the delay of {name}", 1)) for name, ticks in pairs))


def message(given: str | Iterable[int], code: Code, crc: Crc | None) -> str:
    bits = message_bits(code.bits, crc)
    if crc is None:
        return values.bit_string(given, bits)
    sized = f"{count(bits, 'bit')}, as {crc} takes {crc.length:,} of K = {code.bits:,}"
    return values.bit_string(given, bits, sized)
