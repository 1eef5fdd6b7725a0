"""A real server on a port of its own, and a real browser."""

import threading

import pytest
from playwright.sync_api import sync_playwright

from automata.player.address import Address
from automata.player.serving import server
from automata.teaching.lessons.catalogue import course
from benchmarks.player import CHROMIUMS, FLAGS, HEADLESS_SHELL
from tests.automata.player.reader import Reader
from tests.support import tool

# Unseen, the address bar's popups and a spare process are half the cost of a page. This switch replaces
# Playwright's own, so it repeats those of its features that reach for the network or hold a picture back.
LEAN = (
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,RenderDocument,"
    "AimEnabled,HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,LensOverlay,MediaRouter,"
    "NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch"
)
WINDOW = {"width": 1280, "height": 720}


@pytest.fixture(scope="session")
def url():
    live = server.server(Address.of({"message": "10", "erase": "5-7"}), course())
    with server.listen(0) as listener:
        thread = threading.Thread(target=live.run, args=([listener],))
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        thread.start()
        yield address
        live.should_exit = True
        thread.join()


@pytest.fixture(scope="package")
def browser():
    """Not for the whole session, since Playwright keeps an event loop running in this thread."""
    chromium = tool(HEADLESS_SHELL, *CHROMIUMS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=[*FLAGS, LEAN])


@pytest.fixture(scope="package")
def _shared_reader(browser):
    """A new window costs as much as the rest of a test."""
    return Reader(browser.new_page(viewport=WINDOW))


@pytest.fixture
def reader(_shared_reader):
    """Someone at a blank page. The test fails if anything is left in the page's console."""
    reader, page = _shared_reader, _shared_reader.page
    page.context.set_offline(False)
    page.set_viewport_size(WINDOW)
    page.emulate_media(color_scheme="light", reduced_motion="reduce", forced_colors="none", media="screen")
    page.mouse.move(0, 0)
    reader.console.clear()
    yield reader
    reader.leave()
    assert reader.console == []
