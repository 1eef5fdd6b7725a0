"""The sections in their order, and the files that they become."""

from collections.abc import Callable
from pathlib import Path

from automata.paper import future, pictures, propositions, relatives, stopping, timing, tradeoff
from automata.paper.section import Section
from automata.paper.study import Study
from automata.paper.style import plot_svg
from circuits.support.storage import files

SECTIONS: tuple[Callable[[Study], Section], ...] = (
    stopping.exact_table,
    stopping.sampled_table,
    timing.timing,
    propositions.propositions,
    propositions.inequality,
    relatives.relatives,
    future.three_channels,
    tradeoff.tradeoff,
    pictures.growth,
    pictures.process,
    pictures.assembled,
    pictures.gallery,
)


def write_section(section: Section, folder: Path) -> None:
    files.write_text(folder / f"{section.name}.csv", section.table.csv())
    if section.plot is not None:
        files.write_text(folder / f"{section.name}.svg", plot_svg(section))
    for panel in section.panels:
        for name, picture in panel.pictures.items():
            files.write_text(folder / name, picture)
