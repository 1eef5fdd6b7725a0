"""Runs the passes of an iterative decoder. Each automaton keeps its process and gets fresh wires."""

from __future__ import annotations

import simpy

from automata.engine.board import Board, Parcel
from automata.engine.stations import Station
from automata.engine.usher import Usher
from automata.model.decoding.base import MOST_PASSES
from automata.model.ports import REPEATING, Turn, Wire


class Passes:
    """Ends a pass when every decoder and receiver waits for the next, and tells them whether there is one.

    A channel sends only once, and its symbol is delivered anew at the start of each pass.
    """

    def __init__(self, board: Board) -> None:
        block = board.alphabet.block
        self._board = board
        self._most = block.scheme.most_passes(block.medium.erases) or MOST_PASSES
        self._members = sum(1 for _ in board.layout.of_kinds(REPEATING))
        self._waiting: dict[Station, None] = {}  # in the order in which they came
        self._answer = Turn(board.env)
        self.held: list[Parcel] = []  # what the channels sent
        self.is_over = False

    def wait(self, station: Station) -> simpy.Event:
        """The event that says whether to go round again. Asking for it ends this automaton's pass."""
        if station not in self._waiting:
            self._waiting[station] = None
            if len(self._waiting) == self._members:
                everyone_waits = self._board.env.event()
                everyone_waits.callbacks.append(self._decide)
                Usher.of(self._board.env).admit_late(everyone_waits)
        return self._answer

    def abandon(self) -> None:
        """Let go of the processes that an ended run has left waiting."""
        if self._answer.callbacks:
            self._answer.callbacks.clear()

    def _decide(self, _: simpy.Event) -> None:
        board, answer = self._board, self._answer
        if board.halted:
            return
        wires = (getattr(station, port) for station in self._waiting for port in station.crew.device.inputs)
        has_changed = any(wire.symbol != wire.earlier for wire in wires)
        wants_more = board.alphabet.end_pass(board.words, has_changed)
        self.is_over = not wants_more or board.pass_number == self._most
        if not self.is_over:
            self._begin()
        answer.succeed(not self.is_over)

    def _begin(self) -> None:
        """Set up the next pass, which starts when the last symbols of this one have arrived."""
        board, env = self._board, self._board.env
        for station in self._waiting:
            for port in station.crew.device.inputs:
                wire = Wire(env)
                wire.earlier = getattr(station, port).symbol
                setattr(station, port, wire)
            if station.is_watched:
                station.device.begin_pass()
        board.pass_number += 1
        self._waiting, self._answer = {}, Turn(env)
        (board.due[max(board.due)] if board.due else board.open_tick(1)).extend(self.held)
