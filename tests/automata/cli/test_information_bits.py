"""The field's word "information" serves wherever an option takes the paper's "utilized"."""

import pytest

from circuits import Code, read_frozen, write_frozen
from tests.support import cli


@pytest.mark.parametrize("listed", ["3,5,6,7 --count-from 0", "00010111"])
def test_marks_and_forms(listed):
    code = f"export --length 8 --frozen {listed} --marks information --form"
    assert cli(f"{code} frozen").out == "0 1 2 4\n"
    assert cli(f"{code} information").out == "3 5 6 7\n"
    assert cli(f"{code} information-mask").out == "0 0 0 1 0 1 1 1\n"


def test_files(tmp_path):
    path, code = tmp_path / "bits.txt", Code.classical(8, 4)
    write_frozen(code, path, marks="information")
    assert path.read_text() == "3 5 6 7\n"
    path.write_text("frozen = [0, 1, 2, 4]\ninfo = [3, 5, 6, 7]\n")
    assert read_frozen(path, 8, marks="information", count_from=0) == code
