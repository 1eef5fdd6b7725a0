from pathlib import Path

import pytest

from circuits import InputError
from circuits.support.storage import files
from tests.support import ENCODINGS


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_end_reads_alike(encoding, end):
    Path("text").write_bytes(f"Größe{end}{end}  1 2\u00a0{end}".encode(encoding))
    assert files.read_all_lines("text") == [(1, "Größe"), (3, "1 2")]


def test_what_cannot_be_read():
    Path("binary").write_bytes(b"PK\x03\x04\x00\x00\x08\x00abcdefgh")
    for path, complaint in [("binary", "not a text file"), ("absent", "no such file"), (".", "directory")]:
        with pytest.raises(InputError, match=complaint):
            files.read_all_lines(path)


def test_a_file_is_written_whole_or_not_at_all():
    files.write_text("kept.txt", "old")
    with pytest.raises(KeyboardInterrupt), files.replacing("kept.txt") as draft:
        draft.write_text("half of the n")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("kept.txt", "old")]


@pytest.mark.parametrize(
    ("path", "complaint"), [("no/where.txt", "folder does not exist"), (".", "a folder")]
)
def test_what_cannot_be_written(path, complaint):
    with pytest.raises(InputError, match=complaint):
        files.write_text(path, "text")
