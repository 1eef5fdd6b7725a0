"""A teacher's lesson: what is read from it, and how a mistake in it is told."""

import json
import pickle
import re
from pathlib import Path

import pytest

from automata.player.scenes.scene import scene
from automata.player.serving.server import resolve
from automata.teaching.lessons.catalogue import course, opening
from automata.teaching.lessons.figures import FIGURES
from automata.teaching.lessons.reading import read_lesson
from circuits import InputError, PolarWarning
from tests.support import refusal

ROOT = Path(__file__).parents[3]
SAMPLE = ROOT / "tests/data/lesson-v1.md"
TEXT = SAMPLE.read_text(encoding="utf-8")


def read(text, encoding="utf-8"):
    Path("mine.md").write_bytes(text.encode(encoding, "replace"))
    return read_lesson("mine.md", "mine")


def page_of(words, address="code=2FU"):
    return read(f"lesson version 1\n# T\n## H\naddress: {address}\n{words}")[0]


def test_the_sample_opens_whole():
    first, second = read_lesson(SAMPLE, "mine")
    assert (first.title, first.heading, first.vertex) == (
        "A parity check",
        "Three bits on four channels",
        "-+",
    )
    assert first.text.startswith(
        "This code carries K = 3 bits on 4 channels. Channel 2 erases, and the message m"
    )
    assert "Z = 0.5625." in first.text
    (question,) = second.questions
    assert [answer.right for answer in question.answers] == [True, False]
    assert question.answers[0].reason == ("Two symbols arrive, and the message has 3 bits.",)


def test_the_manual_has_the_sample_and_every_figure():
    manual = (ROOT / "docs/lessons.md").read_text(encoding="utf-8")
    assert TEXT in manual
    assert set(re.findall(r"`\{(\w+)\}`", manual)) == set(FIGURES)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_windows_reads_alike(encoding):
    assert read(TEXT.replace("\n", " \r\n"), encoding) == read(TEXT)


def test_a_no_break_space_hides_no_heading_or_answer():
    assert read(re.sub(r"(?m)(#|^-|\[) ", "\\1\xa0", TEXT)) == read(TEXT)


def test_a_code_page_is_guessed_aloud():
    text = TEXT.replace("parity", "Parität").replace("♭♯", "-+")
    with pytest.warns(PolarWarning, match=r"as cp1252, in which line 3 has 'Parität'.*as UTF-8"):
        assert read(text, "cp1252") == read(text)


def test_a_numbered_list_keeps_its_start():
    page = page_of("1. a\n\nThen\n\n2. b\n3. c\n\nOr\n\n0. d")
    lists = [part for part in page.body if part[0] == "ol"]
    assert [part[1] for part in lists] == [("li", ("p", "a")), 2, 0]
    assert page.text == "a Then bc Or d"


def test_the_figures_of_the_worked_example():
    names = "{N} {K} {rate} {Z} {capacity} {bound} {depth} {tau} {devices} {full} {saving}"
    names += " {n} {epsilon} {threshold}"
    page = page_of(
        names + " {Z W++} {{N}} `{N}`", "http://127.0.0.1:8421/#depth=3&epsilon=0.5&lesson=x&page=9"
    )
    assert page.text == "8 2 0.25 0.5 0.5 0.125 3 2.5 20 24 16.7% 3 0.5 0.0625 0.0625 {N} {N}"
    assert page.fields == {"depth": "3", "epsilon": "0.5", "seed": "1"}


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("lesson version 1", "", 3, "starts with the line"),
        ("version 1", "version 3", 1, "upgrade"),
        ("# A parity", "A parity", 3, "title"),
        ("check\n\n", "check\nHello\n", 4, "after the title comes a page"),
        ("address: code=22FUU&message=101&erase=2", "adress: code=22FUU", 5, "needs a line"),
        ("erase=2&", "erase=9&", 6, "9"),
        ("step=end", "step=error", 6, "BlockError|fail"),
        ("step=end", "step=999", 6, "999"),
        ("step=end", "replay=trace.jsonl", 6, "unknown key"),
        ("vertex: W♭♯", "vertex: W♯♯", 7, "no vertex"),
        ("## Two erasures", "", 16, "a second address"),
        ("{Z W♭♯}", "{N.real}", 10, "no figure 'N.real'"),
        ("{Z W♭♯}", "{epsilon}", 10, "grown code"),
        ("{Z W♭♯}", "{N", 10, "stands alone"),
        ("Click another", "![a](https://example.org/a.png)", 12, "picture"),
        ("https://en", "ftp://en", 13, "a link starts with"),
        ("[x]", "[ ]", 18, "just one"),
        ("[ ] ", "", 21, "an answer is"),
        ("  > No order", "  No order", 21, "its reason"),
        ("what arrived.", "what arrived.\n\nMore words.", 24, "come before its questions"),
    ],
)
def test_a_mistake_gets_its_line(old, new, line, cause):
    with pytest.raises(InputError, match=rf"^mine.md, line {line}: .*({cause})"):
        read(TEXT.replace(old, new))


def test_serve_tells_a_mistake_before_it_listens():
    Path("bad.md").write_text(TEXT.replace("{K}", "{k}"), encoding="utf-8")
    assert "bad.md, line 9: there is no figure 'k'" in refusal("serve --no-browser --port 0 --lesson bad.md")
    assert "missing.md" in refusal("serve --no-browser --port 0 --lesson missing.md")


@pytest.mark.parametrize(
    "words",
    ["<script>alert(1)</script>", "<img src=x onerror=f()>", "[a](javascript:f())", "<javascript:f()>"],
)
def test_text_stays_text(words):
    assert page_of(words).body == (("p", words),)


def test_a_file_joins_a_catalogue_of_its_own_and_no_address_opens_one():
    catalogue, start = pickle.loads(pickle.dumps(opening(str(SAMPLE))))
    shown = scene(resolve("lesson=lesson-v1&page=2", start, catalogue), catalogue=catalogue)
    assert json.loads(json.dumps(shown))["lesson"]["heading"] == "Two erasures"
    assert "lesson-v1" not in course().lessons
    with pytest.raises(InputError, match="there is no lesson"):
        resolve(f"lesson={SAMPLE}", start, catalogue)
