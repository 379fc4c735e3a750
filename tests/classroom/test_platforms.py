"""From a platform's class list, through its download, back to its gradebook. All names are invented."""

import csv
import io
import json
import shutil
import stat
import zipfile
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path

import openpyxl
import pytest

from fishlib import InputError
from fishlib.classroom import submissions
from fishlib.classroom.enrolling.class_folder import Classroom
from fishlib.classroom.enrolling.enrolment import keep_roster, listed_students
from fishlib.classroom.enrolling.roster import Student, read_records
from fishlib.classroom.platforms import unpacking
from fishlib.classroom.platforms.collecting import collect
from fishlib.classroom.platforms.exporting import export
from fishlib.classroom.platforms.returning import zip_handouts
from fishlib.classroom.results import stored_results
from fishlib.classroom.results.result import MarkingResult
from tests.classroom.classes import read_roster

ROSTERS = Path(__file__).parent / "rosters"
NUMBERS, ADDRESSES = ["00417", "00418"], ["alind@example.edu", "bokor@example.edu"]
IDS = {
    "canvas": NUMBERS,
    "blackboard": NUMBERS,
    "moodle_grades": NUMBERS,
    "moodle_worksheet": ADDRESSES,
    "classroom": ADDRESSES,
}
ONE = "1_assess_your_stock.ipynb"
CANVAS = "Student,ID,SIS User ID,SIS Login ID,Section"
ANA = "lindqvistana_50101_"


def enrol(tmp_path, roster, number=1):
    """As hand-out does, without the time that writing stocks takes."""
    path = ROSTERS / f"{roster}.csv" if roster in (*IDS, "cp1251") else tmp_path / "list.csv"
    if path.parent == tmp_path:
        path.write_text(roster, encoding="utf-8")
    room = Classroom(tmp_path / "class")
    room.students |= {student.id: student for student in listed_students(room, path)}
    room.assignments = sorted({*room.assignments, number})
    room.save()
    room.doubts = keep_roster(room, path, number)
    return room


def notebook(words="mine", number=1):
    cells = [("code", f"work = fl.Assignment({number}, globals())"), ("markdown", words)]
    return json.dumps({"cells": [{"cell_type": kind, "source": text} for kind, text in cells]})


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def download(room, files, number=None):
    (path := room.folder.parent / "download.zip").write_bytes(zipped(files))
    return collect(room.folder, path, number)


def work_of(room, who, number=1):
    return submissions.submission(room, room.students[who], number).read_text(encoding="utf-8")


def flags(room, who, number=1):
    return "; ".join(submissions.flags(room, room.students[who], number))


def contents(folder):
    return {x: (x.read_bytes(), x.stat().st_mtime_ns) for x in folder.rglob("*") if x.is_file()}


def give(room, *totals, number=1):
    """As if marking had led to these totals, in the order of the class. None is for the absent."""
    lines = ["id;name;assignment;adjustment;status"]  # as a European Excel saves it
    for student, total in zip_longest(room.students.values(), totals):
        status = "not handed in" if total is None else "marked"
        points = str(total or "").replace(".", ",")
        lines.append(f"{student.id.lstrip('0')};{student.name};{number};{points};{status}")
        with suppress(InputError):
            source = stored_results.source_of(submissions.submission(room, student, number))
            stored_results.store(room, number, student.id, MarkingResult(source=source))
    (room.folder / "marks.csv").write_text("\n".join(lines), encoding="utf-8")
    (pages := room.folder / "feedback" / str(number)).mkdir(parents=True, exist_ok=True)
    for who in room.students:
        (pages / f"{who}.html").write_text("to be brought up to date", encoding="utf-8")


def table(path):
    return list(csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


def unzipped(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("platform", IDS)
@pytest.mark.parametrize("form", ["csv", "xls", "xlsx"])
def test_class_lists_in_each_form(tmp_path, platform, form):
    rows, path = table(ROSTERS / f"{platform}.csv"), tmp_path / f"list.{form}"
    if form == "csv":
        path = ROSTERS / f"{platform}.csv"
    elif form == "xls":
        path.write_text("\n".join("\t".join(row) for row in rows), encoding="utf-16")
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([int(x) if x.isdigit() else x for x in row])
            for cell in book.active[book.active.max_row]:
                cell.number_format = "00000"
        book.save(path)
    ana, ben = IDS[platform]
    assert read_roster(path) == [Student(ana, "Ana Lindqvist"), Student(ben, "Ben Okoro")]


@pytest.mark.parametrize(
    ("text", "who", "name"),
    [
        ("a@x.edu\n", "a@x.edu", "a@x.edu"),
        ("E-mail\no'neil@x.edu\n", "o_neil@x.edu", "o'neil@x.edu"),
        ("Vorname;Nachname;ID-Nummer;E-Mail-Adresse\nJo;Groß;07;j@x.de", "07", "Jo Groß"),
        (
            "Prénom,Nom,Numéro d’identification,Adresse de courriel\nZoé,Roy,07,z@x.fr",
            "07",
            "Zoé Roy",
        ),
        (
            "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung\nTeilnehmer/in5,Jo Groß,j@x.de,,",
            "j@x.de",
            "Jo Groß",
        ),
        (
            f'{CANVAS},A (1)\n,,,,,Manual Posting\nPoints Possible,,,,,9\n"Li, Wu",5,,wli,F,',
            "wli",
            "Wu Li",
        ),
    ],
)
def test_other_lists(tmp_path, text, who, name):
    assert list(enrol(tmp_path, text).students.values()) == [Student(who, name)]


def test_a_code_page_is_guessed_aloud(tmp_path):
    name = (ROSTERS / "cp1251.csv").read_text(encoding="cp1251").splitlines()[1].split(",")[1]
    room = enrol(tmp_path, "cp1251")
    assert room.students["00417"].name == name
    assert name in room.doubts[0]
    assert "CSV UTF-8" in room.doubts[0]
    (path := tmp_path / "czech.csv").write_text("id,name\n1,Dvořák", encoding="cp1250")
    assert "cp1252" in keep_roster(room, path, 1)[0]
    path.write_text("id;name;comment\n1;A;Хорошо", encoding="cp1251")
    assert read_records(path)[0][1]["comment"] == "Хорошо"


def test_a_later_export_keeps_each_id(tmp_path):
    enrol(tmp_path, f'{CANVAS}\n"Li, Wu",5,,wli,F\n"Roy, Zoe",6,007,zroy,F')
    room = enrol(
        tmp_path, f'{CANVAS}\n"Ek, Bo",4,009,bek,F\n"Li, Wu",5,008,wli,F\n"Ng, Zoe",6,7,zng,F'
    )
    assert {x.id: x.name for x in room.students.values()} == {
        "wli": "Wu Li",
        "007": "Zoe Ng",
        "009": "Bo Ek",
    }


@pytest.mark.parametrize(
    ("platform", "name", "rows", "page"),
    [
        (
            "canvas",
            f"{ANA}9912001_{ONE}",
            [
                f"{CANVAS},Assignment 1 (8812)",
                "Points Possible,,,,,",
                "Lindqvist, Ana,50101,00417,alind,FISH 401,61.5",
            ],
            f"{ANA}9912001_feedback_1.html",
        ),
        (
            "moodle_grades",
            f"all/Lindqvist Ana_7001_assignsubmission_file_{ONE}",
            [
                "First name,Last name,ID number,Institution,Department,Email address,Assignment 1",
                "Ana,Lindqvist,00417,,,alind@example.edu,61.5",
            ],
            "Lindqvist Ana_7001_assignsubmission_file_/feedback_1.html",
        ),
        (
            "blackboard",
            f"Assignment 1_alind_attempt_2026-10-02-11-15-09_{ONE}",
            [
                "Lindqvist,Ana,alind,00417,2026-09-01 10:00:00,Yes,61.5",
            ],
            "00417.html",
        ),
        (
            "classroom",
            f"Ana Lindqvist - {ONE}",
            [
                "Points,,,100",
                "Lindqvist,Ana,alind@example.edu,61.5",
                "Okoro,Ben,bokor@example.edu,",
            ],
            "alind@example.edu.html",
        ),
    ],
)
def test_there_and_back(tmp_path, platform, name, rows, page):
    room, ana = enrol(tmp_path, platform), IDS[platform][0]
    download(room, {name: notebook()})
    assert (work_of(room, ana), flags(room, ana)) == (notebook(), "")
    before = contents(room.folder)
    assert "(0 new)" in download(room, {name: notebook()})
    assert contents(room.folder) == before
    give(room, 61.5)
    export(room.folder)
    written = [",".join(row) for row in table(room.folder / "export/gradebook.csv")]
    assert written[-len(rows) :] == rows
    assert f"({ana}): 61.5 of 100" in unzipped(room.folder / "export/feedback.zip")[page].decode()


def test_resubmissions_and_several_assignments(tmp_path):
    enrol(tmp_path, "canvas")
    room = enrol(tmp_path, "canvas", 2)
    first = {f"{ANA}10_{ONE}": notebook("first")}
    download(room, first)
    with pytest.raises(InputError, match="^not handed in"):
        work_of(room, "00417", 2)
    folder = zipped({ONE: notebook("tinkered"), "2_a.ipynb": notebook("two", 2)})
    assert "does not replace" in download(room, {f"{ANA}20_work.zip": folder})
    assert work_of(room, "00417") == notebook("first")
    download(room, {"lindqvistana_LATE_50101_30_1_assess_your_stock-1.ipynb": notebook("again")})
    download(room, first)
    download(room, {f"{ANA}9_{ONE}": notebook("oldest")})
    download(room, {f"{ANA}40_report.pdf": "words"}, 1)
    assert work_of(room, "00417") == notebook("again")
    assert work_of(room, "00417", 2) == notebook("two", 2)
    assert "late" in flags(room, "00417")
    kept = (room.folder / "submissions/00417/.earlier").rglob(ONE)
    assert {x.read_text(encoding="utf-8") for x in kept} == {notebook("first"), notebook("oldest")}


def test_the_last_attempt_is_taken(tmp_path):
    room, start = enrol(tmp_path, "blackboard"), "A_1_bokor_attempt_2026-10-0"
    files = {f"{start}{day}-11-15-09_{ONE}": notebook(day) for day in "231"}
    download(room, files | {f"{start}3-11-15-09.txt": "receipt"})
    assert work_of(room, "00418") == notebook("3")
    assert f"3 attempts or notebooks; took {start}3" in flags(room, "00418")


def test_a_zipped_folder_keeps_its_pictures(tmp_path):
    room, mine = enrol(tmp_path, "canvas"), notebook("![](figs/my%20plot.png) <img src='b.png'>")
    (room.folder / "handouts/00417/stock").mkdir(parents=True)
    (room.folder / "handouts/00417/stock/catch.csv").touch()
    clutter = [f"__MACOSX/._{ONE}", "w/.ipynb_checkpoints/1_a.ipynb", "w/stock/catch.csv"]
    inner = {
        f"w/{ONE}": mine,
        "w/figs/my plot.png": "A",
        "w/aux.txt": "C",
        "Ben Okoro - x.txt": "D",
    }
    files = {f"{ANA}1_w.zip": zipped(inner | dict.fromkeys(clutter, "")), f"{ANA}2_b-1.png": "B"}
    assert "Left out 2 checkpoints and system files, and 1 file from" in download(room, files)
    folder = room.folder / "submissions/00417/assignment_1"
    assert {x.relative_to(folder).as_posix(): y[0] for x, y in contents(folder).items()} == {
        ONE: mine.encode(),
        "figs/my plot.png": b"A",
        "b.png": b"B",
        "_aux.txt": b"C",
        "Ben Okoro - x.txt": b"D",
    }


def test_nobody_and_namesakes_are_never_guessed(tmp_path):
    room = enrol(tmp_path, "id,name\na,Wu Li\nb,Wu Li\nc,José Roy")
    names = [f"Wu Li - {ONE}", f"Bo Ek_3_assignsubmission_file/{ONE}", f"Jose Roy - {ONE}"]
    said = download(room, dict.fromkeys(names, notebook()))
    assert f"{names[0]}, because it fits a and b" in said
    assert f"{names[1]}, because it matches nobody" in said
    assert [x.name for x in (room.folder / "submissions").iterdir()] == ["c"]
    assert "fits a and b" in flags(room, "b")
    assert "name alone" in flags(room, "c")


def test_a_namesake_with_another_canvas_number_is_someone_else(tmp_path):
    room = enrol(tmp_path, "canvas")
    assert "matches nobody" in download(room, {f"lindqvistana_777_1_{ONE}": notebook()})


def test_a_worksheet_tells_namesakes_apart_and_keeps_ids(tmp_path):
    enrol(tmp_path, "First name,Last name,ID number,Email address\nWu,Li,01,a@x\nWu,Li,02,b@x")
    rows = "Participant 8,Wu Li,a@x,\nParticipant 9,Wu Li,b@x,"
    room = enrol(tmp_path, f"Identifier,Full name,Email address,Grade\n{rows}")
    download(room, {f"Wu Li_9_assignsubmission_file/{ONE}": notebook()})
    assert (list(room.students), work_of(room, "02")) == (["01", "02"], notebook())


@pytest.mark.parametrize("encoding", ["utf-8", "cp437"])
def test_names_in_a_zip_that_does_not_say_how_they_are_written(tmp_path, encoding):
    room, name = enrol(tmp_path, "id,name\na,José"), "José".encode(encoding)
    blank = "Q" * len(name)
    data = zipped({f"{blank} - {ONE}": notebook()}).replace(blank.encode(), name)
    (tmp_path / "d.zip").write_bytes(data)
    collect(room.folder, tmp_path / "d.zip")
    assert (work_of(room, "a"), flags(room, "a")) == (notebook(), "")


def test_a_bad_zip_costs_only_itself(tmp_path, monkeypatch):
    monkeypatch.setattr(unpacking, "LARGEST_INNER_ZIP", 10_000)
    room, link = enrol(tmp_path, "canvas"), zipfile.ZipInfo("link.ipynb")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    files = {
        f"{ANA}1_a.zip": zipped({"../out.txt": "x", "..\\out.txt": "x", link: "out.txt"}),
        f"{ANA}2_b.zip": zipped({"large": "0" * 20_000}),
        f"{ANA}3_c.zip": "not a zip",
        f"okoroben_50102_4_{ONE}": notebook(),
    }
    said = download(room, files)
    for cause in ("outside the folder", "a link", "pass the limit", "damaged"):
        assert cause in said
    assert not list(tmp_path.rglob("out.txt"))
    assert "was not collected" in flags(room, "00417")
    assert work_of(room, "00418") == notebook()


def test_a_folder_of_ids_is_a_download_too(tmp_path):
    room = enrol(tmp_path, "canvas")
    (tmp_path / "in/417").mkdir(parents=True)
    (tmp_path / "in/417/mine.ipynb").write_text(notebook("a"), encoding="utf-8")
    (tmp_path / "in/bokor.ipynb").write_text(notebook("b"), encoding="utf-8")
    collect(room.folder, tmp_path / "in")
    assert [work_of(room, who) for who in NUMBERS] == [notebook("a"), notebook("b")]
    with pytest.raises(InputError, match="Give only the download"):
        collect(room.folder, tmp_path)


def test_the_right_column_and_no_formula(tmp_path):
    columns = "Assignment 10 (1),Assignment 1 (2),Assignment 1 draft (3),Assignment 1 Final Score"
    room = enrol(
        tmp_path, f"{CANVAS},{columns}\nPoints Possible,,,,,1,50,1,\n=1+1,5,07,x,F,1,2,3,4"
    )
    enrol(tmp_path, "id,name\nlate,Bo Ek")
    give(room, 61.5)
    with pytest.raises(InputError, match="--column"):
        export(room.folder)
    assert "that column is out of 50" in export(room.folder, column="(2)", overwrite=True)
    assert table(room.folder / "export/gradebook.csv")[-1] == ["'=1+1", "5", "07", "x", "F", "61.5"]


def test_another_assignments_worksheet_takes_the_downloads_numbers(tmp_path):
    room = enrol(tmp_path, "moodle_worksheet", 2)
    download(room, {"Ana Lindqvist_8001_assignsubmission_file/a.ipynb": notebook(number=2)})
    give(room, 61.5, number=2)
    export(room.folder)
    assert table(room.folder / "export/gradebook.csv")[1][0] == "Participant 8001"


def test_handouts_go_up_as_moodles_feedback_files(tmp_path):
    room = enrol(tmp_path, "moodle_worksheet")
    (folder := room.folder / "handouts" / ADDRESSES[1]).joinpath("stock").mkdir(parents=True)
    for name in (ONE, "2_other.ipynb", "stock/catch.csv"):
        (folder / name).write_bytes(b"x")
    zip_handouts(room, 1)
    ((name, inner),) = unzipped(room.folder / "export/handouts_1.zip").items()
    assert name == "Ben Okoro_7002_assignsubmission_file_/assignment_1.zip"
    assert list(unzipped(io.BytesIO(inner))) == [ONE, "stock/catch.csv"]


def test_a_class_folder_of_format_1_exports_a_plain_gradebook(tmp_path):
    folder = shutil.copytree(Path(__file__).parent / "class_format_1", tmp_path / "class")
    export(folder)
    assert table(folder / "export/gradebook.csv") == [
        ["id", "name", "total"],
        ["anna", "Anna", "3"],  # typed for a written part, and not yet in the sheet's total
    ]


def test_a_class_begun_from_a_plain_list_is_not_enrolled_twice(tmp_path):
    enrol(tmp_path, "id,name\nalind,Ana\n418,Ben")
    assert list(enrol(tmp_path, "canvas").students) == ["alind", "418"]


def test_the_names_of_folders_mislead_nobody(tmp_path):
    room = enrol(tmp_path, "id,name\n1,Wu Li\n2,Bo Ek")
    files = {"term_2026_10_work/1/run_2026_10_b.ipynb": notebook(), f"1/Bo Ek - {ONE}": "theirs"}
    assert "fits 1 and 2" in download(room, files)
    assert work_of(room, "1") == notebook()


def test_a_row_of_totals_is_no_student(tmp_path):
    with pytest.raises(InputError, match="line 3 names no student"):
        enrol(tmp_path, "Identifier,Full name,Grade\nParticipant 8,Wu Li,5\nTotal,,5")
