"""One sentence for each activation. It reports the recorded symbols and computes none."""

from collections.abc import Callable

from circuits.support.names import label


def narrate(automaton: str, rule: str, symbols: str) -> str:
    return f"{label(automaton)} {deed(rule, symbols)}"


def deed(rule: str, symbols: str) -> str:
    """The sentence without its subject, which is the same for every automaton in the same situation.

    >>> deed("encoder", "1101")
    'takes u = 1 and v = 1, and sends u + v = 0 above and v = 1 below'
    """
    return _DEEDS[rule](*symbols)


def _frozen_sender(zero: str) -> str:
    return f"is frozen, so it sends {zero}"


def _utilized_sender(u: str) -> str:
    return f"sends its bit, {u}"


def _encoder(u: str, v: str, upper: str, lower: str) -> str:
    return f"takes u = {u} and v = {v}, and sends u + v = {upper} above and v = {lower} below"


def _channel(x: str, out: str) -> str:
    return f"erases x = {x} and sends ?" if out == "?" else f"delivers x = {x}"


def _rule_1(y: str, z: str, guess: str) -> str:
    if guess != "?":
        return f"keeps y = {y} and z = {z}, and sends y − z = {guess} as its guess of u"
    return f"keeps y = {y} and z = {z}; {'both are' if y == z else 'one is'} erased, so its guess of u is ?"


def _rule_2(u_hat: str, y: str, z: str, guess: str) -> str:
    hears = f"hears û = {u_hat}"
    if "?" not in (y, u_hat):
        check = "z is erased, but" if z == "?" else f"z = {z} is not needed:"
        return f"{hears}; {check} y = {y} gives y − û = {guess} as its guess of v"
    trouble = f"{hears}, but y is erased" if y == "?" else f"{hears}, which makes y = {y} useless"
    if z == "?":
        return f"{trouble}, and z is erased too, so its guess of v is ?"
    return f"{trouble}, so it passes z = {guess} on as its guess of v"


def _rule_3(v_hat: str, u_hat: str, upper: str, lower: str) -> str:
    return (
        f"hears v̂ = {v_hat}, recalls û = {u_hat}, and sends back û + v̂ = {upper} above and v̂ = {lower} below"
    )


def _frozen_receiver(symbol: str, zero: str) -> str:
    return f"gets {symbol}, but is frozen, so it knows the bit and replies {zero}"


def _utilized_receiver(symbol: str, reply: str | None = None) -> str:
    if reply is None:
        return f"gets {symbol}, so its bit is lost, and raises BlockError"
    if symbol == "?":
        return f"gets ?, so its bit is lost, but keeps going and replies {reply}"
    return f"gets its bit, {symbol}, keeps it and replies {reply}"


_DEEDS: dict[str, Callable[..., str]] = {
    "frozen sender": _frozen_sender,
    "utilized sender": _utilized_sender,
    "encoder": _encoder,
    "channel": _channel,
    "decoder rule 1": _rule_1,
    "decoder rule 2": _rule_2,
    "decoder rule 3": _rule_3,
    "frozen receiver": _frozen_receiver,
    "utilized receiver": _utilized_receiver,
}
