"""A far-fetched choice keeps its points and gets a caution. An ordinary one gets none.

With -s, the trial prints the counts in docs/evidence.md.
"""

import re

import numpy as np
import pytest

import fishlib as fl
from fishlib._checks.notes import hushed
from fishlib.command import main
from fishlib.course.assignment_stock import prepared, true_catch
from fishlib.course.key import Paper, key_for
from tests.classroom.classes import hand_out, page, sheet
from tests.course.students import FEW_RULES, hand_in, sit, solution, undrawn, worked

LEVEL = ("level = fbar.loc[last - 7 : last - 3].mean()", "level = 1.9")
LOW_F = ("f_last=level * run.selection((last - 7, last - 3))", "f_last=0.05")
BURSTS = "lambda seen: fl.Quota(seen.catch_at(0.8 * (seen.years_passed % 2)))"
LAST_GRAB = "lambda seen: fl.Quota(seen.catch_at(2 if seen.years_passed == 19 else 0.25))"


def cautions(marks):
    assert {mark.verdict for mark in marks.values()} == {"Right"}
    return {name: mark.message for name, mark in marks.items() if "Caution" in mark.message}


def test_a_low_last_f_is_told_in_the_students_own_spawners():
    names, marks = sit(2, "north_sea_saithe", LOW_F)
    own, other = re.search(
        r"([\d,]+) t, against ([\d,]+) t", cautions(marks)["assessment"]
    ).groups()
    assert own == f"{names['run'].ssb.iloc[-1]:,.0f}"
    assert 5 < int(own.replace(",", "")) / int(other.replace(",", "")) < 9


def test_the_caution_reaches_the_feedback_page_and_costs_nothing(tmp_path):
    hand_out(folder := tmp_path / "class", ["a,N"], 1, "--stock", "north_sea_saithe")
    hand_in(folder, "a", undrawn(solution(1, LEVEL)))
    main(["mark", str(folder)])
    assert sheet(folder)["a"]["total"] == "70"
    assert re.search(r"Caution: Your F in \d+ averages 1.90", page(folder, "feedback/1/a.html"))


def test_a_level_that_is_lost_in_the_loop_is_pointed_out():
    _, marks = sit(1, "north_sea_saithe", ("guess = level * final", "guess = final"))
    assert "came out as 1, and not as your level" in cautions(marks)["settled"]


def test_an_empty_table_of_n_earns_nothing_for_its_empty_f():
    names = worked(1, "north_sea_saithe")[0]
    key, empty = key_for(1), {"n": names["n"] * 0, "f": names["f"] * float("nan")}
    assert key.mark(Paper(names["stock"], key.values(names | empty)), "f_table").points == 0


def test_a_caution_that_cannot_be_worked_out_costs_nothing():
    key, stock = key_for(1), fl.load("north_sea_saithe")
    paper = Paper(stock, key.values({"stock": stock, "M": 0.2, "f_last": 1, "f_oldest": 0.5}))
    assert key._cautions(paper, "settled") == []


@pytest.mark.trial
@pytest.mark.parametrize(
    ("number", "changes", "part", "said"),
    [
        (3, [("= rule_with(best_f)", f"= {BURSTS}")], "tested", "your catch changes by"),
        (3, [("= rule_with(best_f)", f"= {LAST_GRAB}")], "tested", "in its last year"),
        (4, [("recruits.median()", "recruits.max() * 2")], "forecast", "You expect"),
        (4, [('fl.reference_points(start).f["f30"]', "0.8")], "forecast", "advise F = 0.80"),
    ],
)
def test_rules_and_forecasts(number, changes, part, said):
    stock, quick = (1, []) if number == 4 else ("icelandic_haddock", [FEW_RULES])
    assert cautions({part: worked(number, stock)[1][part]}) == {}
    assert said in cautions({part: sit(number, stock, *changes, *quick)[1][part]})[part]


def revised(stock, level):
    """The last years of a first run, and a run with their selection at this level."""
    last = stock.years[-1]
    shape = fl.cohort_analysis(stock, 0.8).selection((last - 7, last - 3))
    return level * shape, fl.cohort_analysis(stock, level * shape)


def choices_on(stock):
    """(assignment, part, whether it is far-fetched, the answers that differ from the usual ones)."""
    last, oldest, (low, high) = stock.years[-1], true_catch(stock).columns[-1], stock.fbar_ages
    first = fl.cohort_analysis(stock, 0.8)
    level = first.fbar.loc[last - 7 : last - 3].mean()
    f_revised, run = revised(stock, level)
    own_m, most_caught = stock.m.mean().loc[:oldest], stock.catch.sum().nlargest(3).index

    def fitted(years, model="constant"):
        recruits = run.recruits.loc[years[0] : years[1]]
        curve = fl.fit_recruitment(run.ssb, recruits, model, lag=stock.recruit_lag)
        return {"recruit_years": years, "curve": curve}

    usual = fitted((stock.years[0], last - 3))
    start = fl.carry_forward(run, usual["curve"])
    points = fl.reference_points(start).f
    usual |= {"stock": stock, "M": own_m, "f_last": 0.8, "f_oldest": 0.5, "first": first}
    usual |= {"fbar_ages": (low, high), "f_revised": f_revised, "run": run, "start": start}
    usual |= {"oldest_from": (oldest - 3, oldest - 1), "limit": run.ssb.min()}
    usual |= {"advised_f": points["f30"], "advised_catch": start.last_catch / 2}
    assumed = [{"M": 0.2}, {"M": 1.3 * own_m}, {"f_last": 0.5}, {"f_last": 1}, {"f_oldest": 0.8}]
    advised = [points["f01"], points["f30"], min(start.last_f, 1.2), start.last_f / 2]
    ordinary = {
        (1, "assumptions"): [{}, {"f_oldest": 0.3}, *assumed],
        (1, "mean_f"): [{}, {"fbar_ages": (most_caught.min(), most_caught.max())}],
        (1, "selection"): [{"selection_years": (last - x, last - 2)} for x in (4, 6, 10)],
        (1, "revision"): [{"f_revised": x * f_revised} for x in (0.7, 1, 1.1)]
        + [{"oldest_from": (oldest - x, oldest - 1)} for x in (1, 2)],
        (2, "assessment"): [{"run": revised(stock, x * level)[1]} for x in (0.7, 1, 1.1)],
        (2, "recruitment"): [{}, fitted((last - 12, last - 3))]
        + [fitted(usual["recruit_years"], x) for x in ("beverton_holt", "ricker", "hockey_stick")],
        (2, "risk"): [{"advised_f": x} for x in advised] + [{"limit": 1.4 * run.ssb.min()}],
    }
    best = run.recruits.iloc[:-3].idxmax()
    thin_f = f_revised.where(f_revised.index != low, 0.001)
    far_fetched = {
        (1, "assumptions"): [{"M": 0.02}, {"M": 1.5}, {"f_last": 0.05}, {"f_last": 2.5}]
        + [{"f_oldest": 0.01}, {"f_oldest": 3}],
        (1, "mean_f"): [{"fbar_ages": (stock.ages[-1], stock.ages[-1])}],
        (1, "selection"): [{"selection_years": (stock.years[0], stock.years[2])}],
        (1, "revision"): [{"f_revised": x * f_revised / level} for x in (0.03, 1.9)]
        + [{"f_revised": thin_f}],
        (2, "assessment"): [{"run": fl.cohort_analysis(stock, x)} for x in (0.05, 1.9)]
        + [{"run": fl.cohort_analysis(stock.replace(m=1.5), f_revised)}],
        (2, "recruitment"): [fitted((best, best + 3))],
        (2, "risk"): [{"advised_f": 2}, {"limit": run.ssb.min() / 8}, {"limit": 2 * run.ssb.max()}],
    }
    for is_far, groups in ((False, ordinary), (True, far_fetched)):
        for (number, part), changes in groups.items():
            yield from ((number, part, is_far, usual | x, list(x)) for x in changes)


@pytest.mark.trial
@hushed()
def test_on_the_twelve_stocks():
    cautioned = {False: [], True: []}
    for name in fl.stocks().index:
        stock = prepared(fl.load(name), predicting=True)
        for number, part, is_far, answers, changed in choices_on(stock):
            key = key_for(number)
            said = list(key.code["CAUTIONS"][part](Paper(stock, key.values(answers))))
            assert not re.search(r"\b(nan|inf)\b", " ".join(said))
            cautioned[is_far].append(bool(said))
            if bool(said) != is_far:
                print(name, number, part, changed, *said)
    for is_far, found in cautioned.items():
        print(f"{sum(found)} of {len(found)} {'far-fetched' if is_far else 'ordinary'} cautioned")
    assert not any(cautioned[False]) and np.mean(cautioned[True]) > 0.95
