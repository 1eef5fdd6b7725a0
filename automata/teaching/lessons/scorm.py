"""The course as a SCORM 1.2 package. static/progress/scorm.js is the half that talks to the LMS."""

import hashlib
import io
import re
import zipfile
from xml.sax.saxutils import escape

from automata.player.lessons import Catalogue
from automata.player.outline import STAMP_LENGTH, Entry, outline
from automata.teaching.lessons.handout import handout
from circuits.support.errors import LimitError

MOST_SAVED = 4096  # characters of cmi.suspend_data
MOST_TITLE = 200  # characters of a title in the manifest
PAGE = "index.html"

_MANIFEST = """\
<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="{identifier}" version="1"
    xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2"
    xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="course">
    <organization identifier="course">
      <title>{title}</title>
      <item identifier="lessons" identifierref="player" isvisible="true">
        <title>{title}</title>
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="player" type="webcontent" adlcp:scormtype="sco" href="{page}">
      <file href="{page}"/>
    </resource>
  </resources>
</manifest>
"""


def package(catalogue: Catalogue) -> bytes:
    """A zip of the course file and its manifest. The same lessons always give the same bytes."""
    lessons = outline(catalogue)
    if (longest := _longest_progress(lessons)) > MOST_SAVED:
        raise LimitError(
            f"a student's progress in these lessons takes up to {longest:,} characters, and SCORM 1.2 keeps "
            f"{MOST_SAVED:,}; write them as several packages"
        )
    members = {"imsmanifest.xml": _manifest(lessons), PAGE: handout(catalogue, scorm=True)}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, text in members.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16  # a plain file that a web server may read
            archive.writestr(member, text, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _longest_progress(lessons: list[Entry]) -> int:
    """The greatest length that the saved progress can have.

    It is saved as `1,STAMP.SEEN.SOLVED,...`, where both sets are hexadecimal, with a bit for each page.
    """
    return 1 + sum(len(",..") + STAMP_LENGTH + 2 * -(-len(each.headings) // 4) for each in lessons)


def _manifest(lessons: list[Entry]) -> str:
    title = lessons[0].title if len(lessons) == 1 else "Polar codes"
    title = re.sub("[\x00-\x1f\ufffe\uffff]", " ", title)[:MOST_TITLE]  # XML cannot hold these
    names = hashlib.sha256(" ".join(each.name for each in lessons).encode()).hexdigest()
    return _MANIFEST.format(identifier=f"polar-automata-{names[:12]}", title=escape(title), page=PAGE)
