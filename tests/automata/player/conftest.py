"""A real server on a port of its own, and a real browser."""

import threading

import pytest
from playwright.sync_api import sync_playwright

from automata.player import server
from automata.player.address import Address
from benchmarks.player import FLAGS
from tests.automata.player.reader import Reader
from tests.support import tool

# Unseen, the address bar's popups and a spare process are half the cost of a page. This switch replaces
# Playwright's own, so it repeats those of its features that reach for the network or hold a picture back.
LEAN = (
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,RenderDocument,"
    "AimEnabled,HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,LensOverlay,MediaRouter,"
    "NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch"
)


@pytest.fixture(scope="session")
def url():
    live = server.server(Address.of({"message": "10", "erase": "5-7"}))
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
    chromium = tool("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=[*FLAGS, LEAN])


@pytest.fixture
def reader(browser):
    """Someone at a page. The test fails if anything is left in the page's console."""
    with browser.new_context(viewport={"width": 1280, "height": 720}, reduced_motion="reduce") as context:
        reader = Reader(context.new_page())
        yield reader
    assert reader.console == []
