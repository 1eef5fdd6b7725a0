"""Lessons of version 2: parts, formulas, tables, terms and tasks, and what version 1 makes of them."""

from pathlib import Path

import pytest

from automata.player.address import Address
from automata.player.scenes.scene import scene
from automata.teaching.lessons.catalogue import opening
from automata.teaching.lessons.maths import mathml, tokens
from automata.teaching.lessons.reading import read_lesson
from automata.teaching.tasks import for_page
from circuits import InputError, PolarWarning

SAMPLE = Path(__file__).parents[2] / "data" / "lesson-v2.md"


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "mine.md").write_text(text, encoding="utf-8")
        return read_lesson(tmp_path / "mine.md", "mine")

    return read


def page(words, version=2):
    return f"lesson version {version}\n# T\n## H\naddress: code=2FU&message=1&erase=0\n{words}"


def test_the_scene_says_what_each_page_shows():
    catalogue, _ = opening(str(SAMPLE))
    shown = [
        scene(Address.of(each.fields | {"lesson": "lesson-v2", "page": str(each.place)}), catalogue=catalogue)
        for each in catalogue.lessons["lesson-v2"]
    ]
    assert [[each["lesson"][key] for key in ("show", "highlight", "open", "task")] for each in shown] == [
        [("words",), (), (), None],
        [("circuit", "tree", "controls"), ("channel:2", "encoder"), ("+",), None],
        [("words",), (), (), for_page("devices", {"length": "8"})],
    ]


def test_braces_in_a_formula_are_not_figures_and_a_price_is_no_formula(read):
    (only,) = read(page(r"$\frac{K}{N}$ is {K}/{N}, for $5 or $6, or \$x\$."))
    fraction = ("mfrac", (), ("mrow", (), ("mi", (), "K")), ("mrow", (), ("mi", (), "N")))
    formula = ("math", (("display", "inline"),), ("mrow", (), fraction))
    assert only.body == (("p", formula, " is 1/2, for $5 or $6, or $x$."),)


@pytest.mark.parametrize(
    ("latex", "signs"),
    [
        (r"a < b \text{ <b> & }", "a<b\xa0<b>\xa0&\xa0"),
        (r"10\% \oplus \{W^\flat\}", "10%⊕{W♭}"),
        (r"\begin{aligned} a &= b \\ c &= d \end{aligned}", "a=bc=d"),
        (r"\begin{pmatrix} 1 & 0 \\ 1 & 1 \end{pmatrix}", "(1011)"),
        (r"\begin{cases} 0 & x \\ 1 & y \end{cases}", "{0x1y"),
        (r"\sum_{i=1}^n \sqrt[3]{x_i^2} \binom{n}{k}", "∑i=1nxi23(nk)"),
        (r"\operatorname{sgn}(a) \min\left(|a|, \hat u\right)", "sgn(a)min(|a|,u^)"),
    ],
)
def test_a_formula_keeps_its_signs(latex, signs):
    assert "".join(tokens(mathml(latex, display=True))) == signs


def test_a_term_is_tappable_where_it_is_marked_and_otherwise_at_its_first_use(read):
    (only,) = read(page("Leaves, `rate`, a leaf, rate, [[*the* rate|rate]], [[E[τ]]]"))
    marked = [("dfn", "rate", ("em", "the"), " rate"), ", ", ("dfn", "τ", "E[τ]")]
    leaf = ("term", "leaf", "Leaves")
    assert only.body == (("p", leaf, ", ", ("code", "rate"), ", a leaf, rate, ", *marked),)


def test_a_table_has_figures_and_alignments(read):
    (only,) = read(page("| a | b |\n|---|--:|\n| {N} | [[x\\|XOR]] |"))
    head = ("thead", ("tr", ("th", "left", "a"), ("th", "right", "b")))
    body = ("tbody", ("tr", ("td", "left", "2"), ("td", "right", ("dfn", "XOR", "x"))))
    assert only.body == (("table", head, body),)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("tree, controls", "trees", 21, "no part 'trees'"),
        ("tree, controls", "walks", 21, "needs view=polarization"),
        ("circuit, tree, controls", "", 21, "names nothing"),
        ("show: words", "show: tree", 6, "needs a line"),
        ("show: words", "", 5, "needs a line"),
        ("show: words", "show: words\nshow: words", 7, "a second show"),
        ("step=end", "view=polarization&n=3&z=0.5", 21, "take view=polarization out"),
        ("step=end\nshow: circuit, tree", "view=polarization&n=3&z=0.5\nshow: rate, depth", 21, "one chart"),
        ("channel:2", "channel:4", 22, "has no 'channel:4'.*such as channel:"),
        ("channel:2", "counts", 22, "does not show 'counts'"),
        ("open: W♯", "open: W♭", 24, "split already"),
        ("open: W♯", "open: W♯♯", 24, "no vertex"),
        ("devices length", "guess length", 35, "no task 'guess'"),
        ("length=8", "8", 35, "as in length=8"),
        ("length=8", "length=8 length=4", 35, "twice"),
        ("[[code]]", "[[cod]]", 8, "no term 'cod'; the nearest is 'code'"),
        ("[[code]]", "[[code]", 8, "a term is marked as"),
        ("[[code]]", "{N}", 8, "no address"),
        ("By luck", "By [[XOR]]", 31, "a tap on an answer"),
        ("The idea", "The $x$", 5, "plain text"),
        ("{K}{N}$", "{K}{N}", 8, "between two"),
        ("{K}{N}", "{K}{N", 8, "never closed"),
        ("{K}{N}", "{K}{N}}", 8, "closes nothing"),
        ("{K}{N}", "{K}", 8, "lacks an argument"),
        ("frac", "farc", 8, "farc is not a command"),
        ("x_2", "x_", 10, "nothing follows"),
        ("x_2", "5%", 10, "a % would hide"),
        ("x_2", r"x \\ y", 10, "belong between"),
        ("x_2", r"\href{https://example.org}{x}", 10, "a link"),
        ("x_2", r"\begin{tikzcd}x\end{tikzcd}", 10, "environments"),
        ("{4}{1}", "{4}{1", 16, "never closed"),
        ("| lost |", "| $|x|$ |", 17, "5 cells"),
        ("|:-:|---|--:|", "|---|---|", 14, "as many cells"),
    ],
)
def test_a_mistake_gets_its_line(read, old, new, line, cause):
    with pytest.raises(InputError, match=rf"mine.md, line {line}: .*{cause}"):
        read(SAMPLE.read_text(encoding="utf-8").replace(old, new, 1))


@pytest.mark.parametrize(
    ("words", "shown"), [(r"$\frac{K}{N}$", r"$\frac12$"), ("$2^{N}$", "$2^2$"), ("show: tree", "show: tree")]
)
def test_version_1_keeps_its_meaning_with_a_warning(read, words, shown):
    with pytest.warns(PolarWarning, match="line 5: version 1 .*`lesson version 2`"):
        (only,) = read(page(words, version=1))
    assert (only.body, only.show) == ((("p", shown),), None)


def test_version_1_has_no_terms_or_tables_and_no_warning_at_a_price(read):
    words = "Task: a [[leaf]] costs $5, and {N} cost $10. | a | |---|"
    (only,) = read(page(words.replace("| |", "|\n|"), version=1))
    assert only.body == (("p", "Task: a [[leaf]] costs $5, and 2 cost $10. | a |", " ", "|---|"),)


def test_a_formula_that_stops_version_1_is_named_as_the_cause(read):
    with pytest.raises(InputError, match=r"line 5: .*`lesson version 2`"):
        read(page(r"$\frac{a}{b}$", version=1))
