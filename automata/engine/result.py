"""What a run came to."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from automata.engine.activation import Activation
from automata.model.alphabets.base import alphabet_of
from automata.model.blocks.block import Block, as_sent
from automata.model.details import Detailed
from automata.model.errors import BlockError
from automata.model.soft import for_json
from circuits import Circuit


class Transcript(NamedTuple):
    """A run that its block cannot replay, as it happened."""

    activations: tuple[Activation, ...]
    circuit: Circuit | None  # a copy, if its graph was changed
    devices: dict[str, str]  # for each automaton that was replaced, the name of the user's function


@dataclass(frozen=True)
class Result(Detailed):
    """The outcome of a run. Words are strings, in which a symbol that never came reads `?`.

    Attributes:
        block: The block that was sent.
        codeword: The word that went into the channels.
        received: The word that came out. On noise it has the bit that each ratio points to, and `?` for 0.
        estimate: The decoder's estimate of the codeword, which the decoders at the root sent back.
        decoded: The decoded message.
        block_error: The first lost bit, or None. It is set with `keep_going` too.
        activations: The number of activations of each kind of automaton.
        ticks: The last tick, which is the latency when all automata work in parallel.
        llr: On noise, the N log-likelihood ratios that the channels delivered.
        heard: On noise, the K ratios that reached the receivers of the information bits, with None for one
            that never came.
        passes: How many passes the decoder made.

    Examples:
        >>> from automata import Simulation
        >>> from circuits import Circuit, Code
        >>> result = Simulation(Circuit(Code("2FU")), message="1", erased=[0]).run()
        >>> result.codeword, result.received, result.decoded, result.block_error
        ('11', '?1', '1', None)
    """

    block: Block
    codeword: str
    received: str
    estimate: str
    decoded: str
    block_error: BlockError | None
    activations: dict[str, int]
    ticks: int
    _transcript: Transcript | None = field(default=None, repr=False, compare=False)
    llr: tuple[float, ...] | None = None
    heard: tuple[float | None, ...] | None = None
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)  #: what only its decoder reports
    passes: int = field(default=1, repr=False)

    @property
    def unknowns(self) -> int | None:
        """Under `ML`, the number of lost bits that the decoder carried on as unknowns."""
        return self.details.get("unknowns")

    @property
    def candidates(self) -> tuple[Any, ...] | None:
        """The paths that a list ends with, best first. There are none if the run stopped early."""
        return self.details.get("candidates")

    @property
    def extrinsic(self) -> tuple[float, ...] | None:
        """Under belief propagation, what the other channels say of each bit of the codeword, as a ratio.

        For a code of any length it has the N bits of the mother.
        """
        return self.details.get("extrinsic")

    def as_dict(self) -> dict[str, Any]:
        """Convert the result to plain values.

        Returns:
            What `run --json` prints.

        Examples:
            >>> from automata import Simulation
            >>> from circuits import Code
            >>> Simulation.of(Block(Code("2FU"), "1", [0])).run().as_dict()["received"]
            '?1'
        """
        block = self.block
        erased = [channel for channel, symbol in enumerate(self.received) if symbol == "?"]  # by own channels
        ratios = {"llr": self.llr, "heard": self.heard}
        return {
            "code": str(block.code),
            "length": block.code.length,
            "message": None if block.stand_in else block.message,
            "erased": erased if block.changes and block.medium.erases else list(as_sent(block).erased),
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
            **block.keys,
            **passes_as_dict(block, self.passes),
            **alphabet_of(block).keys(self),
            **{key: list(map(for_json, each)) for key, each in ratios.items() if each is not None},
        }


def error_as_dict(error: BlockError | None) -> dict[str, Any] | None:
    return None if error is None else {"leaf": error.leaf, "copy": error.copy, "bit": error.bit}


def passes_as_dict(block: Block, passes: int) -> dict[str, int | None]:
    """The passes that were made, and their limit. A decoder that never passes again reports neither."""
    scheme = block.scheme
    return (
        {"passes": passes, "most_passes": scheme.most_passes(block.medium.erases)} if scheme.repeats else {}
    )
