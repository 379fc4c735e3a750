"""Is assignment 1 the student's own? The parts to be done by hand, and questions for an oral."""

import numpy as np

import fishlib as fl
from fishlib.classroom.marking.oral import Question, change, figure, fish
from fishlib.course.assignment_stock import true_catch
from fishlib.course.key import Paper, key_for
from fishlib.equations import share_caught

METHODS = "cohort_analysis vpa back_calculate separable_vpa adapt xsa settled pope_step exact_step"
BY_HAND = {
    "n_last": ("n_last n_oldest", METHODS),
    "one_year": ("n_before", METHODS),
    "table": ("whole_table n", METHODS),
    "f_table": ("f", METHODS),
}
CHOSEN = "M f_last f_oldest"
KEY = key_for(1).code


def final(paper: Paper) -> fl.Assessment:
    return KEY["assessed"](paper, "final")


def again(run: fl.Assessment, f_times: float = 1, m_plus: float = 0) -> fl.Assessment:
    oldest = true_catch(run.stock).columns[-1]
    stock = run.stock.replace(m=run.stock.m + m_plus)
    return fl.cohort_analysis(stock, f_times * run.f.iloc[-1], f_oldest=run.f[oldest])


def halved_guess(paper: Paper) -> Question:
    (m, f, _), catch = KEY["assumed"](paper), true_catch(paper.stock).iloc[-1]
    age = catch.idxmax()
    old, new = (catch[age] / share_caught(k * f[age], m[age]) for k in (1, 0.5))
    return (
        f"You first assumed F = {figure(f[age])} at age {age} in {catch.name}. What would half "
        "that F do to your N there, and why?",
        f"N {change(old, new, fish)}: the same catch is a smaller share of the fish.",
    )


def one_step(paper: Paper) -> Question:
    catch = true_catch(paper.stock).iloc[-2, :-1]
    age = catch.idxmax()
    return (
        f"You found {fish(paper['n_before'][age])} of age {age} in {catch.name}. Which "
        "numbers did that come from, and how?",
        f"From the {fish(paper['n_last'][age + 1])} of age {age + 1} a year later. Undo "
        f"half a year of M, add the catch of {fish(catch[age])}, and undo the other half.",
    )


def best_cohort(paper: Paper) -> Question:
    recruits = paper["n"].iloc[:-3, 0]
    return (
        f"Your own table has most fish of age {recruits.name} in {recruits.idxmax()}. What in the "
        "catches makes it so?",
        f"That cohort gave large catches down its diagonal, and N is those catches with the natural "
        f"deaths added: {fish(recruits.max())}, against a median of "
        f"{fish(recruits.median())}.",
    )


def first_guess_shows(paper: Paper) -> Question:
    fbar = paper["fbar"]
    return (
        f"In your first run, mean F is {figure(fbar.iloc[-1])} in {fbar.index[-1]} and "
        f"{figure(fbar.iloc[-7])} in {fbar.index[-7]}. Which do you believe more, and why?",
        f"That of {fbar.index[-7]}, which rests on six more years of catches. The last is only "
        "the student's own guess, f_last.",
    )


def selection_shape(paper: Paper) -> Question:
    selection, (first, last) = paper["selection"], map(int, paper["selection_years"])
    return (
        f"Describe your plot of selection. Why did you take it from {first} to {last}?",
        f"It is {figure(selection.iloc[0])} at age {selection.index[0]}, and highest, "
        f"{figure(selection.max())}, at age {selection.idxmax()}. The years should be recent enough "
        f"for today's fleet, yet early enough to have forgotten the guess for {paper.stock.years[-1]}.",
    )


def higher_level(paper: Paper) -> Question:
    run = final(paper)
    old, new = (again(run, f_times=k).n.sum(axis="columns") for k in (1, 1.5))
    return (
        f"Your final mean F in {old.index[-1]} is {figure(run.fbar.iloc[-1])}. Were it half as "
        f"high again, what would become of the number of fish then, and in {old.index[-8]}?",
        f"The last year's {change(old.iloc[-1], new.iloc[-1], fish)}. That of "
        f"{old.index[-8]} {change(old.iloc[-8], new.iloc[-8], fish)}. "
        "Going back, the catches outweigh the guess.",
    )


def higher_m(paper: Paper) -> Question:
    run = final(paper)
    old, new = (np.mean(again(run, m_plus=x).recruits) for x in (0, 0.1))
    return (
        f"Your M averages {figure(run.stock.m.mean().mean())}. What would 0.1 more do to your "
        "recruitment, and why?",
        f"Its mean {change(old, new, fish)}: more must be born to give the same catches.",
    )


def hardest_fished(paper: Paper) -> Question:
    fbar = final(paper).fbar
    return (
        f"When was {paper.stock.name} fished hardest in your final run, and how does today compare?",
        f"Around {fbar.idxmax()}, at a mean F of {figure(fbar.max())}. In {fbar.index[-1]} it is "
        f"{figure(fbar.iloc[-1])}, but that is assumed.",
    )


QUESTIONS = [
    halved_guess,
    one_step,
    best_cohort,
    first_guess_shows,
    selection_shape,
    higher_level,
    higher_m,
    hardest_fished,
]
