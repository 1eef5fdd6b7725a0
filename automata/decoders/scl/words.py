"""The rules of a list decoder, in words. Those of a receiver are told from its `Fork`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from automata.decoders.sc import ratios as noise
from automata.decoders.sc.parities import parity_words
from automata.decoders.scl.paths import Candidate, Fork, Loss, PathList, branch_words, value, winner
from automata.model.alphabets import appendix as erasure
from automata.model.alphabets.rules import Rule
from automata.model.blocks.block import Block
from automata.model.soft import SEPARATOR, abridged, shown
from circuits.analysis.crc import Crc
from circuits.support.text.words import abridge_apart, count


def metric_text(metric: float) -> str:
    """
    >>> metric_text(0), metric_text(12.3456), metric_text(float("inf"))
    ('0', '12.35', '∞')
    """
    if float(metric).is_integer() and metric < 1e10:
        return f"{metric:.0f}"
    return format(metric, ".2f" if 100 <= metric < 1e6 else ".4g").replace("inf", "∞")


def ordinal(number: int) -> str:
    """
    >>> [ordinal(each) for each in (1, 2, 11, 23, 112)]
    ['1st', '2nd', '11th', '23rd', '112th']
    """
    ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def _metrics(metrics: Iterable[float]) -> str:
    texts = list(map(metric_text, metrics))
    return abridged(texts, len(texts))


def _channel(x: str, ratio: str) -> str:
    return noise.CHANNEL.tell(x, value(ratio, 0))


def _width(text: str) -> int:
    return text.count(SEPARATOR) + 1


def _each(*symbols: str) -> str:
    """The last symbol is the one sent."""
    widths = set(map(_width, symbols))
    return f"on each of {count(_width(symbols[-1]), 'path')}" + ", through its ancestor," * (len(widths) > 1)


def _rule_1(y: str, z: str, guess: str) -> str:
    if SEPARATOR not in y + z + guess:
        return noise.EXACT.tell(y, z, guess)
    return f"keeps y = {shown(y)} and z = {shown(z)}, and {_each(y, z, guess)} sends y ⊞ z: {shown(guess)}"


def _rule_2(u_hat: str, y: str, z: str, guess: str) -> str:
    if SEPARATOR not in u_hat + y + z + guess:
        return noise.RULE_2.tell(u_hat, y, z, guess)
    return (
        f"hears û = {shown(u_hat)}; {_each(u_hat, y, z, guess)} it turns y = {shown(y)} where û is 1, "
        f"adds z = {shown(z)}, and sends {shown(guess)}"
    )


def _clipped(u_hat: str, y: str, z: str, guess: str) -> str:
    if SEPARATOR not in u_hat + y + z + guess:
        return noise.clipped_sum(u_hat, y, z, guess)
    return f"{_rule_2(u_hat, y, z, guess)}; the sum is clipped on at least one path"


def _rule_3(*symbols: str) -> str:
    return erasure.RULE_3.tell(*map(shown, symbols))


def _frozen(fork: Fork, ending: str, ratios: str, _reply: str | None = None) -> str:
    return f"gets L = {shown(ratios)}, but is frozen, so it replies 0{_toll(fork)}{ending}"


def _parity(fork: Fork, ending: str, ratios: str, reply: str | None = None) -> str:
    replies = "takes that" if reply is None else f"replies {shown(reply)}"
    return (
        f"gets L = {shown(ratios)}, but has {parity_words(fork.summed or ())}, so it does not fork and "
        f"{replies}{_toll(fork)}{ending}"
    )


def _toll(fork: Fork) -> str:
    """What it costs the paths to take a bit that they could not choose."""
    heard = (-fork.heard[each.parent] if each.bit else fork.heard[each.parent] for each in fork.branches)
    against, dead = sum(ratio < 0 for ratio in heard), len(fork.branches) - len(fork.alive)
    cost = f", which goes against L on {count(against, 'path')}" if against else ", as L would have it"
    dies = f"; {count(dead, 'path is', 'paths are')} impossible, and out" if dead else ""
    metrics = _metrics(branch.metric for branch in fork.alive)
    now = f"the metrics are {metrics}" if len(fork.alive) > 1 else f"the metric is {metrics}"
    return f"{cost}{dies}; {now}"


def _utilized(fork: Fork, ending: str, ratios: str, reply: str | None = None) -> str:
    alive, cut = fork.alive, [branch.metric for branch in fork.branches if not branch.alive]
    metrics = f"metric{'s' * (len(alive) > 1)} {_metrics(branch.metric for branch in alive)}"
    keeps = f"keeps {len(alive)}, with {metrics}" if cut else f"keeps them all, with {metrics}"
    cuts = f", and cuts {len(cut)}, with {metric_text(cut[0])}{' or more' * (len(cut) > 1)}" if cut else ""
    replies = "" if reply is None else f"; it replies {shown(reply)}"
    forks = f"forks {count(len(fork.heard), 'path')} into {len(fork.branches)}"
    return f"gets L = {shown(ratios)} and {forks}; it {keeps}{cuts}{replies}{ending}"


def check_place(crc: Crc, bits: int) -> str:
    """What follows the name of a CRC, to say where it is among so many utilized `bits`."""
    if crc.implied:
        return f" and {count(len(crc.implied), 'parity-check bit')}"
    if list(crc.message_places(bits)) != list(range(bits - crc.degree)):
        return " interleaved with the message"
    return f" on the last {count(crc.degree, 'bit')}"


def mishap(loss: Loss, paths: PathList) -> str:
    """What the receiver at fault did."""
    rank, rival = ordinal(loss.rank), loss.rival
    if loss.kind == "cut":
        if paths.forks[loss.stage - 1].branches[loss.rank - 1].metric == float("inf"):
            return "found the sent path impossible"
        return f"cut the sent path, which came {rank} for a list of {paths.size}"
    if loss.kind == "tied at the cut":
        return f"had to cut a path that ties with the sent one, from a list of {paths.size}"
    if rival is None:
        return "ended the list, and no path passes the CRC"
    sent = metric_text(paths.candidates[loss.rank - 1].metric)
    if loss.kind == "beaten":
        return f"ended the list, and a path of metric {metric_text(rival.metric)} beat the sent one's {sent}"
    return f"ended the list, and another path ties with the sent one, at metric {sent}"


def telling(total: int, most: int, marked: Iterable[int]) -> list[int]:
    """Which of many rows to show: the marked ones, and the first.

    >>> telling(9, 4, [0, 7])
    [0, 1, 2, 7]
    """
    chosen = dict.fromkeys([*marked, *range(min(total, most))])
    return sorted(list(chosen)[:most])


def verdict(candidate: Candidate, wins: bool, block: Block) -> str:
    notes = {
        "passes CRC": candidate.crc_ok,
        "fails CRC": candidate.crc_ok is False,
        "wins": wins,
        "sent": candidate.sent and not block.stand_in,
    }
    return ", ".join(note for note, holds in notes.items() if holds)


def candidate_rows(candidates: Sequence[Candidate], block: Block, most: int) -> list[str]:
    """The best few, with the winner and the sent one among them."""
    if not candidates:
        return []
    best = winner(candidates)
    ranks = telling(
        len(candidates), most, (k for k, each in enumerate(candidates) if each is best or each.sent)
    )
    listed = [candidates[k] for k in ranks]
    messages = abridge_apart([each.message for each in listed], 19)
    rows = [
        f"{ordinal(k + 1):>{len(ordinal(ranks[-1] + 1))}}  {message or '(empty)'}  "
        f"metric {metric_text(each.metric):6} {verdict(each, each is best, block)}".rstrip()
        for k, each, message in zip(ranks, listed, messages, strict=True)
    ]
    return rows + [f"and {len(candidates) - most} more"] * (len(candidates) > most)


def branch_rows(forks: Sequence[Fork], block: Block, most: int) -> list[str]:
    """A table of the last receiver's branches: the best few, those on both sides of the cut, and the sent."""
    fork, words = forks[-1], branch_words(forks)
    places = {k: place for place, k in enumerate(k for k, each in enumerate(fork.branches) if each.alive)}
    edge = [k for k in (len(places) - 1, len(places)) if k < len(fork.branches)]
    ranks = telling(len(words), most, [*(k for k, each in enumerate(fork.branches) if each.sent), *edge])
    bits = abridge_apart([words[k] for k in ranks], 33)
    width = max(len("bits so far"), *map(len, bits))
    rows = [f"path  from  {'bits so far':{width}}  {'L':>7}  metric"]
    for before, k, word in zip([-1, *ranks], ranks, bits, strict=False):
        branch = fork.branches[k]
        heard, sent = shown(fork.heard[branch.parent]), "sent" * (branch.sent and not block.stand_in)
        rows += [f"{'⋮':>4}"] * (k > before + 1)
        row = f"{places.get(k, 'cut'):>4}  {branch.parent:>4}  {word:{width}}  {heard:>7}"
        rows.append(f"{row}  {metric_text(branch.metric):8}{sent}".rstrip())
    return rows + [f"{'⋮':>4}"] * (ranks[-1] + 1 < len(words))


def receiver_rule(paths: PathList, raises: bool) -> Rule:
    """The rule of the receiver that has just acted, with its numbers."""
    fork, loss, ending = paths.forks[-1], paths.loss, ""
    if loss is not None and loss.stage == paths.stage:
        ending = f". It {mishap(loss, paths)}" + ": BlockError" * raises
    elif paths.candidates:
        best = winner(paths.candidates)
        why = "the best" if best.crc_ok is None else "the best that passes the CRC"
        why = "the best, though none passes the CRC" if best.crc_ok is False else why
        ending = f". The list ends, and path {best.place} wins as {why}"
    rule, tell = (FROZEN_RECEIVER, _frozen) if fork.bit is None else (UTILIZED_RECEIVER, _utilized)
    if fork.summed is not None:
        rule, tell = noise.PARITY_RECEIVER, _parity
    return rule.but(tell=partial(tell, fork, ending))


CHANNEL = noise.CHANNEL.but(tell=_channel)
RULE_1 = noise.MIN_SUM.but(tell=_rule_1)
RULE_2 = noise.RULE_2.but(tell=_rule_2).clipping(_clipped)
RULE_3 = erasure.RULE_3.but(tell=_rule_3)
FROZEN_RECEIVER = noise.FROZEN_RECEIVER
UTILIZED_RECEIVER = noise.UTILIZED_RECEIVER.but(
    caption="forks, and replies", together="{0} arrives; the paths fork, and {1} goes back"
)
