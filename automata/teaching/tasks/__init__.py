"""Tasks that a student does on a picture. Each kind is a `Task`, which makes and judges its own instances."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from automata.teaching.tasks.cheapest import Cheaper, Cheapest
from automata.teaching.tasks.erasures import Break, Repair, Repeat
from automata.teaching.tasks.page import scene_of
from automata.teaching.tasks.paths import Paths
from automata.teaching.tasks.solving import Systematic, Unknowns
from automata.teaching.tasks.stopping import Stopping
from automata.teaching.tasks.task import Task, listed
from automata.teaching.tasks.trees import ChildZ, Devices, FrozenSet, Grow, Prune
from automata.teaching.tasks.wires import Decode, Encode, Ratios
from circuits.support.errors import InputError, quote
from circuits.support.text import values

KINDS: dict[str, type[Task]] = {
    "repeat": Repeat,
    "encode": Encode,
    "decode": Decode,
    "z": ChildZ,
    "frozen": FrozenSet,
    "grow": Grow,
    "prune": Prune,
    "devices": Devices,
    "cheaper": Cheaper,
    "cheapest": Cheapest,
    "break": Break,
    "repair": Repair,
    "systematic": Systematic,
    "llr": Ratios,
    "unknowns": Unknowns,
    "paths": Paths,
    "stopping": Stopping,
}


def for_page(kind: str, options: Mapping[str, str]) -> dict[str, Any]:
    """The JSON of a task for a scene, with several instances and their keys.

    Args:
        kind: A name in `KINDS`.
        options: The `key=value` words of the lesson's `task:` line.
    """
    if kind not in KINDS:
        raise InputError(f"there is no task {quote(kind)}; the tasks are {listed(KINDS)}")
    task = KINDS[kind]
    task.require_options(options)
    numbers = {name: values.typed_whole(str(text), name) for name, text in options.items()}
    return {"kind": kind, **_scene(task, tuple(numbers.items()))}


@lru_cache(maxsize=64)
def _scene(task: type[Task], options: tuple[tuple[str, int], ...]) -> dict[str, Any]:
    return scene_of(task, dict(options))
