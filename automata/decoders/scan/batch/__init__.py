"""Soft cancellation on many blocks."""

from types import ModuleType

import numpy as np
from numpy.typing import ArrayLike

from automata.batch.checking import checked_ratios
from automata.batch.choices import Decoding
from automata.batch.coding import prepare, refuse_nan
from automata.batch.layout import ERASED
from automata.decoders.scan.batch import erasure, noise
from automata.model.decoding.base import Scheme
from circuits import Code
from circuits.channels import Floats
from circuits.support.orders import Order


def kind(erases: bool) -> ModuleType:
    return erasure if erases else noise


def extrinsic(scheme: Scheme, code: Code, llr: ArrayLike, order: Order, systematic: bool) -> Floats:
    """What `SCAN.extrinsic` gives. Ratios that are all 0 or infinite are erasures."""
    layout, positions = prepare(code, order)
    scheme.require_batch_length(code.length)
    scheme.message_bits(code.bits)  # which refuses a CRC that is too long
    ratios, decoding = checked_ratios(llr, code.length), Decoding(scheme, bool(systematic))
    refuse_nan(ratios, "llr")
    blocks, beliefs = ratios.reshape(-1, code.length), np.empty((ratios.size // code.length, code.length))
    if ((blocks == 0) | np.isinf(blocks)).all():
        symbols = np.where(blocks == 0, np.uint8(ERASED), blocks < 0)
        erasure.outcome_of(layout, symbols, positions, decoding, beliefs)
    else:
        noise.outcome_of(layout, blocks, positions, decoding, beliefs)
    return beliefs.take(positions, axis=1).reshape(ratios.shape)
