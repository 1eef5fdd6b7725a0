"""The live page and a course file in natural order."""

from pathlib import Path

from circuits import Code
from tests.support import cli

BLOCK = "code=22FU2UU&message=101&erase=0,1"
SECOND_ROW = "channel:1"  # by the paper's name, which is how a reader finds a place


def test_set_up_and_a_click_use_natural_numbers(reader, url):
    reader.open(f"{url}#{BLOCK}")
    reader.click("Set up")
    reader.click("Noise, decoders…")
    reader.page.get_by_label("natural order").check()
    reader.click("Apply")
    reader.wait_for_address("order=natural")
    reader.wait_for_address("v=2")
    reader.click("Close")
    reader.click_at(reader.where(Code("22FU2UU"), SECOND_ROW))
    reader.wait_for_address("erase=0-2&")
    assert reader.stage("stage.player.recording.failure.cause.map(({ number, y }) => [number, y])") == [
        [0, 0.5],
        [1, 2.5],
    ]


def test_a_course_file_keeps_the_order_of_a_lesson(reader):
    sample = (Path(__file__).parents[2] / "data" / "lesson-v1.md").read_text()
    lines = [
        f"address: {BLOCK}&order=natural" if line.startswith("address:") else line
        for line in sample.splitlines()
    ]
    Path("mine.md").write_text("\n".join(lines))
    assert cli("course mine.md --output course.html").status == 0
    reader.open(Path("course.html").resolve().as_uri())
    reader.click_at(reader.where(Code("22FU2UU"), SECOND_ROW))
    reader.wait_for_address("erase=0-2&order=natural")
