"""The options that choose a channel. There is one for each axis in the registry of channels."""

from dataclasses import dataclass

from automata.choosing.options import CHANNEL, Option, Options, offering
from circuits import InputError
from circuits.channels import AXES, Axis, Medium
from circuits.channels.registry import DEFAULT


def channel_at(axis: Axis, text: str | float, spelled: str | None = None) -> Medium:
    """The channel that an option chooses with this value. `spelled` is the option's name in a message.

    >>> channel_at(AXES["crossover"], "11%")
    BSC(crossover=0.11)
    """
    return axis.channel(axis.read(str(text), spelled or axis.key))


@dataclass(frozen=True)
@offering({key: (str, Option(axis.metavar, axis.help, CHANNEL)) for key, axis in AXES.items()})
class ChannelOptions(Options):
    """The options that choose one channel. The default is a BEC that erases half of the bits."""

    @property
    def given_axis(self) -> Axis | None:
        """The axis whose option is given, if one is."""
        if len(given := self.given(*AXES)) > 1:
            raise InputError(f"{given[0]} and {given[1]} each choose the channel; give only one of them")
        return next((axis for key, axis in AXES.items() if self.given(key)), None)

    @property
    def given_channel(self) -> Medium:
        """The channel as typed, before a code's rate is known."""
        axis = self.given_axis
        return DEFAULT if axis is None else channel_at(axis, getattr(self, axis.key), self.spell(axis.key))
