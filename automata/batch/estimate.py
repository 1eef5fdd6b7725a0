"""One point of a sweep: which method, which blocks come next, when to stop, and what the counts mean."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from automata.batch.bounds import log2_leaf_z, union_bound
from automata.batch.choices import Decoding
from automata.batch.counting import Chunk
from automata.batch.gathering import message_length, span
from automata.batch.intervals import mean_and_interval
from automata.batch.kinds import count_chunk, decoding_of, kind_of
from automata.batch.layout import require_batch_code, require_batch_length
from automata.batch.pacing import Pace
from automata.batch.point import FailingLeaf, Point
from automata.batch.sending import COST
from automata.batch.tally import GUESSED, Tally
from automata.model.decoding.base import Decoder, Use
from automata.model.decoding.chains import with_check
from automata.model.decoding.keywords import scheme_of
from automata.model.decoding.registry import DEFAULT
from circuits import InputError
from circuits.analysis.crc import Crc
from circuits.channels import AnyChannel, Channel, Floats, Medium, medium_of
from circuits.lengths.fitted import AnyCode, FittedCode, check_systematic, mother_of
from circuits.support.running.seeds import choose_seed
from circuits.support.text import values

Method = Literal["auto", "direct", "rare"]

PRECISION = 0.05
_SIGMAS = 1.96  # in half of a 95% interval
# Of one conditioned draw, in blocks counted directly. It decides the method of "auto", and a saved point
# resumes only by its own method, so it does not follow the speed of the kernels.
_RARE_COST = 64
# No count finds an error that the union bound expects this seldom in all its blocks, so few are spent on it.
_HOPELESS, _TOKEN_SHARE = 0.01, 1000
_FIRST_SYMBOLS, _MOST_SYMBOLS = 2**20, 2**29  # in a chunk that is counted directly
_LEAVES_REPORTED = 10


@dataclass(frozen=True)
class Goal:
    """When a point is done. Either of `max_errors` and `precision` gives the other."""

    method: Method
    max_errors: int
    max_blocks: int | None
    precision: float

    @classmethod
    def of(
        cls, method: Method, max_errors: int | None, max_blocks: int | None, precision: float | str | None
    ) -> Goal:
        values.choice(method, "method", "auto", "direct", "rare")
        if max_blocks is not None:
            max_blocks = values.whole(max_blocks, "max-blocks", least=1, most=10**15)
        if max_errors is not None:
            max_errors = values.whole(max_errors, "max-errors", least=1, most=10**15)
        if precision is None:
            precision = PRECISION if max_errors is None else min(0.5, _SIGMAS / math.sqrt(max_errors))
        elif not 1e-6 <= (precision := values.probability(precision, "precision")) < 1:
            raise InputError(f"precision must be from 1e-6 to below 1, such as 0.01 or 1%; got {precision:g}")
        return cls(method, max_errors or math.ceil((_SIGMAS / precision) ** 2), max_blocks, precision)


def check_method(code: AnyCode | None, channel: Medium, goal: Goal, decoding: Decoding) -> None:
    """`code` is None if it is not designed yet."""
    if goal.method == "rare" and (refusal := _not_rare(code, channel, decoding)):
        raise InputError(refusal)


def _not_rare(code: AnyCode | None, channel: Medium, decoding: Decoding) -> str | None:
    """Why failing blocks cannot be drawn on their own, if that is so."""
    if isinstance(code, FittedCode):
        return f"a code with {code.fit} can only be counted directly, so leave out --method rare"
    if decoding.rivals:
        return "decoders are compared on the same blocks, which are counted directly; leave out --method rare"
    if channel.law is None:
        return f"the channel {channel.kind} can only be counted directly, so leave out --method rare"
    return kind_of(decoding.scheme, erases=channel.erases).NOT_RARE


class Estimate:
    """A point in the making. Chunks may be counted anywhere, but `tally` takes them in order."""

    def __init__(self, code: AnyCode, channel: Medium, goal: Goal, seed: int, decoding: Decoding) -> None:
        self.sent_code, self.mother = code, mother_of(code)
        self.fitted = code if isinstance(code, FittedCode) else None
        require_batch_code(self.mother)
        require_batch_length(code.length)
        check_systematic(code, decoding.systematic)
        self.goal, self.seed, self.decoding = goal, seed, decoding
        check_method(code, channel, goal, self.decoding)
        decoding.scheme.require_batch_length(self.mother.length)
        self.code, self.length, self.bits = str(self.mother), code.length, code.bits
        self.message_bits, self._span = message_length(code, decoding.scheme), span(code)
        self.channel, self._unrated = channel.at_rate(self.message_bits / self.length), channel
        self.kind = kind_of(decoding.scheme, erases=channel.erases)
        # On a user's channel, or of a user's decoder, nothing is known but that a rate is at most 1.
        # Nor does the union bound hold in fixed point, where rounding and clipping lose blocks of their own.
        self._is_bounded = self.kind.draws_from(self.channel) and not decoding.scheme.fixed
        self.union_bound, self.log2_union_bound = (
            union_bound(code, self.channel) if self._is_bounded else (1.0, 0.0)
        )
        cost, self._pace = self.kind.cost(self.decoding, self.union_bound), None
        if not self.kind.is_quick(code, self.channel, decoding):
            cost, self._pace = cost + COST, Pace(self._span, cheap=self.channel.law is not None)
        self.method, blocks = "direct", max(64, self._default_blocks("direct") // cost)
        if _not_rare(code, self.channel, decoding):
            if self.union_bound * blocks < _HOPELESS:
                blocks = max(64, blocks // _TOKEN_SHARE)
        elif (self._cheaper() if goal.method == "auto" else goal.method) == "rare":
            self.method, cost, blocks = "rare", _RARE_COST, self._default_blocks("rare")
        self._cost, self.max_blocks = self._span * cost, goal.max_blocks or blocks
        self.tally = Tally()

    def _default_blocks(self, method: str) -> int:
        blocks = min(10**9, 10**11 // self._span)
        return max(blocks // _RARE_COST, 10**4) if method == "rare" else blocks

    def _cheaper(self) -> str:
        """Judged from the union bound alone and never from a clock, so that a seed fixes the method too."""
        goal, bound = self.goal, self.union_bound
        if bound >= 1:
            return "direct"
        # The variance of 1/c grows from 0 with the union bound.
        draws = -math.log(0.025) / goal.precision + bound / 2 * (_SIGMAS / goal.precision) ** 2
        if not self.decoding.scheme.is_plain:  # it recovers many draws, and so needs its errors either way
            draws = goal.max_errors
        affordable = min(_RARE_COST * draws, goal.max_blocks or self._default_blocks("direct"))
        return "direct" if goal.max_errors <= bound * affordable else "rare"

    def chunk(self, start: int, keep: int = 0) -> Chunk:
        """The chunk that begins after `start` blocks. They grow, so little is counted beyond the goal."""
        blocks = self._pace.blocks(start, self.tally.blocks) if self._pace else self._blocks(start)
        blocks = min(blocks, self.max_blocks - start)
        rare = self.method == "rare"
        chunk = Chunk(self.code, self.channel, self.decoding, rare, self.seed, start, blocks, keep)
        return chunk._replace(unrated=self._unrated, fitted=self.fitted)

    def _blocks(self, start: int) -> int:
        first, most = min(_FIRST_SYMBOLS // self._cost, 1024), _MOST_SYMBOLS // max(self._cost, 64)
        blocks = min(max(first, start // 4), most)
        least = 16 if self.method == "rare" else 64
        if not self.decoding.scheme.is_plain:  # one block may take a second
            least = min(least, max(1, most))
        return max(least, blocks - blocks % least)

    @property
    def progress(self) -> float:
        """Roughly how much of the goal is reached: 1 exactly when all of it is."""
        if self.method == "direct":
            return min(1, self.tally.errors / self.goal.max_errors)
        if self.log2_union_bound == -math.inf:
            return 1
        mean, low, high = self._interval()
        return min(1, (self.goal.precision * mean / max(mean - low, high - mean)) ** 2)

    @property
    def share(self) -> float:
        """Roughly how much of the work is done, by whichever stop is nearer."""
        most = 1 if self._pace is None or self._pace.may_stop(self.tally.blocks) else 0.999
        return max(min(most, self.progress), min(1, self.tally.blocks / self.max_blocks))

    @property
    def done(self) -> bool:
        return self.share == 1

    def _weights(self) -> Floats:
        """What a block with each c adds to the block error rate, or with "rare" to its share of the bound."""
        weighed = self.method == "rare" and self.decoding.scheme.is_plain  # others get one draw in c
        return np.array([1 / c if weighed else min(c, 1) for c in self.tally.blind], float)

    def _interval(self) -> tuple[float, float, float]:
        return mean_and_interval(self._weights(), list(self.tally.blind.values()))

    def point(self, leaves: int = _LEAVES_REPORTED) -> Point:
        tally, shares = self.tally, self._interval()
        scale, log2_scale = (self.union_bound, self.log2_union_bound) if self.method == "rare" else (1.0, 0.0)
        rate, low, high = (min(1.0, scale * share) for share in shares)
        if self.log2_union_bound > -math.inf:
            high = max(high, math.ulp(0))
        c, blocks = np.array(list(tally.blind), float), np.array(list(tally.blind.values()), float)
        luck = np.where((c == GUESSED) & (not self.decoding.scheme.is_plain), 1, 0.5**c)
        guessing = scale * float(self._weights() * (1 - luck) @ blocks) / max(1, tally.blocks)
        has_bound = self._is_bounded and self.decoding.scheme.is_plain
        return Point(
            erasure=self.channel.erasure,
            method=self.method,
            blocks=tally.blocks,
            errors=tally.errors,
            block_error_rate=rate,
            low=low,
            high=high,
            guessing_error_rate=min(guessing, rate),
            union_bound=self.union_bound if has_bound else None,
            log2_block_error_rate=min(0.0, log2_scale + math.log2(shares[0])) if shares[0] else -math.inf,
            log2_union_bound=self.log2_union_bound if has_bound else None,
            length=self.length,
            bits=self.bits,
            seed=self.seed,
            reached=self.progress == 1,
            first_failures=tuple(self._leaf(*item) for item in list(tally.leaves.items())[:leaves]),
            noise=self.channel if self.channel.erasure is None else None,
            decoder=self.decoding.name,
            mean_passes=tally.mean_passes,
            fitted=self.fitted,
            **(self._bit_rates() if self.decoding.bit_errors else {}),
        )

    def _bit_rates(self) -> dict[str, Any]:
        """Wrong bits come in bursts, so the interval is that of a mean over blocks, which are independent."""
        blocks = {0: self.tally.blocks - sum(self.tally.bit_errors.values())} | self.tally.bit_errors
        shares = np.array(list(blocks)) / max(1, self.message_bits)
        rate, low, high = mean_and_interval(shares, list(blocks.values()))
        errors = sum(wrong * count for wrong, count in blocks.items())
        return {"bit_errors": errors, "bit_error_rate": rate, "bit_low": low, "bit_high": high}

    def _leaf(self, path: str, errors: int) -> FailingLeaf:
        log2_z = log2_leaf_z(self.sent_code, self.channel, path) if self.channel.law else None
        return FailingLeaf(path, errors, log2_z, self.mother.length >> len(path))


def error_rate(
    code: AnyCode,
    erasure: AnyChannel | None = None,
    *,
    channel: Channel | None = None,
    decoder: Decoder | str = DEFAULT,
    list_size: int | None = None,
    crc: Crc | str | int | None = None,
    adaptive: bool = False,
    exact: bool = False,
    bit_errors: bool = False,
    systematic: bool = False,
    method: Method = "auto",
    seed: int | None = None,
    max_errors: int | None = None,
    max_blocks: int | None = None,
    precision: float | str | None = None,
) -> Point:
    """Estimate the block error rate (BLER) of a code on one channel, in this process.

    The result is that of `sweep` with the same seed. A block that is lost to a tie counts as an error.

    Args:
        code: The code. A `FittedCode` is counted directly, at the rate of the E bits that it sends. If 5G
            splits its message, a block is lost when either segment is.
        erasure: The Z of an erasure channel. It is short for `channel=BEC(erasure)`.
        channel: The channel: `BEC`, `BSC`, `AWGN` or one of your own.
        decoder: The decoder, such as `SCL(8)` or one of your own, or the name of one of ours.
        list_size: The size of the list. It chooses `SCL` if no other decoder is named.
        crc: A CRC that takes the last of the K bits. It too chooses `SCL` if no other decoder is named.
        adaptive: Try short lists first, and stop at the first in which a path passes the CRC.
        exact: On noise, use the exact rule 1 (the function f) in place of min-sum.
        bit_errors: Count the wrong message bits too. A bit that your decoder gives as `ERASED` is wrong.
        systematic: Let the message appear in the codeword. It matters with `bit_errors` or a CRC.
        method: "direct" counts failures. "rare" draws only failing blocks and weighs them, so its cost does
            not grow as they get rarer; it is for `SC` and `ML` on a `BEC`. "auto" takes the cheaper.
        seed: The seed of the draws. By default a new one is chosen and kept in the result.
        max_errors: A direct count stops once it has this many errors. By default `precision` gives it.
        max_blocks: Either method stops after this many blocks, even short of its goal.
        precision: How near to the estimate both ends of the interval must be, such as 0.01 or "1%". By
            default `max_errors` gives it, or else it is 5%.

    Returns:
        The rates with their 95% intervals, and the counts behind them.

    Raises:
        InputError: No channel is given, or the channel, the decoder and the method do not go together.
        LimitError: The code or the list is too long for the batch engine.

    Examples:
        >>> from circuits import Code
        >>> point = error_rate(Code.classical(1024, 512, 0.1), 0.1, precision="1%", seed=1)
        >>> point.method, f"{point.block_error_rate:.2g}"
        ('rare', '2.6e-17')
    """
    goal = Goal.of(method, max_errors, max_blocks, precision)
    if erasure is None and channel is None:
        raise InputError(
            "error_rate needs a channel, such as channel=BSC(0.05), or the Z of an erasure channel"
        )
    medium = medium_of(erasure, channel)
    keywords = {"list_size": list_size, "crc": crc, "adaptive": adaptive, "exact": exact}
    scheme = scheme_of(*with_check(code, decoder, keywords), erases=medium.erases, use=Use.COUNTING)
    decoding = decoding_of(scheme, erases=medium.erases, systematic=systematic, bit_errors=bit_errors)
    estimate = Estimate(code, medium, goal, choose_seed(seed), decoding)
    while not estimate.done:
        estimate.tally += count_chunk(estimate.chunk(estimate.tally.blocks)).tally
    return estimate.point()
