"""A user's object is named by one stable line, and told from every other by its digest."""

import functools
import subprocess
import sys
import threading
from dataclasses import dataclass
from fractions import Fraction

import cloudpickle
import numpy as np
import pytest

from circuits import BSC, Channel, Code, InputError
from circuits.support.guests import Guest

SCRIPT = """
import numpy as np
from dataclasses import dataclass
from circuits import Channel
GAIN = 2.0
def shape(x):
    return x + 0
@dataclass(frozen=True)
class Mine(Channel):
    p: float = 0.1
    law: object = lambda x: x * 3
    kinds = {"a", "b", "c"}
    floor = 7
    def transmit(self, codewords, rng):
        return [GAIN * shape(row) - 1 for row in codewords]
"""


def digest(thing):
    return Guest(thing, "channel").digest


def made(script):
    scope = {"__name__": "__main__"}
    exec(script, scope)
    return scope["Mine"]()


class Plain(Channel):
    def __init__(self, **fields):
        vars(self).update(fields)


@dataclass(slots=True)
class Slotted:
    gain: float


@pytest.mark.parametrize(
    ("old", "new"),
    [("- 1", "- 2"), ("2.0", "2.5"), ("x + 0", "x - 0"), ("= 7", "= 8"), ("x * 3", "x * 4"), ("0.1", "0.2")],
)
def test_an_edit_makes_another_channel(old, new):
    assert digest(made(SCRIPT.replace(old, new))) != digest(made(SCRIPT))


def test_comments_and_docstrings_do_not():
    edited = SCRIPT.replace("rng):\n", 'rng):\n        """Send."""\n\n        # as usual\n')
    assert digest(made("# mine\n" + edited)) == digest(made(SCRIPT))


def test_another_process_finds_the_same_digest_after_pickling():
    things = [made(SCRIPT), made(SCRIPT.replace("0.1", "np.pi"))]
    program = (
        "import pickle, sys; from circuits.support.guests import Guest; "
        "print(*(Guest(each, 'channel').digest for each in pickle.load(sys.stdin.buffer)))"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], input=cloudpickle.dumps(things), capture_output=True
    )
    assert done.stdout.decode().split() == list(map(digest, things)), done.stderr


@pytest.mark.parametrize(
    "make",
    [
        lambda k: np.where(np.arange(10**5) == 50_000, k, 0),
        lambda k: [*range(500), k],
        lambda k: "x\n" * 500 + str(k),
        lambda k: {"a": {"b": {"c": {"d": {k}}}}},
        lambda k: Plain(inner=Slotted(k)),
        lambda k: lambda x: x + k,
        lambda k: functools.partial(np.add, k),
        lambda k: functools.cache(lambda: k),
        lambda k: Slotted(k).__eq__,
        lambda k: np.random.default_rng(k),
        lambda k: Fraction(1, k),
        lambda k: BSC(k / 10),
        lambda k: Code.classical(64, k),
        lambda k: [np.sin, np.cos][k - 1],
        lambda k: (threading.Lock(), 10**5000 + k),
    ],
)
def test_any_field_counts_whole_and_prints_on_one_line(make):
    one, again, other = (Guest(Plain(field=make(k)), "channel") for k in (1, 1, 2))
    assert (one.digest, one.text) == (again.digest, again.text)
    assert one.digest != other.digest
    assert one.text.isprintable() and len(one.text) <= 120 and " at 0x" not in one.text


def test_what_the_text_shows():
    assert Guest(Slotted(np.float64(0.5)), "channel").text == "Slotted(gain=0.5)"
    assert Guest(Plain(a=Slotted(1), _b=2), "channel").text == "Plain(a=Slotted(gain=1))"
    assert len(Guest(Plain(**{f"field{k}": k for k in range(99)}), "channel").text) == 120
    assert digest(Plain(_b=2)) != digest(Plain(_b=3))


def test_an_object_may_refer_to_itself():
    one, other = Plain(), Plain()
    one.me, other.me = [one], [other]
    assert digest(one) == digest(other)


def test_its_own_counters_and_caches_do_not_make_it_another_but_an_assignment_does():
    class Counting(Plain):
        def transmit(self):
            self.calls += 1
            self.table = np.arange(self.calls)

    thing = Counting(calls=0, p=0.1)
    first = Guest(thing, "channel")
    first.call("transmit"), first.call("transmit")
    assert (thing.calls, digest(thing), Guest(thing, "channel").text) == (2, first.digest, first.text)
    thing.p = 0.2
    assert digest(thing) != first.digest


@pytest.mark.parametrize(
    ("error", "ending"),
    [(KeyError(), "KeyError in transmit"), (ValueError("a\n b"), "transmit: a b"), (SystemExit(3), ": 3")],
)
def test_an_exception_becomes_one_line_that_keeps_its_cause(error, ending):
    class Broken(Channel):
        def transmit(self, codewords, rng):
            raise error

    with pytest.raises(InputError, match=f"^the channel Broken raised .*{ending}$") as caught:
        Code.classical(8, 4, channel=Broken())
    assert caught.value.__cause__ is error
