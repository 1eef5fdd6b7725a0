"""A code: a full binary tree of channels, and a role for each leaf."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from circuits.channels import AnyChannel, Channel, Channels, medium_of, rank_channels
from circuits.channels.sureness import Sampling, sureness, warn_of_sample
from circuits.support import limits
from circuits.support.errors import InputError, PolarWarning
from circuits.support.text import values
from circuits.trees import sizing, surgery
from circuits.trees.cheapest import Cheapest, cheapest
from circuits.trees.doubts import redesigned, regrown
from circuits.trees.full import (
    best_leaves,
    designed_leaves,
    doubt_inverted,
    full_depth,
    full_tree,
    refuse_odd_length,
)
from circuits.trees.notation import FROZEN, SPLIT, UTILIZED, Level, parse, path_text
from circuits.trees.own_rule import Rule, rule_of

_ROLES = {SPLIT: "split", FROZEN: "frozen", UTILIZED: "utilized"}


class Vertex(NamedTuple):
    """One vertex of a code's tree, which is a synthetic channel (bit-channel).

    Attributes:
        path: The turns from the root, with - for ♭ (W⁻) and + for ♯ (W⁺).
        role: "split", "frozen" or "utilized". A utilized leaf carries information bits.
        copies: How many copies of this channel a block has, which is N/2^depth.
        first_bit: How many information bits the leaves before it carry.

    Examples:
        >>> Code("2FU").leaves[1]
        Vertex(path='+', role='utilized', copies=1, first_bit=0)
    """

    path: str
    role: str
    copies: int
    first_bit: int


class Code:
    """A pruned polar code, given in prefix notation: `2` is a split, `F` and `U` are the leaves.

    A code is immutable, and equal to every code with the same text. Wherever a method takes `erasure`, any
    `Channel` may stand in its place.

    Args:
        text: The tree. Each `2` is followed by its ♭ (W⁻) subtree and then its ♯ (W⁺) subtree. `F` is a
            frozen leaf, and `U` a utilized one, which carries information bits.

    Attributes:
        sampling: If `grow` or `classical` designed the code for a channel of your own, this holds the number
            of sampled `blocks` and of `doubtful` leaves. Otherwise it is None. Equality and saved files
            ignore it.
        search: If `cheapest` found the code, this holds its `cost`, a `lower_bound` on the cost of any tree,
            and whether it is `proven` to be the cheapest. Otherwise it is None. Equality and saved files
            ignore it.

    Raises:
        InputError: The text is not a whole tree.

    Examples:
        >>> code = Code("22F2FF22FFU")
        >>> code.length, code.bits, code.expected_tau, code.devices
        (8, 2, Fraction(5, 2), 20)
    """

    _text: str
    _levels: tuple[Level, ...]
    sampling: Sampling | None = None
    search: Cheapest | None = None

    def __init__(self, text: str) -> None:
        self.__dict__["_text"], self.__dict__["_levels"] = parse(text)

    @classmethod
    def grow(
        cls,
        erasure: AnyChannel = 0.5,
        depth: int | None = None,
        epsilon: float | str | None = None,
        *,
        channel: Channel | None = None,
        rule: Rule | None = None,
    ) -> Code:
        """Grow a tree by the paper's stopping rule, or by your own.

        The paper splits a vertex until its Z is within ε·2⁻ⁿ of 0, when it is utilized, or of 1, or until
        depth n. Either of `depth` and `epsilon` gives the other: n = −5·log₂ε.

        Args:
            erasure: The erasure probability Z of the channel, or any channel.
            depth: n, the greatest depth of a leaf.
            epsilon: ε, a bound on the block error probability.
            channel: The channel, in place of `erasure`. One of your own is sampled; see `sampling`.
            rule: A function of a vertex's depth and Z alone that returns "split", "frozen" or "utilized". It
                takes no `epsilon`. `depth` is then only a limit, which is 64 by default.

        Returns:
            The pruned code.

        Raises:
            InputError: An argument is out of range.
            LimitError: The tree would be too deep or too large, or `rule` does not stop by `depth`.

        Examples:
            >>> Code.grow(erasure=0.5, depth=3, epsilon=0.5)
            Code('22F2FF22FFU')
            >>> Code.grow(rule=lambda depth, z: "utilized" if z < 0.3 else "split" if depth < 2 else "frozen")
            Code('22FFU')
        """
        growth = rule_of(medium_of(erasure, channel), depth, epsilon, rule, limits.CODE_DEPTH)
        code = cls(growth.grow())
        changed = partial(regrown, code._levels, growth)
        code.__dict__["sampling"] = sureness(growth.channel, growth.depth, changed)
        return code

    @classmethod
    def classical(
        cls,
        length: int,
        bits: int | None = None,
        erasure: AnyChannel = 0.5,
        *,
        channel: Channel | None = None,
        rate: float | str | None = None,
        target: float | str | None = None,
    ) -> Code:
        """Design a classical polar code: the full tree, with information bits on its most reliable leaves.

        Give exactly one of `bits`, `rate` and `target`.

        Args:
            length: N, a power of two. `FittedCode.classical` takes any length.
            bits: K, the number of information bits.
            erasure: The erasure probability Z of the channel, or any channel.
            channel: The channel, in place of `erasure`. One of your own is sampled; see `sampling`.
            rate: R, for K = R·N. A `PolarWarning` says if that had to be rounded down.
            target: Take the largest K whose union bound on the block error probability is at most this.

        Returns:
            The code, not pruned.

        Raises:
            InputError: The length is not a power of two, K is out of range, or no leaf meets the target.

        Examples:
            >>> Code.classical(8, 4)
            Code('222FF2FU22FU2UU')
            >>> Code.classical(256, rate="1/4").bits
            64
            >>> Code.classical(256, erasure=0.4, target=1e-6).bits
            59
        """
        if sum(each is not None for each in (bits, rate, target)) != 1:
            raise InputError("a classical code takes exactly one of bits, rate and target")
        refuse_odd_length(length, "FittedCode.classical")
        depth, medium = full_depth(length), medium_of(erasure, channel)
        if rate is not None:
            bits = sizing.bits_at_rate(1 << depth, rate, lambda text: warnings.warn(text, PolarWarning, 4))
        utilized = designed_leaves(depth, medium, bits, target)
        code = cls(full_tree(utilized))
        if bits != 0:  # with no bits, nothing was asked of the channel
            code.__dict__["sampling"] = sureness(medium, depth, partial(redesigned, utilized, bits, target))
        return code

    @classmethod
    def cheapest(
        cls,
        length: int,
        bits: int,
        *,
        channel: AnyChannel = 0.5,
        target: float | str,
        processors: int | None = None,
    ) -> Code:
        """Find the tree with the fewest devices for a length, a number of bits and a union bound.

        The search is exhaustive up to N = 256. For a longer code, `search` says how far from the best the
        tree can be. A `PolarWarning` says if the tree is shallower than N, so that a block of N is several of
        its blocks.

        Args:
            length: N, a power of two.
            bits: K, the least number of information bits in N channels. The tree may carry more.
            channel: Any channel, or an erasure probability Z. With Eb/N0, the rate is taken to be K/N.
            target: The greatest union bound on the block error probability of N channels.
            processors: Minimize the decoder's cycles on this many shared processors, instead of the devices.

        Returns:
            The cheapest code that was found.

        Raises:
            InputError: No tree that carries so many bits was found to meet the target.

        Examples:
            >>> code = Code.cheapest(64, 32, channel=0.2, target=0.01)
            >>> code.devices, code.search.proven
            (244, True)
        """
        depth, medium = full_depth(length), medium_of(channel)
        found = cheapest(medium, depth, bits, target, processors)
        warn_of_sample(medium, depth)
        code = cls(found.text)
        code.__dict__["search"] = found
        if code.depth < depth:
            message = (
                f"the tree stops at depth {code.depth}, so N = {code.length:,}; "
                f"a block of {1 << depth:,} channels is {1 << depth - code.depth:,} of its blocks"
            )
            warnings.warn(message, PolarWarning, 2)
        return code

    @classmethod
    def from_frozen(cls, length: int, frozen: Iterable[int]) -> Code:
        """Make a classical polar code from its frozen set.

        A `PolarWarning` says if the frozen leaves are mostly the more reliable ones.

        Args:
            length: N, a power of two.
            frozen: The indices of the frozen leaves, counted from 0, or a mask that is True at each.

        Returns:
            The full tree with these leaves frozen.

        Raises:
            InputError: The length is not a power of two, or an index is out of range.

        Examples:
            >>> Code.from_frozen(8, [0, 1, 2, 4])
            Code('222FF2FU22FU2UU')
        """
        utilized = np.ones(1 << full_depth(length), bool)
        utilized[values.indices(frozen, len(utilized), "a frozen index")] = False
        doubt_inverted(utilized, "the frozen set", "list the frozen leaves, not the utilized ones")
        return cls(full_tree(utilized))

    @classmethod
    def from_ranking(cls, length: int, bits: int, ranking: Iterable[int]) -> Code:
        """Make a classical polar code from a ranking of the leaves (a reliability sequence).

        A longer ranking is cut down to its indices below `length`, as 5G does. A `PolarWarning` says if the
        utilized leaves are mostly the less reliable ones.

        Args:
            length: N, a power of two.
            bits: K, the number of information bits.
            ranking: The indices of the leaves, from the most reliable to the least.

        Returns:
            The full tree with the first `bits` leaves of the ranking utilized.

        Raises:
            InputError: The length is not a power of two, or the ranking lacks a leaf or repeats one.

        Examples:
            >>> Code.from_ranking(4, 2, [7, 6, 5, 3, 4, 2, 1, 0])
            Code('22FF2UU')
        """
        refuse_odd_length(length, "FittedCode.classical(length, bits, ranking=...)")
        utilized = best_leaves(length, bits, ranking)
        doubt_inverted(utilized, "the ranking", "reverse it, so that the best leaf is first")
        return cls(full_tree(utilized))

    @property
    def depth(self) -> int:
        """The depth of the deepest leaf."""
        return len(self._levels) - 1

    @property
    def length(self) -> int:
        """The block length N, which is 2^depth."""
        return 1 << self.depth

    @cached_property
    def bits(self) -> int:
        """The number K of information bits."""
        return sum(
            int(np.count_nonzero(level.letters == UTILIZED)) * (self.length >> depth)
            for depth, level in enumerate(self._levels)
        )

    @property
    def rate(self) -> Fraction:
        """The rate R = K/N."""
        return Fraction(self.bits, self.length)

    @property
    def tau_distribution(self) -> dict[int, Fraction]:
        """P(τ = i) for each depth i that has a leaf, where τ is the depth at which a fair walk ends."""
        leaves = [int(np.count_nonzero(level.letters != SPLIT)) for level in self._levels]
        return {depth: Fraction(count, 1 << depth) for depth, count in enumerate(leaves) if count}

    @cached_property
    def expected_tau(self) -> Fraction:
        """The mean stopping time E[τ], as an exact fraction."""
        return sum((depth * chance for depth, chance in self.tau_distribution.items()), Fraction())

    @property
    def devices(self) -> int:
        """N·E[τ], the number of encoders and decoders together."""
        return int(self.length * self.expected_tau)

    @property
    def frozen(self) -> tuple[int, ...]:
        """The frozen set of the full tree that has the same codewords.

        Examples:
            >>> Code("22F2FU22FUU").frozen
            (0, 1, 2, 4)
        """
        limits.require_length(self.length, limits.CODE_LEAVES, "a frozen set", "keep the code's text instead")
        roles = self._levels[0].letters
        for level in self._levels[1:]:
            roles = roles.repeat(2)
            roles[level.paths] = level.letters
        return tuple(np.flatnonzero(roles == FROZEN).tolist())

    def ranking(self, erasure: AnyChannel = 0.5) -> tuple[int, ...]:
        """Rank the leaves of the full tree by their reliability on a channel.

        Args:
            erasure: The channel, or the erasure probability Z of an erasure channel.

        Returns:
            The indices, best first, except that all utilized leaves come before the frozen ones.

        Examples:
            >>> Code("22F2FU22FUU").ranking()
            (7, 6, 5, 3, 4, 2, 1, 0)
        """
        frozen = set(self.frozen)
        return tuple(
            sorted(
                rank_channels(medium_of(erasure).at_rate(self.rate), self.depth).tolist(),
                key=frozen.__contains__,
            )
        )

    def vertices(self) -> Iterator[Vertex]:
        """Walk the tree in the order of its text: a split, then its ♭ subtree, then its ♯ subtree.

        Yields:
            Each vertex, the leaves included.

        Examples:
            >>> [vertex.path for vertex in Code("2FU").vertices()]
            ['', '-', '+']
        """
        paths, bit, length = [""], 0, self.length
        for letter in self._text.encode():
            path = paths.pop()
            copies = length >> len(path)
            yield Vertex(path, _ROLES[letter], copies, bit)
            if letter == SPLIT:
                paths += path + "+", path + "-"
            elif letter == UTILIZED:
                bit += copies

    @cached_property
    def leaves(self) -> tuple[Vertex, ...]:
        """The leaves from top to bottom."""
        return tuple(vertex for vertex in self.vertices() if vertex.role != "split")

    def erasures(self, erasure: AnyChannel) -> dict[str, float]:
        """Compute the Bhattacharyya parameter Z of every vertex, which on a BEC is its erasure probability.

        On a channel of your own it is estimated by sampling. A value below 1e-308 reads 0.

        Args:
            erasure: The channel, or the erasure probability Z of an erasure channel.

        Returns:
            The Z of each vertex, by its path.

        Examples:
            >>> Code("2FU").erasures(0.5)
            {'': 0.5, '-': 0.75, '+': 0.25}
        """
        return {
            path_text(path, depth): z
            for depth, (level, channels) in enumerate(level_channels(self, erasure))
            for path, z in zip(level.paths.tolist(), channels.erasure.tolist(), strict=True)
        }

    def union_bound(self, erasure: AnyChannel) -> float:
        """Bound the block error probability of successive cancellation (SC) from above.

        On a channel of your own the bound is estimated by sampling.

        Args:
            erasure: The channel, or the erasure probability Z of an erasure channel.

        Returns:
            The sum of Z over the information bits, which may exceed 1.

        Examples:
            >>> Code("22F2FF22FFU").union_bound(0.5)
            0.125
        """
        # On erasures, pruning keeps the sum. It is taken on the pruned tree, so that it also rounds alike.
        code = self if medium_of(erasure).erasure is None else self.prune()
        return math.fsum(
            float(channels.erasure[level.letters == UTILIZED].sum()) * (self.length >> depth)
            for depth, (level, channels) in enumerate(level_channels(code, erasure))
        )

    def prune(self) -> Code:
        """Merge every all-frozen and all-utilized subtree into a leaf, as simplified SC (SSC) does.

        The codewords and the failing patterns stay the same. But N is 2^depth, so where no deepest leaf
        survives, the result is a shorter code, and a block of the original is several of its blocks.

        Returns:
            The pruned code.

        Examples:
            >>> Code("222FF2FU22FU2UU").prune(), Code("22FF2UU").prune()
            (Code('22F2FU22FUU'), Code('2FU'))
        """
        return Code(surgery.prune(self._levels))

    def split(self, *paths: str) -> Code:
        """Polarize some leaves once more (selective polarization). The children keep their parent's role.

        Args:
            *paths: Each leaf's turns from the root, with - for ♭ and + for ♯.

        Returns:
            The new code.

        Raises:
            InputError: A path does not end at a leaf.

        Examples:
            >>> Code("2FU").split("+")
            Code('2F2UU')
        """
        spans = {surgery.span(self._text, self._levels, path): path for path in paths}
        for (start, stop), path in spans.items():
            if stop - start > 1:
                raise InputError(f"only a leaf can be split, and {path!r} is split already")
        return Code(surgery.splice(self._text, {span: "2" + 2 * self._text[span[0]] for span in spans}))

    def replace(self, path: str, subtree: Code | str) -> Code:
        """Put another subtree in the place of a vertex. The subtree "F" or "U" makes it a leaf.

        Args:
            path: The vertex's turns from the root, with - for ♭ and + for ♯.
            subtree: A code, or its text.

        Returns:
            The new code.

        Raises:
            InputError: The tree has no such vertex, or the text is not a whole tree.

        Examples:
            >>> Code("2F2UU").replace("+-", "F")
            Code('2F2FU')
        """
        text = str(subtree if isinstance(subtree, Code) else Code(subtree))
        return Code(surgery.splice(self._text, {surgery.span(self._text, self._levels, path): text}))

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Code({self._text!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Code is immutable; prune, split and replace give new ones")

    def __reduce__(self) -> tuple[type[Code], tuple[str], dict[str, object] | None]:
        notes: dict[str, object] = {"sampling": self.sampling, "search": self.search}
        return Code, (self._text,), {name: note for name, note in notes.items() if note} or None


def leaf_count(code: Code) -> int:
    return (len(code._text) + 1) // 2


def levels(code: Code) -> tuple[Level, ...]:
    """The tree as arrays, a level for each depth, for work on many vertices at once."""
    return code._levels


def level_channels(code: Code, erasure: AnyChannel) -> Iterator[tuple[Level, Channels]]:
    """Each level of the tree, from the root down, with the channels of its vertices."""
    channels = medium_of(erasure).at_rate(code.rate).row(code.depth)
    for level in code._levels:
        yield level, channels
        channels = channels[level.letters == SPLIT].children()


def log2_union_bound(code: Code, erasure: AnyChannel) -> float:
    """The logarithm of the union bound, which stays finite where the bound itself underflows."""
    terms = [
        channels.log2_erasure[level.letters == UTILIZED] + (code.depth - depth)
        for depth, (level, channels) in enumerate(level_channels(code, erasure))
    ]
    return float(np.logaddexp2.reduce(np.concatenate(terms)))
