from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given

from circuits import Code, InputError, PolarWarning, read_code
from tests.support import ENCODINGS, EXAMPLE, damaged


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    "text",
    [
        "22F2FF22FFU",
        "Code für Übung 2\r\n\r\n  22f2ff \r\n22ffu\r\n",
        "# 2FU was too short\n22F2FF  % flat\n22FFU  // sharp",
        "['2', '2', 'F', '2', 'F', 'F', '2', '2', 'F', 'F', 'U']",
        "2;2;0;2;0;0\t2,2,0,0,U",
    ],
)
def test_a_code_as_people_keep_it(text, encoding):
    Path("code.txt").write_bytes(text.encode(encoding))
    assert read_code("code.txt") == EXAMPLE


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("# nothing\n", "holds no code"),
        ('{"step": 1}', "holds no code"),
        ("2FX\n2FU", "line 1.*'X' at position 3"),
        ("Title\n22F2XF\n22FFU", "line 2.*'X' at position 5"),
    ],
)
def test_a_mistake_is_not_taken_for_a_title(text, complaint):
    Path("code.txt").write_text(text)
    with pytest.raises(InputError, match=complaint):
        read_code("code.txt")


@pytest.mark.filterwarnings("ignore::circuits.PolarWarning")
@given(damaged(b"Title\n22F2FF # flat\n22FFU\n"))
def test_a_damaged_file_gives_a_code_or_our_own_error(data):
    Path("code.txt").write_bytes(data)
    with suppress(InputError):
        assert isinstance(read_code("code.txt"), Code)


@pytest.mark.parametrize(
    "text",
    ["code = 22F2FF\n22FFU", "Code('22F2FF22FFU')", "Code: 2 2 F\n2FF22FFU", "Exercise: 2\n22F2FF22FFU"],
)
def test_a_code_may_start_on_the_line_of_its_label(text):
    Path("code.txt").write_text(text)
    assert read_code("code.txt") == EXAMPLE


@pytest.mark.parametrize("first", ["Z2F2FF", "the code is 22F2FF", "22F2FF is the flat half", "my code 2 F"])
def test_a_title_that_might_be_code_is_reported(first):
    Path("code.txt").write_text(f"{first}\n22FFU")
    with pytest.warns(PolarWarning, match="line 1: it is skipped"):
        read_code("code.txt")
