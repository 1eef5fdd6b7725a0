"""How a symbol is drawn, on a wire and as a token. Pictures and the player paint only looks."""

from typing import NamedTuple


class Look(NamedTuple):
    text: str
    colour: str  # a name in the palette
    width: float  # of its wire, in rows
    solid: bool = False  # whether its token is filled
    lost: bool = False  # it tells nothing: a diamond, on a dashed wire
    hollow: bool = False  # its wire is drawn as two edges


BIT_LOOKS = {
    "0": Look("0", "zero", 0.045),
    "?": Look("?", "erased", 0.06, solid=True, lost=True),
    "1": Look("1", "one", 0.09, solid=True),
}

EDGE = 0.035  #: the width of each edge of a hollow wire
