"""Rows of a roster that are no students: totals, test accounts, staff, subheadings and footers."""

import re
from collections.abc import Sequence

from automata.teaching.worksheets.rosters import vocabulary as words
from automata.teaching.worksheets.rosters.cells import key, keys

# Blackboard's preview user, and the demonstration accounts of Brightspace.
_ACCOUNT = re.compile(r"(?i)_previewuser\b|\bzz(student|demo)\b")
_FOOTER = re.compile(
    r"(?i).*:|\(?\d+ (students?|rows?|records?|participants?)\b.*|page \d+( of \d+)?"
    r"|(exported|generated|printed|downloaded|created|updated|last updated|source|note)(:| .*\d).*"
)
_SUBHEADING = re.compile(r"(?i)(group|section|team|lab|gruppe|groupe|grupo|gruppo) (\w|\w?\d+\w?)")
_EXTREMES = keys("max, min")  # which are also people's names


def is_test_account(name: str) -> bool:
    """Whether a name is that of a learning platform's test student."""
    return key(name) in words.TEST_ACCOUNTS or bool(_ACCOUNT.search(name))


def is_label(text: str) -> bool:
    """Whether text says what its row holds, in place of a name.

    >>> is_label("Total: 25 students"), is_label("Points Possible"), is_label("Sum Ting")
    (True, True, False)
    """
    return key(re.split(r"[:(=\d]", text)[0]) in words.SUMMARY or bool(_FOOTER.fullmatch(text))


def is_staff(role: str) -> bool:
    """Whether every role in a cell is one of a course's staff."""
    return all(key(each).removesuffix("enrollment") in words.STAFF for each in role.split(","))


def among(names: Sequence[str], identified: Sequence[bool]) -> list[bool]:
    """For each name, whether it is no student's. A row that has an ID of its own is not taken for a label."""
    labels = [is_label(name) and not known for name, known in zip(names, identified, strict=True)]
    end = len(names)
    while end and (labels[end - 1] or (key(names[end - 1]) in _EXTREMES and not identified[end - 1])):
        end -= 1
    if any(labels[end:]) and set(map(key, names[end:])) >= _EXTREMES:
        labels[end:] = [True] * (len(names) - end)
    groups = [bool(_SUBHEADING.fullmatch(name)) for name in names]
    for_groups = 2 * sum(groups) > len(names) - sum(labels)  # a list of teams, each of which gets a sheet
    return [
        label or is_test_account(name) or (group and not for_groups and not known)
        for name, known, label, group in zip(names, identified, labels, groups, strict=True)
    ]
