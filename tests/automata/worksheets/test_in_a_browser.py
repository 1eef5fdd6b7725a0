"""Sheets as students meet them: opened from a file, offline, filled in, saved and handed in."""

import csv
import json
import re
import zipfile
from importlib import resources
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from automata.teaching.worksheets.key import read_key
from automata.teaching.worksheets.questions.catalogue import KINDS
from automata.teaching.worksheets.questions.reading import read
from benchmarks.player import CHROMIUMS, FLAGS, HEADLESS_SHELL
from tests.support import cli, tool

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section
Points Possible,,,,
"Lovelace, Ada",101,007,alove,A
"Turing, Alan",102,008,atur,A
"Gödel, Kurt",103,009,kgoedel,A
"""
SMALL, LARGE = "--length 8 --bits 4", "--length 32 --bits 16"
EVERY_QUESTION = f"--questions {','.join(KINDS)}"
PHONE = {"viewport": {"width": 360, "height": 700}, "has_touch": True, "is_mobile": True}
AXE = "async () => (await axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)"
TYPED = (
    "0|1|?|2|１|x|-1|− 1,5|.5|3.|1/4|1/0|25 %|1e2|1e9|None.|0 1 ? 1|0110|0,1,1,0|01101001|011|"
    "0-2 and #5|{1, 7}|8|3-1|,|2²|1 2|<b>"
)
BLOCKED = "Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('blocked') } })"


@pytest.fixture(scope="module")
def browser():
    chromium = tool(HEADLESS_SHELL, *CHROMIUMS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS)


@pytest.fixture
def window(browser):
    """Opens a window with no network. The test fails if a page has an error."""
    contexts, errors = [], []

    def opened(**device):
        contexts.append(browser.new_context(offline=True, **device))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: errors.append(message.text))
        page.on("dialog", lambda dialog: dialog.accept())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert errors == []


def deal(options=SMALL, students="3", output="set"):
    status, _, err = cli(f"worksheet {options} --students {students} --seed 918273 --output {output}")
    assert status == 0, err
    return read_key(Path(output)).sheets


def visit(page, sheet, output="set"):
    page.goto(Path(output, "students", sheet.file).resolve().as_uri())


def right(sheet):
    return {blank: text for question in sheet.questions for blank, text in question.key.items()}


def field(page, blank):
    return page.locator(f'[name="{blank}"]')


def type_in(page, answers):
    """By the keyboard alone, from the first blank to the last."""
    order = page.eval_on_selector_all("#sheet [name]", "all => all.map(each => each.name)")
    assert sorted(order) == sorted(answers)
    field(page, order[0]).focus()
    for blank in order:
        page.keyboard.type(answers[blank])
        page.keyboard.press("Tab")


def save(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save answers").click()
    download.value.save_as(download.value.suggested_filename)
    return Path(download.value.suggested_filename)


@pytest.mark.thorough
def test_three_sheets_go_from_the_browser_to_the_gradebook(window):
    Path("class.csv").write_text(CANVAS, "utf-8")
    sheets, page, saved = deal(f"{SMALL} --blocks fail", "class.csv"), window(), []
    encode = sheets[1].questions[0]
    slipped = encode.blanks[len(encode.blanks) // 2]
    own = dict(encode.known)  # the second student gets one wire wrong, and works on correctly from it
    for step in encode.steps:
        value = step.solve(own)
        own[step.blank.id] = "10"[int(value)] if step.blank == slipped else value
    slip = right(sheets[1]) | {blank: " ".join(own[blank]) for blank in encode.key}
    assert sum(text != slip[blank] for blank, text in right(sheets[1]).items()) > 1
    for sheet, answers in zip(sheets, (right(sheets[0]), slip, {}), strict=True):
        visit(page, sheet)
        if answers:
            type_in(page, answers)
            expect(page.locator("#count")).to_have_text("No blanks left")
        saved.append(save(page))
        assert json.loads(saved[-1].read_text("utf-8"))["answers"] == answers
    assert re.fullmatch(r"answers-01-Ada-Lovelace-\w{4}\.json", saved[0].name)

    total = sum(question.points for question in sheets[0].questions)
    platforms = {
        "canvas": ["lovelaceada_101_9001_", "turingalan_LATE_102_9002_", "gödelkurt_103_9003_"],
        "moodle": [f"{sheet.name}_{40 + sheet.number}_assignsubmission_file/" for sheet in sheets],
    }
    for platform, prefixes in platforms.items():
        with zipfile.ZipFile(f"{platform}.zip", "w") as archive:
            for prefix, path in zip(prefixes, saved, strict=True):
                archive.write(path, prefix + path.name)
        status, _, err = cli(f"mark set {platform}.zip --output {platform} --column HW")
        assert (status, err) == (0, "")
        with Path(platform, "marks.csv").open(encoding="utf-8-sig") as file:
            marks = {row["ID"]: float(row["HW"]) for row in csv.DictReader(file) if row["ID"]}
        expected = {"101": total, "102": total - encode.points / len(encode.blanks), "103": 0}
        assert marks == pytest.approx(expected, abs=0.0051)
        told = []
        for sheet in sheets:
            page.goto(Path(platform, "feedback", sheet.file).resolve().as_uri())
            told.append(page.locator(".mistake").all_inner_texts())
            assert sheet.name in page.inner_text("header")
            assert page.locator("rect.wrong").count() == 1 or sheet is not sheets[1]
        (mistake,) = encode.mark(slip).mistakes
        assert told[0] == [] and len(told[1]) == 1
        assert slipped.label.lower() in told[1][0].lower() and mistake.rule in told[1][0]
        assert len(told[2]) == len(sheets[2].questions) and all("empty" in each for each in told[2])


def test_a_draft_stays_with_its_own_sheet(window):
    sheets, others, page = deal(), deal(output="other"), window()
    blank = next(iter(right(sheets[0])))
    visit(page, sheets[0])
    field(page, blank).press_sequentially("01")  # the second symbol replaces the first
    for sheet, output, kept in ((sheets[1], "set", ""), (others[0], "other", ""), (sheets[0], "set", "1")):
        visit(page, sheet, output)
        assert field(page, blank).input_value() == kept
    assert page.inner_text("#count") == f"{len(right(sheets[0])) - 1} blanks left"
    page.click("#clear")
    page.reload()
    assert field(page, blank).input_value() == ""


def test_without_storage_a_saved_file_brings_the_work_back(window):
    sheets, page = deal(), window()
    page.add_init_script(BLOCKED)
    blank, name = next(iter(right(sheets[0]))), '<img src=x> "Zoë"/..'
    visit(page, sheets[0])
    field(page, blank).fill("1")
    assert "no draft" in page.inner_text("#said")
    page.click("#save")
    assert page.inner_text("#said") == "Type your name first."
    page.keyboard.type(name)
    path = save(page)
    assert path.name.startswith("answers-01-img-src-x-Zoë-")
    text = path.read_text("utf-8")
    content = json.loads(text)
    page.reload()
    for other, cause in [
        (text[:-9], "damaged"),
        ("null", "not an answer file"),
        (json.dumps(content | {"set": "x"}), "another homework"),
        (json.dumps(content | {"sheet": 2}), "another sheet"),
        (json.dumps(content | {"version": 2}), "another version"),
        (json.dumps(content | {"answers": {blank: 1}}), "damaged"),
        (" " * 2**20 + text, "too large"),
    ]:
        Path("other.json").write_text(other, "utf-8")
        page.set_input_files("#file", "other.json")
        expect(page.locator("#said")).to_contain_text(cause)
        assert field(page, blank).input_value() == ""
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        Path(encoding).write_text(text, encoding)
        page.set_input_files("#file", encoding)
        expect(page.locator("#said")).to_have_text(f"Loaded 1 answer from {encoding}.")
        assert (field(page, blank).input_value(), page.input_value("#student")) == ("1", name)


def test_the_sheet_objects_to_the_same_forms_as_the_marking(window):
    sheet, page = deal(f"{SMALL} {EVERY_QUESTION}")[0], window()
    visit(page, sheet)
    texts = TYPED.split("|")
    kinds = {blank[2:]: blank for question in sheet.questions for blank in question.blanks}
    objections = """(field, texts) => texts.map((text) => {
      field.focus(); field.value = text; field.blur(); return field.hasAttribute("aria-invalid") })"""
    for blank in (each for each in kinds.values() if each.form != "choice"):
        found = dict(zip(texts, field(page, blank.id).evaluate(objections, texts), strict=True))
        assert found == {text: read(blank, text) is None for text in texts}, blank


@pytest.mark.thorough
def test_wires_can_be_tapped_on_a_phone_at_the_greatest_length(window):
    sheet, page = deal(LARGE, "1")[0], window(**PHONE)
    visit(page, sheet)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    sizes = page.eval_on_selector_all(
        "#sheet [name]", "all => all.map(e => Math.min(e.offsetWidth, e.offsetHeight))"
    )
    assert min(sizes) >= 32
    wires = page.locator(".picture input.symbol")
    wires.nth(30).tap()
    for key in "?1?":
        page.locator("#keypad").get_by_role("button", name=key, exact=True).tap()
    assert [wires.nth(number).input_value() for number in range(30, 34)] == ["?", "1", "?", ""]
    box = page.locator(":focus").bounding_box()
    assert 0 <= box["x"] <= 360 - box["width"]
    assert 0 <= box["y"] <= page.locator("#bar").bounding_box()["y"] - box["height"]


@pytest.mark.parametrize("channel", ["", "--ebn0 1"])
def test_the_keyboard_meets_no_wire_before_those_that_it_follows_from(channel):
    sheet = deal(f"{SMALL} {channel}")[0]
    order = re.findall(
        r'<(?:input|select) name="([^"]*)"', Path("set/students", sheet.file).read_text("utf-8")
    )
    for question in sheet.questions:
        steps, values = {step.blank.id: step for step in question.steps}, dict(question.known)
        for blank in filter(steps.__contains__, order):
            values[blank] = steps[blank].solve(values)
        assert values == question.values


@pytest.mark.parametrize("channel", ["", "--ebn0 1"])
def test_a_sheet_holds_neither_answers_nor_the_seed(channel):
    """With the given numbers taken out, all sheets are one text, so the rest can tell no answer."""
    sheets, rests = deal(f"{SMALL} {channel} --questions encode,decode", "12"), set()
    assert len({json.dumps(right(sheet)) for sheet in sheets}) == 12
    for path in Path("set/students").iterdir():
        text = path.read_text("utf-8")
        assert "918273" not in text and f"{918273:x}" not in text
        assert not re.search(r"<(input|option)[^>]* (value|selected|placeholder)|<bdi>[^<]", text)
        written = "".join(re.findall(r'<g class="written">.*?</g>', text))
        assert written.count("<text") == written.count('class="given"') > 0
    for sheet in sheets:
        text = Path("set/students", sheet.file).read_text("utf-8")
        rests.add(re.sub(r'<text [^>]*"given".*?</text>|<b>[-−+\d?., ]+</b> ?|sheet[ ="]+\d+', "", text))
    assert len(rests) == 1


def test_no_question_writes_its_answers_into_a_sheet():
    """The key's page is searched in the same way, to show that the search would find them."""
    for sheet in deal(f"{SMALL} {EVERY_QUESTION}"):
        page, key = (Path("set", path + sheet.file).read_text("utf-8") for path in ("students/", "key/key-"))
        assert not re.search(r"<(input|option)[^>]* (value|selected|placeholder)|<bdi>[^<]|918273", page)
        given = {" ".join(question.givens.get("message", "")) for question in sheet.questions}
        telling = {text for text in right(sheet).values() if len(text) > 5} - given
        assert telling and all(f">{text}<" in key and f">{text}<" not in page for text in telling)


@pytest.mark.thorough
@pytest.mark.parametrize("device", [{}, PHONE], ids=["laptop", "phone"])
def test_axe_finds_nothing(window, device):
    def faults():
        page.evaluate((resources.files("axe_playwright_python") / "axe.min.js").read_text("utf-8"))
        return page.evaluate(AXE)

    sheet, page = deal(f"{SMALL} {EVERY_QUESTION}", "2")[0], window(**device)
    visit(page, sheet)
    page.fill("#student", "Ada")
    page.locator("input.bit").first.fill("x")
    assert faults() == []
    assert cli(f"mark set {save(page)} --output marks").status == 0
    for path in (f"set/key/key-{sheet.file}", "set/students/all.html", f"marks/feedback/{sheet.file}"):
        page.goto(Path(path).resolve().as_uri())
        assert faults() == [], path


def test_the_longest_sheet_fits_the_width_of_paper(window):
    """A browser shrinks the whole printout if any part is too wide."""
    sheet, page = deal(f"{LARGE} --ebn0 1", "1")[0], window(viewport={"width": 688, "height": 950})  # 182 mm
    page.emulate_media(media="print")
    for path in (f"set/students/{sheet.file}", "set/students/all.html", "set/key/key-all.html"):
        page.goto(Path(path).resolve().as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 690, path
        assert page.locator("button:visible").count() == 0


@pytest.mark.parametrize("code", [SMALL, LARGE])
def test_a_word_typed_with_spaces_fits_its_blank(window, code):
    (sheet,), page = deal(f"{code} --questions encode", "1"), window()
    visit(page, sheet)
    blank = field(page, "encode.codeword")
    blank.fill(" ".join(right(sheet)["encode.codeword"].replace(" ", "")))
    assert blank.evaluate("input => input.scrollWidth <= input.clientWidth")
