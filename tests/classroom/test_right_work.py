"""Right work earns its marks, and wrong work is told the true cause."""

import ast
import base64
import json
import re
import signal

import pytest

import fishlib as fl
from fishlib.classroom.marking.running import runner
from fishlib.classroom.marking.running.statements import Run, statements
from fishlib.classroom.marking.running.transcript import Transcript
from fishlib.command import main
from tests.classroom.classes import hand_out, honest, page, sheet
from tests.course.students import hand_in

FIGURE = "fl.plot.summary(final, 'My stock')"
SHARE = "def share(F, M):\n    return F/(F+M)*(1-np.exp(-F-M))\n"
DOT = base64.b64decode("R0lGODlhAQABAAAAACw=")
HABITS = [
    (
        "import numpy as np",
        "import no_such_package\n%pip install no_such_package\nimport numpy as np",
    ),
    (FIGURE, "import matplotlib.pyplot as plt\nf, ax = plt.subplots()\nM = 0.3\ndel whole_table"),
    ("z_last = f_last + M", "now I add them up!\nz_last = f_last + M\nprint(z_last.mean(1))"),
    (
        "share(f_oldest, M)",
        "share(f_oldest, M)\nn_last = n_last.round(); n_oldest = n_oldest.round()",
    ),
    ("fl.cohort_analysis(", "fl.vpa("),
    ("f_oldest = 0.5", "f_oldest = 0.5  # I took this from the chapter"),
    (
        "M = 0.2 is the usual value for cod.",
        "F<sub>max</sub> ![a sketch](my%20sketch.gif) ![](../x.gif)",
    ),
]
CLASS = {
    "habits": HABITS,
    "asks": [("M = 0.2\n", "M = float(input('M? '))\n")],
    "order": [(SHARE, ""), (FIGURE, SHARE)],
    "slips": [
        ("def whole_table(", "def half():\n    return np.exp(M/2)\ndef whole_table("),
        ("+ catch.loc[y, a])*np.exp(M/2)", "+ catch.loc[y, a])*half()"),
        ("axis='columns')) - M", "axis='columns')) - M\nf = f.T"),
        ("f_revised = level", "F_revised = level"),
        ("guess = f_revised", "guess = F_revised"),
        ("## My report\nThe stock fell and then rose.", ""),
        ("M = 0.2 is the usual value for cod. F is a guess, and the least certain.", ""),
        ("f_last = 0.5", "f_last = 0.5\nwhy = '''M is 0.2 because that is usual'''"),
    ],
}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("right") / "class"
    hand_out(folder, [f"{who},N" for who in CLASS], 1, "--stock", "icelandic_cod")
    for who, changes in CLASS.items():
        hand_in(folder, who, honest(*changes, figures=who == "habits"))
    for place in ("habits/my sketch.gif", "x.gif"):
        (folder / "submissions" / place).write_bytes(DOT)
    main(["mark", str(folder)])
    return folder


def test_harmless_habits_cost_nothing(marked):
    row = sheet(marked)["habits"]
    assert row["total"] == "70" and "did not run" not in row["flags"]
    assert "No module named" in page(marked, "feedback/1/habits.html")


@pytest.mark.parametrize(
    ("who", "total", "cause"),
    [
        ("asks", "0", "waits for input()"),
        ("order", "36.5", "share is made only later, in code cell 27"),  # whole_table is right
    ],
)
def test_work_that_did_not_run_gets_its_cause_and_a_flag(marked, who, total, cause):
    row, feedback = sheet(marked)[who], page(marked, f"feedback/1/{who}.html")
    assert row["total"] == total and cause in row["flags"]
    assert cause in feedback and "Not answered" not in feedback


def test_each_slip_is_named(marked):
    feedback = page(marked, "feedback/1/slips.html")
    assert sheet(marked)["slips"]["total"] == str(70 - 7.5 - 8 - 4)  # n itself is right
    for cause in ("s M, not its own argument", "f is on its side", "never sets a variable of that"):
        assert cause in feedback


def test_the_reader_sees_choices_figures_and_words_in_code(marked):
    written = page(marked, "written_1.html")
    reasons, conclusions, _ = re.split("<h2>[^<]*: column", written)[1:]
    assert "<td>f_last</td><td>0.5</td>" in reasons and "because that is usual" in reasons
    assert "<td>M</td><td>0.2</td>" in reasons and "<td>M</td><td>0.3</td>" not in reasons
    assert "<td>fbar_ages</td><td>4, 7</td>" in conclusions and "data:image/png" in conclusions
    assert "only words for reasons are in code cells" in sheet(marked)["slips"]["flags"]


def test_a_report_keeps_subscripts_and_its_own_pictures_only(marked):
    report = page(marked, "reports/1/habits.html")
    assert "F<sub>max</sub>" in report and report.count("data:image/gif") == 1
    assert "picture ../x.gif was not handed in" in sheet(marked)["habits"]["flags"]


def test_a_time_out_is_tried_again_alone_and_is_not_final(tmp_path, monkeypatch):
    hand_out(folder := tmp_path / "class", ["a,A"])
    hand_in(folder, "a", honest())
    real, calls = runner.run, []

    def busy(*job):
        calls.append(job)
        return real(*job) if len(calls) > 2 else Transcript(late=True, stopped="was stopped")

    monkeypatch.setattr(runner, "run", busy)
    main(["mark", str(folder)])
    assert len(calls) == 2 and "not final" in sheet(folder)["a"]["flags"]
    for _ in range(2):
        main(["mark", str(folder)])
    assert len(calls) == 3 and sheet(folder)["a"]["total"] == "70"
    assert "not final" not in sheet(folder)["a"]["flags"]


def run_cells(*sources):
    run = Run([statements(source, k) for k, source in enumerate(sources, 1)], {}, turn=0.5)
    for cell in run.cells:
        run.cell(cell, lambda value: None)
    return run


def test_a_failure_reaches_only_what_depends_on_it():
    run = run_cells(
        "a = 1\nb = 1 / 0\nc = a + 1", "d = b + 1\nfor x in (1,:\n    e = 2\ng = c", "b = 5"
    )
    assert (run.variables["g"], sorted(run.causes)) == (2, ["d", "e"])
    assert "code cell 1 (b = 1 / 0) failed: ZeroDivisionError" in run.causes["d"]
    assert "is not Python" in run.causes["e"] and len(run.errors) == 2


def test_a_busy_loop_is_stopped_and_the_next_line_runs():
    # The time-out needs SIGINT, which tests that were started in the background ignore.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        run = run_cells("while True: pass\na = 1")
    finally:
        signal.signal(signal.SIGINT, before)
    assert run.late and run.variables["a"] == 1
    assert run.errors == ["code cell 1 (while True: pass) was stopped after 0.5 s."]


def test_a_statement_knows_what_it_sets():
    [loop] = statements("for y in years:\n    n.loc[y] = step(c)", 1)
    assert loop.names(ast.Store) == {"y", "n"}


def test_the_score_keeps_what_was_right_when_checked(tmp_path):
    names = {}
    work = fl.Assignment(1, names)
    names |= {"stock": work.stock("icelandic_cod"), "M": 0.2, "f_last": 0.5, "f_oldest": 0.5}
    names["z_last"] = 0.7
    assert work.check("z_last").verdict == "Right"
    names["z_last"] = "something else"
    assert work.score().cells.loc["Checked parts", "points"] == 4 + 3
    (path := tmp_path / "a.ipynb").write_text(json.dumps(honest(HABITS[-1])))
    with pytest.warns(UserWarning) as heard:
        work.report(path)
    assert "The report lacks my%20sketch.gif" in str(heard[-1].message)
