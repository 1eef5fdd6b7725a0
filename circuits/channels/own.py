"""Channels that are not ours: a user's own, and one of which only the ratios and a name are left."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from circuits.channels.base import Channel, Medium
from circuits.channels.rows import Channels, Floats
from circuits.support.errors import InputError
from circuits.support.guests import Guest


class OwnChannel(Medium):
    """A user's channel. All that the project asks of it is answered by calling its `transmit`."""

    def __init__(self, channel: Channel) -> None:
        self.guest = Guest(channel, "channel")
        if type(channel).transmit is Channel.transmit:
            self.guest.refuse("has no transmit(self, codewords, rng)")
        declared = {name: self.guest.flag(name) for name in ("symmetric", "erases")}
        vars(self).update(declared, order=self.guest.order(), kind=self.guest.name)

    @property
    def given(self) -> Channel:
        channel: Channel = self.guest.thing
        return channel

    @property
    def keys(self) -> dict[str, Any]:
        return {"channel": self.guest.text}

    @property
    def setting(self) -> str:
        return self.guest.text

    def transmit(self, codewords: NDArray[Any], rng: np.random.Generator) -> Floats:
        # Signed, so that 1 - 2 * codewords is ±1, and a copy, so that the channel may write to it.
        answer = self.guest.call("transmit", codewords.astype(np.int8), rng)
        ratios = self.guest.array("transmit", answer, codewords.shape)
        if ratios.dtype.kind not in "if":
            self.guest.refuse(f"gave {ratios.dtype} from transmit, which must give log-likelihood ratios")
        ratios = ratios.astype(np.float64, copy=False)
        if np.isnan(ratios.max(initial=0)):
            self.guest.refuse("gave NaN from transmit; a ratio that tells nothing is 0")
        if self.erases and ((ratios != 0) & (ratios != np.where(codewords, -np.inf, np.inf))).any():
            self.guest.refuse("declares erases, so each ratio must be 0, or inf for a 0, or -inf for a 1")
        return ratios

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OwnChannel) and self.guest.digest == other.guest.digest

    def __hash__(self) -> int:
        return hash(self.guest.digest)

    def __repr__(self) -> str:
        return self.guest.text


@dataclass(frozen=True)
class Recorded(Medium):
    """The channel of ratios that were typed or saved. A saved file gives a user's class as `text`."""

    text: str = ""
    erases: bool = False  # type: ignore[misc]
    kind = "recorded"

    @property
    def given(self) -> Channel | None:
        return self if self.text else None

    @property
    def keys(self) -> dict[str, Any]:
        return {"channel": self.text or None}

    @property
    def setting(self) -> str:
        return self.text or "L as given"

    @property
    def has_z(self) -> bool:
        return False

    def transmit(self, codewords: NDArray[Any], rng: np.random.Generator) -> Floats:
        self._refuse()

    def row(self, depth: int, copies: int = 1) -> Channels:
        self._refuse()

    def _refuse(self) -> NoReturn:
        if self.text:
            raise InputError(f"a saved file only names the channel {self.text}; give that channel itself")
        raise InputError("these ratios came with no channel; choose one")

    def __str__(self) -> str:
        return self.setting
