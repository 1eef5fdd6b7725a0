"""Successive cancellation with a list (SCL), after Tal and Vardy, with or without a CRC."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

from automata.model.decoding.base import CRC, EXACT, FIXED, Knob, Scheme, Use, flag
from automata.model.fixed import Format
from circuits.analysis.crc import Crc
from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.text import values

AUTOMATA_PATHS, BATCH_PATHS = 256, 128
AUTOMATA_LENGTH = 2**16
AUTOMATA_VALUES = 2**18  # N·L

LIST = Knob(
    "list_size",
    "list",
    int,
    "L",
    "Decode with a list of this many paths.",
    lambda given, name: values.whole(given, name, 1, AUTOMATA_PATHS),
    label="size",
    examples=("4",),
)
ADAPTIVE = Knob(
    "adaptive", "adaptive", bool, None, "With --list and --crc: try short lists first.", flag, Use.COUNTING
)


def _check_path(bits: str) -> None:
    if bits.strip("01"):
        raise InputError(f"path must be the first bits of a path, such as 0110; got {quote(bits)}")


@dataclass(frozen=True)
class SCL(Scheme):
    """Successive cancellation list decoding: the likeliest paths are all kept, and the best one wins.

    Args:
        list_size: L, the number of paths that are kept. A list of 1 is successive cancellation.
        crc: A check that takes the last of the K bits: a name such as "crc11", or a polynomial. The best path
            that passes it wins.
        adaptive: In a sweep, try short lists first, and stop at the first in which a path passes the CRC.
        exact: On noise, use the exact rule 1 (the function f) in place of min-sum.
        fixed: On noise, work in fixed point, as in `SC`. A path's metric is a whole number that is never
            clipped, so it needs at most Qi − 1 + log₂ N bits.

    Raises:
        InputError: The size is not from 1 to 256, or `crc` or `fixed` is not valid.

    Examples:
        >>> from automata.batch import decode
        >>> from circuits import Code
        >>> decode(Code("2UU"), [-1.5, 0.25], soft=True, decoder=SCL(4))
        array([1, 0], dtype=uint8)
    """

    list_size: int
    crc: Crc | None = None
    _: KW_ONLY
    adaptive: bool = False
    exact: bool = False
    fixed: Format | None = None

    name, title = "scl", "a list"
    knobs = (LIST, CRC, ADAPTIVE, EXACT, FIXED)
    chosen_by = ("list_size", "crc", "adaptive")
    unnamed: ClassVar[Mapping[str, Any]] = {"list_size": 1}
    hints: ClassVar[Mapping[str, str]] = {
        "L lists dec-lists list-size": "a list decoder is `--list 8`",
        "crc-type crc-poly crc-size crc-degree": (
            "--crc takes a name or a polynomial, as in `--length 256 --bits 128 --list 8 --crc crc11`; "
            "--bits counts its bits too"
        ),
    }
    view_keys: ClassVar[Mapping[str, Callable[[str], object]]] = {"path": _check_path}
    takes_parity_bits = True
    breadth_words = "a list of {}"

    @property
    def label(self) -> str:
        """
        >>> SCL(8, "crc6").label
        'a list of 8, with crc6'
        """
        return f"a list of {self.list_size}" + (f", with {self.crc.label}" if self.crc else "")

    @property
    def words(self) -> list[str]:
        return super().words[1:]  # the first is then list8 or the like

    @property
    def breadth(self) -> int:
        return self.list_size

    def check(self, spell: Callable[[str], str]) -> None:
        super().check(spell)
        lacks = [f"a {spell('list')} of 2 or more"] * (self.list_size == 1) + [spell("crc")] * (not self.crc)
        if self.adaptive and lacks:
            raise InputError(
                f"{spell('adaptive')} tries short lists until a path passes the CRC, "
                f"so it needs {' and '.join(lacks)}"
            )

    def require_automata_length(self, length: int) -> None:
        limits.require_length(length, AUTOMATA_LENGTH, "the automata with a list", "use `sweep` or `decode`")
        if length * self.list_size > AUTOMATA_VALUES:
            raise LimitError(
                f"N·L = {length:,}·{self.list_size} is past the limit of {AUTOMATA_VALUES:,} for the "
                f"automata; take a list of at most {AUTOMATA_VALUES // length}, or use `sweep` or `decode`"
            )

    def require_batch_length(self, length: int) -> None:
        super().require_batch_length(length)
        if self.list_size > BATCH_PATHS:
            raise LimitError(
                f"a list of {self.list_size} is past the limit of {BATCH_PATHS} for the batch engine, "
                "which decodes words, counts failures and searches for them; choose a shorter list"
            )
        if length * self.list_size > limits.BATCH_LENGTH:
            raise LimitError(
                f"N·L = {length:,}·{self.list_size} is past the limit of {limits.BATCH_LENGTH:,} for lists "
                "in the batch engine; choose a shorter list or code"
            )
