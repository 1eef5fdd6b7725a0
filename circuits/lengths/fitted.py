"""A code of any length: a mother code, and a fit that leaves out some of its bits or repeats them."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from circuits.analysis.crc import Crc
from circuits.analysis.encoding import utilized_rows
from circuits.channels import AnyChannel, Medium, medium_of
from circuits.channels.laws import Law, Struck
from circuits.code import Code, levels
from circuits.lengths import patterns
from circuits.lengths.leaves import Plan, designed_mother
from circuits.lengths.matching import Matching
from circuits.lengths.patterns import Fit, Indices
from circuits.lengths.reliability import Row, rows, through_fit
from circuits.support import limits
from circuits.support.errors import InputError, PolarWarning
from circuits.support.orders import Order, bit_reversal, read_order
from circuits.support.text import values
from circuits.support.text.words import ranges
from circuits.trees import sizing, surgery
from circuits.trees.full import full_tree
from circuits.trees.notation import UTILIZED, Level

if TYPE_CHECKING:
    from circuits.lengths.chain import Chain


@dataclass(frozen=True, init=False, repr=False)
class FittedCode:
    """A polar code of any length E: a mother code with rate matching. It serves wherever blocks are sent.

    The circuit is that of the mother code. Words, channel numbers, the rate and Eb/N0 are those of the E
    bits. A word has the mother's bits in their order, less those that are not sent, and then the repeats.

    Args:
        mother: The mother code, of length N.
        length: E, the number of bits that are sent.
        fit: "puncturing" leaves out N − E bits, of which the decoder then knows nothing. "shortening" leaves
            out bits that the frozen leaves force to 0. "repetition" sends E − N bits again. The default is
            the choice of 5G.

    Raises:
        InputError: The fit cannot give this length, or shortening would leave out a bit that is not always 0.

    Examples:
        >>> code = FittedCode(Code("22FF2UU"), 3, "puncturing")
        >>> code.length, code.mother.length, code.rate
        (3, 4, Fraction(2, 3))
    """

    mother: Code
    length: int
    fit: Fit
    _chain: Chain | None = field(default=None)

    def __init__(self, mother: Code, length: int, fit: str | None = None) -> None:
        values.instance(mother, Code, "a FittedCode", "Code('2FU')")
        size, length = mother.length, values.whole(length, "length", 1, limits.CODE_LEAVES)
        limits.require_length(size, limits.CODE_LEAVES, "a code of any length", "take a shorter mother code")
        chosen = patterns.usual_fit(size, length, mother.bits) if fit is None else patterns.read_fit(fit)
        vars(self).update(mother=mother, length=length, fit=chosen, _chain=None)
        if (chosen == "repetition") != (length >= size):
            way = "more" if chosen == "repetition" else "fewer"
            raise InputError(f"{chosen} sends {way} bits than the mother's N = {size:,}; got E = {length:,}")
        if mother.bits > length:
            raise InputError(f"K = {mother.bits:,} bits cannot be sent in E = {length:,}")
        if chosen == "shortening":
            unsent = patterns.unsent(size, length, chosen)
            if len(spoilers := unsent[utilized_rows(mother)[unsent]]):
                leaves = ranges(spoilers.tolist(), most=8)
                raise InputError(f"shortening to E = {length:,} needs these leaves frozen: {leaves}")

    @classmethod
    def classical(
        cls,
        length: int,
        bits: int | None = None,
        *,
        channel: AnyChannel = 0.5,
        fit: str | None = None,
        rate: float | str | None = None,
        target: float | str | None = None,
        ranking: Iterable[int] | None = None,
    ) -> FittedCode:
        """Design a classical polar code of any length, taking its rate matching into account.

        Give exactly one of `bits`, `rate` and `target`. The design is exact on erasures, and uses the
        Gaussian approximation on noise. A channel of your own is sampled; see `mother.sampling`.

        Args:
            length: E, the number of bits that are sent.
            bits: K, the number of information bits.
            channel: The channel to design for, or the erasure probability Z of an erasure channel.
            fit: "puncturing", "shortening" or "repetition". By default, 5G's rule chooses it and N.
            rate: R, for K = R·E. A `PolarWarning` says if that had to be rounded down.
            target: Take the largest K whose union bound on the block error probability is at most this.
            ranking: The leaves from the best to the worst, in place of a design. As in 5G, the leaves that
                the fit spoils or weakens are passed over.

        Returns:
            The code, whose mother is a full tree.

        Raises:
            InputError: K is out of range, or the fit cannot give this length.

        Examples:
            >>> code = FittedCode.classical(200, 100, channel=0.3)
            >>> code.mother.length, code.fit
            (256, 'shortening')
        """
        if sum(each is not None for each in (bits, rate, target)) != 1:
            raise InputError("a classical code takes exactly one of bits, rate and target")
        if rate is not None:
            length = values.whole(length, "length", 1, limits.CODE_LEAVES)
            bits = sizing.bits_at_rate(length, rate, lambda text: warnings.warn(text, PolarWarning, 4))
        mother, chosen = designed_mother(length, bits, medium_of(channel), fit, target, ranking)
        return cls(mother, length, chosen)

    @classmethod
    def for_5g(
        cls, link: str, message_bits: int | None = None, length: int | None = None, *, rnti: int | None = None
    ) -> FittedCode:
        """Make a polar code of 5G NR, with the whole chain of 3GPP TS 38.212 from message to sent word.

        It brings its own CRC, so a decoder needs none. Its words are in the standard's order.

        Args:
            link: "uplink" (UCI), "downlink" (DCI), or "broadcast" (BCH), which needs no sizes.
            message_bits: A, the length of the message.
            length: E, the number of bits that are sent.
            rnti: On the downlink, the 16 bits that mask the end of the CRC. The default is 0.

        Returns:
            The code.

        Raises:
            InputError: The standard forbids these sizes.

        Examples:
            >>> code = FittedCode.for_5g("uplink", 64, 216)
            >>> code.mother.length, code.fit
            (256, 'puncturing')
        """
        from circuits.lengths.chain import Chain  # only here, so that other codes start fast

        return cls._of_chain(Chain.of(link, message_bits, length, rnti))

    @classmethod
    def _of_chain(cls, chain: Chain) -> FittedCode:
        code = cls.__new__(cls)
        vars(code).update(
            mother=Code(full_tree(chain.utilized)), length=chain.length, fit=chain.fit, _chain=chain
        )
        return code

    @property
    def bits(self) -> int:
        """The number K of information bits. It counts those of a CRC, and those of both segments in 5G."""
        return self.mother.bits * segments_of(self)

    @property
    def rate(self) -> Fraction:
        """The rate R = K/E."""
        return Fraction(self.bits, self.length)

    def prune(self) -> FittedCode:
        """Merge every all-frozen and all-utilized subtree of the mother into a leaf. The codewords stay.

        The fit needs all N channels, so where no deepest leaf would survive, one frozen branch stays split.
        For 5G only frozen subtrees are merged, since the standard fixes which message gives which codeword.

        Returns:
            The code with the same fit and a pruned mother.

        Examples:
            >>> FittedCode(Code("22FF2UU"), 3, "puncturing").prune()
            FittedCode(Code('22FFU'), 3, 'puncturing')
        """
        short = Code(surgery.prune(levels(self.mother), frozen_only=self._chain is not None))
        return with_mother(self, Code(surgery.deepened(str(short), levels(short), self.mother.depth)))

    def union_bound(self, channel: AnyChannel) -> float:
        """Bound the block error probability of successive cancellation (SC) from above.

        Each Z is exact on erasures, a Gaussian approximation on noise, and sampled on a channel of your own.

        Args:
            channel: The channel, or the erasure probability Z of an erasure channel. Eb/N0 is taken at the
                rate K/E, or for 5G at that of the message alone.

        Returns:
            The sum of Z over the information bits, which may exceed 1.

        Examples:
            >>> round(FittedCode(Code("22FF2FU"), 3, "puncturing").union_bound(0.5), 9)
            0.125
        """
        return float(2 ** log2_union_bound(self, channel))

    @cached_property
    def _matchings(self) -> dict[Order, Matching]:
        return {}

    def __repr__(self) -> str:
        if (chain := self._chain) is None:
            return f"FittedCode({self.mother!r}, {self.length}, {self.fit!r})"
        rnti = f", rnti={chain.rnti}" if chain.rnti else ""
        return f"FittedCode.for_5g({chain.link!r}, {chain.message_bits}, {chain.length}{rnti})"


#: What the doors of the engines take.
AnyCode = Code | FittedCode


def mother_of(code: AnyCode) -> Code:
    return code.mother if isinstance(code, FittedCode) else code


def chain_of(code: AnyCode | None) -> Chain | None:
    return code._chain if isinstance(code, FittedCode) else None


def segments_of(code: AnyCode) -> int:
    return chain.segments if (chain := chain_of(code)) else 1


def one_segment(code: FittedCode) -> FittedCode:
    """The code of each segment, which is the code itself unless 5G has split the message."""
    chain = chain_of(code)
    return (
        code
        if chain is None or chain.segments == 1
        else with_mother(FittedCode._of_chain(chain.segment), code.mother)
    )


def with_mother(code: FittedCode, mother: Code) -> FittedCode:
    """The same fit on another tree of the same length, such as the pruned one."""
    if code._chain is None:
        return FittedCode(mother, code.length, code.fit)
    if (
        len({surgery.prune(levels(each), frozen_only=True) for each in (mother, code.mother)}) > 1
        or mother.length != code.mother.length
    ):
        raise InputError("5G fixes the utilized leaves, so only frozen ones can be pruned or split")
    twin = FittedCode.__new__(FittedCode)
    vars(twin).update(mother=mother, length=code.length, fit=code.fit, _chain=code._chain)
    return twin


def order_of(code: AnyCode, order: Order) -> Order:
    """The order of the mother's channels. 5G has the natural one, whichever is asked for."""
    return "natural" if read_order(order) == "natural" or chain_of(code) else "paper"


def matching_of(code: FittedCode, order: Order) -> Matching:
    """The rate matching of one segment, with the mother's channels numbered in `order_of(code, order)`."""
    order, size = order_of(code, order), code.mother.length
    if order not in code._matchings:
        sources = code._chain.sources if code._chain else plan_of(code).sources(order)
        code._matchings[order] = Matching(size, code.fit, sources)
    return code._matchings[order]


def reordering(code: FittedCode, old: Order, new: Order) -> Indices:
    """For each position of a word in the `new` order, its position in the `old`."""
    if chain_of(code):
        return np.arange(code.length)
    plan = plan_of(code)
    places: Indices = np.argsort(np.argsort(plan.slots(old)))[np.argsort(plan.slots(new))]
    return places


def plan_of(code: FittedCode) -> Plan:
    """N, E and the fit of one segment."""
    return Plan(code.mother.length, code.length // segments_of(code), code.fit)


def level_rows(code: FittedCode, channel: AnyChannel) -> Iterator[tuple[Level, Row]]:
    """Each level of the mother's tree, from the root down, with the Z of the copies of its vertices."""
    chain, tree = code._chain, levels(code.mother)
    medium = medium_of(channel).at_rate(Fraction(chain.message_bits, chain.length) if chain else code.rate)
    if chain:
        size = code.mother.length
        matching = Matching(size, code.fit, bit_reversal(size)[chain.sources])
    else:
        matching = plan_of(code).matching(medium.order)
    found = rows(through_fit(medium, matching), matching, [level.letters for level in tree])
    return zip(tree, found, strict=True)


def log2_union_bound(code: FittedCode, channel: AnyChannel) -> float:
    """The logarithm of the union bound, which stays finite where the bound itself underflows."""
    terms = [
        row.of(level.letters == UTILIZED).log2_mean + math.log2(len(row.kinds) * segments_of(code))
        for level, row in level_rows(code, channel)
    ]
    return float(np.logaddexp2.reduce(np.concatenate(terms)))


def law_of(code: FittedCode, medium: Medium) -> Law | None:
    """The law of each sent bit. Repeats of a BSC add up, and in single precision their ties stay exact."""
    law = medium.law
    if isinstance(law, Struck) and code.fit == "repetition":
        return law._replace(size=float(np.float32(law.size)))
    return law


def check_of(code: AnyCode, crc: Crc | str | int | None) -> Crc | str | int | None:
    """The CRC of a code's blocks: that of its link of 5G, or else the one that was given."""
    if (chain := chain_of(code)) is None:
        return crc
    if crc is not None and Crc.of(crc).polynomial != chain.crc.polynomial:
        raise InputError(
            f"5G's {chain.link} has {chain.crc} at this size, so leave out the CRC {Crc.of(crc)}"
        )
    return chain.check


def check_systematic(code: AnyCode, systematic: bool) -> None:
    """Refuse systematic encoding for a code of 5G."""
    if systematic and chain_of(code):
        raise InputError("the codes of 5G are not systematic, so leave out --systematic")


def fit_keys(code: AnyCode) -> dict[str, Any]:
    """What JSON, traces and addresses say of a code besides its tree. `fitted_by` reads it."""
    if not isinstance(code, FittedCode):
        return {}
    keys: dict[str, Any] = {"length": code.length, "mother_length": code.mother.length, "fit": code.fit}
    if chain := code._chain:
        keys |= {"5g": chain.link, "message_bits": chain.message_bits}
        keys |= {} if chain.rnti is None else {"rnti": chain.rnti}
    return keys


def fitted_by(mother: Code, keys: dict[str, Any]) -> AnyCode:
    if keys.get("5g") is not None:
        sizes = keys.get("message_bits"), keys.get("length")
        return with_mother(FittedCode.for_5g(keys["5g"], *sizes, rnti=keys.get("rnti")), mother)
    return mother if keys.get("fit") is None else FittedCode(mother, keys.get("length"), keys["fit"])  # type: ignore[arg-type]
