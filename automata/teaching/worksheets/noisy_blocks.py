"""Blocks on noise whose numbers a pencil can add, for the dealer to choose from."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, compress, count, islice
from statistics import NormalDist, median_low

from automata.decoders.sc.deciding import Decided, decide
from automata.model.blocks.block import Block
from automata.teaching.worksheets.fairness import Candidate, Chance, Kind, Limit
from circuits import AWGN, BSC, Code, InputError
from circuits.analysis.fitting import received_word
from circuits.channels import Medium
from circuits.support.orders import Order, channel_numbers

LIMITS = (
    Limit("the decoded message", Fraction(1, 5)),
    Limit("the first bit that fails", Fraction(1, 2)),
    Limit("the pair of costs", Fraction(1, 2)),
)
_PATIENCE = 4_000  # draws in a row that give no new block
_SURVEY = 100  # blocks from which the usual number of misleading channels is taken


def require_channel(channel: Medium) -> None:
    """Refuse a channel on which nobody could decode by hand."""
    if isinstance(channel, BSC):
        if channel.crossover in (0, 0.5):
            raise InputError("a worksheet needs a crossover between 0 and 1/2, where L is finite and not 0")
    elif isinstance(channel, AWGN):
        if not 0.05 <= channel.snr <= 10:
            raise InputError("a worksheet needs Es/N0 from -13 to 10 dB, where L is a number to add by hand")
    elif channel.erasure is None:
        raise InputError(f"there are no worksheets on {channel}; choose erasures, flips or Gaussian noise")


def candidates(code: Code, channel: Medium, kind: Kind, order: Order, random: Chance) -> Iterator[Candidate]:
    """Blocks of this kind whose received values all differ.

    The usual number of misleading channels is within one of the median. One draw in three has noise of any
    strength, for the answers that the channel itself seldom gives.
    """
    if kind == "recoverable":
        raise InputError(
            "--blocks recoverable is for the erasure channel; on noise choose any, arrive or fail"
        )
    stream = _blocks(code, channel, kind, order, random)
    first = list(islice(stream, _SURVEY))
    own = [misled for misled, each in first if not each.unusual]
    usual = median_low(own or [misled for misled, _ in first] or [0])
    for misled, each in chain(first, stream):
        yield each._replace(unusual=each.unusual + 2 * max(0, abs(misled - usual) - 1))


def _blocks(
    code: Code, channel: Medium, kind: Kind, order: Order, random: Chance
) -> Iterator[tuple[int, Candidate]]:
    """Each block with its number of misleading channels. Those that have none come last."""
    rows = channel_numbers(code.length, order)
    seen: set[tuple[float, ...]] = set()
    clean: list[tuple[int, Candidate]] = []
    last = 0
    for drawn in count(1):
        if drawn - last > _PATIENCE:
            break
        is_own = drawn % 3 > 0
        message = "".join("01"[random() < 0.5] for _ in range(code.bits))
        sizes = _sizes(channel, code.length, is_own, random)
        codeword = received_word(code, message, ())
        ratios = tuple(0.0 - size if bit == "1" else size for size, bit in zip(sizes, codeword, strict=True))
        if ratios in seen:
            continue
        answers = _answers(code, message, codeword, ratios)
        if kind not in ("any", "arrive" if answers[1] == "none" else "fail"):
            continue
        seen.add(ratios)
        block = partial(Block, code, message, keep_going=True, order=order, channel=channel)
        if isinstance(channel, BSC):
            block = partial(block, flipped=tuple(k for k, row in enumerate(rows) if sizes[row] < 0))
        else:
            block = partial(block, llr=tuple(ratios[row] for row in rows))
        if misled := sum(size < 0 for size in sizes):
            last = drawn
            yield misled, Candidate(block, answers, int(not is_own))
        else:
            clean.append((0, Candidate(block, answers, int(not is_own), "no misleading channel")))
    yield from clean


def _sizes(channel: Medium, length: int, is_own: bool, random: Chance) -> list[float]:
    """The L of each channel if it is sent a 0: ±1 for flips, and rounded to a half for Gaussian noise."""
    if isinstance(channel, BSC):
        chance = channel.crossover if is_own else random() / 2
        return [-1.0 if random() < chance else 1.0 for _ in range(length)]
    assert isinstance(channel, AWGN)
    mean = 4 * channel.snr if is_own else 0.5 + 6 * random()
    quantile = NormalDist(mean, (2 * mean) ** 0.5).inv_cdf
    return [round(2 * quantile(max(random(), 1e-16))) / 2 for _ in range(length)]


def _answers(code: Code, message: str, codeword: str, ratios: tuple[float, ...]) -> tuple[str, ...]:
    """The block's answers that must vary across a class, in the order of `LIMITS`."""
    decided = decide(code, ratios, exact=False, order="paper", systematic=False)
    failed = first_failure(message, decided)
    costs = f"{cost(ratios, codeword):g} and {cost(ratios, decided.codeword):g}"
    return decided.message, "none" if failed is None else str(failed), costs


def first_failure(message: str, decided: Decided) -> int | None:
    """The first bit of a message that is decoded wrongly or is a tie."""
    fails = (decided.message[k] != bit or not float(decided.heard[k]) for k, bit in enumerate(message))
    return next(compress(count(), fails), None)


def cost(ratios: Sequence[float], codeword: str) -> float:
    """The sum of |L| over the channels that point to the other bit than the codeword's."""
    return sum(abs(ratio) for ratio, bit in zip(ratios, codeword, strict=True) if (ratio < 0) != (bit == "1"))
