import subprocess
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from circuits import Circuit, Code, InputError
from circuits.drawing import circuit_svg, tikz, tree_svg, write_drawing
from circuits.drawing.circuit_picture import circuit_picture
from circuits.drawing.palette import DARK, LIGHT
from circuits.drawing.shapes import Box, Picture, Text
from circuits.drawing.svg import svg
from tests.support import DATA, EXAMPLE, HAMMING, tool

AWKWARD = "</text><b>&amp; \\end{tikzpicture} 5% #1 $x_1^2$ ~ {\n\n漢"
DEEP = Code("2F" * 64 + "U")


def texts(document):
    return [each.text for each in ElementTree.fromstring(document).iterfind(".//{*}text")]


def compile_latex(name):
    done = subprocess.run(
        [tool("pdflatex"), "-interaction=nonstopmode", name], capture_output=True, timeout=60
    )
    log = done.stdout.decode(errors="replace")
    assert done.returncode == 0, log
    assert "(1 page" in log.replace("\n", "")


def test_a_tree_shows_each_z_and_role():
    shown = texts(tree_svg(EXAMPLE, 0.5))
    assert {f"{z:.4g}" for z in EXAMPLE.erasures(0.5).values()} < set(shown)
    assert {"W♭♭ frozen ×2", "W♯♯ utilized ×2"} < set(shown)


def test_no_z_of_a_deep_tree_rounds_to_0_or_1():
    assert not {"0", "1"} & set(texts(tree_svg(DEEP, 0.5)))


def test_a_circuit_has_a_box_for_each_automaton():
    boxes = ElementTree.fromstring(circuit_svg(Circuit(EXAMPLE))).findall("{*}g/{*}rect")
    assert len(boxes) == EXAMPLE.devices + 3 * EXAMPLE.length


@pytest.mark.parametrize("subject", [HAMMING, Circuit(HAMMING)], ids=["tree", "circuit"])
def test_subcodes_are_marked_with_their_devices(subject):
    write_drawing(subject, "marked.svg", subcodes=True)
    shown = texts(Path("marked.svg").read_bytes())
    assert {"repetition", "single parity check"} < set(shown)
    assert shown.count("length 4, 8 devices") == 2


def test_a_png_has_each_device_where_the_layout_says():
    write_drawing(Circuit(EXAMPLE), "circuit.PNG")
    pixels, picture = imread("circuit.PNG"), circuit_picture(EXAMPLE)
    left, top, width, _ = picture.frame()
    scale = pixels.shape[1] / width
    devices = [shape for shape in picture.shapes if isinstance(shape, Box) and shape.height > 1]
    assert len(devices) == EXAMPLE.devices
    for box in devices:
        colour = pixels[round((box.y - 0.5 - top) * scale), round((box.x - left) * scale), :3]
        assert colour == pytest.approx(to_rgb(LIGHT[box.pen.fill]), abs=0.01)


def test_a_pdf_is_the_same_every_time():
    write_drawing(EXAMPLE, "first.pdf")
    write_drawing(EXAMPLE, "second.pdf")
    assert Path("first.pdf").read_bytes().startswith(b"%PDF")
    assert Path("first.pdf").read_bytes() == Path("second.pdf").read_bytes()


def test_a_tex_file_compiles_to_one_page():
    write_drawing(Circuit(HAMMING), "circuit.tex", subcodes=True)
    compile_latex("circuit.tex")


def test_tikz_files_compile_inside_lecture_notes():
    write_drawing(EXAMPLE, "tree.tikz", erasure=0.9999)
    Path("awkward.tikz").write_text(tikz.tikz(Picture(AWKWARD, [Text(0, 0, AWKWARD)])), encoding="ascii")
    body = r"\input{tree.tikz}\par\input{awkward.tikz}"
    Path("notes.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    )
    compile_latex("notes.tex")


def test_text_stays_text_in_svg():
    assert texts(svg(Picture(AWKWARD, [Text(0, 0, AWKWARD)]))) == [AWKWARD]


@pytest.mark.parametrize("code", [Code("F"), EXAMPLE, Code.grow("golden", 5)], ids=str)
def test_graphml_reads_back_into_the_same_graph(code):
    circuit = Circuit(code)
    write_drawing(circuit, "circuit.graphml")
    read = nx.read_graphml("circuit.graphml")
    assert read.is_directed()
    assert dict(read.nodes) == dict(circuit.graph.nodes)
    assert dict(read.edges) == dict(circuit.graph.edges)
    assert (read.graph["code"], read.graph["version"]) == (str(code), 1)
    assert circuit.graph.graph == {"code": str(code)}


def test_graphml_of_version_1_is_still_what_is_written():
    write_drawing(Circuit(Code("2FU")), "circuit.graphml")
    assert nx.utils.graphs_equal(
        nx.read_graphml("circuit.graphml"), nx.read_graphml(DATA / "circuit-v1.graphml")
    )


def test_a_tree_as_graphml():
    write_drawing(DEEP, "tree.graphml", erasure=0.5)
    tree = nx.read_graphml("tree.graphml")
    assert nx.is_arborescence(tree)
    assert tree.nodes["W-"] == {"vertex": "-", "role": "frozen", "copies": 2**63, "erasure": 0.75}


@pytest.mark.parametrize(
    ("subject", "name", "message"),
    [
        (EXAMPLE, "old.jpg", "must end in .svg"),
        ("2FU", "old.svg", "takes a Code"),
        (Code.classical(512, 1), "old.svg", "past the limit"),
    ],
    ids=["extension", "text", "limit"],
)
def test_a_refusal_leaves_the_old_file(subject, name, message):
    Path(name).write_text("old")
    with pytest.raises(InputError, match=message):
        write_drawing(subject, name)
    assert [path.read_text() for path in Path().iterdir()] == ["old"]


@pytest.mark.parametrize("palette", [LIGHT, DARK], ids=["light", "dark"])
def test_text_has_the_contrast_that_wcag_asks_for(palette):
    def luminance(name):
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in to_rgb(palette[name])]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    for ink in ("ink", "muted", "zero", "one", "erased", "feedback", "repair"):
        dark, light = sorted([luminance(ink), luminance("paper")])
        assert light / dark >= 4.5, ink
