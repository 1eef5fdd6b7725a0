"""The player at N = 256: frames for a step and a scrub, the saved page, and the sliders of polarization.

The full tree is shown at 1280 × 720 in Chromium with no GPU, and acts once a frame. The first second, in
which the page prepares its overview, is not timed.
"""

import shutil
import statistics
import sys
import tempfile
import threading
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from automata import Block
from automata.player import write_html
from automata.player.address import Address
from automata.player.serving import server
from automata.teaching.lessons.catalogue import course
from benchmarks.measure import report
from circuits import Code

CHROMIUMS = ["chromium", "chromium-browser", "google-chrome"]
HEADLESS_SHELL = "chromium-headless-shell"  # quicker, but not what a reader has
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

# Acts once a frame, and gives the time from each frame to the next, which takes in the script, the layout
# and the painting of one action. Reading a pixel back keeps the canvas from putting its painting off.
INTERVALS = """async (action) => {
  const [scrubber, canvas] = ["scrubber", "canvas"].map((id) => document.getElementById(id));
  const scrub = (share) => {
    scrubber.value = Math.round(share * scrubber.max);
    scrubber.dispatchEvent(new Event("input"));
  };
  const actions = {
    nothing: () => {},
    step: () => document.getElementById("forward").click(),
    scrub: (count) => scrub((count * 0.618) % 1),
  };
  scrub(0.9);
  const times = [];
  for (let count = 0; count < 121; count++) {
    actions[action](count);
    await new Promise(requestAnimationFrame);
    canvas.getContext("2d").getImageData(0, 0, 1, 1);
    times.push(performance.now());
  }
  return times.slice(1).map((time, index) => time - times[index]);
}"""

# The time from each move of a slider, or each edit, until its answer has been painted.
ANSWERS = """async ([id, values]) => {
  const control = document.getElementById(id);
  const times = [];
  for (const value of values) {
    await new Promise((resolve) => setTimeout(resolve, 300));
    const start = performance.now();
    if (value === null) control.click();
    else Object.assign(control, { value }).dispatchEvent(new Event("input"));
    do await new Promise(requestAnimationFrame);
    while (document.querySelector("[aria-busy=true]"));
    await new Promise(requestAnimationFrame);
    times.push(performance.now() - start);
  }
  return times;
}"""


def measure_sliders(page: Page, block: Block) -> None:
    def answer(control: str, values: list[int | None]) -> float:
        return float(statistics.median(page.evaluate(ANSWERS, [control, values])))

    live = server.server(Address(block), course())
    with server.listen(0) as listener:
        url = f"http://{server.HOST}:{listener.getsockname()[1]}/"
        thread = threading.Thread(target=live.run, args=([listener],))
        thread.start()
        try:
            page.goto(url)
            page.wait_for_selector("#narration:not(:empty)")
            edit = answer("new", [None] * 5)
            page.goto(f"{url}#view=polarization&n=20")
            page.get_by_text("Of 1,048,576 leaves").wait_for()
            depth, erasure = (
                answer("polarization-n", [19, 20] * 3),
                answer("polarization-z", [4, 6, 7, 9, 12]),
            )
        finally:
            live.should_exit = True
            thread.join()
    report("an edit at N = 256, ms", edit)
    report("the slider for n at 20, over an edit", depth / edit, most=1)
    report("the slider for Z at n = 20, on a Z not yet computed, over an edit", erasure / edit, most=1)


def measure(page: Page, view: str, frame: float) -> None:
    page.wait_for_timeout(1500)  # a reader's first look, during which the page prepares its overview
    for action in ("scrub", "step"):
        frames = [interval / frame for interval in page.evaluate(INTERVALS, action)]
        median, high = statistics.median(frames), statistics.quantiles(frames, n=20)[-1]
        report(f"a {action}, {view}: frames (median {median:.2f}), 95th percentile", high, most=2)


def main() -> None:
    chromium = next(filter(None, map(shutil.which, [*CHROMIUMS, HEADLESS_SHELL])), None)
    if chromium is None:
        sys.exit("this benchmark needs Chromium on the PATH")
    # The full tree has the most devices, and keep-going mode runs them all, with a failure to show as well.
    block = Block.draw(Code.classical(256, 128), seed=4, keep_going=True)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(folder, "run.html")
        write_html(block, path)
        report("the saved page, MB", path.stat().st_size / 1e6, most=2)
        browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.goto(path.as_uri())
        frame = statistics.median(page.evaluate(INTERVALS, "nothing"))
        report("one display frame, painted without a GPU, ms", frame)
        measure(page, "the whole circuit", frame)
        for _ in range(5):
            page.dispatch_event("#zoom-in", "click")
        measure(page, "zoomed in", frame)
        page.dispatch_event("#follow", "click")
        measure(page, "following", frame)
        measure_sliders(page, block)
