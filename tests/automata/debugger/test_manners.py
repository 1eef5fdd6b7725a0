import pytest

from automata import Block, Record, explain
from automata.debugger.breakpoints import parse_automaton
from automata.debugger.completion import completions
from automata.debugger.picture import picture
from automata.debugger.session import Session, wrapped
from circuits import Code, InputError
from circuits.support.text.names import label

SIXTEEN = Record(Block(Code.classical(16, 8), "11001010", [0, 5]))
LOST = Record(Block(Code.classical(32, 1), "1", range(32)))


def test_sixteen_channels_fit_24_rows_with_the_prompt():
    session = Session(SIXTEEN)
    session.terminal = 80, 24
    while session.step < len(SIXTEEN):
        screen = session.execute("next 8")
        assert sum(len(wrapped(line, 80)) for line in screen.splitlines()) < 24
        assert f"step {session.step}/" in screen
    assert picture(SIXTEEN, len(SIXTEEN)).count("‹") == 16 * 5


@pytest.mark.parametrize(("typo", "meant"), [("nxet", "next"), ("contniue", "continue"), ("stpe", "next")])
def test_a_typo_gets_its_command(typo, meant):
    with pytest.raises(InputError, match=f"did you mean `{meant}`"):
        Session(SIXTEEN).execute(typo)


@pytest.mark.parametrize(
    ("line", "offers"),
    [
        ("b", ["back ", "break "]),
        ("goto s", ["start "]),
        ("c e", ["encoder:", "error "]),
        ("show decoder:W++", ["decoder:W+++:", "decoder:W++-:", "decoder:W++:"]),
        ("show decoder:W+++:", ["decoder:W+++:0 "]),
        ("why channel:3 o", ["output "]),
        ("why nobody ", []),
        ("jump ", []),
    ],
)
def test_tab(line, offers):
    assert completions(Session(SIXTEEN), line) == offers


def test_a_long_path_has_its_index():
    assert "receiver 0 of W♯♯♯♯♯ (index 31 at depth 5) got ?" in str(LOST.result.block_error)
    assert "the leaf W♯♯♯♯♯ (index 31 at depth 5)" in " ".join(str(explain(LOST.result)).split())


def test_the_debugger_reads_what_it_prints():
    assert all(parse_automaton(LOST, label(name)) == name for name in LOST.circuit.graph)
    session = Session(LOST)
    for where in ("W♭♭♭♯♭ (index 2 at depth 5)", "index 2 at depth 5"):
        assert session.execute(f"break {where}").endswith("of W♭♭♭♯♭ (index 2 at depth 5).")
    assert "is empty" in session.execute("why receiver 0 of W♭♭♭♯♭ (index 2 at depth 5) input")
    with pytest.raises(InputError, match="index 3 at depth 5 is W---\\+\\+"):
        session.execute("break W♭♭♭♯♭ (index 3 at depth 5)")
