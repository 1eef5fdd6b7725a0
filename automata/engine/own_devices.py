"""A user's generator in the place of an automaton. It declares no rules, so what it does is watched."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

from automata.model.alphabet import Alphabet
from automata.model.errors import WiringError
from automata.model.ports import Automaton, Ports, Wire
from automata.model.rules import WHERE, Device, Rule
from automata.model.soft import shown
from circuits.support.errors import InputError, quote
from circuits.support.names import KINDS

Generators = Mapping[str, Callable[[Any], Any]]


def check_keys(devices: Generators, names: Mapping[str, object]) -> None:
    if not isinstance(devices, Mapping):
        raise InputError(f"devices must be like {{'channel:3': my_channel}}; got {quote(devices)}")
    for key, function in devices.items():
        if key not in KINDS and key not in names:
            raise InputError(
                f"devices names {quote(key)}, which is neither an automaton of this circuit, such as "
                f"channel:0 or decoder:W:0, nor one of the kinds {', '.join(KINDS)}"
            )
        if not callable(function):
            raise InputError(f"the device for {key} must be a generator function; got {quote(function)}")


def name_of(function: object) -> str:
    inner = getattr(function, "func", function)  # of a functools.partial
    return str(getattr(inner, "__name__", type(inner).__name__)).strip("<>")


class OwnPorts:
    """What a user's device is given: the ports of the automaton that it replaces, and a few facts."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self.env = watch.ports.env  #: the SimPy environment
        self.name = watch.ports.name  #: its name in the graph
        self.node = watch.ports.node  #: its attributes there: kind, vertex, index, role and bit

    @property
    def tick(self) -> int:
        return self._watch.ports.tick

    def usual(self) -> Automaton:
        """The generator that would have run here, to `yield from`."""
        return self._watch.usual.start(self._watch.alphabet, self)  # type: ignore[arg-type]

    def __getattr__(self, port: str) -> Any:
        if port.startswith("_"):
            raise AttributeError(port)
        return self._watch.port(port)


class _Outlet:
    def __init__(self, watch: Watch, port: str) -> None:
        self._watch, self._port = watch, port

    def send(self, symbol: object) -> None:
        self._watch.send(self._port, symbol)

    def __repr__(self) -> str:
        return f"<the output {self._port}, which takes send(symbol)>"


class Watch:
    """Stands where the declaration of a device would. Its rules are made as the device is seen to act.

    An activation is what it sends with no event between. It took the symbols that had arrived by then at
    the ports that it has looked at.
    """

    def __init__(self, function: Callable[[Any], Any], alphabet: Alphabet, ports: Ports) -> None:
        self.alphabet, self.ports, self.name = alphabet, ports, name_of(function)
        self.usual: Device = ports.device
        self.starts_at = None
        self.waits_at = (*self.usual.inputs, *self.usual.rests)
        self.rules: list[Rule] = []
        self._looked_at: set[str] = set()
        self._sent_last: Wire | None = None
        self._has_waited = True
        self._function = function

    @property
    def title(self) -> str:
        return f"{self.ports.name} ({self.name})"

    def start(self, *_: object) -> Automaton:
        answer: Any = None
        event: Any
        generator, failed = self._function(OwnPorts(self)), False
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
        if (unsent := self.unsent()) and not self.ports.board.halted:
            raise WiringError(f"{self.title} ended without sending on {' and '.join(unsent)}")

    def port(self, port: str) -> Wire | _Outlet:
        if port in self.usual.outputs:
            return _Outlet(self, port)
        if port not in self.usual.ports:
            raise AttributeError(f"{self.title} has no port {port}; it has {', '.join(self.usual.ports)}")
        self._looked_at.add(port)
        return getattr(self.ports, port)  # type: ignore[no-any-return]

    def send(self, port: str, symbol: object) -> None:
        wire, board = getattr(self.ports, port), self.ports.board
        if (admitted := self.alphabet.admit(self.ports.node["kind"], port, symbol)) is None:
            raise WiringError(
                f"{self.title} sent {quote(symbol)} on {port}, which is no symbol; "
                f"send {self.alphabet.symbol_names}, or what came in"
            )
        if wire.symbol is not None:
            raise WiringError(f"{self.title} sent twice on {port}; a wire carries one symbol, once")
        if board.halted:
            return
        last, takes = self._sent_last, self._new_inputs()
        goes_on = last is not None and board.log[-1] is last and last.time == board.env.now
        if goes_on and not takes and not self._has_waited and board.told < len(board.log):
            rule = self.rules.pop()
            self._note(tuple(rule.takes), (*rule.sends, port))
        else:
            self._note(takes, (port,))
        self._sent_last, self._has_waited = wire, False
        wire.send(admitted)

    def note_raising(self) -> None:
        self._note(self._new_inputs(), ())

    def unsent(self) -> list[str]:
        return [port for port in self.usual.outputs if getattr(self.ports, port).symbol is None]

    def _new_inputs(self) -> tuple[str, ...]:
        had = self._had()
        arrived = (port for port in self.usual.inputs if getattr(self.ports, port).processed)
        return tuple(port for port in arrived if port in self._looked_at and port not in had)

    def _had(self) -> tuple[str, ...]:
        return tuple(port for rule in self.rules for port in rule.takes)

    def _note(self, takes: tuple[str, ...], sends: tuple[str, ...]) -> None:
        self.rules.append(_observed_rule(self.name, self.usual, takes, self._had(), sends))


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
