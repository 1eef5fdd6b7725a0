"""What a newcomer meets first, and what waits until it is wanted."""

from automata.teaching.lessons.handout import chosen_lessons, handout


def test_the_three_uses_are_in_view_and_the_other_views_are_not(reader, url):
    reader.open(url)
    assert all(reader.page.is_visible(f"#{each}") for each in ("forward", "total", "fail"))
    assert not reader.page.is_visible("#views")
    reader.click("Textbook view")
    assert reader.page.is_visible("#view-textbook")
    reader.click("Circuit")
    assert reader.page.is_visible("#canvas") and not reader.page.is_visible("#views")


def test_set_up_shows_noise_and_decoders_when_asked_or_in_use(reader, url):
    def offered():
        return reader.page.locator("#setup select:visible").count()

    reader.open(url)
    reader.click("Set up")
    assert offered() == 0
    reader.click("Noise, decoders…")
    assert offered() == 4
    reader.open(url + "#crossover=0.1&seed=1")
    reader.click("Set up")
    assert offered() == 4


def test_a_small_phone_has_apply_and_the_repair_in_view(reader, url):
    def is_on_top(selector):
        return reader.page.locator(selector).evaluate("""(button) => {
          const { x, y, width, height } = button.getBoundingClientRect();
          return document.elementFromPoint(x + width / 2, y + height / 2) === button;
        }""")

    reader.page.set_viewport_size({"width": 360, "height": 640})
    reader.open(url)
    reader.click("Set up")
    assert is_on_top("#setup .primary")
    reader.page.fill("[name=erase]", "4-7")
    reader.click("Apply")
    assert not reader.page.is_visible("#setup")
    reader.click("Error")
    assert is_on_top("#repair")


def test_a_course_file_without_polarization_does_not_offer_it(reader, tmp_path):
    path = tmp_path / "course.html"
    path.write_text(handout(chosen_lessons(["butterfly"])), encoding="utf-8")
    reader.open(path.as_uri())
    reader.click("Leave")
    reader.click("More")
    offered = reader.page.locator("#more :is(button, a):visible").all_text_contents()
    assert sorted(offered) == ["Glossary", "Light or dark", "Textbook view"]
