"""The tables of `info`: the stages of 5G, τ, the special subtrees, the leaves at the cut, and the tree."""

from automata.cli.printing.output import say, say_table
from circuits import Code, FittedCode, Vertex
from circuits.analysis.margins import Margins, RatedLeaf
from circuits.analysis.subcodes import PARITY, REPETITION, subcodes
from circuits.channels import Medium
from circuits.code import leaf_count
from circuits.lengths.chain import Chain
from circuits.lengths.figures import vertex_z
from circuits.lengths.fitted import AnyCode, chain_of, mother_of
from circuits.lengths.stages import stages_of
from circuits.support.text.words import (
    count,
    fraction,
    indented_tree,
    indexed_label,
    small_number,
    vertex_label,
)
from circuits.trees.notation import path_number

_MOST_LEAVES_DRAWN = 32


def say_tables(code: AnyCode, channel: Medium, found: Margins) -> None:
    mother, chain = mother_of(code), chain_of(code)
    if chain:
        _say_stages(chain)
    rows = [(t, f"{int(p * 2**t):,}", fraction(p)) for t, p in mother.tau_distribution.items()]
    say_table(["τ", "leaves", "probability"], rows, [2])
    say()
    _say_subcodes(mother)
    _say_margins(found, "bits of the K" if chain else "message bits")
    is_drawn = leaf_count(mother) <= _MOST_LEAVES_DRAWN
    if is_drawn:
        _say_tree(mother, vertex_z(code, channel))
    else:
        say("The tree is too large to show here; --json lists every leaf with its Z.")
    if isinstance(code, FittedCode) and (is_drawn or leaf_count(mother) < mother.length):
        say("The copies of a vertex may differ under the fit, so each Z is their mean.")


def _say_stages(chain: Chain) -> None:
    rows = [
        (stage.name, f"{stage.segments} × " * (stage.segments > 1) + f"{stage.size:,}", stage.clause)
        for stage in stages_of(chain)
    ]
    heading = ["stage", "bits after it", "clause of TS 38.212"]
    say_table(heading, [("message", f"{chain.message_bits:,}", ""), *rows], left=[0, 2])
    say()


def _say_margins(found: Margins, carried: str) -> None:
    tables = (
        ("weakest utilized", carried, found.weakest),
        ("best frozen", "would carry", found.best_frozen),
    )
    for heading, last, leaves in tables:
        rows = [
            (vertex_label(leaf.path), leaf.index, small_number(leaf.log2_erasure), _carried(leaf))
            for leaf in leaves
        ]
        if rows:
            say_table([f"{heading:16}", "index", "Z", last], rows, left=[0, 2, 3])
            say()


def _carried(leaf: RatedLeaf) -> str:
    if not leaf.bits:
        return count(leaf.copies, "bit")
    return str(leaf.bits[0]) if leaf.copies == 1 else f"{leaf.bits[0]}-{leaf.bits[-1]}"


def _say_subcodes(code: Code) -> None:
    found = subcodes(code)
    kinds = {kind: [each.devices for each in found if each.kind == kind] for kind in (REPETITION, PARITY)}
    if found:
        rows = [(kind, f"{len(devices):,}", f"{sum(devices):,}") for kind, devices in kinds.items()]
        say_table(["special subtrees", "count", "devices"], rows, left=[0])
        say()


def _say_tree(code: Code, erasures: dict[str, float]) -> None:
    vertices = list(code.vertices())
    marks = {each.path: f"; {each.kind} of length {each.length}" for each in subcodes(code)}
    branches = indented_tree([(len(vertex.path), vertex_label(vertex.path)) for vertex in vertices])
    rows = [
        (branch, f"{erasures[vertex.path]:.8g}", vertex.role, _holds(vertex) + marks.get(vertex.path, ""))
        for branch, vertex in zip(branches, vertices, strict=True)
    ]
    if all(indexed_label(vertex.path) == vertex_label(vertex.path) for vertex in vertices):
        say_table(["tree", "Z", "role", ""], rows, left=[0, 1, 2, 3])
    else:  # a column is narrower than an index in each label
        numbered = [
            (row[0], path_number(each.path), *row[1:]) for row, each in zip(rows, vertices, strict=True)
        ]
        say_table(["tree", "index", "Z", "role", ""], numbered, left=[0, 2, 3, 4])


def _holds(vertex: Vertex) -> str:
    if vertex.role == "split":
        return count(vertex.copies, "device")
    copies, last = count(vertex.copies, "copy", "copies"), vertex.first_bit + vertex.copies - 1
    if vertex.role == "frozen":
        return copies
    return f"{copies}: bit {last}" if vertex.copies == 1 else f"{copies}: bits {vertex.first_bit}-{last}"
