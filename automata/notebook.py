"""In a notebook, a run shows the player."""

from automata.engine.result import Result
from automata.engine.simulation import Simulation
from automata.records.record import Record


def _player(run: Simulation | Result | Record) -> str | None:
    from automata.player.page import notebook_html

    if isinstance(run, Simulation) and run.block.changes and not run.done.triggered:
        return (
            "<p>This run has its own devices or wiring, so the player can show it only once it has ended.</p>"
        )
    return notebook_html(run)


def attach_displays() -> None:
    for kind in (Simulation, Result, Record):
        kind._repr_html_ = _player  # type: ignore[union-attr]
