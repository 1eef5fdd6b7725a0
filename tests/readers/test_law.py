"""Every reader keeps the law that law.py states. `pytest tests/readers -k words` tries one reader."""

import random
import warnings
from itertools import cycle, islice

import pytest

from circuits import InputError, PolarWarning
from tests.readers.law import SAVINGS, Sample, check, damaged, readers, reading, saved

READERS = readers()


def forms(kind):
    return [
        pytest.param(make, getattr(module, "ROUNDS", 0), f"{reader}: {form}", id=f"{reader}: {form}")
        for reader, module in READERS.items()
        for form, make in getattr(module, kind, {}).items()
    ]


def files(make, rounds, seed):
    """Random samples of one form, which take turns at the ways of saving."""
    for number, saving in enumerate(islice(cycle(SAVINGS), max(rounds, len(SAVINGS)))):
        chance = random.Random(f"{seed} {number}")
        sample = make(chance)
        yield sample, saved(sample, saving), chance


@pytest.mark.parametrize("reader", READERS)
def test_a_reader_has_forms_that_it_must_read(reader):
    assert READERS[reader].FORMS


@pytest.mark.parametrize(("make", "rounds", "seed"), forms("FORMS"))
def test_an_ordinary_file_gives_the_right_answer(make, rounds, seed, tmp_path):
    for sample, data, _ in files(make, rounds, seed):
        check(sample, data, tmp_path, must_read=True)


@pytest.mark.parametrize(("make", "rounds", "seed"), forms("ODD_FORMS"))
def test_an_odd_file_gives_no_other_answer_in_silence(make, rounds, seed, tmp_path):
    for sample, data, _ in files(make, rounds, seed):
        check(sample, data, tmp_path, must_read=False)


@pytest.mark.parametrize("more", [0, pytest.param(40, marks=pytest.mark.thorough)], ids=["few", "many"])
@pytest.mark.parametrize(("make", "rounds", "seed"), forms("FORMS"))
def test_a_damaged_file_gives_no_traceback(make, rounds, seed, more, tmp_path):
    for sample, data, chance in files(make, rounds + more if more else 0, seed):
        reading(sample, damaged(data, chance), tmp_path)


def refusing(message):
    def read(path):
        raise InputError(message)

    return read


def warning(path):
    warnings.warn("the column is unclear", PolarWarning, stacklevel=2)


@pytest.mark.parametrize(
    ("read", "must_read", "verdict"),
    [
        (lambda path: 2, False, "another answer in silence"),
        (refusing("the column is unclear"), True, "must be read"),
        (warning, True, "must be read"),
        (refusing("bad file"), False, "the cause is not named"),
        (refusing("the column\nis unclear"), False, "one line"),
    ],
)
def test_the_law_catches_a_reader_that_breaks_it(read, must_read, verdict, tmp_path):
    with pytest.raises(AssertionError, match=verdict):
        check(Sample("1", 1, read, cause="column"), b"1", tmp_path, must_read=must_read)
