"""A user's own decoder, as the engines and views see it."""

from __future__ import annotations

from typing import Any

from automata.model.decoding.base import CRC, Decoder, Generators, Scheme
from circuits.analysis.crc import Crc
from circuits.support.guests import Guest


class OwnDecoder(Scheme):
    """It has no parts of its own, so its automata replace those of successive cancellation."""

    knobs = (CRC,)

    def __init__(self, decoder: Decoder, crc: Crc | None = None) -> None:
        self.guest, self.crc = Guest(decoder, "decoder"), crc
        vars(self).update(order=self.guest.order(), name=self.guest.text)

    @property
    def folder(self) -> str:
        return __package__

    def devices(self) -> Generators:
        devices: Generators = self.guest.call("devices")
        return devices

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
