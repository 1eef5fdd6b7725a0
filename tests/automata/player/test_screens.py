"""The page in windows of every size, and as axe-core finds it."""

from importlib import resources
from urllib.parse import urljoin

import pytest

from automata import Block, Record
from automata.teaching.lessons.catalogue import course
from circuits.drawing.palette import DARK, LIGHT
from tests.support import EXAMPLE

# A laptop's 1280 × 720 is 640 × 360 at 200%.
PHONE, SIDEWAYS, TABLET, ZOOMED, LAPTOP = (390, 844), (844, 390), (768, 1024), (640, 360), (1280, 720)
SMALL = [PHONE, SIDEWAYS, TABLET, ZOOMED]
STATES = [
    "",
    "#lesson=butterfly&page=5",
    "#depth=5&seed=1&step=error",
    "#depth=8&seed=1&keep-going=1&erase=0-199&step=end",
    "#code=2FU&message=1&erase=0&predict=1&step=7",
    "#view=textbook",
    "#view=polarization",
]

# What is wrong with the layout, in words. Words may scroll down in a region of their own; nothing else may.
_FAULTS = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
  const box = (each) => each.getBoundingClientRect();
  const faults = [];
  const blame = (parts, fault, test) =>
    faults.push(...parts.filter(test).map((each) => `${each.id || each.tagName} ${fault}`));
  const regions = all("html, body > *, #story > *, #lesson-page, #stage > [id^=view], .menu");
  blame(regions, "is too wide", (each) => each.scrollWidth > each.clientWidth + 1);
  blame(regions, "is cut off", (each) =>
    each.scrollHeight > each.clientHeight + 2 && getComputedStyle(each).overflowY !== "auto");

  const over = all("dialog, .menu");
  const parts = over.length ? over : all(
    ":is(header, footer, #lesson-top) :is(button, select, input), #summary, #lesson-page, #stage, #story");
  blame(parts, "is out of the window", (each) => {
    const { left, top, right, bottom } = box(each);
    return left < 0 || top < 0 || right > innerWidth + 1 || bottom > innerHeight + 1;
  });
  const meet = (a, b) =>
    a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
  blame(parts, "is covered", (a) => parts.some((b) => a !== b && meet(box(a), box(b))));

  if (all("#setup").length) return faults;
  const named = document.body.dataset.show?.split(" ");
  const needed = all("#stage").length || !named ? { stage: [340, 150] } : {};
  const words = document.getElementById("lesson-page");
  if (location.hash.includes("lesson=")) needed[words.id] = [200, Math.min(150, words.scrollHeight - 1)];
  if (named ? named.includes("controls") : document.body.dataset.view === "circuit")
    for (const id of ["back", "play", "forward", "scrubber"]) needed[id] = [24, 24];
  for (const [id, [width, height]] of Object.entries(needed))
    blame([document.getElementById(id)], "is too small", (each) =>
      box(each).width < width || box(each).height < height);
  return faults;
}"""
_IN_A_FRAME = f"""async (sizes) => {{
  const found = [];
  for (const [width, height] of sizes) {{
    Object.assign(frameElement, {{ width, height }});
    await new Promise(requestAnimationFrame);
    found.push(...({_FAULTS})().map((fault) => `${{fault}} at (${{innerWidth}}, ${{innerHeight}})`));
  }}
  return found;
}}"""
_AXE = """async () => (await axe.run({ resultTypes: ["violations"] })).violations.flatMap(
  ({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))"""


def resize(reader, size):
    reader.page.set_viewport_size({"width": size[0], "height": size[1]})


def faults(reader, sizes):
    found = []
    for size in sizes:
        resize(reader, size)
        reader.page.evaluate("new Promise(requestAnimationFrame)")
        found += [f"{fault} at {size}" for fault in reader.page.evaluate(_FAULTS)]
    return found


def framed(reader, url):
    """The player in a frame out of sight, which is laid out as a window is, and costs no painting."""
    holder = f'<link rel="icon" href="data:,"><iframe src="{url}" style="margin-left: 200vw"></iframe>'
    reader.page.route(
        "**/holder", lambda route: route.fulfill(body=holder, content_type="text/html"), times=1
    )
    reader.page.goto(urljoin(url, "holder"))
    frame = reader.page.frames[1]
    frame.wait_for_selector("#narration:not(:empty)", state="attached")
    return frame


def go(page, address):
    """Without loading the page again."""
    change = """async (hash) => {
      if (location.hash !== hash) await new Promise((done) => {
        addEventListener("hashchange", () => setTimeout(done), { once: true });
        location.hash = hash;
      });
      while (document.querySelector("[aria-busy=true]")) await new Promise((done) => setTimeout(done, 10));
    }"""
    page.evaluate(change, address)


@pytest.mark.thorough
def test_every_lesson_page_fits_every_screen(reader, url):
    frame, sizes, found = framed(reader, url), list(SMALL), []
    for name, pages in course().lessons.items():
        for place, page in enumerate(pages, start=1):
            go(frame, f"#lesson={name}&page={place}")
            assert frame.text_content("#lesson-text") == page.text
            found += [f"{name} {place}: {fault}" for fault in frame.evaluate(_IN_A_FRAME, sizes)]
            sizes.reverse()  # which saves a resize
    assert not found, "\n".join(found)


@pytest.mark.thorough
def test_every_state_fits_every_screen(reader, url):
    reader.open(url)
    found = []
    for address in STATES:
        go(reader.page, address)
        found += [
            f"{address}: {each}" for each in faults(reader, [*SMALL, (1024, 768), LAPTOP, (1920, 1080)])
        ]
    go(reader.page, "#step=9")
    for opener in ("show-more", "show-controls", "show-help", "toggle-setup"):
        reader.page.click(f"#{opener}")
        found += [f"{opener}: {fault}" for fault in faults(reader, [*SMALL, LAPTOP])]
        reader.press("Escape")
    assert not found, "\n".join(found)


def test_a_layout_that_does_not_fit_is_noticed_in_a_window_and_in_a_frame(reader, url):
    too_large = "#lesson { min-width: 500px; min-height: 700px }"
    reader.open(url + "#lesson=butterfly")
    reader.page.add_style_tag(content=too_large)
    found = faults(reader, SMALL)
    assert {f"HTML is too wide at {PHONE}", f"stage is too small at {PHONE}"} <= set(found)
    frame = framed(reader, url + "#lesson=butterfly")
    frame.add_style_tag(content=too_large)
    assert frame.evaluate(_IN_A_FRAME, SMALL) == found


@pytest.mark.thorough
@pytest.mark.parametrize(("scheme", "size"), [("light", LAPTOP), ("dark", PHONE)], ids=["light", "dark"])
def test_axe_finds_nothing(reader, url, scheme, size):
    def check(state):
        found.extend(f"{state}: {each}" for each in reader.page.evaluate(_AXE))

    found = []
    resize(reader, size)
    reader.page.emulate_media(color_scheme=scheme)
    reader.open(url)
    reader.page.evaluate((resources.files("axe_playwright_python") / "axe.min.js").read_text("utf-8"))
    for address in STATES:
        go(reader.page, address)
        if "predict" in address:
            reader.press("ArrowRight")
            check("a question")
            reader.press("0", "0")
        check(address)
    pages = [page for lesson in course().lessons.values() for page in lesson]
    for part in ("words", "bits", "encoder", "tree", "explanation"):
        page = next(page for page in pages if part in (page.show or ()) and not page.task)
        go(reader.page, f"#lesson={page.lesson}&page={page.place}")
        check(part)
    page = next(page for page in pages if page.questions)
    go(reader.page, f"#lesson={page.lesson}&page={page.place}")
    reader.page.click("#lesson-questions button")
    check("an answered question")
    go(reader.page, "#lesson=butterfly&page=3&code=2FU&message=0&erase=none")
    check("a changed run")
    go(reader.page, "#step=9")
    go(reader.page, "#step=9999")
    reader.console.clear()  # of the server's refusal
    for opener in ("show-more", "show-controls", "show-help", "toggle-setup"):
        reader.use(f"#{opener}").click()
        check(opener)
        reader.press("Escape")
    assert not found, "\n".join(found)
    reader.page.evaluate("document.documentElement.lang = ''")
    assert reader.page.evaluate(_AXE) == ["html-has-lang: html"]


def test_few_controls_are_in_view_and_keys_reach_the_rest(reader, url):
    reader.open(url + "#step=0")
    assert reader.page.locator(":is(header, footer) :is(button, a, select):visible").count() <= 13
    reader.press("End", "d")
    assert reader.page.is_visible("#total")
    assert reader.page.evaluate("document.documentElement.style.colorScheme") == "dark"


def test_set_up_takes_n_and_k_and_tells_them_from_the_depth(reader, url):
    def apply(**typed):
        for name, value in typed.items():
            reader.page.fill(f"[name={name}]", value)
        reader.press("Enter")
        return reader.text("problem-text") or reader.text("summary")

    reader.open(url)
    reader.click("Set up")
    assert apply(length="16", bits="5") == "N = 16, K = 5, Z = 0.5"
    assert apply(bits="9") == "N = 16, K = 9, Z = 0.5"
    assert apply(length="32") == "N = 32, K = 9, Z = 0.5"
    assert apply(length="8", depth="64").startswith("Choose the code in one way")
    assert apply(length="").startswith("n = 64 is past the limit")
    assert "status of 400" in reader.console.pop()


def test_a_notebook_frame_follows_the_theme_and_fits_the_window(reader):
    reader.page.emulate_media(color_scheme="null")
    reader.page.set_content(Record(Block(EXAMPLE, "10", [2]))._repr_html_())
    frame = reader.page.frame_locator("iframe")
    for light, palette in (("false", DARK), ("true", LIGHT)):
        reader.page.evaluate("(light) => (document.body.dataset.jpThemeLight = light)", light)
        frame.locator(f"html[style*='--paper: {palette['paper']}']").wait_for()
    assert reader.page.locator("iframe").bounding_box()["height"] == LAPTOP[1] - 170
