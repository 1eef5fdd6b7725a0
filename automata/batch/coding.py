"""`encode` and `decode` on ordinary arrays of blocks."""

import math
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from automata.batch.decoding import Decoding
from automata.batch.layout import ERASED as ERASED
from automata.batch.layout import Bytes, Layout, Rows, empty_words, layout_of, require_batch_code
from automata.batch.list_decoding import list_messages, with_crc
from automata.batch.ratios import decode_ratios
from automata.batch.solving import solve
from automata.model.decoder_choice import DecoderChoice
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.channels import Floats
from circuits.support import values
from circuits.support.errors import InputError, quote

Order = Literal["paper", "natural"]


def encode(
    code: Code,
    messages: ArrayLike,
    *,
    order: Order = "paper",
    systematic: bool = False,
    crc: Crc | str | int | None = None,
) -> Bytes:
    """The codewords of `messages`, an array of 0 and 1 whose last axis holds the K bits of a block.

    A string such as "1011", or a list of them, may stand for the array.

    `order` is that of a codeword's positions: the paper's, or the natural one of AFF3CT, Sionna and komm,
    which is its bit reversal. A `systematic` codeword shows the message, as the automata's does.
    A `crc` is appended to each message, which is then shorter than K by its length.

    >>> encode(Code.classical(8, 4), [[1, 0, 0, 0], [1, 0, 1, 1]], order="natural")
    array([[1, 1, 1, 1, 0, 0, 0, 0],
           [1, 0, 1, 0, 0, 1, 0, 1]], dtype=uint8)
    """
    layout, positions = _prepare(code, order)
    choice = DecoderChoice.of(crc=crc)
    own = choice.message_bits(code.bits)
    wanted = f"K = {own:,} bits" if crc is None else f"{own:,} bits (K = {code.bits:,}, less {choice.crc})"
    bits, shape = _blocks(messages, "messages", wanted, own, most=1)
    bits = with_crc(bits, choice.crc)
    bits.flags.writeable = False

    from automata.batch.encoders import encode_words, encode_words_systematically
    from automata.batch.slicing import slice_blocks, unslice_blocks

    width = layout.width(len(bits))
    message, codeword = empty_words(code.bits * width), empty_words(code.length * width)
    codewords = np.empty((len(bits), code.length), np.uint8)
    for batch in _batches(len(bits), width):
        if systematic and code.bits:
            slice_blocks(bits[batch], layout.systematic_bits, width, (codeword,))
            encode_words_systematically(layout.leaves, width, codeword)
        else:
            slice_blocks(bits[batch], layout.message_rows, width, (message,))
            encode_words(layout.leaves, width, message, codeword)
        unslice_blocks(codewords[batch], positions, width, (codeword,))
    return codewords.reshape(*shape, code.length)


def decode(
    code: Code,
    received: ArrayLike,
    *,
    order: Order = "paper",
    systematic: bool = False,
    soft: bool = False,
    exact: bool = False,
    decoder: str = "sc",
    list_size: int | None = None,
    crc: Crc | str | int | None = None,
) -> Bytes:
    """The messages that the automata deliver in keep-going mode, with `ERASED` for each bit that is lost.

    The last axis of `received` holds the N symbols of a block: 0, 1 or `ERASED`. A masked symbol of a masked
    array is erased too. `order` and `systematic` are those that `encode` was given. A string such as
    "0?1?", or a list of them, may stand for the array.

    >>> code = Code("22F2FF22FFU")
    >>> received = encode(code, [[1, 0], [1, 0]])
    >>> received[0, [2, 3, 6]] = received[1, 4:] = ERASED
    >>> decode(code, received)
    array([[1, 0],
           [1, 2]], dtype=uint8)

    With `soft`, it holds log-likelihood ratios ln(P(0)/P(1)) from any channel, and a masked one is 0.
    Rule 1 is min-sum unless `exact`.

    >>> decode(code, [-2.1, -0.4, 0.3, -1.7, 1.2, 2.5, -0.2, 3.0], soft=True)
    array([1, 0], dtype=uint8)

    `decoder="ml"` loses only the bits that no decoder could know. With a `list_size` or a `crc`, a list
    decodes, and the CRC is taken off. If no path passes it, every bit of that block is `ERASED`.
    """
    layout, positions = _prepare(code, order)
    choice = DecoderChoice.of(decoder, list_size, crc, noisy=soft)
    if exact and not soft:
        raise InputError("exact chooses a rule for log-likelihood ratios; give soft=True, or leave it out")
    decoding = Decoding(bool(exact), systematic=bool(systematic), **choice._asdict())
    decoding.require_length(code.length)
    own, length = choice.message_bits(code.bits), code.length
    if soft:
        ratios = _ratios(received, length)
        blocks, shape = ratios.reshape(-1, length), ratios.shape[:-1]
    else:
        blocks, shape = _blocks(received, "received", f"N = {length:,} symbols", length, most=ERASED)  # type: ignore[assignment]
    messages = _decided(layout, blocks, positions, decoding, soft)
    if messages is None:
        place = [int(index) for index in np.argwhere(np.isnan(ratios))[0]]
        raise InputError(f"received{place} is NaN; a log-likelihood ratio that tells nothing is 0")
    return np.ascontiguousarray(messages[:, :own]).reshape(*shape, own)


def _decided(layout: Layout, blocks: Any, positions: Rows, decoding: Decoding, soft: bool) -> Bytes | None:
    """The K bits of each block. None if a ratio is NaN."""
    if decoding.list_size:
        is_sound = not np.isnan(blocks.max(initial=0))
        return list_messages(layout.code, blocks, positions, decoding, soft) if is_sound else None
    if soft:
        return decode_ratios(layout, blocks, positions, decoding.systematic, decoding.exact)
    messages = _decode_symbols(layout, blocks, positions, decoding.systematic)
    if decoding.decoder == "ml":
        solve(layout, blocks, positions, decoding.systematic, messages)
    return messages


def _decode_symbols(layout: Layout, symbols: Bytes, positions: Rows, systematic: bool) -> Bytes:
    from automata.batch.decoders import Symbols, decode_words
    from automata.batch.slicing import slice_blocks, unslice_blocks

    code, width = layout.code, layout.width(len(symbols))
    inputs, replies, heard = (
        Symbols(empty_words(rows * width), empty_words(rows * width))
        for rows in (2 * code.length, code.length, code.bits)
    )
    root = tuple(plane[code.length * width :] for plane in inputs)
    result, rows = (replies, layout.systematic_rows) if systematic else (heard, layout.message_rows)
    messages = np.empty((len(symbols), code.bits), np.uint8)
    for batch in _batches(len(symbols), width):
        slice_blocks(symbols[batch], positions, width, root)
        decode_words(layout.leaves, width, inputs, replies, heard)
        unslice_blocks(messages[batch], rows, width, tuple(result))
    return messages


def symbols_of(given: Any, name: str) -> Any:
    """Words as the commands print them, as an array. A string of several lines is as many blocks.

    >>> symbols_of(["0?", "1 1"], "received")
    array([[0, 2],
           [1, 1]], dtype=uint8)
    """
    if isinstance(given, str):
        words = given.strip().splitlines() or [""]
        return symbols_of(words, name) if len(words) > 1 else symbols_of(words, name)[0]
    if isinstance(given, np.ndarray) and given.dtype.kind == "U":
        return symbols_of(given.tolist(), name)
    if not isinstance(given, list | tuple) or not given or not all(type(word) is str for word in given):
        return given
    if (text := "".join(given).encode(errors="replace")).translate(None, b"01?") or not all(
        map(str.isascii, given)
    ):
        given = [values.SEPARATORS.sub("", word) for word in given]
        for number, word in enumerate(given):
            if wrong := word.lstrip("01?"):
                raise InputError(f"{name} must be words of 0, 1 and ?; word {number} has {quote(wrong[0])}")
        text = "".join(given).encode()
    if len(set(map(len, given))) > 1:
        raise InputError(f"the words of {name} differ in length")
    symbols = np.frombuffer(text.translate(bytes.maketrans(b"01?", bytes([0, 1, ERASED]))), np.uint8)
    return symbols.reshape(len(given), len(given[0]))


def _prepare(code: Code, order: Order) -> tuple[Layout, Rows]:
    require_batch_code(code)
    values.choice(order, "order", "paper", "natural")
    layout = layout_of(code)
    return layout, layout.channel_rows if order == "paper" else np.arange(code.length)


def _batches(blocks: int, width: int) -> Iterator[slice]:
    return (slice(start, start + 64 * width) for start in range(0, blocks, 64 * width))


def _unmasked(given: ArrayLike) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    """An array, and where it is masked, if anywhere. `np.asarray` alone would drop the mask."""
    if type(given) is np.ndarray or not _holds_masks(given):
        return np.asarray(given), None
    array = given if isinstance(given, np.ma.MaskedArray) else _stacked(given)
    return np.asarray(array), np.ma.getmaskarray(array) if np.ma.is_masked(array) else None


def _holds_masks(given: object) -> bool:
    if not isinstance(given, list | tuple):
        return isinstance(given, np.ma.MaskedArray)
    return not set(map(type, given)) <= {int, bool, float} and any(map(_holds_masks, given))


def _stacked(given: Any) -> Any:
    return np.ma.stack([_stacked(each) for each in given]) if isinstance(given, list | tuple) else given


def _numbers(
    given: ArrayLike, name: str, wanted: str, width: int, allowed: str
) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    """Real numbers with `width` of them along the last axis, and where they are masked."""
    try:
        array, masked = _unmasked(given)
    except ValueError:
        raise InputError(f"{name} must have {wanted} in every block; its rows differ in length") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must be an array of {allowed}; got {quote(given)}")
    if array.shape[-1:] != (width,):
        raise InputError(f"{name} must have {wanted} along its last axis; its shape is {array.shape}")
    return array, masked


def _ratios(given: ArrayLike, length: int) -> Floats:
    array, masked = _numbers(given, "received", f"N = {length:,} values", length, "log-likelihood ratios")
    if array.dtype.kind in "bu":
        raise InputError(
            f"received has the type {array.dtype}, which holds no sign; with soft, give 1.0 - 2.0 * bits"
        )
    return array if masked is None else np.where(masked, 0, array)


def _blocks(given: ArrayLike, name: str, wanted: str, width: int, most: int) -> tuple[Bytes, tuple[int, ...]]:
    """Check an array of blocks. Give it with a row for each block, and the shape that the blocks had."""
    allowed = "0 and 1" if most == 1 else f"0, 1 and ERASED ({ERASED})"
    given = symbols_of(given, name)
    array, masked = _numbers(given, name, wanted, width, f"the numbers {allowed}")
    kind = array.dtype.kind
    if masked is not None:
        if most != ERASED:
            raise InputError(f"{name} has masked bits, which have no value; fill them with .filled(0)")
        array = np.where(masked, np.uint8(ERASED), array)
    if array.size and (kind == "f" or (kind == "i" and array.min() < 0) or array.max() > most):
        wrong = ~np.isin(array, range(most + 1))
        if wrong.any():
            place = [int(index) for index in np.unravel_index(wrong.argmax(), array.shape)]
            raise InputError(f"{name} must hold only {allowed}; {name}{place} is {array[tuple(place)]}")
    shape = array.shape[:-1]
    blocks = np.ascontiguousarray(array, np.uint8).reshape(math.prod(shape), width)
    blocks.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
    return blocks, shape
