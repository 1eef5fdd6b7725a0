"""The questions of a sheet: their keys against the automata, and their marking."""

import json
import re
from html import unescape
from itertools import combinations
from random import Random

import pytest

from automata import Block, Simulation
from automata.diagnosis.explanation import explain
from automata.records.record import Record
from automata.teaching.worksheets.dealing import Hand
from automata.teaching.worksheets.questions.base import EMPTY, Blank
from automata.teaching.worksheets.questions.catalogue import KINDS, rebuild
from automata.teaching.worksheets.questions.reading import read, written
from circuits import AWGN, BSC, Code, InputError
from circuits.analysis.losses import first_loss
from circuits.support.orders import renamed

CODES = [Code.classical(8, 4), Code("U"), Code("2FU"), Code("22F2FU22FUU"), Code.classical(16, 9).prune()]
CHANNELS = ["erasures", "flips", "gaussian"]
CASES = [(name, "erasures") for name in KINDS] + [("decode", "flips"), ("decode", "gaussian")]


def hand_of(seed, channel="erasures", code=CODES[0]):
    random = Random(seed)
    first, second = (f"{random.randrange(1, 2**code.bits):0{code.bits}b}" for _ in range(2))
    order, struck = ("paper", "natural")[seed % 2], random.sample(range(code.length), code.length // 2)
    harm = {
        "erasures": {"erased": struck},
        "flips": {"channel": BSC(0.1), "flipped": struck[:2]},
        "gaussian": {
            "channel": AWGN(esn0=1),
            "llr": [random.randint(-8, 8) / 2 for _ in range(code.length)],
        },
    }[channel]
    return Hand(Block(code, first, order=order), Block(code, second, keep_going=True, order=order, **harm))


def drawn(name, seed, channel="erasures", code=CODES[0]):
    return KINDS[name].draw(Random(seed), hand_of(seed, channel, code))


def wrong_blanks(question, answers):
    return [mistake.blank.id for mistake in question.mark(answers).mistakes]


@pytest.mark.parametrize("channel", CHANNELS)
@pytest.mark.parametrize("code", CODES, ids=str)
def test_the_key_is_what_the_automata_send(code, channel):
    for seed in range(8):
        hand = hand_of(seed, channel, code)
        unit = BSC(0.1).unit if channel == "flips" else 1
        for name, block in zip(("encode", "decode"), hand, strict=True):
            question, wires = drawn(name, seed, channel, code), {}
            for step in Simulation.of(block):
                for port, symbol in step.sent.items():
                    if (wire := f"{name}.{step.automaton}.{port}") in question.by_id:
                        wires[wire] = written(float(symbol) / unit) if symbol[0] in "+-" else symbol
            assert list(wires.items()) == [each for each in question.key.items() if each[0].count(".") == 2]
            assert question.mark(question.key | wires) == (question.points, [])
        record, key = Record(hand.to_decode), question.key
        why = explain(record)
        assert drawn("encode", seed, channel, code).answer == " ".join(hand.to_encode.codeword)
        assert key["decode.decoded"] == " ".join(record.result.decoded)
        assert key["decode.first_lost_bit"] == (str(why.block_error.bit) if why.block_error else "none")
        if channel == "erasures":
            assert (key["decode.recoverable"] == "yes") == bool(not why.block_error or why.recoverable)
        else:
            pairs = zip(hand.to_decode.ratios, record.result.estimate, strict=True)
            cost = sum(abs(ratio) for ratio, bit in pairs if (ratio < 0) != (bit == "1"))
            assert key["decode.decoded_cost"] == written(cost / unit)


def test_the_keys_on_trees_are_those_of_the_codes():
    for seed in range(15):
        z, frozen, grow, prune, devices = (
            drawn(n, seed) for n in ("z", "frozen", "grow", "prune", "devices")
        )
        exact = Code.classical(8, 8).erasures(z.givens["erasure"])
        assert not wrong_blanks(z, {f"z.W{path}": f"{each:.3f}" for path, each in exact.items()})
        code = Code.classical(**frozen.givens)
        bound = code.union_bound(frozen.givens["erasure"])
        assert not wrong_blanks(frozen, {"frozen.leaves": str(code.frozen), "frozen.bound": str(bound)})
        grown, pruned = Code.grow(**grow.givens), Code(prune.givens["code"]).prune()
        utilized = [leaf.path for leaf in grown.leaves if leaf.role == "utilized"]
        numbers = {int("1" + path.replace("-", "0").replace("+", "1"), 2) - 1 for path in utilized}
        assert grow.values["grow.utilized"] == numbers
        assert (grow.values["grow.devices"], prune.values["prune.devices"]) == (grown.devices, pruned.devices)
        assert devices.values["devices.expected_tau"] == Code(devices.givens["code"]).expected_tau


@pytest.mark.parametrize(("name", "channel"), CASES)
def test_a_saved_key_earns_all_and_an_empty_sheet_nothing(name, channel):
    for seed in range(10):
        question = drawn(name, seed, channel)
        saved = rebuild(name, json.loads(json.dumps(question.givens)), 7)
        assert saved.mark(question.key) == (7, [])
        earned, mistakes = saved.mark({})
        assert (earned, {mistake.kind for mistake in mistakes}) == (0, {EMPTY})


def slipped(blank, value, random):
    if blank.form in ("bit", "symbol"):
        return random.choice([each for each in "01?"[: 2 + (blank.form == "symbol")] if each != value])
    if blank.form == "word":
        return "10"[value[0] == "1"] + value[1:]
    if blank.form == "channels":
        return value ^ {random.randrange(blank.length)}
    if blank.form == "choice":
        return next(each for each in blank.options if each != value)
    return (
        0
        if value == "none"
        else value + (16 if "devices.W" in blank.id else 1 if blank.form == "whole" else 0.5)
    )


@pytest.mark.parametrize(("name", "channel"), CASES)
def test_a_slip_with_its_consequences_costs_one_blank(name, channel):
    for seed in range(6):
        question, random = drawn(name, seed, channel), Random(seed)
        for slip in question.blanks:
            own = dict(question.known)
            for step in question.steps:
                value = step.solve(own)
                own[step.blank.id] = slipped(slip, value, random) if step.blank == slip else value
                own[step.blank.id] = read(step.blank, written(own[step.blank.id]))
            earned, mistakes = question.mark({blank.id: written(own[blank.id]) for blank in question.blanks})
            assert [mistake.blank for mistake in mistakes] == [slip]
            assert mistakes[0].rule.endswith(".") and mistakes[0].expected != mistakes[0].typed
            assert earned == pytest.approx(question.points * (1 - 1 / len(question.blanks)))


def test_a_slip_that_was_followed_by_hand():
    question = rebuild("decode", {"code": "2UU", "order": "paper", "received": "?1"}, 8)
    texts = ["0", "0", "1", "1", "01", "none", "none", "yes"]  # ? − 1 was taken for 0
    earned, [mistake] = question.mark(dict(zip(question.by_id, texts, strict=True)))
    assert (earned, mistake.blank.id, mistake.expected) == (7, "decode.decoder:W:0.upper_out", "?")
    assert "A sum with an erased bit is erased" in mistake.rule


def test_when_a_slip_makes_the_two_guesses_disagree_either_counts():
    question = rebuild("decode", {"code": "2FU", "order": "paper", "received": "11"}, 1)
    for bit in "01":
        answers = dict(zip(question.by_id, ["0", "1", bit, bit, bit, "none", "none", "yes"], strict=True))
        assert wrong_blanks(question, answers) == ["decode.receiver:W-:0.reply"]


@pytest.mark.parametrize(("name", "channel"), CASES)
@pytest.mark.parametrize("filler", ["0", "1", "?", "none"])
def test_one_value_everywhere_earns_little(name, channel, filler):
    shares = []
    for seed in range(12):
        question = drawn(name, seed, channel)
        answers = {b.id: filler * (b.length if b.form == "word" else 1) for b in question.blanks}
        shares.append(question.mark(answers).earned / question.points)
    assert sum(shares) / len(shares) <= 0.1


def test_exactly_the_smallest_repairs_count():
    code, several = CODES[0], 0
    for seed in range(25):
        block, question = hand_of(seed).to_decode, drawn("decode", seed)
        if not (lost := first_loss(code, block.erased_rows)):
            continue
        sets = [set(each) for size in range(5) for each in combinations(block.erased, size)]
        after = [first_loss(code, renamed(set(block.erased) - each, 8, block.order)) for each in sets]
        saving = [each for each, loss in zip(sets, after, strict=True) if loss != lost]
        smallest = [each for each in saving if len(each) == len(saving[0])]
        keys = [question.key | {"decode.repair": written(frozenset(each))} for each in sets]
        assert [
            each for each, key in zip(sets, keys, strict=True) if not wrong_blanks(question, key)
        ] == smallest
        several += len(smallest) > 1
    assert several


def test_any_equally_good_frozen_set_counts():
    question = rebuild("frozen", {"length": 8, "bits": 7, "erasure": 0.99}, 2)  # most leaves show 1.000
    for leaf, wrong in (("0", []), ("1", []), ("7", ["frozen.leaves"])):
        assert wrong_blanks(question, {"frozen.leaves": leaf}) == [*wrong, "frozen.bound"]


@pytest.mark.parametrize(
    ("form", "typed", "value"),
    [
        *(("number", typed, -1.5) for typed in ("-1.5", " −1,5 ", "- 3 / 2", "－１．５", "-150 %")),
        *(("number", typed, None) for typed in ("1 2", "1/0", "1e999", "nan", "2²", "9" * 10**5)),
        *(("whole", typed, value) for typed, value in (("4,0", 4), ("None.", "none"), ("1.5", None))),
        *(("channels", typed, {1, 2, 3}) for typed in ("3 1 2", "1–3", "{1; 2 and 3}", "#1,#2,#3.")),
        *(("channels", typed, None) for typed in ("8", "1 or 2", "3-1", ",", "1.5")),
        ("symbol", "？", "?"),
        ("bit", "?", None),
    ],
    ids=lambda each: str(each)[:12],
)
def test_answers_are_read_as_students_type_them(form, typed, value):
    assert read(Blank("a", "", form, 8, ("none",)), typed) == value


@pytest.mark.parametrize(("name", "channel"), CASES)
def test_a_page_has_each_blank_once_and_shows_a_wrong_answer_as_text(name, channel):
    question = drawn(name, 1, channel)
    assert sorted(map(unescape, re.findall(r' name="([^"]*)"', question.html()))) == sorted(question.by_id)
    for blank in question.blanks:
        answers = question.key | {blank.id: "<i>"}
        assert wrong_blanks(question, answers) == [blank.id]
        page = question.html(answers, blank.id)
        assert "<i>" not in page and page.count("wrong first") == 1


@pytest.mark.parametrize("name", KINDS)
def test_damaged_givens_are_refused(name):
    givens = drawn(name, 0).givens
    for field in givens:
        for damage in (None, "<b>", -3, [], 10**9):
            with pytest.raises(InputError):
                rebuild(name, givens | {field: damage}, 1)


def test_nothing_follows_from_a_z_of_0_or_1():
    question = rebuild("z", {"length": 8, "erasure": 0.5}, 3)
    answers = {blank.id: "1" if blank.id.startswith("z.W-") else "0" for blank in question.blanks}
    assert question.mark(answers).earned == 0
