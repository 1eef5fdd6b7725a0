"""The options that choose a code and one channel."""

from dataclasses import dataclass
from functools import cached_property

from automata.choosing.channels import ChannelOptions
from automata.choosing.lengths import LengthOptions
from automata.choosing.trees import DESIGNS, WAYS
from automata.choosing.trees import Limit as Limit
from automata.choosing.trees import TreeOptions as TreeOptions
from automata.choosing.trees import no_limit as no_limit
from circuits import Code, FittedCode
from circuits.channels import Medium
from circuits.lengths.fitted import AnyCode, mother_of
from circuits.trees.growth import WORKED_EXAMPLE, GrowthRule


@dataclass(frozen=True)
class CodeOptions(ChannelOptions, LengthOptions):
    """A code and one channel."""

    def chosen_code(self, limit: Limit = no_limit) -> Code:
        """The code, which must need no fit."""
        self.refuse_fit()
        return mother_of(self.chosen_any(limit))

    def chosen_any(self, limit: Limit = no_limit) -> AnyCode:
        if not self._built:
            self._built.append(self.build_any(self.given_channel, limit))
        limit(mother_of(self._built[0]).length)
        return self._built[0]

    @cached_property
    def _built(self) -> list[AnyCode]:
        return []

    @property
    def channel(self) -> Medium:
        """The channel as the chosen code meets it. Ask for the code first, if it has a limit."""
        return self.channel_for(self.chosen_any(), self.given_channel)

    @property
    def asked_rule(self) -> GrowthRule | None:
        """The rule that n or ε asks for, before any tree is grown."""
        self.check()
        return self._rule(self._design(self.given_channel))

    @property
    def rule(self) -> GrowthRule | None:
        """The rule that gives this very code on this channel, if one does."""
        if self.is_fitted or self.given("prune", "cheapest", *DESIGNS):
            return None
        if any(self.given(*way) for way in WAYS):
            return self.asked_rule
        return WORKED_EXAMPLE if self.given_channel == WORKED_EXAMPLE.channel else None

    def ranking_of(self, code: AnyCode) -> tuple[int, ...]:
        """The ranking that chose the leaves of the code or its mother: the file's, or else the channel's."""
        channel = self.channel_for(code, self._design(self.given_channel))
        if isinstance(code, FittedCode):
            from circuits.lengths.figures import mothers_ranking  # only here, so that a run starts fast

            return mothers_ranking(code, channel, None if self.ranking is None else self._read_ranking)
        if self.ranking is not None and code.length == self.length and not self.cheapest:
            return tuple(leaf for leaf in self._read_ranking if leaf < code.length)
        return code.ranking(channel)
