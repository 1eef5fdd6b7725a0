"""What a click in the live page does: each edit turns one address into another."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from automata.diagnosis.explanation import explain
from automata.player.address import PANEL_KEYS, Address, require_player_length
from automata.player.faces import face_of
from circuits import Code
from circuits.lengths.fitted import chain_of, with_mother
from circuits.support.errors import InputError, quote
from circuits.support.text import values


def edit(address: Address, request: str) -> Address:
    """Follow a request such as `erase:3`, `split:W+-` or `repair`.

    >>> from automata import Block
    >>> edit(Address(Block(Code("2FU"), "1", [0])), "split:W+").block.code
    Code('2F2UU')
    """
    name, _, target = request.partition(":")
    if name not in EDITS:
        raise InputError(f"there is no edit {quote(name)}; the edits are {', '.join(EDITS)}")
    settings = tuple(each for each in address.settings if each[0] not in PANEL_KEYS)  # they were of that run
    return EDITS[name](replace(address, settings=settings), target)


def _index(target: str, name: str, count: int) -> int:
    return values.whole(values.typed_whole(target, name), name, most=count - 1)


def _toggle(name: str, address: Address, target: str) -> Address:
    face = face_of(address.block)
    if name != (offered := face.click.sound[0][1]):
        raise InputError(f"the edit {name} means nothing on this channel; it takes {offered}")
    return replace(address, block=face.toggled(_index(target, "the channel", face.block.sent_code.length)))


def _set(address: Address, target: str, default: str = "") -> Address:
    number, _, value = target.partition("=")
    channel = _index(number, "the channel", address.block.sent_code.length)
    return replace(address, block=face_of(address.block).with_value(channel, value or default))


def _flip(address: Address, target: str) -> Address:
    block = address.block
    if not block.message:
        raise InputError("this code has no message bit to flip; utilize a leaf first")
    bits, bit = list(block.message), _index(target, "the bit", block.code.bits)
    places = block.crc.message_places(block.code.bits) if block.crc else range(len(bits))
    if bit not in places:
        what = "is added by 5G, and" if chain_of(block.sent_code) else "is part of the CRC, which"
        raise InputError(f"bit {bit} {what} follows from the message; flip a message bit")
    bit = places.index(bit)
    bits[bit] = "1" if bits[bit] == "0" else "0"
    return replace(address, block=face_of(block).with_code(block.code, "".join(bits)))


def _with_code(address: Address, code: Code) -> Address:
    """Keep as much of the message and the noise as fits, so that little else changes."""
    block = address.block
    if sent := block.transmission:
        if code.length != block.code.length:
            raise InputError(
                f"this edit would make N = {code.length}, and the E = {sent.code.length:,} sent bits are "
                f"fitted to N = {block.code.length}; choose another length in Set up"
            )
        with_mother(sent.code, code)  # which refuses a tree that the fit cannot take
    require_player_length(code.length)
    bits = block.scheme.message_bits(code.bits)
    message = block.message[:bits].ljust(bits, "0")
    block = face_of(block).with_code(code, message)
    return replace(address, block=block, rule=None, step="end" if address.step == "end" else "0")


def _prune(address: Address, _: str) -> Address:
    block = address.block
    if block.transmission is None:
        return _with_code(address, block.code.prune())
    return _with_code(address, block.transmission.code.prune().mother)


def _new(address: Address, _: str) -> Address:
    return replace(address, block=face_of(address.block).drawn(), step="0")


def _fail(address: Address, _: str) -> Address:
    return replace(address, block=face_of(address.block).failing(), step="error")


def _repair(address: Address, _: str) -> Address:
    why = explain(address.block)
    if why.block_error is None:
        raise InputError("this block does not fail, so there is nothing to repair")
    if why.repaired is None:
        raise InputError("no repair is known for this block; the words at its error say why")
    return replace(address, block=why.repaired, step="error" if why.next_error else "end")


EDITS: dict[str, Callable[[Address, str], Address]] = {
    "erase": partial(_toggle, "erase"),
    "turn": partial(_toggle, "turn"),
    "set": _set,
    "zero": partial(_set, default="0"),
    "flip": _flip,
    "split": lambda address, path: _with_code(address, address.block.code.split(path)),
    "freeze": lambda address, path: _with_code(address, address.block.code.replace(path, "F")),
    "utilize": lambda address, path: _with_code(address, address.block.code.replace(path, "U")),
    "prune": _prune,
    "new": _new,
    "fail": _fail,
    "repair": _repair,
}
