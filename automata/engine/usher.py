"""Holding events back until the other events of their moment are over, since `succeed` takes no priority."""

from __future__ import annotations

from collections import deque
from typing import Any

import simpy

from automata.engine.per_environment import PerEnvironment

_USHERS: PerEnvironment[Usher] = PerEnvironment()


class Usher:
    """Lets its events succeed one at a time, each when SimPy has nothing else to do at this moment.

    So the exception of one process is seen before the next process moves.
    """

    def __init__(self, env: simpy.Environment) -> None:
        self._env = env
        self._late: deque[tuple[simpy.Event, Any]] = deque()
        self._last: deque[tuple[simpy.Event, Any]] = deque()
        self._awaited: simpy.Event | None = None  # the event after which the usher looks again

    @classmethod
    def of(cls, env: simpy.Environment) -> Usher:
        """The environment's usher. It has only one, since two would wait for each other forever."""
        return _USHERS.get(env) or _USHERS.put(env, cls(env))

    def is_quiet(self) -> bool:
        """Whether nothing else is to happen at this moment."""
        return not self._late and not self._last and self._env.peek() > self._env.now

    def admit_late(self, event: simpy.Event, value: Any = None) -> None:
        """Let the event succeed after SimPy's own events of this moment, and after the earlier late ones."""
        self._late.append((event, value))
        if self._awaited is None or self._awaited.processed:
            self._look_after(self._env.timeout(0))

    def admit_last(self, event: simpy.Event) -> None:
        """Let the event succeed after all the late ones of this moment, even those admitted after it."""
        self._last.append((event, None))
        if self._awaited is None or self._awaited.processed:
            self._look_after(self._env.timeout(0))

    def _look_after(self, event: simpy.Event) -> None:
        self._awaited = event
        event.callbacks.append(self._look)

    def _look(self, over: simpy.Event) -> None:
        env, waiting = self._env, self._late or self._last
        if over is not self._awaited or not waiting:
            return
        if env.peek() > env.now:
            event, value = waiting.popleft()
            self._look_after(event.succeed(value))
        else:
            self._look_after(env.timeout(0))
