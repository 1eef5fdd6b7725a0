"""Rosters, in the forms in which people and learning platforms save them."""

import csv
import io
import warnings

from openpyxl import Workbook

from automata.teaching.worksheets.roster import read_roster
from circuits import PolarWarning
from tests.readers.law import Sample

# Some of these look like headings or labels, and none may be lost for it.
FIRST = ["Ada", "Émile", "Carl Friedrich", "Max", "Min", "Sum", "Sophie", "Jean-Pierre", "Kurt"]
LAST = ["Lovelace", "Gauß", "O'Neil", "van der Waerden", "Ho", "Mean", "Gödel", "Page", "Li"]
HEADINGS = [
    ("First name", "Surname"),
    ("Vorname", "Name"),
    ("Prénom", "Nom"),
    ("Nombre", "Apellido(s)"),
    ("Nome", "Cognome"),
    ("Nome", "Sobrenome"),
    ("Voornaam", "Achternaam"),
    ("Imię", "Nazwisko"),
    ("ADI", "SOYADI"),
    ("Имя", "Фамилия"),
    ("الاسم الأول", "اسم العائلة"),
    ("名", "姓"),
    ("Prénom / First name", "Nom / Last name"),
    ("student_first_name", "student_last_name"),
]


def text(rows, separator=",", quoting=csv.QUOTE_MINIMAL):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n", quoting=quoting).writerows(rows)
    return out.getvalue()


def workbook(**sheets):
    book, out = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def canvas(people, chance):
    return [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "HW 1 (1234)", "Current Score"],
        *[["", "", "", "", "", "Manual Posting", ""]] * chance.randint(0, 1),
        ["    Points Possible", "", "", "", "", "10.00", "(read only)"],
        *([f"{last}, {first}", k, f"A{k}", f"u{k}", "ECE 563", "9.00", "90"] for k, first, last in people),
        ["Student, Test", 999, "", "5c1f0e9a7b", "ECE 563", "", ""],
    ]


def moodle(people, chance):
    return [
        [*chance.choice(HEADINGS), "ID number", "Institution", "Department", "Email address", "Course total"],
        *([first, last, k, "", "", f"u{k}@example.org", "-"] for k, first, last in people),
    ]


def moodle_worksheet(people, chance):
    return [
        ["Identifier", "Full name", "Email address", "Status", "Grade", "Feedback comments"],
        *(
            [f"Participant {k}", f"{first} {last}", f"u{k}@example.org", "Submitted", "", 'A "1",\nthen 0']
            for k, first, last in people
        ),
    ]


def blackboard(people, chance):
    return [
        ["Last Name", "First Name", "Username", "Student ID", "Availability", "HW [Total Pts: 2 Score] |53"],
        *([last, first, f"u{k}", k, "Yes", "2.00"] for k, first, last in people),
        ["Shannon_PreviewUser", "Claude", "ces_previewuser", "", "Yes", ""],
    ]


def brightspace(people, chance):
    return [
        ["OrgDefinedId", "Username", "Last Name", "First Name", "HW Points Grade", "End-of-Line Indicator"],
        *([f"#{k}", f"#u{k}", last, first, 7, "#"] for k, first, last in people),
    ]


def own_table(people, chance):
    return [
        *chance.choice([[], [["ECE 563, autumn"]], [["Students"]], [["Name:", "Coding theory"], []]]),
        ["ID", chance.choice(["Name", "Student name", "Nombre y apellidos", "姓名", "ФИО"]), "Points"],
        *([k, f"{first} {last}", 9] for k, first, last in people),
        chance.choice([["", "Total", 17], ["Average", "", 8.5], ["", "", 17], ["Exported on 2026-09-01"]]),
    ]


def sample(chance, content, columns=None, **more):
    """A random class. `content` makes the file from each student's number, first name and last name."""
    size = chance.randint(2, 8)
    people = list(zip(range(101, 200), chance.sample(FIRST, size), chance.sample(LAST, size), strict=False))
    spelling = more.pop("spelling", "{1} {2}")

    def read(path):
        return read_roster(path, columns, lambda note: warnings.warn(note, PolarWarning, stacklevel=2)).names

    return Sample(content(people), [spelling.format(*person) for person in people], read, **more)


def as_text(table):
    def form(chance):
        style = chance.choice(",;\t"), chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        return sample(chance, lambda people: text(table(people, chance), *style), name="roster.csv")

    return form


def as_workbook(chance):
    table = chance.choice(TABLES)
    return sample(chance, lambda people: workbook(Grades=table(people, chance)), name="roster.xlsx")


def lines(line, top="", **more):
    return lambda chance: sample(
        chance, lambda people: top + "".join(line.format(*person) + "\n" for person in people), **more
    )


TABLES = [canvas, moodle, moodle_worksheet, blackboard, brightspace, own_table]
FORMS = {
    **{table.__name__: as_text(table) for table in TABLES},
    "workbook": as_workbook,
    "list": lines("{1} {2}"),
    "numbered list": lines("{0}. {1} {2}", "Monday:\n"),
    "last, first": lines("{2}, {1}", spelling="{2}, {1}"),
    "last, first under a heading": lines('"{2}, {1}"', '"Last Name, First Name"\n'),
    "markdown": lines("| {1} {2} | {0} |", "| Name | ID |\n|:--|--:|\n"),
    "columns by heading": lines("{2};{0};{1}", "Ukoo;Namba;Jina\n", columns="Jina,Ukoo"),
    "columns by number": lines("{0}\t{2}\t{1}", columns="3,2"),
    "columns by number, beside roles": lines("{1} {2};Student", columns="1"),
}
ODD_FORMS = {
    "no headings": lines("{0},{1},{2}", cause="name.columns"),
    "roles and no headings": lines("{1} {2};Student", cause="name.columns"),
    "unknown headings": lines("{2};{1}", "Ukoo;Jina\n", cause="name.columns"),
    "unknown headings, with commas": lines("{2},{1}", "Ukoo,Jina\n", cause="name.columns"),
    "one known heading": lines("{2};{1}", "Surname;Jina\n", cause="name.columns"),
    "a comma without quotes": lines("{2}, {1},{0}", "Name,ID\n", cause="quotes"),
    "a stray quotation mark": lines('{1} {2},"{0}', "Name,ID\n", cause="quotation mark"),
}
