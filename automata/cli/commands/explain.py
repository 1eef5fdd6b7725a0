"""`explain`: why a block failed."""

import shlex

import automata
from automata.choosing.blocks import BlockOptions
from automata.choosing.commands import typed_again
from automata.cli.parsing.options import JsonFlag
from automata.cli.printing.facts import block_facts
from automata.cli.printing.output import say, say_facts, say_json
from circuits.support.storage.streams import DASH

_LONGEST_OFFERED = 400


def explain(options: BlockOptions, json: JsonFlag = False) -> None:
    """Trace a BlockError to its cause, and find a smallest repair.

    Example:
      polar-automata explain --message 10 --erase 4-7
      polar-automata explain --length 1024 --bits 512 --erasure 0.1 --until-error
      polar-automata explain --length 256 --bits 128 --ebn0 2 --until-error
    """
    why = automata.explain(options.chosen_block())
    if json:
        say_json(why.as_dict())
    else:
        say_facts(block_facts(why.block, classical=options.length is not None))
        say(f"\n{why}")
        if why.block_error is not None and why.recoverable and not why.block.choice.keys:
            again = typed_again(options, why.block, decoder="ml")
            say(f"\nTo see it solved (`step` takes the same options):\n  polar-automata explain {again}")
        if why.saving_list:
            say(f"\n{_list_offer(options, why.block, why.saving_list)}")


def _list_offer(options: BlockOptions, block: automata.Block, size: int) -> str:
    offer = f"To watch a list of {size} save this block"
    if options.replay not in (None, DASH):
        again = shlex.join(["--replay", str(options.replay), "--list", str(size)])
    else:
        again = typed_again(options, block, list=size)
    if len(again) <= _LONGEST_OFFERED:
        return f"{offer}:\n  polar-automata step {again}"
    seed = f" and --seed {block.seed}" * (block.seed is not None and options.seed is None)
    return (
        f"{offer}, give `run` the same options{seed}\nwith --trace block.jsonl, and then:\n"
        f"  polar-automata step --replay block.jsonl --list {size}"
    )
