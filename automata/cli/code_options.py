"""The options that choose a code. Every command that needs one takes them all."""

import os
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, fields
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

import typer

from circuits import Code, InputError, PolarWarning, read_code, read_frozen, read_ranking
from circuits.code import best_leaves, full_depth, full_tree
from circuits.formats.frozen import Marks, typed_frozen
from circuits.formats.ranking import Order, sorted_part
from circuits.support import values
from circuits.support.errors import quote
from circuits.trees.growth import WORKED_EXAMPLE, GrowthRule

_FILES = "How --ranking and --frozen files are written"

#: Options that mean nothing without one of some others.
_NEEDS = {
    "bits": ("length",),
    "ranking": ("bits",),
    "frozen": ("length",),
    "length": ("bits", "frozen"),
    "ranking_order": ("ranking",),
    "marks": ("frozen",),
    "count_from": ("ranking", "frozen"),
    "bit_reversed": ("ranking", "frozen"),
}

#: Refuses a block length that is past the limit of some part.
Limit = Callable[[int], None]

JsonFlag = Annotated[bool, typer.Option("--json", help="Print the whole result as JSON.")]


def option(name: str, metavar: str | None, help: str, panel: str = "The code", **more: Any) -> Any:
    """One option, listed under the heading `panel` in the help."""
    return typer.Option(name, metavar=metavar, help=help, rich_help_panel=panel, show_default=False, **more)


def amount(text: str) -> int:
    """Read a large count.

    >>> amount("1e6"), amount("2,500")
    (1000000, 2500)
    """
    if not re.fullmatch(
        r"([0-9]{1,15}|[0-9]{1,3}(,[0-9]{3}){1,4}|[0-9]{1,3}[eE]\+?1?[0-9])", text := text.strip()
    ):
        raise typer.BadParameter(f"write a whole number such as 5000 or 1e6; got {quote(text)}")
    return int(Decimal(text.replace(",", "")))


def flag(field: str) -> str:
    return "--" + field.replace("_", "-")


@dataclass(frozen=True)
class TreeOptions:
    """A code, apart from the channel. With no option it is the paper's worked example."""

    depth: Annotated[int | None, option("--depth", "n", "Grow a tree this deep by the paper's rule.")] = None
    epsilon: Annotated[
        str | None, option("--epsilon", "E", "The rule's ε. Either of n and ε gives the other.")
    ] = None
    code: Annotated[str | None, option("--code", "TEXT", "A code in prefix notation, such as 2F2FU.")] = None
    code_file: Annotated[Path | None, option("--code-file", "FILE", "The same, from a file.")] = None
    length: Annotated[int | None, option("--length", "N", "A classical code: the full tree of N leaves.")] = (
        None
    )
    bits: Annotated[int | None, option("--bits", "K", "Utilize its K best leaves.")] = None
    ranking: Annotated[
        Path | None, option("--ranking", "FILE", "Rank them by this file: a list, table or scores.")
    ] = None
    frozen: Annotated[
        Path | None, option("--frozen", "FILE", "Or freeze these: a file, or a list such as 0,1,2,4.")
    ] = None
    prune: Annotated[bool, option("--prune", None, "Merge all-frozen and all-utilized subtrees.")] = False
    design_erasure: Annotated[
        str | None, option("--design-erasure", "Z", "Build the code for this channel, not for --erasure.")
    ] = None
    ranking_order: Annotated[
        Order | None, option("--ranking-order", "ORDER", "best-first or worst-first.", _FILES)
    ] = None
    marks: Annotated[
        Marks | None, option("--marks", "ROLE", "What a 1 or a listed index is: frozen or utilized.", _FILES)
    ] = None
    count_from: Annotated[int | None, option("--count-from", "0|1", "The first index.", _FILES)] = None
    bit_reversed: Annotated[
        bool, option("--bit-reversed", None, "The indices' bits are reversed.", _FILES)
    ] = False

    def given(self, *names: str) -> list[str]:
        """The flags of those of the named fields, or of all, that the user set."""
        names = names or tuple(field.name for field in fields(self))
        return [
            flag(name) for name in names if (value := getattr(self, name)) is not None and value is not False
        ]

    def spare_inputs(self, *outputs: Path | None) -> None:
        """Refuse to write over a file that one of these options reads."""
        written = {path.resolve() for path in outputs if path}
        for field in fields(self):
            if isinstance(path := getattr(self, field.name), Path) and path.resolve() in written:
                raise InputError(f"{path} is the file of {flag(field.name)}; write to another")

    @property
    def follows_channel(self) -> bool:
        """Whether the code is designed for the channel that it runs on, and so changes with it."""
        return self._is_designed and self.design_erasure is None

    @property
    def _is_designed(self) -> bool:
        return bool(self.given("depth", "epsilon", "bits")) and self.ranking is None

    def build(self, erasure: float, limit: Limit = lambda _: None) -> Code:
        """The code for a channel of this Z. A long one takes seconds to design, so `limit` is asked first."""
        self._check()
        design = self._design(erasure)
        if not self.prune:
            limit(self._least_length(design))
        code = self._pruned(self._unpruned(design)) if self.prune else self._unpruned(design)
        limit(code.length)
        return code

    def _least_length(self, erasure: float) -> int:
        if self.given("depth", "epsilon"):
            return GrowthRule.of(erasure, self.depth, self.epsilon).least_length
        return 1 if self.length is None else 1 << full_depth(self.length)

    @staticmethod
    def _pruned(code: Code) -> Code:
        pruned = code.prune()
        if pruned.length < code.length:
            message = (
                f"pruning leaves no leaf at depth {code.depth}, so N falls from {code.length:,} to "
                f"{pruned.length:,}; a block of the unpruned code is "
                f"{code.length // pruned.length:,} of these"
            )
            warnings.warn(message, PolarWarning, stacklevel=1)
        return pruned

    def _design(self, erasure: float) -> float:
        given = self.design_erasure
        return erasure if given is None else values.probability(given, "--design-erasure")

    def _check(self) -> None:
        ways = [self.given("depth", "epsilon"), self.given("code"), self.given("code_file")]
        ways = [way for way in (*ways, self.given("length", "bits", "ranking", "frozen")) if way]
        if len(ways) > 1:
            raise InputError(f"{ways[0][0]} and {ways[1][0]} each choose a code; give only one of them")
        if self.frozen is not None and (others := self.given("bits", "ranking")):
            raise InputError(
                f"--frozen and {others[0]} each choose the utilized leaves; give only one of them"
            )
        for name, needed in _NEEDS.items():
            if self.given(name) and not self.given(*needed):
                raise InputError(f"{flag(name)} needs {' or '.join(map(flag, needed))}")
        if self.design_erasure is not None and not self._is_designed:
            raise InputError(
                "--design-erasure needs a code to design: --depth, --epsilon, or --bits with no --ranking"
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
    def _ranked_code(self) -> Code:
        """Not `Code.from_ranking`, which would repeat the reader's warning."""
        assert self.length is not None and self.bits is not None
        code = Code(full_tree(best_leaves(self.length, self.bits, self._read_ranking)))
        part = sorted_part(self._read_ranking)
        if part and len(self._read_ranking) == self.length > 4 and self.bits not in (0, part, self.length):
            message = f"{self.ranking} is only two sorted sets, so it ranks for --bits {part} alone"
            warnings.warn(message, PolarWarning, stacklevel=1)
        return code

    def _unpruned(self, erasure: float) -> Code:
        if self.code is not None:
            return Code(self.code)
        if self.code_file is not None:
            return read_code(self.code_file)
        if self.length is not None and self.frozen is not None:
            return self._frozen_code
        if self.length is not None and self.bits is not None:
            if self.ranking is not None:
                return self._ranked_code
            return Code.classical(self.length, self.bits, erasure)
        if self.given("depth", "epsilon"):
            return Code.grow(erasure, self.depth, self.epsilon)
        return Code(WORKED_EXAMPLE.grow())


@dataclass(frozen=True)
class CodeOptions(TreeOptions):
    """A code and one channel."""

    erasure: Annotated[
        str | None, option("--erasure", "Z", "The channel: 0.35, 35% or golden (the paper's). Default 0.5.")
    ] = None

    @property
    def z(self) -> float:
        return 0.5 if self.erasure is None else values.probability(self.erasure, "--erasure")

    def chosen_code(self, limit: Limit = lambda _: None) -> Code:
        return self.build(self.z, limit)

    def ranking_of(self, code: Code) -> tuple[int, ...]:
        """The ranking that chose the code's leaves: the file's, or else the channel's."""
        if self.ranking is not None and code.length == self.length:
            return tuple(leaf for leaf in self._read_ranking if leaf < code.length)
        return code.ranking(self._design(self.z))
