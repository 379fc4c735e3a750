"""The key to assignment 2. Each part follows through from the student's own assessment."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib._checks import inputs
from fishlib._checks.notes import hushed
from fishlib.course import cautions
from fishlib.course.assignment_stock import true_catch
from fishlib.course.compare import difference
from fishlib.course.key import Mistake, Paper, Wrong, tried
from fishlib.course.shares import Check, Partly, each, is_guessable
from fishlib.equations import share_caught
from fishlib.files.catalogue import names as shipped_names

NAMES = "run recruit_years curve n_next start f01 f30 options advised_f advised_catch limit low_ssb risk"
FUNCTIONS = "tonnes_caught"
FEWEST_OPTIONS = 4
FEWEST_COHORTS = 5  # that can show how recruitment varies
FIRST_YEAR = "That is the first year's spawning stock. The catch tells on the second."
CHANGED = (
    "That release left out the luck of the first year's recruits, so the real risks are somewhat "
    "higher than it showed you."
)
CURVES: dict[str, tuple[Any, str]] = {
    "BevertonHolt": (fl.BevertonHolt, "beverton_holt"),
    "Ricker": (fl.Ricker, "ricker"),
    "HockeyStick": (fl.HockeyStick, "hockey_stick"),
    "ConstantRecruitment": (fl.ConstantRecruitment, "constant"),
}


def other_stock() -> tuple[pd.Series, ...]:
    """N, F, M and weight by age, on which a student's function is tried."""
    given = fl.load("icelandic_haddock").published["prediction_input_2011"]
    return (
        given.stock_numbers_2010,
        given.fishing_mortality_2010,
        given.natural_mortality,
        given.catch_weight_2010,
    )


def trials(names: Mapping[str, Any], stock: fl.Stock, seed: int) -> dict[str, Any]:
    return {
        "tonnes_caught": tried(
            names.get("tonnes_caught"), lambda function: function(*other_stock())
        )
    }


def their_run(paper: Paper) -> fl.Assessment:
    if not (isinstance(run := paper["run"], dict) and "f" in run):
        raise Mistake("run should be the result of fl.vpa or fl.cohort_analysis.")
    if difference(run["stock"]["catch"], paper.stock.catch, 1e-6):
        raise Wrong(f"run should assess all the years and ages of your stock, {paper.stock.name}.")
    stock = paper.stock.replace(m=run["stock"]["m"], fbar_ages=run["stock"]["fbar_ages"])
    return fl.Assessment(stock, run["n"], run["f"])


def their_curve(paper: Paper, given: Any = None) -> Any:
    if not (isinstance(given := given or paper["curve"], dict) and "kind" in given):
        raise Mistake("curve should be the result of fl.fit_recruitment.")
    kind, lag = given.pop("kind"), given.pop("lag")
    curve = CURVES[kind][0](**given)
    curve._keep(lag=None if lag is None else int(lag))
    return curve


def their_start(paper: Paper) -> fl.Population:
    theirs = paper["start"]
    curve = their_curve(paper, theirs.pop("recruitment"))
    guessed = np.array(theirs.pop("guessed"))
    start = fl.carry_forward(their_run(paper), curve).replace(**theirs)
    start._keep(_guessed=guessed)  # the cohorts that a simulation draws afresh
    return start


def assessment(paper: Paper) -> None:
    run = their_run(paper)
    inputs.number(run.stock.m.mean(axis=None), "The mean of M", 0.02, 2)
    inputs.number(run.fbar.iloc[-1], "Mean F in the last year", 0.005, 3)
    count = true_catch(run.stock).shape[1]
    ends = {"f_last": run.f.iloc[-1], "f_oldest": run.f.iloc[:, count - 1]}
    exact, pope = (
        method(run.stock, **ends).n.iloc[:, :count] for method in (fl.vpa, fl.cohort_analysis)
    )
    paper.expect("run", pope, also=(exact,), given=run.n.iloc[:, :count])


def is_right_lag(lag: int, stock: fl.Stock) -> bool:
    """The stock's own lag, or that of our stock of the same name, if its folder states none."""
    if lag == stock.recruit_lag:
        return True
    if stock.recruit_lag != stock.ages[0]:
        return False
    ours = (real for real in map(fl.load, shipped_names()) if real.name == stock.name)
    return any(lag - stock.ages[0] == real.recruit_lag - real.ages[0] for real in ours)


@hushed()  # the student has had these warnings from their own calls
def recruitment(paper: Paper) -> None:
    run, curve = their_run(paper), their_curve(paper)
    first, last = inputs.span(paper["recruit_years"], run.stock.years, "recruit_years")
    stock = run.stock
    if not isinstance(curve, fl.ConstantRecruitment) and not is_right_lag(curve.lag, stock):
        raise Wrong(
            f"The lag is {curve.lag}, but these fish recruit at age {stock.ages[0]}, with a lag of "
            f"{stock.recruit_lag}. Use stock.recruit_lag.",
            "The lag is not the stock's.",
        )
    model, sizes = CURVES[type(curve).__name__][1], run.ssb.quantile([0, 0.5, 1]).to_numpy()
    chosen = run.recruits.loc[first:last]
    right, both_cut, whole = (
        fl.fit_recruitment(*series, model, curve.lag)(sizes)
        for series in (
            (run.ssb, chosen),
            (run.ssb.loc[first:last], chosen),
            (run.ssb, run.recruits),
        )
    )
    paper.expect(
        "curve",
        right,
        {"You fitted all the years, not recruit_years.": whole},
        also=(both_cut,),
        given=curve(sizes),
        where=", at the smallest, middle and largest spawning stock",
    )


def next_year(paper: Paper) -> None:
    run = their_run(paper)
    n, f, m = run.n.iloc[-1], run.f.iloc[-1], run.stock.m.iloc[-1]

    def older(survivors: pd.Series, plus_group: bool = run.stock.plus_group) -> pd.Series:
        moved = survivors.shift(1).iloc[1:]
        moved.iloc[-1] += survivors.iloc[-1] * plus_group
        return moved

    alive = n * np.exp(-f - m)
    plus = (
        "The plus group keeps its own survivors too."
        if run.stock.plus_group
        else "This stock has no plus group: its oldest fish drop out."
    )
    mistakes = {
        plus: older(alive, not run.stock.plus_group),
        "Those are the survivors, before their birthday.": alive.iloc[1:],
        "You left out M.": older(n * np.exp(-f)),
        "You left out F.": older(n * np.exp(-m)),
        "Take the fish through the last year's deaths first.": older(n),
    }
    where = f", in {run.stock.years[-1] + 1}"
    right, given = older(alive), paper["n_next"][1 - len(n) :]
    try:
        paper.expect("n_next", right, mistakes, given=given, where=where)
    except Wrong as fault:
        # The oldest age has a rule of its own, and so a share of its own.
        if np.shape(given) == right.shape and not difference(given[:-1], right[:-1], 0.005):
            raise Partly(["the younger ages"], {"the oldest age": fault}, 2) from None
        raise


def yield_function(paper: Paper) -> None:
    n, f, m, weight = other_stock()
    caught = n * share_caught(f, m)
    mistakes = {
        "Those are thousands of fish. Weigh them.": caught.sum(),
        "You left out F / Z: not all the fish that die are caught.": n
        * (1 - np.exp(-f - m))
        @ weight,
        "F is a rate, and not the share caught.": n * f @ weight,
        "Add up the ages.": caught * weight,
    }
    paper.expect("tonnes_caught", caught @ weight, mistakes, where=", tried on another stock")


@hushed()
def points(paper: Paper) -> None:
    start, right = their_start(paper), fl.carry_forward(their_run(paper), their_curve(paper))
    if any(difference(getattr(start, x), getattr(right, x), 1e-6) for x in ("n", "selection")):
        raise Mistake(
            "start is not fl.carry_forward(run, curve). Make it again, with no other arguments."
        )
    table = fl.reference_points(start).f
    # Chapter 05's grid, with steps of 0.01, can be out by two steps for F0.1.
    slacks = {"f01": 0.025, "f30": 0.011}

    def check(name: str) -> None:
        mistakes = {
            f"That looks like {other}.": f for other, f in table.drop(name).dropna().items()
        }
        paper.expect(name, table[name], mistakes, slack=slacks[name])

    each({name: partial(check, name) for name in slacks})


@hushed()
def options(paper: Paper) -> None:
    theirs, start = paper["options"], their_start(paper)
    if not isinstance(theirs, pd.DataFrame) or not {"fbar", "yields", "ssb_next"} <= set(theirs):
        raise Mistake("options should be the result of fl.catch_options, not rounded by fl.table.")
    different = theirs[~theirs.fbar.round(3).duplicated()]
    lacking = ["no fishing"] * bool(theirs.fbar.min() > 0)
    lacking += [f"option {k + 1}" for k in range(len(different) + len(lacking), FEWEST_OPTIONS)]

    def check(rows: pd.DataFrame, tolerance: float) -> None:
        right = fl.catch_options(start, {name: fl.Effort(f) for name, f in rows.fbar.items()})
        both = ["yields", "ssb_next"]
        paper.expect("options", right[both], given=rows[both], tolerance=tolerance)

    def missing() -> None:
        raise Mistake("Give at least four different options, and among them no fishing.")

    try:
        check(theirs, 0.03)
        whole = None
    except Wrong as fault:
        whole = fault
    if whole or lacking:
        # In a wrong table a row must be exact, or a wrong formula would earn where it comes close.
        checks: dict[str, Check] = {
            f"F = {f:.3f}": partial(check, different.iloc[[k]], 0.001 if whole else 0.03)
            for k, f in enumerate(different.fbar)
        }
        # That no fishing catches nothing shows little, until a row with fishing is right too.
        idle = {"F = 0.000": next((x for x in checks if x != "F = 0.000"), "")}
        each(checks | dict.fromkeys(lacking, missing), idle)
    if whole:  # it is wrong only in a row that repeats another
        raise whole


def under_the_advice(paper: Paper, start: fl.Population) -> pd.DataFrame:
    """The spawning stock in the notebook's simulation."""
    rule = fl.rules.ConstantCatch(paper["advised_catch"])
    return fl.simulate(
        start, rule, years=2, replicates=2000, seed=1, start_cv=0.2, implementation_cv=0.1
    ).ssb


@hushed()
def risk(paper: Paper) -> str:
    start, f = their_start(paper), paper.choice("advised_f", 0, 3)
    simulated = cache(partial(under_the_advice, paper, start))

    def tonnes() -> None:
        ahead = fl.forecast(start, [fl.Effort(f)])
        mistakes = {
            "Those are thousands of fish, not tonnes.": ahead.catch.iloc[0].sum(),
            "That is the spawning stock.": ahead.ssb.iloc[0],
        }
        paper.expect("advised_catch", ahead.yields.iloc[0], mistakes, tolerance=0.02)

    def low_end() -> None:
        now, then = simulated().iloc[0], simulated().iloc[1]
        mistakes = {
            FIRST_YEAR: now.quantile(0.05),
            "That is the median.": then.median(),
            "That is the upper end.": then.quantile(0.95),
        }
        paper.expect("low_ssb", then.quantile(0.05), mistakes, tolerance=0.01)

    def chance() -> str:
        limit = paper.choice("limit", start.past_ssb.min() / 10, start.past_ssb.max() * 3)
        now, then = (simulated() < limit).mean(axis="columns")
        with suppress(TypeError):
            if abs(paper["risk"] - then) <= 0.01:
                return "Put this risk on the advice sheet, with the errors that it assumes."
        try:
            low_end()
        except Wrong as fault:  # the wrong year has cost its share there
            if FIRST_YEAR in fault.mistakes and not difference(paper["risk"], now, 0, 0.01):
                return ""
        mistakes = {
            "That is the chance of being above the limit.": 1 - then,
            "Give it as a share from 0 to 1.": 100 * then,
        }
        paper.expect("risk", then, mistakes)
        return ""

    guessable = {x: "low_ssb" for x in ("advised_catch", "risk") if is_guessable(paper, x)}
    return each({"advised_catch": tonnes, "low_ssb": low_end, "risk": chance}, guessable)


def rash_assessment(paper: Paper) -> Iterator[str]:
    run = their_run(paper)
    yield from cautions.about_m(run, paper.stock)
    yield from cautions.about_last_f(run, paper.stock)
    yield from cautions.about_oldest_f(run)
    yield from cautions.about_ages(run, paper.stock)


def rash_recruitment(paper: Paper) -> Iterator[str]:
    run, curve = their_run(paper), their_curve(paper)
    first, last = map(int, paper["recruit_years"])
    converged = run.recruits.iloc[:-3]
    expected, typical, lately = curve(run.ssb.median()), converged.median(), converged.iloc[-10:]
    are_few = last - first + 1 < min(FEWEST_COHORTS, len(converged))
    if are_few or cautions.is_far(expected, typical, lately.median(), times=2):
        yield (
            f"Your curve, from the {last - first + 1} cohorts of {first}-{last}, expects "
            f"{expected:,.0f} thousand recruits from a middling spawning stock. The typical cohort had "
            f"{typical:,.0f} thousand, and those of {lately.index[0]}-{lately.index[-1]} had from "
            f"{lately.min():,.0f} to {lately.max():,.0f} thousand. Say why yours describes the "
            "future, or try more years or another curve."
        )


def rash_advice(paper: Paper) -> Iterator[str]:
    start, limit = their_start(paper), paper["limit"]
    yield from cautions.about_advised_f(start, paper["advised_f"])
    lowest, highest = start.past_ssb.min(), start.past_ssb.max()
    if not lowest / 3 <= limit <= highest:
        then = under_the_advice(paper, start).iloc[1]
        yield (
            f"Your limit is {limit:,.0f} t, and the spawning stock has always been between "
            f"{lowest:,.0f} and {highest:,.0f} t. Your risk is {(then < limit).mean():.1%}, and that "
            f"of a new low is {(then < lowest).mean():.1%}. Say what happens to the stock at your "
            "limit, or choose one nearer to the lowest seen."
        )


TAUGHT = {
    "You left out F / Z: not all the fish that die are caught.": "02 The two equations",
    "F is a rate, and not the share caught.": "02 The two equations",
    "Those are thousands of fish, not tonnes.": "04 A forecast",
    "That is the spawning stock.": "04 A forecast",
}
CAUTIONS = {"assessment": rash_assessment, "recruitment": rash_recruitment, "risk": rash_advice}
