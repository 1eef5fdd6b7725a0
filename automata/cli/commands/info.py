"""`info`: a code's parameters and leaves."""

import math
from fractions import Fraction
from typing import Any

from automata.choosing.decoders import RunOptions
from automata.cli.parsing.options import JsonFlag
from automata.cli.printing.facts import Facts, channel_keys, decoder_facts, method_facts
from automata.cli.printing.output import say, say_facts, say_json, say_table
from automata.model.decoding.base import Scheme
from circuits import Code, Vertex
from circuits.analysis.cycles import cycles
from circuits.analysis.failures import (
    COUNTED_LENGTH,
    block_error_probability,
    failing_patterns,
    minimum_distance,
)
from circuits.analysis.margins import Margins, RatedLeaf, margins
from circuits.analysis.subcodes import PARITY, REPETITION, subcodes
from circuits.channels import Medium
from circuits.code import leaf_count, log2_union_bound
from circuits.support.text.words import (
    abridge,
    count,
    fraction,
    indented_tree,
    indexed_label,
    small_number,
    vertex_label,
)
from circuits.trees.notation import path_number

_MOST_LEAVES_DRAWN = 32


def info(options: RunOptions, json: JsonFlag = False) -> None:
    """Show a code's rate, distance, E[τ], union bound, weakest bits and tree.

    Example:
      polar-automata info
      polar-automata info --length 32 --bits 16 --prune
      polar-automata info --length 256 --erasure 0.4 --target 1e-6
    """
    scheme = options.scheme
    code, channel = options.chosen_code(), options.channel
    bits = scheme.message_bits(code.bits)
    if json:
        keys = _as_dict(code, channel) | _failure_keys(code, channel, scheme)
        say_json(keys | _cost_keys(code, options.processors) | ({"message_bits": bits} if scheme.crc else {}))
        return
    leaves, found = leaf_count(code), margins(code, channel)
    message = f"{count(bits, 'bit')} before the CRC, at a rate of {fraction(Fraction(bits, code.length))}"
    whose = ", for successive cancellation" * (not scheme.is_plain)
    say_facts(
        [
            ("code", abridge(str(code))),
            ("length N", f"{code.length:,}"),
            ("bits K", f"{code.bits:,}"),
            ("rate R", fraction(code.rate)),
            *decoder_facts(scheme),
            *[("message", message)] * bool(scheme.crc),
            ("distance", _distance(code, scheme)),
            ("capacity", _capacity(found)),
            ("leaves", f"{leaves:,}"),
            ("E[τ]", fraction(code.expected_tau)),
            ("devices", f"{code.devices:,} = N·E[τ], where the full tree has {code.length * code.depth:,}"),
            *_cycle_facts(code, options.processors, whose),
            *_search_facts(code, options.processors),
            (
                "union bound",
                f"{small_number(log2_union_bound(code, channel))} at {channel.setting}{whose}",
            ),
            *_failure_facts(code, channel, scheme),
            *method_facts(channel, code.depth),
        ]
    )
    say()
    distribution = code.tau_distribution.items()
    say_table(
        ["τ", "leaves", "probability"], [(t, f"{int(p * 2**t):,}", fraction(p)) for t, p in distribution], [2]
    )
    say()
    _say_subcodes(code)
    _say_margins(found)
    if leaves <= _MOST_LEAVES_DRAWN:
        _say_tree(code, channel)
    else:
        say("The tree is too large to show here; --json lists every leaf with its Z.")


def _distance(code: Code, scheme: Scheme) -> str:
    distance = minimum_distance(code)
    if distance is None:
        return "none, since 0 is the only codeword"
    if scheme.crc:
        return f"{distance:,} is the minimum without the CRC, which may raise it"
    return f"{distance:,}, the minimum between two codewords"


def _cycle_facts(code: Code, processors: int | None, whose: str) -> Facts:
    if processors is None:
        return []
    return [("cycles", f"{cycles(code, processors):,} on {count(processors, 'processor')}{whose}")]


def _search_facts(code: Code, processors: int | None) -> Facts:
    """The search counts for the N that was asked for, and the tree may be shallower than that."""
    if (search := code.search) is None:
        return []
    unit, own = ("device", code.devices) if processors is None else ("cycle", cycles(code, processors))
    cost = count(search.cost, unit) + " at the N asked for" * (search.cost != own)
    verdict = (
        "proven the fewest" if search.proven else f"found; no tree has fewer than {search.lower_bound:,}"
    )
    return [("cheapest", f"{cost}, {verdict}")]


def _cost_keys(code: Code, processors: int | None) -> dict[str, int]:
    keys = {} if processors is None else {"cycles": cycles(code, processors)}
    return keys if code.search is None else keys | {"lower_bound": code.search.lower_bound}


def _failures(code: Code, channel: Medium, scheme: Scheme) -> tuple[list[int], Fraction] | None:
    """The failing patterns of each weight and their probability, for a short code on the erasure channel."""
    if channel.erasure is None or code.length > COUNTED_LENGTH:
        return None
    failing = failing_patterns(code, optimal=scheme.is_optimal)
    return failing, block_error_probability(failing, channel.erasure)


def _failure_facts(code: Code, channel: Medium, scheme: Scheme) -> Facts:
    if (found := _failures(code, channel, scheme)) is None:
        return []
    failing, chance = found
    log2 = math.log2(chance.numerator) - math.log2(chance.denominator) if chance else -math.inf
    decoder = scheme.label if scheme.is_optimal else "successive cancellation"
    whose = f", for {decoder}" * (not scheme.is_plain)
    return [
        ("block error", f"{small_number(log2)} is the exact probability{whose}"),
        ("failing", f"{sum(failing):,} of the {2**code.length:,} erasure patterns{whose}"),
        ("by weight", f"{' '.join(map(str, failing))}  (0 to {count(code.length, 'erasure')})"),
    ]


def _failure_keys(code: Code, channel: Medium, scheme: Scheme) -> dict[str, Any]:
    keys: dict[str, Any] = {"minimum_distance": minimum_distance(code)}
    if found := _failures(code, channel, scheme):
        keys |= {"failing_patterns": found[0], "block_error_probability": float(found[1])}
    return keys


def _capacity(found: Margins) -> str:
    if found.gap < 0:
        return f"{found.capacity:.6g}; R is {-found.gap:.4g} above it, where no code is reliable"
    return f"{found.capacity:.6g}; the gap to it is {found.gap:.4g}"


def _say_margins(found: Margins) -> None:
    tables = (
        ("weakest utilized", "message bits", found.weakest),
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


def _say_tree(code: Code, channel: Medium) -> None:
    vertices, erasures = list(code.vertices()), code.erasures(channel)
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


def _leaf_dict(leaf: RatedLeaf) -> dict[str, Any]:
    return {
        "leaf": leaf.path,
        "index": leaf.index,
        "copies": leaf.copies,
        "first_bit": leaf.bits[0] if leaf.bits else None,
        "erasure": leaf.erasure,
        "log2_erasure": None if leaf.log2_erasure == -math.inf else leaf.log2_erasure,
    }


def _as_dict(code: Code, channel: Medium) -> dict[str, Any]:
    erasures, log2_bound = code.erasures(channel), log2_union_bound(code, channel)
    found = margins(code, channel)
    return {
        "code": str(code),
        "length": code.length,
        "bits": code.bits,
        "rate": float(code.rate),
        "expected_tau": float(code.expected_tau),
        "expected_tau_fraction": str(code.expected_tau),
        "tau_distribution": {str(tau): float(chance) for tau, chance in code.tau_distribution.items()},
        "devices": code.devices,
        **channel_keys(channel),
        "union_bound": code.union_bound(channel),
        "log2_union_bound": None if log2_bound == -math.inf else log2_bound,
        "capacity": found.capacity,
        "gap_to_capacity": found.gap,
        "weakest": [_leaf_dict(leaf) for leaf in found.weakest],
        "best_frozen": [_leaf_dict(leaf) for leaf in found.best_frozen],
        "subcodes": [
            {"vertex": path, "kind": kind, "length": length, "devices": devices}
            for path, kind, length, devices in subcodes(code)
        ],
        "leaves": [
            {"leaf": leaf.path, "role": leaf.role, "copies": leaf.copies, "erasure": erasures[leaf.path]}
            for leaf in code.leaves
        ],
    }
