"""How a sweep's file names the channel and the decoder of a point, and tells them from all others."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import NamedTuple

from automata.batch.choices import Decoding
from automata.batch.estimate import Estimate
from automata.model.decoding.base import FIXED
from automata.model.decoding.own import OwnDecoder
from automata.model.decoding.registry import DEFAULT
from automata.sweeps.axes import COLUMN_AXES, ERASURE, TWINS
from automata.sweeps.cells import one_line
from automata.sweeps.ranges import same_level
from circuits.channels import Axis, Medium
from circuits.channels.own import OwnChannel
from circuits.lengths.fitted import AnyCode, fit_keys, mother_of
from circuits.support.guests import Guest

_LARGEST = 1e300  # that an axis can hold


@dataclass(frozen=True)
class Setting:
    """What the points of one curve share, whatever their codes. Counts of two settings are never added."""

    axis: Axis | None = ERASURE  #: None for a channel that has no column of its own
    decoder: str = DEFAULT  #: the words of one of ours, which a reader takes as they are, or a user's id
    bit_errors: bool = False
    family: str = ""  #: without an axis, the id of the channel's class
    paired: bool = False  #: whether its blocks are those that several decoders share
    own_decoder: str = field(default="", compare=False)  #: a user's class and its fields

    @property
    def version(self) -> int:
        """The oldest version of the file that can hold it."""
        if self.axis is None or self.paired or self.own_decoder:
            return 3
        if any(word.startswith(FIXED.key) for word in self.words):  # version 2 gives each SC a union bound
            return 3
        return 1 if self == Setting() else 2

    @property
    def decoder_text(self) -> str:
        return self.own_decoder or self.decoder

    @property
    def words(self) -> list[str]:
        """What sets its decoder apart from plain successive cancellation."""
        return [self.own_decoder] if self.own_decoder else [w for w in self.decoder.split() if w != DEFAULT]

    @property
    def is_plain(self) -> bool:
        return self.decoder.split()[0] == DEFAULT


class Place(NamedTuple):
    """The channel of a point: a level on its setting's axis, or else a name."""

    level: float = 0.0
    twin: float | None = None  #: Es/N0 beside Eb/N0, or the reverse
    text: str = ""  #: a class and its fields
    id: str = ""  #: it differs wherever the class or a field does
    numbers: tuple[tuple[str, float], ...] = ()  #: the fields that a plot can take for its axis

    @property
    def key(self) -> str:
        return self.id or f"{self.level:.8g}"

    def is_at(self, other: Place) -> bool:
        return self.id == other.id and same_level(self.level, other.level)

    def say(self, axis: Axis | None) -> str:
        return axis.say([self.level]) if axis else self.text


class Name(NamedTuple):
    """All that names a point, but for its code."""

    setting: Setting
    place: Place

    @classmethod
    def of(cls, estimate: Estimate, given: Medium) -> Name:
        """`given` is the channel as it was chosen, before the code's rate had a say in it."""
        decoding, axis = estimate.decoding, given.axis if given.axis in COLUMN_AXES else None
        if axis:
            twin = getattr(estimate.channel, TWINS[axis].key) if axis in TWINS else None
            family, place = "", Place(axis.level(estimate.channel), twin)
        else:
            family, place = _named_channel(given)
        decoder, text = decoding.name, ""
        if isinstance(scheme := decoding.scheme, OwnDecoder):
            more = [str(each).lower() for each in scheme.settings.values()]
            more += ["systematic"] * decoding.systematic
            text = one_line(" ".join([scheme.guest.text, *more]))
            decoder = text_id(" ".join([scheme.guest.digest, *more]))
        return cls(Setting(axis, decoder, decoding.bit_errors, family, bool(decoding.rivals), text), place)

    @property
    def channel_stem(self) -> str:
        """The channel, as part of a file's name."""
        if axis := self.setting.axis:
            return f"{axis.prefix}{self.place.level!r}"
        return _stem(self.place.text, self.place.id)

    @property
    def decoder_stem(self) -> str:
        """The decoder, as part of a file's name."""
        setting = self.setting
        if setting.own_decoder:
            return _stem(setting.own_decoder, setting.decoder)
        return "-".join(setting.decoder.split() if setting.paired else setting.words)


def text_id(text: str) -> str:
    """What tells one text from another in a file. The letter keeps a spreadsheet from seeing a number.

    >>> text_id("2FU") != text_id("2UF")
    True
    """
    return "x" + hashlib.sha256(text.encode()).hexdigest()[:16]


def code_id(code: AnyCode) -> str:
    """What tells a code from all others: its tree, and for a code of any length its fit and its link."""
    return text_id(" ".join([str(mother_of(code)), *(f"{k}={v}" for k, v in fit_keys(code).items())]))


def guests_of(channel: Medium, decoding: Decoding) -> list[Guest]:
    """The user's own objects among a point's channel and decoders."""
    parts = channel, decoding.scheme, *decoding.rivals
    return [part.guest for part in parts if isinstance(part, OwnChannel | OwnDecoder)]


def _named_channel(channel: Medium) -> tuple[str, Place]:
    if isinstance(channel, OwnChannel):
        from circuits.support import portraits  # only here, so that other sweeps start fast

        guest = channel.guest
        shown = {
            name: each for name, each in portraits.state_of(guest.thing).items() if f"{name}=" in guest.text
        }
        place = Place(text=one_line(guest.text), id=text_id(guest.digest), numbers=_numbers(shown))
        return text_id(portraits.digest_of(guest.thing, {})), place
    fields = {key: value for key, value in channel.keys.items() if key != "channel" and value is not None}
    text = f"{channel.kind}({', '.join(f'{key}={value!r}' for key, value in fields.items())})"
    return text_id(channel.kind), Place(text=text, id=text_id(text), numbers=_numbers(fields))


def _numbers(fields: Mapping[str, object]) -> tuple[tuple[str, float], ...]:
    return tuple(
        (name, float(value))
        for name, value in fields.items()
        if isinstance(value, Real) and not isinstance(value, bool) and name.isidentifier()
        if abs(value) < _LARGEST  # type: ignore[operator, unused-ignore]
    )


def _stem(text: str, identity: str) -> str:
    """
    >>> _stem("Laplace(scale=0.5, path='a/b')", "x0123456789")
    'Laplace-scale0.5-path-a-b-x012345'
    """
    readable = re.sub(r"[^\w.-]+", "-", text.replace("=", ""))[:48].strip("-.")
    return f"{readable}-{identity[:7]}"
