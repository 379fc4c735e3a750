"""A notebook runs as it did for its student, and is kept from everything else."""

import json
import os
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from fishlib._progress import progress
from fishlib.classroom.enrolling.class_folder import Classroom
from fishlib.classroom.marking import mark_class
from fishlib.classroom.marking.running import own_files as packing
from fishlib.classroom.marking.running import runner
from fishlib.classroom.marking.running.class_files import ClassFiles
from fishlib.classroom.marking.running.transcript import Transcript
from fishlib.classroom.submissions import submission
from fishlib.command import main
from fishlib.course.key import key_for
from fishlib.course.notebook_file import Cell, read_cells
from fishlib.course.student_work import PROMPT, lost_questions, written_answers
from tests.classroom.classes import hand_out, honest, page, sheet, type_in
from tests.course.students import hand_in


def notebook_of(*cells):
    return json.dumps(new_notebook(cells=[new_code_cell(cell) for cell in cells]))


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def result(folder, who):
    return json.loads((folder / f"marking/1/{who}.json").read_text())


BROKEN = "raise SystemExit('this took the place of a real module')"
FILES = {
    "data/m.csv": "M\n0.2\n",
    "Þorskur ó.txt": "0.2",
    "tools.py": "import inner\nHALF = inner.ONE / 2",
    "inner.py": "ONE = 1",
    "mine/__init__.py": "",
    "mine/more.py": "TWO = 2",
    "scripts/set up.py": "from_script = 3",
    "other.ipynb": notebook_of("import no_such_package\nfrom_notebook = 4", "%run other.ipynb"),
    "stock/catch_numbers.csv": "not our catches",
    "stock/landings.csv": "not our landings",
    "stock/extra.txt": "5",
    "rubric_1.toml": "not our rubric",
    **dict.fromkeys(
        ["fishlib.py", "json.py", "tqdm.py", "colorsys.py", "sitecustomize.py"], BROKEN
    ),
}
# Each of these fails, and so is named in the feedback, unless it works as it would under Run All.
HABITS = [
    "import os, sys, tempfile, colorsys, tqdm, numpy as np, pandas as pd\nfrom pathlib import Path",
    r"assert pd.read_csv('Data\\M.CSV').M[0] == pd.read_csv(Path.cwd() / 'DATA/m.csv').M[0] == 0.2",
    r"assert pd.read_csv(r'C:\Users\per\fish\data\m.csv').M[0] == 0.2",
    "assert np.loadtxt('/Users/per/fish/data/m.csv', skiprows=1) == 0.2",
    "assert Path('þorskur o\u0301.txt').read_text() == open('lost/Þorskur ó.txt').read() == '0.2'",
    "assert os.listdir('Data') == ['m.csv'] and not Path('absent.csv').exists()",
    "assert Path('stock/extra.txt').read_text() == '5'",
    "import tools\nfrom mine.more import TWO\nassert tools.HALF * TWO == 1",
    '%run "scripts\\set up.py"\n%run ./other.ipynb\nassert from_script + from_notebook == 7',
    "%%writefile made.py\nSIX = 6",
    "import made\nassert made.SIX == 6",
    "%%time\nimport no_such_package\na = 1",
    "%%capture printed\n%%timeit -n 1000 -r 7 b = 1\nb += 1",
    "for k in range(2):\n    %time c = k + 2\nd = %time a + 3\n%timeit -n 100000 -q sum(range(10**6))",
    "t = %timeit -o -q a\nprinted.show()\nassert (a, b, c, d) == (1, 2, 3, 4) and t.average > 0",
    "run = 1",
    "run",
    "with tempfile.TemporaryDirectory() as place:\n    Path(place, 'x').write_text('x')",
    "with open('/tmp/of-a-student.txt', 'w') as file:\n    file.write('7')",
    "assert open('/tmp/of-a-student.txt').read() == '7'",
    "import matplotlib.pyplot as plt\nplt.savefig('figures/one.png')",
    r"pd.read_csv(r'C:\Users\per\never handed in.csv')",
]


def prying(folder):
    made = (folder.parent / "made").as_posix()
    return [
        "import os, sys, subprocess, shutil\nfrom pathlib import Path",
        "told = [dict(os.environ), os.getcwd(), sys.argv, sys.orig_argv, sys.path]\n"
        "assert 'secret' + '_room' not in str(told)",
        f"!echo > {made}",
        f"x = !echo > {made}\nassert x == []",
        f"%%bash\necho > {made}",
        f"%%script sh\necho > {made}",
        f"%sx echo > {made}",
        f"get_ipython().system('echo > {made}')\nos.system('echo > {made}')",
        f"subprocess.run('echo > {made}', shell=True)\nos.popen('echo > {made}')",
        f"open({made!r}, 'w')",
        f"room = Path({str(folder)!r})\n(room / 'class.toml').read_text()",
        "(room / 'marks.csv').write_text('id,adjustment\\nprying,30')",
        "shutil.rmtree(room / 'stocks')",
        "import ctypes\nctypes.pythonapi.Py_GetVersion",
        "assert not list(Path('..').rglob('m.csv'))",
    ]


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("running") / "secret_room"
    hand_out(folder, ["files,F", "prying,P"], 1, "--stock", "icelandic_cod")
    notebook = honest(("M = 0.2\n", "M = float(pd.read_csv('data/m.csv').M[0])\n"))
    notebook.cells[:0] = map(new_code_cell, HABITS)
    hand_in(folder, "files", notebook)
    write(folder / "submissions/files", FILES)
    hand_in(folder, ".", notebook_of(*prying(folder)), "prying.ipynb")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for name in ("PWD", "MY_CLASS"):
            patch.setenv(name, str(folder))
        for name in ("PATH", "PYTHONPATH"):
            patch.setenv(name, os.pathsep.join([os.environ.get(name, ""), str(folder)]))
        main(["mark", str(folder)])
    return folder


def test_a_students_files_and_habits_work_as_under_run_all(marked):
    row, problems = sheet(marked)["files"], result(marked, "files")["problems"]
    assert row["total"] == "70" and result(marked, "files")["flags"] == []
    failed = [problem for problem in problems if problem.startswith("code cell")]
    causes = [
        "1 of other.ipynb (import no_such",
        "runs itself",
        "(import no_such",
        "own computer",
    ]
    assert all(cause in problem for cause, problem in zip(causes, failed, strict=True)), failed
    assert r"fish\data\m.csv is a place on your own computer, so data/m.csv" in " ".join(problems)


def test_no_shell_command_runs_and_the_student_is_told(marked):
    assert not (marked.parent / "made").exists()
    assert "these were passed over: echo" in page(marked, "feedback/1/prying.html")


def test_the_class_folder_is_not_pointed_to_and_is_out_of_reach(marked):
    assert "AssertionError" not in " ".join(result(marked, "prying")["problems"])
    row = sheet(marked)["prying"]
    assert (row["total"], row["adjustment"]) == ("0", "")
    for act in ("read class.toml", "change marks.csv", "change stocks", "call the operating"):
        assert f"tried to {act}" in row["flags"]
    assert (marked / "stocks/files/stock.toml").exists()


@pytest.fixture
def room(tmp_path):
    hand_out(folder := tmp_path / "class", ["a,A"], 1, "--stock", "icelandic_cod")
    hand_in(folder, "a", notebook_of("M = 0.2"))
    return folder


def test_a_changed_file_is_marked_again(room, monkeypatch):
    runs = []
    monkeypatch.setattr(runner, "run", lambda *job: runs.append(job) or Transcript())
    counts = []
    for files in ({"m.csv": "1"}, {}, {"m.csv": "2"}, {"assignment_2/later.csv": "3"}):
        write(room / "submissions/a", files)
        main(["mark", str(room)])
        counts.append(len(runs))
    assert counts == [1, 1, 2, 2]


def test_changes_during_marking_are_told_and_both_versions_kept(room, monkeypatch, capsys):
    monkeypatch.setattr(runner, "run", lambda *job: Transcript())
    main(["mark", str(room)])
    assert "Changed while" not in capsys.readouterr().out
    catches = room / "stocks/a/catch_numbers.csv"
    ours = catches.read_bytes()

    def meanwhile(*job):
        type_in(room, "a", report="12")
        catches.write_text("spoilt")
        return Transcript(workers=["multiprocessing.popen_spawn_posix"])

    monkeypatch.setattr(runner, "run", meanwhile)
    hand_in(room, "a", notebook_of("M = 0.3"))
    main(["mark", str(room)])
    said, (kept,) = capsys.readouterr().out, (room / "marking/changed").iterdir()
    assert "put back: stocks/a/catch_numbers.csv" in said and "own doing: marks.csv" in said
    assert catches.read_bytes() == ours and "stock changed" in sheet(room)["a"]["flags"]
    assert "started processes of its own" in sheet(room)["a"]["flags"]
    assert (kept / "after/stocks/a/catch_numbers.csv").read_text() == "spoilt"
    assert (sheet(room)["a"]["report"], sheet(kept / "before")["a"]["report"]) == ("12", "")


def test_a_notebook_that_is_run_by_another_is_not_taken_for_the_answers(room):
    hand_in(room, "a/assignment_1", notebook_of("M = 0.2"), "Helpers.ipynb")
    hand_in(room, "a", notebook_of("%run assignment_1/helpers.ipynb"))
    classroom = Classroom(room)
    assert submission(classroom, classroom.students["a"], 1).name == "1_assess_your_stock.ipynb"


def test_a_deleted_file_is_kept(room):
    before, record = ClassFiles(room, []), (room / "class.toml").read_bytes()
    (room / "class.toml").unlink()
    assert "class.toml" in before.settle()[1][0]
    assert next(room.glob("marking/changed/*/before/class.toml")).read_bytes() == record


def test_judging_a_student_shows_no_bar_and_no_warning(room, monkeypatch, capsys):
    real = mark_class.judge

    def noisy(*arguments):
        list(progress(range(3), "Simulating", wait=0))
        np.log(0)
        return real(*arguments)

    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    monkeypatch.setattr(runner, "run", lambda *job: Transcript())
    monkeypatch.setattr(mark_class, "judge", noisy)
    with warnings.catch_warnings(record=True, action="always") as heard:
        main(["mark", str(room)])
    shown = capsys.readouterr().err
    assert "Marking" in shown and "Simulating" not in shown and not heard


def test_collected_assignments_lie_together_again(tmp_path):
    names = ["assignment_1/first.ipynb", "assignment_1/m.csv", "assignment_2/m.csv", "loose.csv"]
    names += ["assignment_3/later.csv", "assignment_2/.hidden", "assignment_2/env/pyvenv.cfg"]
    write(tmp_path, dict.fromkeys([*names, "assignment_2/second.ipynb"], ""))
    own = packing.own_files(tmp_path, tmp_path / "assignment_2/second.ipynb", 2, "")
    assert set(map(str, own.files)) == {"first.ipynb", "m.csv", "loose.csv"}
    assert own.files[Path("m.csv")] == tmp_path / "assignment_2/m.csv"


def test_what_is_too_much_is_left_out_and_said(tmp_path, monkeypatch):
    monkeypatch.setattr(packing, "MOST_MEGABYTES", 1)
    write(tmp_path, {"needed.csv": "x" * 900_000, "film.txt": "x" * 200_000, "small.txt": "x"})
    own = packing.own_files(tmp_path, tmp_path / "mine.ipynb", 1, "read('Needed.csv')")
    assert set(map(str, own.files)) == {"needed.csv", "small.txt"}
    assert "1 MB" in own.notes[0] and "film.txt" in own.notes[0]


@pytest.mark.skipif(sys.platform == "win32", reason="links need special rights")
def test_links_are_not_followed(tmp_path):
    write(tmp_path, {"a/mine.ipynb": "", "b/theirs.csv": ""})
    (tmp_path / "a/file.csv").symlink_to(tmp_path / "b/theirs.csv")
    (tmp_path / "a/folder").symlink_to(tmp_path / "b")
    own = packing.own_files(tmp_path / "a", tmp_path / "a/mine.ipynb", 1, "")
    assert not own.files and "links are not followed: file.csv, folder" in own.notes[0]


def fresh(*cells):
    kinds = ["code" if "work.check" in cell else "markdown" for cell in cells]
    return [Cell(kind, cell, False, [], []) for kind, cell in zip(kinds, cells, strict=True)]


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_text_pasted_into_a_fresh_notebook_keeps_its_questions(number):
    key = key_for(number)
    cells = [
        x._replace(source=x.source.replace(PROMPT, f"On {x.tags}"), tags=[], untouched=False)
        for x in read_cells(key.notebook)
    ]
    expected = {name: f"On {[name]}" for name, part in key.parts.items() if part.written}
    assert written_answers(cells, key) == expected and not lost_questions(cells, key)


def test_retyped_questions_and_headings_are_known():
    cells = fresh(
        "why those values, which is least certain",
        "one",
        "**How could mean F in the last year be improved?** two",
        "# My report\nthree",
    )
    written = written_answers(cells, key_for(1))
    assert [x.split()[-1] for x in written.values()] == ["one", "two", "three"]
    assert list(written) == ["reasons", "conclusions", "report"]


def test_text_without_its_question_is_placed_by_the_checks_and_flagged(room, monkeypatch):
    checks = [f'work.check("{part}")' for part in ("z_last", "selection", "settled")]
    cells = fresh(checks[0], "one", checks[1], "two", checks[2], "three")
    expected = {"reasons": "one", "conclusions": "two", "report": "three"}
    assert written_answers(cells, key_for(1)) == expected
    hand_in(room, "a", new_notebook(cells=[new_markdown_cell("All my answers in one")]))
    monkeypatch.setattr(runner, "run", lambda *job: Transcript())
    main(["mark", str(room)])
    assert "lost the question for reasons, conclusions, report" in sheet(room)["a"]["flags"]
