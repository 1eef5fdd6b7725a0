"""A message that fits a received word of a code of any length."""

from circuits.analysis.crc import Crc
from circuits.analysis.fitting import Fit, fit
from circuits.lengths.fitted import AnyCode, FittedCode, chain_of, matching_of, order_of, segments_of
from circuits.support.errors import InputError
from circuits.support.orders import Order


def fit_sent(
    code: AnyCode, word: str, crc: Crc | None, *, order: Order, systematic: bool, advice: str | None = None
) -> Fit:
    """Like `fit`, for the E symbols that arrive. With two segments it checks both, and gives the second's."""
    if not isinstance(code, FittedCode):
        return fit(code, word, order=order, systematic=systematic, crc=crc)
    matching, chain, order = matching_of(code, order), chain_of(code), order_of(code, order)
    each = len(matching.sources)
    if word[segments_of(code) * each :] == "1":
        raise InputError(
            f"no codeword fits this word: channel {len(word) - 1} is 0 in every codeword, and here it is 1"
        )
    unsent = "0" if code.fit == "shortening" else "?"
    for start in range(0, segments_of(code) * each, each):
        places = [_delivered(word, [start + copy for copy in copies]) for copies in matching.copies]
        symbols = "".join(unsent if place is None else word[place] for place in places)
        found = fit(
            code.mother, symbols, order=order, systematic=systematic, crc=crc, positions=places, advice=advice
        )
        has_filler = chain and not start and chain.segments * len(found.message) > chain.message_bits
        if has_filler and found.is_only and found.message[0] == "1":
            raise InputError(f"an odd message is sent with a leading 0, and this word has 1 there; {advice}")
    return found


def _delivered(word: str, copies: list[int]) -> int | None:
    """The position of a copy that stands for all those of a bit, or None if the bit is not sent."""
    heard = {word[position]: position for position in copies if word[position] != "?"}
    if len(heard) > 1:
        first, second = sorted(heard.values())
        raise InputError(
            f"no codeword fits this word: channels {first} and {second} repeat one bit, and they differ"
        )
    return next(iter([*heard.values(), *copies]), None)
