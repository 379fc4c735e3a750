"""Marks reach the platform, and nothing that is there is lost. All names are invented."""

import errno
import shutil
import time

import pytest

from fishlib import InputError
from fishlib.classroom import submissions
from fishlib.classroom.enrolling.platform_record import PlatformRecord
from fishlib.classroom.platforms.exporting import export
from fishlib.classroom.platforms.returning import zip_handouts
from fishlib.classroom.term import total_term
from fishlib.command import main
from tests.classroom import classes
from tests.classroom.gradebooks import LANGUAGES, Canvas, Moodle
from tests.classroom.test_platforms import (
    ONE,
    contents,
    download,
    enrol,
    flags,
    give,
    notebook,
    unzipped,
    work_of,
    zipped,
)

IN_MOODLE = {11: "Ana Lind", 12: "Ben Oko", 13: "Cai Rao"}
IN_CANVAS = {501: "Lind, Ana", 502: "Oko, Ben", 503: "Rao, Cai"}
ANA, BEN, CAI = (f"{name}@example.edu" for name in ("ana", "ben", "cai"))


def send(room, platform, fresh=False, **options):
    """Export, and upload both files. Gives what was said."""
    is_moodle = isinstance(platform, Moodle)
    if fresh:
        options["fresh_list"] = path = room.folder.parent / "fresh.csv"
        path.write_bytes((platform.worksheet() if is_moodle else platform.export()).encode())
    said = export(room.folder, **options)
    upload = platform.upload_worksheet if is_moodle else platform.upload_grades
    upload(room.folder / "export/gradebook.csv")
    platform.upload_files(room.folder / "export/feedback.zip")
    return said


def from_moodle(name, number, file=ONE):
    return f"{name}_{number}_assignsubmission_file/{file}"


@pytest.mark.parametrize("language", LANGUAGES)
def test_moodle_takes_every_grade_and_keeps_its_comments(tmp_path, language):
    moodle = Moodle(IN_MOODLE, language, comments={13: "See me"}, modified={13: 1})
    room = enrol(tmp_path, moodle.worksheet())
    assert [x[:2] for x in room.students.values()] == list(
        zip((ANA, BEN, CAI), IN_MOODLE.values(), strict=True)
    )
    for who in room.students:
        (room.folder / "handouts" / who).mkdir(parents=True)
        (room.folder / "handouts" / who / ONE).touch()
    zip_handouts(room, 1)
    moodle.upload_files(room.folder / "export/handouts_1.zip")
    moodle.comments[11] = "Typed since"
    download(
        room, {from_moodle("Ana Lind", 11): notebook(), from_moodle("Cai Rao", 13): notebook()}
    )
    give(room, 61.5, None, 100)
    send(room, moodle)
    assert moodle.grades == {11: 61.5, 13: 100}
    assert moodle.comments == {11: "Typed since", 13: "See me"}
    assert [len(moodle.files[k]) for k in IN_MOODLE] == [2, 1, 2]


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="Windows cannot change its time zone")
@pytest.mark.parametrize("zone", ["AAA+11", "BBB-13"])
def test_moodle_keeps_a_grade_given_after_the_export_in_any_time_zone(tmp_path, zone):
    moodle = Moodle(IN_MOODLE, modified={11: time.time()})
    give(room := enrol(tmp_path, moodle.worksheet()), 60, 70, None)
    moodle.grades[12], moodle.modified[12] = 99, time.time() + 300
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", zone)
        time.tzset()
        export(room.folder)
    time.tzset()
    moodle.upload_worksheet(room.folder / "export/gradebook.csv")
    assert moodle.grades == {11: 60, 12: 99}


@pytest.mark.parametrize("language", ["en", "nl"])
def test_moodles_other_maximum_and_locked_grades(tmp_path, language):
    moodle = Moodle(IN_MOODLE, language, most=20, locked={12})
    give(room := enrol(tmp_path, moodle.worksheet()), 61.5, 70, None)
    said = send(room, moodle)
    assert f"skips a grade outside 0 to 20: {ANA}, {BEN}" in said and "--rescale" in said
    assert f"until unlocked: {BEN}\n" in send(room, moodle, rescale=True)
    assert moodle.grades == {11: 12.3}


@pytest.mark.parametrize("language", ["en", "nl"])
def test_moodles_scales_take_no_points(tmp_path, language):
    moodle = Moodle(IN_MOODLE, language, most=["1", "2", "3"])
    give(room := enrol(tmp_path, moodle.worksheet()), 2, 70, None)
    said = send(room, moodle)
    assert "Wrote 0 totals" in said and "on a scale" in said
    moodle.most = 100
    send(room, moodle, fresh=True)
    assert moodle.grades == {11: 2, 12: 70}


@pytest.mark.parametrize("make", [lambda: Moodle(IN_MOODLE, "de"), lambda: Canvas(IN_CANVAS)])
def test_our_own_grades_are_updated_and_the_teachers_stand(tmp_path, make):
    platform = make()
    first, second, _ = platform.names
    listed = platform.worksheet() if isinstance(platform, Moodle) else platform.export()
    give(room := enrol(tmp_path, listed), 60.125, 70, None)
    assert "export with --list" in send(room, platform)
    platform.grades[second] = 75
    give(room, 65, 71, None)
    said = send(room, platform, fresh=True)
    assert "there and 71 here" in said and "Wrote 1 total of" in said
    ours, theirs, _ = room.students
    (page,) = unzipped(room.folder / "export/feedback.zip").values()
    assert f"({ours}): 65 of" in page.decode() and "Wrote 1 feedback page in" in said
    assert f"the grade that stays on the platform: {theirs}." in said
    assert platform.grades == {first: 65, second: 75}
    send(room, platform, overwrite=True)
    assert platform.grades == {first: 65, second: 71}
    assert len(unzipped(room.folder / "export/feedback.zip")) == 2


@pytest.mark.parametrize("other", [Canvas({7: "Wu, Di"}), Moodle({21: "Di Wu"})])
def test_another_classs_list_changes_nothing(tmp_path, other):
    give(room := enrol(tmp_path, Moodle(IN_MOODLE).worksheet()), 60, 70, None)
    export(room.folder)
    before = contents(room.folder)
    with pytest.raises(InputError, match="nobody in fresh.csv is in the class"):
        send(room, other, fresh=True)
    assert contents(room.folder) == before


def test_another_platforms_download_is_pointed_out(tmp_path):
    room = enrol(tmp_path, Canvas(IN_CANVAS).export())
    said = download(
        room, {from_moodle(x, k): notebook() for k, x in [(1, "Ana Lind"), (2, "Di Wu")]}
    )
    assert "from Moodle, but this class's list is from Canvas" in said
    assert "by name or id alone for: s501." in said and "from 1 student (" in said
    assert f"{from_moodle('Di Wu', 2)}, because it matches nobody" in said
    assert "group" not in said and not (room.folder / "groups_1.csv").exists()
    assert "list is from" not in download(room, {f"okoben_502_3_{ONE}": notebook()})


def test_the_term_keeps_or_names_those_whom_an_old_list_lacks(tmp_path):
    room = enrol(tmp_path, Canvas(IN_CANVAS | {504: "Ek, Bo", 505: "Wu, Di"}).export())
    give(room, 60, 70, 80, 45, None)
    assert "for a list of 3," in send(room, Canvas(IN_CANVAS), fresh=True)
    said, rows = total_term(room.folder), classes.sheet(room.folder, "term.csv")
    assert list(rows) == ["s501", "s502", "s503", "s504"]
    assert rows["s504"]["term (%)"] == "45.0" and "have left" in rows["s504"]["notes"]
    assert "for their marks: s504\n" in said and "left out, with no marks: s505\n" in said


@pytest.mark.parametrize("separator", ",;")
def test_canvas_keeps_the_excused_the_graded_and_its_points(tmp_path, separator):
    canvas = Canvas(IN_CANVAS | {504: "Ek, Bo"}, 50, separator, {502: "EX", 503: 55, 504: "EX"})
    give(room := enrol(tmp_path, canvas.export()), 61.5, None, None, 30)
    canvas.most = 100
    said = send(room, canvas, overwrite=True)
    assert "out of 50" in said and "Excused on the platform, and so left out: s504" in said
    assert (canvas.grades, canvas.most) == ({501: 61.5, 502: "EX", 503: 55, 504: "EX"}, 100)


def test_canvas_names_the_page_after_the_report_or_we_say_so(tmp_path):
    files = {1: (501, "a.html"), 2: (501, ONE), 3: (502, ONE)}
    canvas = Canvas(IN_CANVAS, attachments=files)
    room = enrol(tmp_path, canvas.export())
    names = ["lindana_501_1_a.html", f"lindana_501_2_{ONE}", f"okoben_LATE_502_3_{ONE}"]
    download(room, dict.fromkeys([*names, "raocai_503_text.html"], notebook()))
    give(room, 1, 2, 3)
    said = send(room, canvas)
    assert canvas.comments == {501: ["a.html"], 502: [ONE]}
    assert "ending to .html: s502" in said and "theirs yourself: s503" in said


def name_groups(room, *groups):
    path = room.folder / "groups_1.csv"
    heading, *rows = path.read_text(encoding="utf-8-sig").splitlines()
    lines = [heading, *(row + group for row, group in zip(rows, groups, strict=True))]
    path.write_text("\n".join(lines).replace(",", ";"), encoding="utf-8")


@pytest.mark.parametrize("in_worksheet", [True, False])
def test_a_moodle_groups_number_is_not_a_participants(tmp_path, in_worksheet):
    groups = {11: "Team_A", 12: "Default group", 13: "Team_A"}
    room = enrol(tmp_path, Moodle(IN_MOODLE, groups=groups if in_worksheet else {}).worksheet())
    files = {from_moodle("Team A", 12, "w.zip"): zipped({ONE: notebook("A")})}
    files[f"Default group_assignsubmission_file/{ONE}"] = notebook("B")
    if not in_worksheet:
        assert "may be groups: Default group, Team A" in download(room, files)
        assert not (room.folder / "submissions").exists()
        name_groups(room, *groups.values())
    download(room, files)
    assert [work_of(room, who) for who in room.students] == [notebook(x) for x in "ABA"]
    assert f"Team A, for {ANA}, {CAI}; its members have different stocks" in flags(room, CAI)
    give(room, 1, 2, 1)
    export(room.folder)
    assert list(unzipped(room.folder / "export/feedback.zip")) == [
        f"{x}.html" for x in room.students
    ]


@pytest.mark.parametrize(
    "name", ["alind Ana Lind", "Group A-Ana Lind", "Ana B. Lind", "Participant"]
)
def test_moodle_may_add_to_a_name_or_hide_it(tmp_path, name):
    room = enrol(tmp_path, Moodle(IN_MOODLE).worksheet())
    download(room, {from_moodle(name, 11): notebook()})
    assert (work_of(room, ANA), flags(room, ANA)) == (notebook(), "")


@pytest.mark.parametrize("group", ["projectgroup1", "group_2", "group_2_LATE", "7"])
def test_a_canvas_group_credits_every_member_once_they_are_named(tmp_path, group):
    room = enrol(tmp_path, Canvas(IN_CANVAS).export())
    files, name = {f"{group}_503_9002_{ONE}": notebook()}, group.removesuffix("_LATE")
    assert f"may be groups: {name}." in download(room, files)
    assert "name its members" in flags(room, "s503")
    name_groups(room, name.replace("_", " ").title(), "", name)
    assert "may be groups" not in download(room, files)
    assert work_of(room, "s501") == work_of(room, "s503") == notebook()
    assert "name its members" not in flags(room, "s503")
    assert not (room.folder / "submissions/s502").exists()


def test_canvas_anonymous_grading_is_named_as_the_cause(tmp_path):
    room = enrol(tmp_path, Canvas(IN_CANVAS).export())
    with pytest.raises(InputError, match="Turn anonymous grading off"):
        download(room, {f"anon_12345_501_{ONE}": "a", f"LATE_anon_Q7r2k_9002_{ONE}": "b"})


@pytest.mark.parametrize("language", ["en", "de", "nl"])
def test_an_anonymous_moodle_assignment_there_and_back(tmp_path, language):
    moodle = Moodle(IN_MOODLE, language, anonymous=True)
    room = enrol(tmp_path, moodle.worksheet())
    hidden = LANGUAGES[language].split("|")[11].strip().replace("/", "")
    download(room, {from_moodle(hidden, 12): notebook()})
    assert work_of(room, list(room.students)[1]) == notebook()
    give(room, None, 7, None)
    send(room, moodle)
    assert (moodle.grades, moodle.files) == ({12: 7}, {12: ["feedback_1.html"]})

    second = Moodle({k + 10: name for k, name in IN_MOODLE.items()}, language)
    with pytest.raises(InputError, match="Reveal the identities"):
        enrol(tmp_path, second.worksheet(), 2)
    enrol(tmp_path, Moodle(IN_MOODLE, language).worksheet())
    assert list(enrol(tmp_path, second.worksheet(), 2).students) == list(room.students)
    with pytest.raises(InputError, match="cannot be matched to this class"):
        enrol(tmp_path, Moodle({31: "A"}, language, anonymous=True).worksheet(), 3)


@pytest.mark.parametrize(
    ("best", "later"),
    [("a_FINAL", "a"), ("a", "a draft"), ("workFinal", "work_old"), ("final draft", "draft")],
)
def test_a_later_draft_does_not_beat_the_final_notebook(tmp_path, best, later):
    room = enrol(tmp_path, "canvas")
    start = "lindqvistana_50101_"
    download(
        room, {f"{start}1_{best}.ipynb": notebook("best"), f"{start}2_{later}.ipynb": notebook()}
    )
    assert work_of(room, "00417") == notebook("best")
    download(room, {f"{start}3_{best}.ipynb": "damaged"})
    assert work_of(room, "00417") == notebook("best")
    assert "damaged notebook came later" in flags(room, "00417")


def filed(room, who, number):
    folder = submissions.collected_folder(room, room.students[who], number)
    return {x.relative_to(folder).as_posix() for x in contents(folder)} - {".companions"}


def test_a_students_files_keep_their_names_and_places(tmp_path):
    enrol(tmp_path, "canvas")
    room, start = enrol(tmp_path, "canvas", 2), "lindqvistana_50101_"
    download(room, {f"{start}1_{ONE}": notebook("first")})
    code = f"import tools; read('data/m.csv'); read('all.zip')\n%run ./{ONE}\n%run helper.ipynb"
    files = {
        "2_b-1.ipynb": notebook(code, 2),
        "1_assess_your_stock-1.ipynb": notebook("tinkered"),
        "helper.ipynb": notebook(number="x"),
        "m-2.csv": "1",
        "tools-1.py": "open('deep.txt')",
        "deep (1).txt": "2",
        "survey-1.csv": "3",
        "all.zip": zipped({"pack/__init__.py": "", "pack/a/b.py": "", "stock/mine.csv": ""}),
    }
    download(room, {f"{start}{k}_{name}": files[name] for k, name in enumerate(files, 10)})
    assert filed(room, "00417", 2) == {
        *("2_b.ipynb", ONE, "helper.ipynb", "data/m.csv", "tools.py", "deep.txt", "survey-1.csv"),
        *("all.zip", "pack/__init__.py", "pack/a/b.py", "stock/mine.csv"),
    }
    assert (work_of(room, "00417"), work_of(room, "00417", 2)) == (
        notebook("first"),
        notebook(code, 2),
    )


def test_a_notebook_may_reach_up_out_of_its_folder(tmp_path):
    room, mine = enrol(tmp_path, "canvas"), notebook("read('../data/m.csv')")
    inner = {f"w/code/{ONE}": mine, "w/code/a.py": "", "w/data/m.csv": "1"}
    inner["w/code/1_old.ipynb"] = notebook()
    download(room, {"lindqvistana_50101_1_w.zip": zipped(inner)})
    assert filed(room, "00417", 1) == {
        f"code/{ONE}",
        "code/a.py",
        "data/m.csv",
        ".others/1_old.ipynb",
    }
    assert work_of(room, "00417") == mine


@pytest.fixture(scope="module")
def marked_once(tmp_path_factory):
    """Ana's notebook has been run, and Ben sent only a PDF."""
    folder = tmp_path_factory.mktemp("platform") / "class"
    (roster := folder.parent / "list.csv").write_bytes(Moodle(IN_MOODLE).worksheet().encode())
    main(["hand-out", "1", str(roster), str(folder)])
    room = enrol(folder.parent, Moodle(IN_MOODLE).worksheet())
    files = {from_moodle("Ana Lind", 11): notebook(), from_moodle("Ben Oko", 12, "a.pdf"): "words"}
    download(room, files)
    main(["mark", str(folder)])
    return folder


@pytest.fixture
def room(marked_once, tmp_path):
    shutil.copytree(marked_once, tmp_path / "class")
    return enrol(tmp_path, Moodle(IN_MOODLE).worksheet())


def test_work_that_could_not_be_marked_gets_0_only_if_that_is_typed(room):
    said = send(room, moodle := Moodle(IN_MOODLE))
    assert 12 not in moodle.grades and 12 not in moodle.files
    assert f"{BEN}: no notebook" in said and "Students with flags: " in said
    classes.type_in(room.folder, BEN, adjustment="0")
    main(["mark", str(room.folder)])
    send(room, moodle)
    assert moodle.grades[12] == 0


@pytest.mark.parametrize("has_digests", [True, False])
@pytest.mark.parametrize("number", IN_MOODLE)
def test_work_that_came_since_marking_stops_the_export(room, number, has_digests):
    if not has_digests:  # as an earlier release left the folder
        shutil.rmtree(room.folder / "platform/marked")
    download(room, {from_moodle(IN_MOODLE[number], number): notebook("anew")})
    with pytest.raises(InputError, match=f"the work of {list(room.students)[number - 11]} has"):
        export(room.folder)
    assert not (room.folder / "export/gradebook.csv").exists()


def test_latecomers_to_a_class_of_the_first_release_displace_nobody(tmp_path):
    room = enrol(tmp_path, "id,name\na,A\nb,B\nc,C")
    for who in room.students:
        (room.folder / "handouts" / who).mkdir(parents=True)
    for roster, left in [("x,X\ny,Y\nz,Z", set()), ("a,A\nb,B", {"c"})]:
        shutil.rmtree(room.folder / "platform")
        enrol(tmp_path, f"id,name\n{roster}")
        assert PlatformRecord(room.folder).left() == left


def test_a_new_file_beside_the_same_notebook_stops_the_export(room):
    download(room, {from_moodle("Ana Lind", 11): notebook(), from_moodle("Ana Lind", 11, "m"): "1"})
    with pytest.raises(InputError, match="changed since it was marked"):
        export(room.folder)


def test_those_who_leave_keep_their_marks_and_can_come_back(room, tmp_path):
    classes.type_in(room.folder, BEN, adjustment="5")
    assert (
        f"taken to have left: {CAI}"
        in enrol(tmp_path, Moodle({11: "Ana Lind", 12: "Ben Oko"}).worksheet()).doubts[0]
    )
    enrol(tmp_path, Moodle({11: "Ana Lind"}).worksheet())
    main(["mark", str(room.folder)])
    assert list(classes.sheet(room.folder)) == [ANA, BEN]
    assert f"no longer in the class, and so left out: {BEN}" in send(
        room, moodle := Moodle(IN_MOODLE)
    )
    assert 12 not in moodle.grades and 12 not in moodle.files
    zip_handouts(room, 1)
    assert len(unzipped(room.folder / "export/handouts_1.zip")) == 1

    assert "Back in the class" in send(room, moodle, fresh=True)
    assert moodle.grades[12] == 5
    enrol(tmp_path, "id,name\nlate,Bo Ek")
    enrol(tmp_path, Moodle({14: "Di Wu"}).worksheet())
    enrol(tmp_path, Moodle(IN_MOODLE | {14: "Di Wu"}).worksheet())
    assert PlatformRecord(room.folder).left() == set()


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), "^The disk is full. Make room"),
        (OSError(errno.ENOSPC, "No space left on device", "a.csv"), "full, so a.csv was not"),
        (OSError("the drive has gone"), "command: the drive has gone"),
    ],
)
def test_a_full_disk_is_named_and_costs_no_earlier_work(tmp_path, monkeypatch, error, words):
    room, name = enrol(tmp_path, "canvas"), f"lindqvistana_50101_2_{ONE}"
    download(room, {f"lindqvistana_50101_1_{ONE}": notebook()})
    (tmp_path / "new.zip").write_bytes(zipped({name: notebook("new")}))

    def fail(*_):
        raise error

    monkeypatch.setattr(shutil, "copyfile", fail)
    with pytest.raises(SystemExit, match=words):
        main(["collect", str(room.folder), str(tmp_path / "new.zip")])
    assert work_of(room, "00417") == notebook()
