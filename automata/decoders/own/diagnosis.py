"""What can be said of a user's decoder: what its run did, and how successive cancellation fares instead."""

from dataclasses import replace
from typing import Any

from automata.decoders.sc import SC
from automata.decoders.sc.diagnosis.erasure import analysis as erasure
from automata.decoders.sc.diagnosis.erasure import words as erasure_words
from automata.decoders.sc.diagnosis.noise import analysis as noise
from automata.decoders.scl import SCL
from automata.diagnosis.findings import Findings
from automata.diagnosis.methods import Method
from automata.diagnosis.phrases import named_bits
from automata.engine.result import Result
from automata.engine.simulation import Simulation
from automata.model.blocks.block import Block, with_decoder
from automata.model.errors import BlockError
from automata.model.soft import for_json
from circuits.support.text.names import Place, label


def find(block: Block, _: BlockError | None) -> Findings:
    return of_result(Simulation.of(block).finish())


def of_result(result: Result) -> Findings:
    block, error = result.block, result.block_error
    found = erasure.of_changed(result) if block.medium.erases else noise.of_changed(result)
    if error is not None and error.args[5:] == ("wrong",):  # a guess is not explained by a chain of ?
        found = replace(found, chain=(), cause=(), faults=())
    found = found.with_details(heard=result.heard)
    if block.changes or block.stand_in:
        return found
    return found.with_details(plain_error=Simulation.of(_plain(block)).finish().block_error)


def _plain(block: Block) -> Block:
    """The block under successive cancellation. Only a list of 1 replies what parity-check bits must be."""
    if block.crc and block.crc.implied:
        return with_decoder(replace(block, keep_going=False), SCL(1, block.crc))
    checked = block.message if block.crc is None else block.crc.append(block.message)
    return with_decoder(replace(block, crc=None, message=checked, keep_going=False), SC())


def paragraphs(why: Findings) -> list[tuple[str, str]]:
    block, error = why.block, why.block_error
    run = f"This run had {' and '.join([f'the decoder {block.scheme.label}', *block.changes])}."
    if why.wrong_bits:
        run += f" {named_bits(why.wrong_bits)} came out wrong."
    if block.stand_in:
        run += " What was sent is not known."
    if "plain_error" in why.details:
        run += " " + _comparison(error, why.details["plain_error"])
    if error is None:
        return [("No BlockError", f"No bit was lost. {run}")]
    left = "A repair is not worked out, since only the decoder's own code knows its rules."
    cause = [("Cause", erasure_words.origins(why))] if why.chain else []
    return [("BlockError", f"{str(error)[0].upper()}{str(error)[1:]}."), *cause, ("Decoder", f"{run} {left}")]


def _comparison(own: BlockError | None, plain: BlockError | None) -> str:
    if plain is None:
        return f"Successive cancellation decodes this block{' too' * (own is None)}."
    where = label(Place("receiver", plain.leaf, plain.copy).name)
    return f"Successive cancellation fails on this block{' too' * (own is not None)}, at {where}."


def keys(why: Findings) -> dict[str, Any]:
    heard = why.details.get("heard")
    return {"wrong_bits": list(why.wrong_bits)} | ({"heard": list(map(for_json, heard))} if heard else {})


def method(block: Block) -> Method:
    return Method(find, of_result, paragraphs, erasure_words.display, keys, of_result)
