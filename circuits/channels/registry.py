"""Our channels, and the one way from whatever a caller gives to a `Medium`."""

from collections.abc import Mapping
from typing import Any

from circuits.channels.awgn import AWGN
from circuits.channels.base import Channel, Medium
from circuits.channels.bec import BEC
from circuits.channels.bsc import BSC
from circuits.channels.own import OwnChannel
from circuits.support.errors import InputError, quote
from circuits.support.text import values

#: The first is the paper's, which a plain number stands for.
CHANNELS: tuple[type[Medium], ...] = (BEC, BSC, AWGN)

AXES = {axis.key: axis for channel in CHANNELS for axis in channel.axes}
DEFAULT = BEC(0.5)

#: A channel, or the Z of an erasure channel as a number or as text.
AnyChannel = Channel | float | str


def medium_of(erasure: AnyChannel | None, channel: AnyChannel | None = None) -> Medium:
    """The channel that the keywords `erasure` and `channel` choose. Either takes any kind of channel.

    >>> medium_of("35%"), medium_of(0.5, BSC(0.1))
    (BEC(erasure=0.35), BSC(crossover=0.1))
    """
    if channel is None:
        return DEFAULT if erasure is None else _read(erasure)
    if not isinstance(channel, Channel | type):
        raise InputError(
            "channel must be like BEC(0.3), BSC(0.1) or AWGN(ebn0=2), or of your own subclass of Channel; "
            f"got {quote(channel)}"
        )
    medium = _read(channel)
    if erasure is not None and _read(erasure) not in (DEFAULT, medium):
        raise InputError("erasure and channel each choose the channel; give only one")
    return medium


def _read(given: AnyChannel | type) -> Medium:
    if isinstance(given, type):
        raise InputError(
            f"the channel {given.__name__} is a class; make one of it, as in {given.__name__}(…)"
        )
    if not isinstance(given, Channel):
        return BEC(given)
    if type(given) in CHANNELS or type(given).__module__.startswith(f"{__package__}."):
        if not isinstance(given, Medium):
            raise InputError("Channel is only a base class; subclass it, and write transmit")
        return given
    return OwnChannel(given)  # a user's subclass of one of ours too, since it may transmit otherwise


def channel_of(keys: Mapping[str, Any]) -> Medium:
    """The channel that these keys of JSON describe. With no `channel` it is the erasure channel.

    >>> channel_of(AWGN(esn0=1).keys), channel_of({"erasure": 0.25})
    (AWGN(esn0=1.0), BEC(erasure=0.25))
    """
    kinds = {channel.kind: channel for channel in CHANNELS}
    kind = keys.get("channel") or DEFAULT.kind
    values.choice(kind, "channel", *kinds)
    return kinds[kind].of_keys(keys)
