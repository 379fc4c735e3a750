"""Runs inside a notebook's kernel after its last cell: see conftest.py."""

import ast
import contextlib
import dis
import gc
import io
import re
import symtable

import nbformat

from fishlib.show.sliders import Explorer

# What a reader is likely to call a number while working out an exercise.
SCRATCH = {*"nNfFmMzZcCwx", "catch", "share", "survivors", "weight", "year", "age"}
CELL_BREAK = "\n# (next cell)\n"


def try_everything(names, path, is_old_copy=False):
    """An old copy's solutions must be right, but its choice of names can no longer be mended."""
    cells = nbformat.read(path, as_version=4).cells
    code = CELL_BREAK.join(cell.source for cell in cells if cell.cell_type == "code")
    clashes = try_solutions(names, code)
    assert is_old_copy or not clashes, "\n".join(clashes)
    # After the solutions, because those too can take over a name that a slider relies on.
    explorers = [thing for thing in gc.get_objects() if type(thing) is Explorer]
    assert len(explorers) == code.count("fl.explore(")
    for explorer in explorers:
        try_slider(explorer)


def try_solutions(names, code):
    """Paste each worked solution into the notebook, as a student would, and run its check.

    Gives the clashes of names between them.
    """
    checks = re.findall(r"^exercise\[(\d+)\]\.check\((.*)\)$", code, re.MULTILINE)
    assert [int(number) for number, _ in checks] == list(names.get("exercise", []))
    solutions = {}
    for number, argument in checks:
        exercise = names["exercise"][int(number)]
        if exercise.right is not None:
            [solution] = re.findall(r"```python\n(.*?)```", exercise.solution().text, re.DOTALL)
            solutions[number] = f"{solution}\n{argument}"
    clashes = list(find_clashes(solutions, names, code))
    for number, argument in checks:
        if number in solutions:
            with contextlib.redirect_stdout(io.StringIO()):
                exec(solutions[number], names)
            feedback = names["exercise"][int(number)].check(eval(argument, names))
            assert feedback.verdict == "Right", f"Exercise {number}: {feedback}"
    return clashes


def find_clashes(solutions, names, code):
    """Where a scratch name, or one exercise's answer, can break the solution to another.

    Nothing is run. A solution is at risk if it takes such a name from the chapter, itself or through
    one of the chapter's functions. It may build on the answer to an earlier exercise.
    """
    made = {number: names_made(solution) for number, solution in solutions.items()}
    for number, solution in solutions.items():
        own_cell = cell_of(number, code)
        for name in sorted(taken_from_notebook(own_cell + solution, names)):
            others = [other for other in made if other != number and name in made[other]]
            if name in SCRATCH:
                yield f"Exercise {number} needs {name}, which a reader may well use for scratch."
            elif others and name in names and names[name] is not ... and not is_stub(name, code):
                yield f"Exercise {number} needs {name}, which exercise {others[0]} replaces."


def cell_of(number, code):
    """What the exercise's own cell sets up before the check."""
    cell = next(x for x in code.split(CELL_BREAK) if f"\nexercise[{number}].check(" in f"\n{x}")
    return cell.split(f"exercise[{number}].check(")[0]


def is_stub(name, code):
    """Whether it is a function that an exercise asks for."""
    return any(f"def {name}(" in x and "].check(" in x for x in code.split(CELL_BREAK))


def names_made(source):
    symbols = symtable.symtable(source, "solution", "exec").get_symbols()
    made = {x.get_name() for x in symbols if x.is_assigned()}
    return made - comprehension_names(ast.parse(source))


def comprehension_names(tree):
    targets = [x.target for x in ast.walk(tree) if isinstance(x, ast.comprehension)]
    return {x.id for target in targets for x in ast.walk(target) if isinstance(x, ast.Name)}


def taken_from_notebook(source, names):
    """The notebook's names that the code reads before it has set them."""
    taken, own = set(), set()
    for statement in ast.parse(source).body:
        read = globals_read(compile(ast.Module([statement], []), "solution", "exec"))
        made = names_made(ast.unparse(statement))
        if not isinstance(statement, ast.Assign | ast.AugAssign):
            read -= made  # a loop sets its names before it reads them
        for name in read - own:
            read = read | read_by_function(name, names, set())
        taken |= read - own
        own |= made
    return taken


def read_by_function(name, names, seen):
    function = names.get(name)
    if name in seen or getattr(function, "__globals__", None) is not names:
        return set()
    seen.add(name)
    read = globals_read(function.__code__)
    return read.union(*(read_by_function(x, names, seen) for x in read))


def globals_read(code):
    steps = dis.get_instructions(code)
    read = {x.argval for x in steps if x.opname in ("LOAD_NAME", "LOAD_GLOBAL")}
    return read.union(*(globals_read(x) for x in code.co_consts if isinstance(x, type(code))))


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
