import csv
import io
import zipfile
from pathlib import Path

import pytest
from openpyxl import load_workbook

from automata.teaching.worksheets.roster import read_roster
from automata.teaching.worksheets.rosters import workbooks
from circuits import InputError, LimitError
from tests.readers.rosters import workbook
from tests.support import DATA, cli, refusal

ADA_AND_ALAN = ["Ada Lovelace", "Alan Turing"]
TABLE = [["Name"], ["Ada Lovelace"], ["Alan Turing"]]
CASES = {
    "last-first.txt": (
        ["Lovelace, Ada", "Noether, Emmy", "Turing, Alan", "Wiener, Norbert"],
        ["Student, Test"],
    ),
    "canvas-split.csv": (ADA_AND_ALAN, ["Points Possible", "Test Student"]),
    "canvas.csv": (ADA_AND_ALAN, ["Manual Posting", "Points Possible", "Test Student"]),
    "total.csv": (ADA_AND_ALAN, ["Total"]),
    "student-id-col.csv": (ADA_AND_ALAN, []),
    "lastfirst-heading.csv": (ADA_AND_ALAN, []),
    "french-one-column.csv": (["Émile Borel", "Sophie Germain"], []),
    "chinese.csv": (["刘徽", "祖冲之"], []),
    "german.csv": (["Emmy Noether", "Carl Friedrich Gauß"], []),
    "moodle-german.csv": (["Emmy Noether", "Carl Friedrich Gauß"], []),
    "moodle-french.csv": (["Émile Borel", "Sophie Germain"], []),
    "suffix.txt": (["Lovelace, Ada", "Turing, Alan", "King, Jr., Martin Luther"], []),
    "devanagari.txt": (["आर्यभट", "ब्रह्मगुप्त"], []),
}


def read(path, columns=None, notes=None):
    return read_roster(Path(path), columns, ([] if notes is None else notes).append)


def saved(content):
    Path("names").write_bytes(content.encode() if isinstance(content, str) else content)
    return "names"


def rewritten(data, old, new):
    """A workbook with one change to the XML of its first sheet."""
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as before,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as after,
    ):
        assert old in before.read("xl/worksheets/sheet1.xml")
        for name in before.namelist():
            after.writestr(
                name, before.read(name).replace(old, new) if "sheet1" in name else before.read(name)
            )
    return out.getvalue()


@pytest.mark.parametrize("file", CASES)
def test_each_sample_gives_its_students_and_says_what_is_left_out(file):
    names, left_out = CASES[file]
    status, out, err = cli("worksheet --length 4 --bits 2 --output set --students", DATA / "rosters" / file)
    assert status == 0, err
    with Path("set/key/key.csv").open(encoding="utf-8-sig") as key:
        assert [row["name"] for row in csv.DictReader(key)] == names
    assert f"{len(names)} read, from {names[0]} to {names[-1]}" in out
    assert all(repr(row) in err for row in left_out) and bool(err) == bool(left_out)


def test_file_names_keep_vowel_signs():
    assert cli("worksheet --output set --students", DATA / "rosters/devanagari.txt").status == 0
    assert {path.stem for path in Path("set/students").iterdir()} == {"01-आर्यभट", "02-ब्रह्मगुप्त", "all"}


def test_one_student_is_printed_too():
    assert "1 read, Ada Lovelace\n" in cli("worksheet --output set --students", saved("Ada Lovelace")).out


def test_the_option_names_the_columns():
    out = cli(
        "worksheet --output set --name-columns jina,UKOO --students", saved("Ukoo,Jina\nHo,Ada\nLi,Bo")
    ).out
    assert "2 read, from Ada Ho to Bo Li  (under 'Jina', 'Ukoo')" in out
    assert "'Ukoo', 'Jina'" in refusal("worksheet --output other --students names --name-columns Nom")
    assert "from 1 to 2" in refusal("worksheet --output other --students names --name-columns 0")
    assert "gives a count" in refusal("worksheet --output other --students 3 --name-columns 1")


def test_identifying_columns_are_kept_exactly():
    text = "OrgDefinedId,Last  Name,First Name,Mark,Barua,End-of-Line Indicator\n"
    text += "#007,Go\u0308del ,Kurt,9,k@x.org,#"
    (student,) = read(saved(text)).students
    assert student.name == "Kurt Gödel"
    assert student.identity == (
        ("OrgDefinedId", "#007"),
        ("Last  Name", "Go\u0308del "),
        ("First Name", "Kurt"),
        ("Barua", "k@x.org"),
        ("End-of-Line Indicator", "#"),
    )


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("姓,名\n刘,徽\n祖,冲之", ["刘徽", "祖冲之"]),
        ("Vezetéknév;Keresztnév\nErdős;Pál", ["Erdős Pál"]),
        ("Họ,Tên\nNgô,Bảo Châu", ["Ngô Bảo Châu"]),
        ("Voornaam;Tussenvoegsel;Achternaam\nBartel;van der;Waerden", ["Bartel van der Waerden"]),
        ("Nombre,Primer apellido,Segundo apellido\nJulio,Rey,Pastor", ["Julio Rey Pastor"]),
        ("Name,First name\nAda Lovelace,Ada\nAlan Turing,Alan", ADA_AND_ALAN),
        ("Name, Vorname;Matrikelnummer\nLovelace, Ada;1\nTuring, Alan;2", ADA_AND_ALAN),
        ("Last name, First name\nLovelace, Ada\nTuring, Alan", ADA_AND_ALAN),
        ("Student,Test\nAda Lovelace,9\nAlan Turing,8", ADA_AND_ALAN),
        ("Students\nName\nAda Lovelace\nAlan Turing", ADA_AND_ALAN),
        ("Name,ID\nAda Lovelace,1\nName,ID\nAlan Turing,2", ADA_AND_ALAN),
        ("Lovelace, Ada\nLast, James", ["Lovelace, Ada", "Last, James"]),
        ("Ho, Ada\nLi, Bo", ["Ho, Ada", "Li, Bo"]),
        ("Name,Points\nAda,1\nMax,2\nTotal,3", ["Ada", "Max"]),
        ("Name,Email\nMean,m@example.org", ["Mean"]),
        ("Team 1\nTeam 2", ["Team 1", "Team 2"]),
        ("Name\n1001\n1002", ["1001", "1002"]),
    ],
)
def test_names_are_whole_and_none_is_lost(text, names):
    assert read(saved(text)).names == names


@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        ("Name,Role\nClaude Shannon,Teacher\nAda Lovelace,Student\nAlan Turing,", ["Claude Shannon"]),
        ("Group A\nAda Lovelace\nGroup B\nAlan Turing\n2 students", ["Group A", "Group B", "2 students"]),
        ("Name,Points\nAda Lovelace,9\nAlan Turing,8\nMean,8.5\nMin,8\nMax,9", ["Mean", "Min", "Max"]),
        ("ECE 563\nName\nAda Lovelace\n# Emmy Noether\nAlan Turing", ["ECE 563", "Emmy Noether"]),
    ],
)
def test_whatever_is_left_out_is_quoted(text, left_out):
    notes = []
    assert read(saved(text), notes=notes).names == ADA_AND_ALAN
    assert all(row in " ".join(notes) for row in left_out)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Student,Points\ns1001,9\ns1002,8", "no column of names"),
        ("OrgDefinedId,Username,End-of-Line Indicator\n#1,#ada,#", "no column of names"),
        ("Name,Points,Name,Points\nAda,1,Alan,2", "columns 1 and 3"),
        ("Name,ID\nAda,1\nID,Name\n2,Alan", "line 3 begins a table with other headings"),
        ("Ada\nAlan\nStudent\nEmmy", "names may stand above it"),
        ("Nome, Ada\nTuring, Alan", "may be headings or a student"),
        ('Name,ID\n"Ada,1\nAlan",2', "quotation mark"),
        ("Name,ID\n#REF!,1", "expected a name"),
        ("Name,ID\nErd?s,1", "damaged"),
        ("Student,ID", "holds no names"),
        ("Name\nTotal", "holds no names"),
        ("<html><table><tr><td>Ada", "not a table"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old format"),
        (workbook(A=TABLE)[:900], "damaged"),
        (workbook(A=TABLE, B=TABLE), "several sheets, 'A', 'B'"),
        (workbook(A=[*TABLE, ['=B1&" "&C1']]), "row 4: a name is a formula with no value"),
        (workbook(A=[["Ada", "Lovelace"], ["Alan", "Turing"]]), "--name-columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "workbook",
)
def test_a_refusal_names_its_cause(content, cause):
    assert cause in refusal("worksheet --output set --students", saved(content))
    assert not Path("set").exists()


def test_a_workbook_is_read_as_it_is_shown():
    book = load_workbook(io.BytesIO(workbook(Notes=[["Due"]], Old=TABLE, Class=[["Name", "ID"], ["Ada", 7]])))
    book["Old"].sheet_state, book["Class"]["B2"].number_format = "hidden", "0000"
    book.save("class.xlsx")
    notes = []
    assert read("class.xlsx", notes=notes).students == [("Ada", (("Name", "Ada"), ("ID", "0007")))]
    assert notes == ["class.xlsx: the sheet 'Class' is read, and not 'Notes'"]


def test_a_workbook_that_understates_its_size_loses_no_row():
    assert read(saved(rewritten(workbook(A=TABLE), b'ref="A1:A3"', b'ref="A1:A2"'))).names == ADA_AND_ALAN


def test_workbooks_have_limits(monkeypatch):
    padding = b" " * workbooks.MOST_UNPACKED_BYTES
    with pytest.raises(LimitError, match="32 MiB unpacked"):
        read(saved(rewritten(workbook(A=TABLE), b"<sheetData>", b"<sheetData>" + padding)))
    monkeypatch.setattr(workbooks, "MOST_CELLS", 1000)
    with pytest.raises(LimitError, match="1,000 cells"):
        read(saved(rewritten(workbook(A=TABLE), b'<row r="3"', b'<row r="999999999"')))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "Émile Borel\r\n\r\n Emmy Noether \r\n",
        "Monday:\r1. Émile Borel\r2. Emmy Noether",
        "Class list;;\nID;Last name;First name\n1;Borel;Émile\n;;\n2;Noether;Emmy\n",
        "ID\tName\tMark\n\tÉmile Borel\t3\n2\tEmmy Noether\t\n",
        'Name,Note\nÉmile Borel,"two\nlines"\n"Emmy Noether",\n',
    ],
)
def test_lists_as_people_save_them(text, encoding):
    Path("names").write_bytes(text.encode(encoding))
    assert read("names").names == ["Émile Borel", "Emmy Noether"]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "1,Ann\n2,Bo",
        "Ann, Bo",
        "ID\n11\n12",
        "Zo\ufffd",
        "ID,Name\n1,\n",
        "Name,ID\nLee, Ann,1",
        'Name,ID\n"Ann,1\nBo,2',
    ],
)
def test_doubtful_lists_are_refused(text):
    Path("names").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match="names"):
        read("names")


@pytest.mark.parametrize(
    ("text", "page", "names"),
    [
        ("Фамилия;Имя\nМарков;Андрей\nКовалевская;Софья", "cp1251", ["Андрей Марков", "Софья Ковалевская"]),
        ("学号,姓名\n1,刘徽\n2,祖冲之\n3,华罗庚", "gbk", ["刘徽", "祖冲之", "华罗庚"]),
    ],
)
def test_a_code_page_is_guessed_with_a_note(text, page, names):
    notes = []
    assert read(saved(text.encode(page)), notes=notes).names == names
    assert page in notes[0]
