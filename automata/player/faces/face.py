"""What the player and the pictures need to know of a kind of symbol."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, ClassVar, NamedTuple

from automata.diagnosis import report
from automata.diagnosis.explanation import Explanation
from automata.engine.replay import own_devices
from automata.model.blocks.block import Block
from automata.model.soft import is_soft, leaning, shown
from automata.player.faces.lens import Lens
from automata.records.record import Record
from circuits import Code, InputError
from circuits.channels import Medium
from circuits.drawing.looks import BIT_LOOKS, Look
from circuits.drawing.snapshot import Edge
from circuits.lengths.fitted import with_mother
from circuits.support.text.names import Place
from circuits.support.text.words import abridge_apart, count


class Decision(NamedTuple):
    """What a utilized receiver made of its bit."""

    receiver: str
    step: int
    symbol: str
    lost: bool  # it is not the bit that was sent


class Share(NamedTuple):
    value: float
    text: str


class Click(NamedTuple):
    """What can be done to a channel. A choice is its words, and the name of its edit."""

    verb: str  # names the channel's button for a screen reader
    sound: list[tuple[str, str]]  # the choices at a channel that did no harm
    harmed: list[tuple[str, str]]
    values: list[str] | None = None  # of each channel, if another may be typed
    letter: str = ""  # of those values


class Face:
    """How one block is shown and changed. It reads recorded symbols, and computes none.

    For a code of any length, `harmed` and `shares` number the mother's channels, as the graph does. Whatever
    lists or changes channels numbers the E sent bits.
    """

    #: Some symbols, each with what it means.
    key: tuple[tuple[str, str], ...]
    #: The words of the help on `wires`, `channels`, `signs`, `failure` and `z`, and a panel's `decoder`.
    #: `feedback` says what a reply is, unless it is a decided bit.
    help: ClassVar[Mapping[str, str]]
    #: What applying the repair does.
    repair: ClassVar[str]
    #: The key of the address that lists the harmed channels, if such a list fixes the noise.
    list_key: ClassVar[str | None] = None
    lens: ClassVar[type[Lens]] = Lens

    def __init__(self, block: Block) -> None:
        self.block = block

    def look(self, symbol: str) -> Look:
        return BIT_LOOKS[symbol]

    @property
    def channel(self) -> Medium | None:
        """The channel from which each vertex's Z is computed, or None if Z is not known."""
        return self.block.medium if self.block.medium.has_z else None

    @property
    def summary(self) -> str:
        """The channel, and any better decoder, in a few letters."""
        raise NotImplementedError

    @property
    def click(self) -> Click:
        raise NotImplementedError

    @property
    def listed(self) -> tuple[int, ...]:
        """The channels that the block tells to erase or to mislead."""
        raise NotImplementedError

    def harmed(self, record: Record) -> list[int]:
        """The channels that did harm in this run."""
        return list(self.listed)

    def channel_words(self, record: Record) -> tuple[str, str]:
        """What the N channels of the graph are given in this run, and what they deliver."""
        if self.block.transmission is None:
            return record.result.codeword, record.result.received
        given, arrived = list(self.block.codeword), list(self.block.received)
        if own_devices(record.result):
            for source, target in record.circuit.graph.edges:
                near, far, symbol = Place.of(source), Place.of(target), record.wire(source, target).symbol
                if symbol and near.kind == "channel":
                    arrived[near.number] = leaning(float(symbol)) if is_soft(symbol) else symbol
                elif symbol and far.kind == "channel" and near.kind in ("sender", "encoder"):
                    given[far.number] = symbol
        return "".join(given), "".join(arrived)

    def decisions(self, record: Record, step: int | None = None) -> Iterator[Decision]:
        """The run's decisions as they stand at `step`, or at the end. A receiver's last one counts."""
        raise NotImplementedError

    def wrong_feedback(self, record: Record, pass_number: int = 1) -> set[Edge]:
        """The wires that take back, in this pass, a bit which was not the one sent."""
        return set()

    def shares(self, why: Explanation) -> dict[int, Share]:
        """What each channel adds to the value that the failing receiver got, where that is a sum."""
        return {}

    def reasons(self, why: Explanation) -> list[tuple[str, str]]:
        """The paragraphs of an explanation that a picture's caption has room for."""
        return report.paragraphs(why)[1:3]

    def remarks(self, record: Record, why: Explanation) -> dict[str, str]:
        """A caption for the shares as `sum`, and as `spread` how to read the steps after the failure."""
        return {}

    def outcome(self, record: Record) -> str:
        """The last words on a run that failed."""
        decoded = abridge_apart([self.block.message, record.result.decoded], 33)[1]
        return f"The run ends without {count(record.result.decoded.count('?'), 'message bit')}: {decoded}."

    def with_listed(self, channels: Iterable[int]) -> Block:
        """The block in which just these channels do harm."""
        raise NotImplementedError

    def with_value(self, channel: int, text: str) -> Block:
        raise InputError("this channel has no value to set; only Gaussian noise has")

    def with_code(self, code: Code, message: str) -> Block:
        """Keep as much of the noise as fits."""
        raise NotImplementedError

    def drawn(self) -> Block:
        """A new block of the same code, channel, decoder and mode."""
        block = self.block
        if not block.medium.has_z:
            raise InputError("these ratios came with no channel to draw others from; choose one in Set up")
        return self._like(block.code)

    def _like(self, code: Code, **given: Any) -> Block:
        """A block of this tree with the same fit, channel, decoder and mode. What is not `given` is drawn."""
        block = self.block
        whole = with_mother(block.transmission.code, code) if block.transmission else code
        mode = {name: getattr(block, name) for name in ("keep_going", "systematic", "order")}
        return Block.draw(whole, channel=block.medium, decoder=block.scheme, **mode, **given)

    def failing(self) -> Block:
        """The same, among those that fail."""
        from automata.batch.searching import find_failure  # only here, so that a page starts fast

        return find_failure(self.drawn())

    def toggled(self, channel: int) -> Block:
        return self.with_listed(set(self.listed) ^ {channel})

    def as_json(self) -> dict[str, Any]:
        key = [(shown(symbol), words) for symbol, words in self.key]
        help = dict(self.help)
        if self.channel and self.channel.law is None:
            help["z"] += " For this channel it is estimated by sampling, so its last digits are not sure."
        words = {"key": key, "help": help, "repair": self.repair}
        return words | {"click": self.click._asdict(), "listKey": self.list_key}


def utilized_receivers(record: Record) -> Iterator[tuple[str, int]]:
    """The name and the message bit of each that acts in this run."""
    for name, node in record.circuit.graph.nodes(data=True):
        if node["kind"] == "receiver" and "bit" in node and record.history(name):
            yield name, node["bit"]
