"""A record as the data that the page shows. static/run/recording.js names the columns of each table."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from math import isfinite
from typing import Any

from automata.choosing.blocks import as_text
from automata.diagnosis import report
from automata.diagnosis.explanation import explain
from automata.diagnosis.findings import Offer
from automata.engine.activation import rule_of, situation
from automata.engine.simulation import REWIRED
from automata.model.alphabets.rules import Output, Rule
from automata.model.soft import shown
from automata.player.address import Address, most_passes_shown
from automata.player.faces import face_of
from automata.player.faces.face import Face, Share
from automata.player.faces.lens import Lens
from automata.player.lessons import NO_LESSONS, Catalogue
from automata.player.scenes.fits import fit_part, sizes
from automata.player.scenes.passes import Wires, later_passes, pass_heading
from automata.player.scenes.questions import questions
from automata.player.scenes.snapshots import error_step, failure, sent_bits, step_number
from automata.player.scenes.textbook import textbook
from automata.records.phases import phases
from automata.records.record import Record
from circuits import InputError
from circuits.analysis.subcodes import subcodes
from circuits.analysis.systematic import message_channels
from circuits.channels import Medium
from circuits.drawing.circuit_picture import bit_letter, idle_mark
from circuits.drawing.layout import GLYPHS, SIZES, STUB, Layout, Node, spans
from circuits.drawing.looks import BIT_LOOKS, EDGE
from circuits.drawing.tree_picture import vertex_erasures
from circuits.lengths.fitted import AnyCode, chain_of, mother_of
from circuits.lengths.matching import Matching
from circuits.support.orders import Order
from circuits.support.text.words import abridge_apart, count, indexed_label, vertex_label

Json = dict[str, Any]

_layout = lru_cache(maxsize=4)(Layout)  # most edits keep the code


def scene(
    address: Address,
    record: Record | None = None,
    *,
    nearest_step: bool = False,
    catalogue: Catalogue = NO_LESSONS,
) -> Json:
    """All that the player needs to show the run at an address, as JSON.

    With `nearest_step`, a step past the end stands for the end, as it must after an edit.
    """
    block, code = address.block, address.block.code
    if REWIRED in block.changes:
        raise InputError("the player draws a code's own wiring, so it cannot show a run on a changed graph")
    lesson = None
    if address.lesson is not None:
        lesson = catalogue.shown(address.lesson, address.page, block)
    record = Record(block) if record is None else record
    face, layout = face_of(block), _layout(code, block.order)
    lens = face.lens(record)
    nodes = {name: index for index, name in enumerate(layout.nodes)}
    vertices = {vertex.path: index for index, vertex in enumerate(code.vertices())}
    carriers = message_channels(code, block.order).tolist() if block.systematic else []
    matching = block.transmission.matching if block.transmission else None
    return {
        "address": address.fields(),
        "step": step_number(record, address.step, nearest=nearest_step),
        "code": _code(block.sent_code, face.summary, block.order),
        **fit_part(face),
        "sentBits": sent_bits(record),
        "erased": face.harmed(record),
        "face": face.as_json(),
        "looks": _looks(lens, face),
        "decisions": [(nodes[name], *rest) for name, *rest in face.decisions(record)],
        "systematic": block.systematic,
        "layout": {
            "rows": layout.rows,
            "halfWidth": layout.half_width,
            "headings": layout.headings(),
            "sizes": SIZES,
            "glyphs": GLYPHS,
            "stub": STUB,
            "edge": EDGE,
        },
        "vertices": _vertices(block.sent_code, face.channel),
        "nodes": [_node(node, layout.rows, vertices, carriers, matching) for node in layout.nodes.values()],
        "tracks": list(_tracks(Wires(lens, face, 1), layout, nodes)),
        **later_passes(lens, face, layout),
        **_steps(lens, nodes),
        "decoder": lens.panel(nodes),
        "phases": [
            (each.first_step, f"{pass_heading(record, each.first_step)}{each.who}: {_short(each.what)}")
            for each in phases(record.activations, block)
        ],
        "failure": _failure(record, layout, nodes),
        "questions": questions(record),
        "outcome": _outcome(record),
        "lesson": lesson,
        "textbook": textbook(record),
        "warnings": address.warnings,
    }


def _looks(lens: Lens, face: Face) -> list[tuple[object, ...]]:
    """The look of each symbol that the page may show, listed under the text that people read."""
    symbols = {shown(each): each for each in sorted({*BIT_LOOKS, *dict(face.key), *lens.symbols()})}
    return [(text, *face.look(symbol)) for text, symbol in symbols.items()]


def _short(sentence: str) -> str:
    return " ".join(abridge_apart(sentence.split(), 17))


@lru_cache(maxsize=4)
def _code(whole: AnyCode, channel: str, order: Order) -> Json:
    code = mother_of(whole)
    full = code.length * code.depth
    saving = "a full tree, so nothing is saved"
    if code.devices < full:
        saving = f"saves {100 - 100 * code.devices / full:.3g}% of a full tree's {full:,}"
    return {
        "text": str(code),
        "summary": f"{sizes(whole)}, {channel}"
        + ", natural order" * (order == "natural" and not chain_of(whole)),
        "depth": code.depth,
        "devices": code.devices,
        "fullDevices": full,
        "count": f"N·E[τ] = {code.length} × {float(code.expected_tau):.10g} = {code.devices:,}",
        "saving": saving,
    }


@lru_cache(maxsize=4)
def _vertices(whole: AnyCode, channel: Medium | None) -> list[tuple[object, ...]]:
    code = mother_of(whole)
    erasures, labels = ({}, {}) if channel is None else vertex_erasures(whole, channel)
    marks = {
        each.path: f"{each.kind} of length {each.length}, {count(each.devices, 'device')}"
        for each in subcodes(code)
    }
    return [
        (
            path,
            vertex_label(path),
            role,
            top,
            rows,
            round(erasures.get(path, 0), 3),
            labels.get(path, "–"),
            marks.get(path),
            indexed_label(path),
        )
        for (path, role, _, _), top, rows in spans(code)
    ]


def _node(
    node: Node, rows: int, vertices: Mapping[str, int], carriers: list[int], matching: Matching | None
) -> tuple[object, ...]:
    (kind, path, number), mark = node.place, idle_mark(node, rows, carriers, matching)
    bit = carriers.index(number) if kind == "channel" and number in carriers else node.bit
    label = matching.label(number) if matching and kind == "channel" else node.place.label
    return label, kind, vertices[path], number, node.role, bit, mark, node.x, node.y


def _tracks(wires: Wires, layout: Layout, nodes: Mapping[str, int]) -> Iterator[tuple[object, ...]]:
    for source, target, points in layout.tracks:
        corners = list(chain.from_iterable(points))
        yield (
            nodes[source],
            nodes[target],
            corners,
            wires.passage(source, target),
            wires.passage(target, source),
        )


def _steps(lens: Lens, nodes: Mapping[str, int]) -> Json:
    """A few dozen situations, each a rule with its symbols, cover every step."""
    numbers: dict[object, int] = {}
    record, steps, situations = lens.record, [], []
    for activation in record.activations:
        tick, automaton, symbols = activation.tick, activation.automaton, activation.symbols
        names = lens.names(activation)
        if (key := (situation(activation), names)) not in numbers:
            numbers[key], rule = len(numbers), rule_of(activation)
            givens, outputs = _lettered(rule, names, record.block.systematic)
            situations.append(
                {
                    "rule": rule.name,
                    "deed": rule.tell(*symbols),
                    "givens": givens,
                    "outputs": [output._asdict() for output in outputs],
                    "kept": [(letter, shown(each)) for letter, each in lens.kept(activation).items()],
                }
            )
            if remembered := lens.remembered(activation):
                situations[-1]["remembers"] = (remembered[0], shown(remembered[1]))
        steps.append((nodes[automaton], tick, numbers[key]))
    return {"steps": steps, "situations": situations}


def _lettered(
    rule: Rule, symbols: Sequence[str], systematic: bool
) -> tuple[list[tuple[str, str]], list[Output]]:
    """A rule's givens and outputs. The page keeps û for a decoder's wire, so a receiver's is renamed."""
    givens, outputs = rule.givens(symbols), rule.outputs(symbols)
    if rule.kind != "receiver" or "û" not in dict(givens):
        return givens, outputs
    letter = bit_letter("receiver", systematic) if rule.keeps else "guess"
    return (
        [(letter, symbol) for _, symbol in givens],
        [output._replace(working=output.working.replace("û", letter)) for output in outputs],
    )


def _failure(record: Record, layout: Layout, nodes: Mapping[str, int]) -> Json | None:
    if record.result.block_error is None:
        return None
    why = explain(record.result)
    found, face = failure(why), face_of(record.block)
    shares = face.shares(why)
    most = most_passes_shown(record.block.code.length)
    offers = [each for each in why.offers if (each.scheme.most_passes(why.block.medium.erases) or 1) <= most]
    return {
        "step": error_step(record),
        "receiver": nodes[found.receiver],
        "chain": [index for index, track in enumerate(layout.tracks) if track[:2] in found.chain],
        "cause": found.cause,
        "repair": found.repair,
        "paragraphs": report.paragraphs(why),
        "shares": _bars(shares),
        "better": _offer(offers[0]) if offers else None,
        **face.remarks(record, why),
    }


def _offer(offer: Offer) -> Json:
    """The words on its button, and the keys of the address that choose its decoder."""
    return {"words": offer.button, "fields": as_text(offer.scheme.keys)}


def _bars(shares: Mapping[int, Share]) -> list[tuple[int, str, float]]:
    """The largest first: each channel, its share, and that as a part of the largest finite one."""
    most = max((abs(value) for value, _ in shares.values() if isfinite(value)), default=0) or 1
    ranked = sorted(shares.items(), key=lambda each: -abs(each[1].value))
    return [(channel, text, round(max(-1, min(value / most, 1)), 2)) for channel, (value, text) in ranked]


def _outcome(record: Record) -> str:
    result = record.result
    if not result.block.message:
        return "The run is over. This code has no message bits."
    sent, decoded = abridge_apart([result.block.message, result.decoded], 33)
    if result.block_error is None and result.decoded != result.block.message:
        return f"The run is over, but {decoded} is not the message that was sent, {sent}."
    if result.block_error is None:
        source = ", read from the estimate of the codeword" * result.block.systematic
        return f"The whole message arrived{source}: {decoded}."
    return face_of(result.block).outcome(record)
