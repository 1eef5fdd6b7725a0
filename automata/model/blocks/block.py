"""A block: everything that fixes one run of the automata."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np

from automata.decoders.sc.deciding import decide, decide_by_list
from automata.decoders.scl.paths import winner
from automata.model.blocks import draws
from automata.model.blocks import fields as block_fields
from automata.model.blocks.ratios import gaussian_ratios, read_ratios
from automata.model.decoder_choice import DecoderChoice
from automata.model.soft import leaning
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.analysis.fitting import fit, read_word, received_word
from circuits.analysis.systematic import precode
from circuits.channels import AWGN, BSC, Noise
from circuits.support.errors import InputError
from circuits.support.orders import Order, read_order, renamed
from circuits.support.running.seeds import choose_seed
from circuits.support.text import values


@dataclass(frozen=True)
class Block:
    """A code, a message, what the channels do, and the mode. Equal blocks give equal runs.

    >>> Block(Code("22F2FF22FFU"), "1 0", [7, 6]).erased
    (6, 7)
    """

    code: Code
    message: str  #: K bits, less those of the CRC
    erased: tuple[int, ...] = ()
    _: KW_ONLY
    keep_going: bool = False  #: receivers reply `?`, or their decision, instead of raising
    systematic: bool = False  #: the message appears in the codeword
    order: Order = "paper"  #: of every word and channel number; "natural" is that of x = u·F^⊗n
    erasure: float = 0.5  #: the channel's Z. It does not steer the run; explanations quote it
    seed: int | None = None  #: what the message or the channels' doings were drawn from, if either was
    delays: tuple[tuple[str, int], ...] = ()  #: the ticks that an automaton takes, by its name or its kind
    #: What else its run changed, in words: own devices, or the graph. Such a block cannot run again alone.
    changes: tuple[str, ...] = ()
    #: Whether `message` is only one of several that fit a received word. What was sent is then not known.
    stand_in: bool = False
    channel: Noise | None = None  #: a noisy channel, in place of the erasure channel
    flipped: tuple[int, ...] = ()  #: the channels that flip: on a BSC, or as a user's own devices
    llr: tuple[float, ...] | None = None  #: the N ratios that arrive: on Gaussian noise, or with no `channel`
    exact: bool = False  #: on noise, the exact rule 1 in place of min-sum
    decoder: str = "sc"  #: or "ml": on erasures, name unknowns and solve for them
    list_size: int | None = None  #: how many paths a list decoder keeps
    crc: Crc | None = None  #: it takes the last of the K bits. Without a list, the list is 1

    def __post_init__(self) -> None:
        values.instance(self.code, Code, "a block", "Code('2FU')")
        choice = DecoderChoice.of_automata(self.decoder, self.list_size, self.crc, noisy=self.is_noisy)
        choice.require_automata_length(self.code.length)
        message, length = block_fields.message(self.message, self.code, choice), self.code.length
        read = {
            **choice._asdict(),
            "message": message,
            "erased": values.channel_list(self.erased, length),
            "erasure": values.probability(self.erasure),
            "order": read_order(self.order),
            "seed": None if self.seed is None else values.whole(self.seed, "seed"),
            "delays": block_fields.delays(self.delays),
            "channel": block_fields.noise(self.channel, len(message) / length),
            "flipped": values.channel_list(self.flipped, length, "flipped"),
            "llr": None if self.llr is None else read_ratios(self.llr, length),
            **{flag: bool(getattr(self, flag)) for flag in ("keep_going", "systematic", "exact")},
        }
        for name, value in read.items():
            object.__setattr__(self, name, value)
        flipped = None if self.changes and not self.is_noisy else self.flipped or None
        block_fields.refuse_strays(self.channel, self.erased or None, flipped, self.llr, self.exact)
        if isinstance(self.channel, AWGN) and self.llr is None:
            raise InputError("a block on Gaussian noise needs its llr; Block.draw draws them")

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
        channel: Noise | None = None,
        flipped: str | Iterable[int] | None = None,
        llr: str | Iterable[float] | None = None,
        exact: bool = False,
        decoder: str = "sc",
        list_size: int | None = None,
        crc: Crc | str | int | None = None,
    ) -> Block:
        """Draw whichever of the message and the erasures is not given. Giving one leaves the other as it was.

        A `received` word over 0, 1 and `?` takes the place of both, and a message that fits it is found.
        On a noisy `channel`, `flipped` or `llr` takes the place of the erasures, and `exact` chooses the
        exact rule 1. Given `llr` and no message, the message is what the decoder makes of them.
        `decoder="ml"` decodes erasures with unknowns, and `list_size` and `crc` choose a list decoder.

        >>> Block.draw(Code("22F2FF22FFU"), seed=1) == Block.draw(Code("22F2FF22FFU"), seed=1)
        True
        """
        values.instance(code, Code, "a block", "Code('2FU')")
        if isinstance(erasure, Noise):
            raise InputError(f"erasure is the Z of an erasure channel; give channel={erasure!r} instead")
        erasure = values.probability(erasure)
        if erasure != cls.erasure and (channel is not None or llr is not None):
            raise InputError(
                f"erasure and {'channel' if channel else 'llr'} each choose the channel; give only one"
            )
        is_noisy = channel is not None or llr is not None
        choice = DecoderChoice.of_automata(decoder, list_size, crc, noisy=is_noisy)
        choice.require_automata_length(code.length)
        bits, stand_in = choice.message_bits(code.bits), False
        channel = block_fields.noise(channel, bits / code.length)
        block_fields.refuse_strays(channel, erased, flipped, llr, exact, received)
        mode: dict[str, Any] = {"keep_going": keep_going, "systematic": systematic, "order": order}
        mode |= choice._asdict()
        if is_noisy:
            silent = cls(code, "0" * bits, llr=(0,) * code.length, exact=exact, **mode)
            return silent._on_noise(channel, message, flipped, llr, seed)
        if received is not None:
            if message is not None or erased is not None:
                raise InputError("received fixes the message and the erasures; leave those out")
            word = read_word(received, code.length)
            message, is_only = fit(code, word, order=read_order(order), systematic=systematic, crc=choice.crc)
            erased, stand_in = [place for place, symbol in enumerate(word) if symbol == "?"], not is_only
        drawn = message is None or erased is None
        seed = choose_seed(seed)
        if message is None:
            message = draws.message(seed, bits)
        if erased is None:
            erased = draws.struck(seed, code.length, erasure, read_order(order))
        return cls(
            code,
            block_fields.message(message, code, choice),
            values.channel_list(erased, code.length),
            stand_in=stand_in,
            erasure=erasure,
            seed=seed if drawn else None,
            **mode,
        )

    def _on_noise(
        self,
        channel: Noise | None,
        message: str | Iterable[int] | None,
        flipped: str | Iterable[int] | None,
        llr: str | Iterable[float] | None,
        seed: int | None,
    ) -> Block:
        """A block of this code and mode, with whatever is not given drawn."""
        code, order, seed = self.code, self.order, choose_seed(seed)
        if llr is not None:
            llr, stand_in = read_ratios(llr, code.length), message is None and code.bits > 0
            if message is None:
                message = self._decided(llr)
            return replace(self, message=message, channel=channel, llr=llr, stand_in=stand_in)  # type: ignore[arg-type]
        drawn = message is None or flipped is None
        message = draws.message(seed, len(self.message)) if message is None else message
        block = replace(self, message=message, seed=seed if drawn else None)  # type: ignore[arg-type]
        if isinstance(channel, AWGN):
            uniform = draws.noise(seed, code.length, order)
            return replace(block, channel=channel, llr=gaussian_ratios(channel, block.codeword, uniform))
        assert channel is not None
        flipped = draws.struck(seed, code.length, channel.crossover, order) if flipped is None else flipped
        return replace(block, channel=channel, llr=None, flipped=flipped)  # type: ignore[arg-type]

    def _decided(self, llr: tuple[float, ...]) -> str:
        mode = mode_of(self)
        if self.list_size is None:
            return decide(self.code, llr, **mode).message
        return winner(decide_by_list(self.code, llr, self.list_size, self.crc, **mode).candidates).message

    @property
    def choice(self) -> DecoderChoice:
        """Its decoder, list and CRC together."""
        return DecoderChoice(self.decoder, self.list_size, self.crc)

    @property
    def is_noisy(self) -> bool:
        """Whether the channels deliver log-likelihood ratios."""
        return self.channel is not None or self.llr is not None

    @property
    def codeword(self) -> str:
        """The word that the channels are given."""
        return received_word(self.code, self.sent_bits, (), self.order)

    @property
    def ratios(self) -> tuple[float, ...]:
        """The N log-likelihood ratios that arrive. The erasure channel's are 0 or infinite."""
        if self.llr is not None:
            return self.llr
        size = self.channel.unit if isinstance(self.channel, BSC) else np.inf
        ratios = [0.0 - size if bit == "1" else size for bit in self.codeword]
        for number in self.flipped:
            ratios[number] = 0.0 - ratios[number]
        for number in self.erased:
            ratios[number] = 0.0
        return tuple(ratios)

    @property
    def misled(self) -> tuple[int, ...]:
        """The channels that flip, or whose ratios point to the wrong bit."""
        if self.llr is None:
            return self.flipped
        pairs = enumerate(zip(self.received, self.codeword, strict=True))
        return tuple(number for number, (says, bit) in pairs if says not in (bit, "?"))

    @property
    def received(self) -> str:
        """The word that the channels deliver. On noise: the bit that each ratio points to, and ? for 0."""
        if self.is_noisy or self.flipped:
            return "".join(map(leaning, self.ratios))
        return received_word(self.code, self.sent_bits, self.erased, self.order)

    @property
    def erased_rows(self) -> tuple[int, ...]:
        """The rows of the circuit whose channels erase: their numbers in the paper's order."""
        return renamed(self.erased, self.code.length, self.order)

    @property
    def sent_bits(self) -> str:
        """What the utilized senders send: the message with its CRC, unless the block is systematic."""
        checked = self.message if self.crc is None else self.crc.append(self.message)
        if not self.systematic:
            return checked
        bits = np.frombuffer(checked.encode(), np.uint8) & 1
        return "".join(map(str, precode(self.code, bits).tolist()))


def mode_of(block: Block) -> dict[str, Any]:
    """The keywords with which `decide`, `decide_by_list` and a `PathList` follow this block."""
    return {"exact": block.exact, "order": block.order, "systematic": block.systematic}


def require_block(block: Block, who: str) -> None:
    values.instance(block, Block, who, "the `block` of a simulation, a result or a record")
