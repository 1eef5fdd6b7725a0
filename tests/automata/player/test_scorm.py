"""The SCORM package, launched in a browser by scorm-again, a run-time that checks every value it is given."""

import re
import shutil
import zipfile
from xml.etree import ElementTree

import pytest

from automata.player.lessons import Catalogue
from automata.player.outline import outline
from automata.teaching.lessons import scorm
from circuits.support.errors import LimitError
from tests.automata.player.student import lesson_files, site, small_course, solve, turn_to, wait_for_page
from tests.support import ROOT, cli, installed

RUNTIME = ROOT / "node_modules" / "scorm-again" / "dist" / "scorm12.min.js"
IMS, ADL = "{http://www.imsproject.org/xsd/imscp_rootv1p1p2}", "{http://www.adlnet.org/xsd/adlcp_rootv1p2}"
LMS = '<!doctype html><script src="scorm12.min.js"></script><iframe width="1100" height="650"></iframe>'
BETWEEN = '<!doctype html><iframe src="index.html" width="1050" height="620"></iframe>'
START = """(cmi) => {
  window.API = new Scorm12API({ logLevel: 5 });
  API.loadFromJSON(cmi, "cmi");
  window.calls = [];
  for (const name of ["LMSInitialize", "LMSGetValue", "LMSSetValue", "LMSCommit", "LMSFinish"]) {
    const call = API[name].bind(API);
    API[name] = (...given) => {
      const answer = call(...given);
      calls.push([name, API.LMSGetLastError()]);
      return answer;
    };
  }
}"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lms")
    assert cli("course --output", folder / "course.zip", *lesson_files(folder)).status == 0
    with zipfile.ZipFile(folder / "course.zip") as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def lms(folder):
    shutil.copy(installed(RUNTIME, "scorm-again, which `make lint` installs"), folder)
    (folder / "lms.html").write_text(LMS)
    (folder / "between.html").write_text(BETWEEN)
    with site(folder) as address:
        yield address


def launch(page, lms, saved, heading):
    """Two frames below the API, as Moodle may have it."""
    page.goto(lms + "lms.html")
    page.evaluate(START, saved)
    with page.expect_event("framenavigated", lambda frame: "index.html" in frame.url) as opened:
        page.evaluate("document.querySelector('iframe').src = 'between.html'")
    wait_for_page(opened.value, heading)
    return opened.value


def reported(page):
    return page.evaluate("API.renderCMIToJSONObject().cmi")


def close(page):
    page.evaluate("document.querySelector('iframe').src = 'about:blank'")
    page.wait_for_function("calls.at(-1)[0] === 'LMSFinish'")
    assert [call for call in page.evaluate("calls") if call[1] != "0"] == []
    return reported(page)


def test_the_manifest_names_one_sco_and_the_files_that_are_there(folder):
    with zipfile.ZipFile(folder / "course.zip") as archive:
        names, manifest = archive.namelist(), ElementTree.fromstring(archive.read("imsmanifest.xml"))
    metadata, organizations, (resource,) = manifest
    assert [each.tag for each in manifest] == [
        IMS + tag for tag in ("metadata", "organizations", "resources")
    ]
    assert [each.text for each in metadata] == ["ADL SCORM", "1.2"]
    assert organizations.get("default") == organizations[0].get("identifier")
    assert organizations.find(f".//{IMS}item").get("identifierref") == resource.get("identifier")
    assert (resource.get("type"), resource.get(ADL + "scormtype")) == ("webcontent", "sco")
    assert names == ["imsmanifest.xml", resource.get("href")] == ["imsmanifest.xml", resource[0].get("href")]


def test_a_title_is_escaped(tmp_path):
    manifest = ElementTree.fromstring(scorm._manifest(outline(small_course(tmp_path))[:1]))
    assert manifest.findtext(f".//{IMS}title") == "Bits & <pieces>"


def test_lessons_whose_progress_would_not_fit_are_refused(tmp_path):
    pages = small_course(tmp_path).lessons["third"]
    with pytest.raises(LimitError, match="several packages"):
        scorm.package(Catalogue({f"lesson{number}": pages for number in range(400)}))


def test_place_score_and_completion_are_reported_and_resumed(reader, lms, tmp_path):
    page = reader.page
    course = launch(page, lms, {}, "One")
    turn_to(course, "Two")
    solve(course)
    turn_to(course, "Three")
    assert page.evaluate("[calls.at(-1)[0], localStorage.length]") == ["LMSCommit", 0]
    cmi = close(page)
    core = cmi["core"]
    assert (core["lesson_status"], core["score"]["raw"], core["exit"]) == ("incomplete", "50", "suspend")
    assert core["lesson_location"].startswith("second:1:")
    assert re.fullmatch(r"\d{2,4}:\d\d:\d\d", core["session_time"])

    kept = {key: core[key] for key in ("lesson_location", "lesson_status")}
    course = launch(page, lms, {"suspend_data": cmi["suspend_data"], "core": kept}, "Three")
    solve(course)
    turn_to(course, "Four")
    turn_to(course, "Five")
    assert reported(page)["core"]["lesson_status"] == "incomplete"
    turn_to(course, "Six")
    cmi = close(page)
    assert (cmi["core"]["lesson_status"], cmi["core"]["score"]["raw"]) == ("completed", "100")
    assert len(cmi["suspend_data"]) == scorm._longest_progress(outline(small_course(tmp_path)))


def test_a_window_finds_the_api_through_its_opener(reader, lms):
    reader.page.goto(lms + "lms.html")
    reader.page.evaluate(START, {"suspend_data": "of another package", "core": {"lesson_location": "7"}})
    with reader.page.expect_popup() as opened:
        reader.page.evaluate("void open('index.html')")
    wait_for_page(opened.value, "One")
    assert reported(reader.page)["core"]["lesson_location"].startswith("first:1:")
    opened.value.close()


def test_a_review_records_nothing(reader, lms):
    launch(reader.page, lms, {"core": {"lesson_mode": "review", "lesson_status": "passed"}}, "One")
    close(reader.page)
    assert "LMSSetValue" not in dict(reader.page.evaluate("calls"))


def test_the_student_is_told_when_the_lms_does_not_save_or_is_not_there(reader, lms):
    course = launch(reader.page, lms, {}, "One")
    reader.page.evaluate("void (API.LMSCommit = () => 'false')")
    turn_to(course, "Two")
    assert "did not save" in course.text_content("#problem-text")
    reader.open(lms + "index.html")
    reader.click("Contents")
    assert "nothing is reported" in reader.text("contents-note")
