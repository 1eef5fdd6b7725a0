"""`encode` and `decode` on ordinary arrays of blocks."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from automata.batch import fitted_words
from automata.batch.checking import checked_ratios, checked_symbols, symbols_of
from automata.batch.choices import Decoding
from automata.batch.kinds import kind_of
from automata.batch.layout import ERASED as ERASED
from automata.batch.layout import Bytes, Layout, Rows, layout_of, require_batch_code
from automata.batch.messages import codewords_of, messages_of, with_crc
from automata.batch.quantizing import clipped, is_whole
from automata.model.decoding.base import CRC, Decoder, Scheme, message_bits
from automata.model.decoding.chains import with_check
from automata.model.decoding.keywords import scheme_of
from automata.model.decoding.registry import DEFAULT, decoder_classes
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.lengths.fitted import (
    AnyCode,
    FittedCode,
    chain_of,
    check_of,
    check_systematic,
    matching_of,
    mother_of,
    order_of,
    segments_of,
)
from circuits.support.errors import InputError
from circuits.support.text import values

Order = Literal["paper", "natural"]


def encode(
    code: Code | FittedCode,
    messages: ArrayLike,
    *,
    order: Order = "paper",
    systematic: bool = False,
    crc: Crc | str | int | None = None,
) -> Bytes:
    """Encode many messages at once.

    Args:
        code: The code. One of 5G takes messages of A bits, and adds its own CRC.
        messages: An array of 0 and 1 whose last axis holds the K bits of a block, less those of a CRC. A
            string such as "1011", or a list of them, may stand for the array.
        order: The order of a codeword's positions: "paper", or its bit reversal "natural", which is that of
            AFF3CT, Sionna and komm. Words of 5G are always in the standard's order.
        systematic: Let the message appear in the codeword.
        crc: A check to append to each message: a name such as "crc11", or a polynomial.

    Returns:
        The codewords, with the N bits of each along the last axis, or the E bits of a `FittedCode`.

    Raises:
        InputError: A message has the wrong length, or a value other than 0 and 1.
        LimitError: The code is too long for the batch engine.

    Examples:
        >>> encode(Code.classical(8, 4), [[1, 0, 0, 0], [1, 0, 1, 1]], order="natural")
        array([[1, 1, 1, 1, 0, 0, 0, 0],
               [1, 0, 1, 0, 0, 1, 0, 1]], dtype=uint8)
    """
    layout, positions = _prepare_mother(code, order, systematic)
    given = check_of(code, None if crc is None else CRC.of_keyword(crc, "crc"))
    check, bits = None if given is None else Crc.of(given), layout.code.bits
    own = chain.message_bits if (chain := chain_of(code)) else message_bits(bits, check)
    wanted = f"K = {own:,} bits" if check is None else f"{own:,} bits (K = {bits:,}, less {check})"
    wrong = partial(fitted_words.wrong_message_length, chain) if chain else None
    with _telling_length(messages, "messages", own, wrong):
        rows, shape = checked_symbols(messages, "messages", wanted, own, most=1)
    if isinstance(code, FittedCode):
        positions = positions[matching_of(code, order).sources]
    checked = with_crc(fitted_words.split_messages(code, rows), check)
    codewords = fitted_words.joined_words(code, codewords_of(layout, checked, positions, systematic))
    return codewords.reshape(*shape, code.length)


def decode(
    code: Code | FittedCode,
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
    """Decode many blocks at once. The messages are those that the automata deliver with `keep_going`.

    Args:
        code: The code. A `FittedCode` has words of E symbols, not N. One of 5G brings its own CRC, and a
            message of two segments is erased whole if either fails.
        received: An array whose last axis holds the N symbols of a block: 0, 1 or `ERASED`. A masked symbol
            is erased too. A string such as "0?1?", or a list of them, may stand for the array.
        order: The order that `encode` was given.
        systematic: Whether the words were encoded systematically.
        soft: Take `received` as log-likelihood ratios ln(P(0)/P(1)), from any channel. A masked one is 0. A
            decoder in fixed point, such as `SC(fixed=(8, 6, 1))`, quantizes them. But it takes an array of
            int8 or int16 as the channels' whole numbers, which it only clips to Qc bits. Where a `FittedCode`
            repeats a bit, the copies are added first.
        exact: With `soft`, use the exact rule 1 (the function f) in place of min-sum.
        decoder: The decoder, such as `ML()`, `SCL(8)`, `SCAN(4)` or your own, or the name of one of ours.
        list_size: The size of the list. It chooses `SCL` if no other decoder is named.
        crc: A CRC that takes the last of the K bits. It too chooses `SCL` if no other decoder is named. It is
            taken off the messages, and every bit of a block that does not pass it is `ERASED`.

    Returns:
        The messages along the last axis, with `ERASED` for each bit that is lost.

    Raises:
        InputError: A word has the wrong length or an invalid value, or the arguments do not go together.
        LimitError: The code or the list is too long for the batch engine.

    Examples:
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
    scheme = scheme_of(*with_check(code, decoder, keywords), erases=not soft, noise="--soft")
    bits, shape = decode_bits(scheme, code, received, order, soft=bool(soft), systematic=bool(systematic))
    messages = fitted_words.joined_messages(code, messages_of(bits, scheme.crc))
    return np.ascontiguousarray(messages).reshape(*shape, messages.shape[1])


def decode_ratios(scheme: Scheme, code: Code, llr: ArrayLike) -> Bytes:
    """What `Decoder.decode` gives for one of ours. Ratios that are all 0 or infinite are erasures."""
    _refuse_fit(code)
    ratios, order = checked_ratios(llr, code.length), scheme.order
    # A user's subclass that calls this means the decoder that it extends.
    ours = next(each for each in type(scheme).__mro__ if each in decoder_classes())
    scheme = ours(**{knob.field: getattr(scheme, knob.field) for knob in ours.knobs})
    if not scheme.fixed and ((ratios == 0) | np.isinf(ratios)).all():
        symbols = np.where(ratios == 0, ERASED, ratios < 0)
        bits, shape = decode_bits(scheme, code, symbols, order, soft=False)
    else:
        bits, shape = decode_bits(scheme_of(scheme, erases=False), code, ratios, order, soft=True)
    return bits.reshape(*shape, code.bits)


def decode_bits(
    scheme: Scheme, code: AnyCode, received: ArrayLike, order: Order, *, soft: bool, systematic: bool = False
) -> tuple[Bytes, tuple[int, ...]]:
    """A row for each segment of each block with all its K bits, and the shape that the blocks had."""
    layout, positions = _prepare_mother(code, order, systematic)
    scheme.require_batch_length(layout.code.length)
    scheme.message_bits(layout.code.bits)  # which refuses a CRC that is too long
    blocks, shape = _received(code, received, soft)
    kind, decoding = kind_of(scheme, erases=not soft), Decoding(scheme, systematic)

    def decoded(words: NDArray[Any], columns: Rows) -> Bytes:
        if (found := kind.decode(layout, words, columns, decoding)) is None:
            refuse_nan(blocks.reshape(*shape, code.length), "received")
        assert found is not None
        return found

    if not isinstance(code, FittedCode):
        return decoded(blocks, positions), shape
    if soft and code.length % segments_of(code) and np.isnan(blocks[:, -1]).any():  # no decoder sees it
        refuse_nan(blocks.reshape(*shape, code.length), "received")
    segments = fitted_words.split_words(code, blocks)
    bits = np.empty((len(segments), layout.code.bits), np.uint8)
    # Plain successive cancellation on erasures reads each row from any column, so nothing needs to move.
    plan = fitted_words.plan_of(matching_of(code, order), in_place=scheme.is_plain and not soft)
    for rows, words in fitted_words.gathered(plan, segments, soft=soft):
        mothers = clipped(words, scheme.fixed) if scheme.fixed and is_whole(blocks) else words
        bits[rows] = decoded(mothers, plan.columns[positions])
    return bits, shape


def _received(code: AnyCode, received: ArrayLike, soft: bool) -> tuple[NDArray[Any], tuple[int, ...]]:
    length, unit = code.length, "values" if soft else "symbols"
    letter, wrong = "N", None
    if isinstance(code, FittedCode):
        letter, wrong = "E", partial(fitted_words.wrong_word_length, code, unit)
    with _telling_length(received, "received", length, wrong):
        if soft:
            ratios = checked_ratios(received, length, letter)
            return ratios.reshape(-1, length), ratios.shape[:-1]
        return checked_symbols(received, "received", f"{letter} = {length:,} symbols", length, most=ERASED)


@contextmanager
def _telling_length(given: Any, name: str, length: int, wrong: Callable[[int], str] | None) -> Iterator[None]:
    """Where an array is refused and its last axis is not `length`, let `wrong` say what is wrong with it."""
    try:
        yield
    except InputError:
        shape: tuple[int, ...] = ()
        with suppress(InputError, ValueError):
            shape = np.shape(symbols_of(given, name))
        if wrong and shape and shape[-1] != length:
            raise InputError(f"the last axis of {name} {wrong(shape[-1])}") from None
        raise


def refuse_nan(ratios: NDArray[Any], name: str) -> None:
    for place in np.argwhere(np.isnan(ratios))[:1].tolist():
        raise InputError(f"{name}{place} is NaN; a log-likelihood ratio that tells nothing is 0")


def prepare(code: Code, order: Order) -> tuple[Layout, Rows]:
    """The code's layout, and the row of each position of a word in this order."""
    _refuse_fit(code)
    require_batch_code(code)
    values.choice(order, "order", "paper", "natural")
    layout = layout_of(code)
    return layout, layout.channel_rows if order == "paper" else np.arange(code.length)


def _prepare_mother(code: AnyCode, order: Order, systematic: bool) -> tuple[Layout, Rows]:
    values.choice(order, "order", "paper", "natural")
    check_systematic(code, systematic)
    return prepare(mother_of(code), order_of(code, order))


def _refuse_fit(code: AnyCode) -> None:
    if isinstance(code, FittedCode):
        raise InputError(
            "a decoder's own methods take a Code; `automata.batch.decode` takes a FittedCode with any decoder"
        )
