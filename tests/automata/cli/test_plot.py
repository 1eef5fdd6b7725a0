import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

from automata.sweeps.aff3ct import parse_aff3ct
from automata.sweeps.curves import read_curves
from circuits.support.storage.files import read_all_lines
from tests.support import DATA, cli, outside, refusal

HEAD = """# * Codec ---
#    ** Type = POLAR
#    ** Info. bits (K) = 8
# * Channel ---
#    ** Type = BEC
# * Monitor ---
#    ** Type = OTHER
# EP || FRA | BE | FE | FER
"""
ROWS = "0.4 || 500 | 333 | 100 | 2.00e-01\n0.3 || 1000 | 300 | 100 | 1.00e-01\n"


@pytest.fixture(autouse=True)
def _results(_in_an_empty_folder):
    shutil.copy(DATA / "sweep-v1.csv", "rates.csv")
    Path("theirs.txt").write_text("# EP || FRA | BE | FE | FER\n0.4 || 500 | 333 | 100 | 2.00e-01\n")


@pytest.fixture
def figures(monkeypatch):
    saved = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: saved.append(figure))
    return saved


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


def test_rates_intervals_and_bounds_are_drawn_on_a_log_scale(figures):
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


@pytest.mark.parametrize("label", ["short", "a very long label " * 5])
def test_a_dozen_curves_differ_and_their_legends_cover_nothing(figures, label):
    names = [f"{k}.csv" for k in range(12)]
    for name in names:
        Path(name).write_text(Path("rates.csv").read_text().replace("Pruned, short", label))
    assert cli("plot", *names).status == 0
    (figure,) = figures
    figure.draw_without_rendering()
    key, legend = figure.legends
    assert len({text.get_text() for text in legend.get_texts()}) == 12
    assert len({line.get_color() for line in legend.get_lines()}) == 12
    assert len({line.get_marker() for line in legend.get_lines()}) == 11
    boxes = [figure.axes[0].get_tightbbox(), key.get_window_extent(), legend.get_window_extent()]
    assert [box.count_overlaps(boxes) for box in boxes] == [1, 1, 1]
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert boxes[0].height / figure.dpi > 4


@pytest.mark.parametrize("label", ["", "mine"])
def test_the_legend_says_when_k_changes_along_a_curve(label):
    points = cli("sweep --depth 6 --erasure 0.2,0.5 --output k.csv --json --label", label).json
    cli("plot k.csv --output rates.svg")
    most, least = (point["bits"] for point in points)
    assert f"{label or 'k'} (N = 64, K varies from {least} to {most})" in texts()


def test_two_runs_of_aff3ct_in_one_file_show_their_k():
    Path("two.txt").write_text(HEAD + ROWS + HEAD.replace("= 8", "= 4") + ROWS)
    cli("plot two.txt --output rates.svg")
    assert "AFF3CT: two (K varies from 4 to 8), guessing rate" in texts()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEAD.replace("BEC", "BSC"), "against p, and rates.csv against Z"),
        (HEAD.replace("BEC", "bsc").replace(" ", "\t"), "against p"),
        ('command=aff3ct --chn-type "BSC"\n# EP | FRA | BE | FE | FER\n', "against p"),
        (HEAD.replace("BEC", "AWGN").replace("EP", "Eb/N0"), "against Eb/N0, and rates.csv against Z"),
        (HEAD.replace("BEC", "RAYLEIGH").replace("EP", "Eb/N0"), "of the RAYLEIGH channel against Eb/N0"),
        (HEAD + HEAD.replace("BEC", "BSC"), "mixes the channels BEC and BSC"),
        (HEAD + HEAD.replace("EP", "Es/N0"), "changes from EP to Es/N0"),
        (HEAD.replace("EP", "X"), "no column for the noise"),
    ],
)
def test_another_channel_is_refused_by_name(text, words):
    Path("other.txt").write_text(text + ROWS)
    assert words in refusal("plot rates.csv other.txt")


@pytest.mark.parametrize("row", ["0.5 ||  | 900 | 100 | 1", "0.5,,900,100,1"])
def test_an_empty_cell_does_not_shift_the_others(row):
    Path("gap.txt").write_text(f"{HEAD}{row}\n{ROWS}")
    assert "line 9: FRA must be a number" in refusal("plot gap.txt")


def test_a_published_file_of_the_gaussian_channel_is_drawn_with_its_shannon_limit():
    path = outside("aff3ct-awgn-N128-K96-GA.txt")
    found = parse_aff3ct(read_all_lines(path), path)
    assert (found.channel, found.noise, found.sizes, len(found.rows)) == ("AWGN", "Eb/N0", [96], 25)
    assert found.rows[1] == (0.25, 547, 518, -1, 0.354)
    assert cli("plot --output rates.svg", path).status == 0
    assert "Shannon limit at rate 0.75: Eb/N0 = 1.63 dB" in texts()


def test_only_a_file_that_names_no_channel_gets_a_warning():
    Path("named.txt").write_text(HEAD + ROWS)
    assert cli("plot named.txt --output a.svg").err == "wrote a.svg\n"
    assert "theirs.txt: it names no channel" in cli("plot theirs.txt --output a.svg").err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
@pytest.mark.parametrize(
    ("passing", "final"),
    [("\r", "\n"), (" *\r", "\n"), ("\r", "\r\n"), ("\r", "\r\r\n"), (" *\r\n", "\r\n"), (" *\r", "\r")],
)
def test_rows_of_progress_are_skipped(passing, final, encoding):
    first, second = ROWS.splitlines()
    log = (
        f"{HEAD}0.4 || 0 | 0 | 0 | -nan>0.4 || 70 | 9 | 3 | 4.29e-02>{first}\n"
        f"0.3 || 90 | 9 | 3 | 3.33e-02>{second}\n0.2 || 50 | 0 | 0 | 2.00e-02>"
    )
    Path("log.txt").write_bytes(log.replace("\n", final).replace(">", passing).encode(encoding))
    curve = read_curves("log.txt")[0]
    assert [(mark.level, mark.rate) for mark in curve.marks] == [(0.3, 0.1), (0.4, 0.2)]
    assert curve.doubts == ("EP = 0.2 has only rows of progress, and is left out",)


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


GAUSSIAN = """# ** Info. bits (K_info) = 8
# ** Frame size (N) = 32
# ** Systematic = yes
# * Channel ---
#    ** Type = AWGN
# Es/N0 | Eb/N0 || FRA | BE | FE | BER | FER
-7.02 | -1.00 || 500 | 320 | 100 | 8.00e-02 | 2.00e-01
-5.02 | 1.00 || 1000 | 240 | 100 | 3.00e-02 | 1.00e-01
"""


def lines_of(axes):
    return [(list(line.get_xdata()), list(line.get_ydata())) for line in axes.lines]


def test_noise_is_drawn_against_decibels_with_bit_errors_and_each_shannon_limit(figures):
    Path("gaussian.txt").write_text(GAUSSIAN)
    assert cli("plot --output a.png gaussian.txt", DATA / "sweep-v2.csv").err == "wrote a.png\n"
    blocks, bits = figures[0].axes
    assert (blocks.get_xlabel(), bits.get_ylabel()) == ("Eb/N0 (dB)", "bit error rate")
    ours = read_curves(DATA / "sweep-v2.csv")[0]
    assert ([-1.5, 0, 2.5], [mark.rate for mark in ours.bit_marks]) in lines_of(bits)
    assert ([-1, 1], [0.08, 0.03]) in lines_of(bits)
    assert ([-1, 1], [0.2, 0.1]) in lines_of(blocks)
    assert [x[0] for x, y in lines_of(blocks) if y == [0, 1]] == pytest.approx([-0.794, 0.187], abs=1e-3)
    names = [text.get_text() for text in figures[0].legends[1].get_texts()]
    assert names == ["AFF3CT: gaussian, systematic", "Noisy, short, exact"]


def test_the_two_figures_of_gaussian_noise_are_mixed_against_the_energy_of_a_message_bit(figures):
    Path("gaussian.txt").write_text(GAUSSIAN)
    shutil.copy(DATA / "sweep-v2.csv", "eb.csv")
    (point,) = cli("sweep --esn0 -4 --output es.csv --json").json
    assert "against Eb/N0, and rates.csv against Z; plot them apart" in refusal("plot rates.csv eb.csv")
    cli("plot es.csv eb.csv")
    assert figures[0].axes[0].get_xlabel() == "Eb/N0 (dB)"
    assert ([point["ebn0"]], [point["block_error_rate"]]) in lines_of(figures[0].axes[0])
    cli("plot gaussian.txt es.csv")
    assert ([-7.02, -5.02], [0.2, 0.1]) in lines_of(figures[1].axes[0])


def test_a_file_that_names_no_channel_follows_a_sweep_of_flips():
    cli("sweep --length 8 --bits 4 --crossover 0.05,0.2 --output flips.csv")
    assert "taken for the BSC channel" in cli("plot theirs.txt flips.csv --output rates.svg").err
    assert {"crossover probability p", "Shannon limit at rate 0.5: p = 0.11"} <= set(texts())


def test_a_far_shannon_limit_is_named_but_does_not_stretch_the_axis(figures):
    cli("sweep --erasure 0.3,0.31 --output near.csv")
    cli("plot near.csv")
    assert figures[0].axes[0].get_xlim()[1] < 0.32
    assert figures[0].legends[0].get_texts()[-1].get_text().endswith("Z = 0.75, off the scale")
