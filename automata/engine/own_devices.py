"""A user's generator in the place of an automaton. It declares no rules, so what it does is watched."""

from __future__ import annotations

import gc
import inspect
import sys
import weakref
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

import simpy
from simpy.events import Condition

from automata.engine.stations import Station
from automata.model.alphabets.base import Alphabet
from automata.model.alphabets.rules import WHERE, Device, Rule
from automata.model.decoding.base import Generators
from automata.model.errors import WiringError
from automata.model.ports import Automaton, Turn, Wire
from automata.model.soft import shown
from circuits.support.errors import InputError, quote
from circuits.support.text.names import KINDS

Function = Callable[[Any], Any]


def check_keys(devices: Generators, names: Container[str]) -> None:
    if not isinstance(devices, Mapping):
        raise InputError(f"devices must be like {{'channel:3': my_channel}}; got {quote(devices)}")
    check_names("devices", devices, names)
    for key, function in devices.items():
        if not callable(function):
            raise InputError(f"the device for {key} must be a generator function; got {quote(function)}")


def check_names(keyword: str, keys: Iterable[str], names: Container[str]) -> None:
    """Refuse a key that is neither a kind nor one of the `names` of the automata."""
    for key in keys:
        if key not in KINDS and key not in names:
            raise InputError(
                f"{keyword} names {quote(key)}, which is no automaton of this circuit, such as "
                f"channel:0 or decoder:W:0, and none of the kinds {', '.join(KINDS)}"
            )


def name_of(function: object) -> str:
    inner = getattr(function, "func", function)  # of a functools.partial
    return str(getattr(inner, "__name__", type(inner).__name__)).strip("<>")


class OwnPorts:
    """What a user's device is given: the ports of the automaton that it replaces, and a few facts."""

    def __init__(self, watch: Watch, outer: OwnPorts | None = None) -> None:
        self._watch, self._outer = watch, outer  # `outer` is the device that called this one as `usual`
        self.env = watch.ports.env  #: the SimPy environment
        self.name = watch.ports.name  #: its name in the graph
        self.node = watch.node  #: its attributes there: kind, vertex, index, role and bit

    @property
    def tick(self) -> int:
        return self._watch.ports.tick

    @property
    def pass_number(self) -> int:
        return self._watch.ports.pass_number

    @property
    def again(self) -> simpy.Event:
        """The event to wait for at the end of a pass. Its value is True if another pass follows."""
        return self._watch.ports.again

    def usual(self) -> Automaton:
        """The generator that would have run here, to `yield from`."""
        if self._watch.replaced and self._outer is None:
            return self._watch.replaced(OwnPorts(self._watch, self))  # type: ignore[no-any-return]
        return self._watch.usual.start(self._watch.alphabet, self)  # type: ignore[arg-type]

    def __getattr__(self, port: str) -> Any:
        if port.startswith("_"):
            raise AttributeError(port)
        return self._watch.port(port, self)


class _Outlet:
    def __init__(self, owner: OwnPorts, port: str) -> None:
        self._owner, self._port = owner, port  # whoever holds an output thereby holds the ports

    def send(self, symbol: object) -> None:
        self._owner._watch.send(self._port, symbol)

    def __repr__(self) -> str:
        return f"<the output {self._port}, which takes send(symbol)>"


class Watch:
    """Runs a user's device in place of a built-in `Device`, and infers its rules from what it does.

    An activation is what it sends with no event between. It took the symbols that had arrived by then at
    the ports that it has looked at.
    """

    def __init__(
        self, given: Function | None, decoders: Function | None, alphabet: Alphabet, ports: Station
    ) -> None:
        """`given` is the run's function for this automaton. It overrides `decoders`, the decoder's own."""
        function = given or decoders
        assert function is not None
        self.alphabet, self.ports = alphabet, ports
        self.is_decoders, self.replaced = given is None, given and decoders
        self.name = name_of(given) if given else alphabet.block.scheme.name.partition("(")[0]
        self.usual: Device = ports.device
        self.node = ports.board.layout.attributes(ports.name)
        self.rules: list[Rule] = []
        self._looked_at: set[str] = set()
        self._sent: dict[str, Any] = {}  # by port
        self._sent_last: tuple[int | None, float] | None = None  # the step and the time
        self._has_waited = True
        self._function = function
        self._generator: Any = None
        self._given: Callable[[], OwnPorts | None] = lambda: None  # weak, as is the next: see `has_helper`
        self._process: Callable[[], simpy.Process | None] = lambda: None
        self._alive: simpy.Process | None = None  # so that one which nothing else holds is not collected
        self._all_sent: simpy.Event | None = None  # made if the generator ends and leaves that to a helper

    @property
    def title(self) -> str:
        return f"{self.ports.name} ({self.name})"

    def start(self, *_: object) -> Automaton:
        """Run the device, and restart it for each further pass if it ends without waiting for `again`."""
        yield from self._follow()
        while (passes := self.ports.board.passes) and not passes.is_over and (yield self.ports.again):
            yield from self._follow()

    def begin_pass(self) -> None:
        self.rules, self._looked_at, self._sent, self._all_sent = [], set(), {}, None

    def _follow(self) -> Automaton:
        answer: Any = None
        event: Any
        given, failed = OwnPorts(self), False
        self._alive = self.ports.env.active_process
        self._given, self._process = weakref.ref(given), weakref.ref(self._alive)
        self._generator = generator = self._function(given)
        del given
        if not inspect.isgenerator(generator):
            raise WiringError(
                f"{self.title} is no generator; if it waits for nothing, begin it with `yield from ()`"
            )
        while True:  # `yield from`, but noting each wait
            try:
                event = generator.throw(answer) if failed else generator.send(answer)
            except StopIteration:
                break
            if isinstance(event, _Outlet):
                raise WiringError(f"{self.title} waits for {event!r}; it can wait only for an input")
            self._has_waited |= not getattr(event, "processed", False)
            try:
                answer, failed = (yield event), False
            except Exception as error:
                answer, failed = error, True
        if self.unsent() and not self.ports.board.halted:
            self._all_sent = self.ports.env.event()
            if self._given() is None:
                raise WiringError(self.complaint())
            yield self._all_sent

    def leave(self) -> None:
        """Detach the watch from its ports, once its process has ended."""
        self.ports.device, self._alive = self.usual, None

    def blamed(self, failure: BaseException) -> BaseException:
        """What the run raises for an exception in this device. Its traceback is kept."""
        where = f"at tick {self.ports.tick:,}"
        if not self.is_decoders or not isinstance(failure, Exception) or isinstance(failure, MemoryError):
            failure.add_note(f"raised by {self.title} {where}")
            return failure
        kind = type(failure).__name__
        error = InputError(f"the decoder {self.name} raised {kind} in {self.ports.name} {where}: {failure}")
        error.__cause__ = failure
        return error

    def complaint(self) -> str:
        """What to say of a device that has outputs left when the run can go no further."""
        if self._all_sent is not None:
            return f"{self.title} ended without sending on {' and '.join(self.unsent())}"
        return f"{self.title} never sent on {self.unsent()[0]}, though its inputs had come"

    def waits_for_others(self) -> bool:
        """Whether its process waits for something besides symbols, such as a timeout or a resource."""
        process = self._process()
        if process is None or not process.is_alive or self._all_sent is not None:
            return False
        return not _needs_a_symbol(process.target)

    def has_helper(self) -> bool:
        """Whether something besides its own generator holds its ports or its process.

        That may send for it or interrupt it at any time. SimPy keeps no list of processes, and a helper may
        as well be a callback or a server that was running before, so the references are counted instead.
        Any doubt gives True, and the run then fails only when the environment has no event left.
        """
        own, generator = 0, self._generator
        while inspect.isgenerator(generator):
            own += sum(each is self._given() for each in gc.get_referents(generator))
            generator = generator.gi_yieldfrom
        ours = 2  # `_alive`, and that of the event that the process waits for
        return _references(self._given) > own or (
            self._all_sent is None and _references(self._process) > ours
        )

    def port(self, port: str, owner: OwnPorts) -> Wire | _Outlet:
        if port in self.usual.outputs:
            return _Outlet(owner, port)
        if port not in self.usual.ports:
            raise AttributeError(f"{self.title} has no port {port}; it has {', '.join(self.usual.ports)}")
        self._looked_at.add(port)
        return getattr(self.ports, port)  # type: ignore[no-any-return]

    def send(self, port: str, symbol: object) -> None:
        board, log = self.ports.board, self.ports.board.log
        if (admitted := self.alphabet.admit(self.ports.crew.kind, port, symbol)) is None:
            raise WiringError(
                f"{self.title} sent {quote(symbol)} on {port}, which is no symbol; "
                f"send {self.alphabet.symbol_names}, or what came in"
            )
        if port in self._sent:
            raise WiringError(f"{self.title} sent twice on {port}; a wire carries one symbol, once")
        if board.halted:
            return
        assert log is not None
        takes, self._sent[port] = self._new_inputs(), admitted
        if self._sent_last == (log.open, board.env.now) and not takes and not self._has_waited:
            rule = self.rules.pop()
            log.take_back()
            self._note(tuple(rule.takes), (*rule.sends, port))
        else:
            board.count(self.ports.crew, self.ports.place)
            self._note(takes, (port,))
        self._sent_last, self._has_waited = (log.open, board.env.now), False
        getattr(self.ports, port).send(admitted)
        if self._all_sent is not None and not self.unsent():
            self._all_sent.succeed()

    def note_raising(self) -> None:
        self._note(self._new_inputs(), ())

    def unsent(self) -> list[str]:
        return [port for port in self.usual.outputs if port not in self._sent]

    def has_all_it_needs(self, port: str) -> bool:
        """Whether the symbols have come from which the usual automaton works out this output."""
        rules = self.usual.rules[: self.usual.sending[port][0] + 1]
        return all(getattr(self.ports, each).processed for rule in rules for each in rule.takes)

    def _new_inputs(self) -> tuple[str, ...]:
        had = self._had()
        arrived = (port for port in self.usual.inputs if getattr(self.ports, port).processed)
        return tuple(port for port in arrived if port in self._looked_at and port not in had)

    def _had(self) -> tuple[str, ...]:
        return tuple(port for rule in self.rules for port in rule.takes)

    def _note(self, takes: tuple[str, ...], sends: tuple[str, ...]) -> None:
        self.rules.append(rule := _observed_rule(self.name, self.usual, takes, self._had(), sends))
        assert self.ports.board.log is not None
        self.ports.board.log.write(self.ports, rule, [self._sent[port] for port in sends])


def _references(weak: Callable[[], object]) -> int:
    return 0 if weak() is None else sys.getrefcount(weak()) - 1


def _needs_a_symbol(event: simpy.Event) -> bool:
    """Whether only the arrival of symbols can bring an event about."""
    if isinstance(event, Condition):
        return all(each.processed or _needs_a_symbol(each) for each in event._events)
    return isinstance(event, Wire | Turn)


def _filled(words: str, *symbols: str) -> str:
    return words.format(*map(shown, symbols))


@lru_cache(maxsize=1024)
def _observed_rule(
    name: str, device: Device, takes: Sequence[str], had: Sequence[str], sends: Sequence[str]
) -> Rule:
    """A rule for what a user's device was seen to do in the place of `device`. It gives no reasons."""
    letters, first = device.inputs, len(takes) + len(had)
    taken = " and ".join(f"{letters[port]} = {{{k}}}" for k, port in enumerate(takes))
    sent = " and ".join(f"{{{k}}} {WHERE[port]}" for k, port in enumerate(sends, start=first))
    deed = ", and ".join(
        filter(None, [taken and f"takes {taken}", f"sends {sent}" if sent else "raises BlockError"])
    )
    words = f"({name.replace('{', '{{').replace('}', '}}')}) {deed}"
    return Rule(
        name,
        device.rules[0].kind,
        takes={port: letters[port] for port in takes},
        recalls={port: letters[port] for port in had},
        sends=dict.fromkeys(sends, ""),
        keeps=device.rules[-1].keeps,
        tell=partial(_filled, words),
        together=words,
    )
