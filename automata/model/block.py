"""A block: everything that fixes one run of the automata."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import NDArray

from circuits import Code
from circuits.analysis.fitting import fit, read_word, received_word
from circuits.analysis.systematic import precode
from circuits.circuit import require_automata_length
from circuits.support import values
from circuits.support.errors import InputError, quote
from circuits.support.orders import Order, read_order, renamed
from circuits.support.seeds import choose_seed, random_stream

_MESSAGE_STREAM, _ERASURE_STREAM, FAILURE_STREAM = range(3)


@dataclass(frozen=True)
class Block:
    """A code, a message, the channels that erase, and the mode. Equal blocks give equal runs.

    >>> Block(Code("22F2FF22FFU"), "1 0", [7, 6]).erased
    (6, 7)
    """

    code: Code
    message: str
    erased: tuple[int, ...]
    _: KW_ONLY
    keep_going: bool = False  #: receivers reply `?` instead of raising
    systematic: bool = False  #: the message appears in the codeword
    order: Order = "paper"  #: of every word and channel number; "natural" is that of x = u·F^⊗n
    erasure: float = 0.5  #: the channel's Z. It does not steer the run; explanations quote it
    seed: int | None = None  #: what the message or the erasures were drawn from, if either was
    delays: tuple[tuple[str, int], ...] = ()  #: the automata that take more than one tick, and how many
    #: What else its run changed, in words: own devices, or the graph. Such a block cannot run again alone.
    changes: tuple[str, ...] = ()
    #: Whether `message` is only one of several that fit a received word. What was sent is then not known.
    stand_in: bool = False

    def __post_init__(self) -> None:
        _require_code(self.code)
        object.__setattr__(self, "message", values.bit_string(self.message, self.code.bits))
        object.__setattr__(self, "erased", values.channel_list(self.erased, self.code.length))
        object.__setattr__(self, "erasure", values.probability(self.erasure))
        object.__setattr__(self, "keep_going", bool(self.keep_going))
        object.__setattr__(self, "systematic", bool(self.systematic))
        object.__setattr__(self, "order", read_order(self.order))
        object.__setattr__(self, "seed", None if self.seed is None else values.whole(self.seed, "seed"))
        object.__setattr__(self, "delays", _delays(self.delays))

    @classmethod
    def draw(
        cls,
        code: Code,
        *,
        message: str | Iterable[int] | None = None,
        erased: str | Iterable[int] | None = None,
        erasure: float | str = 0.5,
        seed: int | None = None,
        keep_going: bool = False,
        systematic: bool = False,
        order: Order = "paper",
        received: str | None = None,
    ) -> Block:
        """Draw whichever of the message and the erasures is not given. Giving one leaves the other as it was.

        A `received` word over 0, 1 and `?` takes the place of both, and a message that fits it is found.

        >>> Block.draw(Code("22F2FF22FFU"), seed=1) == Block.draw(Code("22F2FF22FFU"), seed=1)
        True
        """
        _require_code(code)
        erasure = values.probability(erasure)
        stand_in = False
        if received is not None:
            if message is not None or erased is not None:
                raise InputError("received fixes the message and the erasures; leave those out")
            word = read_word(received, code.length)
            message, is_only = fit(code, word, order=read_order(order), systematic=systematic)
            erased, stand_in = [channel for channel, symbol in enumerate(word) if symbol == "?"], not is_only
        drawn = message is None or erased is None
        seed = choose_seed(seed)
        if message is None:
            message = (_uniform(seed, _MESSAGE_STREAM, code.bits) < 0.5).tolist()
        if erased is None:
            erased = np.flatnonzero(_uniform(seed, _ERASURE_STREAM, code.length) < erasure).tolist()
            erased = renamed(erased, code.length, read_order(order))
        return cls(
            code,
            values.bit_string(message, code.bits),
            values.channel_list(erased, code.length),
            keep_going=keep_going,
            systematic=systematic,
            order=order,
            stand_in=stand_in,
            erasure=erasure,
            seed=seed if drawn else None,
        )

    @property
    def received(self) -> str:
        """The word that the channels deliver."""
        return received_word(self.code, self.sent_bits, self.erased, self.order)

    @property
    def erased_rows(self) -> tuple[int, ...]:
        """The rows of the circuit whose channels erase: their numbers in the paper's order."""
        return renamed(self.erased, self.code.length, self.order)

    @property
    def sent_bits(self) -> str:
        """What the utilized senders send: the message, unless the block is systematic."""
        if not self.systematic:
            return self.message
        bits = np.frombuffer(self.message.encode(), np.uint8) & 1
        return "".join(map(str, precode(self.code, bits).tolist()))


def _uniform(seed: int, stream: int, count: int) -> NDArray[np.float64]:
    # NumPy keeps the raw bits of PCG64 the same in every version; it makes no such promise for Generator.
    raw = random_stream(seed, stream).bit_generator.random_raw(count)
    return (raw >> 11) * 2.0**-53


def _delays(given: Mapping[str, int] | Iterable[tuple[str, int]]) -> tuple[tuple[str, int], ...]:
    try:
        pairs = dict(given).items()
    except (TypeError, ValueError):
        raise InputError(f"delays must be like {{'channel:0': 3}}; got {quote(given)}") from None
    return tuple(sorted((str(name), values.whole(ticks, f"the delay of {name}", 1)) for name, ticks in pairs))


def _require_code(code: Code) -> None:
    values.instance(code, Code, "a block", "Code('2FU')")
    require_automata_length(code.length)


def require_block(block: Block, who: str) -> None:
    values.instance(block, Block, who, "the `block` of a simulation, a result or a record")
