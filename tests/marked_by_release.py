"""Run by tools/releases.py, like stored_by_release.py: do a release's notebooks keep their marks?

Its students type the numbers that they see, tune their rules to the very limit of risk, and make a
token mending. Today's library must give what the release gave, whether or not it had marked them.
"""

import contextlib
import csv
import io
import json
import re
import shutil
import sys
import warnings
from pathlib import Path

import nbformat
from stored_by_release import command

import fishlib as fl

STOCKS = {"a": "icelandic_haddock", "b": "north_sea_herring", "c": "simulated"}
TYPED = {
    2: ["advised_catch", "limit", "low_ssb", "risk"],
    3: ["steady_yield", "steady_risk", "edge", "my_yield", "my_risk", "poor_yield", "poor_risk"],
    4: ["rho", "forecast_catch"],
}
AT_THE_EDGE = """
edge, unsafe = 0.01, 1.5
for _ in range(10):
    middle = (edge + unsafe) / 2
    risk = (fl.simulate(start, rule_with(middle), **world).ssb < limit).any().mean()
    edge, unsafe = (middle, unsafe) if risk <= 0.05 else (edge, middle)
"""
CHANGES = {
    2: {"limit = run.ssb.min()": "limit = 0.8 * run.ssb.iloc[-1]"},
    3: {"my_rule = rule_with(best_f)": f"{AT_THE_EDGE}#CELL\nmy_rule = rule_with(edge)"},
    4: {
        '"spring survey drifts"  #': '"rise in M"  #',
        "mended = fl.adapt(stock.replace(surveys=[autumn]))": (
            "m = stock.m.copy()\nm.loc[2024] += 0.001\nmended = fl.adapt(stock.replace(m=m))"
        ),
    },
}
PRACTICE = range(1, 13)


def typed_notebook(master, number, handout):
    """The worked solution, with the numbers that this library prints typed into it."""
    notebook, names, cells = nbformat.read(master, 4), {}, []
    for cell in notebook.cells:
        for old, new in CHANGES[number].items():
            cell.source = cell.source.replace(old, new)
        if cell.cell_type != "code":
            cells.append(cell)
            continue
        for source in re.sub(r"(?m)^fl\.plot\..*\)$", "", cell.source).split("#CELL"):
            before = dict(names)
            with contextlib.chdir(handout), contextlib.redirect_stdout(io.StringIO()):
                exec(re.sub(r"(?m)^work\.(check|score|reveal).*", "", source), names)
            for name in TYPED[number]:
                if names.get(name) is not before.get(name):
                    source += f"\n{name} = {float(names[name])!r}"
            cells.append(nbformat.v4.new_code_cell(source.replace(AT_THE_EDGE, "")))
    notebook.cells = cells
    return notebook


def marked(folder, number):
    """By student, the points of each part."""
    command("mark", folder, "--assignment", str(number))
    with open(Path(folder, "marks.csv"), encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    return {
        x["id"]: {k: float(v) for k, v in x.items() if re.fullmatch(r"[\d.]+", v)} for x in rows
    }


def practice_catches():
    return [fl.Assignment(4, {}).stock(x).catch.to_csv() for x in PRACTICE]


def store(library):
    lines = [f"{who},N,{stock}" for who, stock in STOCKS.items()]
    Path("three.csv").write_text("\n".join(["id,name,stock", *lines]), encoding="utf-8")
    masters = {int(x.parent.name[0]): x for x in library.glob("assignments/[234]*/master.ipynb")}
    for number, master in sorted(masters.items()):
        command("hand-out", str(number), "three.csv", "unmarked")
        for who in STOCKS:
            notebook = typed_notebook(master, number, Path("unmarked/handouts", who))
            (place := Path("unmarked/submissions", who)).mkdir(exist_ok=True)
            nbformat.write(notebook, place / f"{master.parent.name}.ipynb")
    shutil.copytree("unmarked", "marked")
    marks = {number: marked("marked", number) for number in sorted(masters)}
    Path("marks.json").write_text(json.dumps([marks, practice_catches() if 4 in marks else []]))


def as_if_written_today(folder):
    for path in Path(folder, "submissions").rglob("*.ipynb"):
        notebook = nbformat.read(path, 4)
        notebook.cells[0].metadata["tags"] = ["edition-3"]
        nbformat.write(notebook, path)


def reopen(library):
    marks, catches = json.loads(Path("marks.json").read_text())
    assert not catches or practice_catches() == catches
    shutil.copytree("unmarked", "today")
    as_if_written_today("today")
    for number, then in marks.items():
        for folder in ("marked", "unmarked", "today"):
            now = marked(folder, number)
            fallen = [(who, x) for who in then for x in then[who] if now[who][x] < then[who][x]]
            print(f"assignment {number}, {folder}: fallen {fallen}", flush=True)
            # Today's own notebooks must lose by the same work, or this would test nothing.
            assert bool(fallen) == (folder == "today"), (then, now)
    if catches:  # a latecomer's secret stock follows from the same seed
        dealt = Path("marked/stocks_4/a")
        before = fl.read_stock(dealt).catch
        shutil.rmtree(dealt)
        command("hand-out", "4", "three.csv", "marked")
        assert fl.read_stock(dealt).catch.equals(before)


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    step, library = sys.argv[1], Path(sys.argv[2])
    assert Path(fl.__file__).is_relative_to(library), fl.__file__
    {"store": store, "reopen": reopen}[step](library)
