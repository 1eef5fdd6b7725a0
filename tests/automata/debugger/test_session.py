from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from automata import Block, Record
from automata.debugger.picture import picture
from automata.debugger.session import Session
from circuits import Code, InputError
from tests.support import EXAMPLE, blocks

RECORD = Record(Block(EXAMPLE, "10", [4, 5, 6, 7]))


def after(*lines):
    session = Session(RECORD)
    answers = [session.execute(line) for line in lines]
    return session.step, answers[-1]


@pytest.mark.parametrize(
    ("lines", "step"),
    [
        (["next"], 1),
        (["n 5", "back 2"], 3),
        (["n 5", ""], 10),
        (["tick"], 8),
        (["n 3", "next 1 tick"], 8),
        (["t 2", "back 1 tick"], 8),
        (["n 3", "b 9 ticks"], 0),
        (["goto 20"], 20),
        (["g end", "next"], len(RECORD)),
        (["continue"], len(RECORD)),
    ],
)
def test_moves(lines, step):
    assert after(*lines)[0] == step


@pytest.mark.parametrize(
    ("where", "automaton"),
    [
        ("decoder:W+:1", "decoder:W+:1"),
        ("decoder 1 of W♯", "decoder:W+:1"),
        ("receivers", "receiver:W--:0"),
        ("W++", "sender:W++:0"),
        ("?", "channel:4"),
        ("error", "receiver:W++:1"),
    ],
)
def test_breakpoints(where, automaton):
    step, answer = after(f"continue {where}")
    assert step == RECORD.history(automaton)[0].step == after(f"break {where}", "c")[0]
    assert RECORD.activations[step - 1].narration in answer
    assert after(f"break {where}", "delete", "c")[0] == len(RECORD)


def test_show_why_explain_help_and_quit():
    assert "keeps y = ?, z = ?; next: decoder rule 2" in after("c decoder:W:2", "show")[1]
    why = after("c error", "why receiver:W++:1 input")[1]
    assert "carried ?" in why
    assert "decoder 1 of W♯ hears" in why
    assert "nothing is sent on it until step" in after("why channel:0 output")[1]
    assert "channels 4-7" in " ".join(after("explain")[1].split())
    assert "continue [WHERE]" in after("help")[1]
    assert after("quit")[1] is None


@pytest.mark.parametrize("line", ["jump", "next two", "goto 999", "c nowhere", "show", "why channel:0 pin"])
def test_a_mistake_changes_nothing(line):
    session = Session(RECORD)
    with pytest.raises(InputError):
        session.execute(line)
    assert session.step == 0


WORDS = "next back tick goto break continue show why ticks channel decoder:W+:0 W+ ? error input 0 3 -1 9e9 :"


@given(st.lists(st.lists(st.sampled_from(WORDS.split()) | st.text(max_size=2), max_size=4).map(" ".join)))
def test_any_typing_leaves_the_session_inside_the_run(lines):
    session = Session(RECORD)
    for line in lines:
        with suppress(InputError):
            session.execute(line)
        assert 0 <= session.step <= len(RECORD)


def test_the_picture_has_the_symbols_and_the_active_device():
    assert picture(Record(Block(Code("2FU"), "1", [0])), 6).splitlines() == [
        "W♭ [F]─0──E─1─ 0 ?──█─?›─[F] W♭",
        "          │         █",
        "W♯ [U]─1──E─1─ 1 1──█────[U] W♯",
    ]


@given(blocks(4), st.floats(0, 1))
def test_the_picture_fits_80_columns(block, share):
    record = Record(block)
    step = round(share * len(record))
    drawn = picture(record, step)
    assert max(map(len, drawn.splitlines())) < 80
    assert ("█" in drawn) == (step > 0)
    assert drawn.count("?") == sum(list(each.sent.values()).count("?") for each in record.activations[:step])
