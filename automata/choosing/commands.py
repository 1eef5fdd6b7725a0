"""From options and the block that they chose, back to words that a shell takes."""

import shlex
from dataclasses import replace
from typing import Any

from automata.choosing.blocks import BlockOptions, spelled
from automata.choosing.options import declared
from automata.model.blocks.block import Block
from circuits.support.storage.streams import DASH


def typed_again(options: BlockOptions, block: Block, **changes: object) -> str:
    """Options that choose this block again, with some changed. Nothing is left to chance.

    >>> options = BlockOptions(length=8, bits=4, until_error=True, seed=1)
    >>> typed_again(options, options.chosen_block(), decoder="ml")  # doctest: +ELLIPSIS
    '--length 8 --bits 4 --decoder ml --erase ... --seed 1'
    """
    if options.replay is not None or DASH in (options.code_file, options.ranking, options.frozen):
        options = BlockOptions.from_address(spelled(block))
    elif options.until_error:  # another decoder would draw another block
        keys = spelled(block)
        drawn: dict[str, Any] = {key: keys.get(key) for key in ("erase", "flip", "llr")}
        drawn |= (
            {"message": block.message, "seed": None}
            if block.is_noisy or block.list_size
            else {"seed": block.seed}
        )
        options = replace(options, until_error=False, **drawn)
    else:
        options = replace(options, seed=block.seed)
    options, words = replace(options, **changes), []  # type: ignore[arg-type]
    for name, each in declared(BlockOptions).items():
        if options.given(name):
            words += [f"--{each.key}"] if each.takes(bool) else [f"--{each.key}", str(getattr(options, name))]
    return shlex.join(words)
