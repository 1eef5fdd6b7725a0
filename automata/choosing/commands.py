"""From options and the block that they chose, back to words that a shell takes."""

import shlex
from dataclasses import replace
from typing import Any

from automata.choosing.blocks import BlockOptions, spelled
from automata.choosing.options import declared
from automata.diagnosis.failures import is_drawable
from automata.model.blocks.block import Block
from automata.model.decoding.base import CRC, Scheme
from circuits.support.storage.streams import DASH


def typed_again(options: BlockOptions, block: Block, scheme: Scheme) -> str:
    """Options that choose this block again, for another decoder. Nothing is left to chance.

    >>> options = BlockOptions(length=8, bits=4, until_error=True, seed=1)
    >>> from automata import SCL
    >>> typed_again(options, options.chosen_block(), SCL(2))  # doctest: +ELLIPSIS
    '--length 8 --bits 4 --list 2 --erase ... --seed 1'
    """
    if options.replay is not None and options.replay != DASH:
        options = BlockOptions(replay=options.replay)
    elif DASH in (options.replay, options.code_file, options.ranking, options.frozen):
        options = BlockOptions.from_address(spelled(block))
    elif options.until_error:  # another decoder would draw another block
        keys = spelled(block)
        drawn: dict[str, Any] = {key: keys.get(key) for key in ("erase", "flip", "llr")}
        drawn |= {"seed": block.seed} if is_drawable(block) else {"message": block.message, "seed": None}
        options = replace(options, until_error=False, **drawn)
    else:
        options = replace(options, seed=block.seed)
    changes: dict[str, Any] = dict.fromkeys(options.decoder_keys) | scheme.keys
    if options.replay is not None and block.scheme.keys.keys() - scheme.keys.keys():
        changes["decoder"] = scheme.name  # which drops the settings of the trace's decoder
    if options.replay is not None or options.link is not None:  # the trace or the link has its own
        changes.pop(CRC.key, None)
    options, words = replace(options, **changes), []
    for name, each in declared(BlockOptions).items():
        if options.given(name):
            words += [f"--{each.key}"] if each.takes(bool) else [f"--{each.key}", str(getattr(options, name))]
    return shlex.join(words)
