"""`info`: a code's parameters and leaves."""

import math
from fractions import Fraction
from typing import Any

from automata.choosing.decoders import RunOptions
from automata.cli.parsing.options import JsonFlag
from automata.cli.printing.code_tables import say_tables
from automata.cli.printing.facts import Facts, channel_keys, decoder_facts, fit_words
from automata.cli.printing.output import say, say_facts, say_json
from automata.model.decoding.base import Scheme
from circuits import Code, FittedCode
from circuits.analysis.cycles import cycles
from circuits.analysis.failures import block_error_probability
from circuits.analysis.margins import Margins, RatedLeaf
from circuits.analysis.subcodes import subcodes
from circuits.channels import Medium
from circuits.code import leaf_count
from circuits.lengths import figures
from circuits.lengths.fitted import AnyCode, chain_of, fit_keys, mother_of, segments_of
from circuits.lengths.stages import stages_of
from circuits.support.text.words import abridge, count, fraction, small_number


def info(options: RunOptions, json: JsonFlag = False) -> None:
    """Show a code's rate, distance, E[τ], union bound and weakest bits.

    Example:
      polar-automata info
      polar-automata info --length 32 --bits 16 --prune
      polar-automata info --length 256 --erasure 0.4 --target 1e-6
    """
    scheme = options.scheme
    code, channel = options.chosen_any(), options.channel
    mother, chain = mother_of(code), chain_of(code)
    bits = chain.message_bits if chain else scheme.message_bits(code.bits)
    if json:
        keys = _as_dict(code, channel) | _failure_keys(code, channel, scheme) | _stage_keys(code)
        say_json(
            keys | _cost_keys(mother, options.processors) | ({"message_bits": bits} if scheme.crc else {})
        )
        return
    found, method = figures.margins_of(code, channel), figures.z_method(code, channel)
    message = f"{count(bits, 'bit')} before the CRC, at a rate of {fraction(Fraction(bits, code.length))}"
    whose = ", for successive cancellation" * (not scheme.is_plain)
    bound, full = small_number(figures.log2_union_bound(code, channel)), mother.length * mother.depth
    say_facts(
        [
            ("code", abridge(str(mother))),
            *_size_facts(code),
            *decoder_facts(scheme),
            *[("message", message)] * bool(scheme.crc),
            *[("distance", _distance(code, scheme))] * figures.knows_distance(code),
            ("capacity", _capacity(found)),
            ("leaves", f"{leaf_count(mother):,}"),
            ("E[τ]", fraction(mother.expected_tau)),
            ("devices", f"{mother.devices:,} = N·E[τ], where the full tree has {full:,}"),
            *_cycle_facts(mother, options.processors, whose),
            *_search_facts(mother, options.processors),
            ("union bound", f"{bound} at {channel.setting}{whose}"),
            *_failure_facts(code, channel, scheme),
            *[("Z is from", method)] * bool(method),
        ]
    )
    say()
    say_tables(code, channel, found)


def _size_facts(code: AnyCode) -> Facts:
    if not isinstance(code, FittedCode):
        return [
            ("length N", f"{code.length:,}"),
            ("bits K", f"{code.bits:,}"),
            ("rate R", fraction(code.rate)),
        ]
    chain, is_split = chain_of(code), segments_of(code) > 1
    checks = f", with {chain.parity_bits} parity-check bits" if chain and chain.parity_bits else ""
    return [
        ("sent", fit_words(code)),
        ("mother N", f"{code.mother.length:,}" + "; the tree and its devices are of one segment" * is_split),
        ("bits K", f"{code.bits:,}{checks}" + f", of which each segment has {code.mother.bits:,}" * is_split),
        ("rate R", f"K/E = {fraction(code.rate)}"),
    ]


def _stage_keys(code: AnyCode) -> dict[str, Any]:
    chain = chain_of(code)
    return {"stages": [stage._asdict() for stage in stages_of(chain)]} if chain else {}


def _distance(code: AnyCode, scheme: Scheme) -> str:
    distance = figures.minimum_distance(code)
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


def _failures(code: AnyCode, channel: Medium, scheme: Scheme) -> tuple[list[int], Fraction] | None:
    """The failing patterns of each weight and their probability, for a short code on the erasure channel."""
    if channel.erasure is None or not figures.is_countable(code):
        return None
    failing = figures.failing_patterns(code, optimal=scheme.is_optimal)
    return failing, block_error_probability(failing, channel.erasure)


def _failure_facts(code: AnyCode, channel: Medium, scheme: Scheme) -> Facts:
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


def _failure_keys(code: AnyCode, channel: Medium, scheme: Scheme) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    if figures.knows_distance(code):
        keys["minimum_distance"] = figures.minimum_distance(code)
    if found := _failures(code, channel, scheme):
        keys |= {"failing_patterns": found[0], "block_error_probability": float(found[1])}
    return keys


def _capacity(found: Margins) -> str:
    if found.gap < 0:
        return f"{found.capacity:.6g}; R is {-found.gap:.4g} above it, where no code is reliable"
    return f"{found.capacity:.6g}; the gap to it is {found.gap:.4g}"


def _leaf_dict(leaf: RatedLeaf) -> dict[str, Any]:
    return {
        "leaf": leaf.path,
        "index": leaf.index,
        "copies": leaf.copies,
        "first_bit": leaf.bits[0] if leaf.bits else None,
        "erasure": leaf.erasure,
        "log2_erasure": None if leaf.log2_erasure == -math.inf else leaf.log2_erasure,
    }


def _as_dict(sent: AnyCode, channel: Medium) -> dict[str, Any]:
    erasures, log2_bound = figures.vertex_z(sent, channel), figures.log2_union_bound(sent, channel)
    code, found = mother_of(sent), figures.margins_of(sent, channel)
    return {
        "code": str(code),
        "length": sent.length,
        **fit_keys(sent),
        "bits": sent.bits,
        "rate": float(sent.rate),
        "expected_tau": float(code.expected_tau),
        "expected_tau_fraction": str(code.expected_tau),
        "tau_distribution": {str(tau): float(chance) for tau, chance in code.tau_distribution.items()},
        "devices": code.devices,
        **channel_keys(channel),
        "union_bound": sent.union_bound(channel),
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
