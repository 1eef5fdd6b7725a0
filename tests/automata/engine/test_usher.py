import pytest
import simpy

from automata.engine.usher import Usher


def noting(env, seen, name):
    event = env.event()
    event.callbacks.append(lambda _: seen.append((name, env.now)))
    return event


def test_late_events_follow_simpys_own_and_last_ones_follow_those():
    env, seen = simpy.Environment(), []
    usher = Usher.of(env)
    usher.admit_last(noting(env, seen, "last"))
    usher.admit_late(first := noting(env, seen, "first"), 7)
    first.callbacks.append(lambda _: noting(env, seen, "its consequence").succeed())
    first.callbacks.append(lambda _: usher.admit_late(noting(env, seen, "third")))
    usher.admit_late(noting(env, seen, "second"))
    noting(env, seen, "ordinary").succeed()
    env.timeout(1).callbacks.append(lambda _: seen.append(("next tick", env.now)))
    env.run()
    now = ["ordinary", "first", "its consequence", "second", "third", "last"]
    assert seen == [*((name, 0) for name in now), ("next tick", 1)]
    assert first.value == 7


def test_an_exception_is_seen_before_the_next_event_and_the_rest_go_on_afterwards():
    env, seen = simpy.Environment(), []
    wire = env.event()

    def receiver():
        yield wire
        raise KeyError

    env.process(receiver())
    Usher.of(env).admit_late(wire)
    Usher.of(env).admit_late(noting(env, seen, "next"))
    with pytest.raises(KeyError):
        env.run()
    assert seen == []
    env.run()
    assert seen == [("next", 0)]


def test_each_environment_has_one_usher():
    env = simpy.Environment()
    usher = Usher.of(env)
    assert Usher.of(env) is usher
    assert Usher.of(simpy.Environment()) is not usher
