"""Reading the fields of a block, and refusing those that do not go together."""

from collections.abc import Iterable, Mapping

from automata.model.decoder_choice import DecoderChoice
from circuits import Code
from circuits.channels import BSC, Noise
from circuits.support.errors import InputError, quote
from circuits.support.text import values
from circuits.support.text.words import count


def noise(channel: Noise | None, rate: float) -> Noise | None:
    if channel is not None and not isinstance(channel, Noise):
        raise InputError(
            f"channel must be like BSC(0.1) or AWGN(ebn0=2), and Z goes in erasure; got {quote(channel)}"
        )
    return channel and channel.at_rate(rate)


def refuse_strays(
    channel: Noise | None, erased: object, flipped: object, llr: object, exact: bool, received: object = None
) -> None:
    """Each way to say what the channels do belongs to one kind of channel."""
    is_noisy, is_bsc = channel is not None or llr is not None, isinstance(channel, BSC)
    for name, is_stray, home in (
        ("flipped", flipped is not None and not is_bsc, "a binary symmetric channel, such as BSC(0.1)"),
        ("llr", llr is not None and is_bsc, "Gaussian noise or no channel; a BSC takes flipped"),
        ("erased", erased is not None and is_noisy, "the erasure channel; on noise give flipped or llr"),
        ("received", received is not None and is_noisy, "the erasure channel; on noise give flipped or llr"),
        ("exact", exact and not is_noisy, "a noisy channel; on erasures rule 1 is exact already"),
    ):
        if is_stray:
            raise InputError(f"{name} is for {home}")


def delays(given: Mapping[str, int] | Iterable[tuple[str, int]]) -> tuple[tuple[str, int], ...]:
    try:
        pairs = dict(given).items()
    except (TypeError, ValueError):
        raise InputError(f"delays must be like {{'channel:0': 3}}; got {quote(given)}") from None
    return tuple(sorted((str(name), values.whole(ticks, f"the delay of {name}", 1)) for name, ticks in pairs))


def message(given: str | Iterable[int], code: Code, choice: DecoderChoice) -> str:
    bits = choice.message_bits(code.bits)
    if choice.crc is None:
        return values.bit_string(given, bits)
    sized = f"{count(bits, 'bit')}, as {choice.crc} takes {choice.crc.length:,} of K = {code.bits:,}"
    return values.bit_string(given, bits, sized)
