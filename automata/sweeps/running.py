"""A whole sweep: check everything first, then count, saving as it goes."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from typing import Any

from automata.batch.choices import Decoding
from automata.batch.estimate import Estimate, Goal, Method, check_method
from automata.batch.point import Point
from automata.model.decoding.registry import DEFAULT
from automata.sweeps.cells import one_line
from automata.sweeps.claiming import claim
from automata.sweeps.cluster import DaskPool
from automata.sweeps.comparing import Decoders, decodings_of, schemes_of
from automata.sweeps.journal import Journal
from automata.sweeps.keeping import FailureFolder
from automata.sweeps.naming import Name
from automata.sweeps.parcels import Packer
from automata.sweeps.pools import LocalPool, Pool
from automata.sweeps.ranges import Levels, chosen_channels
from automata.sweeps.scheduling import count_all
from circuits import InputError, PolarError
from circuits.analysis.crc import Crc
from circuits.channels import AnyChannel, Channel, Medium
from circuits.lengths.fitted import AnyCode, chain_of
from circuits.support.orders import Order, read_order
from circuits.support.running.seeds import choose_seed
from circuits.support.storage.files import FilePath
from circuits.support.text import values

MOST_WORKERS = 1024
SAVE_SECONDS = 2.0  # between the rows of a point that is not done


def sweep(
    code: AnyCode | Callable[[Any], AnyCode],
    erasures: Levels | None = None,
    *,
    channels: Channel | Iterable[AnyChannel] | None = None,
    crossover: Levels | None = None,
    ebn0: Levels | None = None,
    esn0: Levels | None = None,
    decoder: Decoders = DEFAULT,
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
    workers: int | None = None,
    scheduler: str | None = None,
    output: FilePath | None = None,
    label: str | None = None,
    save_failures: FilePath | None = None,
    order: Order = "paper",
    progress: Callable[[float, int], object] | None = None,
) -> list[Point]:
    """Measure the block error rate of a code on several channels, under one decoder or several.

    A seed gives the same counts in this process, on any number of workers and on a Dask cluster. With one
    decoder they are those of `error_rate`.

    Args:
        code: A code, or a function that designs one for each channel. The function gets each of `channels` as
            it was given. Otherwise it gets the Z of an erasure channel, or a `BSC` or an `AWGN`. A
            `FittedCode` is counted as in `error_rate`.
        erasures: The Z of erasure channels, as numbers or as text such as "0.3,0.4" or "0.1:0.5:0.1".
        channels: The channels themselves, ours or your own. Give either these or one kind of levels.
        crossover: The crossover probabilities of binary symmetric channels, written like `erasures`.
        ebn0: The levels of Gaussian noise, as Eb/N0 in dB.
        esn0: The levels of Gaussian noise, as Es/N0 in dB.
        decoder: A decoder, the name of one, or a list of them. Several decode the very same blocks, and a
            channel is done when all have reached the goal. The next four keywords go to those that take them.
        list_size: How many paths the list decoder keeps.
        crc: A check that takes the last of the K bits: a name such as "crc11", or a polynomial.
        adaptive: Try short lists first, and stop at the first in which a path passes the CRC.
        exact: On noise, use the exact rule 1 (the function f) in place of min-sum.
        bit_errors: Count the wrong message bits too.
        systematic: Let the message appear in the codeword. It matters only to `bit_errors` and to a CRC.
        method: "direct" counts failures among all blocks. "rare" draws only failing blocks, and is for one of
            our decoders on the erasure channel. "auto" takes the cheaper.
        seed: The seed of all draws. By default it is the one saved in `output`, or else a new one.
        max_errors: Stop a direct count at this many errors.
        max_blocks: Stop at this many blocks in any case.
        precision: Stop when both ends of the 95% interval are within this share of the estimate. The default
            is 5%. Either this or `max_errors` gives the other.
        workers: How many processes count. Without it or `scheduler`, this process does.
        scheduler: The address of a Dask scheduler, whose workers count.
        output: A CSV file in which the counts are saved as they grow. The same call resumes from it.
        label: What `plot` calls the curve. It is saved in `output`.
        save_failures: A folder for traces of the first three failing blocks of each point. With several
            decoders, it gets only blocks that one loses and another decodes.
        order: How those traces number the channels: "paper" or "natural".
        progress: A function that is told the share of the work that is done, and the blocks so far.

    Returns:
        A point for each channel, in their order. Several decoders give their points one decoder after
            another.

    Raises:
        InputError: The arguments do not go together, or `output` cannot be written or resumed.
        LimitError: A code or the list is too long for the batch engine.
        PolarError: The workers were lost. The counts so far stay in `output`.

    Examples:
        >>> from circuits import Code
        >>> points = sweep(lambda z: Code.classical(64, 32, z), "0.1:0.3:0.1", seed=1, output="rates.csv")
        >>> [f"{point.block_error_rate:.0e}" for point in points]
        ['3e-05', '6e-03', '1e-01']
    """
    media = chosen_channels(channels, erasure=erasures, crossover=crossover, ebn0=ebn0, esn0=esn0)
    keywords = {"list_size": list_size, "crc": crc, "adaptive": adaptive, "exact": exact}
    decoder = list(decoder) if isinstance(decoder, Iterator) else decoder

    def decodings_for(known: AnyCode | None, erases: bool) -> list[Decoding]:
        schemes = schemes_of(decoder, keywords, code=known, erases=erases)
        return decodings_of(schemes, erases=erases, systematic=systematic, bit_errors=bit_errors)

    fixed = None if callable(code) else code
    decodings = {erases: decodings_for(fixed, erases) for erases in dict.fromkeys(m.erases for m in media)}
    goal, order = Goal.of(method, max_errors, max_blocks, precision), read_order(order)
    for medium in media:
        for decoding in decodings[medium.erases]:
            check_method(fixed, medium.at_rate(1), goal, decoding)  # before any code is designed
    if workers is not None and scheduler is not None:
        raise InputError("--workers and --scheduler each say where to count; give only one of them")
    workers = values.whole(1 if workers is None else workers, "workers", least=1, most=MOST_WORKERS)
    seed = None if seed is None else choose_seed(seed)

    def design(channel: Medium) -> AnyCode:
        if not callable(code):
            return code
        return code(channel.given if channel.erasure is None or channels is not None else channel.erasure)

    def points_at(channel: Medium, fresh: int) -> list[Estimate]:
        own = design(channel)
        chosen = decodings_for(own, channel.erases) if chain_of(own) else decodings[channel.erases]
        return _estimates(own, channel, goal, fresh, chosen)

    with ExitStack() as stack:
        if output is not None:
            stack.enter_context(claim(output))
        fresh, together = choose_seed(seed), len(decodings[media[0].erases])
        names = {each: Name.of(each, medium) for medium in media for each in points_at(medium, fresh)}
        estimates = list(names)
        packer = Packer(estimates if workers > 1 or scheduler is not None else ())
        journal = None if output is None else Journal(output, label and one_line(label), names)
        if journal:
            journal.resume(design if callable(code) else code, seed)
        pool = LocalPool(workers, packer) if scheduler is None else DaskPool(scheduler, packer)
        stack.enter_context(closing(pool))
        folder = None if save_failures is None else FailureFolder(save_failures, names, order)
        if journal:
            journal.open()
        try:
            _count(estimates, together, pool, journal, folder, progress)
        except PolarError as error:
            if journal and type(error) is PolarError:  # the pool was lost
                raise PolarError(f"{error}. The counts so far are saved in {journal.saved_in}") from None
            raise
    return [estimate.point() for first in range(together) for estimate in estimates[first::together]]


def _estimates(
    code: AnyCode, channel: Medium, goal: Goal, seed: int, decodings: Sequence[Decoding]
) -> list[Estimate]:
    """The points of one channel. They count the same blocks, so the slowest decoder limits them all."""
    estimates = [Estimate(code, channel, goal, seed, decoding) for decoding in decodings]
    most = min(estimate.max_blocks for estimate in estimates)
    for estimate in estimates:
        estimate.max_blocks = most
    return estimates


def _count(
    estimates: Sequence[Estimate],
    together: int,
    pool: Pool,
    journal: Journal | None,
    folder: FailureFolder | None,
    progress: Callable[[float, int], object] | None,
) -> None:
    shares = {estimate: estimate.share for estimate in estimates}
    blocks = sum(estimate.tally.blocks for estimate in estimates)
    teams = [estimates[first : first + together] for first in range(0, len(estimates), together)]
    team_of = {estimate: team for team in teams for estimate in team}
    saved_at: dict[Estimate, float] = {}
    try:
        for estimate in estimates:
            if folder:
                folder.catch_up(estimate, pool)
            if journal and estimate.done:
                journal.save(estimate)
        for estimate, counted in count_all(estimates, pool, folder.wanted if folder else 0, together):
            now = time.monotonic()
            saved_at.setdefault(estimate, now)
            if folder:
                folder.keep(estimate, counted.failures)
            estimate.tally += counted.tally
            team = team_of[estimate]
            is_due = all(each.done for each in team) or now - saved_at[estimate] >= SAVE_SECONDS
            if journal and is_due and estimate.tally.blocks <= min(each.tally.blocks for each in team):
                for each in team:
                    journal.save(each)
                    saved_at[each] = now
            if progress:
                shares[estimate], blocks = estimate.share, blocks + counted.tally.blocks
                progress(sum(min(shares[one] for one in each) for each in teams) / len(teams), blocks)
    finally:
        for estimate in saved_at:
            if journal and estimate.tally.blocks:
                journal.save(estimate)
        if journal:
            journal.finish()
