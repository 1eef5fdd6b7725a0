"""Successive cancellation with flips, after Afisiadis, Balatsoukas-Stimming and Burg."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

from automata.model.decoding.base import CRC, EXACT, PASSES, Knob, Scheme, limit_words
from circuits.analysis.crc import Crc
from circuits.support.errors import InputError


@dataclass(frozen=True)
class Flip(Scheme):
    """SC-flip: while the CRC fails, decode again with one doubtful decision inverted.

    The first pass is successive cancellation. Each further pass inverts one of its decisions, from the
    smallest |LLR| upward. If no pass satisfies the CRC, the decisions of the first one stand.

    Args:
        crc: The check that takes the last of the K bits: a name such as "crc11", or a polynomial. The decoder
            cannot be used without one.
        passes: The most passes that it makes, the first included.
        exact: On noise, use the exact rule 1 (the function f) in place of min-sum.

    Raises:
        InputError: `passes` is not from 1 to 1,000, or `crc` is not valid.

    Examples:
        >>> from automata import Block, Simulation
        >>> from circuits import Code
        >>> block = Block(Code.classical(16, 8), "10", [0], decoder=Flip("crc6"))
        >>> Simulation.of(block).run().decoded
        '10'
    """

    crc: Crc | None = None
    passes: int = 9
    _: KW_ONLY
    exact: bool = False

    name, title = "flip", "retries with a decision inverted"
    knobs = (CRC, PASSES, EXACT)
    takes_parity_bits = True
    hints: ClassVar = {
        "dec-flips flips": "8 flips are `run --length 64 --bits 32 --decoder flip --passes 9 --crc crc11`"
    }

    @classmethod
    def needs(cls) -> list[Knob]:
        return [CRC]

    def most_passes(self, erases: bool) -> int:
        return self.passes

    @property
    def label(self) -> str:
        return self.name + limit_words(self.passes, self.crc)

    def check(self, spell: Callable[[str], str]) -> None:
        if self.crc is None:
            raise InputError(
                f"the decoder {self.name} needs {spell('crc')}, such as crc6, to tell when a pass is right"
            )
