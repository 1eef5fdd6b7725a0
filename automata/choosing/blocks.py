"""The options that choose a block of a code, and the way back from a block to its options."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import numpy as np

from automata.choosing.codes import Limit, no_limit
from automata.choosing.decoders import DecodingOptions
from automata.choosing.options import BLOCK, Option
from automata.diagnosis.failures import NoFailurePossible, failing_like, is_drawable
from automata.model.blocks.block import Block, as_sent, sent_received, with_decoder
from automata.model.blocks.ratios import are_numbers, read_ratios, written
from automata.model.decoding.base import CRC, Scheme
from automata.model.decoding.chains import with_check
from automata.model.decoding.keywords import scheme_of
from automata.model.decoding.own import SavedDecoder
from automata.records.trace import read_trace
from circuits import InputError
from circuits.channels import AXES
from circuits.lengths.fitted import chain_of, fit_keys
from circuits.support.errors import quote
from circuits.support.orders import Order, read_order
from circuits.support.text.words import ranges
from circuits.trees.growth import GrowthRule

#: The options that say what the channels do, and the field of a block that each fills.
_DOINGS = {"erase": "erased", "received": "erased", "flip": "flipped", "llr": "llr"}
#: That field for the channel of each axis.
HARMS = {key: axis.channel(float(axis.example)).at_rate(1).harm for key, axis in AXES.items()}


@dataclass(frozen=True)
class BlockOptions(DecodingOptions):
    """A code, a channel and one block. What is not given is drawn."""

    message: Annotated[str | None, Option("BITS", "The bits to send. Default: drawn at random.", BLOCK)] = (
        None
    )
    erase: Annotated[str | None, Option("LIST", "The channels that erase: 0,4-7 or none.", BLOCK)] = None
    received: Annotated[str | None, Option("WORD", "The N symbols that arrive: 0, 1 or ?.", BLOCK)] = None
    flip: Annotated[str | None, Option("LIST", "With --crossover: the channels that flip.", BLOCK)] = None
    llr: Annotated[
        str | None, Option("LIST", "The N log-likelihood ratios that arrive, or their file.", BLOCK)
    ] = None
    seed: Annotated[int | None, Option("S", "Draw what is not given from this seed.", BLOCK)] = None
    until_error: Annotated[bool, Option(None, "Draw a block that fails.", BLOCK)] = False
    replay: Annotated[Path | None, Option("FILE", "Take the code and block of a trace.", BLOCK)] = None
    keep_going: Annotated[bool, Option(None, "Decode on past a BlockError.", BLOCK)] = False
    systematic: Annotated[bool, Option(None, "Let the message appear in the codeword.", BLOCK)] = False
    order: Annotated[str | None, Option("ORDER", "paper (default), or natural as in textbooks.", BLOCK)] = (
        None
    )
    negate: Annotated[bool, Option(None, "The ratios given are ln(P(1)/P(0)), as Sionna's are.", BLOCK)] = (
        False
    )

    @property
    def chosen_order(self) -> Order:
        return "paper" if self.order is None else read_order(self.order, self.spell("order"))

    @property
    def rule(self) -> GrowthRule | None:
        return super().rule if self.replay is None else None

    def chosen_block(self, limit: Limit = no_limit) -> Block:
        block = self._block(limit)
        if block.stand_in and not block.medium.erases:
            self.warn(f"with no {self.spell('message')}, what the decoder decides counts as what was sent")
        elif block.stand_in:
            self.warn("several messages fit this word; the senders' bits and the codeword are of one of them")
        return block

    @property
    def scheme(self) -> Scheme:
        noises = self.either(*(key for key, harm in HARMS.items() if harm != "erased"), "llr")
        return self.chosen_decoder(self.llr is None and self.given_channel.erases, noises)

    def _block(self, limit: Limit) -> Block:
        if self.replay is not None:
            return self._replayed(self.replay, limit)
        self._refuse_clashes()
        if self.link is not None and self.order is not None and self.chosen_order == "paper":
            raise InputError(
                f"the words of 5G are in the standard's order, so leave out {self.spell('order')}"
            )
        code = self.runnable_any(limit)
        block = Block.draw(
            code,
            message=self.message,
            erased=self.erase,
            received=self.received,
            flipped=self.flip,
            llr=None if self.llr is None else self._ratios(self.llr, code.length),
            channel=self.channel if self.given_axis else None,
            decoder=self.scheme,
            seed=self.seed,
            keep_going=self.keep_going,
            systematic=self.systematic,
            order=self.chosen_order,
        )
        try:
            return _failing(block) if self.until_error else block
        except NoFailurePossible as reason:
            self.warn(f"{reason}; drawing an ordinary block instead")
            return block

    def _replayed(self, path: Path, limit: Limit) -> Block:
        """The block of a trace, with another decoder if one is chosen. A CRC is part of the message."""
        keys = self.decoder_keys
        allowed = [self.spell(key) for key in ("replay", *keys) if key != CRC.key]
        if others := [name for name in self.given() if name not in allowed]:
            raise InputError(f"--replay fixes the code and the block; leave out {others[0]}")
        block = read_trace(path)
        if block.changes:
            raise InputError(
                f"{path}: this run had {quote(list(block.changes), 200)}, which a trace does not hold, "
                "so it cannot be replayed; the file's other lines tell what happened"
            )
        limit(block.code.length)
        if not keys:
            block.scheme.devices()  # which refuses a decoder that the trace only names
            return block
        kept = {
            key: each for key, each in block.scheme.keys.items() if key == CRC.key or "decoder" not in keys
        }
        if isinstance(block.scheme, SavedDecoder):  # only its name is left, so the options choose another
            kept.pop("decoder", None)
        scheme = self.chosen_decoder(block.medium.erases, keys=kept | keys)
        return with_decoder(block, scheme_of(*with_check(block.sent_code, scheme, {})))

    @property
    def _ratios_file(self) -> Path | None:
        """The file that `llr` names. An address comes from a browser, so it never names one."""
        if self.in_address or not isinstance(self.llr, str) or are_numbers(self.llr):
            return None
        is_name = re.fullmatch(r"[^\s,;\[\](){}=]*[a-zA-Z/\\][^\s,;\[\](){}=]*\.[a-zA-Z]\w*", self.llr[-300:])
        return Path(self.llr) if is_name or os.path.exists(self.llr) else None  # noqa: PTH110, for any length

    def spare_inputs(self, *outputs: Path | None) -> None:
        super().spare_inputs(*outputs)
        if (path := self._ratios_file) and path.resolve() in {each.resolve() for each in outputs if each}:
            raise InputError(f"{path} is the file of --llr; write to another")

    def _ratios(self, given: str, length: int) -> tuple[float, ...]:
        """The ratios that `llr` lists, or the first word of the file or the literal that it is.

        In fixed point, a whole number w of a memory file or an int8 or int16 array stands for w/2^Qf.
        """
        from circuits.formats.words import looks  # only here, so that a plain run starts fast
        from circuits.formats.words.reading import read_file, read_literal
        from circuits.formats.words.wanted import Wanted

        fixed = self.scheme.fixed
        bits = fixed.channel if fixed else None
        wanted = Wanted("ratios", length, self.warn, partial(read_ratios, length=length), bits)
        source, words = self._ratios_file, []
        if source:
            words = list(islice((word for piece in read_file(source, wanted) for word in piece.words), 2))
            if not words:
                raise InputError(f"--llr needs a word of {length:,} ratios, and {source} has none")
        elif isinstance(given, str) and not self.in_address:
            words = read_literal(given, wanted, "--llr") if fixed or re.search(r"[\[{=\n]", given) else []
        if len(words) > 1:
            self.warn(f"{source or '--llr'} holds several words; the first is taken, and `decode` takes all")
        ratios = read_ratios(words[0] if words else given, length)
        for_bits = f"give them to {self.spell('received')}, or give 1 for each 0 and -1 for each 1"
        word = words[0] if words else np.array(ratios)
        if doubt := looks.mistaken_ratios(word, for_bits):
            self.warn(doubt)
        if (
            fixed
            and not self.in_address
            and (doubt := looks.fixed_remark(word, fixed.channel, fixed.fraction))
        ):
            self.warn(doubt)
        if fixed and word.dtype.kind == "i":
            ratios = tuple(ratio / 2**fixed.fraction for ratio in ratios)
        return tuple(0.0 - ratio for ratio in ratios) if self.negate else ratios

    def _refuse_clashes(self) -> None:
        if self.received is not None and (others := self.given("message", "erase", "seed", "until_error")):
            raise InputError(f"{self.spell('received')} fixes the block; leave out {others[0]}")
        if len(doings := self.given(*_DOINGS)) > 1:
            raise InputError(
                f"{doings[0]} and {doings[1]} each say what the channels do; give only one of them"
            )
        axis = self.given_axis
        for name, harm in _DOINGS.items():
            if not self.given(name) or harm in ((HARMS[axis.key],) if axis else ("erased", "llr")):
                continue
            if axis is None:
                needed = self.either(*(key for key in AXES if HARMS[key] == harm))
                raise InputError(f"{self.spell(name)} needs {needed}")
            fitting = self.either(*(each for each in _DOINGS if _DOINGS[each] == HARMS[axis.key]))
            raise InputError(
                f"{self.spell(name)} means nothing with {self.spell(axis.key)}, which takes {fitting}"
            )
        if self.negate and self.llr is None:
            raise InputError(f"{self.spell('negate')} needs {self.spell('llr')}, whose signs it changes")
        if self.until_error and doings:
            what = "erasures" if self.llr is None and self.given_channel.erases else "noise"
            raise InputError(
                f"{self.spell('until_error')} draws the {what}; leave out either it or {doings[0]}"
            )


def _failing(block: Block) -> Block:
    """The batch engine is imported only where it is needed, so that a plain run starts fast."""
    assert block.seed is not None
    if is_drawable(block):
        return failing_like(block, block.seed)
    from automata.batch.searching import find_failure

    return find_failure(block)


def as_text(keys: Mapping[str, object]) -> dict[str, str]:
    """Keys as an address has them: a flag is 1, and whatever is not set is left out."""
    given = {key: each for key, each in keys.items() if each is not None and each is not False}
    return {key: "1" if each is True else str(each) for key, each in given.items()}


def spelled(block: Block, rule: GrowthRule | None = None) -> dict[str, str]:
    """The keys of an address that choose this block again. `rule` is the one that grew its code.

    >>> spelled(BlockOptions(code="2FU", message="1", erase="0").chosen_block())
    {'code': '2FU', 'erasure': '0.5', 'message': '1', 'erase': '0'}
    """
    keys: dict[str, object] = {
        "code": None if rule else block.code,
        "depth": rule and rule.depth,
        "epsilon": rule and rule.epsilon,
        **_fit_keys(block),
        **(_erasure_keys(block) if block.medium.erases else _noise_keys(block, rule)),
        "keep-going": block.keep_going,
        "systematic": block.systematic,
        "order": None if block.order == "paper" or chain_of(block.sent_code) else block.order,
        **block.scheme.keys,
    }
    return as_text(keys)


def _fit_keys(block: Block) -> dict[str, object]:
    keys = {key.replace("_", "-"): each for key, each in fit_keys(block.sent_code).items()}
    follows = ("mother-length", "fit") if "5g" in keys else ("mother-length",)
    return {key: each for key, each in keys.items() if key not in follows}


def _erasure_keys(block: Block) -> dict[str, object]:
    if block.stand_in:
        return {"erasure": block.erasure, "received": sent_received(block)}
    return {"erasure": block.erasure, "message": block.message, "erase": ranges(as_sent(block).erased)}


def _noise_keys(block: Block, rule: GrowthRule | None) -> dict[str, object]:
    """Ratios that a seed gives are spelled as that seed, which is far shorter."""
    keys: dict[str, object] = {}
    if axis := (rule.channel if rule else block.medium).axis:
        keys[axis.key] = axis.level(block.medium)
    keys["message"] = None if block.stand_in else block.message
    _, flipped, llr = as_sent(block)
    if llr is None:
        keys["flip"] = ranges(flipped)
    elif block.seed is not None and axis and llr == as_sent(_redrawn(block)).llr:
        keys["seed"] = block.seed
    else:
        keys["llr"] = written(llr)
    return keys


def _redrawn(block: Block) -> Block:
    mode: dict[str, Any] = {"systematic": block.systematic, "order": block.order, "decoder": block.scheme}
    return Block.draw(block.sent_code, message=block.message, channel=block.medium, seed=block.seed, **mode)
