"""Mappings whose values are dicts that are computed when they are read, and kept once they are changed."""

from __future__ import annotations

from collections.abc import Callable, Hashable, ItemsView, Iterator, MutableMapping, ValuesView
from itertools import chain
from typing import Any
from weakref import WeakValueDictionary

from circuits.wiring.table import EMPTY, Group

#: How many unchanged dicts a store holds on to. If all of a graph's fit, they are computed in one go.
RECENT = 1 << 15

Entry = dict[Any, Any]


def _keeping(change: Callable[..., Any]) -> Any:
    def method(self: Watched, /, *args: Any, **kwargs: Any) -> Any:
        self.keep()
        return change(self, *args, **kwargs)

    return method


class Watched(Entry):
    """A dict that tells its store before it is changed. Its copies and pickles are plain dicts."""

    __slots__ = ("__weakref__", "key", "store")
    key: Hashable
    store: Store | None

    def keep(self) -> None:
        store = getattr(self, "store", None)
        if store is not None:
            self.store = None
            store.kept[self.key] = self
            # A node's neighbours are now stored, so the attributes of those edges must be stored too.
            for value in self.values():
                if isinstance(value, Watched):
                    value.keep()

    __setitem__ = _keeping(dict.__setitem__)
    __delitem__ = _keeping(dict.__delitem__)
    __ior__ = _keeping(dict.__ior__)
    clear = _keeping(dict.clear)
    pop = _keeping(dict.pop)
    popitem = _keeping(dict.popitem)
    setdefault = _keeping(dict.setdefault)
    update = _keeping(dict.update)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (), None, None, iter(self.items())


class Store:
    """Gives the same dict for a key for as long as anyone could tell the difference."""

    def __init__(self) -> None:
        self.kept: dict[Any, Entry] = {}  #: those that were changed, or that a user supplied
        self.recent: dict[Any, Watched] = {}
        self._held: WeakValueDictionary[Any, Watched] | None = None  # older ones that are still in use

    def known(self, key: Hashable) -> Entry | None:
        found = self.kept.get(key)
        if found is None:
            found = self.recent.get(key)
            if found is None and self._held is not None:
                return self._held.get(key)
        return found

    def watch(self, key: Hashable, entry: Watched) -> Watched:
        if len(self.recent) >= RECENT:
            if self._held is None:
                self._held = WeakValueDictionary()
            self._held.update(self.recent)
            self.recent.clear()
        entry.store, entry.key = self, key
        self.recent[key] = entry
        return entry

    def alive(self) -> dict[Any, Entry]:
        """Every dict that exists at the moment."""
        return {**(self._held or {}), **self.recent, **self.kept}

    def forget(self, key: Hashable) -> None:
        """Whatever is done to this key's dict from now on no longer concerns the graph."""
        entry = self.known(key)
        if isinstance(entry, Watched):
            entry.store = None
        for entries in (self.kept, self.recent, self._held or {}):
            entries.pop(key, None)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"recent": {}, "_held": None}


class ByNode(Store, MutableMapping[Any, Entry]):
    """A dict for each node: first for the table's nodes that were never removed, and then for added ones."""

    make: Callable[[str, Group, int], Watched]  #: computes one node's dict
    make_all: Callable[[], None]  #: computes every node's, and gives them to `adopt`

    def __init__(self) -> None:
        super().__init__()
        self.table = EMPTY
        self.removed: set[str] = set()  #: of the table's nodes, even if they were added again
        self.added: dict[Any, None] = {}
        self._whole: dict[Any, Entry] = {}  # all entries in order, once a small graph has been read

    def __getitem__(self, name: Any) -> Entry:
        if self._whole or self._is_whole():
            return self._whole[name]
        entry = self.known(name)
        if entry is None:
            found = self.table.find(name)
            if found is None or name in self.removed:
                raise KeyError(name)
            return self.watch(name, self.make(name, *found))
        return entry

    def __contains__(self, name: object) -> bool:
        if self._whole or self._is_whole():
            return name in self._whole
        return name in self.kept or (name not in self.removed and self.table.find(name) is not None)

    def __setitem__(self, name: Any, entry: Entry) -> None:
        if name not in self:
            self.added[name] = None
        self.forget(name)
        self.kept[name] = entry
        if self._whole:
            self._whole[name] = entry

    def __delitem__(self, name: Any) -> None:
        if name in self.added:
            del self.added[name]
        elif name in self:
            self.removed.add(name)
        else:
            raise KeyError(name)
        self.forget(name)
        self._whole.pop(name, None)

    def __len__(self) -> int:
        return self.table.size - len(self.removed) + len(self.added)

    def __iter__(self) -> Iterator[Any]:
        if self._is_whole():
            return iter(self._whole)
        return chain((name for name, _, _ in self._places()), self.added)

    def items(self) -> ItemsView[Any, Entry]:
        return self._whole.items() if self._is_whole() else _Items(self)

    def values(self) -> ValuesView[Entry]:
        return self._whole.values() if self._is_whole() else ValuesView(self)

    def clear(self) -> None:
        for name in self.alive():
            self.forget(name)
        self.table = EMPTY
        for each in (self.removed, self.added, self._whole):
            each.clear()

    def adopt(self, entries: dict[Any, Watched]) -> None:
        """Take the dicts of all the table's nodes, in order, and lay the changes over them."""
        if self._whole or not self.table.size:
            return
        for name in self.removed:
            del entries[name]
        for name, entry in entries.items():
            entry.store, entry.key = self, name
        self.recent = entries
        self._whole = {**entries, **{name: self.kept[name] for name in self.added}, **self.kept}

    def walk(self) -> Iterator[tuple[Any, Entry]]:
        known, watch = self.known, self.watch
        for name, group, place in self._places():
            entry = known(name)
            yield name, watch(name, self.make(name, group, place)) if entry is None else entry
        for name in self.added:
            yield name, self.kept[name]

    def _places(self) -> Iterator[tuple[str, Group, int]]:
        removed, added = self.removed, self.added
        size = len(added) - len(removed)
        for group in self.table.groups():
            prefix = group.prefix
            for place in range(group.size):
                name = f"{prefix}{place}"
                if name not in removed:
                    yield name, group, place
                    if len(added) - len(removed) != size:
                        raise RuntimeError("dictionary changed size during iteration")

    def _is_whole(self) -> bool:
        if not self._whole and 0 < self.table.size <= RECENT:
            self.make_all()
        return bool(self._whole)

    def __repr__(self) -> str:
        return repr(dict(self.items()))

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_whole": {}}


class _Items(ItemsView[Any, Entry]):
    """Walks the table, which is quicker than looking up each name."""

    _mapping: ByNode

    def __iter__(self) -> Iterator[tuple[Any, Entry]]:
        return self._mapping.walk()
