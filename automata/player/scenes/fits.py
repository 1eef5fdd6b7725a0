"""The part of a scene that only a code of any length has. static/stage/fit.js reads it."""

from typing import Any

from automata.player.faces.face import Face
from circuits.drawing import fits
from circuits.lengths.fitted import AnyCode, FittedCode, chain_of

_WHY_UNSENT = {
    "puncturing": "this channel is punctured: it is never sent, so it cannot deliver anything",
    "shortening": "this channel is shortened: its bit is always 0 and is never sent, so nothing can harm it",
}
_MARKS = {
    "puncturing": "P marks a punctured channel, of which the decoder knows nothing.",
    "shortening": "S marks a shortened channel, which the decoder knows to be 0.",
    "repetition": "A double box is sent more than once, and the decoder combines the copies. The box behind "
    "is red if any copy does harm.",
}


def sizes(code: AnyCode) -> str:
    """
    >>> sizes(FittedCode.for_5g("uplink", 12, 36))
    '5G uplink, 12 bits in E = 36, N = 32'
    """
    if not isinstance(code, FittedCode):
        return f"N = {code.length}, K = {code.bits}"
    if chain := chain_of(code):
        return f"5G {chain.link}, {chain.message_bits} bits in E = {code.length}, N = {code.mother.length}"
    return f"E = {code.length}, N = {code.mother.length}, K = {code.bits}"


def fit_part(face: Face) -> dict[str, Any]:
    block = face.block
    if (sent := block.transmission) is None:
        return {}
    code, legend = sent.code, fits.legend(sent.matching)
    sentences = [
        fits.fit_sentence(code),
        f"The channels are numbered by the sent bits, and the rate is {len(block.message)}/{code.length}.",
        _MARKS[code.fit] if legend else "",
        "The copies of a vertex may differ, so the tree shows the mean of their Z.",
        "The senders' m are the bits with 5G's checks, in the order of the leaves." if chain_of(code) else "",
    ]
    return {
        "fit": {
            "copies": sent.matching.copies,
            "harmed": face.listed,
            "harm": "Erased" if block.medium.erases else "Misleading",
            "unsent": _WHY_UNSENT.get(code.fit),
            "legend": legend,
            "help": " ".join(filter(None, sentences)),
        }
    }
