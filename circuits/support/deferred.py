"""Names of a package whose modules are imported on first use, so that a command loads only what it needs."""

import sys
from collections.abc import Mapping
from importlib import import_module


def defer(package: str, homes: Mapping[str, str]) -> None:
    """Give `package` each name in `homes` when it is first asked for, through a module `__getattr__`.

    A home is `module` or `module:attribute`, relative to `package`. A later call adds to an earlier one.
    """
    space = vars(sys.modules[package])
    known = space.setdefault("_deferred", {})
    known.update(homes)

    def load(name: str) -> object:
        if name not in known:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        home, _, attribute = known[name].partition(":")
        module = import_module(f"{package}.{home}")
        space[name] = getattr(module, attribute) if attribute else module
        return space[name]

    space.update(__getattr__=load, __dir__=lambda: sorted({*space, *known}))
