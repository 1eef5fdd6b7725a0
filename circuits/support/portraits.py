"""Two descriptions of a user's object: a short line for people, and a digest that tells it from all others.

Neither holds a memory address, a file's name or a line number, so both are the same in every process.
"""

from __future__ import annotations

import dataclasses
import enum
import functools
import hashlib
import re
import sys
import types
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

MOST_TEXT = 120
_MOST_VALUE = 48  # of the text of one field
_MOST_NESTING = 3  # that a text shows
_ATOMS = (type(None), bool, int, float, complex, str, bytes, range, slice, type(...))
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")
_OURS = ("automata", "circuits")


def state_of(thing: object) -> dict[str, Any]:
    """An object's own attributes, slots included, but not the values of cached properties."""
    kind = type(thing)
    found = dict(getattr(thing, "__dict__", {}))
    for base in reversed(kind.__mro__):
        for name, member in vars(base).items():
            if isinstance(member, types.MemberDescriptorType) and "__slots__" in vars(base):
                with suppress(AttributeError):  # an empty slot
                    found[name] = member.__get__(thing)
    return {
        name: value
        for name, value in found.items()
        if not isinstance(getattr(kind, name, None), functools.cached_property)
    }


def text_of(thing: object, state: Mapping[str, Any]) -> str:
    """The class and its public fields on one printable line. What is long is cut, and marked by a hash.

    >>> text_of(types.SimpleNamespace(), {"gain": np.float64(2), "taps": np.arange(3), "law": abs, "_n": 1})
    'SimpleNamespace(gain=2.0, taps=[0, 1, 2], law=abs)'
    """
    text = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in _call(thing, state, 0))
    return text if len(text) <= MOST_TEXT else f"{text[: MOST_TEXT - 10]}… #{_short(text)})"


def _call(thing: object, state: Mapping[str, Any], depth: int) -> str:
    if dataclasses.is_dataclass(thing):
        names = [field.name for field in dataclasses.fields(thing) if field.repr and field.name in state]
    else:
        names = list(state)
    fields = (f"{name}={_show(state[name], depth + 1)}" for name in names if not name.startswith("_"))
    return f"{type(thing).__name__}({', '.join(fields)})"


def _show(value: Any, depth: int) -> str:
    if isinstance(value, np.ndarray) and value.size > 8:
        return f"<array {'×'.join(map(str, value.shape))} #{_short(value)}>"
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, enum.Enum):
        text = f"{type(value).__name__}.{value.name}"
    elif isinstance(value, int) and value.bit_length() > 128:
        text = hex(value)
    elif isinstance(value, _ATOMS):
        text = repr(value)
    elif depth > _MOST_NESTING:
        text = "…"
    elif isinstance(value, Mapping):
        pairs = (f"{_show(key, depth + 1)}: {_show(value[key], depth + 1)}" for key in list(value)[:20])
        text = "{" + ", ".join(pairs) + "}"
    elif isinstance(value, set | frozenset):
        text = "{" + ", ".join(sorted(_show(each, depth + 1) for each in value)) + "}"
    elif isinstance(value, list | tuple):
        items = ", ".join(_show(each, depth + 1) for each in value[:20])
        text = f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
    elif (callable(value) or isinstance(value, types.ModuleType)) and hasattr(value, "__name__"):
        text = str(value.__name__)
    elif not _is_library(type(value).__module__):
        text = _call(value, state_of(value), depth)
    else:
        text = _ADDRESS.sub("", repr(value))
    return text if len(text) <= _MOST_VALUE else f"{text[: _MOST_VALUE - 9]}… #{_short(value)}"


def _short(value: object) -> str:
    return _Digester("").digest(value)[:6]


def digest_of(thing: object, state: Mapping[str, Any]) -> str:
    """A hash of an object's state and of its class's code, with the user's functions and values that it uses.

    Comments and docstrings do not count. A library's functions and classes count only by name.
    """
    digester = _Digester(type(thing).__module__.partition(".")[0])
    digester.open.append(id(thing))
    return digester.digest((type(thing), sorted(state.items())))[:16]


@functools.lru_cache(maxsize=1024)
def _is_library(module: str | None) -> bool:
    package = (module or "").partition(".")[0]
    if package == "__main__":
        return False
    file = str(getattr(sys.modules.get(package), "__file__", ""))
    return package in (*_OURS, *sys.stdlib_module_names) or bool(re.search(r"(site|dist)-packages", file))


class _Digester:
    def __init__(self, home: str) -> None:
        self.home = home  # the package of the user's class, which is theirs even if it is installed
        self.open: list[int] = []  # the values that are being hashed, to which an inner one may refer
        self.done: dict[int, tuple[str, object]] = {}  # each value is held, so that its id stays its own

    def digest(self, value: Any) -> str:
        if isinstance(value, np.generic) and type(value.item()) in _ATOMS:
            value = value.item()
        if type(value) in _ATOMS:
            return _hash(hex(value) if type(value) is int else ascii(value))
        if id(value) in self.open:
            return "again"
        if id(value) in self.done:
            return self.done[id(value)][0]
        self.open.append(id(value))
        found = _hash(" ".join(map(self.digest, self._parts(value))))
        self.open.pop()
        self.done[id(value)] = found, value
        return found

    def _is_foreign(self, module: str | None) -> bool:
        package = (module or "").partition(".")[0]
        return package in _OURS or (package != self.home and _is_library(module))

    def _parts(self, value: Any) -> Iterator[object]:
        """The values that together say what this one is."""
        yield type(value).__name__
        if isinstance(value, np.ndarray | np.generic):
            yield from (str(value.dtype), value.shape)
            yield value.tolist() if value.dtype.hasobject else hashlib.sha256(value.tobytes()).hexdigest()
        elif type(value) in (list, tuple, deque):
            yield from value
        elif isinstance(value, set | frozenset):
            yield from sorted(map(self.digest, value))
        elif type(value) in (dict, types.MappingProxyType):
            yield from value.items()
        elif isinstance(value, types.ModuleType):
            yield value.__name__
        elif isinstance(value, type):
            yield from self._class(value)
        elif isinstance(value, types.FunctionType):
            yield from self._function(value)
        elif isinstance(value, types.CodeType):
            yield from _instructions(value)
        elif isinstance(value, property):
            yield value.fget
        elif isinstance(value, functools.cached_property):
            yield value.func
        elif (callable(value) and "__wrapped__" in dir(value)) or isinstance(value, classmethod):
            yield value.__wrapped__  # a static method, or a function under a cache or a compiler
        else:
            yield from self._object(value)

    def _class(self, kind: type) -> Iterator[object]:
        for base in kind.__mro__:
            yield base.__name__
            if not self._is_foreign(base.__module__):
                # Python writes special members itself, and what `__init__` does is seen in the state.
                for name, member in sorted(vars(base).items()):
                    special = name.startswith(("__", "_abc_")) and name not in ("__call__", "__getitem__")
                    if not special and not isinstance(member, types.MemberDescriptorType):
                        yield name, member

    def _function(self, function: types.FunctionType) -> Iterator[object]:
        foreign = self._is_foreign(function.__module__)
        yield function.__name__
        if not foreign:
            yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
            names = sorted(set(_names(function.__code__)))
            for name, value in _globals(function.__code__, function.__globals__):
                yield name, value
                if isinstance(value, types.ModuleType) and not self._is_foreign(value.__name__):
                    yield [(each, vars(value)[each]) for each in names if each in vars(value)]
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # an empty cell
                yield cell.cell_contents

    def _object(self, value: Any) -> Iterator[object]:
        """An object is what pickling would save of it. One that cannot be pickled is its attributes."""
        yield type(value)
        if type(value).__module__ == "logging":  # whose state is the whole program's
            return
        try:
            saved = value.__reduce_ex__(4)
        except Exception:
            yield from (getattr(value, "__name__", None), sorted(state_of(value).items()))
            return
        if isinstance(saved, str):
            yield saved
        else:
            yield saved[:2]
            plain = len(saved) > 2 and saved[2] is getattr(value, "__dict__", ...)
            yield sorted(state_of(value).items()) if plain else saved[2:3]
            yield [list(items or ()) for items in saved[3:5]]


def _instructions(code: types.CodeType) -> Iterator[object]:
    """What compiled code does. Constants stand in place of their numbers, which a docstring would shift."""
    import dis

    words = list(code.co_varnames)
    for step in _steps(code):
        if step.opcode in dis.hasconst:
            yield code.co_consts[step.arg]
            words.append(step.opname)
        elif step.opname not in ("NOP", "EXTENDED_ARG"):
            words.append(f"{step.opname} {step.argval if step.opcode in dis.hasname else step.arg}")
    yield " ".join(words)


@functools.lru_cache(maxsize=1024)
def _steps(code: types.CodeType) -> tuple[Any, ...]:
    import dis

    return tuple(dis.get_instructions(code))


def _nested(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _nested(constant)


def _names(code: types.CodeType) -> Iterator[str]:
    return (name for each in _nested(code) for name in each.co_names)


def _globals(code: types.CodeType, scope: dict[str, Any]) -> list[tuple[str, Any]]:
    used = {step.argval for each in _nested(code) for step in _steps(each) if step.opname == "LOAD_GLOBAL"}
    return [(name, scope[name]) for name in sorted(used) if name in scope]


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
