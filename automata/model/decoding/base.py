"""What a decoder is: `Decoder`, which a user extends, and `Scheme`, which the engines and views ask."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from enum import IntEnum
from importlib import import_module
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from automata.model.fixed import Format, read_format
from circuits import Code
from circuits.analysis.crc import NAMED, Crc, doubt_top_bit
from circuits.circuit import require_automata_length
from circuits.support import limits, spelling
from circuits.support.errors import InputError
from circuits.support.orders import Order
from circuits.support.text import values

#: Generator functions of the ports, by the name or the kind of the automata that they replace.
Generators = Mapping[str, Callable[[Any], Any]]
MOST_PASSES = 1000


class Decoder:
    """The base class of decoders. For your own, subclass it and write `decode`, `devices` or both.

    Its fields tell it from others of its class in saved results, so a frozen dataclass suits it best.

    Attributes:
        order: The order of the positions in the words that `decode` sees: "paper" or "natural".

    Examples:
        >>> class Signs(Decoder):
        ...     def decode(self, code, llr):
        ...         return llr.sum(axis=1, keepdims=True) < 0  # right for a repetition code
        >>> Signs().decode(Code("2FU"), np.array([[-1.5, 0.5]]))
        array([[ True]])
    """

    order: ClassVar[Order] = "paper"

    def decode(self, code: Code, llr: NDArray[np.float64]) -> ArrayLike:
        """Decode many blocks at once.

        Args:
            code: The code of the blocks.
            llr: A row of N log-likelihood ratios for each block. On erasures they are 0 or infinite.

        Returns:
            A row of K bits for each block, with `automata.batch.ERASED` where it gives up.

        Examples:
            >>> from automata import SC
            >>> SC().decode(Code("2FU"), np.array([[-1.5, 0.5]]))
            array([[1]], dtype=uint8)
        """
        raise NotImplementedError

    def devices(self) -> Generators:
        """Give the automata in which this decoder differs from SC, so that it can be stepped through.

        It is called once for each run, so the automata may share state that it makes.

        Returns:
            Generator functions of the ports, under "decoder", "receiver" or the name of one such automaton.

        Examples:
            >>> Decoder().devices()  # by default, none differs
            {}
        """
        return {}


class Use(IntEnum):
    """How much a command does with a decoder. It takes the options of its own level and of those below."""

    NAMING = 0  #: it only needs to know which decoder is meant, as `encode` and `info` do
    DECODING = 1
    COUNTING = 2  #: it counts errors, as `sweep` does


class Knob(NamedTuple):
    """A field of one or more decoders. Options, addresses, traces, JSON and menus are built from these."""

    field: str  #: its keyword in Python
    key: str  #: its option, and its key in addresses, traces and JSON
    type: type  #: of its option: int, str, or bool for a flag
    metavar: str | None
    help: str
    read: Callable[[Any, str], Any]  #: its value from what was given, and its name in a message
    use: Use = Use.NAMING
    on_erasures: str = ""  #: why it means nothing on erasures, if that is so
    doubt: Callable[[Any], None] | None = None  #: warns of a value that a caller in Python may not have meant
    label: str = ""  #: beside its box in the player
    examples: tuple[str, ...] = ()  #: that the player suggests

    def of_keyword(self, given: object, name: str) -> Any:
        """Like `read`, for a value that is given in Python."""
        if self.doubt:
            self.doubt(given)
        return self.read(given, name)


def flag(given: object, _: str) -> bool:
    return bool(given)


CRC = Knob(
    "crc",
    "crc",
    str,
    "CRC",
    "End the K bits with crc6, crc11, … or 0xE21.",
    lambda given, _: Crc.of(given),
    doubt=doubt_top_bit,
    label="CRC",
    examples=tuple(NAMED),
)
EXACT = Knob(
    "exact",
    "exact",
    bool,
    None,
    "On noise: the exact rule 1, not min-sum.",
    flag,
    Use.DECODING,
    on_erasures="on erasures rule 1 is exact already",
    label="exact",
)
FIXED = Knob(
    "fixed",
    "fixed",
    str,
    "Qi,Qc,Qf",
    "On noise: fixed point. The bits of an inner value, of a channel's, and of their fraction.",
    read_format,
    Use.DECODING,
    on_erasures="on erasures there are no numbers to round",
    label="fixed point",
    examples=("6,5,1", "8,6,1", "5,4,0"),
)
PASSES = Knob(
    "passes",
    "passes",
    int,
    "T",
    "Make at most this many passes.",
    lambda given, name: values.whole(given, name, 1, MOST_PASSES),
    Use.DECODING,
    label="passes",
    examples=("4",),
)


class Scheme(Decoder):
    """A decoder that can answer all that the engines and views ask of one.

    Each of ours is a frozen dataclass whose fields are its `knobs`, in a folder of `automata.decoders`. The
    rest of that folder is loaded when it is first needed. A user's decoder is wrapped in one of these.
    """

    name: ClassVar[str]  #: in options and files
    aliases: ClassVar[tuple[str, ...]] = ()  #: other names that choose it
    title: ClassVar[str]  #: what it is, in a few words
    knobs: ClassVar[tuple[Knob, ...]] = ()
    #: The fields that choose this decoder when no decoder is named.
    chosen_by: ClassVar[tuple[str, ...]] = ()
    #: The values that it has when it is chosen so, for fields that must be given when it is named.
    unnamed: ClassVar[Mapping[str, Any]] = {}
    #: Other tools' options for it, without their dashes, and what is typed here.
    hints: ClassVar[Mapping[str, str]] = {}
    #: The keys of an address that only its panel in the player acts on, each with a check of its value.
    view_keys: ClassVar[Mapping[str, Callable[[str], object]]] = {}
    #: How a message names it by its `breadth`.
    breadth_words: ClassVar[str] = "a decoder of breadth {}"
    #: Why it does not decode noise, if that is so.
    on_noise: ClassVar[str] = ""
    #: Whether it is successive cancellation, which the union bound is about and which goes without saying.
    is_plain: ClassVar[bool] = False
    #: Whether on erasures it fails only when two messages fit the received word.
    is_optimal: ClassVar[bool] = False
    #: Whether its receivers reply what the earlier bits imply, for the bits that its CRC lists as `implied`.
    takes_parity_bits: ClassVar[bool] = False

    crc: Crc | None = None  #: it takes the last of the K bits
    exact: bool = False  #: whether rule 1 is exact on noise, and not min-sum
    fixed: Format | None = None  #: its format, if it works on whole numbers

    def __init_subclass__(cls) -> None:
        for knob in cls.knobs:
            spelling.learn_option(knob.key, knob.field, is_switch=knob.type is bool)
        if "name" in vars(cls):
            spelling.learn_values(cls.name, *cls.aliases)

    @classmethod
    def needs(cls) -> list[Knob]:
        """The knobs that have no default."""
        return [knob for knob in cls.knobs if not hasattr(cls, knob.field)]

    def __post_init__(self) -> None:
        for knob in self.knobs:
            if (given := getattr(self, knob.field)) is not None:
                object.__setattr__(self, knob.field, knob.of_keyword(given, knob.field))

    def decode(self, code: Code, llr: NDArray[np.float64]) -> NDArray[np.uint8]:
        # The batch engine stands above this module, and is loaded like any other part.
        bits: NDArray[np.uint8] = import_module("automata.batch.coding").decode_ratios(self, code, llr)
        return bits

    @property
    def folder(self) -> str:
        """The package that holds its parts."""
        return type(self).__module__

    @property
    def settings(self) -> dict[Knob, Any]:
        """The knobs that are set, with their values."""
        given = {knob: getattr(self, knob.field) for knob in self.knobs}
        return {knob: value for knob, value in given.items() if value is not None and value is not False}

    def for_use(self, use: Use) -> Scheme:
        """The same decoder without the settings that only a higher use has."""
        unused = {knob.field: getattr(type(self), knob.field) for knob in self.settings if knob.use > use}
        return replace(self, **unused) if unused else self  # type: ignore[type-var]

    @property
    def keys(self) -> dict[str, Any]:
        """What addresses, traces and JSON say of it. Its name is left out where that goes without saying."""
        is_implied = self.is_plain or any(knob.field in self.chosen_by for knob in self.settings)
        values = {
            knob.key: each if knob.type is not str else str(each) for knob, each in self.settings.items()
        }
        return ({} if is_implied else {"decoder": self.name}) | values

    @property
    def label(self) -> str:
        """Its name for people, without its flags. Successive cancellation has none."""
        return "" if self.is_plain else self.name

    @property
    def flags(self) -> list[str]:
        return [knob.key for knob in self.settings if knob.type is bool]

    @property
    def words(self) -> list[str]:
        """Its name and its settings as lower-case words, by which a sweep's file tells decoders apart."""
        values = (
            f"{knob.key}{each}" if knob.type is int or knob is FIXED else str(each).lower()
            for knob, each in self.settings.items()
            if knob.type is not bool
        )
        return [self.name, *values, *self.flags]

    @property
    def breadth(self) -> int:
        """How many values a wire may carry in one run, by which the work of the automata grows."""
        return 1

    def most_passes(self, erases: bool) -> int | None:
        """How often the decoders and receivers may go round on such a channel. None sets no limit."""
        return 1

    @property
    def repeats(self) -> bool:
        """Whether it is a decoder that passes again, and so reports how many passes it made."""
        return PASSES in self.knobs

    def message_bits(self, bits: int) -> int:
        """How many of K utilized bits are the user's."""
        return message_bits(bits, self.crc)

    def check(self, spell: Callable[[str], str]) -> None:
        """Refuse settings that do not go together. `spell` gives an option's key as the user typed it."""
        if self.fixed and self.exact:
            raise InputError(
                f"fixed point uses min-sum, so give only one of {spell('fixed')} and {spell('exact')}"
            )

    def require_automata_length(self, length: int) -> None:
        require_automata_length(length)

    def require_batch_length(self, length: int) -> None:
        instead = "`info` gives the union bound at any length"
        limits.require_length(length, limits.BATCH_LENGTH, "the batch engine", instead)


def limit_words(passes: int | None, crc: Crc | None) -> str:
    """What follows the name in the label of a decoder that passes again."""
    limit = "" if passes is None else ", 1 pass" if passes == 1 else f", up to {passes} passes"
    return limit + (f", with {crc.label}" if crc else "")


def message_bits(bits: int, crc: Crc | None) -> int:
    """How many of K utilized bits a CRC leaves for the message."""
    if crc is None:
        return bits
    if crc.length >= bits:
        raise InputError(
            f"the CRC {crc} takes {crc.length:,} of the code's K = {bits:,} bits, which leaves "
            "none for the message; choose a shorter CRC or a larger K"
        )
    return bits - crc.length
