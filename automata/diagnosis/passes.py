"""What the explanations of all decoders that pass again share."""

from collections.abc import Callable
from typing import Any

from automata.diagnosis.findings import Findings, wrong_bits
from automata.diagnosis.phrases import changed_run, passes
from automata.engine.result import Result
from automata.engine.simulation import Simulation
from automata.model.blocks.block import Block
from automata.model.errors import BlockError
from automata.model.soft import for_json


def of_run(result: Result) -> Findings:
    """What the run itself shows. This is all that is known of one with own devices or a changed graph."""
    block, error = result.block, result.block_error
    return Findings(
        block,
        error,
        recoverable=None if error or block.changes else True,
        wrong_bits=wrong_bits(block, result.decoded),
        details={**result.details, "passes": result.passes},
    )


def by_running(of_result: Callable[[Result], Findings]) -> Callable[[Block, BlockError | None], Findings]:
    return lambda block, _: of_result(Simulation.of(block).finish())


def keys(why: Findings) -> dict[str, Any]:
    return {
        "passes": why.details["passes"],
        "most_passes": why.block.scheme.most_passes(why.block.medium.erases),
        "saving_passes": why.saving_passes,
    }


def rival_keys(why: Findings) -> dict[str, Any]:
    return {
        "likelier": why.likelier,
        "advantage": for_json(why.advantage),
        "wrong_bits": list(why.wrong_bits),
    }


def of_changed_in_words(why: Findings) -> list[tuple[str, str]]:
    made = f"The decoders made {passes(why.details['passes'])}."
    if why.block_error is None:
        return [("No BlockError", f"{made} {changed_run(why)}")]
    left = "The cause, and what more passes or another decoder could do, are not worked out for it."
    error = str(why.block_error)
    return [
        ("BlockError", f"{error[0].upper()}{error[1:]}. {made}"),
        ("Changed circuit", f"{changed_run(why)} {left}"),
    ]
