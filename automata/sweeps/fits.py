"""What a sweep's file says of a code of any length, besides its sizes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from automata.sweeps.cells import whole_number
from circuits.lengths.patterns import read_fit
from circuits.support.text import values

#: The columns that describe rate matching. They are also JSON keys, and are empty for a plain code.
FIT_COLUMNS = ("mother_length", "fit", "5g", "rnti")


class Fitting(NamedTuple):
    """
    >>> str(Fitting(256, "puncturing")), str(Fitting(256, "shortening", "downlink", 7))
    ('puncturing of N = 256', '5G downlink, RNTI 7')
    """

    mother_length: int
    fit: str
    link: str | None = None
    rnti: int | None = None

    @classmethod
    def of(cls, keys: Mapping[str, Any]) -> Fitting | None:
        return cls._make(map(keys.get, FIT_COLUMNS)) if keys else None

    @classmethod
    def read(cls, cells: Mapping[str, str]) -> Fitting | None:
        length, fit, link, rnti = (cells[name].lower() for name in FIT_COLUMNS)
        if not (length or fit or link or rnti):
            return None
        if link:
            from circuits.lengths.chain import LINKS  # only here, so that other sweeps start fast

            values.choice(link, "5g", *LINKS)
        mask = whole_number(rnti, "rnti") if rnti else None
        return cls(whole_number(length, "mother_length"), read_fit(fit), link or None, mask)

    def __str__(self) -> str:
        if self.link is None:
            return f"{self.fit} of N = {self.mother_length:,}"
        return f"5G {self.link}" + (f", RNTI {self.rnti}" if self.rnti else "")
