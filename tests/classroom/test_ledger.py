"""The desk and marks.csv are two views of the same marks, and neither loses any."""

import csv
import json
import shutil
import subprocess
import sys

import nbformat
import pytest

from fishlib.classroom.enrolling.class_folder import Classroom
from fishlib.classroom.marking.mark_class import Marker, mark
from fishlib.classroom.platforms.exporting import export
from fishlib.classroom.results import marks_sheet
from fishlib.classroom.results.ledger import Ledger
from fishlib.classroom.results.result import MarkingResult
from fishlib.classroom.results.updating import settled_rows, update
from fishlib.course.key import RIGHT, Mark, key_for
from fishlib.errors import InputError
from tests.classroom.classes import hand_out, page, save_sheet, sheet, type_in
from tests.course.students import hand_in

KEY = key_for(1)  # the report is out of 20, reasons out of 4, z_last out of 3 and table out of 15


def notebook(words="My report."):
    answers = {"reasons": "", "conclusions": "", "report": words}
    cells = [nbformat.v4.new_markdown_cell(answers[x], metadata={"tags": [x]}) for x in answers]
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("x = 1"), *cells])


@pytest.fixture(scope="module", autouse=True)
def only_the_table_is_right():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Marker, "_run", lambda *_: MarkingResult([Mark("table", 15, RIGHT, "")]))
        yield


@pytest.fixture(scope="module")
def marked_once(tmp_path_factory, only_the_table_is_right):
    folder = tmp_path_factory.mktemp("ledger") / "class"
    hand_out(folder, ["a,Ana,simulated", "b,Ben,icelandic_cod", "c,Absent,north_sea_herring"])
    for who in "ab":
        hand_in(folder, who, notebook())
    mark(folder)
    shutil.rmtree(folder / "handouts")
    return folder


@pytest.fixture
def folder(marked_once, tmp_path):
    return shutil.copytree(marked_once, tmp_path / "class")


def desk(folder, marker=""):
    return Ledger(Classroom(folder), KEY, marker)


def updated(folder, who="a"):
    update(Classroom(folder), KEY)
    return sheet(folder)[who]


def test_a_mark_overrules_a_check_until_it_is_cleared(folder):
    desk(folder).set_mark("a", "table", 4.5)
    assert desk(folder).standing("a", "table")[:3] == (4.5, 4.5, 15)
    assert updated(folder)["total"] == "4.5"
    desk(folder).set_mark("a", "table", None)
    assert updated(folder)["total"] == "15"


@pytest.mark.parametrize(
    ("who", "part", "points"),
    [("a", "report", x) for x in (21, -1, float("nan"), "3")] + [("z", "report", 1), ("a", "x", 1)],
)
def test_a_bad_entry_is_refused(folder, who, part, points):
    with pytest.raises(InputError):
        desk(folder).set_mark(who, part, points)
    assert not (folder / "entries").exists()


def test_changing_a_reusable_comment_changes_everyone_who_has_it(folder):
    ledger = desk(folder)
    units, short = (ledger.add_remark("report", x, -12) for x in ("No units", "Short"))
    ledger.give("a", ledger.add_remark("report", "Well put", None).id)
    assert ledger.standing("a", "report").points is None
    for who, remark in (("a", units), ("b", units), ("b", short)):
        ledger.give(who, remark.id)
    assert [updated(folder, who)["report"] for who in "ab"] == ["8", "0"]
    ledger.change_remark(units.id, "Give units", -1)
    assert [updated(folder, who)["report"] for who in "ab"] == ["19", "7"]
    assert "Give units (-1 point)" in page(folder, "feedback/1/b.html")
    type_in(folder, "b", report="11")
    assert (updated(folder, "b")["total"], sheet(folder)["b"]["flags"]) == ("26", "")
    type_in(folder, "b", report="")
    assert updated(folder, "b")["report"] == "7"
    ledger.delete_remark(units.id)
    assert [updated(folder, who)["report"] for who in "ab"] == ["", "8"]


def test_on_a_checked_part_its_points_are_added_to_the_checks(folder):
    ledger = desk(folder)
    ledger.give("a", ledger.add_remark("z_last", "Right idea", 2).id)
    assert ledger.total("a") == 17
    ledger.give("a", ledger.add_remark("z_last", "Well put", 2).id)
    assert (ledger.total("a"), updated(folder)["total"]) == (18, "18")


@pytest.mark.trial
def test_two_processes_that_are_killed_keep_all_that_they_had_entered(folder):
    code = (
        "import sys, pathlib\n"
        "from tests.classroom.test_ledger import desk\n"
        "ledger = desk(pathlib.Path(sys.argv[1]))\n"
        "for k in range(10**5):\n"
        "    ledger.set_comment(sys.argv[2], 'report', str(k))\n"
        "    print(k, flush=True)"
    )
    commands = {who: [sys.executable, "-c", code, folder, who] for who in "ab"}
    writers = {who: subprocess.Popen(x, stdout=subprocess.PIPE) for who, x in commands.items()}
    for who, writer in writers.items():
        said = [writer.stdout.readline() for _ in range(100)]
        writer.kill()
        last = int([*said, *writer.communicate()[0].splitlines()][-1])
        assert int(desk(folder).comment(who, "report")) >= last


def test_a_torn_line_loses_only_itself(folder):
    desks, place = {who: desk(folder) for who in "ab"}, folder / "entries/1"
    for points in (13, 14, 15):
        for who, ledger in desks.items():
            ledger.set_mark(who, "report", points)
    for path in list(place.iterdir()):
        path.write_bytes(path.read_bytes()[:-20])
        shutil.copy(path, path.with_stem(f"{path.stem} (conflicted copy)"))
    ledger = desk(folder)
    assert [ledger.standing(who, "report").points for who in "ab"] == [14, 14]
    assert not ledger.problems and not ledger.standing("a", "report").flags


def test_a_newer_format_is_refused_untouched_and_damage_is_told(folder):
    desk(folder).set_mark("a", "report", 3)
    (other := folder / "entries/1/other.jsonl").write_text('{"format": 1, "id"\n[]\n')
    assert desk(folder).total("a") == 18 and "damaged" in update(Classroom(folder), KEY)
    other.write_text(json.dumps({"format": 2}) + "\n")
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    with pytest.raises(InputError, match="newer fishlib"):
        mark(folder)
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == before


def test_two_markers_who_disagree_are_flagged_but_not_to_the_student(folder):
    first, second = desk(folder, "Sigga"), desk(folder, "Tom")
    first.set_mark("a", "report", 12)
    second.set_mark("a", "report", 14)
    first.reload()
    row = updated(folder)
    assert (row["report"], "12 from Sigga" in row["flags"]) in [("14", True), ("12", False)]
    assert "given twice" in row["flags"]  # a coarse clock may make either the later
    assert not any(x in page(folder, "feedback/1/a.html") for x in ("Sigga", "Tom", "twice"))
    first.settle("a", "report")
    assert (updated(folder)["flags"], sheet(folder)["a"]["report"]) == ("", row["report"])


def test_whichever_changed_a_cell_wins(folder):
    ledger = desk(folder)
    for points in (5, 6):
        type_in(folder, "a", report=str(points))
        ledger.reload()
        assert ledger.standing("a", "report").typed == points
    ledger.set_mark("a", "report", 7)
    assert updated(folder)["report"] == "7"
    for text in ("8", "", "8", ""):
        type_in(folder, "a", report=text)
        assert (updated(folder)["report"], sheet(folder)["a"]["flags"]) == (text, "")


@pytest.mark.parametrize(("settling", "points"), [({"flags": ""}, "7"), ({"report": "5"}, "5")])
@pytest.mark.parametrize("by_comment", [False, True])
def test_if_both_did_the_desks_counts_until_it_is_settled(folder, settling, points, by_comment):
    ledger = desk(folder)
    if by_comment:
        ledger.give("a", ledger.add_remark("report", "Thin", -13).id)
    else:
        ledger.set_mark("a", "report", 7)
    type_in(folder, "a", report="5")
    for _ in range(2):
        row = updated(folder)
        assert row["report"] == "7" and "7 counts, and not 5 from marks.csv" in row["flags"]
    type_in(folder, "a", **settling)
    assert (updated(folder)["report"], sheet(folder)["a"]["flags"]) == (points, "")


def test_an_old_copy_of_the_sheet_undoes_nothing(folder):
    open_in_excel = sheet(folder)
    ledger = desk(folder)
    ledger.set_mark("a", "report", 7)
    ledger.set_comment("a", "report", "Say why")
    type_in(folder, "a", z_last="1")
    updated(folder)
    type_in(folder, "a", adjustment="-2")
    updated(folder)
    open_in_excel["a"] |= {"z_last": "1", "reasons": "3"}
    save_sheet(folder, list(open_in_excel.values()))
    row = updated(folder)
    assert (row["total"], row["comment on report"], row["flags"]) == ("24", "Say why", "")


@pytest.mark.parametrize("lost", [["entries"], ["marks.csv"], ["marks.csv", "marking"]])
def test_either_view_may_be_lost(folder, lost):
    desk(folder).set_mark("a", "report", 7)
    desk(folder).set_comment("a", "report", "Say why")
    updated(folder)
    type_in(folder, "a", reasons="3")
    desk(folder)
    for path in (folder / name for name in lost):
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    mark(folder)
    assert (sheet(folder)["a"]["total"], desk(folder).comment("a", "report")) == ("25", "Say why")


def test_an_entry_made_during_a_marking_run_is_kept(folder, monkeypatch):
    real = marks_sheet._text

    def at_the_last_moment(*arguments):
        desk(folder).set_mark("a", "report", 7)
        return real(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(marks_sheet, "_text", at_the_last_moment)
        mark(folder)
    assert settled_rows(Classroom(folder), KEY)["a"]["total"] == "22"


def test_a_new_hand_in_is_flagged_part_by_part(folder):
    desk(folder).set_mark("a", "report", 7)
    type_in(folder, "a", reasons="3")
    hand_in(folder, "a", notebook("A better report."))
    mark(folder)
    assert "handed in again since you marked reasons, report" in sheet(folder)["a"]["flags"]
    desk(folder).set_mark("a", "report", 7)
    assert [bool(desk(folder).standing("a", x).flags) for x in ("reasons", "report")] == [1, 0]
    assert "since you marked reasons:" in updated(folder)["flags"]


def test_updating_gives_what_marking_gives(folder):
    assert "to mark" in sheet(folder)["a"]["status"]
    ledger = desk(folder)
    for who in "abc":
        ledger.set_mark(who, "report", 7)
        ledger.set_comment(who, "report", "=1 <b>*Þú*</b>\nand more")
    type_in(folder, "b", comment="See me", adjustment="-30")
    (folder / "feedback/1/b.html").unlink()
    names = ["marks.csv", *(f"feedback/1/{who}.html" for who in "abc")]
    assert settled_rows(Classroom(folder), KEY)["a"]["status"] == "marked"
    quick = [page(folder, name) for name in names]
    mark(folder)
    assert [page(folder, name) for name in names] == quick
    assert "instructor.\n=1 &lt;b&gt;*Þú*&lt;/b&gt;\nand more</td>" in quick[1]
    assert "The truth" in quick[1] and "See me" in quick[2] and "'=1 <b>" in quick[0]


def test_a_code_page_does_not_spoil_a_comment_but_an_accent_is_an_edit(folder):
    desk(folder).set_comment("a", "", "Dobře, Þóra")
    updated(folder)
    type_in(folder, "a", comment="Dob?e, Þóra")
    assert updated(folder)["comment"] == "Dobře, Þóra"
    type_in(folder, "a", comment="Dobře, Þora")
    assert updated(folder)["comment"] == "Dobře, Þora"


def test_a_locked_sheet_holds_back_neither_pages_nor_export(folder, monkeypatch):
    def locked(path, content):
        if path.name == "marks.csv":
            raise PermissionError(13, "In use", str(path))

    monkeypatch.setattr(marks_sheet, "save", locked)
    desk(folder).set_mark("a", "report", 7)
    assert "open in another program" in update(Classroom(folder), KEY)
    assert settled_rows(Classroom(folder), KEY)["a"]["total"] == "22"
    assert "22 of 100" in page(folder, "feedback/1/a.html")


def test_no_page_is_exported_that_cannot_be_brought_up_to_date(folder):
    shutil.rmtree(folder / "marking")
    assert settled_rows(Classroom(folder), KEY)["a"]["total"] == "15"
    type_in(folder, "a", comment="Good")
    with pytest.raises(InputError, match="feedback for a cannot .* Run: fishlib mark"):
        settled_rows(Classroom(folder), KEY)


def test_a_typed_total_is_not_passed_over_in_silence(folder):
    type_in(folder, "a", total="80")
    with pytest.raises(InputError, match="total that you typed, 80"):
        settled_rows(Classroom(folder), KEY)
    assert "total that you typed, 80" in update(Classroom(folder), KEY)


def test_a_slip_in_the_sheet_does_not_stop_the_desk(folder):
    type_in(folder, "b", report="lots")
    ledger = desk(folder)
    ledger.set_mark("a", "report", 7)
    assert "from 0 to 20" in ledger.problems[0] and ledger.total("a") == 22
    type_in(folder, "b", report="9")
    ledger.reload()
    assert (ledger.problems, ledger.total("b")) == ([], 24)


def add_columns(folder, place, headings):
    with (folder / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    for k, row in enumerate(rows):
        row[place:place] = [f"-{k}{j}" if k else x for j, x in enumerate(headings)]
    with (folder / "marks.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


@pytest.mark.parametrize("place", [0, 99])
def test_added_columns_are_kept_whatever_their_headings(folder, place):
    headings = ["Student ID", "ID", "id", "Full name", "Stock", "note", "note", "", "", "report"]
    add_columns(folder, place, [*headings, "Comments"])
    for _ in range(2):
        said, row = update(Classroom(folder), KEY), sheet(folder)["a"]
        assert {f"-1{j}" for j in range(11)} <= set(row.values())
        assert (row["Student ID"], row["note (2)"], row["name"]) == ("-10", "-16", "Ana")
        assert row["total"] == "15" and "Only 'report' counts" in said and "'Comments'" in said


def test_our_headings_may_be_respelt(folder):
    rows = sheet(folder)
    rows["a"]["z_last"] = "2"
    save_sheet(folder, [{x.replace("_", " ").title(): r[x] for x in r} for r in rows.values()])
    assert list(updated(folder)) == list(rows["a"]) and sheet(folder)["a"]["total"] == "17"


def test_any_comment_comes_back_from_the_sheet_as_it_was(folder):
    texts = ['"', 'a;"b",\n\n"c"\n;', "'tis", "-2", "@x", "sep=;", "é ß 魚 🐟?", "id,name", '""x']
    ledger = desk(folder)
    for part, text in zip(KEY.parts, texts, strict=False):
        ledger.set_comment("a", part, text)
    updated(folder)
    ledger.reload()
    assert [ledger.comment("a", part) for part in KEY.parts][: len(texts)] == texts
    assert ledger.journal.count["a"] == len(texts) and not ledger.problems


def test_going_back_to_an_earlier_mark_in_an_old_copy_is_still_seen(folder):
    for text in ("5", "6"):
        type_in(folder, "a", report=text)
        ledger = desk(folder)
    ledger.set_mark("a", "report", 7)
    type_in(folder, "a", report="5")
    assert "7 counts, and not 5" in updated(folder)["flags"]


def test_marks_saved_under_another_name_are_warned_of(folder):
    names = ["marks.xlsx", "Marks.ods", "marks.numbers", "marks (1).csv", "Copy of marks.csv"]
    for name in [*names, "~$marks.xlsx", "marks_2.csv", "remarks.txt"]:
        (folder / name).touch()
    assert [x.partition(" is not read")[0] for x in desk(folder).problems] == sorted(names)
    add_columns(folder, 99, [""])
    assert all("marks.xlsx is not read" in command(folder) for command in (export, mark))


@pytest.mark.parametrize(("separator", "decimal"), [(";", ","), (";", "."), ("\t", ",")])
def test_a_sheet_comes_back_with_its_separator_and_decimal_mark(folder, separator, decimal):
    rows = sheet(folder)
    rows["a"] |= {"report": f"7{decimal}5", "comment": "Good; 1.5, not 2", "empty": ""}
    save_sheet(folder, list(rows.values()), "cp1252", separator)
    for _ in range(2):
        assert settled_rows(Classroom(folder), KEY)["a"]["total"] == "22.5"
        row = sheet(folder, delimiter=separator)["a"]
        assert rows["a"]["comment"] == row["comment"] and "empty" in row
        assert row["total"] == f"22{decimal}5"
