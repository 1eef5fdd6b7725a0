"""The options that choose a tree, and so a code whose length is a power of two."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Annotated

from automata.choosing.channels import channel_at
from automata.choosing.goals import Goal, matched_bound
from automata.choosing.options import CHANNEL, FILES, LENGTHS, Option, Options
from circuits import Code, InputError, read_code, read_frozen, read_ranking
from circuits.channels import AXES, Medium
from circuits.formats.frozen import Marks, typed_frozen
from circuits.formats.ranking import Order, sorted_part
from circuits.lengths.fitted import AnyCode, chain_of
from circuits.support.text import values
from circuits.trees import sizing
from circuits.trees.full import best_leaves, full_depth, full_tree, ranked_leaves
from circuits.trees.growth import WORKED_EXAMPLE, GrowthRule

#: The ways to say how many leaves a classical code utilizes.
SIZES = ("bits", "message_bits", "rate", "target")

#: The ways to design a code for another channel than it runs on.
DESIGNS = ("design", "design_erasure")

#: The ways to choose a code. Options of two ways clash.
WAYS = (("depth", "epsilon"), ("code",), ("code_file",), ("length", *SIZES, "ranking", "frozen"))

#: Options that mean nothing without one of some others.
_NEEDS = {
    **dict.fromkeys(SIZES, ("length",)),
    "ranking": SIZES,
    "frozen": ("length",),
    "length": (*SIZES, "frozen"),
    "ranking_order": ("ranking",),
    "marks": ("frozen",),
    "count_from": ("ranking", "frozen"),
    "bit_reversed": ("ranking", "frozen"),
}

#: Refuses a block length that is past the limit of some part.
Limit = Callable[[int], None]


def no_limit(length: int) -> None:
    """The default limit, which accepts any length."""


@dataclass(frozen=True)
class TreeOptions(Options):
    """A code, apart from the channel. With no option it is the paper's worked example."""

    depth: Annotated[int | None, Option("n", "Grow a tree this deep by the paper's rule.")] = None
    epsilon: Annotated[str | None, Option("E", "The rule's ε. Either of n and ε gives the other.")] = None
    code: Annotated[str | None, Option("TEXT", "A code in prefix notation, such as 2F2FU.")] = None
    code_file: Annotated[Path | None, Option("FILE", "A code in prefix notation, from a file.")] = None
    length: Annotated[int | None, Option("N", "A classical code of this length.")] = None
    bits: Annotated[int | None, Option("K", "With --length: utilize the K best leaves.")] = None
    message_bits: Annotated[
        int | None,
        Option("A", "The bits of the message, in place of --bits, which counts a CRC too.", LENGTHS),
    ] = None
    rate: Annotated[str | None, Option("R", "With --length: K = R·N, for R such as 0.5 or 1/3.")] = None
    target: Annotated[str | None, Option("P", "The union bound that --length or --cheapest keeps.")] = None
    ranking: Annotated[Path | None, Option("FILE", "Rank the leaves by this list or table, or by 5g.")] = None
    frozen: Annotated[Path | None, Option("FILE|LIST", "With --length: freeze these, as in 0,1,2,4.")] = None
    prune: Annotated[bool, Option(None, "Merge all-frozen and all-utilized subtrees.")] = False
    cheapest: Annotated[bool, Option(None, "Seek the fewest devices for its N, K and union bound.")] = False
    processors: Annotated[int | None, Option("P", "Count cycles on P processors, also in --cheapest.")] = None
    design: Annotated[str | None, Option("X", "Design the code for this Z, p or dB.", CHANNEL)] = None
    design_erasure: Annotated[str | None, Option("Z", "Design it for erasures instead.", CHANNEL)] = None
    ranking_order: Annotated[Order | None, Option("ORDER", "best-first or worst-first.", FILES)] = None
    marks: Annotated[
        Marks | None, Option("ROLE", "What a 1 or an index marks: frozen, or information (utilized).", FILES)
    ] = None
    count_from: Annotated[int | None, Option("0|1", "The first index.", FILES)] = None
    bit_reversed: Annotated[bool, Option(None, "The indices' bits are reversed.", FILES)] = False

    @property
    def follows_channel(self) -> bool:
        """Whether the code is designed for the channel that it runs on, and so changes with it."""
        return self._is_designed and not self.given(*DESIGNS)

    @property
    def _is_designed(self) -> bool:
        unranked = self.given("depth", "epsilon", *SIZES) and self.ranking is None
        return bool(unranked) or self.target is not None or self.cheapest

    @property
    def _sizing_target(self) -> str | None:
        """The target, if it chooses K. Where K is known without it, it is only the goal of the search."""
        chooses_bits = self.length is not None and not self.given("bits", "message_bits", "rate", "frozen")
        return self.target if chooses_bits or not self.cheapest else None

    @property
    def _is_whole_goal(self) -> bool:
        """Whether N, K and the union bound are all typed, so that no other code is needed."""
        return self.cheapest and self.target is not None and bool(self.given("bits", "message_bits", "rate"))

    def _choosing(self, *names: str) -> list[str]:
        """Like `given`, but leave out a target that is only the goal of the search."""
        return [
            each
            for each in self.given(*names)
            if each != self.spell("target") or self._sizing_target is not None
        ]

    @property
    def added_bits(self) -> int:
        """How many of the K bits are not the message's."""
        return 0

    def message_rate(self, bits: int, length: int) -> Fraction:
        """The rate that turns Eb/N0 into Es/N0, when `bits` of `length` are utilized."""
        return Fraction(bits, length)

    def channel_for(self, code: AnyCode, channel: Medium) -> Medium:
        """`channel` as this code meets it: in Gaussian noise, with both Eb/N0 and Es/N0."""
        if chain := chain_of(code):
            return channel.at_rate(Fraction(chain.message_bits, chain.length))
        return channel.at_rate(self.message_rate(code.bits, code.length))

    def build(self, channel: Medium, limit: Limit = no_limit) -> Code:
        """The code for a channel, as typed. A long one takes seconds to design, so `limit` is asked first."""
        self.check()
        design = self._design(channel)
        # Pruning may bring a long code within the limit, but an address must not start long work.
        early: Limit = limit if self.in_address or not self.prune else no_limit
        early(self._least_length(design))
        if self._is_whole_goal:
            assert self.length is not None and self._bits is not None
            return self._cheapest(self.length, values.whole(self._bits, "bits", most=self.length), design)
        code = self._unpruned(design)
        early(code.length)
        code = self._pruned(code) if self.prune else code
        limit(code.length)
        return self._cheapest(code.length, code.bits, design, code) if self.cheapest else code

    def _cheapest(self, length: int, bits: int, design: Medium, matched: Code | None = None) -> Code:
        channel = design.at_rate(self.message_rate(bits, length))
        target = matched_bound(matched, channel) if matched and self.target is None else self.target
        assert target is not None
        goal = Goal(length, bits, channel, target, self.processors)
        code = goal.search(self.warn)
        goal.doubt(code, self.channel_for(code, design), self.warn)
        return code

    def _rule(self, channel: Medium) -> GrowthRule | None:
        return GrowthRule.of(channel, self.depth, self.epsilon) if self.given("depth", "epsilon") else None

    def _least_length(self, channel: Medium) -> int:
        if rule := self._rule(channel):
            return rule.least_length
        return 1 if self.length is None else 1 << full_depth(self.length)

    def _pruned(self, code: Code) -> Code:
        pruned = code.prune()
        if pruned.length < code.length:
            message = (
                f"pruning leaves no leaf at depth {code.depth}, so N falls from {code.length:,} to "
                f"{pruned.length:,}; a block of the unpruned code is "
                f"{code.length // pruned.length:,} of these"
            )
            self.warn(message)
        return pruned

    def _design(self, channel: Medium) -> Medium:
        """The channel that the code is built for."""
        if self.design_erasure is not None:
            return channel_at(AXES["erasure"], self.design_erasure, self.spell("design_erasure"))
        if self.design is not None and channel.axis:
            channel = channel_at(channel.axis, self.design, self.spell("design"))
        instead = self.spell("{}")
        if self.given("depth", "epsilon"):
            channel.require_no_rate("the tree is grown", instead)
        if self._sizing_target is not None:
            channel.require_no_rate(f"{self.spell('target')} chooses K", instead)
        return channel

    def check(self) -> None:
        """Refuse options that clash, or that lack another."""
        ways = [given for way in WAYS if (given := self._choosing(*way))]
        if len(ways) > 1:
            raise InputError(f"{ways[0][0]} and {ways[1][0]} each choose a code; give only one of them")
        if len(sizes := self._choosing(*SIZES)) > 1:
            search = f", or add {self.spell('cheapest')} to keep both" * (sizes[1] == self.spell("target"))
            raise InputError(f"{sizes[0]} and {sizes[1]} each choose K; give only one of them{search}")
        if self.frozen is not None and (others := self._choosing(*SIZES, "ranking")):
            raise InputError(
                f"--frozen and {others[0]} each choose the utilized leaves; give only one of them"
            )
        for name, needed in _NEEDS.items():
            if self._choosing(name) and not self._choosing(*needed):
                usual = (each for each in needed if each != "message_bits")
                raise InputError(f"{self.spell(name)} needs {self.either(*usual)}")
        if self._is_whole_goal and (idle := self.given("ranking", "prune")):
            raise InputError(
                f"N, K and the target are all that {self.spell('cheapest')} needs; leave out {idle[0]}"
            )
        if self.processors is not None:
            values.whole(self.processors, self.spell("processors"), 1)
        if len(asked := self.given(*DESIGNS)) > 1:
            raise InputError(f"{asked[0]} and {asked[1]} each choose the design; give only one of them")
        if asked and not self._is_designed:
            designs = self.either("depth", "epsilon", "target", "rate", "bits")
            unranked = "" if self.in_address else " with no --ranking"
            raise InputError(f"{asked[0]} needs a code to design: {designs}{unranked}")

    def refuse_idle_processors(self) -> None:
        """Refuse `--processors` without `--cheapest`, in a command that shows no cycles."""
        if self.processors is not None and not self.cheapest:
            raise InputError(
                f"{self.spell('processors')} changes nothing here without {self.spell('cheapest')}; "
                "`info` and `verify` count the cycles of any code"
            )

    @cached_property
    def _read_ranking(self) -> tuple[int, ...]:
        assert self.ranking is not None
        return read_ranking(
            self.ranking,
            ranking_order=self.ranking_order,
            count_from=self.count_from,
            bit_reversed=self.bit_reversed,
        )

    @cached_property
    def _frozen_code(self) -> Code:
        assert self.frozen is not None and self.length is not None
        text = str(self.frozen)
        # os.path.exists, unlike Path's, takes a long list for what it is: no file.
        if re.fullmatch(r"[-–0-9\s,;:\[\](){}]+", text) and not os.path.exists(text):  # noqa: PTH110
            return typed_frozen(text, self.length, self.marks, self.count_from, self.bit_reversed)
        return read_frozen(
            self.frozen,
            self.length,
            marks=self.marks,
            count_from=self.count_from,
            bit_reversed=self.bit_reversed,
        )

    @cached_property
    def _bits(self) -> int | None:
        """K, unless a target makes it depend on the channel."""
        assert self.length is not None
        if self.message_bits is not None:
            return values.whole(self.message_bits, self.spell("message_bits"), 1) + self.added_bits
        return self.bits if self.rate is None else sizing.bits_at_rate(self.length, self.rate, self.warn)

    @cached_property
    def _ranked_codes(self) -> dict[int, Code]:
        """A cache of the ranked codes by K, so that each is made and warned of only once."""
        return {}

    def _ranked_code(self, length: int, channel: Medium) -> Code:
        if (target := self._sizing_target) is None:
            bits = self._bits
            assert bits is not None
        else:
            ranking = ranked_leaves(length, self._read_ranking)
            bits = sizing.bits_within(target, channel, full_depth(length), ranking)
        if bits not in self._ranked_codes:
            self._ranked_codes[bits] = self._first_ranked(length, bits)
        return self._ranked_codes[bits]

    def _first_ranked(self, length: int, bits: int) -> Code:
        """Build the ranked code directly, since `Code.from_ranking` would repeat the reader's warning."""
        code = Code(full_tree(best_leaves(length, bits, self._read_ranking)))
        part = sorted_part(self._read_ranking)
        if part and len(self._read_ranking) == length > 4 and bits not in (0, part, length):
            message = f"{self.ranking} is only two sorted sets, so it ranks for --bits {part} alone"
            self.warn(message)
        return code

    def _unpruned(self, channel: Medium) -> Code:
        if self.code is not None:
            return Code(self.code)
        if self.code_file is not None:
            return read_code(self.code_file)
        if self.length is not None and self.frozen is not None:
            return self._frozen_code
        if self.length is not None:
            if self.ranking is not None:
                return self._ranked_code(self.length, channel)
            if self._bits:
                bits = values.whole(self._bits, "bits", most=self.length)
                channel = channel.at_rate(self.message_rate(bits, self.length))
            return Code.classical(self.length, self._bits, channel, target=self._sizing_target)
        if self.given("depth", "epsilon"):
            return Code.grow(channel, self.depth, self.epsilon)
        return Code(WORKED_EXAMPLE.grow())
