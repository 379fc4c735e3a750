"""The page of what the class got wrong, and the term's sheet."""

import re
import shutil

import pytest

from fishlib.classroom.enrolling.class_folder import Classroom
from fishlib.classroom.results.ledger import Ledger
from fishlib.classroom.results.updating import update
from fishlib.command import main
from fishlib.course.key import key_for
from tests.classroom.classes import hand_out, page, sheet, type_in
from tests.course.students import hand_in, solution, undrawn

NO_M = ("z_last = f_last + M", "z_last = f_last")
STUDENTS = ["ab12,Aase Berg", "cd34,Chidi Dlamini", "ef56,=Eun Fong", "gh78,Gita Haas"]


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    """Two leave M out of Z, one is right, and one hands nothing in."""
    folder = tmp_path_factory.mktemp("overview") / "class"
    hand_out(folder, STUDENTS, 1, "--stock", "north_sea_saithe")
    for who, changes in {"ab12": [NO_M], "cd34": [NO_M], "ef56": []}.items():
        hand_in(folder, who, undrawn(solution(1, *changes)))
    main(["mark", str(folder)])
    return folder


@pytest.fixture
def folder(marked, tmp_path):
    return shutil.copytree(marked, tmp_path / "class")


def test_the_page_counts_a_mistake_and_links_to_where_it_is_taught(marked):
    html = page(marked, "mistakes_1.html")
    assert re.search(r"2&nbsp;of&nbsp;3</td><td>I.2 Z[^<]*</td><td>That is F alone", html)
    assert (
        '1.0&nbsp;of&nbsp;3</td><td><div class="bar" role="img" aria-label="full marks: 1, nothing: 2"'
        in html
    )
    assert "not marked yet: 3" in html
    links = set(re.findall(r'href="([^"#]+)#([^"]+)"', html))
    assert links and all(f'id="{anchor}"' in page(marked, file) for file, anchor in links)
    assert not re.search("Aase|Berg|Chidi|Fong|ab12|cd34|ef56|gh78", html)


def test_the_page_follows_the_desk_and_leaves_out_what_could_be_about_one_person(folder):
    room, key = Classroom(folder), key_for(1)
    ledger = Ledger(room, key)
    ledger.set_mark("ab12", "z_last", 3)
    given = {"No reason for <M>.": 2, "Copied from Chidi.": 2, "See me.": 1}
    for words, count in given.items():
        remark = ledger.add_remark("reasons", words, -1)
        for who in ["ab12", "cd34"][:count]:
            ledger.give(who, remark.id)
    update(room, key)
    html = page(folder, "mistakes_1.html")
    assert "1&nbsp;of&nbsp;3</td><td>I.2 Z" in html and "No reason for &lt;M&gt;." in html
    assert "Chidi" not in html and "See me" not in html


def second_assignment(folder):
    """Nobody hands it in, but one student is given 45 of its 100 points."""
    hand_out(folder, STUDENTS, 2)
    main(["mark", str(folder), "--assignment", "2"])
    type_in(folder, "ef56", adjustment="45")


def test_the_term_is_the_weighted_mean_and_the_weights_are_remembered(folder):
    second_assignment(folder)
    main(["term", str(folder)])
    assert sheet(folder, "term.csv")["ef56"]["term (%)"] == "57.5"  # 70 and 45, alike
    main(["term", str(folder), "--weights", "1=20", "2=60%", "3=20"])
    type_in(folder, "ef56", adjustment="50")
    main(["term", str(folder)])
    rows = sheet(folder, "term.csv")
    assert rows["ef56"]["term (%)"] == "55.0"  # (20 x 70 + 60 x 50) / 80
    assert rows["ef56"]["name"] == "'=Eun Fong"
    assert "1: written parts are not marked yet" in rows["ef56"]["notes"]
    assert rows["gh78"]["term (%)"] == "0.0" and "1: not handed in" in rows["gh78"]["notes"]


def test_a_term_sheet_that_was_typed_in_is_kept(folder):
    main(["term", str(folder)])
    main(["term", str(folder)])
    assert list(folder.glob("term (mine*")) == []
    (folder / "term.csv").write_text("my own grades", encoding="utf-8")
    main(["term", str(folder)])
    assert [x.read_text("utf-8") for x in folder.glob("term (mine*")] == ["my own grades"]


@pytest.mark.parametrize("weights", ["30", "1=lots", "1=-5", "9=1", "1=1 1=2", "1=0", "2=50"])
def test_weights_that_cannot_be_used_change_nothing(marked, weights):
    with pytest.raises(SystemExit, match="weight|assignment"):
        main(["term", str(marked), "--weights", *weights.split()])
    assert not (marked / "weights.toml").exists() and not (marked / "term.csv").exists()


@pytest.mark.parametrize("command", ["export", "term"])
def test_every_page_follows_an_overruled_check(folder, command):
    type_in(folder, "ab12", z_last="3")
    main([command, str(folder)])
    assert "1&nbsp;of&nbsp;3</td><td>I.2 Z" in page(folder, "mistakes_1.html")
    overruled, standing = (page(folder, f"feedback/1/{who}.html") for who in ("ab12", "cd34"))
    assert "Not yet" not in overruled and re.search("had noted: [^<]*That is F alone", overruled)
    assert re.search("<td>Not yet. [^<]*That is F alone", standing)


def test_a_new_class_and_an_empty_one_are_said_to_be_so(tmp_path, capsys):
    for is_new in (True, False):
        hand_out(tmp_path / "class", STUDENTS[:1])
        assert ("started a new class" in capsys.readouterr().out) == is_new
    main(["mark", str(tmp_path / "class")])
    said = capsys.readouterr().out
    assert said.startswith("Marked assignment 1 for 1 student, of whom 0 had handed in: ")
