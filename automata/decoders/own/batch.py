"""A user's decoder on many blocks: its `decode`, or else its automata on one block at a time."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from automata.batch.choices import Decoding
from automata.batch.judging import Verdicts, compared
from automata.batch.layout import ERASED, Bytes, Layout, Rows, vertices
from automata.batch.messages import codewords_of, passes_crc
from automata.batch.sending import Sent
from automata.model.blocks.block import Block
from automata.model.decoding.base import Decoder, Scheme
from automata.model.decoding.own import OwnDecoder, SavedDecoder
from circuits import Circuit, Code
from circuits.support.errors import InputError
from circuits.trees.notation import SPLIT

_RATIOS = np.array([np.inf, -np.inf, 0])  # of the symbols 0, 1 and ?
_SYMBOLS = bytes.maketrans(b"01?", bytes([0, 1, ERASED]))
_COST, _AUTOMATA_COST = 400, 40_000  # the first is a guess at a decoder in NumPy


def decode(layout: Layout, blocks: NDArray[Any], positions: Rows, decoding: Decoding) -> Bytes | None:
    """A block that does not pass the CRC is erased, as with a list."""
    if np.isnan(blocks.max(initial=0)):
        return None
    bits = _decided(layout, blocks, positions, decoding)
    if crc := decoding.scheme.crc:
        bits[~passes_crc(bits, crc)] = ERASED
    return bits


def judge(sent: Sent) -> Verdicts:
    """Wrong bits are counted as they were decided, before a CRC erases their block."""
    return compared(sent, _decided(sent.layout, sent.received, sent.positions, sent.decoding))


def cost(decoding: Decoding, union_bound: float) -> int:
    return _AUTOMATA_COST if _runs_automata(_own(decoding.scheme)) else _COST


def _runs_automata(scheme: OwnDecoder) -> bool:
    """Whether it has automata and no `decode` of its own. A decoder with neither is refused."""
    kind = type(scheme.guest.thing)
    has_automata = kind.devices is not Decoder.devices
    if kind.decode is Decoder.decode and not has_automata:
        scheme.guest.refuse("has neither decode(self, code, llr) nor devices(self); write one of them")
    return has_automata and kind.decode in (Decoder.decode, Scheme.decode)


def _own(scheme: Scheme) -> OwnDecoder:
    """The scheme as a user's decoder. A built-in one with no `batch` is one too, if it can decode."""
    if isinstance(scheme, OwnDecoder):
        if isinstance(thing := scheme.guest.thing, Scheme) and thing.crc not in (None, scheme.crc):
            scheme.guest.refuse(
                f"checks a CRC that the messages would lack; give crc='{thing.crc}' beside it"
            )
        return scheme
    if isinstance(scheme, SavedDecoder):
        raise InputError(f"a trace only names the decoder {scheme.name}; give that decoder itself")
    if type(scheme).decode is Scheme.decode:
        raise InputError(f"the decoder {scheme.name} cannot decode arrays of blocks; choose another")
    return OwnDecoder(scheme, scheme.crc)


def _decided(layout: Layout, blocks: NDArray[Any], positions: Rows, decoding: Decoding) -> Bytes:
    """The K bits of each block, whose columns are the rows `positions`. Bytes are symbols."""
    code, scheme = layout.code, _own(decoding.scheme)
    by_automata = _runs_automata(scheme)
    if not len(blocks):
        return np.empty((0, code.bits), np.uint8)
    # Both orders are their own inverses. The user gets a copy, and may write to it.
    columns = positions[layout.channel_rows] if scheme.order == "paper" else positions
    words = blocks.copy() if (columns == np.arange(code.length)).all() else blocks.take(columns, axis=1)
    if by_automata:
        bits = _run(code, scheme, words)
    else:
        ratios = _RATIOS[words] if words.dtype == np.uint8 else words.astype(np.float64, copy=False)
        bits = _checked(scheme, scheme.guest.call("decode", code, ratios), (len(words), code.bits))
    return _shown(layout, bits) if decoding.systematic else bits


def _checked(scheme: OwnDecoder, answer: object, shape: tuple[int, int]) -> Bytes:
    bits = scheme.guest.array("decode", answer, shape)
    if isinstance(answer, np.ma.MaskedArray):
        bits = np.where(np.ma.getmaskarray(answer), ERASED, bits)
    is_doubtful = bits.dtype.kind in "fc" or bits.min(initial=0) < 0 or bits.max(initial=0) > ERASED
    if is_doubtful and len(wrong := bits[~np.isin(bits, (0, 1, ERASED))]):
        value = "NaN" if np.isnan(wrong[0]) else wrong[0]
        scheme.guest.refuse(f"gave {value} from decode, which must give only 0, 1 and ERASED ({ERASED})")
    return bits.real.astype(np.uint8)


def _run(code: Code, scheme: OwnDecoder, words: NDArray[Any]) -> Bytes:
    from automata.engine.simulation import Simulation

    scheme.require_automata_length(code.length)
    circuit, bits = Circuit(code, order=scheme.order), np.empty((len(words), code.bits), np.uint8)
    mode: dict[str, Any] = {"decoder": OwnDecoder(scheme.guest.thing), "order": scheme.order}
    for row, word in enumerate(words.tolist()):
        if words.dtype == np.uint8:
            block = Block.draw(code, received="".join("01?"[each] for each in word), keep_going=True, **mode)
        else:
            block = Block(code, "0" * code.bits, llr=word, keep_going=True, **mode)
        decoded = Simulation.of(block, circuit).finish().decoded
        bits[row] = np.frombuffer(decoded.encode().translate(_SYMBOLS), np.uint8)
    return bits


def _shown(layout: Layout, bits: Bytes) -> Bytes:
    """Turn the senders' bits into the systematic message. A sum with an erased bit in it is erased."""
    code = layout.code
    shown = codewords_of(layout, bits & np.uint8(1), layout.systematic_rows, systematic=False)
    if len(open_ := np.flatnonzero((bits == ERASED).any(axis=1))):
        lost = np.zeros((len(open_), code.length), bool)
        lost[:, layout.leaf_rows] = bits[open_] == ERASED
        text, copies = vertices(code)
        owned = np.where(text == SPLIT, 0, copies)
        firsts = owned.cumsum() - owned
        for size in 2 << np.arange(code.depth):
            splits = firsts[(text == SPLIT) & (copies == size)] // size
            halves = lost.reshape(len(open_), -1, 2, size // 2)
            halves[:, splits, 0] |= halves[:, splits, 1]
        shown[open_] = np.where(lost[:, layout.systematic_rows], ERASED, shown[open_])
    return shown
