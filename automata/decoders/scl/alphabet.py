"""The alphabet of list decoding, on every channel: each symbol has a value for each path."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any, ClassVar

import simpy

from automata.decoders.sc.erasures import Erasures
from automata.decoders.sc.ratios import Ratios
from automata.decoders.scl import words as lists_words
from automata.decoders.scl.deciding import decide_by_list
from automata.decoders.scl.paths import Candidate, PathList, ancestry, path_words, value, winner
from automata.decoders.scl.symbols import PathBits, PathRatios
from automata.model import devices
from automata.model.alphabets.base import Alphabet, Facts, wrong_bits
from automata.model.alphabets.rules import Device
from automata.model.alphabets.words import Words, word
from automata.model.blocks.block import Block, mode_of
from automata.model.errors import BlockError
from automata.model.ports import Automaton, Ports, Turn
from automata.model.soft import SEPARATOR, Soft, leaning
from automata.model.symbols import BITS, ONE, ZERO
from circuits.support.text.names import Place

_MOST_LISTED = 4
_FEEDBACK = (("receiver", "reply"), ("decoder", "upper_back"), ("decoder", "lower_back"))


def alphabet(block: Block) -> type[Alphabet]:
    return Lists


def decided(block: Block) -> str:
    """The message that the list makes of the block's ratios, whatever was sent."""
    return _winner(block).message


def watched_bits(block: Block) -> str:
    """The bits of the sent path. If only ratios were given, the winning path stands in for it."""
    return _winner(block).bits if block.stand_in and not block.medium.erases else block.sent_bits


def _winner(block: Block) -> Candidate:
    paths = decide_by_list(block.code, block.ratios, block.scheme.breadth, block.crc, **mode_of(block))
    return winner(paths.candidates)


def _plain(block: Block) -> type[Alphabet]:
    """The alphabet of the block's channel without a list."""
    return Erasures if block.medium.erases else Ratios


class Lists(Ratios):
    """The receivers share a `PathList`, and take turns from the top."""

    text_ports = (*Ratios.real_ports, *_FEEDBACK)
    symbol_names = (
        "a number where a ratio goes, 0 or 1 where a bit does (but a receiver shares the list, "
        "so it must `yield from ports.usual()`)"
    )

    def __init__(self, block: Block) -> None:
        super().__init__(block)
        code, size, unit = block.code, block.scheme.breadth, self.arithmetic.unit
        self.paths = PathList(code, size, block.crc, watched_bits(block), unit=unit, **mode_of(block))
        names = (Place("receiver", leaf.path, k).name for leaf in code.leaves for k in range(leaf.copies))
        self._turns = {name: turn for turn, name in enumerate(names)}
        self._waiting: dict[int, simpy.Event] = {}

    def channel(self, ports: Ports) -> Automaton:
        x = yield ports.input
        number = ports.node["index"]
        arrives = self.arrival(number) - (x + BITS[self.codeword[number]])
        ports.output.send(PathRatios.on_all(arrives.value, self.paths))

    def decoder(self, ports: Ports) -> Automaton:
        """The appendix's. It passes v̂ on as it came, so each symbol is handed to it for the paths of now."""
        rules = devices.decoder(ports)
        wire = next(rules)
        with suppress(StopIteration):
            while True:
                wire = rules.send((yield wire).now())

    def receiver(self, ports: Ports) -> Automaton:
        paths, turn = self.paths, self._turns[ports.name]
        ratios = yield ports.input
        if paths.stage < turn:  # only delays bring this about
            yield self._waiting.setdefault(turn, Turn(ports.env))
        fork = paths.extend(ratios.now().values, ports.tick)
        raises = paths.loss is not None and not self.block.keep_going
        ports.device = replace(_RECEIVER, rules=(lists_words.receiver_rule(paths, raises),))
        if raises:
            raise self._error()
        ports.reply.send(PathBits((branch.bit for branch in fork.alive), paths))
        if turn + 1 in self._waiting:
            self._waiting.pop(turn + 1).succeed()

    def _error(self) -> BlockError:
        loss = self.paths.loss
        assert loss is not None
        fork = self.paths.forks[loss.stage - 1]
        place = Place.of(fork.automaton)
        return BlockError(
            place.vertex, place.number, loss.bit, fork.tick, lists_words.mishap(loss, self.paths)
        )

    def admit(self, kind: str, port: str, symbol: object) -> Any:
        is_real, is_back = (kind, port) in self.real_ports, (kind, port) in _FEEDBACK
        if isinstance(symbol, PathRatios | PathBits):
            return symbol.now() if (is_real if isinstance(symbol, PathRatios) else is_back) else None
        plain = None if kind == "receiver" else super().admit(kind, port, symbol)
        if isinstance(plain, Soft):
            return PathRatios.on_all(plain.value, self.paths)
        return PathBits.on_all(int(plain is ONE), self.paths) if is_back and plain in (ZERO, ONE) else plain

    def outcome(self, words: Words, raised: BlockError | None) -> dict[str, Any]:
        block, paths = self.block, self.paths
        llr = tuple(float(value(str(each or 0), 0)) for each in words.received)
        place = winner(paths.candidates).place if paths.candidates else 0
        estimates = words.estimate
        ratios = {"llr": llr, "heard": self._heard(place)} if not block.medium.erases else {}
        found = {
            "codeword": word(words.codeword),
            "received": "".join(map(leaning, llr)),
            "estimate": "".join("?" if each is None else str(each.now().values[place]) for each in estimates),
            "decoded": winner(paths.candidates).message if paths.candidates else self._agreed(),
            "block_error": raised or (paths.loss and self._error()),
            "details": {"candidates": paths.candidates, "forks": tuple(paths.forks)},
            **ratios,
        }
        return self.in_fixed_point(found)

    def _heard(self, place: int) -> tuple[float | None, ...]:
        """The receivers' ratios on the winning path, or on the sent one if the run stopped early."""
        forks = self.paths.forks
        if self.paths.candidates:
            places = ancestry(forks, len(forks), place)
        else:
            places = [branch.parent for fork in forks for branch in fork.branches if branch.sent]
        heard = [fork.heard[k] for fork, k in zip(forks, places, strict=False) if fork.bit is not None]
        return (*heard, *[None] * (self.block.code.bits - len(heard)))

    def _agreed(self) -> str:
        """In a run that stopped early: the bits on which all paths agree, above the receiver at fault."""
        words = [] if self.block.systematic else path_words(self.paths.forks)
        columns = list(zip(*words, strict=True))[: self.paths.loss.bit if self.paths.loss else None]
        settled = "".join(column[0] if len(set(column)) == 1 else "?" for column in columns)
        settled = settled.ljust(self.block.code.bits, "?")
        return self.block.crc.message_of(settled) if self.block.crc else settled

    @staticmethod
    def glyph(text: str) -> str:
        return Ratios.glyph(value(text, 0))

    @staticmethod
    def is_blank(text: str) -> bool:
        return any(map(Ratios.is_blank, text.split(SEPARATOR)))

    @staticmethod
    def keys(result: Any) -> dict[str, Any]:
        return Ratios.keys(result) | {"candidates": [each.as_dict() for each in result.candidates]}

    @staticmethod
    def facts(block: Block) -> Facts:
        where = lists_words.check_place(block.crc, block.code.bits) if block.crc else ""
        return [("decoder", block.scheme.label + where), *_plain(block).facts(block)]

    @staticmethod
    def summary(result: Any) -> Facts:
        rows = lists_words.candidate_rows(result.candidates, result.block, _MOST_LISTED)
        return [("" if k else "candidates", row) for k, row in enumerate(rows)]

    @staticmethod
    def damage(result: Any) -> str:
        right = "the best path was taken" if result.block.stand_in else "the message came out right, by luck"
        return wrong_bits(result) or right

    automata: ClassVar = {
        **Ratios.automata,
        ("channel", None): Device(channel, (lists_words.CHANNEL,), rests=("estimate",)),
        ("decoder", None): Device(decoder, (lists_words.RULE_1, lists_words.RULE_2, lists_words.RULE_3)),
        ("receiver", "frozen"): Device(receiver, (lists_words.FROZEN_RECEIVER,)),
        ("receiver", "utilized"): Device(receiver, (lists_words.UTILIZED_RECEIVER,)),
    }


_RECEIVER = Lists.automata["receiver", "utilized"]
