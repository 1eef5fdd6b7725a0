from dataclasses import dataclass
from typing import Annotated

import pytest

from automata.choosing.blocks import BlockOptions
from automata.choosing.options import Option
from automata.cli import main
from circuits import InputError
from circuits.support.spelling import as_flags


def test_one_field_makes_a_key_of_the_address():
    @dataclass(frozen=True)
    class More(BlockOptions):
        list_size: Annotated[int | None, Option("L", "Keep this many paths.")] = None

    assert More.from_address({"list-size": "1e3"}).list_size == 1000


def test_an_address_names_no_file():
    files = {"code-file": "a", "ranking": "a", "frozen": "a", "replay": "a"}
    assert not set(files) & set(BlockOptions.address_keys())
    assert BlockOptions.from_address(files).given() == []


def test_a_message_spells_an_option_as_it_was_typed():
    with as_flags(), pytest.raises(InputError, match=r"^--bits needs --length$"):
        BlockOptions(bits=1).chosen_block()
    with pytest.raises(InputError, match=r"^bits needs length$"):
        BlockOptions.from_address({"bits": "1"}).chosen_block()


def test_the_command_line_reads_typed_numbers(capsys):
    assert main(["info", "--length", "1,024", "--bits", "5e2", "--json"]) == 0
    assert '"bits": 500' in capsys.readouterr().out
    assert main(["info", "--depth", "1,5"]) == 2
    assert "whole number" in capsys.readouterr().err
