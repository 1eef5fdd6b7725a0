"""The figures that a lesson names in braces, computed from the address of their page."""

from collections.abc import Callable
from functools import cached_property

from automata.model.soft import shown
from automata.player.address import Address, Fields
from automata.player.faces import face_of
from circuits import Code
from circuits.channels import Medium
from circuits.support.errors import InputError, quote
from circuits.support.text import values
from circuits.support.text.words import vertex_label
from circuits.trees.growth import GrowthRule


class Figures:
    """The figures that a lesson may quote, of its page's block or of the polarization view's code.

    >>> figure = Figures({"code": "2FU", "message": "1", "erase": "0"})
    >>> figure("N"), figure("Z W♭")
    ('2', '0.75')
    """

    def __init__(self, fields: Fields) -> None:
        self.address = address = Address.of(fields)
        if address.block.transmission:
            raise InputError(
                "a lesson takes only codes whose length is a power of two, with no fit and no 5G"
            )
        self._channel, self._rule = face_of(address.block).channel, address.rule
        self.sliders = fields.get("view") == "polarization"
        if self.sliders:
            if "n" not in fields or "z" not in fields:
                raise InputError("a page of the polarization view gives both sliders, as in n=10&z=0.5")
            self._rule = GrowthRule.of(fields["z"], values.typed_whole(fields["n"], "n"), None)
            self._channel = self._rule.channel

    def __call__(self, name: str) -> str:
        first, _, vertex = (name := " ".join(name.split())).partition(" ")
        if first == "Z" and vertex:
            return f"{self.code.erasures(self.channel)[self.path(vertex)]:.4g}"
        if first == "L" and vertex:
            ratios = self.address.block.ratios
            return shown(
                ratios[
                    values.whole(
                        values.typed_whole(vertex, "L's channel"), "L's channel", most=len(ratios) - 1
                    )
                ]
            )
        if name not in FIGURES:
            raise InputError(
                f"there is no figure {quote(name)}; the figures are {', '.join(FIGURES)}, Z with a vertex, "
                "and L with a channel"
            )
        value = FIGURES[name](self)
        return value if isinstance(value, str) else f"{value:,}" if isinstance(value, int) else f"{value:.4g}"

    @cached_property
    def code(self) -> Code:
        return Code(self.rule.grow()) if self.sliders else self.address.block.code

    @property
    def channel(self) -> Medium:
        if self._channel is None:
            raise InputError("Z, capacity and bound are figures of a channel; give the address one")
        return self._channel

    @property
    def rule(self) -> GrowthRule:
        if self._rule is None:
            raise InputError("n, epsilon and threshold are figures of a grown code; give the address a depth")
        return self._rule

    def path(self, vertex: str) -> str:
        """The path of a vertex that is written as W♭♯ or W-+."""
        path = vertex.upper().removeprefix("W").replace("♭", "-").replace("♯", "+")
        if not vertex or path not in (each.path for each in self.code.vertices()):
            example = vertex_label(self.code.leaves[0].path)
            raise InputError(f"this page's tree has no vertex {quote(vertex)}; one that it has is {example}")
        return path


def _saving(code: Code) -> str:
    return f"{100 - 100 * code.devices / (code.length * code.depth) if code.depth else 0:.3g}%"


FIGURES: dict[str, Callable[[Figures], int | float | str]] = {
    "N": lambda of: of.code.length,
    "K": lambda of: of.code.bits,
    "rate": lambda of: float(of.code.rate),
    "Z": lambda of: of.channel.bhattacharyya,
    "capacity": lambda of: of.channel.capacity,
    "bound": lambda of: of.code.union_bound(of.channel),
    "depth": lambda of: of.code.depth,
    "tau": lambda of: float(of.code.expected_tau),
    "devices": lambda of: of.code.devices,
    "full": lambda of: of.code.length * of.code.depth,
    "saving": lambda of: _saving(of.code),
    "n": lambda of: of.rule.depth,
    "epsilon": lambda of: 2.0**of.rule.log2_epsilon,
    "threshold": lambda of: float(of.rule.threshold),
    "message": lambda of: of.address.block.message,
    "sent": lambda of: of.address.block.sent_bits,
    "erased": lambda of: ", ".join(map(str, of.address.block.erased)) or "none",
    "flipped": lambda of: ", ".join(map(str, of.address.block.misled)) or "none",
}
