"""What the reader of words says, what it refuses, and how much it holds. Its forms are in tests/readers."""

import io
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

from circuits import InputError
from circuits.formats.words import arrays, text
from circuits.formats.words.reading import read_file, read_stream
from circuits.formats.words.wanted import Wanted
from tests.support import DATA

WORDS = np.arange(-11.5, 12).reshape(3, 8)


def read(content, name="x.txt", kind="ratios", width=8):
    if isinstance(content, np.ndarray):
        np.save(name := "x.npy", content)
    elif content is not None:
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    said = []
    pieces = list(read_file(name, Wanted(kind, width, said.append)))
    return [word for piece in pieces for word in piece.words.tolist()], " ".join(said)


def table(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("save", [table, np.array])
@pytest.mark.parametrize(
    ("array", "words", "says"),
    [
        (WORDS.T, WORDS, "its columns are read as the words"),
        (WORDS.reshape(-1, 1), WORDS, "in turn are read as a word"),
        (np.eye(8, k=1) - 0.5, np.eye(8, k=1) - 0.5, "is square; its rows are read"),
    ],
)
def test_it_says_which_reading_of_a_shape_it_took(save, array, words, says):
    found, said = read(save(array))
    assert found == words.tolist() and says in said


@pytest.mark.parametrize("content", [table(WORDS), WORDS, table(WORDS[:1].T), WORDS[0], WORDS[:1].T])
def test_a_plain_shape_gets_no_remark(content):
    found, said = read(content)
    assert found[0] == WORDS[0].tolist() and not said


@pytest.mark.parametrize(
    ("content", "name", "says"),
    [
        (table(WORDS.reshape(-1, 1)[1:]), "x.txt", "23 values, one a row"),
        (table(np.hstack([WORDS, WORDS])), "x.txt", "line 1: a word must have 8 values; got 16"),
        (table(WORDS.T[:5]) + "1,2\n" + table(WORDS.T[6:]), "x.txt", "line 6: it has 2 values"),
        (table([[k, *WORDS[0]] for k in (0, 1, 2, 4)]), "x.txt", "4 where 3 is due"),
        ("x = [1 -2 3\n", "x.m", "never ends"),
        ("1.5,(2.5),3,4,5,6,7,8", "x.csv", r"\(2.5\) may be a negative number"),
        ("," + table([range(8), [0, *WORDS[0, :7], ""]]), "x.csv", "must have 8 values; got 7"),
        ("llr[0] = 1.5\nllr[1] = -2\n", "x.c", "only sets single values"),
        ("only words\n", "x.txt", "line 1"),
        ('{"llr": [1, 2', "x.json", "not JSON"),
        ('{"llr": [1, -2, null, 4, 5, 6, 7, 8]}', "x.json", "value 2 is nan"),
        (WORDS * 1j, "", "demodulate"),
        (WORDS[:, :7], "", r"shape \(3, 7\), but a word must have 8"),
        (np.array([None] * 8), "", "type object"),
        (WORDS.astype("<f4").tobytes()[:-4], "x.f32", "ends within word 3"),
        (bytes(range(256)), "x.bin", "end its name in one of .f32"),
        (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF", "x.mat", "version 7.3.*'-v7'"),
        (b"\x1f\x8b\x08\0", "x.gz", "gzip archive"),
    ],
)
def test_a_refusal_names_its_cause(content, name, says):
    with pytest.raises(InputError, match=says):
        read(content, name)


def test_of_several_arrays_it_takes_the_one_named_for_the_words_or_refuses():
    np.savez("x.npz", codewords=WORDS > 0, llr=WORDS)
    assert read(None, "x.npz") == (WORDS.tolist(), "of the 2 arrays in x.npz, 'llr' is read")
    savemat("x.mat", {"a": WORDS, "b": -WORDS})
    with pytest.raises(InputError, match=r"several arrays that could be the words: 'a' \(3, 8\), 'b'"):
        read(None, "x.mat")


def test_without_scipy_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.io", None)
    with pytest.raises(InputError, match=r"polar-automata\[matlab\]"):
        read(None, DATA / "words" / "llr.mat")


@pytest.mark.parametrize("code", [0, 8, 14, 99])
def test_a_damaged_type_in_a_mat_file_is_refused_before_scipy_meets_it(code):
    data = bytearray((DATA / "words" / "llr.mat").read_bytes())
    data[176] = code
    with pytest.raises(InputError, match="damaged"):
        read(bytes(data), "x.mat", width=16)


def test_an_erasure_in_an_array_is_2_or_nan():
    assert read(np.array([0, 1, 2, np.nan]), kind="symbols", width=4)[0] == [[0, 1, 2, 2]]
    with pytest.raises(InputError, match="word 1: a word must hold only 0 and 1; value 2 is 2"):
        read(np.array([0, 1, 2, 1]), kind="bits", width=4)


def test_matlabs_display_of_a_long_row_is_one_word():
    shown = "x =\n\n  Columns 1 through 4\n\n 1 -2 3 4\n\n  Columns 5 through 8\n\n 5 6 7 8\n"
    assert read(shown)[0] == [[1, -2, 3, 4, 5, 6, 7, 8]]


class Pipe(io.BytesIO):
    def read1(self, size):
        return super().read1(min(size, 2**10))

    def seekable(self):
        return False


def npy(words):
    np.save(file := io.BytesIO(), words)
    return file.getvalue()


@pytest.mark.parametrize(
    "save",
    [
        lambda x: table(x).encode(),
        lambda x: table(x.reshape(-1, 1)).encode(),
        lambda x: f"x = [\n{table(x)}];".encode(),
        lambda x: str(x.tolist()).replace("],", "],\n").encode(),
        lambda x: x.astype("<f4").tobytes(),
        npy,
    ],
)
def test_a_longer_stream_takes_no_more_memory(save, monkeypatch):
    monkeypatch.setattr(arrays, "PIECE_VALUES", 64)
    monkeypatch.setattr(text, "PIECE_VALUES", 64)

    def peak(repeats):
        pipe = Pipe(save(np.tile(WORDS, (repeats, 1))))
        tracemalloc.start()
        try:
            total = sum(len(piece.words) for piece in read_stream(pipe, Wanted("ratios", 8, len)))
            assert total == 3 * repeats
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    short = peak(100)
    assert peak(1000) < short + 900 * WORDS.nbytes / 2
