"""Partial credit, the slip that costs once, and the names of mistakes."""

import ast
import re
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib.course.key import PARTLY, Key, Paper, key_for
from tests.course.students import worked

ROOT = Path(__file__).parents[2]
STOCKS = {1: "icelandic_haddock", 2: "icelandic_haddock", 3: "icelandic_haddock", 4: 1}


@cache
def right_trials(number):
    names = worked(number, STOCKS[number])[0]
    return key_for(number).trials(names, names["work"]._stock)


def marked(number, code, *parts):
    """The marks of the worked solution, after this code has changed some of its answers."""
    key, names = key_for(number), dict(worked(number, STOCKS[number])[0])
    with np.errstate(all="ignore"):
        exec(code, names)
        stock = names["work"]._stock
        trials = key.trials(names, stock) if "def " in code else right_trials(number)
    paper = Paper(stock, key.values(names) | trials)
    return [key.mark(paper, part) for part in parts]


SHARES = [
    (1, "n_oldest = 2 * n_oldest", "n_last", 4, "n_oldest"),
    (1, "n_last = ...", "n_last", 4, "n_last"),
    (1, "n_last, n_oldest = catch.iloc[-1], catch.iloc[:, -1]", "n_last", 0, ""),
    (1, "n_last, n_oldest = 3 * catch.iloc[-1], 3 * catch.iloc[:, -1]", "n_last", 0, ""),
    (1, "n = ...", "table", 7.5, "n"),
    (1, "def whole_table(*_): return n", "table", 7.5, "whole_table"),
    (1, "M = 5", "assumptions", 0, ""),
    (1, "f = f * 0", "f_table", 0, ""),
    (1, "n_before = n_before.where(n_before.index > 2, 1)", "one_year", 0, ""),
    (2, "n_next = survivors.shift(1)", "next_year", 6, "the oldest age"),
    (2, "n_next = n_next.where(n_next.index == oldest, 0)", "next_year", 0, ""),
    (2, "f01 = 2", "points", 4, "f01"),
    (2, "f01, f30 = f30, f01", "points", 0, ""),
    (2, "options = options.iloc[:3]", "options", 6, "option 4"),
    (2, "options = options.iloc[1:4]", "options", 6, "no fishing"),
    (2, "options = options.iloc[[1, 1, 1, 1]]", "options", 2, "no fishing, option 3, option 4"),
    (2, "options = options.iloc[:1]", "options", 0, ""),
    (2, "options = options.assign(yields=options.yields / 1000)", "options", 0, ""),
    (
        2,
        "options = options.assign(yields=options.yields * [1, 1, 2, 1, 1])",
        "options",
        6,
        "F = .*",
    ),
    (2, "low_ssb = ssb.median()", "risk", 8, "low_ssb"),
    (2, "risk = 0.6", "risk", 8, "risk"),
    (2, "limit, low_ssb, risk = limit / 5, ..., 0", "risk", 4, "low_ssb"),
    (2, "advised_f, advised_catch, low_ssb, risk = 0, 0, 0, 0", "risk", 0, ""),
    (3, "steady_risk = ...", "baseline", 6, "steady_risk"),
    (3, "my_variation = 7", "tested", 8, "my_variation"),
    (3, "my_yield = my_risk = my_variation = 0", "tested", 0, ""),
    (3, "poor_yield = my_yield", "wrong_world", 4, "poor_yield"),
    (4, "shifts = shifts.assign(spring=0.0)", "trends", 5, "spring"),
    (4, "shifts = shifts[['spring']]", "trends", 5, "autumn"),
    (4, "shifts = 0 * shifts", "trends", 0, ""),
    (4, "alone = alone | {'autumn': 5}", "each_survey", 4, "autumn"),
    (4, "alone = dict.fromkeys(alone, alone['autumn'])", "each_survey", 0, ""),
    (4, "advised_catch *= 3", "advice", 0, ""),
]


@pytest.mark.parametrize(("number", "code", "part", "points", "lacks"), SHARES)
def test_each_separate_thing_earns_its_share(number, code, part, points, lacks):
    (mark,) = marked(number, code, part)
    assert (mark.points, mark.verdict == PARTLY) == (points, points > 0), mark.message
    assert re.fullmatch(lacks, mark.lacks)


def test_the_student_is_told_what_is_still_wrong():
    names = dict(worked(1, STOCKS[1])[0])
    work = fl.Assignment(1, names)
    work.stock(STOCKS[1])
    names["n_oldest"] = names["catch"].iloc[:, -1] / names["f_oldest"]
    said = repr(work.check("n_last"))
    assert re.match("Partly right. n_oldest.*F is a rate.*so far: n_last.*4 of 8 points", said)
    names["n_last"] = 0  # a later use of the name costs nothing
    assert re.search(r"edges +4\S* +8\S* +Partly right: look again at n_oldest", repr(work.score()))


@pytest.mark.parametrize(
    ("right", "answer", "points"),
    [
        ("[3, 5, 7]", [3, 5, 7], 5),
        ("[3, 5, 7]", [3, 5, 8], 3),  # two thirds of 5, rounded down to a half
        ("(3, 5, 7)", [3, np.nan, 8], 1.5),
        ("[3, 5, 7]", [5, 5, 5], 0),
        ("[3, 5, 7]", [3, 5], 0),
        ("[0, 1, 7]", [0, 1, 2], 0),
        ("[3, 5, 7]", "three", 0),
        ("pd.Series({'a': 3, 'b': 5})", {"b": 5, "a": 4}, 2.5),
        ("pd.Series({'a': 3, 'b': 5})", {"b": 5, "a": ...}, 2.5),
        ("pd.Series({'a': 3, 'b': 5})", [3, 4], 2.5),
        (
            "pd.DataFrame([[2, 3], [4, 5]], ['a', 'b'])",
            pd.DataFrame([[2, 3], [4, 6]], [*"ab"]),
            2.5,
        ),
        ("pd.Series([2, 4, 6]) ** 2", pd.Series([4, 8, 12]), 0),  # one formula, agreeing at 2
    ],
)
def test_an_instructors_question_gives_shares_too(tmp_path, right, answer, points):
    (rubric := tmp_path / "rubric_1.toml").write_text(
        f'title = "T"\n[parts.own]\ntitle = "V"\npoints = 5\nquestion = "?"\nright = "{right}"'
    )
    key, stock = Key(key_for(1).folder, rubric), fl.load("north_sea_plaice")
    assert (
        key.mark(Paper(stock, key.values({"stock": stock, "own": answer})), "own").points == points
    )


def twice(step, in_the_loop=None, later="n.loc[year + 1]", edge="n_oldest.loc[year]"):
    """The marks for a step by hand and in the loop, written with N, C and M."""
    code = f"""
N, C, e = n_last.shift(-1), catch.loc[last - 1], np.exp
n_before = {step}
def whole_table(catch, M, n_last, n_oldest):
    n = catch * 0.0
    n.iloc[-1] = n_last
    for year in reversed(catch.index[:-1]):
        N, C = {later}.shift(-1), catch.loc[year]
        n.loc[year] = {in_the_loop or step}
        n.loc[year, catch.columns[-1]] = {edge}
    return n
n = whole_table(catch, M, n_last, n_oldest)
"""
    return marked(1, code, "one_year", "table")


UNLISTED = [
    "N + C",
    "(N + C) * e(M / 2)",
    "N * e(M / 2) + C * e(M)",
    "(N * e(M / 2) - C) * e(M / 2)",
    "(N * e(M) / 2 + C) * e(M) / 2",
    "(N * e(M / 2) + C) * e(-M / 2)",
    "(N * e(M / 2) + C) * e(M)",
    "(N * (1 + M) + C) * (1 + M)",
    "(N * 10 ** (M / 2) + C) * 10 ** (M / 2)",
    "(N * M / 2 + C) * M / 2",
    "(N * e(M / 2) + C * 1000) * e(M / 2)",
    "(N * e(M / 2) + C.shift(-1)) * e(M / 2)",
    "(N.shift(-1) * e(M / 2) + C) * e(M / 2)",
    "N * e(M**2) + C * e(M / 2)",
]


@pytest.mark.parametrize(
    "step",
    [pytest.param(x, marks=pytest.mark.trial if k % 7 else []) for k, x in enumerate(UNLISTED)],
)
def test_an_unlisted_slip_by_hand_and_in_the_loop_costs_once(step):
    by_hand, table = twice(step)
    assert (by_hand.points, by_hand.mistakes, table.points) == (0, (), 15)
    assert "repeats the slip" in table.message


def test_a_whole_year_of_m_on_the_catch_is_named():
    by_hand, table = twice("(N + C) * e(M)")
    assert "half a year of M" in by_hand.mistakes[0] and table.points == 15


@pytest.mark.trial
@pytest.mark.parametrize(
    "how",
    [
        {"step": "0 * C"},
        {"step": "0 * C + 1000"},
        {"step": "C"},
        {"step": "N"},
        {"step": "np.nan * N * C"},
        {"step": "N + C", "in_the_loop": "N + 2 * C"},
        {"step": "N + C", "later": "n_last"},
        {"step": "N + C", "edge": "0"},
    ],
)
def test_a_constant_a_copy_or_a_second_slip_earns_nothing(how):
    assert [mark.points for mark in twice(**how)] == [0, 0]


EDGES = """
def edge(C, F, M, e=np.exp): Z = F + M; return {}
n_last = edge(catch.iloc[-1], f_last, M)
n_oldest = edge(catch.iloc[:, -1], f_oldest, M.iloc[-1])
"""
SUMS = """
for name, x in [("steady", steady), ("my", futures), ("poor", fl.simulate(poorer, my_rule, **world))]:
    globals()[name + "_{}"] = {}
"""
LOOP = """
guess = f_revised = level + selection
for turn in range(12):
    final = fl.cohort_analysis(mine_with_ages, f_last=guess, oldest_from=oldest_from)
    guess = level + final.selection(selection_years)
"""
FIRST_YEAR = """
ssb = fl.simulate(start, fl.rules.ConstantCatch(advised_catch), **errors).ssb.iloc[0]
limit = ssb.median()
low_ssb, risk = ssb.quantile(0.05), (ssb < limit).mean()
"""
THREE = {"baseline": 6, "tested": 12, "wrong_world": 8}


@pytest.mark.parametrize(
    ("number", "code", "points"),
    [
        (1, EDGES.format("C / (1 - e(-Z))"), {"n_last": 4}),
        (1, EDGES.format("C / F / Z * (1 - e(-Z))"), {"n_last": 4}),
        (1, EDGES.format("C / (F / Z * e(-Z))"), {"n_last": 4}),
        (1, EDGES.format("C / (M / Z * (1 - e(-Z)))"), {"n_last": 4}),
        (1, LOOP, {"revision": 0, "settled": 4}),
        (2, FIRST_YEAR, {"risk": 8}),
        (3, SUMS.format("yield", "x.yields.mean().mean() / 1000"), THREE),
        (3, SUMS.format("yield", "x.yields.iloc[-1].mean()"), THREE),
        (3, SUMS.format("risk", "(x.ssb < limit).any().sum()"), THREE),
    ],
)
def test_a_slip_in_any_formula_that_is_asked_twice_costs_once(number, code, points):
    assert {mark.part: mark.points for mark in marked(number, code, *points)} == points


@pytest.mark.parametrize(("z", "name"), [("f_last - M", "M away from F"), ("M - f_last", "F away")])
def test_a_difference_for_z_is_named(z, name):
    (mark,) = marked(1, f"z_last = {z}", "z_last")
    assert mark.points == 0 and name in mark.mistakes[0]


def test_a_mistake_has_the_same_name_whatever_the_numbers():
    marks = [marked(1, f"f_last = {f}; z_last = f_last", "z_last")[0] for f in (0.3, 0.6)]
    assert marks[0].message != marks[1].message
    assert marks[0].mistakes == marks[1].mistakes == ("That is F alone. Add M.",)


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_each_part_and_mistake_is_taught_under_a_real_heading(number):
    key = key_for(number)
    elsewhere = key.code.get("TAUGHT", {})
    places = [key.taught(part) for part in key.parts]
    for chapter, heading in places + [key.taught(key.checked[0], words) for words in elsewhere]:
        (twin,) = ROOT.glob(f"notebooks/text/{chapter:02d}_*.py")
        assert f"# ## {heading}" in twin.read_text(encoding="utf-8").splitlines()
    # A mistake that was reworded would lose its section without a word.
    nodes = ast.walk(ast.parse(key.script.read_text(encoding="utf-8")))
    texts = [node.value for node in nodes if isinstance(node, ast.Constant)]
    assert all(texts.count(x) > 1 or x in key.code.get("SLIPS", ()) for x in elsewhere)


def test_a_class_rubric_gets_our_sections_unless_it_names_its_own(tmp_path):
    text = 'title = "T"\n[parts.f_table]\ntitle = "F"\npoints = 1\n'
    (rubric := tmp_path / "rubric_1.toml").write_text(text)
    assert key_for(1, tmp_path).taught("f_table") == key_for(1).taught("f_table")
    assert key_for(1, tmp_path).taught("f_table", "That is Z. Take M away.").chapter == 2
    rubric.write_text(text + 'taught = "1 Working backwards"')
    assert key_for(1, tmp_path).taught("f_table") == (1, "Working backwards")
    rubric.write_text(text + 'taught = "Working backwards"')
    with pytest.raises(fl.InputError, match="chapter's number"):
        key_for(1, tmp_path)
