"""A user's own decoder, as the engines and views see it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from automata.model.decoding.base import CRC, Decoder, Generators, Scheme
from automata.model.sizes import require_watched_length
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.support.errors import InputError, quote
from circuits.support.guests import Guest

FOLDER = "automata.decoders.own"


class OwnDecoder(Scheme):
    """A user's decoder. Its automata replace some of those of successive cancellation."""

    knobs = (CRC,)

    def __init__(self, decoder: Decoder, crc: Crc | None = None) -> None:
        self.guest, self.crc = Guest(decoder, "decoder"), crc
        vars(self).update(order=self.guest.order(), name=self.guest.text)

    @property
    def folder(self) -> str:
        return FOLDER

    def require_automata_length(self, length: int) -> None:
        require_watched_length(length)

    def devices(self) -> Generators:
        devices, thing = self.guest.call("devices"), self.guest.thing
        if not isinstance(devices, Mapping) or not all(map(callable, devices.values())):
            self.guest.refuse(
                f"gave {quote(devices)} from devices, which must give a dict of generator functions"
            )
        if not devices:
            self.guest.refuse(
                'has no automata; add a method devices(self) that gives them, such as {"decoder": generator}'
            )
        for key in devices:
            if str(key).partition(":")[0] not in ("decoder", "receiver"):
                self.guest.refuse(
                    f"gave {quote(key)} from devices, which may name only decoders and receivers"
                )
        if isinstance(thing, Scheme) and (thing.settings or not thing.is_plain):
            self.guest.refuse("can replace only the automata of plain SC(), so let it extend Decoder")
        return devices

    @property
    def label(self) -> str:
        return self.name + (f" with {self.crc}" if self.crc else "")

    @property
    def keys(self) -> dict[str, Any]:
        return {"decoder": self.guest.text} | super().keys

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OwnDecoder) and (self.guest.digest, self.crc) == (
            other.guest.digest,
            other.crc,
        )

    def __hash__(self) -> int:
        return hash(self.guest.digest)

    def __repr__(self) -> str:
        return self.guest.text


@dataclass(frozen=True, repr=False)
class SavedDecoder(Scheme):
    """A user's decoder of which a saved file has left only the `name`: its class and its fields as text."""

    name: str  # type: ignore[misc]
    crc: Crc | None = None

    knobs = (CRC,)
    folder = FOLDER

    def devices(self) -> Generators:
        raise InputError(
            f"a trace only names the decoder {self.name}, so it cannot be replayed with that; choose another "
            "with --decoder, or in Python give yours to dataclasses.replace(block, decoder=…)"
        )

    def decode(self, code: Code, llr: NDArray[np.float64]) -> NDArray[np.uint8]:
        raise InputError(f"a trace only names the decoder {self.name}; give that decoder itself")

    def __repr__(self) -> str:
        return self.name
