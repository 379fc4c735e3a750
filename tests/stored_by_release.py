"""Run by tools/releases.py, twice in one folder: by a release to store, then by today's to reopen.

The first step may use only what every release has.
"""

import csv
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import fishlib as fl

TABLES = ("catch", "m", "stock_weight", "catch_weight", "maturity", "landings")
TYPED = {"comment": "Vel gert, Þóra", "report": "7.5"}
# The first release undid a mark typed over a check, so this is typed after its last marking.
OVER_A_CHECK = {"z_last": "1"}
REWRITTEN = ("status", "as_marked")  # not marks: the second names the release that wrote it


def command(*words):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    done = subprocess.run([sys.executable, "-m", "fishlib", *words], **quiet)
    assert done.returncode == 0, done.stderr


def facts(stock):
    tables = {name: getattr(stock, name) for name in TABLES} | dict(stock.published)
    tables |= {f"{survey.name} at {survey.timing}": survey.index for survey in stock.surveys}
    words = [stock.name, stock.credit, stock.notes, stock.plus_group, list(stock.fbar_ages)]
    return [words, {name: x.to_csv() for name, x in tables.items() if x is not None}]


def every_stock():
    folders = sorted(path.parent for path in Path().rglob("stock.toml"))
    return {folder.as_posix(): facts(fl.read_stock(folder)) for folder in folders}


def sheet():
    with open("class/marks.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def type_in(cells):
    rows = sheet()
    assert set(cells) <= set(rows[0])
    rows[0] |= cells
    with open("class/marks.csv", "w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


def store(library):
    for name in fl.stocks().index:
        fl.write_stock(fl.load(name), Path("stocks", name))
    roster = "id,name,stock\n007,Þóra,icelandic_cod\nb,Ben,simulated\nc,Absent,\n"
    Path("roster.csv").write_text(roster, encoding="utf-8")
    command("hand-out", "1", "roster.csv", "class")
    for who in ("007", "b"):
        master = library / "assignments/1_assess_your_stock/master.ipynb"
        Path("class/submissions", who).mkdir()
        shutil.copy(master, Path("class/submissions", who, "1_assess_your_stock.ipynb"))
    command("mark", "class")
    type_in(TYPED)
    command("mark", "class")
    type_in(OVER_A_CHECK)
    Path("then.json").write_text(json.dumps([every_stock(), sheet()]))


def at_the_desk(folder):
    """Before today's library has marked it, the desk shows the typed marks and can add to them."""
    # The releases have none of these.
    from fishlib.classroom.enrolling.class_folder import Classroom
    from fishlib.classroom.results.ledger import Ledger
    from fishlib.classroom.results.updating import settled_rows
    from fishlib.course.key import key_for

    room, key = Classroom(folder), key_for(1, folder)
    ledger = Ledger(room, key)
    assert [ledger.standing("007", x).typed for x in ("report", "z_last")] == [7.5, 1]
    assert ledger.comment("007") == TYPED["comment"] and not ledger.problems
    assert [ledger.total(who) for who in room.students] == [75.5, 70, 0]
    ledger.give("b", ledger.add_remark("report", "No units", -2).id)
    for _ in ("from the release's results", "after marking"):
        rows = settled_rows(room, key)
        assert [row["total"] for row in rows.values()] == ["75.5", "88", "0"], rows
        assert not any("again" in row["flags"] or "twice" in row["flags"] for row in rows.values())
        feedback = (folder / "feedback/1/b.html").read_text(encoding="utf-8")
        assert all(x in feedback for x in ("88 of 100", "No units (-2 points)", "The truth"))
        command("mark", folder)


def reopen(library):
    stocks, rows = json.loads(Path("then.json").read_text())
    assert every_stock() == stocks and len(stocks) == 18
    assert float(rows[0]["total"]) == 77.5
    rows[0]["total"] = "75.5"
    at_the_desk(shutil.copytree("class", Path("copy")))
    shutil.rmtree("copy")
    for _ in ("with the release's results", "without them"):
        command("mark", "class")
        for then, now in zip(rows, sheet(), strict=True):
            for row in (then, now):  # likeness is to the worked solution, which has been edited
                if "flags" in row:
                    row["flags"] = re.sub(r"\d+%", "%", row["flags"])
            marks = {name: text for name, text in then.items() if name not in REWRITTEN}
            assert marks.items() <= now.items(), (then, now)
        shutil.rmtree("class/marking/1")
    command("hand-out", "2", "roster.csv", "class")
    assert every_stock() == stocks


if __name__ == "__main__":
    step, library = sys.argv[1], Path(sys.argv[2])
    assert Path(fl.__file__).is_relative_to(library), fl.__file__
    {"store": store, "reopen": reopen}[step](library)
