"""Small classes, run through the command."""

import csv
from pathlib import Path

import nbformat

from fishlib.classroom.enrolling.class_lists import read_class_list
from fishlib.classroom.enrolling.roster import students_of
from fishlib.command import main
from tests.course.students import undrawn

NOTEBOOKS = Path(__file__).parent / "notebooks"


def hand_out(folder, lines, number=1, *options):
    roster = folder.parent / "roster.csv"
    roster.write_text("\n".join(["id,name,stock", *lines]), "utf-8")
    main(["hand-out", str(number), str(roster), str(folder), *options])


def sheet(folder, name="marks.csv", delimiter=","):
    with (folder / name).open(encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file, delimiter=delimiter)}


def save_sheet(folder, rows, encoding="utf-8-sig", delimiter=","):
    with (folder / "marks.csv").open("w", encoding=encoding, newline="") as file:
        columns = dict.fromkeys(name for row in rows for name in row)
        writer = csv.DictWriter(file, columns, delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


def type_in(folder, who, **cells):
    rows = sheet(folder)
    rows[who] |= cells
    save_sheet(folder, list(rows.values()))


def page(folder, name):
    return (folder / name).read_text(encoding="utf-8")


def honest(*changes, figures=False):
    """An invented student's right answers to assignment 1, with each (old, new) text replaced."""
    notebook = nbformat.read(NOTEBOOKS / "honest.ipynb", as_version=4)
    for old, new in changes:
        assert any(old in cell.source for cell in notebook.cells), old
        for cell in notebook.cells:
            cell.source = cell.source.replace(old, new)
    return notebook if figures else undrawn(notebook)


def read_roster(path):
    return students_of(read_class_list(path), path.name)
