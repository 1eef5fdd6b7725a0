"""A user's own channel or decoder: how it is named, told from others, called, and blamed for its mistakes."""

from __future__ import annotations

import weakref
from contextlib import suppress
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from circuits.support.errors import InputError, quote
from circuits.support.orders import Order

_ABSENT = object()
_MOST_MESSAGE = 300  # of a user's exception, in ours

#: By an object's id, each attribute that its own methods have set: its value before, and its value now.
_self_set: dict[int, dict[str, tuple[Any, Any]]] = {}


class Guest:
    """An object of a user's class. `role` is what it serves as: "channel" or "decoder".

    Its name and its digest are fixed here, and travel with it to a worker. An attribute that the object set
    during an earlier call, such as a counter or a cached table, counts as it was before that call.
    """

    def __init__(self, thing: Any, role: str) -> None:
        from circuits.support import portraits  # only here, so that a run starts fast

        self.thing, self.role, self.name = thing, role, type(thing).__name__
        state = portraits.state_of(thing)
        for name, (before, now) in list(_self_set.get(id(thing), {}).items()):
            if state.get(name, _ABSENT) is now:
                state[name] = before
        state = {name: value for name, value in state.items() if value is not _ABSENT}
        try:
            #: The class and its fields, as saved files name them: one printable line.
            self.text = portraits.text_of(thing, state)
            #: What tells it from an object with other fields, or whose class has other code.
            self.digest = portraits.digest_of(thing, state)
        except MemoryError:
            raise
        except Exception as error:
            raise self._blame(error, "while its fields were read") from error

    def refuse(self, fault: str) -> NoReturn:
        raise InputError(f"the {self.role} {self.name} {fault}")

    def order(self) -> Order:
        order: Order = self.thing.order
        if not isinstance(order, str) or order not in ("paper", "natural"):
            self.refuse(f'has order = {quote(order)}; that name is for "paper" or "natural", so rename yours')
        return order

    def flag(self, name: str) -> bool:
        if not isinstance(flag := getattr(self.thing, name), bool | np.bool_):
            self.refuse(f"has {name} = {quote(flag)}, which must be True or False")
        return bool(flag)

    def call(self, method: str, *arguments: object) -> Any:
        """What one of its methods gives. An exception in it becomes ours, and keeps its traceback."""
        from circuits.support.portraits import state_of

        before = state_of(self.thing)
        try:
            return getattr(self.thing, method)(*arguments)
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            raise self._blame(error, f"in {method}") from error
        finally:
            _note_changes(self.thing, before, state_of(self.thing))

    def _blame(self, error: BaseException, where: str) -> InputError:
        return InputError(f"the {self.role} {self.name} {raised(error, where)}")

    def array(self, method: str, answer: object, shape: tuple[int, ...]) -> NDArray[Any]:
        """What a method gave, as an array of numbers that must have this shape."""
        try:
            array = np.asarray(answer)
        except (TypeError, ValueError, RuntimeError):
            array = np.asarray(None)
        if array.dtype.kind not in "biufc":
            self.refuse(f"gave {quote(answer)} from {method}, which must give an array of the shape {shape}")
        if array.shape != shape:
            self.refuse(f"gave the shape {array.shape} from {method}, which must give {shape}")
        return array


def raised(error: BaseException, where: str) -> str:
    """An exception in a user's code, as one short line of ours."""
    said = " ".join(str(error).split())
    said = said if len(said) <= _MOST_MESSAGE else said[: _MOST_MESSAGE - 1] + "…"
    return f"raised {type(error).__name__} {where}" + f": {said}" * bool(said)


def _note_changes(thing: object, before: dict[str, Any], after: dict[str, Any]) -> None:
    for name, now in after.items():
        if (old := before.get(name, _ABSENT)) is now:
            continue
        if id(thing) not in _self_set:
            with suppress(TypeError):  # it takes no weak reference, so its changes make it a new object
                weakref.finalize(thing, _self_set.pop, id(thing), None)
                _self_set[id(thing)] = {}
        notes = _self_set.get(id(thing), {})
        first, last = notes.get(name, (old, old))
        notes[name] = first if last is old else old, now
