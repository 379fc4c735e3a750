"""Runs inside a notebook's kernel after its last cell: see conftest.py."""

import contextlib
import gc
import io
import re

import nbformat

from fishlib.show.sliders import Explorer


def try_everything(names, path):
    cells = nbformat.read(path, as_version=4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    try_solutions(names, code)
    # After the solutions, because those too can take over a name that a slider relies on.
    explorers = [thing for thing in gc.get_objects() if type(thing) is Explorer]
    assert len(explorers) == code.count("fl.explore(")
    for explorer in explorers:
        try_slider(explorer)


def try_solutions(names, code):
    """Paste each worked solution into the notebook, as a student would, and run its check."""
    checks = re.findall(r"^exercise\[(\d+)\]\.check\((.*)\)$", code, re.MULTILINE)
    assert [int(number) for number, _ in checks] == list(names.get("exercise", []))
    for number, argument in checks:
        exercise = names["exercise"][int(number)]
        if exercise.right is not None:
            [solution] = re.findall(r"```python\n(.*?)```", exercise.solution().text, re.DOTALL)
            with contextlib.redirect_stdout(io.StringIO()):
                exec(solution, names)
            feedback = exercise.check(eval(argument, names))
            assert feedback.verdict == "Right", f"Exercise {number}: {feedback}"


def try_slider(explorer):
    name = explorer.draw.__name__
    assert explorer.figure().alt_text() == explorer.alt, f"{name} changed as later cells ran"
    for label, control in explorer.controls.items():
        start, pictures = control.value, set()
        for value in getattr(control, "options", None) or (control.min, control.max):
            control.value = value
            assert not explorer.note.value, f"{name}, {label} = {value}: {explorer.note.value}"
            pictures.add(bytes(explorer.image.value))
        assert len(pictures) > 1, f"{name}: {label} changes nothing"
        control.unobserve(explorer.redraw, "value")  # its picture at the start has been seen
        control.value = start
