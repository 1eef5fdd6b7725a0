"""`explain --against`: from the options and a file to a comparison, and a way to see it in the player."""

import textwrap
from dataclasses import replace
from pathlib import Path

import numpy as np

from automata.choosing.blocks import BlockOptions
from automata.choosing.commands import typed_again
from automata.cli.printing.facts import code_facts
from automata.cli.printing.output import say, say_facts, say_json
from automata.diagnosis.against import words
from automata.diagnosis.against.comparing import Comparison, compare
from automata.diagnosis.against.following import require_followed
from automata.diagnosis.against.reading import read_dump
from automata.model.blocks.block import Block
from automata.model.blocks.ratios import written
from automata.model.decoding.base import Scheme
from automata.records.record import Record
from circuits import Code, InputError
from circuits.lengths.fitted import mother_of
from circuits.support import limits
from circuits.support.orders import channel_numbers
from circuits.trees.full import full_tree

_WIDTH = 100
_NO_ERASURES = "--against compares log-likelihood ratios, and the erasure channel has none"


def say_comparison(options: BlockOptions, path: Path, json: bool) -> None:
    """Hold the ratios in the file at `path` against those of our decoder."""

    def warn(remark: str) -> None:
        if not remark.startswith("with no --message"):  # what was sent plays no part
            options.warn(remark)

    if options.given("erase", "received") or (options.given_axis and options.given_channel.erases):
        raise InputError(f"{_NO_ERASURES}; choose a noisy channel, or give --llr")
    block = None
    if options.given("llr", "flip", "seed", "until_error", "replay"):
        if not (options.given_axis or options.given("llr", "replay")):
            raise InputError(f"{_NO_ERASURES}; add --ebn0, --esn0 or --crossover")
        block = replace(options, warn=warn).chosen_block(_require_length)
        if block.medium.erases:
            raise InputError(f"{_NO_ERASURES}; replay a block of a noisy channel")
        if block.seed is not None and not options.given("seed", "replay"):
            raise InputError(
                "these options draw a new block each time; add the --seed of yours, or give --llr"
            )
        code, scheme, order = block.code, block.scheme, block.order
    else:
        noisy = replace(options, llr="")
        code, scheme, order = mother_of(noisy.runnable_any(_require_length)), noisy.scheme, noisy.chosen_order
    require_followed(scheme)
    if not code.depth:
        raise InputError("--against needs a code with a device, and this one has N = 1")
    dump = read_dump(path, code, scheme.fixed, options.warn)
    if block is None and len(dump.values) <= code.depth:
        raise InputError(
            f"{path} does not have the channel's row, so give the block: --llr with its ratios or their "
            "file, or its channel and --seed"
        )
    exact = bool(scheme.keys.get("exact"))
    ratios = None if block is None else block.ratios
    found = compare(dump, code, ratios, order=order, exact=exact, fixed=scheme.fixed)
    step, command = _in_the_player(options, block, scheme, found)
    if json:
        say_json({"code": str(code), **scheme.keys, **words.as_dict(found), "step": step, "serve": command})
        return
    rule = f"min-sum in fixed point {scheme.fixed}" if scheme.fixed else "exact" if exact else "min-sum"
    source = "that of the options" if block else "the channel's row of the file"
    facts = [*code_facts(block.sent_code if block else code), ("rule 1", rule), ("block", source)]
    say_facts([*facts, ("file", path), *words.layout_facts(found)])
    for paragraph in words.paragraphs(found):
        lines = paragraph.splitlines()
        say(
            "\n"
            + "\n".join(
                textwrap.fill(each, _WIDTH, subsequent_indent="    " * (each[0] == " ")) for each in lines
            )
        )
    if command:
        say(f"\nTo see that step of our decoder in the player:\n  {command}")
    elif found.course.difference:
        say(f"\nThe player shows codes up to N = {limits.DRAWING_LENGTH}, so it cannot show this step.")


def _require_length(length: int) -> None:
    limits.require_length(length, limits.RECORD_LENGTH, "--against", "try your decoder on a shorter code")


def _in_the_player(
    options: BlockOptions, block: Block | None, scheme: Scheme, found: Comparison
) -> tuple[int | None, str | None]:
    """The step at which our decoder has the first value that differs, and the command that opens it."""
    first, code = found.course.difference, found.code
    if first is None or code.length > limits.DRAWING_LENGTH:
        return None, None
    place = words.place_of(found, first)
    roles = {vertex.path: vertex.role for vertex in code.vertices()}
    is_ours = place.vertex in roles and (roles[place.vertex] == "split") == (place.kind != "receiver")
    is_same_run = block is not None and not block.crc and (first.depth or block.order == found.layout.order)
    if block is not None and is_ours and is_same_run and options.replay is None and not block.transmission:
        shown = replace(block, keep_going=True)
        typed = typed_again(replace(options, keep_going=True), block, scheme)
    else:  # the options do not have this block, or their tree is pruned above the device
        tree = code if is_ours else Code(full_tree(~np.isin(np.arange(code.length), code.frozen)))
        order, unit = found.layout.order, 2**scheme.fixed.fraction if scheme.fixed else 1
        ratios = [found.channel[row] / unit + 0.0 for row in channel_numbers(code.length, order)]
        keys = {key: scheme.keys[key] for key in ("exact", "fixed") if scheme.keys.get(key)}
        again = BlockOptions(code=str(tree), llr=written(ratios), order=order, keep_going=True, **keys)
        shown = replace(again, warn=lambda text: None).chosen_block()
        typed = typed_again(again, shown, shown.scheme)
    own = [each.step for each in Record(shown).activations if each.automaton == place.name]
    step = own[first.vertex % 2 if place.kind == "decoder" else 0]
    return step, f"polar-automata serve {typed} --step {step}"
