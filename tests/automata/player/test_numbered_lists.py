from pathlib import Path

from automata.teaching.lessons.reading import read_lesson

SHOW = """async (body) => {
  const { showLessons } = await import("player/panels/lesson.js");
  const lesson = { name: "mine", title: "T", heading: "H", page: 1, pages: 1, body, questions: [] };
  showLessons({ recording: { lesson }, on: (event, listener) => event === "load" && listener() });
  return [...document.querySelectorAll("#lesson-text ol")].map((list) => [list.start, list.textContent]);
}"""


def test_a_numbered_list_goes_on_after_a_paragraph(reader, url):
    text = "lesson version 1\n# T\n## H\naddress: code=2FU\n1. a\n2. b\n\nThen\n\n3. c"
    Path("mine.md").write_text(text, encoding="utf-8")
    reader.open(url)
    assert reader.page.evaluate(SHOW, read_lesson("mine.md", "mine")[0].body) == [[1, "ab"], [3, "c"]]
