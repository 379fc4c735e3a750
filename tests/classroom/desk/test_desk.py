"""What the desk shows and saves, and whom it lets in."""

import json
import re
import signal
import subprocess
import sys
from html import unescape
from http.client import HTTPConnection

import pytest

from fishlib.classroom.desk import answers
from fishlib.classroom.desk.desk import Newer
from fishlib.classroom.desk.names import ClassNames, Mask
from fishlib.classroom.desk.serving import open_desk
from fishlib.classroom.enrolling.roster import Student
from fishlib.classroom.results.script import Script
from fishlib.command import main
from fishlib.course.key import key_for
from fishlib.course.notebook_file import read_cells
from fishlib.show.prose import CLEANER
from tests.classroom.classes import hand_out, sheet, type_in
from tests.classroom.desk.desks import ANNA, THORA, WILL, handle_of, notebook, running
from tests.course.students import hand_in


def entry(desk, value, seen="", box="mark", student=ANNA):
    place = {"script": handle_of(desk, student), "part": "reasons", "box": box}
    return place | {"value": value, "seen": [seen]}


def request(port, path, body=None, **headers):
    connection = HTTPConnection("127.0.0.1", port)
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request("GET" if body is None else "POST", path, body, headers)
    reply = connection.getresponse()
    reply.text = reply.read().decode()
    connection.close()
    return reply


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("By Anna Pope.", "By [name]."),
        ("POPE, Anna; anna_pope.csv; AnnaPope", "[name]; [name].csv; [name]"),
        ("Pope's step, said A\u0301nna", "Pope's step, said [name]"),
        ("with Jon Smith, and Smith (1990)", "with [name], and Smith (1990)"),
        ("ap123 and 204117, not 0.204117 or 12", "[name] and [name], not 0.204117 or 12"),
        (r"C:\Users\fishgirl\My M.csv, fg@uni.example", r"C:\Users\[name]\[name], [name]"),
        ("我是李伟。 Annabel and the savanna", "我是[name]。 Annabel and the savanna"),
    ],
)
def test_names_are_hidden_and_other_words_stay(text, left):
    students = [Student("ap123", "Anna Pope"), Student("204117", "Jón Smith"), Student("12", "B")]
    mask = Mask(ClassNames(students, "Pope's step"), ["Anna Pope", "李伟"], ["My M.csv"])
    assert mask(text) == left


def test_nothing_that_is_sent_names_a_student_until_asked(folder):
    desk = open_desk(folder)
    sent = [desk.assignment(), desk.state("reasons")]
    sent += [desk.answer(x, "reasons", whole=whole) for x in desk.ids for whole in (False, True)]
    text = json.dumps(sent, ensure_ascii=False).casefold()
    for word in ("anna", "berg", "þóra", "jónsd", "jonsd", "will pope", ANNA.id, THORA.id, WILL.id):
        assert word not in text
    assert "took m from the notes" in text and "show names and read why" in text
    named = desk.answer(handle_of(desk, ANNA), "reasons", named=True)
    assert named["who"] == "Anna Berg (ab1234)" and "I, Anna Berg" in named["html"]
    assert f"the full name of {THORA.id}" in named["notices"][0]


def test_the_order_is_not_the_rosters_and_is_the_same_at_each_start(folder):
    room = open_desk(folder).room
    room.students |= {f"s{k:02}": Student(f"s{k:02}", "S") for k in range(30)}
    room.save()
    order = list(open_desk(folder).ids.values())
    assert order == list(open_desk(folder).ids.values())
    assert order not in (list(room.students), sorted(room.students))


def test_a_link_or_a_distant_picture_becomes_text():
    html = '<a href="https://a.invalid/?x=>">it</a><img src="http://a.invalid/p.png" alt="<b>">'
    assert answers.inert(CLEANER.clean(html)) == (
        '<span class="address">(https://a.invalid/?x=&gt;) </span>it'
        '<span class="address">(http://a.invalid/p.png) </span>'
    )


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_every_part_has_a_model_answer_and_finds_its_code_without_the_checks_too(number):
    key = key_for(number)
    cells = read_cells(key.folder / "master.ipynb")
    unchecked = [cell for cell in cells if not cell.source.startswith("work.check")]
    for part in key.parts.values():
        model = answers.model_answer(key, part)
        if part.written:
            assert model.count("<p>") > 1 and answers.question(key, part)
            continue
        last_line = unescape(re.sub("<[^>]*>", "", model)).strip().splitlines()[-1][:15]
        for work in (cells, unchecked):
            assert last_line in unescape(answers.answer(Script(ANNA, key, cells=work), part))


def test_a_report_comes_with_its_own_table_and_not_the_score():
    key = key_for(1)
    script = Script(ANNA, key, cells=read_cells(key.folder / "master.ipynb"))
    html = answers.answer(script, key.parts["report"])
    assert html.count("<table") == 1 and "<img" in html and "Checked parts" not in html


def test_a_question_of_the_class_shows_its_own_answer(folder):
    own = '\n[parts.half]\ntitle = "Half"\npoints = 1\nquestion = "Halve M."\nright = "0.2 / 2"\n'
    (folder / "rubric_1.toml").write_text(key_for(1).rubric_file.read_text("utf-8") + own, "utf-8")
    half = open_desk(folder).assignment()["parts"][-1]
    assert "0.2 / 2" in half["model"] and "Halve M." in half["question"]


def test_a_stale_page_cannot_replace_a_newer_entry(folder):
    ours, theirs = open_desk(folder), open_desk(folder)
    assert ours.state("reasons")["progress"]["reasons"]["left"] == 3
    theirs.enter(entry(theirs, "2,5"))
    type_in(folder, THORA.id, reasons="1")
    ours.catch_up()
    assert ours.state("reasons")["progress"]["reasons"]["left"] == 1
    for student, newer in ((ANNA, "2.5"), (THORA, "1")):
        with pytest.raises(Newer, match=newer):
            ours.enter(entry(ours, "4", student=student))
    ours.enter(entry(ours, "2.5"))  # a repeat
    ours.enter(entry(ours, "4", seen="2.5"))
    assert open_desk(folder).ledger.standing(ANNA.id, "reasons").points == 4


@pytest.mark.trial
def test_a_marking_run_meanwhile_is_picked_up(folder):
    desk = open_desk(folder)
    anna, before = handle_of(desk, ANNA), desk.marked()
    desk.enter(entry(desk, "3") | {"work": desk.answer(anna, "reasons")["work"]})
    hand_in(folder, ANNA.id, notebook("Second thoughts."))
    assert desk.state("reasons")["progress"]["reasons"]["flagged"] == 0
    assert "newer than its checks" in desk.answer(anna, "reasons")["notices"][0]
    main(["mark", str(folder)])
    desk.catch_up()
    [script] = [x for x in desk.state("reasons")["scripts"] if x["handle"] == anna]
    assert script["run"] != before[anna] and script["mark"] == "3"
    assert "handed in again" in script["flags"][0] and "newer" not in str(
        desk.answer(anna, "reasons")["notices"]
    )


def test_a_folder_that_is_not_marked_is_told_so(tmp_path):
    with pytest.raises(SystemExit, match="is not a class folder"):
        main(["desk", str(tmp_path)])
    hand_out(tmp_path / "class", ["a,A"])
    with pytest.raises(SystemExit, match="First run: fishlib mark"):
        main(["desk", str(tmp_path / "class")])
    with pytest.raises(SystemExit, match="Assignment 2 was not handed out"):
        main(["desk", str(tmp_path / "class"), "--assignment", "2"])


def test_only_our_own_page_with_the_token_is_let_in(folder):
    desk = open_desk(folder)
    body = json.dumps(entry(desk, "4"))
    with running(folder) as door:
        port, home, origin = door.port, f"/{door.token}/", f"http://127.0.0.1:{door.port}"
        for path in ("/", "//", "/desk.js", "/state?part=reasons", f"/{door.token[:-1]}/"):
            assert request(port, path).status == 403
        assert request(port, "/enter", body, Origin=origin).status == 403
        assert request(port, f"{home}enter", body).status == 403
        for headers in (
            {"Origin": f"http://127.0.0.1:{port + 1}"},
            {"Origin": "null"},
            {"Origin": f"http://other.invalid:{port}", "Host": f"other.invalid:{port}"},
            {"Origin": origin, "Sec_Fetch_Site": "same-site"},
            {"Sec_Fetch_Site": "cross-site"},
        ):
            assert request(port, home, **headers).status == 403
            assert request(port, f"{home}enter", body, **headers).status == 403
        for path in ("marks.csv", "../class.toml", "%2e%2e/desk.py", "static/desk.js"):
            assert request(port, home + path).status == 404
        for bad in ("", "[]", body.replace('"4"', '"5"'), body.replace('"4"', '"nan"')):
            assert request(port, f"{home}enter", bad, Origin=origin).status == 400
        assert open_desk(folder).ledger.standing(ANNA.id, "reasons").points is None
        assert request(port, f"{home}enter", body, Origin=origin).status == 200

        ticket, page = f"/{door.ticket}/", request(port, home)
        assert request(port, ticket).getheader("Location") == door.address()
        assert request(port, ticket).status == request(port, "//").status == 403
        assert "frame-ancestors 'none'" in page.getheader("Content-Security-Policy")
        assert page.getheader("Referrer-Policy") == "no-referrer"
        assert page.getheader("Set-Cookie") is None
        with pytest.raises(SystemExit, match=f"Cannot use port {port}"):
            main(["desk", str(folder), "--port", str(port), "--no-browser"])


# Sends the process the signal of Ctrl+C when its input ends, which works on Windows too.
WITH_CTRL_C = f"""
import signal, sys, threading
from fishlib.command import main
signal.signal({signal.SIGINT:d}, signal.default_int_handler)
import fishlib.classroom.desk.serving
threading.Thread(target=lambda: (sys.stdin.read(), signal.raise_signal({signal.SIGINT:d}))).start()
main(sys.argv[1:])
"""


def test_the_command_prints_its_address_and_ctrl_c_updates_the_sheet(folder):
    command = [sys.executable, "-c", WITH_CTRL_C, "desk", str(folder), "--no-browser", "--port=0"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as desk:
        origin, port, home = re.search(
            r"(http://127.0.0.1:(\d+))(\S+)", desk.stdout.readline()
        ).groups()
        body = json.dumps(entry(open_desk(folder), "3.5"))
        assert request(int(port), f"{home}enter", body, Origin=origin).status == 200
        desk.communicate(timeout=60)
    assert desk.returncode == 0 and sheet(folder)[ANNA.id]["reasons"] == "3.5"
