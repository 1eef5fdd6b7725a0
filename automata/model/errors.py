"""How a run can end early."""

from __future__ import annotations

from typing import Any

from automata.model.blocks.block import Block
from circuits.support.errors import PolarError
from circuits.support.text.names import Place


class BlockError(PolarError):
    """Decoding has failed: the receiver of an information bit got `?`, a tie or a ratio of the wrong sign.

    `explain(error)` tells why.

    Attributes:
        leaf: The path of the receiver's leaf, over - and +.
        copy: Which of that leaf's receivers failed, from 0.
        bit: Which of the K information bits was lost. That is its index in the message, unless the block is
            systematic, or 5G has put check bits among the message's.
        tick: The time of the failure.

    Examples:
        >>> from automata import Simulation
        >>> from circuits import Circuit, Code
        >>> try:
        ...     Simulation(Circuit(Code("2FU")), message="1", erased=[0, 1]).run()
        ... except BlockError as error:
        ...     print((error.leaf, error.copy, error.bit, error.tick))
        ('+', 0, 0, 7)
    """

    _block: Block | None = None
    _result: Any = None  # of the whole run, where the block cannot replay that

    def __init__(self, leaf: str, copy: int, bit: int, tick: int, *mishap: str) -> None:
        """`mishap` is what the receiver got and what became of its bit, unless those are "?" and "lost".

        For a list it is one phrase: what the receiver did to the sent path.
        """
        super().__init__(leaf, copy, bit, tick, *mishap)  # SimPy builds the exception again from its args
        self.leaf = leaf  #: the leaf's path, over - and +
        self.copy = copy  #: which of the leaf's receivers
        #: Which of the K utilized receivers. That is the index in the message, unless the block is
        #: systematic, or 5G has put check bits among the message's.
        self.bit = bit
        self.tick = tick

    @property
    def block(self) -> Block | None:
        """The block that failed. The receiver cannot know it, so the simulation adds it."""
        return original(self)._block

    @block.setter
    def block(self, block: Block) -> None:
        self._block = block

    @property
    def automaton(self) -> str:
        """The receiver's name in the graph."""
        return Place("receiver", self.leaf, self.copy).name

    def __str__(self) -> str:
        receiver = Place("receiver", self.leaf, self.copy).label
        if len(self.args) == 5:
            return f"at tick {self.tick:,}, {receiver} {self.args[4]}"
        got, fate = self.args[4:] or ("?", "lost")
        return f"{receiver} got {got} at tick {self.tick:,}, so {lost_bit(self)} is {fate}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BlockError) and self.args == other.args

    def __hash__(self) -> int:
        return hash(self.args)


def original(error: BlockError) -> BlockError:
    """The error that the simulation filled in. Whoever waits for a run gets a copy, caused by that."""
    cause = error.__cause__
    return original(cause) if error._block is None and isinstance(cause, BlockError) else error


def lost_bit(error: BlockError) -> str:
    """The receiver's bit in words. It is not the message's in a systematic block, or if a CRC added it."""
    block, bit, its_bit = error.block, error.bit, f"its bit, number {error.bit:,},"
    if block is not None and block.systematic:
        return its_bit
    if block is None or (crc := block.crc) is None:
        return f"message bit {bit:,}"
    if bit in (places := crc.message_places(block.code.bits)):
        return f"message bit {places.index(bit):,}"
    if bit in crc.implied:
        return f"{its_bit} a parity-check bit,"
    is_padded = crc.length > crc.degree + len(crc.implied)
    return f"{its_bit} which belongs to the CRC{' or the padding' * is_padded},"


class WiringError(PolarError):
    """A changed graph or a device of your own has broken the run, so that it cannot end.

    Args:
        message: What went wrong.
        waiting: The names of the automata that are stuck. It is kept as an attribute.

    Examples:
        >>> from automata import Simulation
        >>> from circuits import Circuit, Code
        >>> circuit = Circuit(Code("2FU"))
        >>> circuit.graph.remove_edge("receiver:W+:0", "decoder:W:0")
        >>> try:
        ...     Simulation(circuit, erased=[]).run()
        ... except WiringError as error:
        ...     print(error.waiting)
        ('decoder:W:0',)
    """

    def __init__(self, message: str, waiting: tuple[str, ...] = ()) -> None:
        super().__init__(message, *[waiting] * bool(waiting))  # SimPy builds it again from its args
        self.waiting = waiting

    def __str__(self) -> str:
        return str(self.args[0])
