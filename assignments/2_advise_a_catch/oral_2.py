"""Is assignment 2 the student's own? The parts to be done by hand, and questions for an oral."""

import fishlib as fl
from fishlib.classroom.marking.oral import Question, change, figure, fish
from fishlib.course.key import Paper, key_for

METHODS = "carry_forward forecast quiet_forecast catch_options simulate"
BY_HAND = {"next_year": ("n_next", METHODS), "yield_function": ("tonnes_caught", METHODS)}
KEY = key_for(2).code


def state_of_stock(paper: Paper) -> Question:
    ssb = KEY["their_run"](paper).ssb
    return (
        f"Sketch your spawning stock of {paper.stock.name}. When was it lowest, and where is it now?",
        f"Highest in {ssb.idxmax()} ({figure(ssb.max())} t), and lowest in {ssb.idxmin()} "
        f"({figure(ssb.min())} t). In {ssb.index[-1]} it is {figure(ssb.iloc[-1])} t.",
    )


def recruit_years(paper: Paper) -> Question:
    first, last = map(int, paper["recruit_years"])
    recruits = KEY["their_run"](paper).recruits.loc[first:last]
    return (
        f"You fitted the recruits of {first} to {last}. Which curve, and why end there?",
        f"{paper['curve']['kind']}, to recruits from {fish(recruits.min())} to "
        f"{fish(recruits.max())}. Those of the last few years up to "
        f"{paper.stock.years[-1]} rest mostly on the guess at F, and are best left out.",
    )


def birthday(paper: Paper) -> Question:
    run = KEY["their_run"](paper)
    year, age = run.stock.years[-1], run.stock.catch.iloc[-1, :-2].idxmax()
    return (
        f"You have {fish(paper['n_next'][age + 1])} of age {age + 1} in {year + 1}. "
        "Which numbers did that come from, and how?",
        f"The {fish(run.n.loc[year, age])} of age {age} in {year}, times exp(-F - M), with "
        f"F = {figure(run.f.loc[year, age])} and M = {figure(run.stock.m.loc[year, age])}.",
    )


def against_points(paper: Paper) -> Question:
    now = KEY["their_run"](paper).fbar.iloc[-1]
    return (
        f"Your F30% is {figure(paper['f30'])}. It is 30% of what? Is your stock fished above it?",
        f"Of the spawning per recruit with no fishing. Their last mean F, {figure(now)}, is "
        f"{'above' if now > paper['f30'] else 'not above'} it. Their F0.1 is {figure(paper['f01'])}.",
    )


def doubled_f(paper: Paper) -> Question:
    start, f = KEY["their_start"](paper), paper.choice("advised_f", 0.001, 3)
    old, new = (fl.forecast(start, [fl.Effort(k * f)]).yields.iloc[0] for k in (1, 2))
    return (
        f"You advise F = {figure(f)}. Would twice that F land twice the tonnes? Why?",
        f"No: the catch {change(old, new)} t. The stock thins out as it is fished.",
    )


def meaning_of_risk(paper: Paper) -> Question:
    low, limit = paper["low_ssb"], paper["limit"]
    return (
        f"Your 5th percentile is {figure(low)} t, and your limit {figure(limit)} t. From those "
        "alone, is your risk over or under 5%? What would a larger quota do to each?",
        f"{'Under' if low > limit else 'Over'} 5%; they give the risk as {figure(paper['risk'])}. "
        "A larger quota lowers the percentile, leaves the limit alone, and so adds to the risk.",
    )


def closed_fishery(paper: Paper) -> Question:
    options = paper["options"].sort_values("fbar")
    light, heavy = options.iloc[0], options.iloc[-1]
    return (
        f"Your options run from F = {figure(light.fbar)} to {figure(heavy.fbar)}. What is gained "
        "and lost between them, and roughly how much?",
        f"The catch goes from {figure(light.yields)} to {figure(heavy.yields)} t, and the spawning "
        f"stock a year later {change(light.ssb_next, heavy.ssb_next)} t.",
    )


QUESTIONS = [
    state_of_stock,
    recruit_years,
    birthday,
    against_points,
    doubled_f,
    meaning_of_risk,
    closed_fishery,
]
