"""`decode` on words of 0, 1 and ?, each of which must fit some codeword."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from automata import batch
from automata.batch.mixups import other_order
from automata.cli.words import failures, lines
from automata.model.decoding.base import Scheme
from circuits import FittedCode, InputError
from circuits.analysis.crc import Crc
from circuits.analysis.fitting import fit
from circuits.formats.words.writing import as_text
from circuits.lengths.fitted import AnyCode, chain_of, matching_of, order_of, segments_of
from circuits.support.errors import LimitError
from circuits.support.orders import Order

_WORDS_AHEAD = 4
_RATIOS = np.array([1.0, -1.0, 0.0])  # of the symbols 0, 1 and ?


def decoded(
    code: AnyCode, scheme: Scheme, mode: dict[str, Any], advice: str, received: NDArray[Any]
) -> NDArray[Any]:
    """Most words are shown to fit by encoding their messages again. Only the rest are solved."""
    messages = batch.decode(code, received, decoder=scheme, **mode)
    doubtful = np.arange(len(received))
    for guess in (0, 1):
        guessed = np.where(messages[doubtful] == batch.ERASED, np.uint8(guess), messages[doubtful])
        again = batch.encode(code, guessed, **mode, crc=scheme.crc)
        doubtful = doubtful[(again ^ received[doubtful] == 1).any(axis=1)]
    fitting: set[str] = set()
    for row in doubtful.tolist():
        if (word := as_text(received[row : row + 1]).strip()) not in fitting:
            try:
                require_fit(code, word, scheme.crc, **mode)
            except InputError as reason:
                said = f"{reason}{advice}"
                if chain_of(code) is None:
                    said += _order_advice(
                        code, scheme, mode, received[: row + _WORDS_AHEAD][-2 * _WORDS_AHEAD :]
                    )
                elif cause := _cause(code, scheme, reason, received[row : row + _WORDS_AHEAD]):
                    said = f"no message of this code gives this word. {cause}"
                raise lines.BadWord(messages[:row], type(reason)(said)) from None
            fitting.add(word)
    return messages


def require_fit(code: AnyCode, word: str, crc: Crc | None, *, order: Order, systematic: bool) -> None:
    """Refuse a word that no codeword fits, and name the sent channels that show it."""
    if not isinstance(code, FittedCode):
        fit(code, word, order=order, systematic=systematic, crc=crc)
        return
    matching, chain, order = matching_of(code, order), chain_of(code), order_of(code, order)
    advice, each = f"check {failures.settings(chain)}" if chain else None, len(matching.sources)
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


def _delivered(word: str, copies: list[int]) -> int | None:
    """The position of a copy that stands for all those of a bit, or None if the bit is not sent."""
    heard = {word[position]: position for position in copies if word[position] != "?"}
    if len(heard) > 1:
        first, second = sorted(heard.values())
        raise InputError(
            f"no codeword fits this word: channels {first} and {second} repeat one bit, and they differ"
        )
    return next(iter([*heard.values(), *copies]), None)


def _cause(code: AnyCode, scheme: Scheme, reason: InputError, received: NDArray[Any]) -> str | None:
    """What is wrong with a word of 5G. The words after it are asked only if it cannot tell alone."""
    if isinstance(reason, LimitError):
        return None
    failed = (batch.decode(code, received, decoder=scheme) == batch.ERASED).all(axis=1)
    failed[0] = True
    ratios = _RATIOS[received[failed]]
    inverted = "invert each 0 and 1"
    return failures.cause(code, ratios[:1], inverted) or (
        failures.cause(code, ratios, inverted) if len(ratios) > 1 else None
    )


def _order_advice(code: AnyCode, scheme: Scheme, mode: dict[str, Any], received: NDArray[Any]) -> str:
    """Name the other order if a word that does not fit, and the words around it, all fit in that."""
    order = other_order(mode["order"])
    try:
        for word in as_text(received).split():
            require_fit(code, word, scheme.crc, order=order, systematic=mode["systematic"])
    except InputError:
        return ""
    return f". It does fit in the other order; try --order {order}"
