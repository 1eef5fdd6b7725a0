"""What a click in the live page does: each edit turns one address into another."""

from collections.abc import Callable
from dataclasses import replace

from automata.diagnosis.explanation import explain
from automata.diagnosis.failures import draw_failure
from automata.model.block import Block
from automata.player.address import Address, require_player_length
from circuits import Code
from circuits.support import values
from circuits.support.errors import InputError, quote
from circuits.support.orders import renamed


def edit(address: Address, request: str) -> Address:
    """Follow a request such as `erase:3`, `split:W+-` or `repair`.

    >>> edit(Address(Block(Code("2FU"), "1", [0])), "split:W+").block.code
    Code('2F2UU')
    """
    name, _, target = request.partition(":")
    if name not in EDITS:
        raise InputError(f"there is no edit {quote(name)}; the edits are {', '.join(EDITS)}")
    return EDITS[name](address, target)


def _index(target: str, name: str, count: int) -> int:
    return values.whole(values.typed_whole(target, name), name, most=count - 1)


def _erase(address: Address, target: str) -> Address:
    block = address.block
    erased = set(block.erased) ^ {_index(target, "the channel", block.code.length)}
    return replace(address, block=replace(block, erased=tuple(erased), seed=None, stand_in=False))


def _flip(address: Address, target: str) -> Address:
    block = address.block
    if not block.message:
        raise InputError("this code has no message bit to flip; utilize a leaf first")
    bits, bit = list(block.message), _index(target, "the bit", block.code.bits)
    bits[bit] = "1" if bits[bit] == "0" else "0"
    return replace(address, block=replace(block, message="".join(bits), seed=None, stand_in=False))


def _with_code(address: Address, code: Code) -> Address:
    """Keep as much of the message and the erasures as fits, so that little else changes."""
    require_player_length(code.length)
    block = address.block
    message = block.message[: code.bits].ljust(code.bits, "0")
    erased = renamed((row for row in block.erased_rows if row < code.length), code.length, block.order)
    block = replace(block, code=code, message=message, erased=erased, seed=None, stand_in=False)
    return replace(address, block=block, rule=None, step="end" if address.step == "end" else "0")


def _new(address: Address, _: str) -> Address:
    old = address.block
    block = Block.draw(
        old.code, erasure=old.erasure, keep_going=old.keep_going, systematic=old.systematic, order=old.order
    )
    return replace(address, block=block, step="0")


def _fail(address: Address, _: str) -> Address:
    old = address.block
    block = draw_failure(
        old.code, erasure=old.erasure, keep_going=old.keep_going, systematic=old.systematic, order=old.order
    )
    return replace(address, block=block, step="error")


def _repair(address: Address, _: str) -> Address:
    block, why = address.block, explain(address.block)
    if why.block_error is None:
        raise InputError("this block does not fail, so there is nothing to repair")
    block = replace(block, erased=tuple(set(block.erased) - set(why.repair)), seed=None, stand_in=False)
    return replace(address, block=block, step="error" if why.next_error else "end")


EDITS: dict[str, Callable[[Address, str], Address]] = {
    "erase": _erase,
    "flip": _flip,
    "split": lambda address, path: _with_code(address, address.block.code.split(path)),
    "freeze": lambda address, path: _with_code(address, address.block.code.replace(path, "F")),
    "utilize": lambda address, path: _with_code(address, address.block.code.replace(path, "U")),
    "prune": lambda address, _: _with_code(address, address.block.code.prune()),
    "new": _new,
    "fail": _fail,
    "repair": _repair,
}
