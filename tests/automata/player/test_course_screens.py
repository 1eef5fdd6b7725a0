"""Every page of the course file, on a laptop and on a phone. `-k NAME` writes and reads one lesson only."""

import pytest

from automata.player.lessons import Catalogue
from automata.teaching.lessons.catalogue import course
from automata.teaching.lessons.handout import handout
from tests.automata.player.inspecting import Inspector


@pytest.fixture(scope="module")
def inspector(request, browser, tmp_path_factory):
    asked = [item.callspec.params["name"] for item in request.session.items if item.path == request.path]
    file = tmp_path_factory.mktemp("course") / "course.html"
    file.write_text(handout(Catalogue({name: course().lessons[name] for name in asked})), "utf-8")
    with browser.new_context(offline=True, reduced_motion="reduce") as context:
        context.set_default_timeout(15_000)
        yield Inspector(context.new_page(), file)


@pytest.mark.parametrize(
    "name",
    [pytest.param(each, marks=[pytest.mark.thorough] * (each != "butterfly")) for each in course().lessons],
)
def test_a_page_shows_its_parts_whole_and_its_actions_work(inspector, name):
    found = inspector.faults(course().lessons[name])
    found += [f"the page raised {error}" for error in inspector.page.page_errors()]
    if found:
        pytest.fail("\n".join(found), pytrace=False)
