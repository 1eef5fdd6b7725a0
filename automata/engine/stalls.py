"""Finding a run that can go no further, from inside SimPy's queue, so that it fails whoever drives it."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import simpy

from automata.engine.per_environment import PerEnvironment
from automata.engine.usher import Usher

_LOOKOUTS: PerEnvironment[_Lookout] = PerEnvironment()


class Guarded(NamedTuple):
    """What the lookout needs of a run."""

    has_ended: Callable[[], bool]
    is_stuck: Callable[[], bool]  # for certain, however long other processes go on
    give_up: Callable[[], None]


def guard(env: simpy.Environment, run: Guarded) -> None:
    """Give up the run once it is stuck, or once the environment has no event left."""
    lookout = _LOOKOUTS.get(env)
    if lookout is None or not lookout.runs:
        lookout = _LOOKOUTS.put(env, _Lookout(env))  # the queue keeps it alive
    lookout.runs.append(run)


class _Lookout:
    """Checks for stuck runs after all other events of a moment. It never advances the clock itself.

    An environment has only one, since two would each take the other for a sign of life.
    """

    def __init__(self, env: simpy.Environment) -> None:
        self.env = env
        self.runs: list[Guarded] = []
        self._come_back(env.now)

    def _come_back(self, time: float) -> None:
        delay = time - self.env.now
        while self.env.now + delay > time:  # by rounding
            delay = math.nextafter(delay, 0)
        self.env.timeout(delay).callbacks.append(self._wait_for_the_others)

    def _wait_for_the_others(self, _: simpy.Event) -> None:
        event = self.env.event()
        event.callbacks.append(self._look)
        Usher.of(self.env).admit_last(event)

    def _look(self, _: simpy.Event) -> None:
        self.runs = [run for run in self.runs if not run.has_ended()]
        if not self.runs:
            return
        upcoming = self.env.peek()
        stuck = next((run for run in self.runs if run.is_stuck()), None)
        if stuck is None and upcoming < math.inf:
            self._come_back(upcoming)
            return
        self._come_back(self.env.now)  # one at a time, since the end of one run may set another going
        (stuck or self.runs[0]).give_up()
