"""The marking keys: right work earns everything, and a slip costs once and is named."""

import re

import nbformat
import pandas as pd
import pytest

import fishlib as fl
from fishlib.classroom.enrolling.simulated_stock import simulated
from fishlib.course.assignment_stock import prepared
from fishlib.course.key import Paper, key_for
from fishlib.course.secret.dealing import practice_stock
from tests.course.students import FEW_RULES, sit, worked
from tools.blank import blank
from tools.refresh import read

EACH = pytest.mark.parametrize("number", [1, 2, 3, 4])
haddock = fl.load("icelandic_haddock")
# Numbers are simulated stocks. The masters themselves run on the saithe, and the slips on the haddock.
EVERY_STOCK = [
    pytest.param(x, marks=[] if x == "north_sea_herring" else pytest.mark.trial)
    for x in [*fl.stocks().index, 1, 2, 3]
]


def lost(marks):
    return {name: mark.message for name, mark in marks.items() if mark.verdict != "Right"}


@EACH
def test_the_blank_is_fresh_and_holds_no_answer(number):
    key = key_for(number)
    text = key.notebook.read_text(encoding="utf-8")
    assert text == blank(read(key.folder / "master.py"), key.folder), "Run: python start.py refresh"
    cells = nbformat.reads(text, 4).cells
    lines = {line for cell in cells for line in cell.source.splitlines()}
    for cell in nbformat.read(key.folder / "master.ipynb", 4).cells:
        if {"solution", "hidden"} & set(cell.metadata.get("tags", [])):
            scaffold, _, answer = cell.source.rpartition("# Solution")
            added = set(answer.splitlines()) - {"", *scaffold.splitlines()}
            assert added and not added & lines
    assert not any(cell.get("outputs") for cell in cells)
    assert sum(part.points for part in key.parts.values()) == 100


@pytest.mark.parametrize("number", [1, 2, 3])  # that of 4 is for one stock: see test_secret.py
@pytest.mark.parametrize("which", EVERY_STOCK)
def test_the_solution_earns_full_marks(number, which):
    stock = fl.load(which) if isinstance(which, str) else simulated(which)
    marks = sit(number, stock)[1]
    assert lost(marks) == {}
    assert not [mark.message for mark in marks.values() if "Caution" in mark.message]


def test_other_defensible_choices_earn_full_marks():
    changes = [
        ("M = stock.m.mean().loc[:oldest]", "M = 0.3"),
        ("+ M.loc[oldest]", "+ M"),
        ("pd.Series(0.8, index=catch.columns)\nf_oldest = 0.5", "0.3\nf_oldest = 1.1"),
        ("fbar_ages = stock.fbar_ages", "fbar_ages = [5, 8]"),
        ("level = fbar.loc[last - 7 : last - 3].mean()", "level = 0.25"),
        ("n_before = (", "n_before = 1.001 * ("),
        ("fl.table(f.loc[last - 5 : last - 1])", "f = f.round(2)"),
    ]
    assert lost(sit(1, haddock, *changes)[1]) == {}


@EACH
def test_another_students_numbers_earn_nothing(number):
    key = key_for(number)
    other, own = (
        (1, practice_stock(3))
        if key.has_secret
        else ("icelandic_haddock", fl.load("icelandic_cod"))
    )
    theirs = worked(number, other)[0]["work"]._paper()._answers
    assert not sum(mark.points for mark in key.marks(Paper(own, theirs)))
    # Pasted into one's own notebook, with no functions behind them.
    pasted = key.values({"stock": own}) | {x: theirs[x] for x in key.code["NAMES"].split()}
    assert not sum(mark.points for mark in key.marks(Paper(own, pasted)))


SLIPS = [
    (1, "z_last = f_last + M", "z_last = f_last", "z_last", "Add M"),
    (1, "= f_last / z_last * (1", "= (1", "n_last", r"in 2014.*age 2.*left out F / Z"),
    (1, "/ share_oldest", "* share_oldest", "n_last", "age 9.*year 1979.*multiplied"),
    (1, "n_last.shift(-1)", "n_last", "one_year", "in 2013.*age 2.*same age"),
    (1, "n_last.shift(-1)", "n_last.shift(1)", "one_year", "wrong way"),
    (1, "M / 2", "M", "one_year", "M where M / 2"),  # by hand and in the loop: it costs once
    (1, "catch.loc[last - 1]", "catch.loc[last]", "one_year", "last year's catch"),
    (1, "catch.loc[year])", "catch.loc[year + 1])", "table", "year 2013, age 3.*next year's catch"),
    (1, "n.loc[year, oldest] = n_oldest.loc[year]", "", "table", "never filled in"),
    (1, "    last = catch.index[-1]\n", "", "table", "other data|another stock"),
    (1, "a_year_on) - M", "a_year_on)", "f_table", "That is Z"),
    (
        1,
        "on = n.loc[year + 1].shift(-1)",
        "on = n.loc[year + 1]",
        "f_table",
        "same age in two years",
    ),
    (1, "m=all_ages(M))", "m=0.3)", "first_run", "year 2014, age 2"),
    (1, ", f_oldest=f_oldest)", ")", "first_run", "your f_oldest"),
    (1, ".loc[:, fbar_ages[0] : fbar_ages[1]]", "", "mean_f", "all ages"),
    (1, 'first.f.div(fbar, axis="index")', "first.f", "selection", "Divide each year"),
    (1, "f_revised = level * selection", "f_revised = selection", "revision", "selection alone"),
    (1, "range(12)", "range(1)", "settled", "more turns"),
    (1, "fbar_ages[0] : fbar_ages[1]]", "fbar_ages]", "mean_f", "only its two ages"),
    (1, "    f.loc[year] = np.log", "f.loc[year] = np.log", "f_table", "Only one row"),
    (1, "survivors = n.loc[year + 1]", "survivors = n_last", "table", "last year's fish"),
    (1, "survivors = n.loc[year + 1]", "survivors = n.loc[year]", "table", "still empty"),
    (1, "+ catch.loc[year])", "+ catch_before)", "table", "the same catch"),
    (1, "= n_oldest.loc[year]", "= 2 * n_oldest.loc[year]", "table", "age 9.*too high"),
    (2, '"constant", lag=stock.recruit_lag', '"ricker", lag=1', "recruitment", "recruit at age 2"),
    (2, "if stock.plus_group:", "if False:", "next_year", "in 2015.*age 10.*own survivors"),
    (2, " - run.stock.m.loc[last])", ")", "next_year", "left out M"),
    (2, "n * F / Z * (1", "n * (1", "yield_function", "left out F / Z"),
    (2, 'points["f01"]', 'points["f30"]', "points", "looks like f30"),
    (2, '"no fishing": 0, ', "", "options", "no fishing"),
    (2, ".ssb.iloc[1]", ".ssb.iloc[0]", "risk", "first year's"),
    (
        2,
        "start = fl.carry_forward(run, curve)",
        "start = fl.carry_forward(run, 5e4)",
        "points",
        "start",
    ),
    (3, ".mean().mean()", ".sum().mean()", "baseline", "total over all years"),
    (3, "< limit).any()", "< limit).mean()", "baseline", "share of all years"),
    (3, "my_rule = rule_with(best_f)", "my_rule = rule_with(0.03)", "aims", "Fish more"),
]


@pytest.mark.parametrize(  # each runs a whole notebook, so the default run takes one in four
    ("number", "old", "new", "part", "advice"),
    [pytest.param(*x, marks=pytest.mark.trial if k % 4 else []) for k, x in enumerate(SLIPS)],
)
def test_a_slip_is_named_and_costs_once(number, old, new, part, advice):
    faults = lost(sit(number, haddock, (old, new), *([FEW_RULES] if number == 3 else []))[1])
    assert list(faults) == [part]
    assert re.search(advice, faults[part])


@pytest.mark.parametrize(
    ("stored", "lag", "right"),
    [(1, 1, True), (1, 0, False), (0, 0, True), (0, 1, True), (0, 2, False)],
)
def test_the_herrings_lag_is_1_but_a_folder_that_states_none_allows_0(stored, lag, right):
    herring = fl.load("north_sea_herring").replace(recruit_lag=stored)
    change = ('"constant", lag=stock.recruit_lag', f'"ricker", lag={lag}')
    assert list(lost(sit(2, herring, change)[1])) == ([] if right else ["recruitment"])


def test_a_rule_that_met_the_aims_in_the_first_release_still_does():
    saithe = fl.load("north_sea_saithe")
    close = ("my_rule = rule_with(best_f)", "my_rule = fl.rules.SlidingF(0.575, 2 * limit)")
    assert list(lost(sit(3, saithe, close, FEW_RULES)[1])) == ["aims"]
    as_released = ("most_risk = given.limit", "aim = given.limit"), ("0.8 * most_risk", "0.04")
    assert lost(sit(3, saithe, close, FEW_RULES, *as_released)[1]) == {}
    # The yield that the release itself gives for this rule.
    code = key_for(3).code
    given = code["given"](saithe)
    rule = fl.rules.SlidingF(0.3, 2 * given.limit)
    futures = code["simulate"](given.start, rule, former=True, **given.world)
    assert futures.yields.to_numpy().mean() == pytest.approx(125_058.6643)


def checked(part, **answers):
    work = fl.Assignment(1, answers)
    answers["stock"] = work.stock("north_sea_plaice")
    return work.check(part)


def test_an_assumption_of_the_wrong_shape_is_told_how_to_mend_it():
    catch, usual = fl.load("north_sea_plaice").catch, {"M": 0.2, "f_last": 0.8, "f_oldest": 0.5}
    by_age, by_year = (pd.Series(0.8, index=axis) for axis in (catch.columns, catch.index))
    for change, verdict, said in [
        ({"f_oldest": by_age}, "Not yet", "labelled by age.*index=catch.index"),
        ({"f_last": by_year}, "Not yet", "labelled by year.*index=catch.columns"),
        ({"f_last": by_age, "f_oldest": by_year}, "Right", r"from these\.$"),
        ({"M": (0, 2)}, "Not yet", "Use a decimal point: 0.2 is one number"),
    ]:
        feedback = checked("assumptions", **usual | change)
        assert feedback.verdict == verdict and re.search(said, feedback.message)


def test_the_oldest_age_cannot_borrow_from_itself():
    names = worked(1, "north_sea_plaice")[0] | {"oldest_from": (9, 11)}
    assert "End oldest_from at 10." in checked("revision", **names).message


def test_an_unfinished_function_is_told_what_it_lacks():
    names = dict(worked(1, "north_sea_plaice")[0])

    def no_return(catch, M, n_last, n_oldest):
        catch * 0

    def with_a_gap(catch, M, n_last, n_oldest):
        survivors = ...
        return survivors * catch

    for change, said in [
        ({"n": no_return}, "^n is a function.*round brackets"),
        ({"n": names["n"].mean}, "^n is a function.*round brackets"),
        ({"whole_table": no_return}, "^whole_table returns nothing"),
        ({"whole_table": with_a_gap}, r"^whole_table still has \.\.\. in it"),
    ]:
        assert re.search(said, checked("table", **names | change).message)


def test_a_reused_name_is_pointed_out():
    names = sit(1, haddock)[0]
    names["z_last"] = haddock.m.mean() + 0.8  # with the plus group, which does no harm
    assert names["work"].check("z_last").verdict == "Right"
    names["M"] = 0.5
    assert "before you changed M." in names["work"].check("z_last").message


def test_zero_catches_at_the_edges_are_pooled_away():
    catch = haddock.catch
    catch.loc[1990, 9] = catch.loc[2014, 2] = 0
    with pytest.warns(UserWarning, match="pooled or dropped"):
        ready = prepared(haddock.replace(catch=catch))
    assert (ready.ages[0], ready.ages[-1], ready.plus_group) == (3, 9, True)
    with pytest.raises(fl.InputError, match="too small"):
        prepared(haddock.between(2010, 2014))


def test_a_simulated_stock_says_so_and_has_the_truth_behind_it():
    stock = simulated(5)
    truth = stock.published["truth"]
    assert "Simulated" in stock.name
    assert (stock.catch * stock.catch_weight).sum(axis=1).to_numpy() == pytest.approx(
        truth.yields, rel=0.12
    )
    early = fl.vpa(stock, truth.fbar.iloc[-1]).recruits.iloc[:10] / truth.recruits.iloc[:10]
    assert early.median() == pytest.approx(1, abs=0.1)
