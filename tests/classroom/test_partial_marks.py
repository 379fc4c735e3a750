"""A part that is partly right, from the notebook to the sheet, and on into the next release."""

import json
import re
import shutil
from pathlib import Path

import pytest

import fishlib as fl
from fishlib.classroom.marking.judging import judge
from fishlib.classroom.marking.mark_class import Marker
from fishlib.classroom.marking.running.transcript import Moment, Transcript
from fishlib.classroom.results.result import MarkingResult
from fishlib.command import main
from fishlib.course.key import NOT_YET, RIGHT, Mark, key_for
from fishlib.equations import share_caught
from tests.classroom.classes import hand_out, honest, page, sheet
from tests.course.students import hand_in

ONE_EDGE = ("catch[oldest]/share(f_oldest, M)", "catch[oldest]/f_oldest")
UNLISTED_TWICE = [
    ("catch.loc[last-1])*np.exp(M/2)", "catch.loc[last-1])*np.exp(M/3)"),
    ("catch.loc[y, a])*np.exp(M/2)", "catch.loc[y, a])*np.exp(M/3)"),
]


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("partly") / "class"
    hand_out(folder, ["a,N"], 1, "--stock", "icelandic_haddock")
    hand_in(folder, "a", honest(ONE_EDGE, *UNLISTED_TWICE))
    main(["mark", str(folder)])
    return folder


def test_the_sheet_and_the_page_say_partly_and_what_is_wrong(marked):
    row = sheet(marked)["a"]
    assert [row[x] for x in ("n_last", "one_year", "table", "total")] == ["4", "0", "15", "56"]
    assert "n_last is partly right (not n_oldest)" in row["status"]
    assert re.search("Partly right.*n_oldest.*F is a rate", page(marked, "feedback/1/a.html"))


@pytest.mark.parametrize("lost", ["marking", "marks.csv"])
@pytest.mark.parametrize(
    ("verdict", "points", "stands"),
    [(NOT_YET, 0, "4"), pytest.param(RIGHT, 8, "8", marks=pytest.mark.trial)],
)
def test_the_next_release_keeps_a_partial_mark_as_it_was(
    marked, tmp_path, monkeypatch, lost, verdict, points, stands
):
    folder = Path(shutil.copytree(marked, tmp_path / "class"))
    result = json.loads((stored := folder / "marking/1/a.json").read_text())
    stored.write_text(json.dumps(result | {"version": "0.0.1", "digest": ""}))
    marks = (folder / "marks.csv").read_bytes()
    (folder / "marks.csv").write_bytes(re.sub(rb"_fishlib=\S+", b"_fishlib=0.0.1", marks))
    changed = [Mark("n_last", points, verdict, "")]
    monkeypatch.setattr(Marker, "_run", lambda *_: MarkingResult(list(changed)))
    for _ in range(2):
        (shutil.rmtree if lost == "marking" else Path.unlink)(folder / lost)
        main(["mark", str(folder)])
        row = sheet(folder)["a"]
        assert (row["n_last"], "partly" in row["status"]) == (stands, stands == "4")


def test_the_best_attempt_counts_and_a_line_that_failed_is_flagged():
    key, stock = key_for(1), fl.load("north_sea_plaice")
    catch = stock.catch.iloc[:, : -1 if stock.plus_group else None]
    names = {"stock": stock, "M": 0.2, "f_last": 0.5, "f_oldest": 0.5}
    half = key.values(names | {"n_last": catch.iloc[-1] / share_caught(0.5, 0.2)})
    worse = Moment(key.values(names | {"n_last": 7, "n_oldest": 7}), {})
    transcript = Transcript()
    transcript.checks["n_last"] = [Moment(half, {"n_oldest": "NameError"}), worse]
    transcript.end = worse
    result = judge(key, stock, 0, transcript)
    assert {mark.part: mark.points for mark in result.marks}["n_last"] == 4
    assert "work that did not run (n_last)" in result.flags[0]
