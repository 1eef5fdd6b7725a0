"""What can be said of a code, whatever its length, without sending anything: Z, distance and failures."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

import circuits.code as plain
from circuits.analysis import failures
from circuits.analysis.margins import Margins, margins, rated_leaves
from circuits.channels import Medium
from circuits.channels.evolution import Evolved
from circuits.lengths import fitted, patterns
from circuits.lengths.fitted import AnyCode, FittedCode, chain_of, level_rows, matching_of, mother_of, plan_of
from circuits.lengths.leaves import best_first
from circuits.lengths.reliability import through_fit
from circuits.lengths.tables import WORST_FIRST
from circuits.trees.notation import path_text


def log2_union_bound(code: AnyCode, channel: Medium) -> float:
    if isinstance(code, FittedCode):
        return fitted.log2_union_bound(code, channel)
    return plain.log2_union_bound(code, channel)


def z_method(code: AnyCode, channel: Medium) -> str | None:
    """How the Z of its vertices is found, or None where it is exact."""
    mother = mother_of(code)
    if (
        isinstance(code, FittedCode)
        and isinstance(channel, Evolved)
        and plan_of(code).length != mother.length
    ):
        return "the Gaussian approximation"
    return channel.z_method(mother.depth)


def vertex_z(code: AnyCode, channel: Medium) -> dict[str, float]:
    """The Z of every vertex, by path. Where the copies of a vertex differ, it is their mean."""
    if not isinstance(code, FittedCode):
        return code.erasures(channel)
    return {
        path_text(path, depth): z
        for depth, (level, row) in enumerate(level_rows(code, channel))
        for path, z in zip(level.paths.tolist(), row.means.erasure.tolist(), strict=True)
    }


def margins_of(code: AnyCode, channel: Medium) -> Margins:
    """A frozen leaf that the fit spoils could carry nothing, so it is not among the best."""
    if not isinstance(code, FittedCode):
        return margins(code, channel)
    rows = ((level, row.means) for level, row in level_rows(code, channel))
    weakest, best = rated_leaves(code.mother, rows, spoiled=patterns.unsent(*plan_of(code)))
    return Margins(channel.capacity, float(channel.exact_capacity - code.rate), weakest, best)


def is_countable(code: AnyCode) -> bool:
    """Whether it is short enough to try every pattern of erasures."""
    return max(code.length, mother_of(code).length) <= failures.COUNTED_LENGTH


def failing_patterns(code: AnyCode, *, optimal: bool = False) -> list[int]:
    """How many patterns of 0, 1, …, E erasures of the sent bits defeat the decoder.

    >>> failing_patterns(FittedCode(plain.Code("2FU"), 3))
    [0, 0, 0, 1]
    """
    if not isinstance(code, FittedCode):
        return failures.failing_patterns(code, optimal=optimal)
    matching, sent = matching_of(code, "paper"), np.arange(1 << code.length)
    mothers = np.zeros_like(sent)
    for channel, copies in enumerate(matching.copies):
        if copies or code.fit == "puncturing":
            mask = sum(1 << position for position in copies)
            mothers[sent & mask == mask] |= 1 << channel
    weights = np.sum([sent >> position & 1 for position in range(code.length)], axis=0)
    fails = failures.defeating(code.mother, optimal)[mothers]
    return [int(each) for each in np.bincount(weights[fails], minlength=code.length + 1)]


def knows_distance(code: AnyCode) -> bool:
    """Shortening only drops zeros. Any other fit changes the weights, and they would have to be counted."""
    if not isinstance(code, FittedCode):
        return True
    is_kept = code.fit == "shortening" or plan_of(code).length == code.mother.length
    return is_kept or is_countable(code) or not code.bits


def minimum_distance(code: AnyCode) -> int | None:
    """The minimum distance of the sent words, which is valid only if `knows_distance` holds.

    It is 0 if puncturing makes two codewords equal.
    """
    if isinstance(code, FittedCode) and is_countable(code):
        return next((weight for weight, n in enumerate(failing_patterns(code, optimal=True)) if n), None)
    return failures.minimum_distance(mother_of(code))


def mothers_ranking(code: FittedCode, channel: Medium, ranking: Iterable[int] | None) -> tuple[int, ...]:
    """The mother's leaves, best first by a `ranking`, by 5G's, or else by their Z under the fit.

    The utilized leaves come first, and those that the fit rules out come last.
    """
    plan = plan_of(code)
    ranking = reversed(WORST_FIRST) if chain_of(code) else ranking
    if ranking is None:
        matching, last = plan.matching(channel.order), patterns.unsent(*plan)
        leaves = [*best_first(through_fit(channel, matching), plan, matching).tolist(), *last.tolist()]
    else:
        leaves, last = [leaf for leaf in ranking if leaf < plan.size], patterns.barred_leaves(*plan)
    frozen, barred = set(code.mother.frozen), set(last.tolist())
    return tuple(sorted(leaves, key=lambda leaf: (leaf in frozen, leaf in barred)))
