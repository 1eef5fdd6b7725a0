"""Objects of which each SimPy environment has at most one."""

import weakref
from typing import Generic, TypeVar

import simpy

T = TypeVar("T")


class PerEnvironment(Generic[T]):
    """A table of one object for each environment, which keeps neither of the two alive.

    The object refers to its environment, so a strong reference to it would keep both for ever.
    """

    def __init__(self) -> None:
        self._refs: weakref.WeakKeyDictionary[simpy.Environment, weakref.ref[T]] = weakref.WeakKeyDictionary()

    def get(self, env: simpy.Environment) -> T | None:
        """The environment's object, or None if it has none that is still alive."""
        ref = self._refs.get(env)
        return None if ref is None else ref()

    def put(self, env: simpy.Environment, value: T) -> T:
        """Make `value` the environment's object, and return it."""
        self._refs[env] = weakref.ref(value)
        return value
