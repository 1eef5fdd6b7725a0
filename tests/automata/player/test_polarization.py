"""The view's figures against the paper's recursion in long decimals, and the view in a browser."""

import json
import math
from decimal import Decimal, localcontext

import httpx
import numpy as np
import pytest

from automata.player.address import Address
from automata.player.page import saved_page
from automata.player.scenes.polarization import GRID, polarization


def children(z):
    return 2 * z - z * z, z * z


def pruned_leaves(z, n, threshold, depth=0):
    if depth == n or min(z, 1 - z) <= threshold:
        return [(depth, z <= threshold)]
    return [leaf for child in children(z) for leaf in pruned_leaves(child, n, threshold, depth + 1)]


@pytest.mark.parametrize("z", ["0.05", "0.5", "golden", "0.8"])
@pytest.mark.parametrize("n", [0, 1, 3, 7, 12])
def test_the_rate_and_tau_are_those_of_the_rule(z, n):
    figures = polarization(z)
    threshold = Decimal(2) ** (Decimal(-6 * n) / 5)
    leaves, level = pruned_leaves(Decimal(str(figures["erasure"])), n, threshold), figures["levels"][n]
    assert level["tau"] == pytest.approx(sum(depth / 2**depth for depth, _ in leaves), abs=6e-5)
    assert level["rate"] == pytest.approx(sum(used / 2**depth for depth, used in leaves), abs=6e-5)
    assert level["depth"] == max(depth for depth, _ in leaves)
    assert level["threshold"] == pytest.approx(float(threshold), rel=1e-3)


@pytest.mark.parametrize("z", [0.3, 0.5])
def test_the_leaves_are_sorted_and_keep_their_mean(z):
    leaves = np.array([z])
    for level in polarization(z)["levels"]:
        columns = [part.mean() for part in np.split(np.sort(leaves), len(level["leaves"]))]
        assert np.array(level["leaves"]) / 1000 == pytest.approx(columns, abs=5.1e-4)
        shares = (leaves < 0.01).mean(), (leaves > 0.99).mean()
        assert (level["good"], level["bad"]) == pytest.approx(shares, abs=1e-4)
        assert level["mean"] == z
        leaves = np.concatenate(children(leaves))
    assert np.searchsorted(level["leaves"], 500) / 256 == pytest.approx(1 - z, abs=0.005)


def test_each_walk_is_a_path_of_the_tree_and_stops_at_a_threshold():
    figures = polarization("0.35")
    assert len({tuple(walk[:6]) for walk in figures["walks"]}) == 32
    for at, walk in enumerate(figures["walks"]):
        with localcontext(prec=200):
            path = [Decimal("0.35")]
            for odds in walk[1:]:
                if abs(odds) == 64:  # past every threshold
                    break
                near = [z for z in children(path[-1]) if abs(math.log2(z / (1 - z)) - odds) < 0.006]
                assert len(near) == 1
                path += near
        for n, level in enumerate(figures["levels"]):
            threshold = 2 ** (-1.2 * n)
            stop = next(depth for depth, z in enumerate(path) if depth == n or min(z, 1 - z) <= threshold)
            assert (level["stops"][at], level["roles"][at]) == (stop, "FU"[path[stop] <= threshold])


@pytest.mark.thorough
def test_the_whole_grid_fits_in_an_offline_file():
    whole = json.dumps({z: polarization(z) for z in GRID}, separators=(",", ":"))
    assert (len(GRID), len(whole) < 500_000) == (20, True)


def test_the_route_takes_any_probability_and_nothing_else(url):
    with httpx.Client(base_url=url, trust_env=False, timeout=30) as client:
        assert client.get("/polarization?z=golden").json()["levels"][10]["tau"] == 7.9062  # as in the paper
        assert [client.get(f"/polarization?z={z}").json()["levels"][20]["rate"] for z in (0, 1)] == [1, 0]
        for query in ("?z=2", "?z=half", ""):
            response = client.get(f"/polarization{query}")
            assert (response.status_code, "z must be a probability" in response.text) == (400, True)


def test_the_sliders_move_the_pictures_and_the_address(reader, url):
    page = reader.page
    page.goto(f"{url}#view=polarization&n=19&z=0.35")
    page.get_by_text("Of 524,288 leaves").wait_for()
    page.press("#polarization-n", "ArrowRight")
    page.press("#polarization-z", "ArrowRight")
    page.get_by_text("1 − Z = 0.618", exact=True).wait_for()
    assert f"E[τ] = {polarization('golden')['levels'][20]['tau']:.4g}" in reader.text("view-polarization")
    assert page.get_by_role("img", name="32 walks of Z").is_visible()
    reader.wait_for_address("z=golden")
    assert "n=20" in page.url


def test_a_phone_shows_one_picture_at_a_time(reader, url):
    page = reader.page
    page.set_viewport_size({"width": 390, "height": 480})
    page.goto(f"{url}#view=polarization")
    page.get_by_text("Of 1,024 leaves").wait_for()
    page.get_by_role("button", name="Rate", exact=True).click()
    page.get_by_text("capacity 1 − Z = 0.5").wait_for()
    assert page.locator("#view-polarization figure:visible").count() == 1
    spare = "view => [view.scrollWidth - view.clientWidth, view.scrollHeight - view.clientHeight]"
    assert page.locator("#view-polarization").evaluate(spare) == [0, 0]


def test_a_saved_page_says_where_the_view_is(reader, tmp_path):
    path = tmp_path / "run.html"
    path.write_text(saved_page(Address.of({"view": "polarization"})), "utf-8")
    reader.page.goto(path.as_uri())
    assert reader.page.get_by_text("needs the live player").is_visible()
