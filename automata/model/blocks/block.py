"""A block: everything that fixes one run of the automata."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from automata.model.blocks import draws, fields
from automata.model.blocks.ratios import read_ratios
from automata.model.blocks.transmission import Transmission, harm_fields, require_one_block
from automata.model.decoding.base import Decoder, Scheme
from automata.model.decoding.chains import with_check
from automata.model.decoding.keywords import Name, scheme_of
from automata.model.decoding.registry import part_of
from automata.model.soft import Arithmetic, for_json, leaning
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.analysis.encoding import as_bits, as_word
from circuits.analysis.fitting import read_word, received_word
from circuits.analysis.systematic import precode
from circuits.channels import AnyChannel, Channel, Medium, medium_of
from circuits.channels.laws import Struck
from circuits.channels.own import Recorded
from circuits.channels.registry import DEFAULT
from circuits.lengths.fitted import (
    AnyCode,
    FittedCode,
    fit_keys,
    matching_of,
    mother_of,
    order_of,
)
from circuits.lengths.received import fit_sent
from circuits.support.errors import InputError
from circuits.support.orders import Order, read_order, renamed
from circuits.support.running.seeds import choose_seed
from circuits.support.text import values


@dataclass(frozen=True, repr=False)
class Block:
    """All that fixes one run: the code, the channel, the decoder, the message and the noise.

    Equal blocks give equal runs. The constructor draws nothing, whereas `Block.draw` draws what is not given
    and also takes a `FittedCode`. Each argument is kept as an attribute.

    Args:
        code: The code. In a block of a `FittedCode` it is the mother, and `erased` and `llr` are the mother's
            too.
        message: The bits to send: K of them, less those of a CRC.
        erased: The channels that erase.
        keep_going: Let the receivers decode on past a lost bit, instead of raising `BlockError`.
        systematic: Let the message appear in the codeword.
        order: The order of words and channel numbers: "paper", or "natural" for x = u·F^⊗n.
        erasure: The erasure probability Z. It reads None on any other channel than a BEC.
        seed: The seed from which the message or the noise was drawn, if either was.
        delays: Pairs of an automaton's name or kind and the ticks that it takes.
        changes: The devices of your own and the changed graph that its run had, in words. Such a block cannot
            be run again by itself.
        channel: The channel. It reads None on a BEC.
        flipped: The channels that flip, on a BSC or as devices of your own.
        llr: The N log-likelihood ratios that arrive, on a channel that does more than erase or flip.
        exact: As in `Block.draw`.
        decoder: A decoder or its name. It reads as the name.
        list_size: As in `Block.draw`.
        crc: As in `Block.draw`. It reads as an object that can be passed on, and `str` gives its name.

    Attributes:
        sent_bits: What the senders of the information bits send.
        codeword: The word that goes into the channels.
        received: The word that the channels deliver.
        transmission: In a block of a `FittedCode`, this holds that `code`, and the `erased` or the `llr` of
            its E sent bits. Otherwise it is None.

    Raises:
        InputError: The message or the noise does not fit the code, or the arguments do not go together.

    Examples:
        >>> Block(Code("22F2FF22FFU"), "1 0", [7, 6]).erased
        (6, 7)
    """

    code: Code
    message: str
    erased: tuple[int, ...] = ()
    _: KW_ONLY
    keep_going: bool = False
    systematic: bool = False
    order: Order = "paper"
    erasure: float | None = field(default=0.5, compare=False)
    seed: int | None = None
    delays: tuple[tuple[str, int], ...] = ()
    changes: tuple[str, ...] = ()
    #: Whether `message` is only one of several that fit a received word. What was sent is then not known.
    stand_in: bool = False
    channel: Channel | None = field(default=None, compare=False)
    flipped: tuple[int, ...] = ()
    llr: tuple[float, ...] | None = None
    exact: bool = field(default=False, compare=False)
    decoder: Decoder | str = field(default="sc", compare=False)
    list_size: int | None = field(default=None, compare=False)
    crc: Crc | None = field(default=None, compare=False)
    #: For a code of any length, that code and what happened to its E bits. `code`, `erased` and `llr` are
    #: then the mother's, which is all that a decoder sees.
    transmission: Transmission | None = None
    #: The decoder of the block that this one is a copy of, whose settings a new decoder does not inherit.
    _copied: Scheme | None = field(default=None, compare=False)
    medium: Medium = field(init=False)  #: the channel, whichever keyword gave it
    scheme: Scheme = field(init=False)  #: the decoder with all its settings, whichever keywords gave them

    def __post_init__(self) -> None:
        if isinstance(self.code, FittedCode):
            raise InputError("a block of a FittedCode is made by Block.draw(code, message=…, erased=…)")
        values.instance(self.code, Code, "a block", "Code('2FU')")
        code, medium = (
            self.code,
            _medium(self.erasure if self.channel is None else None, self.channel, self.llr),
        )
        keywords = {"exact": self.exact, "list_size": self.list_size, "crc": self.crc}
        given = keywords
        if self._copied is not None and isinstance(self.decoder, Decoder):  # but the message needs its CRC
            old = {name: getattr(self._copied, name, None) for name in ("exact", "list_size")}
            given = {name: each for name, each in keywords.items() if (name, each) not in old.items()}
        scheme = scheme_of(self.decoder, given, erases=medium.erases)
        scheme.require_automata_length(code.length)
        message = fields.message(self.message, code, scheme.crc)
        medium = medium.at_rate(len(message) / self.sent_code.length)
        vars(self).update(
            message=message,
            erased=values.channel_list(self.erased, code.length),
            keep_going=bool(self.keep_going),
            systematic=bool(self.systematic),
            order=read_order(self.order),
            seed=None if self.seed is None else values.whole(self.seed, "seed"),
            delays=fields.delays(self.delays),
            flipped=values.channel_list(self.flipped, code.length, "flipped"),
            llr=None if self.llr is None else read_ratios(self.llr, code.length),
            medium=medium,
            erasure=medium.erasure,
            channel=medium.given if medium.erasure is None else None,
            scheme=scheme,
            _copied=scheme,
            decoder=Name.of(scheme),
            **{name: getattr(scheme, name, None) for name in keywords},
        )
        if (sent := self.transmission) is not None:
            if (sent.code.mother, sent.order) != (code, self.order):
                raise InputError("this block is of a FittedCode, so it cannot take another tree or order")
            if sent.folded() != {"erased": self.erased, "llr": self.llr}:  # a copy that was given other noise
                sent = sent.following(self.erased, self.llr)
                vars(self).update(sent.folded(), transmission=sent)
            return
        flipped = None if self.changes and medium.erases else self.flipped or None
        fields.refuse_strays(medium, erased=self.erased or None, flipped=flipped, llr=self.llr)
        if medium.harm == "llr" and self.llr is None:
            raise InputError(f"a block on {medium} needs its llr; Block.draw draws them")

    def __repr__(self) -> str:
        shown = {
            "code": self.code,
            "message": self.message,
            "channel": self.medium.given,
            "decoder": self.scheme,
        }
        for name, each in self.__dataclass_fields__.items():
            if each.compare and each.init and getattr(self, name) != each.default:
                shown[name] = getattr(self, name)
        return f"Block({', '.join(f'{name}={value!r}' for name, value in shown.items())})"

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "scheme" not in state:  # it was pickled by an earlier release
            self.__post_init__()

    @classmethod
    def draw(
        cls,
        code: AnyCode,
        *,
        message: str | Iterable[int] | None = None,
        erased: str | Iterable[int] | None = None,
        erasure: AnyChannel | None = 0.5,
        seed: int | None = None,
        keep_going: bool = False,
        systematic: bool = False,
        order: Order = "paper",
        received: str | None = None,
        channel: Channel | None = None,
        flipped: str | Iterable[int] | None = None,
        llr: str | Iterable[float] | None = None,
        exact: bool = False,
        decoder: Decoder | str = "sc",
        list_size: int | None = None,
        crc: Crc | str | int | None = None,
    ) -> Block:
        """Make a block, and draw at random whichever of its message and its noise is not given.

        The two are drawn independently, so giving one leaves the other as it was.

        Args:
            code: The code. For a `FittedCode`, words and channel numbers are those of its E sent bits.
            message: The bits to send: K of them, less those of a CRC.
            erased: On erasures, the channels that erase, as a list or as text such as "0,4-7".
            erasure: The Z of an erasure channel. It is short for `channel=BEC(erasure)`.
            seed: The seed of the draws. By default a new one is chosen and kept in the block.
            keep_going: Let the receivers decode on past a lost bit, instead of raising `BlockError`.
            systematic: Let the message appear in the codeword.
            order: The order of words and channel numbers: "paper", or "natural" for x = u·F^⊗n.
            received: On erasures, a word over 0, 1 and ? in place of `message` and `erased`. A message that
                fits it is found.
            channel: The channel: `BEC`, `BSC`, `AWGN` or one of your own.
            flipped: On a `BSC`, the channels that flip.
            llr: The N log-likelihood ratios that arrive. With no `message`, the decoder's is taken.
            exact: On noise, use the exact rule 1 (the function f) in place of min-sum.
            decoder: The decoder, such as `SCL(8)` or one of your own, or the name of one of ours.
            list_size: The size of the list. It chooses `SCL` if no other decoder is named.
            crc: A CRC that takes the last of the K bits, such as "crc11". It too chooses `SCL` if no other
                decoder is named.

        Returns:
            The block.

        Raises:
            InputError: The message or the noise does not fit the code, or the arguments do not go together.
            LimitError: The code is too long for the automata with this decoder.

        Examples:
            >>> block = Block.draw(Code("22F2FF22FFU"), message="10", seed=1)
            >>> block == Block.draw(Code("22F2FF22FFU"), message="10", seed=1)
            True
        """
        whole, fitted, code = code, code if isinstance(code, FittedCode) else None, mother_of(code)
        values.instance(code, Code, "a block", "Code('2FU')")
        require_one_block(whole, systematic)
        medium, order = _medium(erasure, channel, llr), order_of(whole, order)
        if medium.given is None and medium_of(erasure) != DEFAULT:
            raise InputError("erasure and llr each choose the channel; give only one")
        keywords = {"exact": exact, "list_size": list_size, "crc": crc}
        scheme = scheme_of(*with_check(whole, decoder, keywords), erases=medium.erases)
        scheme.require_automata_length(code.length)
        bits, seed = scheme.message_bits(code.bits), choose_seed(seed)
        medium = medium.at_rate(bits / whole.length)
        fields.refuse_strays(medium, erased=erased, flipped=flipped, llr=llr, received=received)
        mode: dict[str, Any] = {"keep_going": keep_going, "systematic": systematic, "order": order}
        mode |= {"channel": medium, "decoder": scheme}
        if received is not None:
            if message is not None or erased is not None:
                raise InputError("received fixes the message and the erasures; leave those out")
            word = read_word(received, whole.length)
            message, is_only = fit_sent(whole, word, scheme.crc, order=order, systematic=systematic)
            erased = [place for place, symbol in enumerate(word) if symbol == "?"]
            mode["stand_in"] = not is_only
        if llr is not None and message is None:
            block = cls(code, "0" * bits, **harm_fields(whole, medium, order, "", llr), **mode)
            return replace(block, message=part_of(scheme, "alphabet").decided(block), stand_in=code.bits > 0)
        harm: Any = {"erased": erased, "flipped": flipped, "llr": llr}[medium.harm]
        mode["seed"] = seed if message is None or harm is None else None
        sent = fields.message(draws.message(seed, bits) if message is None else message, code, scheme.crc)

        def codeword() -> str:
            return received_word(code, _sent_bits(code, sent, scheme.crc, systematic), (), order)

        if harm is None and fitted:
            harm = draws.sent_harm(seed, medium, fitted, matching_of(fitted, order).word(codeword()), order)
        elif harm is None:
            harm = draws.harm(seed, medium, codeword, code.length, order)
        return cls(
            code, sent, **harm_fields(whole, medium, order, codeword() if fitted else "", harm), **mode
        )

    @property
    def sent_code(self) -> AnyCode:
        """The code as it was given: the `FittedCode`, if `code` is only its mother."""
        return self.code if self.transmission is None else self.transmission.code

    @property
    def keys(self) -> dict[str, Any]:
        """What JSON says of its fit, its channel and its decoder."""
        keys = fit_keys(self.sent_code) | self.scheme.keys | {"erasure": None} | self.medium.keys
        if self.medium.erases:
            return keys
        sent = self.transmission.llr if self.transmission else None
        return keys | {"exact": self.exact, "llr": list(map(for_json, sent or self.ratios))}

    @property
    def codeword(self) -> str:
        """The word that the channels are given."""
        return received_word(self.code, self.sent_bits, (), self.order)

    @property
    def ratios(self) -> tuple[float, ...]:
        """The N log-likelihood ratios that arrive. The erasure channel's are 0 or infinite."""
        if self.llr is not None:
            return self.llr
        size = law.size if isinstance(law := self.medium.law, Struck) else np.inf
        ratios = np.where(as_bits(self.codeword), -size, size)
        ratios[list(self.flipped)] *= -1
        ratios[list(self.erased)] = 0
        return tuple((ratios + 0.0).tolist())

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
        if self.flipped or not self.medium.erases:
            return "".join(map(leaning, self.ratios))
        return received_word(self.code, self.sent_bits, self.erased, self.order)

    @property
    def erased_rows(self) -> tuple[int, ...]:
        """The rows of the circuit whose channels erase: their numbers in the paper's order."""
        return renamed(self.erased, self.code.length, self.order)

    @property
    def sent_bits(self) -> str:
        """What the utilized senders send: the message with its CRC, unless the block is systematic."""
        return _sent_bits(self.code, self.message, self.crc, self.systematic)


class AsSent(NamedTuple):
    """What the channels did, as the user numbers them."""

    erased: tuple[int, ...]
    flipped: tuple[int, ...]
    llr: tuple[float, ...] | None  #: None where a list of channels tells them


def as_sent(block: Block) -> AsSent:
    """The block's own fields, or for a code of any length those of its E bits."""
    if (sent := block.transmission) is None:
        return AsSent(block.erased, block.flipped, block.llr)
    if block.medium.harm == "flipped":
        flipped, word = sent.misled(block.codeword), sent.matching.word(block.codeword)
        if sent == Transmission.of_flips(sent.code, sent.order, block.medium, word, flipped):
            return AsSent((), flipped, None)
    return AsSent(sent.erased, (), sent.llr)


def sent_received(block: Block) -> str:
    """The word that arrives, of E symbols for a code of any length."""
    return block.transmission.received(block.codeword) if block.transmission else block.received


def sent_misled(block: Block) -> tuple[int, ...]:
    """The channels whose ratios point to the wrong bit, as the user numbers them."""
    return block.transmission.misled(block.codeword) if block.transmission else block.misled


def _medium(erasure: AnyChannel | None, channel: Channel | None, llr: object) -> Medium:
    """Ratios that come with no channel that could have sent them have a `Recorded` one."""
    medium = medium_of(erasure, channel)
    return Recorded() if llr is not None and channel is None and medium.erasure is not None else medium


@lru_cache(maxsize=1)  # a block is asked many times, and a long one takes seconds to precode
def _sent_bits(code: Code, message: str, crc: Crc | None, systematic: bool) -> str:
    checked = message if crc is None else crc.append(message)
    return as_word(precode(code, as_bits(checked))) if systematic else checked


def with_decoder(block: Block, scheme: Scheme) -> Block:
    """The same block for another decoder, whose CRC must be as long."""
    return replace(block, decoder=scheme, exact=False, list_size=None, crc=None)


def arithmetic_of(block: Block) -> Arithmetic:
    return Arithmetic.of(block.ratios, block.exact, block.scheme.fixed)


def mode_of(block: Block) -> dict[str, Any]:
    """The keywords with which a decoder follows this block without the automata."""
    return {
        "exact": block.exact,
        "fixed": block.scheme.fixed,
        "order": block.order,
        "systematic": block.systematic,
    }


def require_block(block: Block, who: str) -> None:
    values.instance(block, Block, who, "the `block` of a simulation, a result or a record")
