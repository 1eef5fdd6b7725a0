import re
import subprocess
from pathlib import Path

import pytest
from matplotlib.font_manager import findfont, get_font
from PIL import Image

from automata import Block, Record
from automata.player.scenes.frames import Steps, frame_pictures
from circuits import Code
from circuits.drawing import slides, tikz
from circuits.drawing.shapes import Text
from tests.support import EXAMPLE, cli, refusal, tool

BLOCK = "--message 10 --erase 2,3,6"
BLOCKS = [
    Block(EXAMPLE, "10", [2, 3, 6]),
    Block(EXAMPLE, "10", [4, 5, 6, 7], keep_going=True),
    Block(Code.classical(4, 2), "10", [0], systematic=True),
    Block(Code("U"), "1", [0]),
]


def pictures(block, step, tree=False):
    record = Record(block)
    return list(frame_pictures(record, Steps.read(step).frames(record), tree, False))


@pytest.mark.parametrize("tree", [False, True])
@pytest.mark.parametrize("block", BLOCKS)
def test_all_frames_of_a_run_have_one_size_and_every_sign_is_spelled(block, tree):
    frames = [each for step in ("0-end", "phases", "phases:1-2", "1") for each in pictures(block, step, tree)]
    assert len({each.frame() for each in frames}) == 1
    texts = {shape.text for each in frames for shape in each.shapes if isinstance(shape, Text)}
    assert [text for text in texts if tikz.escape(text).count("?") != text.count("?")] == []
    assert set(map(ord, "".join(texts))) <= set(get_font(findfont("DejaVu Sans")).get_charmap())


def test_a_numbered_picture_is_that_step_drawn_alone():
    assert "run-09.svg to run-11.svg (3 frames)" in cli(f"draw {BLOCK} --step 9-11 --output run.svg").out
    cli(f"draw {BLOCK} --step 10 --output alone.svg")
    assert Path("alone.svg").read_text() == Path("run-10.svg").read_text() != Path("run-11.svg").read_text()


def test_phases_cover_their_range():
    first, *rest = Steps.read("phases:3-30").frames(Record(BLOCKS[0]))
    assert first.step == 3 and len(rest) < 20
    assert [step for each in rest for step in range(each.phase.first_step, each.step + 1)] == [*range(4, 31)]


def test_a_pdf_and_a_gif_hold_every_frame():
    for kind in ("pdf", "gif"):
        cli(f"draw {BLOCK} --tree --step 20-22 --output run.{kind}")
    assert len(re.findall(rb"/Type /Page\b", Path("run.pdf").read_bytes())) == 3
    with Image.open("run.gif") as image:
        assert (image.n_frames, image.convert("RGB").getpixel((0, 0))) == (3, (255, 255, 255))


def test_each_overlay_has_the_shapes_of_its_frame_in_order():
    frames = pictures(BLOCKS[1], "phases")
    merged = tikz._merged(frames)
    for slide, frame in enumerate(frames, start=1):
        assert [shape for shape, shown in merged if slide in shown] == frame.shapes


def test_overlays_compile_with_beamer():
    cli("draw --code 2FU --message 1 --erase 0 --step 8-10 --output talk.tex")
    done = subprocess.run([tool("pdflatex"), "-interaction=nonstopmode", "talk.tex"], capture_output=True)
    assert done.returncode == 0 and b"(3 pages" in done.stdout and b"Overfull" not in done.stdout, done.stdout


def test_an_interrupted_series_changes_no_file():
    def interrupted():
        yield from pictures(BLOCKS[0], "1")
        raise KeyboardInterrupt

    Path("a.svg").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        slides.write(interrupted(), 2, [Path("a.svg"), Path("b.svg")])
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"a.svg": "old"}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--step 0-300 --output a.pdf", "301 frames are past the limit of 300"),
        ("--length 64 --bits 1 --seed 1 --step 0-128 --output a.gif", "limit of 128"),
        (f"{BLOCK} --step 30-20 --output a.pdf", "upward"),
        ("--step 20- --output a.pdf", "such as 20-30"),
        ("--step 20-200 --output a.png", "from 0 to"),
        ("--step phases --output a.graphml", "one step"),
        ("--step phases --output -", "numbered pictures"),
        ("--step 1-2 --output missing/a.svg", "folder does not exist"),
    ],
)
def test_refusals(options, cause):
    assert cause in refusal(f"draw {options}")
    assert not list(Path().iterdir())
