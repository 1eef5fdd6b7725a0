"""A student in the course, in a browser."""

from automata.teaching.lessons.catalogue import course
from automata.teaching.lessons.handout import chosen_lessons, handout
from circuits import Code

QUESTION = """lesson version 1

# Asked

## A question
address: code=2FU&message=1&erase=0

### Why is the second channel better?
- [ ] The decoder guesses well.
  > It never makes up a bit.
- [x] Once u is known, either channel gives v.
  > Both must erase to hide v, so Z is squared: {Z W+}.
"""


def test_the_opening_screen_leads_to_the_course(reader, url):
    reader.open(url)
    reader.click("Start the course")
    assert reader.text("lesson-text") == course().page("problem", 1).text
    assert not reader.page.is_visible("#invitation")


def test_a_changed_run_is_told_and_restored(reader, url):
    reader.open(url + "#lesson=butterfly&page=3")
    reader.press("ArrowRight")
    assert not reader.page.is_visible("#lesson-stale")
    reader.click_at(reader.where(Code("2FU"), "channel:1"))
    assert "changed the run" in reader.text("lesson-difference")
    reader.click("Restore")
    assert (reader.step, reader.page.is_visible("#lesson-stale")) == (6, False)


def test_each_answer_gives_its_reason(reader, tmp_path):
    (tmp_path / "asked.md").write_text(QUESTION)
    (tmp_path / "asked.html").write_text(handout(chosen_lessons([str(tmp_path / "asked.md")])), "utf-8")
    reader.open((tmp_path / "asked.html").as_uri())
    assert "squared" not in reader.text("lesson")
    reader.click("The decoder guesses well.")
    assert "No. It never makes up a bit." in reader.text("lesson-questions")
    reader.click("Once u is known, either channel gives v.")
    assert "Right. Both must erase to hide v, so Z is squared: 0.25." in reader.text("lesson-questions")
