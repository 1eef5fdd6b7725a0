"""Predict's questions about a run. The `questions` of a decoder's folder say what can be asked, and how."""

from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from automata.engine.activation import Activation, rule_of, situation
from automata.model.decoding.registry import part_of
from automata.records.record import Record

MOST = 10
SYMBOLS = ("0", "1", "?")
RAISES = "BlockError"
_USUAL = (*SYMBOLS, RAISES)


class Question(NamedTuple):
    choices: Sequence[str]
    #: A row for each output, with an entry for each choice: its mistake, or None if it is right.
    rows: Sequence[Sequence[str | None]]
    note: str = ""  #: shown with the choices


class Examiner(NamedTuple):
    """What Predict knows of one kind of symbol."""

    rules: Sequence[str]  #: those that can be asked
    topics: Sequence[tuple[str, str]]  #: a rule and a pattern of cases, the most telling first
    case: Callable[[Activation], str]  #: equal for two activations of a rule that would teach the same
    ask: Callable[[Activation], Question]


def _examiner(record: Record) -> Examiner | None:
    found: Examiner | None = part_of(record.block.scheme, "questions").examiner(record.block)
    return found


def questions(record: Record) -> dict[str, Any]:
    """Each question is its step and its rows, and then its choices and its note, unless they are the usual.

    An entry of a row is None for the right answer, and otherwise the index in `mistakes` of what went wrong.
    """
    mistakes: dict[str, int] = {}
    asked = []
    if examiner := _examiner(record):
        for activation in chosen(record):
            choices, rows, note = examiner.ask(activation)
            numbered = [
                [None if each is None else mistakes.setdefault(each, len(mistakes)) for each in row]
                for row in rows
            ]
            is_usual = tuple(choices) == _USUAL[: len(choices)] and not note
            asked.append((activation.step, numbered, *(() if is_usual else (choices, note))))
    return {
        "choices": _USUAL,
        "asked": asked,
        "mistakes": list(mistakes),
        "keepGoing": record.block.keep_going,
    }


def chosen(record: Record) -> list[Activation]:
    """Up to ten activations, each the first of its case, so that none has been shown before it is asked.

    >>> from automata import Block
    >>> from circuits import Code
    >>> [each.rule.name for each in chosen(Record(Block(Code("2FU"), "1", [0, 1])))]
    ['encoder', 'decoder rule 1', 'frozen receiver', 'decoder rule 2', 'utilized receiver']
    """
    if (examiner := _examiner(record)) is None:
        return []
    # A user's device may bear the name of a rule, and follow another.
    known = set(map(id, examiner.rules))
    distinct = {situation(each): each for each in reversed(record.activations) if id(rule_of(each)) in known}
    firsts: dict[tuple[str, str], Activation] = {}
    for each in sorted(distinct.values(), key=lambda each: each.step):
        firsts.setdefault((each.rule, examiner.case(each)), each)
    cases = {each.step: case for (_, case), each in firsts.items()}
    askable = sorted(firsts.values(), key=lambda each: set(each.symbols) == {"0"})  # all zeros teach least

    def first(rule: str, pattern: str) -> list[Activation]:
        return [each for each in askable if each.rule == rule and fnmatchcase(cases[each.step], pattern)][:1]

    telling = [each for rule, pattern in examiner.topics for each in first(rule, pattern)]
    of_each_rule = [
        next((each for each in telling + askable if each.rule == rule), None) for rule in examiner.rules
    ]
    ranked = {each.step: each for each in [*of_each_rule, *telling] if each}
    while len(ranked) < MOST and (rest := [each for each in askable if each.step not in ranked]):
        rules = [each.rule for each in ranked.values()]
        rarest = min(rest, key=lambda each: rules.count(each.rule))
        ranked[rarest.step] = rarest
    return [ranked[step] for step in sorted(list(ranked)[:MOST])]
