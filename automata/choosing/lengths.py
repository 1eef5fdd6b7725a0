"""The options that choose a code of any length, or one of 5G."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated

from automata.choosing.options import LENGTHS, Option
from automata.choosing.trees import DESIGNS, SIZES, Limit, TreeOptions, no_limit
from circuits import Code, FittedCode, InputError
from circuits.channels import Medium
from circuits.lengths.fitted import AnyCode, with_mother
from circuits.lengths.patterns import mother_length, read_fit
from circuits.support import limits
from circuits.support.errors import quote
from circuits.support.text import values

_MOTHERS = ("code", "code_file")
_FIXED_BY_5G = ("depth", "epsilon", "rate", "target", "ranking", "frozen", "cheapest", "fit", *DESIGNS)


@dataclass(frozen=True)
class LengthOptions(TreeOptions):
    """A code, apart from the channel. `build_any` gives it, and `build` only if no fit is needed."""

    fit: Annotated[
        str | None, Option("FIT", "puncturing, shortening or repetition. Default: as 5G chooses.", LENGTHS)
    ] = None
    link: Annotated[
        str | None,
        Option("LINK", "5G's uplink, downlink or broadcast, for --message-bits and --length.", LENGTHS),
    ] = None
    rnti: Annotated[str | None, Option("R", "The downlink's RNTI, such as 17921 or 0x4601.", LENGTHS)] = None

    @property
    def is_fitted(self) -> bool:
        """Whether the code sends another number of bits than its circuit has channels, or may do so."""
        is_odd = self.length is not None and self.length > 0 and self.length.bit_count() != 1
        return is_odd or bool(self.given("link", "fit"))

    @property
    def follows_channel(self) -> bool:
        return self.link is None and super().follows_channel

    @cached_property
    def standard(self) -> FittedCode | None:
        """The code of 5G, if one is asked for. It depends on no channel."""
        if self.link is None:
            return None
        link = self.spell("link")
        if self.bits is not None:
            raise InputError(f"{link} adds its own CRC, so give {self.spell('message_bits')} in place of K")
        if fixed := self.given(*_FIXED_BY_5G):
            raise InputError(f"{link} fixes the code, so leave out {fixed[0]}")
        if (
            self.link.strip().lower() in ("uplink", "downlink")
            and len(self.given("message_bits", "length")) < 2
        ):
            raise InputError(
                f"{link} {self.link} needs {self.spell('message_bits')} and {self.spell('length')}"
            )
        return FittedCode.for_5g(self.link, self.message_bits, self.length, rnti=self._rnti)

    @property
    def _rnti(self) -> int | None:
        text = None if self.rnti is None else str(self.rnti).strip().lower()
        try:
            return None if text is None else int(text, 16 if text.startswith("0x") else 10)
        except ValueError:
            wanted = "a number such as 17921, or 0x4601 in hexadecimal"
            raise InputError(f"{self.spell('rnti')} must be {wanted}; got {quote(text)}") from None

    def check(self) -> None:
        if self.rnti is not None and self.link is None:
            raise InputError(f"{self.spell('rnti')} needs {self.spell('link')} downlink")
        if self.standard is not None:
            self._tree_alone.check()
        elif self.fit is not None and self.length is None:
            raise InputError(f"{self.spell('fit')} needs {self.spell('length')}, the number of bits to send")
        elif self.fit is not None and self.given(*_MOTHERS):
            if sizes := self.given(*SIZES, "frozen"):
                raise InputError(f"{self.given(*_MOTHERS)[0]} is the mother code, so leave out {sizes[0]}")
            self._tree_alone.check()
        else:
            super().check()
        if self.is_fitted and self.cheapest:
            raise InputError(
                f"{self.spell('cheapest')} needs a {self.spell('length')} that is a power of two"
            )

    @property
    def _tree_alone(self) -> "LengthOptions":
        """The options that choose a mother code which is given as a tree."""
        return replace(self, length=None, message_bits=None, fit=None, link=None, rnti=None, prune=False)

    def build(self, channel: Medium, limit: Limit = no_limit) -> Code:
        self.refuse_fit()
        return super().build(channel, limit)

    def refuse_fit(self) -> None:
        """Refuse rate matching, in a command that needs a code which sends each of its N bits once."""
        if self.is_fitted:
            given = [*self.given("link", "fit"), f"{self.spell('length')} {self.length}"][0]
            raise InputError(f"{given} is not taken here, where the length must be a power of two")

    def build_any(self, channel: Medium, limit: Limit = no_limit) -> AnyCode:
        """Like `build`, for any length. `limit` is asked about the length of the mother code."""
        if not self.is_fitted:
            return self.build(channel, limit)
        self.check()
        code = self._fitted(channel, limit)
        limit(code.mother.length)
        return code.prune() if self.prune else code

    def _fitted(self, channel: Medium, limit: Limit) -> FittedCode:
        from circuits.lengths.design import designed  # only here, so that other codes start fast

        mother = self._tree_alone.build(channel, limit) if self.given(*_MOTHERS) else None
        if self.standard is not None:
            return with_mother(self.standard, mother) if mother else self.standard
        length = values.whole(self.length, "length", 1, limits.CODE_LEAVES)
        fit = None if self.fit is None else read_fit(self.fit, self.spell("fit"))
        if mother is None and self.frozen is not None:
            size = mother_length(length, length, fit)
            mother = replace(self, length=size, fit=None, prune=False).build(channel, limit)
        if mother is not None:
            return FittedCode(mother, length, fit)
        bits, design = self._bits, self._design(channel)
        if bits is not None:
            limit(mother_length(length, bits := values.whole(bits, "bits", most=length), fit))
            design = design.at_rate(self.message_rate(bits, length)) if bits else design
        else:
            limit(mother_length(length, length, "repetition"))
        ranking = None if self.ranking is None else self._read_ranking
        return designed(length, bits, design, fit=fit, target=self._sizing_target, ranking=ranking)
