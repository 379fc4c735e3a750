"""Is assignment 3 the student's own? Questions for an oral. No part of it has to be by hand."""

import numpy as np

from fishlib.classroom.marking.oral import Question, change, figure
from fishlib.course.key import Paper, key_for

KEY = key_for(3).code


def percent(paper: Paper, name: str) -> str:
    return f"{100 * paper.choice(name, 0, 1):.1f}%"


def same_catch(paper: Paper) -> Question:
    catch = KEY["given"](paper.stock).start.last_catch
    why = "Mostly there are fish enough to fill it, and the fleet lands a little over."
    if paper["steady_yield"] < catch:
        why = "In some futures too few fish are left to fill it."
    return (
        f"A constant quota of {figure(catch)} t gave you a mean yield of "
        f"{figure(paper['steady_yield'])} t. Why that much, and how risky was it?",
        f"{why} The risk was {percent(paper, 'steady_risk')}, with a quota that never reacts.",
    )


def calm_path(paper: Paper) -> Question:
    quotas = np.ravel(paper["my_rule"]["calm"])
    return (
        f"In the calm world your rule's first quota is {figure(quotas[0])} t. Where does it go "
        "from there, and which line of your rule takes it there?",
        f"It is {figure(quotas[4])} t in the fifth year and {figure(quotas[-1])} t in the last, and "
        f"always between {figure(quotas.min())} and {figure(quotas.max())} t.",
    )


def second_quota(paper: Paper) -> Question:
    low, high = np.quantile(paper["my_rule"]["noisy"][1], [0.05, 0.95])
    why = "It reacts to what is seen, and each future's assessment has its own error."
    if np.isclose(low, high):
        why = "Hardly: a floor, a cap or a flat stretch of the rule holds it."
    return (
        f"In the noisy world, does your rule set {paper.stock.name} the same quota in every "
        "future in the second year? Why?",
        f"Nine in ten lie from {figure(low)} to {figure(high)} t. {why}",
    )


def margin(paper: Paper) -> Question:
    limit = KEY["limit_of"](paper)
    return (
        f"With no noise your spawning stock ends at {figure(paper['calm_ssb'])} t. How does that "
        "stand to your limit, and why does it not tell you the risk?",
        f"It is {figure(paper['calm_ssb'] / limit)} times the limit of {figure(limit)} t. Poor "
        "cohorts and hopeful assessments take single futures far lower, and one year under counts.",
    )


def trade(paper: Paper) -> Question:
    return (
        f"Your rule's risk is {percent(paper, 'my_risk')}. What did you gain and give up against "
        "the constant catch? Which number in your rule would you change to make it safer?",
        f"The mean yield {change(paper['steady_yield'], paper['my_yield'])} t, the risk was "
        f"{percent(paper, 'steady_risk')}, and the variation is now {figure(paper['my_variation'])}. "
        "They should point at once to a number that fishes less, or cuts sooner.",
    )


def poorer(paper: Paper) -> Question:
    return (
        f"Your rule lands {figure(paper['my_yield'])} t a year. What did 30% fewer recruits do to "
        "that, and to the risk? Why?",
        f"The yield {change(paper['my_yield'], paper['poor_yield'])} t, and the risk goes from "
        f"{percent(paper, 'my_risk')} to {percent(paper, 'poor_risk')}. The stock settles lower, "
        "while the limit stays where it was.",
    )


def deepest_cut(paper: Paper) -> Question:
    quotas = np.array(paper["my_rule"]["noisy"])
    before, after = quotas[:-1], quotas[1:]
    cut = max(0, 1 - np.min(after[before > 0] / before[before > 0]))
    return (
        f"Your quotas average {figure(quotas.mean())} t. How deep a cut can a skipper get from one "
        "year to the next, and does anything in your rule limit it?",
        f"The deepest cut in the noisy futures is {cut:.0%}, and the lowest quota is "
        f"{figure(quotas.min())} t.",
    )


QUESTIONS = [same_catch, calm_path, second_quota, margin, trade, poorer, deepest_cut]
