"""`draw`: a circuit or a tree, as a picture or a graph file; or a chart of polarization."""

from pathlib import Path
from typing import Annotated

import typer

from automata import Record
from automata.choosing.blocks import BlockOptions
from automata.choosing.codes import CodeOptions, no_limit
from automata.choosing.options import declared
from automata.cli.printing.facts import block_facts, code_facts, order_facts
from automata.cli.printing.output import say_facts
from automata.player.faces import face_of
from automata.player.scenes.charts import CHARTS, chart
from automata.player.scenes.frames import Frame, Steps, frame_pictures
from automata.player.scenes.snapshots import sent, snapshot
from circuits import Circuit, InputError
from circuits.code import leaf_count
from circuits.drawing import slides
from circuits.drawing.graphml import require_graph_leaves, require_graph_length
from circuits.drawing.layout import require_drawable_circuit, require_drawable_tree
from circuits.drawing.textbook import require_textbook_length
from circuits.drawing.writing import Drawing, extension, spell
from circuits.lengths.fitted import mother_of, order_of
from circuits.support.running.work import working
from circuits.support.storage import files, streams
from circuits.support.text.words import count

#: The options that ask for a run. The order is the circuit's too.
_OF_A_BLOCK = [name for name in declared(BlockOptions) if name not in (*declared(CodeOptions), "order")]


def draw(
    options: BlockOptions,
    output: Annotated[
        Path,
        typer.Option(metavar="FILE", help="Write a .svg, .pdf, .png, .gif, .tikz, .tex or .graphml."),
    ],
    tree: Annotated[
        bool, typer.Option("--tree", help="Draw the tree, with each Z, not the circuit.")
    ] = False,
    textbook: Annotated[
        bool, typer.Option("--textbook", help="Draw the encoder with ⊕, and its generator matrix.")
    ] = False,
    step: Annotated[
        str | None,
        typer.Option(
            metavar="STEP",
            help="Show a run after this many activations, at error or at end; "
            "or as frames: 20-30, phases, phases:20-30.",
        ),
    ] = None,
    subcodes: Annotated[
        bool, typer.Option("--subcodes", help="Mark repetition and single-parity-check subtrees.")
    ] = False,
    plain_ids: Annotated[
        bool, typer.Option("--plain-ids", help="In GraphML: ids with no +, which JGraphT requires.")
    ] = False,
    polarization: Annotated[
        str | None,
        typer.Option(metavar="CHART", help=f"Draw a chart for --depth and --erasure: {', '.join(CHARTS)}."),
    ] = None,
) -> None:
    """Draw a code's circuit or tree, bare or at any step of a run.

    Example:
      polar-automata draw --tree --output tree.svg
      polar-automata draw --message 10 --erase 4-7 --step error --output lost.pdf
      polar-automata draw --erase 2,3,6 --step phases --output slides.pdf
    """
    options.spare_inputs(output)
    if polarization is not None:
        flags = {"--tree": tree, "--textbook": textbook, "--subcodes": subcodes, "--plain-ids": plain_ids}
        others = [flag for flag, given in (flags | {"--step": step is not None}).items() if given]
        _draw_chart(polarization, options, others, output)
        return
    is_picture = extension(output) != ".graphml"
    if subcodes and not is_picture:
        raise InputError("--subcodes marks a picture, and GraphML is none; `info --json` lists the subtrees")
    if plain_ids and is_picture:
        raise InputError("--plain-ids is for GraphML; leave it out, or write a .graphml file")
    if textbook and (tree or subcodes or step is not None or not is_picture):
        raise InputError("--textbook stands alone; leave out --tree, --subcodes, --step and GraphML")
    runs = step is not None or bool(options.given(*_OF_A_BLOCK))
    steps = Steps.read(step if step is not None else "phases" if extension(output) == ".gif" else "end")
    many = runs and steps.many and not textbook
    if many:
        slides.require_many(output)
    require_length = require_drawable_circuit if is_picture else require_graph_length
    require_length = require_textbook_length if textbook else require_length
    require_leaves = require_drawable_tree if is_picture else require_graph_leaves
    # A full tree has N leaves; others may have far fewer.
    if tree and options.length and not options.is_fitted and not options.given("prune", "cheapest"):
        require_leaves(options.length)
    limit = no_limit if tree else require_length
    block = options.chosen_block(limit) if runs else None
    code = block.sent_code if block else options.chosen_any(limit)
    mother = mother_of(code)
    channel = face_of(block).channel if block else options.channel
    order = block.order if block else order_of(code, options.chosen_order)
    record = Record(block) if block else None
    frames = [] if record is None or textbook else steps.frames(record)
    wrote = str(output)
    if record is not None and many:
        slides.require_frames(len(frames), leaf_count(mother) if tree else mother.length)
        paths = slides.paths(output, [frame.step for frame in frames], len(record))
        options.spare_inputs(*paths)
        slides.write(frame_pictures(record, frames, tree, subcodes), len(frames), paths)
        wrote = f"{paths[0]} to {paths[-1]}" if paths[1:] else str(paths[0])
        wrote += f" ({count(len(frames), 'frame')})"
    else:
        if textbook:
            drawing = Drawing.of_textbook(
                Circuit(code, order=order), None if record is None else sent(record)
            )
        elif record is not None and is_picture:
            drawing = _still(record, frames[0], tree, subcodes)
        elif tree:
            drawing = Drawing.of_tree(code, channel, subcodes)
        elif record is not None:
            drawing = Drawing.of_circuit(
                record.circuit, subcodes, snapshot(record, frames[0].step, whole=True)
            )
        else:
            drawing = Drawing.of_circuit(Circuit(code, order=order), subcodes)
        with working("drawing"):
            drawing.write(output, plain_ids)
    if streams.descriptor(output) != 1:
        classical = options.length is not None
        bare = code_facts(code) + ([] if tree else order_facts(order, classical))
        say_facts([*(block_facts(block, classical=classical) if block else bare), ("wrote", wrote)])


def _draw_chart(name: str, options: BlockOptions, others: list[str], output: Path) -> None:
    """Draw the polarization chart. Its default depth and erasure are those that the player opens on."""
    if extra := [
        each for each in (*options.given(), *others) if each not in options.given("depth", "erasure")
    ]:
        raise InputError(f"--polarization takes only --depth and --erasure; leave out {', '.join(extra)}")
    if (kind := extension(output)) == ".graphml":
        raise InputError("a chart is a picture, and GraphML is none; write a .svg, .pdf or .png")
    with working("drawing"):
        depth = 10 if options.depth is None else options.depth
        picture = chart(name, options.given_channel.bhattacharyya, depth)
        with files.replacing(output) as draft:
            draft.write_bytes(spell(picture, kind))
    if streams.descriptor(output) != 1:
        say_facts([("chart", picture.title), ("wrote", str(output))])


def _still(record: Record, frame: Frame, tree: bool, subcodes: bool) -> Drawing:
    """One frame, of the size that all frames of its run have."""
    return Drawing(
        lambda: next(frame_pictures(record, [frame], tree, subcodes)), lambda: record.circuit.graph
    )
