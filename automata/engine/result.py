"""What a run came to."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from automata.decoders.ml.equations import Note
from automata.decoders.scl.paths import Candidate, Fork
from automata.engine.activation import Activation
from automata.model.alphabet_of import alphabet_of
from automata.model.blocks.block import Block
from automata.model.errors import BlockError
from automata.model.soft import for_json
from circuits import Circuit


class Transcript(NamedTuple):
    """A run that its block cannot replay, as it happened."""

    activations: tuple[Activation, ...]
    circuit: Circuit | None  # a copy, if its graph was changed
    devices: dict[str, str]  # for each automaton that was replaced, the name of the user's function


@dataclass(frozen=True)
class Result:
    """The words on the wires when a run has ended. A symbol that never came reads `?`.

    >>> from automata import Simulation
    >>> from circuits import Circuit, Code
    >>> result = Simulation(Circuit(Code("2FU")), message="1", erased=[0]).run()
    >>> result.codeword, result.received, result.decoded, result.block_error
    ('11', '?1', '1', None)
    """

    block: Block
    codeword: str
    received: str  #: on noise, the bit that each ratio points to, and `?` for 0
    estimate: str  #: of the codeword: what the root's decoders sent back
    decoded: str
    block_error: BlockError | None  #: the first lost bit, in keep-going mode too
    activations: dict[str, int]  #: for each kind of automaton
    ticks: int  #: the last tick: the parallel latency
    _transcript: Transcript | None = field(default=None, repr=False, compare=False)
    llr: tuple[float, ...] | None = None  #: on noise, the N ratios that the channels sent
    #: On noise, the K ratios that reached the utilized receivers, with None for one that never came.
    heard: tuple[float | None, ...] | None = None
    unknowns: int | None = None  #: with the decoder ml, how many were named
    algebra: tuple[Note, ...] = ()  #: each of them and each equation, in the order in which they came
    solution: tuple[tuple[str, str], ...] = ()  #: each unknown with its bit, or `?`
    candidates: tuple[Candidate, ...] | None = None  #: a list's paths, best first; none if it stopped early
    forks: tuple[Fork, ...] = field(default=(), repr=False)  #: what each receiver did to the list

    def as_dict(self) -> dict[str, Any]:
        """What `run --json` prints."""
        block = self.block
        erased = [channel for channel, symbol in enumerate(self.received) if symbol == "?"]  # by own channels
        of_some_decoders = {
            "unknowns": self.unknowns,
            "candidates": None if self.candidates is None else [each.as_dict() for each in self.candidates],
            "llr": None if self.llr is None else list(map(for_json, self.llr)),
            "heard": None if self.heard is None else list(map(for_json, self.heard)),
        }
        return {
            "code": str(block.code),
            "length": block.code.length,
            "message": None if block.stand_in else block.message,
            "erased": erased if block.changes and not block.is_noisy else list(block.erased),
            "codeword": None if block.stand_in else self.codeword,
            "received": self.received,
            "estimate": self.estimate,
            "decoded": self.decoded,
            "block_error": error_as_dict(self.block_error),
            "activations": self.activations,
            "ticks": self.ticks,
            "keep_going": block.keep_going,
            "systematic": block.systematic,
            "order": block.order,
            "seed": block.seed,
            **block.choice.keys,
            **alphabet_of(block).keys(block),
            **{key: each for key, each in of_some_decoders.items() if each is not None},
        }


def error_as_dict(error: BlockError | None) -> dict[str, Any] | None:
    return None if error is None else {"leaf": error.leaf, "copy": error.copy, "bit": error.bit}
