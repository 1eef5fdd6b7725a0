"""A user's own channel or decoder: how it is named, told from others, called, and blamed for its mistakes."""

from __future__ import annotations

import dataclasses
import hashlib
from functools import cached_property
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from circuits.support.errors import InputError, quote
from circuits.support.orders import Order


class Guest:
    """An object of a user's class. `role` is what it serves as: "channel" or "decoder"."""

    def __init__(self, thing: Any, role: str) -> None:
        self.thing, self.role, self.name = thing, role, type(thing).__name__
        if dataclasses.is_dataclass(thing):
            self.fields = {each.name: getattr(thing, each.name) for each in dataclasses.fields(thing)}
        else:
            self.fields = {name: value for name, value in vars(thing).items() if not name.startswith("_")}
        #: The class and its fields, as saved files name them.
        self.text = f"{self.name}({', '.join(f'{name}={value!r}' for name, value in self.fields.items())})"

    @cached_property
    def digest(self) -> str:
        """What tells it from an object of another class, or with other fields."""
        kind = type(self.thing)
        return hashlib.sha256(f"{kind.__module__} {kind.__qualname__} {self.text}".encode()).hexdigest()[:16]

    def refuse(self, fault: str) -> NoReturn:
        raise InputError(f"the {self.role} {self.name} {fault}")

    def order(self) -> Order:
        order: Order = self.thing.order
        if not isinstance(order, str) or order not in ("paper", "natural"):
            self.refuse(f'has order = {quote(order)}; that name is for "paper" or "natural", so rename yours')
        return order

    def flag(self, name: str) -> bool:
        if not isinstance(flag := getattr(self.thing, name), bool):
            self.refuse(f"has {name} = {quote(flag)}, which must be True or False")
        return flag

    def call(self, method: str, *arguments: object) -> Any:
        """What one of its methods gives. An exception in it becomes ours, and keeps its traceback."""
        try:
            return getattr(self.thing, method)(*arguments)
        except MemoryError:
            raise
        except Exception as error:
            message = f"the {self.role} {self.name} raised {type(error).__name__} in {method}: {error}"
            raise InputError(message) from error

    def array(self, method: str, answer: object, shape: tuple[int, ...]) -> NDArray[Any]:
        """What a method gave, as an array of numbers that must have this shape."""
        try:
            array = np.asarray(answer)
        except (TypeError, ValueError):
            array = np.asarray(None)
        if array.dtype.kind not in "biufc":
            self.refuse(f"gave {quote(answer)} from {method}, which must give an array of the shape {shape}")
        if array.shape != shape:
            self.refuse(f"gave the shape {array.shape} from {method}, which must give {shape}")
        return array
