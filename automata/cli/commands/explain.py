"""`explain`: why a block failed."""

from pathlib import Path
from typing import Annotated

import typer

import automata
from automata.choosing.blocks import BlockOptions
from automata.choosing.commands import typed_again
from automata.cli.parsing.options import JsonFlag
from automata.cli.printing.facts import block_facts
from automata.cli.printing.output import say, say_facts, say_json
from automata.diagnosis.findings import Offer

_LONGEST_OFFERED = 400


def explain(
    options: BlockOptions,
    against: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Find where your own decoder's ratios first differ from ours."),
    ] = None,
    json: JsonFlag = False,
) -> None:
    """Trace a BlockError to its cause, and find a smallest repair.

    Example:
      polar-automata explain --message 10 --erase 4-7
      polar-automata explain --length 1024 --bits 512 --erasure 0.1 --until-error
      polar-automata explain --length 256 --bits 128 --ebn0 2 --until-error
      polar-automata explain --length 8 --bits 4 --against stages.csv
    """
    if against is not None:
        from automata.cli.against import say_comparison  # only here, so that other commands start fast

        say_comparison(options, against, json)
        return
    why = automata.explain(options.chosen_block())
    if json:
        say_json(why.as_dict())
    else:
        say_facts(block_facts(why.block, classical=options.length is not None))
        say(f"\n{why}")
        for offer in why.offers:
            say(f"\n{_offered(options, why.block, offer)}")


def _offered(options: BlockOptions, block: automata.Block, offer: Offer) -> str:
    """The command that shows another decoder save this block, or two where one would be too long to type."""
    again = typed_again(options, block, offer.scheme)
    if len(again) <= _LONGEST_OFFERED:
        return f"{offer.lead}:\n  polar-automata {offer.command} {again}"
    seed = f" and --seed {block.seed}" * (block.seed is not None and options.seed is None)
    again = typed_again(BlockOptions(replay=Path("block.jsonl")), block, offer.scheme)
    return (
        f"{offer.lead}, give `run` the same options{seed}\nwith --trace block.jsonl, and then:\n"
        f"  polar-automata {offer.command} {again}"
    )
