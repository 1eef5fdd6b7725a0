import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

from tests.support import DATA, cli, refusal


@pytest.fixture(autouse=True)
def _results(_in_an_empty_folder):
    shutil.copy(DATA / "sweep-v1.csv", "rates.csv")
    Path("theirs.txt").write_text("# EP || FRA | BE | FE | FER\n0.4 || 500 | 333 | 100 | 2.00e-01\n")


def texts(path="rates.svg"):
    return ["".join(text.itertext()) for text in ElementTree.parse(path).findall(".//{*}text")]


@pytest.mark.parametrize(
    ("options", "name", "start"),
    [
        ("", "rates.png", b"\x89PNG"),
        ("--output a.PDF", "a.PDF", b"%PDF"),
        ("--output a.svg", "a.svg", b"<?xml"),
    ],
)
def test_each_format_is_written(options, name, start):
    assert cli(f"plot rates.csv {options}").status == 0
    assert Path(name).read_bytes().startswith(start)


def test_rates_intervals_and_bounds_are_drawn_on_a_log_scale(monkeypatch):
    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: figures.append(figure))
    points = cli("sweep --erasure 0.4,0.6 --method direct --output new.csv --json").json
    cli("plot new.csv --guessing")
    (axes,) = figures[0].axes
    assert axes.get_yscale() == "log"
    drawn = [list(line.get_ydata()) for line in axes.lines if list(line.get_xdata()) == [0.4, 0.6]]
    for key in ("block_error_rate", "low", "high", "union_bound", "guessing_error_rate"):
        assert pytest.approx([point[key] for point in points]) in drawn


def test_aff3ct_is_labelled_as_a_guessing_rate_beside_ours():
    cli("plot rates.csv --output rates.svg")
    assert "guessing error rate" not in texts()
    cli("plot rates.csv theirs.txt --output rates.svg")
    assert {"Pruned, short", "AFF3CT: theirs, guessing rate", "guessing error rate"} <= set(texts())


def test_a_point_with_no_errors_shows_its_upper_end_and_an_exact_zero_is_mentioned():
    cli("sweep --erasure 0.001 --method direct --max-blocks 100 --output none.csv")
    cli("sweep --erasure 0 --output none.csv")
    status, _, err = cli("plot none.csv --output rates.svg")
    assert status == 0
    assert "Z = 0 is 0 or too small" in err
    assert {"none (N = 8, K = 2)", "no error seen: upper end"} <= set(texts())


@pytest.mark.parametrize("text", [r"$\frac{$ 5% <b>&amp;", "_hidden", "=1+1", "$x^2$", "問"])
def test_the_users_text_stays_text(text):
    cli("sweep --output mine.csv --label", text)
    assert cli("plot mine.csv --output rates.svg --title", text).err == "wrote rates.svg\n"
    assert texts().count(text) == 2


def test_letters_that_the_font_lacks_get_one_warning():
    assert cli("plot rates.csv --title 問題").err.count("warning") == 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("missing.csv", "cannot read missing.csv"),
        ("rates.csv --output rates.csv", ".png, .svg or .pdf"),
        ("rates.csv --output nowhere/a.png", "folder does not exist"),
        ("rates.csv notes.txt", "neither"),
        ("begun.csv", "no results yet"),
        ("zero.csv", "no rate above 0"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(options, words):
    Path("notes.txt").write_text("mine\n")
    Path("begun.csv").write_text(Path("rates.csv").read_text().splitlines()[0])
    cli("sweep --erasure 0 --output zero.csv")
    before = set(Path().iterdir())
    assert words in refusal(f"plot {options}")
    assert set(Path().iterdir()) == before
