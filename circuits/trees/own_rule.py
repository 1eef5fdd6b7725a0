"""A user's stopping rule in the place of the paper's."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from circuits.channels import Channels, Medium
from circuits.channels.own import OwnChannel
from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.guests import raised
from circuits.support.text import values
from circuits.trees.growth import GrowthRule
from circuits.trees.notation import FROZEN, SPLIT, UTILIZED, Letters, Paths

#: A function of a vertex's depth and Z that returns "split", "frozen" or "utilized".
Rule = Callable[[int, float], str]

_LETTERS = {"split": SPLIT, "frozen": FROZEN, "utilized": UTILIZED}


def rule_of(
    channel: Medium, depth: int | None, epsilon: float | str | None, rule: Rule | None, deepest: int
) -> GrowthRule:
    """The paper's rule, or the user's `rule`, which must stop by `depth`, or by `deepest` without one."""
    if rule is None:
        return GrowthRule.of(channel, depth, epsilon)
    if not callable(rule):
        raise InputError(f"rule must be a function of a vertex's depth and Z; got {quote(rule)}")
    if epsilon is not None:
        raise InputError("epsilon belongs to the paper's rule; leave it out, and put your threshold in rule")
    channel.require_no_rate("growing a tree")
    if depth is None and isinstance(channel, OwnChannel):
        raise InputError(
            "on a channel of your own, rule needs a depth, which sets the length that is sampled"
        )
    return OwnRule(channel, deepest if depth is None else values.whole(depth, "depth"), None, rule)


@dataclass(frozen=True)
class OwnRule(GrowthRule):
    """A user's growth rule, which asks `function` about each vertex and refuses a split at `depth`."""

    function: Rule

    def letters(self, channels: Channels, paths: Paths, depth: int) -> Letters:
        erasures, places = np.unique(channels.erasure, return_inverse=True)
        return np.array([self._letter(depth, z) for z in erasures.tolist()], np.uint8)[places]

    def on(self, channel: Medium) -> GrowthRule:
        # If another estimate would split a deepest leaf, that leaf is in doubt, and the rule is not at fault.
        return replace(self, channel=channel, depth=self.depth + 1)

    def too_many_leaves(self, depth: int) -> LimitError:
        return LimitError(
            f"the rule still splits at depth {depth}, where the tree passes a code's limit of "
            f"{limits.CODE_LEAVES:,} leaves; make it stop sooner"
        )

    def _letter(self, depth: int, z: float) -> int:
        try:
            answer = self.function(depth, z)
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            raise InputError(f"the rule {raised(error, _place(depth, z))}") from error
        if not isinstance(answer, str) or answer not in _LETTERS:
            raise InputError(
                f"the rule returned {quote(answer)} {_place(depth, z)}; "
                'it must return "split", "frozen" or "utilized"'
            )
        if answer == "split" and depth >= self.depth:
            raise LimitError(
                f"the rule still splits {_place(depth, z)}, and no leaf may lie deeper; "
                f'make it return "frozen" or "utilized" by depth {depth:,}'
            )
        return _LETTERS[answer]


def _place(depth: int, z: float) -> str:
    return f"at depth {depth:,} and Z = {z:.6g}"
