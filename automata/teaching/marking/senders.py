"""Who handed a file in, as far as the platform's name for it tells."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from automata.teaching.marking.students import Student

#: Canvas writes the sortable name, LATE if it was late, the user's id, the file's id and the file's name.
_CANVAS = re.compile(r"(?P<name>[^_.\s]+)_(?:LATE_|late_)?(?P<id>\d+)_\d+_.")
#: Moodle writes the full name and a participant's number, as a folder or before the file's name.
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_")


class Senders:
    """Finds the students of a class by the names that Canvas and Moodle give to their files."""

    def __init__(self, students: Sequence[Student]) -> None:
        self._by_id: defaultdict[tuple[str, str], list[Student]] = defaultdict(list)
        self._by_name: defaultdict[str, list[Student]] = defaultdict(list)
        for student in students:
            self._by_id["Canvas", student.identity.get("ID", "")].append(student)
            self._by_id["Moodle", student.identity.get("Identifier", "").rpartition(" ")[2]].append(student)
            words = student.name.split()
            for spelling in {_letters("".join(words[k:] + words[:k])) for k in range(len(words))} - {""}:
                self._by_name[spelling].append(student)

    def of(self, path: str) -> list[Student]:
        """Who may have sent this file: several students if they share a name, and none if it is unclear."""
        for part in path.replace("\\", "/").split("/"):
            for platform, pattern in (("Moodle", _MOODLE), ("Canvas", _CANVAS)):
                if found := pattern.match(part):
                    by_id = self._by_id.get((platform, found["id"]), [])
                    by_name = self._by_name.get(_letters(found["name"]), [])
                    if students := [each for each in by_name if each in by_id] or by_name or by_id:
                        return students
        return []


def _letters(name: str) -> str:
    """
    >>> _letters("O'Neil, Émile")
    'oneilemile'
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))
