"""The charts of polarization on a lesson's page and in files, and Predict on noise in a saved page."""

import math

import pytest

from automata.player.address import Address
from automata.player.page import saved_page
from automata.player.scenes.charts import CHARTS
from automata.player.scenes.polarization import polarization
from automata.teaching.lessons.figures import Figures
from tests.support import cli, refusal

SHOW = """async ([show, highlight]) => {
  const { player } = await import("player/main.js");
  const scene = await (await fetch("scene?lesson=polarization&page=1")).json();
  const address = { ...scene.address, view: "polarization", n: "20", z: "0.5" };
  player.load({ ...scene, address, lesson: { ...scene.lesson, show, highlight } });
}"""


@pytest.mark.parametrize(("z", "n"), [("0.5", 3), ("0.5", 8), ("0.3", 12), ("0.5", 20)])
def test_a_chart_quotes_the_figures_that_a_lesson_does(z, n):
    figure = Figures({"view": "polarization", "n": str(n), "z": z})
    text = polarization(z)["levels"][n]["text"]
    assert text == {name: figure(name) for name in ("epsilon", "rate", "bound", "tau", "saving")}


@pytest.mark.parametrize("z", [0.05, 0.5, 0.8])
def test_the_digits_are_those_of_a_distance_that_is_squared_until_the_threshold(z):
    figures = polarization(z)
    distances = [min(z, 1 - z) ** 2**step for step in range(len(figures["digits"]))]
    assert figures["digits"] == pytest.approx([-math.log2(each) for each in distances], rel=5e-3)
    for n, level in enumerate(figures["levels"]):
        assert level["goodSteps"] == [each <= 2 ** (-6 * n / 5) for each in distances].index(True)


@pytest.mark.parametrize("name", CHARTS)
def test_each_chart_is_drawn_for_a_slide(name, tmp_path):
    path = tmp_path / "chart.svg"
    cli(f"draw --polarization {name} --depth 12 --erasure 0.3 --output", path)
    assert f"<title>{CHARTS[name][0]}</title>" in path.read_text("utf-8")
    assert "Z = 0.3, n = 12" in path.read_text("utf-8")


@pytest.mark.parametrize(("kind", "start"), [("pdf", b"%PDF"), ("png", b"\x89PNG"), ("tikz", b"% The rate")])
def test_a_chart_takes_each_kind_of_picture(kind, start, tmp_path):
    cli("draw --polarization rate --output", path := tmp_path / f"chart.{kind}")
    assert path.read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("leafs", "the charts are leaves"),
        ("rate --depth 21", "20"),
        ("rate --ebn0 1 --tree", "leave out --ebn0, --tree"),
        ("digits --erasure 0", "takes no steps"),
    ],
)
def test_a_chart_refuses_what_it_cannot_show(options, words, tmp_path):
    assert words in refusal(f"draw --polarization {options} --output", tmp_path / "chart.svg")
    assert not list(tmp_path.iterdir())


def test_a_phone_shows_the_charts_and_sliders_that_a_page_names(reader, url):
    page = reader.page
    page.set_viewport_size({"width": 390, "height": 760})
    page.goto(url)
    page.wait_for_selector("body[data-view]")
    for show, highlight, words, tells_threshold in [
        (["n", "leaves"], [], "Of 1,048,576 leaves", False),
        (["walks"], [], "Walks settle", False),
        (["z", "walks"], ["walks"], "A walk stops", True),
        (["rate"], [], "at most 0.003733", True),
        (["n", "z", "digits"], [], "5 good steps reach it", True),
    ]:
        page.evaluate(SHOW, [show, highlight])
        page.locator("#view-polarization").get_by_text(words).wait_for()
        parts = page.locator("#view-polarization [data-part]:visible")
        assert parts.evaluate_all("parts => parts.map((part) => part.dataset.part)") == show
        text = page.inner_text("#view-polarization")
        assert ("ε" in text or "threshold" in text) == tells_threshold


def test_predict_asks_about_noise_in_a_saved_page(reader, tmp_path):
    path = tmp_path / "run.html"
    path.write_text(saved_page(Address.of({"code": "2FU", "message": "1", "llr": "-3,2"})), "utf-8")
    reader.page.goto(path.as_uri())
    reader.press("p")
    for said, verdict in [
        ("−3", "the larger size"),
        ("1", "does not look at L"),
        ("−1", "Right."),
        ("1", "Right."),
    ]:
        reader.press("ArrowRight")
        reader.page.locator("#quiz").get_by_role("button", name=said, exact=True).click()
        assert verdict in reader.text("verdict")
