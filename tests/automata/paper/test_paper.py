import csv
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from automata.paper import contents, printed, stopping, timing, tradeoff
from automata.paper.study import Study
from tests.support import DATA, cli, refusal


def rows(name):
    return list(csv.DictReader(Path("out", name).read_text(encoding="utf-8").splitlines()))


@pytest.mark.thorough
def test_the_quick_reproduction():
    status, out, err = cli("paper --quick --output out")
    assert status == 0
    assert err == ""
    assert "26 of the 26 printed values agree" in out
    assert re.search(r"25 +12.4046368599 +12.4046368599 +yes", out)

    page = Path("out/index.html").read_text(encoding="utf-8")
    linked = set(re.findall(r'(?:src|href)="([^"#]+)"', page))
    assert linked == {path.name for path in Path("out").iterdir()} - {"index.html"}
    assert all(ElementTree.parse(path).getroot().tag.endswith("svg") for path in Path("out").glob("*.svg"))
    assert sum(name.startswith("gallery-") for name in linked) == 2 * 31

    far = rows("sampled-tau.csv")[-1]
    assert (far["n"], far["printed"]) == ("240", "17")
    assert float(far["mean_tau"]) == pytest.approx(19.3, abs=0.3)
    assert float(far["plain_doubles"]) < 18
    assert all(float(row["batch_pruned_us"]) > 0 for row in rows("time-per-bit.csv"))
    last = rows("three-channels.csv")[-1]
    assert float(last["bec_expected_tau"]) == pytest.approx(float(printed.EXPECTED_TAU[20]))
    assert (
        11
        < float(last["bec_expected_tau"])
        < float(last["awgn_expected_tau"])
        < float(last["bsc_expected_tau"])
        < 13
    )
    assert [row["p"] for row in rows("assembled.csv")] == ["0", "1/4", "3/4", "1/16", "7/16", "11/16"]


def test_a_figure_that_does_not_match_gives_status_1(monkeypatch):
    monkeypatch.setattr(contents, "SECTIONS", [stopping.exact_table])
    monkeypatch.setattr(printed, "EXPECTED_TAU", [*printed.EXPECTED_TAU[:-1], "12.4046368598"])
    status, out, _ = cli("paper --quick --output out")
    assert status == 1
    assert "FAILED: 25 of the 26" in out
    assert "1 of 1 checks FAILED" in Path("out/index.html").read_text(encoding="utf-8")


def test_a_printed_mean_that_is_off_fails_its_check(monkeypatch):
    monkeypatch.setattr(printed, "MEAN_TAU", [*printed.MEAN_TAU[:10], "9.0", *printed.MEAN_TAU[11:]])
    checks = stopping.sampled_table(Study(exact_depth=10, samples=1000)).checks
    assert [check.ok for check in checks] == [True, False]


@pytest.mark.parametrize(
    ("grown", "full", "claimed"),
    [(0, 5, True), (5, 5, False), (0, 0, False), (-2, 5, False), (0.9, 1.5, False)],
)
def test_the_page_claims_a_shape_only_if_the_times_have_it(monkeypatch, grown, full, claimed):
    curves = timing.Curves(*([50 + slope * n for n in range(9)] for slope in (grown, full)), wrong=0)
    monkeypatch.setattr(timing, "time_mebibits", lambda *_: curves)
    section = timing.timing(Study(code_depth=8, automata_depth=0))
    assert ("levels off" in section.text) == claimed
    assert f"{(50 + 8 * full) / (50 + 8 * grown):.2f} times as long" in section.text
    assert all(check.ok for check in section.checks)


def test_a_wrong_bit_in_the_timed_mebibit_fails_its_check(monkeypatch):
    monkeypatch.setattr("automata.batch.kernels.encoders.encode_words", lambda *_: None)
    assert not timing.timing(Study(code_depth=0, automata_depth=0, timing_rounds=1)).checks[0].ok


def test_the_trade_off_marks_the_papers_tree():
    section = tradeoff.tradeoff(Study(tradeoff_depths=(5, 10), tradeoff_rates=2))
    assert [check.ok for check in section.checks] == [True] * 3
    small, large = (row for row in section.table.rows if row["grown"] is not None)
    assert (small["proven"], small["lower_bound"]) == ("yes", small["found"])
    assert (large["bits"], large["classical"]) == (448, 10)
    assert (large["grown"], large["grown_pruned"]) == pytest.approx((7.906, 6.117), abs=5e-4)
    assert 5.72 < large["lower_bound"] <= large["found"] < 6.062


def test_the_trade_off_calls_no_tree_the_cheapest_without_proof(monkeypatch):
    study, search = Study(tradeoff_depths=(5,), tradeoff_rates=2), tradeoff.cheapest
    assert "trees are proven to be the cheapest." in tradeoff.tradeoff(study).text

    def unproven(*goal):
        found = search(*goal)
        return found._replace(lower_bound=found.cost // 2, proven=False)

    monkeypatch.setattr(tradeoff, "cheapest", unproven)
    text = tradeoff.tradeoff(study).text
    assert ", 0 are proven" in text and "only the best found" in text and "the widest is 50%" in text


def test_a_tree_that_misses_its_goal_fails_the_trade_offs_check(monkeypatch):
    search = tradeoff.cheapest
    monkeypatch.setattr(tradeoff, "cheapest", lambda channel, n, bits, target: search(channel, n, 1, target))
    assert not tradeoff.tradeoff(Study(tradeoff_depths=(5,), tradeoff_rates=2)).checks[0].ok


def test_the_gallery_is_the_reference_one():
    reference = csv.DictReader((DATA / "gallery.csv").read_text().splitlines())
    assert [f"{row['tree']}:{row['devices']}" for row in reference] == printed.GALLERY


def test_an_output_that_is_a_file_is_refused_before_any_work():
    Path("taken").write_text("mine")
    assert "cannot make the folder taken" in refusal("paper --output taken")
