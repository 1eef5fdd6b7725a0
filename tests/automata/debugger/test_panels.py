import pytest

from automata import Block, Record
from automata.debugger.session import Session, wrapped
from circuits import AWGN, Code, InputError
from tests.support import HAMMING


def session_of(code, **options):
    session = Session(Record(Block.draw(code, **options)))
    session.terminal = 80, 24
    return session


def test_the_wires_are_those_of_the_chosen_path():
    session = session_of(HAMMING, channel=AWGN(ebn0=0), seed=3, list_size=2)
    screen = session.execute("continue receiver:W++-:0")
    assert "path    ▶0 sent  1        cut      cut\nbits    010      001      011      000\n" in screen
    assert "carried +8.99" in session.execute("show decoder:W+:0")
    other = session.execute("p")
    assert "0 sent   ▶1" in other
    assert other.splitlines()[:16] != screen.splitlines()[:16]
    assert "carried +4.76" in session.execute("show decoder:W+:0")
    assert "0 sent   ▶1\n" in session.execute("next")
    assert "▶1\nbits    0100         0011" in session.execute("goto end")
    assert "▶0 sent" in session.execute("path sent")
    assert "0100  metric 0.8808 wins, sent" in session.execute("list")
    with pytest.raises(InputError, match="the path"):
        session.execute("path 2")


@pytest.mark.parametrize(("length", "size"), [(8, 2), (16, 256)])
def test_every_screen_fits_80_by_24(length, size):
    code = Code.classical(length, length // 2)
    session = session_of(code, channel=AWGN(ebn0=-2), seed=6, list_size=size, keep_going=True)
    for step in session.record.activations:
        if step.kind == "receiver" or step.step % 7 == 0:
            lines = session.execute(f"goto {step.step}").splitlines()
            assert sum(len(wrapped(line, 80)) for line in lines) < 24
            assert any(line.startswith("path") and "▶" in line for line in lines)


def test_unknowns_and_equations_come_as_they_are_found():
    session = session_of(HAMMING, message="1011", erased=[1, 2, 4, 6], decoder="ml")
    assert "unknowns   a = ?\nequations  none yet" in session.execute("continue receiver:W-++:0")
    assert "unknowns   a = 1\nequations  1 + a = 0, so a = 1" in session.execute("continue")
    assert "receiver 0 of W♭♯♯ names a" in session.execute("list")
    with pytest.raises(InputError, match="no command"):
        session.execute("path")
