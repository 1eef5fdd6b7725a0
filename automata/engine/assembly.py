"""Starts a run, with a user's devices and delays, and finds out why it has stopped."""

from __future__ import annotations

from automata.engine.courier import Courier
from automata.engine.own_devices import Watch, check_names
from automata.engine.stations import Station
from automata.model.decoding.base import Generators
from automata.model.errors import WiringError
from circuits.support.text.names import KINDS
from circuits.support.text.words import count


class Assembly:
    """The automata of one run, due to start at the next tick.

    Only a user's devices are made at once. Ours are made as their symbols reach them, which changes nothing
    that they do, and a long code then holds few at a time.
    """

    def __init__(self, board: Courier, devices: Generators) -> None:
        self.board, self._layout = board, board.layout
        block = board.alphabet.block
        delays, own = dict(block.delays), block.scheme.devices()
        check_names("delays", delays, self._layout)
        check_names(f"the decoder {block.scheme.name}", own, self._layout)
        board.delays = {key if key in KINDS else self._layout.number(key): delays[key] for key in delays}
        self.watches = self._watch(devices, own) if devices or own else []
        self._has_started = False
        self._hope: Watch | None = None  # the device that last kept the run from counting as stuck
        board.env.timeout(1).callbacks.append(self._start)

    def is_stuck(self) -> bool:
        """Whether nothing can be sent any more, however long other processes go on.

        It is asked when all the events of the present moment have been handled.
        """
        if not self._has_started or self.board.due or (self._hope and self._may_act(self._hope)):
            return False
        self._hope = next(filter(self._may_act, self.watches), None)
        return self._hope is None

    def _may_act(self, watch: Watch) -> bool:
        """Whether a user's device may go on though no further symbol arrives. Ours never do."""
        if watch.waits_for_others():
            return True
        unsent = watch.unsent()
        if self._layout.loose:  # the run will fail anyway, so only what is due is waited for
            unsent = [port for port in unsent if watch.has_all_it_needs(port)]
        return bool(unsent) and watch.has_helper()

    def problem(self) -> WiringError | None:
        """The error for a stopped run in which an automaton still waits or a port has no wire, or None."""
        problems = [f"{name} has no wire at port {port}" for name, port in self._layout.loose[:4]]
        problems += [
            watch.complaint()
            for watch in self.watches
            if (unsent := watch.unsent()) and watch.has_all_it_needs(unsent[0])
        ][:4]
        stuck = []
        if self.board.unfinished:
            loose = {name for name, _ in self._layout.loose}
            stuck = sorted(self._waiting(), key=lambda name: name not in loose)
            listed = ", ".join(stuck[:12]) + (", …" if len(stuck) > 12 else "")
            waiting = f"{count(len(stuck), 'automaton', 'automata')} left waiting: {listed}"
            problems.insert(len(problems) if not loose else 0, waiting)
        return WiringError("; ".join(problems), tuple(stuck)) if problems else None

    def _waiting(self) -> list[str]:
        """The names of the automata that are still running or never activated, in the graph's order."""
        waits = {
            crew.first + place: not station.is_watched or station.device is not crew.device
            for crew in self._layout.crews.values()
            for place, station in crew.live.items()
        }
        pairs = enumerate(zip(self._layout.names(), self.board.counts, strict=True))
        return [name for number, (name, activations) in pairs if waits.get(number, not activations)]

    def _watch(self, devices: Generators, own: Generators) -> list[Watch]:
        layout, watches, keys = self._layout, [], {*devices, *own}
        named = (layout.locate(key) for key in keys if key not in KINDS)
        places = {*named, *layout.of_kinds(keys.intersection(KINDS))}
        for crew, place in sorted(places, key=lambda each: each[0].first + each[1]):
            name = crew.name(place)
            given, decoders = (each.get(name) or each.get(crew.kind) for each in (devices, own))
            if given or decoders:
                station = Station(self.board, crew, place, is_watched=True)
                station.device = Watch(given, decoders, self.board.alphabet, station)
                watches.append(station.device)
        return watches

    def _start(self, _: object) -> None:
        self._has_started = True
        board, senders = self.board, self._layout.senders()
        if not self.watches:
            board.start_in_turn(senders)
            return
        ours = [Station(board, crew, place) for crew, place in senders if place not in crew.live]
        stations = [*ours, *(watch.ports for watch in self.watches)]
        stations.sort(key=lambda each: (each.crew.rows[each.place], each.crew.first))
        for station in stations:
            station.start()
