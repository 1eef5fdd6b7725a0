import pytest

from automata import SCL, Block
from circuits import Code, InputError
from tests.support import cli, refusal


def test_a_list_that_is_named_needs_its_size():
    assert "needs a value for --list" in refusal("run --decoder scl")
    assert "needs a value for --list" in refusal("run --length 16 --bits 10 --decoder scl --crc crc6")
    with pytest.raises(InputError, match="needs a value for list_size"):
        Block.draw(Code("2FU"), decoder="scl")
    with pytest.raises(TypeError, match="list_size"):
        SCL()


def test_a_crc_alone_is_a_list_of_one():
    assert cli("run --length 16 --bits 10 --crc crc6 --json").json["list"] == 1
