"""Random messages sent through any channel, in rounds that the seed, the channel and a block's number fix."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from automata.batch.arrivals import arrivals
from automata.batch.choices import Decoding
from automata.batch.gathering import Gathered, message_length, span, transmit
from automata.batch.layout import ERASED, Bytes, Layout, Rows
from automata.batch.messages import codewords_of, random_messages, with_crc
from circuits.channels import Floats, Medium
from circuits.channels.own import OwnChannel
from circuits.lengths.fitted import AnyCode, FittedCode, segments_of
from circuits.support.running.seeds import random_stream

COUNTING, SEARCHING = 7, 8  # the first word of a random stream's key
COST = 40  # of sending a block through a channel in NumPy, as `Kind.cost` reckons

# These fix what a seed gives. All are powers of two.
_ROUND_SYMBOLS, _LARGEST_SYMBOLS = 2**17, 2**20  # the second for a code so long that few blocks would fit
_FIRST_BLOCKS, _LEAST_BLOCKS, _MOST_BLOCKS = 8, 64, 2**13
_ROUNDS_IN_A_STRIDE = 32


@dataclass(frozen=True)
class Sent:
    """Some blocks that went through a channel, one in each row. What a judge does not ask for is not made."""

    layout: Layout
    channel: Medium
    decoding: Decoding
    drawn: Bytes  #: K random bits, of which the first are taken as the message
    arrived: Floats  #: what the channel gave: for the codewords, or for zeros if it is symmetric
    encoded: Bytes | None  #: the codewords, if the channel was given them
    #: For a code of any length on a user's channel: the E ratios, relative to the bits that were sent.
    sent_noise: Floats | None = None
    second: Sent | None = None  #: the blocks' second segments, if 5G splits their messages

    @property
    def positions(self) -> Rows:
        """The row of each column of a word, since words are kept in the channel's order."""
        return self.layout.channel_rows if self.channel.order == "paper" else np.arange(self.arrived.shape[1])

    @property
    def messages(self) -> Bytes:
        return self.drawn[:, : self.decoding.scheme.message_bits(self.layout.code.bits)]

    @cached_property
    def bits(self) -> Bytes:
        """The messages with their CRCs."""
        return np.ascontiguousarray(with_crc(self.messages, self.decoding.scheme.crc))

    @cached_property
    def codewords(self) -> Bytes:
        if self.encoded is not None:
            return self.encoded
        return codewords_of(self.layout, self.bits, self.positions, self.decoding.systematic)

    @cached_property
    def ratios(self) -> Floats:
        """The log-likelihood ratios that the decoder gets."""
        return self._turned() + 0.0 if self.encoded is None else self.arrived  # + 0.0 leaves no −0

    @cached_property
    def noise(self) -> Floats:
        """The ratios relative to the codewords: positive where they point to the bit that was sent."""
        return self.arrived if self.encoded is None else self._turned()

    @property
    def received(self) -> Floats | Bytes:
        """What a `Kind` decodes: symbols on erasures, and otherwise ratios."""
        if not self.channel.erases:
            return self.ratios
        symbols = np.where(self.arrived == 0, np.uint8(ERASED), self.codewords)
        symbols.flags.writeable = False  # so that Numba compiles for one type of array
        return symbols

    def _turned(self) -> Floats:
        turned: Floats = self.arrived * (1 - 2 * self.codewords.view(np.int8))
        return turned

    def __len__(self) -> int:
        return len(self.drawn)

    def __getitem__(self, rows: slice | Rows) -> Sent:
        parts = {
            name: getattr(self, name) for name in ("drawn", "arrived", "encoded", "sent_noise", "second")
        }
        return replace(self, **{name: each[rows] for name, each in parts.items() if each is not None})


@dataclass(frozen=True)
class Source:
    """The endless sequence of blocks of one point. Decoders with different CRCs share its random numbers."""

    layout: Layout
    channel: Medium
    decoding: Decoding
    seed: int
    purpose: int = COUNTING
    message: Bytes | None = None  #: K bits that every block carries, in place of random ones
    fitted: FittedCode | None = None  #: the code of any length whose mother has this `layout`

    @property
    def code(self) -> AnyCode:
        return self.fitted or self.layout.code

    def rounds(self, start: int, blocks: int) -> Iterator[tuple[int, Sent]]:
        """Yield `blocks` blocks from number `start` in rounds, each with the number of its first block."""
        end = start + blocks
        while start < end:
            size = round_at(span(self.code), start)
            first = start - start % size
            yield start, self._round(first, size)[start - first : end - first]
            start = first + size

    def _round(self, first: int, size: int) -> Sent:
        code = self.layout.code
        channel = self.channel.at_rate(message_length(self.code, self.decoding.scheme) / self.code.length)
        random = random_stream(self.seed, self.purpose, *_key(self.channel), first)
        drawn = random_messages(random, size, code.bits)
        if self.message is not None:
            drawn[:] = self.message
        if self.fitted:
            return self._fitted_round(self.fitted, channel, drawn, random)
        sent = Sent(self.layout, channel, self.decoding, drawn, np.empty((size, code.length)), None)
        encoded = None if channel.symmetric or channel.law else sent.codewords
        words = np.zeros((size, code.length), np.uint8) if encoded is None else encoded
        return replace(sent, arrived=channel.send(words, channel.order, random), encoded=encoded)

    def _fitted_round(
        self, code: FittedCode, channel: Medium, drawn: Bytes, random: np.random.Generator
    ) -> Sent:
        gathered, shape = Gathered(code, channel), (len(drawn), code.mother.length)
        messages = [drawn]
        if segments_of(code) > 1:
            messages.append(random_messages(random, *drawn.shape))
            if message_length(code, self.decoding.scheme) % 2:
                drawn[:, 0] = 0  # an odd message gets a leading 0
        parts = [Sent(self.layout, gathered, self.decoding, each, np.empty(shape), None) for each in messages]
        if channel.law:
            seed = int(random.bit_generator.random_raw())
            fill, _ = arrivals(gathered, shape[0] * shape[1], exact=True, seed=seed, key=(), by_block=True)
            for part in parts:
                fill(part.arrived.reshape(-1))
        else:
            words = [np.zeros(shape, np.uint8) if channel.symmetric else part.codewords for part in parts]
            ratios, noise = transmit(code, channel, words, random)
            parts = [
                replace(part, arrived=arrived, encoded=None if channel.symmetric else word, sent_noise=noise)
                for part, arrived, word in zip(parts, ratios, words, strict=True)
            ]
        return replace(parts[0], second=parts[1]) if len(parts) > 1 else parts[0]


def round_at(length: int, block: int) -> int:
    """The size of the round that holds this block. It begins at a multiple of its size.

    The first rounds are small, so that a slow class is not kept at work long past the goal.
    """
    return min(stride_at(length, block), _full_round(length))


def stride_at(length: int, block: int) -> int:
    """The distance between the places near this block at which a count may stop: some whole rounds."""
    full = _full_round(length)
    return min(max(min(_FIRST_BLOCKS, full), (1 << block.bit_length()) // 8), _ROUNDS_IN_A_STRIDE * full)


def may_stop(length: int, blocks: int) -> bool:
    return blocks % stride_at(length, blocks) == 0


def _full_round(length: int) -> int:
    return min(_MOST_BLOCKS, max(1, _ROUND_SYMBOLS // length, min(_LEAST_BLOCKS, _LARGEST_SYMBOLS // length)))


def _key(channel: Medium) -> tuple[int, int]:
    """Two words that tell a channel from others."""
    name = channel.guest.digest if isinstance(channel, OwnChannel) else channel.keys
    return divmod(int(hashlib.sha256(ascii(name).encode()).hexdigest()[:16], 16), 2**32)
