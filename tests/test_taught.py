"""Part I teaches each piece of Python and of mathematics before a student needs it."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from tools import constructs, mathematics, taught


def code(source, *tags):
    return new_code_cell(source, metadata={"tags": list(tags)})


def early(*cells, help_at=None):
    cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    return set(taught.too_early(cells, help_at or {}, set()))


def test_part_one_uses_nothing_before_it_is_taught():
    assert taught.untaught() == [], "For the places, run: python -m tools.taught"


@pytest.mark.parametrize(
    ("source", "construct"),
    [
        ("x = 70_000", "70_000"),
        ("x[-1]", "[-1]"),
        ("x.index[:-1]", "[:-1]"),
        ("x.loc[x > 1]", "mask"),
        ("a, b = x", "unpacking"),
        ("for a, b in x: a", "unpacking in a loop"),
        ("def f(a=1): a", "default argument"),
        ("f(**options)", "** before an argument"),
        ("[f(1)] * 4", "list * number"),
        ("f'{x:>7,.2f}'", "format :>7"),
        ("f'{x:.3g}'", "format :.3g"),
        ("x.mean(axis=1)", "axis="),
        ("np.random.default_rng()", "np.random.default_rng"),
        ("from scipy.optimize import brentq", "brentq"),
        ("sorted(x)", "sorted"),
        ("with x: y", "syntax With"),
        ("(x := 1)", "syntax NamedExpr"),
    ],
)
def test_a_construct_is_found_and_showing_it_teaches_it(source, construct):
    assert construct in early(code(source))
    assert early(f"Like this: `{source}`.", code(source)) == set()


def test_the_names_of_fishlib_and_of_the_student_are_not_pythons():
    found = constructs.used("max = fl.table(run.fbar, digits=1)\nmax")
    assert found == {"assignment", "call", "dot", "keyword argument"}


@pytest.mark.parametrize(
    ("scrap", "construct"),
    [("*", "*"), (">=", ">="), ("[-1]", "[-1]"), (":.0%", "format :%"), ("fillna", ".fillna")],
)
def test_a_scrap_between_backticks_teaches(scrap, construct):
    assert construct in constructs.shown(f"See `{scrap}`.")


def test_a_look_alike_teaches_nothing():
    assert "list" not in constructs.shown("We list the stocks, and `[-1]` is the last.")
    assert "sum" not in constructs.shown("`.sum()` adds them.")
    assert "if" not in constructs.shown("What if the fish die?")


def test_prose_is_in_time_before_a_cell_or_directly_after_it():
    power, lesson = code("2**3"), "`**` is a power."
    assert early(lesson, code("1"), power) == set()
    assert early(power, "Eight.", lesson) == set()
    assert early(power, code("1"), lesson) == {"**"}
    assert early(power, "### Next", lesson) == {"**"}


def test_folded_code_need_not_be_read():
    drawing = "fl.plot.lines(2**3)"
    assert early(code(drawing), code("2**3", "drawing")) == set()
    for tag in ("lesson", "unfolded", "solution"):
        assert "**" in early(code(drawing, tag))


def test_a_hint_or_solution_must_be_readable_too():
    cells = "`exercise[1].check(x)`", code("exercise[1].check(x)")
    assert early(*cells, help_at={"exercise[1].check": "Try `x**2`."}) == {"**"}


@pytest.mark.parametrize(
    ("start", "check", "words"),
    [("01", "exercise[3].check", "reversed("), ("1_", 'work.check("z_last")', "mortality")],
)
def test_the_real_hints_and_solutions_are_read(start, check, words):
    assert words in taught.help_in(taught.twin_of(start))[check]


@pytest.mark.parametrize(
    ("use", "thing", "lesson"),
    [
        (r"$$B = \sum_a N_a$$", "sigma as a sum", r"The sigma, $\sum$, adds."),
        (r"So $\bar F$ is 1.", "bar for a mean", r"The bar in $\bar F$ marks a mean."),
        (r"$$\prod_a s_a$$", r"\prod", r"$\prod$ multiplies."),
        ("The errors are lognormal.", "lognormal", "A *lognormal* error multiplies."),
    ],
)
def test_mathematics_must_be_explained(use, thing, lesson):
    assert mathematics.used(use) == early(use) == {thing}
    assert early(lesson, use) == set()
