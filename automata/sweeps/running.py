"""A whole sweep: check everything first, then count, saving as it goes."""

import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from typing import Any

from automata.batch.estimate import Estimate, Goal, Method, check_method
from automata.batch.kinds import decoding_of
from automata.batch.point import Point
from automata.model.decoding.base import Decoder, Use
from automata.model.decoding.keywords import scheme_of
from automata.sweeps.cells import one_line
from automata.sweeps.claiming import claim
from automata.sweeps.cluster import DaskPool
from automata.sweeps.journal import Journal
from automata.sweeps.keeping import KEPT, FailureFolder
from automata.sweeps.pools import LocalPool, Pool
from automata.sweeps.ranges import Levels, chosen_levels
from automata.sweeps.rows import Setting
from automata.sweeps.scheduling import count_all
from circuits import Code, InputError, PolarError
from circuits.analysis.crc import Crc
from circuits.channels import Medium
from circuits.support.orders import Order, read_order
from circuits.support.running.seeds import choose_seed
from circuits.support.storage.files import FilePath
from circuits.support.text import values

MOST_WORKERS = 1024
SAVE_SECONDS = 2.0  # between the rows of a point that is not done


def sweep(
    code: Code | Callable[[Any], Code],
    erasures: Levels | None = None,
    *,
    crossover: Levels | None = None,
    ebn0: Levels | None = None,
    esn0: Levels | None = None,
    decoder: Decoder | str = "sc",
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
    """`error_rate` on each of several channels. `code` is one code, or a function that designs it for a Z.

    `crossover`, `ebn0` or `esn0` takes the place of `erasures`. The function then gets a `BSC` or an `AWGN`.

    The work runs in this process, on so many `workers`, or on the Dask cluster of `scheduler`, and a seed
    gives the same counts on each. With `output`, the counts are saved as they grow, and the same call
    resumes from them. Other decoders may save to the same file.
    `progress` is told the share of the work that is done, and the blocks so far.
    `order` numbers the channels of the blocks that `save_failures` keeps.

    >>> points = sweep(lambda z: Code.classical(64, 32, z), "0.1:0.3:0.1", seed=1, output="rates.csv")
    >>> [f"{point.block_error_rate:.0e}" for point in points]
    ['3e-05', '6e-03', '1e-01']
    """
    axis, levels = chosen_levels(erasure=erasures, crossover=crossover, ebn0=ebn0, esn0=esn0)
    first = axis.channel(levels[0])
    keywords = {"list_size": list_size, "crc": crc, "adaptive": adaptive, "exact": exact}
    scheme = scheme_of(decoder, keywords, erases=first.erases, use=Use.COUNTING)
    decoding = decoding_of(scheme, erases=first.erases, systematic=systematic, bit_errors=bit_errors)
    goal, order = Goal.of(method, max_errors, max_blocks, precision), read_order(order)
    check_method(first, goal, decoding)
    if workers is not None and scheduler is not None:
        raise InputError("--workers and --scheduler each say where to count; give only one of them")
    workers = values.whole(1 if workers is None else workers, "workers", least=1, most=MOST_WORKERS)
    seed = None if seed is None else choose_seed(seed)

    def design(channel: Medium) -> Code:
        if not callable(code):
            return code
        return code(channel.given if channel.erasure is None else channel.erasure)

    with ExitStack() as stack:
        journal = None
        if output is not None:
            stack.enter_context(claim(output))
            journal = Journal(
                output, label and one_line(label), Setting(axis, decoding.name, decoding.bit_errors)
            )
        fresh = choose_seed(seed)
        estimates = [
            Estimate(design(each), each, goal, fresh, decoding) for each in map(axis.channel, levels)
        ]
        if journal:
            journal.resume(estimates, design, seed)
        pool = stack.enter_context(closing(LocalPool(workers) if scheduler is None else DaskPool(scheduler)))
        folder = None if save_failures is None else FailureFolder(save_failures, estimates, axis, order)
        if journal:
            journal.open()
        try:
            _count(estimates, pool, journal, folder, progress)
        except PolarError as error:
            if journal and type(error) is PolarError:  # the pool was lost
                raise PolarError(f"{error}. The counts so far are saved in {journal.saved_in}") from None
            raise
    return [estimate.point() for estimate in estimates]


def _count(
    estimates: Sequence[Estimate],
    pool: Pool,
    journal: Journal | None,
    folder: FailureFolder | None,
    progress: Callable[[float, int], object] | None,
) -> None:
    shares = {estimate: estimate.share for estimate in estimates}
    blocks = sum(estimate.tally.blocks for estimate in estimates)
    saved_at: dict[Estimate, float] = {}
    try:
        for estimate in estimates:
            if folder:
                folder.catch_up(estimate)
            if journal and estimate.done:
                journal.save(estimate)
        for estimate, counted in count_all(estimates, pool, KEPT if folder else 0):
            now = time.monotonic()
            saved_at.setdefault(estimate, now)
            if folder:
                folder.keep(estimate, counted.failures)
            estimate.tally += counted.tally
            if journal and (estimate.done or now - saved_at[estimate] >= SAVE_SECONDS):
                journal.save(estimate)
                saved_at[estimate] = now
            if progress:
                shares[estimate], blocks = estimate.share, blocks + counted.tally.blocks
                progress(sum(shares.values()) / len(shares), blocks)
    finally:
        for estimate in saved_at:
            if journal and estimate.tally.blocks:
                journal.save(estimate)
        if journal:
            journal.finish()
