"""What a channel is: `Channel`, which a user extends, and `Medium`, which the rest of the project asks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, ClassVar, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from circuits.channels.laws import Law, Struck
from circuits.channels.rows import Channels, Floats
from circuits.support.errors import InputError
from circuits.support.orders import Order, bit_reversal
from circuits.support.text.words import abridge

#: The field of a block that holds what its channels did.
Harm = Literal["erased", "flipped", "llr"]


class Channel:
    """The base class of channels with binary input. For your own, subclass it and write `transmit`.

    A channel may be asymmetric, have memory, or differ by position. Its fields tell it from others of its
    class in saved results, so a frozen dataclass suits it best. It should keep no state from one call to the
    next.

    Attributes:
        order: The order of the positions in the words that `transmit` sees: "paper" or "natural".
        symmetric: Set this to True if the noise does not depend on the word. Sweeps may then send only zeros,
            which is quicker.
        erases: Set this to True if it only erases, so that every ratio is 0 or infinite. The automata then
            work on the paper's symbols 0, 1 and ?, and the decoders for erasures take it.

    Examples:
        >>> from dataclasses import dataclass
        >>> @dataclass(frozen=True)
        ... class Laplace(Channel):
        ...     scale: float
        ...     def transmit(self, codewords, rng):
        ...         y = 1 - 2.0 * codewords + rng.laplace(0, self.scale, codewords.shape)
        ...         return (abs(y + 1) - abs(y - 1)) / self.scale
        >>> Laplace(0.5).transmit(np.array([[0, 1]]), np.random.default_rng(1)).shape
        (1, 2)
    """

    order: ClassVar[Order] = "paper"
    symmetric: ClassVar[bool] = False
    erases: ClassVar[bool] = False

    def transmit(self, codewords: NDArray[Any], rng: np.random.Generator) -> ArrayLike:
        """Send codewords through the channel.

        Args:
            codewords: An array of 0 and 1, with one block in each row.
            rng: The source of all randomness, so that a seed fixes the result.

        Returns:
            The log-likelihood ratios (LLRs) ln(P(0)/P(1)) that arrive, in the same shape. An erasure is 0.

        Examples:
            >>> from circuits import BEC
            >>> BEC(0).transmit(np.array([[0, 1]]), np.random.default_rng(1)).tolist()
            [[inf, -inf]]
        """
        raise NotImplementedError


class Axis(NamedTuple):
    """A figure that chooses a channel. Options, addresses, menus, sweeps and plots are built from these."""

    key: str  #: its option, its keyword, and its key in JSON
    kind: str  #: of the channel
    channel: Callable[[float], Medium]  #: the channel at a level
    read: Callable[[float | str, str], float]  #: a level from what was typed, and its name in a message
    symbol: str
    title: str  #: under a plot
    ends: tuple[float, float]  #: the worst level and the best
    metavar: str
    help: str  #: of its option
    sweep_help: str  #: of its option in a sweep
    menu: str  #: its entry in the player's menu of channels
    example: str  #: a typical level
    prefix: str  #: of the names of saved failures
    unit: str = ""

    @property
    def heading(self) -> str:
        return self.symbol + (f" ({self.unit})" if self.unit else "")

    def say(self, levels: Iterable[float]) -> str:
        """
        >>> from circuits.channels import AXES
        >>> AXES["ebn0"].say([1, 2.5]), AXES["erasure"].say([0.3])
        ('Eb/N0 = 1, 2.5 dB', 'Z = 0.3')
        """
        return f"{self.symbol} = {abridge(', '.join(f'{level:g}' for level in levels))} {self.unit}".rstrip()

    def level(self, channel: Channel | float) -> float:
        """Where a channel lies on this axis. A plain number is a level already."""
        return float(getattr(channel, self.key) if isinstance(channel, Channel) else channel)

    def shannon_limit(self, rate: float) -> float:
        """The level at which the capacity is this rate, which lies strictly between 0 and 1.

        >>> from circuits.channels import AXES
        >>> [round(axis.shannon_limit(0.5), 3) for axis in AXES.values()]
        [0.5, 0.11, 0.187, -2.823]
        """
        worse, better = self.ends
        for _ in range(50):
            middle = (worse + better) / 2
            too_low = self.channel(middle).at_rate(rate).exact_capacity < rate
            worse, better = (middle, better) if too_low else (worse, middle)
        return better


class Medium(Channel):
    """A channel that can answer all that codes, engines and views ask of one.

    Ours are subclasses of this. A user's is wrapped in one, so that no name of theirs can clash with these.
    """

    kind: ClassVar[str]  #: its name in JSON and in files
    axes: ClassVar[tuple[Axis, ...]] = ()
    erasure: float | None = None  #: the chance of an erasure, on the binary erasure channel alone

    @classmethod
    def of_keys(cls, keys: Mapping[str, Any]) -> Medium:
        """The channel whose `keys` these are."""
        (axis,) = cls.axes
        if keys.get(axis.key) is None:
            raise InputError(f"the channel {cls.kind} needs its {axis.key}")
        return axis.channel(keys[axis.key])

    @property
    def keys(self) -> dict[str, Any]:
        """What JSON and saved files say of it."""
        return {"channel": self.kind} | {axis.key: getattr(self, axis.key) for axis in self.axes}

    @property
    def axis(self) -> Axis | None:
        """The axis along which it was most likely given, if an option can choose it."""
        return next((axis for axis in self.axes if getattr(self, axis.key) is not None), None)

    @property
    def setting(self) -> str:
        """The channel in a few words that can follow "at", such as Z = 0.5."""
        return ", ".join(f"{axis.symbol} = {axis.level(self):.6g}" for axis in self.axes)

    @property
    def given(self) -> Channel | None:
        """The object by which a user knows this channel, or None if ratios were given without one."""
        return self

    @property
    def law(self) -> Law | None:
        """The law of each ratio that arrives for a 0, if it is one that the engines can draw themselves."""
        return None

    @property
    def harm(self) -> Harm:
        """The field in which a block keeps what this channel did."""
        return "erased" if self.erases else "flipped" if isinstance(self.law, Struck) else "llr"

    def transmit(self, codewords: NDArray[Any], rng: np.random.Generator) -> Floats:
        assert self.law is not None
        ratios = self.law.draw(np.shape(codewords), rng)
        return np.where(codewords, 0.0 - ratios, ratios)

    def send(self, codewords: NDArray[Any], order: Order, rng: np.random.Generator) -> Floats:
        """Like `transmit`, for words whose positions are in this `order`, which may not be the channel's."""
        if order == self.order:
            return self.transmit(codewords, rng)
        positions = bit_reversal(codewords.shape[1])
        return self.transmit(codewords.take(positions, axis=1), rng).take(positions, axis=1)

    def at_rate(self, rate: float | Fraction) -> Medium:
        """This channel as a code of this rate meets it. Most channels do not depend on the code."""
        return self

    def require_no_rate(self, work: str, instead: str = "") -> None:
        """Refuse `work` whose outcome is the rate, if the channel depends on the rate."""

    @property
    def has_z(self) -> bool:
        """Whether enough is known of it to give each vertex a Z."""
        return True

    @property
    def capacity(self) -> float:
        """I(W), in bits."""
        raise NotImplementedError

    @property
    def exact_capacity(self) -> Fraction:
        """The capacity as a fraction, which has no rounding where the channel allows that."""
        return Fraction(self.capacity)

    @property
    def bhattacharyya(self) -> float:
        """Z(W)."""
        raise NotImplementedError

    def row(self, depth: int, copies: int = 1) -> Channels:
        """So many `copies` of the root of a tree of this `depth`, from which its vertices' Z follow."""
        raise NotImplementedError

    def exact_z(self, path: str) -> Fraction | None:
        """The Z of one vertex as a fraction, or None if it can only be approximated."""
        return None

    def z_method(self, depth: int) -> str | None:
        """How the Z of a tree this deep is found, or None where it is exact."""
        return None
