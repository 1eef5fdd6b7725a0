"""What `decode` says of words of 5G that do not pass their CRC."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from circuits import FittedCode
from circuits.lengths.fitted import AnyCode, chain_of

if TYPE_CHECKING:
    from automata.batch.settings import Finding
    from circuits.lengths.chain import Chain

_SAMPLE_WORDS = 4


class Failures:
    """Keeps the first words of a stream of ratios that failed, and in the end looks for the cause."""

    def __init__(self, code: AnyCode, *, negate: bool) -> None:
        self.code, self.negate = code, negate
        self.sample: list[NDArray[Any]] = []
        self.failed = self.total = 0

    def add(self, ratios: NDArray[Any], failed: NDArray[np.bool_]) -> None:
        self.sample += list(ratios[np.flatnonzero(failed)[: _SAMPLE_WORDS - len(self.sample)]])
        self.failed, self.total = self.failed + int(failed.sum()), self.total + len(failed)

    def advice(self, usual: str) -> str:
        """What follows the count of failures. `usual` is the advice for words that are only noisy."""
        if (chain := chain_of(self.code)) is None or not self.sample:
            return usual
        sign, is_most = "leave out --negate" if self.negate else "add --negate", 2 * self.failed > self.total
        if found := cause(self.code, np.array(self.sample), sign, other_codes=is_most, noisy=usual):
            return f" {found}"
        if not is_most:
            return usual
        noisy = f"If all that is right, the noise is the cause.{usual}"
        return f" Check {settings(chain, soft=True)}. {noisy}"


def settings(chain: Chain, *, soft: bool = False) -> str:
    """What a user may have got wrong about a word, in a few words."""
    sizes, rnti = ["--message-bits"] * (chain.link != "broadcast"), ["--rnti"] * (chain.link == "downlink")
    first = [*rnti, *sizes, "the link", *["the sign of the ratios"] * soft]
    return f"{', '.join(first)} and whether the word still needs descrambling"


def cause(
    code: AnyCode, ratios: NDArray[Any], sign: str, *, other_codes: bool = True, noisy: str = ""
) -> str | None:
    """Advice that names the options with which these failed words pass, or None if it is not sure.

    `sign` says how to change their sign, and `noisy` is the advice if the given options are right.
    """
    from automata.batch.settings import findings

    given = chain_of(code)
    assert given is not None and isinstance(code, FittedCode)
    found = findings(code, ratios, other_codes=other_codes)
    found.sort(key=lambda each: (bool(_other_rntis(given, each)), each.negated))
    ways = [(_changes(given, each, sign), each) for each in found]
    if not ways:
        return None
    (changes, best), *others = ways
    if not changes:
        return noisy.strip() or None
    subject = "The word passes" if len(ratios) == 1 else "Words that failed pass"
    said = f"{subject} if you {' and '.join(changes)}"
    if best.chain == given and not best.negated:
        carried = " and ".join(f"{rnti} (0x{rnti:04X})" for rnti in _other_rntis(given, best))
        carry = "the word carries" if len(ratios) == 1 else "words that failed carry"
        said = f"The RNTI is wrong: {carry} {carried}, not {given.rnti}, so {changes[0]}"
    # All ones is often a codeword that changes only the RNTI, and then the word cannot tell its sign.
    for other, each in others[:1]:
        if each.negated:
            said += f". If the sign is wrong too, {' and '.join(other)} instead"
        else:
            said += f". If the sign is right, {' and '.join(other)} instead"
    return f"{said}."


def _other_rntis(given: Chain, finding: Finding) -> list[int]:
    return sorted({rnti for rnti in finding.rntis if rnti is not None} - {given.rnti or 0})


def _changes(given: Chain, finding: Finding, sign: str) -> list[str]:
    chain, options = finding.chain, []
    if chain.link != given.link:
        options.append(f"--5g {chain.link}")
    if given.link == "broadcast" != chain.link:
        options.append(f"--message-bits {chain.message_bits} --length {chain.length}")
    elif chain.message_bits != given.message_bits:
        options.append(f"--message-bits {chain.message_bits}")
    if others := _other_rntis(given, finding):
        options.append("--rnti " + " or ".join(map(str, others)))
    changes = [sign] * finding.negated + [f"give {' '.join(options)}"] * bool(options)
    return changes + ["leave out --rnti"] * bool(given.rnti and chain.link != "downlink")
