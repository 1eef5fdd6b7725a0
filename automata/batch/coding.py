"""`encode` and `decode` on ordinary arrays of blocks."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from automata.batch.checking import checked_ratios, checked_symbols
from automata.batch.choices import Decoding
from automata.batch.kinds import kind_of
from automata.batch.layout import ERASED as ERASED
from automata.batch.layout import Bytes, Layout, Rows, layout_of, require_batch_code
from automata.batch.messages import codewords_of, with_crc
from automata.model.decoding.base import CRC, Decoder, Scheme, message_bits
from automata.model.decoding.keywords import scheme_of
from automata.model.decoding.registry import DEFAULT, decoder_classes
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.support.errors import InputError
from circuits.support.text import values

Order = Literal["paper", "natural"]


def encode(
    code: Code,
    messages: ArrayLike,
    *,
    order: Order = "paper",
    systematic: bool = False,
    crc: Crc | str | int | None = None,
) -> Bytes:
    """Encode many messages at once.

    Args:
        code: The code.
        messages: An array of 0 and 1 whose last axis holds the K bits of a block, less those of a CRC.
            A string such as "1011", or a list of them, may stand for the array.
        order: The order of a codeword's positions: "paper", or its bit reversal "natural", which is that of
            AFF3CT, Sionna and komm.
        systematic: Let the message appear in the codeword.
        crc: A check to append to each message: a name such as "crc11", or a polynomial.

    Returns:
        The codewords, with the N bits of each along the last axis.

    >>> encode(Code.classical(8, 4), [[1, 0, 0, 0], [1, 0, 1, 1]], order="natural")
    array([[1, 1, 1, 1, 0, 0, 0, 0],
           [1, 0, 1, 0, 0, 1, 0, 1]], dtype=uint8)
    """
    layout, positions = prepare(code, order)
    check = None if crc is None else CRC.of_keyword(crc, "crc")
    own = message_bits(code.bits, check)
    wanted = f"K = {own:,} bits" if crc is None else f"{own:,} bits (K = {code.bits:,}, less {check})"
    bits, shape = checked_symbols(messages, "messages", wanted, own, most=1)
    codewords = codewords_of(layout, with_crc(bits, check), positions, systematic)
    return codewords.reshape(*shape, code.length)


def decode(
    code: Code,
    received: ArrayLike,
    *,
    order: Order = "paper",
    systematic: bool = False,
    soft: bool = False,
    exact: bool = False,
    decoder: Decoder | str = DEFAULT,
    list_size: int | None = None,
    crc: Crc | str | int | None = None,
) -> Bytes:
    """Decode many blocks at once, to the messages that the automata deliver in keep-going mode.

    Args:
        code: The code.
        received: An array whose last axis holds the N symbols of a block: 0, 1 or `ERASED`. A masked symbol
            is erased too. A string such as "0?1?", or a list of them, may stand for the array.
        order: The order that `encode` was given.
        systematic: Whether `encode` was given it.
        soft: Take `received` as log-likelihood ratios ln(P(0)/P(1)), from any channel. A masked one is 0.
        exact: With `soft`, use the exact rule 1 (the function f) in place of min-sum.
        decoder: The decoder, such as `ML()`, `SCL(8)`, `SCAN(4)` or your own, or the name of one of ours.
        list_size: The keyword of `SCL`. It chooses that decoder if no other is named.
        crc: The keyword of `SCL`, likewise. It may also stand beside a decoder of your own. The CRC is
            taken off the messages, and every bit of a block that does not pass it is `ERASED`.

    Returns:
        The messages along the last axis, with `ERASED` for each bit that is lost.

    >>> code = Code("22F2FF22FFU")
    >>> received = encode(code, [[1, 0], [1, 0]])
    >>> received[0, [2, 3, 6]] = received[1, 4:] = ERASED
    >>> decode(code, received)
    array([[1, 0],
           [1, 2]], dtype=uint8)
    >>> decode(code, [-2.1, -0.4, 0.3, -1.7, 1.2, 2.5, -0.2, 3.0], soft=True)
    array([1, 0], dtype=uint8)
    """
    keywords = {"exact": exact, "list_size": list_size, "crc": crc}
    scheme = scheme_of(decoder, keywords, erases=not soft, noise="--soft")
    bits = _decode(scheme, code, received, order, soft=bool(soft), systematic=bool(systematic))
    return np.ascontiguousarray(bits[..., : scheme.message_bits(code.bits)])


def decode_ratios(scheme: Scheme, code: Code, llr: ArrayLike) -> Bytes:
    """What `Decoder.decode` gives for one of ours. Ratios that are all 0 or infinite are erasures."""
    ratios, order = checked_ratios(llr, code.length), scheme.order
    # A user's subclass that calls this means the decoder that it extends.
    ours = next(each for each in type(scheme).__mro__ if each in decoder_classes())
    scheme = ours(**{knob.field: getattr(scheme, knob.field) for knob in ours.knobs})
    if ((ratios == 0) | np.isinf(ratios)).all():
        symbols = np.where(ratios == 0, ERASED, ratios < 0)
        return _decode(scheme, code, symbols, order, soft=False, systematic=False)
    return _decode(scheme_of(scheme, erases=False), code, ratios, order, soft=True, systematic=False)


def _decode(
    scheme: Scheme, code: Code, received: ArrayLike, order: Order, *, soft: bool, systematic: bool
) -> Bytes:
    """All K bits of each block, with those of a CRC."""
    layout, positions = prepare(code, order)
    scheme.require_batch_length(length := code.length)
    scheme.message_bits(code.bits)  # which refuses a CRC that is too long
    blocks: NDArray[Any]
    if soft:
        ratios = checked_ratios(received, length)
        blocks, shape = ratios.reshape(-1, length), ratios.shape[:-1]
    else:
        blocks, shape = checked_symbols(received, "received", f"N = {length:,} symbols", length, most=ERASED)
    messages = kind_of(scheme, erases=not soft).decode(
        layout, blocks, positions, Decoding(scheme, systematic)
    )
    if messages is None:
        refuse_nan(ratios, "received")
    assert messages is not None
    return messages.reshape(*shape, code.bits)


def refuse_nan(ratios: NDArray[Any], name: str) -> None:
    for place in np.argwhere(np.isnan(ratios))[:1].tolist():
        raise InputError(f"{name}{place} is NaN; a log-likelihood ratio that tells nothing is 0")


def prepare(code: Code, order: Order) -> tuple[Layout, Rows]:
    """The code's layout, and the row of each position of a word in this order."""
    require_batch_code(code)
    values.choice(order, "order", "paper", "natural")
    layout = layout_of(code)
    return layout, layout.channel_rows if order == "paper" else np.arange(code.length)
