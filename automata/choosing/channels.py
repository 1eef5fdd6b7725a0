"""The options that choose a channel."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from automata.choosing.options import CHANNEL, Option, Options
from circuits import AWGN, BSC, InputError
from circuits.channels import Channel
from circuits.support.text import values

#: Each option, and how its text becomes a channel. The second argument is its name in a message.
CHANNELS: dict[str, Callable[[str, str], Channel]] = {
    "erasure": values.probability,
    "crossover": lambda text, name: BSC(values.crossover(text, name)),
    "ebn0": lambda text, name: AWGN(ebn0=values.decibels(text, name)),
    "esn0": lambda text, name: AWGN(esn0=values.decibels(text, name)),
}


def channel_named(option: str, text: str | float, spelled: str | None = None) -> Channel:
    """The channel that one of the four options chooses with this value.

    >>> channel_named("crossover", "11%"), channel_named("erasure", 0.25)
    (BSC(crossover=0.11), 0.25)
    """
    return CHANNELS[option](str(text), spelled or option)


def option_of(channel: Channel) -> str:
    """The option that chooses this channel. Of Eb/N0 and Es/N0, the first that it knows.

    >>> option_of(AWGN(esn0=1)), option_of(0.5)
    ('esn0', 'erasure')
    """
    return next((name for name in CHANNELS if getattr(channel, name, None) is not None), "erasure")


@dataclass(frozen=True)
class ChannelOptions(Options):
    """One channel. With no option it erases half of the bits."""

    erasure: Annotated[
        str | None, Option("Z", "Erase bits: 0.35 or golden (the paper's). Default 0.5.", CHANNEL)
    ] = None
    crossover: Annotated[str | None, Option("P", "Flip bits with this chance, up to 1/2.", CHANNEL)] = None
    ebn0: Annotated[str | None, Option("DB", "Add Gaussian noise: Eb/N0, per message bit.", CHANNEL)] = None
    esn0: Annotated[str | None, Option("DB", "Add Gaussian noise: Es/N0, per channel use.", CHANNEL)] = None

    @property
    def channel_option(self) -> str:
        """Which of the four is given, or "erasure"."""
        if len(given := self.given(*CHANNELS)) > 1:
            raise InputError(f"{given[0]} and {given[1]} each choose the channel; give only one of them")
        return next((name for name in CHANNELS if self.given(name)), "erasure")

    @property
    def given_channel(self) -> Channel:
        """The channel as typed, so with only one of Eb/N0 and Es/N0."""
        name = self.channel_option
        text = getattr(self, name)
        return 0.5 if text is None else channel_named(name, text, self.spell(name))
