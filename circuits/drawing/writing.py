"""Which writer a file's extension calls for."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from circuits.channels import AnyChannel
from circuits.circuit import Circuit
from circuits.drawing import graphml, tikz
from circuits.drawing.circuit_picture import circuit_picture
from circuits.drawing.shapes import Picture
from circuits.drawing.snapshot import Snapshot
from circuits.drawing.svg import svg
from circuits.drawing.textbook import Sent, textbook_picture
from circuits.drawing.tree_picture import tree_picture
from circuits.lengths.fitted import AnyCode
from circuits.support.errors import InputError, quote
from circuits.support.storage import files

EXTENSIONS = (".svg", ".pdf", ".png", ".gif", ".tikz", ".tex", ".graphml")


class Drawing(NamedTuple):
    """Something to draw. Only the form that the file needs is made, since each has its own limit."""

    picture: Callable[[], Picture]
    graph: Callable[[], nx.DiGraph[str]]

    @classmethod
    def of_tree(
        cls, code: AnyCode, erasure: AnyChannel | None, subcodes: bool, run: Snapshot | None = None
    ) -> Drawing:
        return cls(
            lambda: tree_picture(code, erasure, subcodes, run), lambda: graphml.tree_graph(code, erasure)
        )

    @classmethod
    def of_circuit(cls, circuit: Circuit, subcodes: bool, run: Snapshot | None = None) -> Drawing:
        return cls(
            lambda: circuit_picture(circuit.fitted or circuit.code, subcodes, run, circuit.order),
            lambda: graphml.circuit_graph(circuit, run),
        )

    @classmethod
    def of_textbook(cls, circuit: Circuit, sent: Sent | None) -> Drawing:
        return cls(
            lambda: textbook_picture(circuit.fitted or circuit.code, sent, circuit.order),
            lambda: graphml.circuit_graph(circuit),
        )

    def write(self, path: files.FilePath, plain_ids: bool = False) -> None:
        kind = extension(path)
        if plain_ids and kind != ".graphml":
            raise InputError("plain_ids is for GraphML; leave it out, or write a .graphml file")
        with files.replacing(path) as draft:
            draft.write_bytes(self._spell(kind, plain_ids))

    def _spell(self, kind: str, plain_ids: bool) -> bytes:
        if kind == ".graphml":
            return graphml.graphml(self.graph(), plain_ids).encode()
        return spell(self.picture(), kind)


def spell(picture: Picture, kind: str) -> bytes:
    """The file of one picture."""
    if kind in (".pdf", ".png", ".gif"):
        from circuits.drawing import sheet  # Matplotlib is slow to import

        if kind == ".gif":
            return sheet.gif([picture])
        return sheet.pdf(picture) if kind == ".pdf" else sheet.png(picture)
    return {".svg": svg, ".tikz": tikz.tikz, ".tex": tikz.latex}[kind](picture).encode()


def extension(path: files.FilePath) -> str:
    """
    >>> extension("Figure.SVG"), extension("-")
    ('.svg', '.svg')
    """
    kind = files.picture_suffix(path)
    if kind not in EXTENSIONS:
        choices = f"{', '.join(EXTENSIONS[:-1])} or {EXTENSIONS[-1]}"
        raise InputError(f"a drawing's file name must end in {choices}; got {quote(Path(path).name)}")
    return kind
