"""What a list decides on given ratios, without a run: for questions about a block."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from automata.decoders.sc.deciding import walk
from automata.decoders.scl.paths import PathList
from automata.decoders.scl.symbols import PathBits, PathRatios
from automata.model.fixed import Format
from automata.model.soft import Arithmetic
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.support.orders import Order, channel_numbers


class _Lost(Exception):
    """Ends a walk early."""


def decide_by_list(
    code: Code,
    ratios: Sequence[float],
    size: int,
    crc: Crc | None,
    *,
    exact: bool,
    order: Order,
    systematic: bool,
    fixed: Format | None = None,
    sent: str | None = None,
    keep_going: bool = True,
) -> PathList:
    """The list as the receivers leave it. It watches the path whose K bits are `sent`.

    >>> paths = decide_by_list(Code("2FU"), [1, -3], 2, None, exact=False, order="paper", systematic=False)
    >>> [(each.message, each.metric) for each in paths.candidates]
    [('1', 1.0), ('0', 3.0)]
    """
    arithmetic = Arithmetic.of(ratios, exact, fixed)
    paths = PathList(
        code,
        size,
        crc,
        sent,
        unit=arithmetic.unit,
        exact=exact,
        fixed=fixed,
        order=order,
        systematic=systematic,
    )

    def reply(_: str, symbol: PathRatios) -> PathBits:
        fork = paths.extend(symbol.now().values)
        if paths.loss and not keep_going:
            raise _Lost
        return PathBits((branch.bit for branch in fork.alive), paths)

    rows = arithmetic.arrived(ratios)[channel_numbers(code.length, order)]
    arrived = [PathRatios([value], paths) for value in rows.tolist()]
    with suppress(_Lost):
        walk(iter(str(code)), arrived, reply)
    return paths
