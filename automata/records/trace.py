"""The trace file: JSON Lines whose first line fixes the run, and whose other lines are its activations."""

from __future__ import annotations

import json
import math
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import Any

from automata.engine.activation import Activation, rule_of
from automata.engine.replay import Run, replay
from automata.engine.result import Result
from automata.engine.simulation import Simulation
from automata.model.alphabets.rules import Rule
from automata.model.blocks.block import Block, as_sent, sent_received
from automata.model.blocks.observed import with_observed_noise
from automata.model.decoding.keywords import keywords_in, scheme_of
from automata.model.decoding.own import SavedDecoder
from automata.model.errors import BlockError
from automata.model.soft import SEPARATOR, for_json, is_soft
from circuits import Code
from circuits.channels import Medium, channel_of
from circuits.channels.own import Recorded
from circuits.lengths.fitted import AnyCode, fit_keys, fitted_by
from circuits.support.errors import InputError, PolarWarning, quote
from circuits.support.running.collector import collector_paused
from circuits.support.storage import files
from circuits.support.text import values
from circuits.support.text.names import KINDS, Place

FORMAT, VERSION = "polar-automata trace", 4


def write_trace(block: Run, path: files.FilePath) -> Result:
    """Run a block and write each activation to a trace file, even if the run ends in a `BlockError`.

    Args:
        block: The block, or a simulation, a result or a record. A run with your own devices needs one of the
            last three.
        path: The file to write. It is replaced only once the trace is whole.

    Returns:
        The result of the run.

    Raises:
        InputError: The file cannot be written.

    Examples:
        >>> write_trace(Block(Code("2FU"), "1", [0]), "run.jsonl").decoded
        '1'
    """
    simulation = replay(block)
    with trace_writer(simulation.block, path) as write:
        return simulation.finish(write)


def read_trace(path: files.FilePath) -> Block:
    """Read the block of a trace, run it again, and check each activation against the file.

    A file that was cut short gives a `PolarWarning`. A run with your own devices or a changed graph cannot be
    run again, so its block only has those `changes` and the noise that the trace shows.

    A channel or a decoder of your own comes back as its name alone. A block on such a channel replays from
    the recorded noise. For such a decoder, use `dataclasses.replace(block, decoder=…)`.

    Args:
        path: A file that `write_trace` or `run --trace` wrote.

    Returns:
        The block.

    Raises:
        InputError: The file cannot be read, is not a trace, or disagrees with the run.

    Examples:
        >>> block = Block(Code("2FU"), "1", [0])
        >>> _ = write_trace(block, "run.jsonl")
        >>> read_trace("run.jsonl") == block
        True
    """
    with closing(files.read_lines(path)) as all_lines:
        lines = (entry for entry in all_lines if not entry[1].startswith("#"))
        number, first = next((entry for entry in lines if entry[1].startswith("{")), (0, ""))
        if not first:
            raise InputError(f"{path} is not a trace: it has no line of JSON; `run --trace FILE` writes one")
        try:
            block = _block_of(first)
        except InputError as error:
            raise type(error)(f"{path}, line {number}: {error}") from None
        if block.changes or isinstance(block.scheme, SavedDecoder):
            return _observed(block, lines, path)
        if (second := next(lines, None)) is not None:
            with collector_paused():
                _compare(block, chain([second], lines), path)
        else:
            warnings.warn(
                f"{path} ends after its first line; replaying from that", PolarWarning, stacklevel=2
            )
    return block


def first_line(block: Block) -> str:
    """The line that fixes the whole run. A file with this line alone can be replayed."""
    new: dict[str, object] = {"delays": dict(block.delays), "changes": block.changes}
    new["received"] = block.stand_in and block.medium.erases and sent_received(replace(block, flipped=()))
    new["order"] = None if block.order == "paper" else block.order
    new = {key: value for key, value in new.items() if value} | _channel(block)
    new |= fit_keys(block.sent_code) | block.scheme.keys
    has_kinds = any(name in KINDS for name, _ in block.delays)
    has_classes = any(_is_class(new.get(key)) for key in ("channel", "decoder"))
    if block.stand_in and not block.medium.erases and _is_class(new.get("decoder")):
        new["decided"] = block.message  # which a reader could not work out again
    needs_3 = has_kinds or has_classes or block.scheme.repeats or block.scheme.fixed
    header = {
        "format": FORMAT,
        "version": 4 if block.transmission else 3 if needs_3 else 2 if new else 1,  # the oldest that can
        "code": str(block.code),
        "message": block.message,
        "erased": as_sent(block).erased,
        "keep_going": block.keep_going,
        "systematic": block.systematic,
        "erasure": block.erasure,
        "seed": block.seed,
    }
    if block.stand_in:
        del header["message"]
    if block.stand_in or not block.medium.erases:
        del header["erased"]
    if block.erasure is None:
        del header["erasure"]
    return json.dumps(header | new) + "\n"


def _is_class(name: object) -> bool:
    """Whether a channel or a decoder is a user's, which is named as `Class(field=value)`."""
    return isinstance(name, str) and name.isprintable() and bool(re.match(r"[^\s(]+\(", name))


def _channel(block: Block) -> dict[str, object]:
    keys = {} if block.channel is None else block.medium.keys
    if block.medium.erases:
        return keys
    _, flipped, llr = as_sent(block)
    doing = {"flipped": flipped} if llr is None else {"llr": list(map(for_json, llr))}
    return {**keys, "exact": block.exact, **doing}


def line(activation: Activation) -> str:
    step, tick, automaton, _, symbols = activation
    rule = rule_of(activation)
    when = f'"step": {step}, "tick": {tick}'
    if activation.pass_number > 1:
        when += f', "pass": {activation.pass_number}'
    return f'{{{when}, "automaton": "{automaton}", {_tail(rule, rule.shape, symbols)}\n'


@lru_cache(maxsize=1024)  # on the erasure channel, a few dozen situations cover every run
def _tail(rule: Rule, _shape: object, symbols: Sequence[str]) -> str:
    consumed = dict(zip(rule.takes, symbols, strict=False))
    return json.dumps({"rule": rule, "consumed": consumed, "sent": rule.sent(symbols)})[1:]


@contextmanager
def trace_writer(block: Block, path: files.FilePath) -> Iterator[Callable[[Activation], object]]:
    """An observer for `Simulation.finish` that writes each activation as it happens."""
    with files.replacing(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.write(first_line(block))
        yield lambda activation: file.write(line(activation))


def _block_of(text: str) -> Block:
    header = _json_object(text)
    if text.strip() == "{":
        raise InputError("this JSON is spread over lines, and a trace has each object whole on one line")
    if header is None:
        raise InputError(
            "the first line of the trace is cut short or damaged, and nothing else fixes the run"
        )
    if str(header.get("format")).lower() != FORMAT:
        raise InputError("this is not the first line of a trace; `run --trace FILE` writes one")
    if values.whole(header.get("version"), "the trace's version", least=1) > VERSION:
        raise InputError(
            f"the trace has format version {quote(header['version'])}, and this program reads up to "
            f"{VERSION}; upgrade polar-automata"
        )
    changes = header.get("changes") or []
    if not isinstance(changes, list) or not all(isinstance(each, str) for each in changes):
        raise InputError(f'the trace\'s "changes" must be a list of strings; got {quote(changes)}')
    header = {"delays": {}, "systematic": False, "erasure": 0.5, "seed": None, **header}
    medium = _channel_of(header)
    if is_decided := "decided" in header and _is_class(header.get("decoder")):
        header["message"] = header.get("decided")
    types: dict[str, type] = {"message": str, "erased": list}
    if "received" in header:
        types = {"received": str}
    elif "llr" in header or medium.harm == "llr":
        types = {"llr": list, "exact": bool} | ({"message": str} if "message" in header else {})
    elif medium.harm == "flipped" or "flipped" in header:
        types = {"message": str, "flipped": list, "exact": bool}
    for key, kind in {"code": str, **types, "keep_going": bool, "systematic": bool}.items():
        if not isinstance(header.get(key), kind):
            found = f"got {quote(header[key])}" if key in header else "it is missing"
            raise InputError(f'the trace\'s "{key}" must be a {kind.__name__}; {found}')
    decoder = header.get("decoder")
    if _is_class(decoder):
        decoder = SavedDecoder(str(decoder))
    elif not isinstance(decoder, str | None):
        raise InputError(f"{_in_a_trace('decoder')} must be a name; got {quote(decoder)}")
    block = Block.draw(
        _code_of(header),
        message=header.get("message"),
        erased=header.get("erased"),
        received=header.get("received"),
        keep_going=header["keep_going"],
        systematic=header["systematic"],
        order=header.get("order", "paper"),
        erasure=header["erasure"],
        channel=medium if medium.erasure is None else None,
        flipped=header.get("flipped"),
        llr=header.get("llr"),
        decoder=scheme_of(decoder, keywords_in(header, _in_a_trace), spell=_in_a_trace),
    )
    block = replace(block, stand_in=True) if is_decided else block
    return replace(block, seed=header["seed"], delays=header["delays"], changes=tuple(changes))


def _code_of(header: dict[str, Any]) -> AnyCode:
    """The keys of a fit repeat each other in part, so one that was lost or edited is noticed."""
    code = fitted_by(Code(header["code"]), header)
    due = fit_keys(code)
    for key in ("fit", "mother_length", "5g", "message_bits", "rnti"):
        if header.get(key) != due.get(key):
            raise InputError(f"{_in_a_trace(key)} is missing, or does not go with the other keys of its code")
    return code


def _channel_of(header: dict[str, Any]) -> Medium:
    """A user's class is never imported. What the line lists of its doings tells whether it only erases."""
    if _is_class(header.get("channel")):
        return Recorded(header["channel"], erases="erased" in header or "received" in header)
    return channel_of(header)


def _in_a_trace(key: str) -> str:
    return f'the trace\'s "{key}"'


def _observed(block: Block, lines: Iterator[tuple[int, str]], path: files.FilePath) -> Block:
    """The noise is taken from the channels' lines, since release 1.1.0 put the drawn noise in the first."""
    channels = {Place("channel", "", number).name: number for number in range(block.code.length)}
    passages: dict[int, tuple[str | None, str]] = {}
    for step, (number, text) in enumerate(lines, start=1):
        found = _json_object(text.lower())
        if found is None and next(lines, None) is None:
            warnings.warn(f"{path} is cut short after step {step - 1:,}", PolarWarning, stacklevel=3)
            break
        try:
            if found is None or found["step"] != step:
                raise ValueError
            if found["automaton"] in channels and (sent := found["sent"].get("output")) is not None:
                if is_soft(sent) and math.isnan(float(sent.partition(SEPARATOR)[0])):
                    raise ValueError
                passages[channels[found["automaton"]]] = found["consumed"].get("input"), sent
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError(
                f"{path}, line {number:,}, is not step {step:,} of the run; the file was edited or damaged"
            ) from None
    return with_observed_noise(block, passages) if block.changes else block


def _compare(block: Block, lines: Iterator[tuple[int, str]], path: files.FilePath) -> None:
    with suppress(BlockError):
        for activation in Simulation.of(block):
            number, text = next(lines, (0, ""))
            expected = line(activation).rstrip()
            if text == expected:
                continue
            found = _json_object(text.lower())
            if found is None and next(lines, None) is None:
                message = (
                    f"{path} is cut short after step {activation.step - 1:,}; replaying from its first line"
                )
                warnings.warn(message, PolarWarning, stacklevel=3)
                return
            if not _agree(found, _json_object(expected.lower())):
                raise InputError(
                    f"{path}, line {number:,}, disagrees with the first line, by which at step "
                    f"{activation.step:,} (tick {activation.tick:,}) {activation.narration}; "
                    "the file was edited or damaged, so keep only its first line to replay that"
                )
    if extra := next(lines, None):
        raise InputError(
            f"{path}, line {extra[0]:,}, comes after the end of the run that the first line fixes; "
            "the file was edited, so keep only its first line to replay that"
        )


def _agree(found: object, expected: object) -> bool:
    """The exact rule's last digits depend on the machine's logarithm, so ratios need only be close."""
    if isinstance(found, dict) and isinstance(expected, dict):
        return found.keys() == expected.keys() and all(_agree(found[key], expected[key]) for key in found)
    if isinstance(found, str) and isinstance(expected, str) and is_soft(found) and is_soft(expected):
        with suppress(ValueError):
            paths = zip(found.split(SEPARATOR), expected.split(SEPARATOR), strict=True)
            return all(math.isclose(float(a), float(b), rel_tol=1e-11, abs_tol=1e-11) for a, b in paths)
    return found == expected


def _json_object(text: str) -> dict[str, Any] | None:
    try:
        found = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return {key.strip().lower(): value for key, value in found.items()} if isinstance(found, dict) else None
