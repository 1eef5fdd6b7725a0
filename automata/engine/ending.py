"""Turns the state in which a run has stopped into its error and its `Result`."""

from __future__ import annotations

from typing import Any

from automata.engine.assembly import Assembly
from automata.engine.own_devices import Watch
from automata.engine.result import Result, Transcript
from automata.engine.stations import Station
from automata.model.blocks.block import Block
from automata.model.blocks.observed import with_observed_noise
from automata.model.errors import BlockError, WiringError
from circuits import Circuit


def account_for(
    failure: BaseException | None, station: Station, watches: list[Watch]
) -> BaseException | None:
    """What the run raises for an automaton's exception. Raising `BlockError` counts as an activation."""
    board = station.board
    watch = next((each for each in watches if each.ports is station), None)
    if isinstance(failure, BlockError):
        board.count(station.crew, station.place)
        if watch is not None:
            watch.note_raising()
        elif board.log is not None:
            rule = station.device.rules[board.counts[station.crew.first + station.place] - 1]
            board.log.write(station, rule, ())
    elif failure is not None and not isinstance(failure, WiringError):
        if watch is not None:
            return watch.blamed(failure)
        failure.add_note(f"raised by {station.name} at tick {station.tick:,}")
    return failure


def conclude(assembly: Assembly, block: Block, raised: BlockError | None, rewired: Circuit | None) -> Result:
    """The result of a run that has just ended. `rewired` is a copy of its circuit, if that was changed."""
    board, transcript = assembly.board, None
    if block.changes:
        block = board.alphabet.block = with_observed_noise(block, _passages(assembly))
    if board.log is not None and board.log.transcript is not None:
        devices = {watch.ports.name: watch.name for watch in assembly.watches}
        transcript = Transcript(tuple(board.log.transcript), rewired, devices)
    result = Result(
        block,
        activations=dict(board.totals),
        ticks=board.tick(board.env.now if raised else board.sent_last),
        _transcript=transcript,
        passes=board.pass_number,
        **_as_sent(block, board.alphabet.outcome(board.words, raised)),
    )
    if (error := result.block_error) is not None:
        error.block, error._result = block, result if transcript else None
    return result


def _as_sent(block: Block, outcome: dict[str, Any]) -> dict[str, Any]:
    """Restate the outcome of a rate-matched code in the E bits sent, not the mother code's N."""
    if (sent := block.transmission) is None:
        return outcome
    words = {name: sent.matching.word(outcome[name]) for name in ("codeword", "estimate")}
    ratios = {"llr": sent.llr} if "llr" in outcome else {}
    return outcome | words | ratios | {"received": sent.received(outcome["codeword"])}


def _passages(assembly: Assembly) -> dict[int, tuple[str | None, str]]:
    """What went into each channel, and what came out. A user's channel that sent nothing gave `?`."""
    words, passages = assembly.board.words, {}
    own = {watch.ports.name for watch in assembly.watches}
    for number, (taken, sent) in enumerate(zip(words.codeword, words.received, strict=True)):
        name = f"channel:{number}"
        if sent is not None or name in own:
            index = assembly.board.layout.attributes(name).get("index", number)
            passages[index] = getattr(taken, "text", None), getattr(sent, "text", "?")
    return passages
