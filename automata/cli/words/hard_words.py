"""`decode` on words of 0, 1 and ?, each of which must fit some codeword."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from automata import batch
from automata.batch.mixups import other_order
from automata.cli.words import failures, lines
from automata.model.decoding.base import Scheme
from circuits import InputError
from circuits.formats.words.writing import as_text
from circuits.lengths.fitted import AnyCode, chain_of
from circuits.lengths.received import fit_sent
from circuits.support.errors import LimitError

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
                fit_sent(code, word, scheme.crc, **mode, advice=_advice(code))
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


def _advice(code: AnyCode) -> str | None:
    return f"check {failures.settings(chain)}" if (chain := chain_of(code)) else None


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
            fit_sent(code, word, scheme.crc, order=order, systematic=mode["systematic"])
    except InputError:
        return ""
    return f". It does fit in the other order; try --order {order}"
