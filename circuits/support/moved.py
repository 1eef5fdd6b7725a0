"""Modules that have moved since a release. Its pickles, and scripts written for it, still import them."""

import sys
from collections.abc import Mapping
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

from circuits.support.deferred import defer


class _Moved:
    """Finds a module under its old name, and gives the very module that has the new one."""

    def __init__(self, homes: Mapping[str, str]) -> None:
        self._homes = homes

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in self._homes else None  # type: ignore[arg-type]

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self._homes[module.__name__])


def keep_old_paths(package: str, homes: Mapping[str, str]) -> None:
    """Let each old module name in `homes` import the new one beside it. Both are relative to `package`."""
    sys.meta_path.append(_Moved({f"{package}.{old}": f"{package}.{new}" for old, new in homes.items()}))
    # Scripts may reach these as attributes, without importing them.
    defer(package, {old: new for old, new in homes.items() if "." not in old})
