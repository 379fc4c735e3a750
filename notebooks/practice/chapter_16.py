"""Chapter 16: state-space models."""

from math import exp, log, pi, sqrt

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind


@kind("Two kinds of error", section="One noisy series")
def process_or_observation(draw):
    real, way, cause = draw.one_of([
        (True, "up", "many fish moved in from the next bank, and settled"),
        (True, "up", "a mild winter let far more fish survive than usual"),
        (True, "down", "a disease, now over, killed many of the fish"),
        (True, "down", "many fish left for another coast, for good"),
        (False, "up", "one tow happened to hit a dense shoal"),
        (False, "up", "cold water held the fish near the bottom, in the trawl's path, that week"),
        (False, "down", "the trawl was badly rigged on that one cruise"),
        (False, "down", "a storm lifted the fish off the bottom, above the trawl, that week"),
    ])

    def option(process, lasts):
        name = "A process error" if process else "An observation error"
        return f"{name}: expect the index {'near its new' if lasts else 'at its old'} level"

    why = (
        "The number of fish really changed, and next year starts from the fish that are there." if real
        else "The number of fish did not change, and next year's survey knows nothing of this one's luck."
    )
    return draw.choice(
        asks=f"""
            After some level years, a survey's index goes {way} by {draw.number(25, 50, 5)}%, because
            {cause}. You model the stock as a random walk, seen through a noisy survey. Which kind
            of error is this, and where do you expect next year's index?""",
        right=option(real, real),
        wrong={
            option(real, not real):
                "That is the right name. Now ask whether the cause will still show in next year's survey.",
            option(not real, real):
                "The forecast is right, but not the name. A process error happens to the number of "
                "fish, and an observation error only to our measure of it.",
            option(not real, not real): "Ask what a perfect survey would have found that year.",
        },
        nudge="Would a perfect count of the stock have changed too?",
        worked=f"{why} **{option(real, real)}.**",
    )


@kind("The Laplace approximation", section="Estimating the sds")
def laplace_for_one_state(draw):
    process, observation = draw.number(0.08, 0.24, 0.02), draw.number(0.25, 0.6, 0.05)
    J = draw.number(0.5, 3, 0.1)
    H = 1 / process**2 + 1 / observation**2
    fine = log(H / (2 * pi)) / 2
    return draw.numerical(
        asks=f"""
            A model has one unknown state. Its joint cost has two terms: the step from last year's known
            state, with an sd of {process}, and the miss of this year's survey, with an sd of {observation}.
            At the best state the joint cost is {J}. What is the NLL, by the Laplace approximation?""",
        right=J + fine,
        unit="",
        mistakes={
            "That counts the best path alone. Add the fine for a narrow hill.": J,
            "You left out the half in front of the logarithm.": J + 2 * fine,
            "You left out the 2 pi that divides the bend.": J + log(H) / 2,
            "Each cost has the bend 1 / sd squared. You left out the squares.":
                J + log((1 / process + 1 / observation) / (2 * pi)) / 2,
        },
        nudge=r"""
            The bend $H$ is the sum of the two weights, and the fine is $\tfrac12 \ln(H/2\pi)$.""",
        worked=f"""
            Bends add, so $H$ = 1/{process}² + 1/{observation}² = {H:.1f}. The fine is half of
            ln({H:.1f} / 6.283), which is {fine:.3f}. With the joint cost of {J}, the NLL is
            **{J + fine:.3f}**.""",
    )


@kind("Selection that wanders", section="SAM: a model of the whole stock")
def wandering_selection(draw):
    level, smooth = "A level line, with no jumps", "A trend, with only small jumps"
    jagged, noise = "A trend, with large jumps", "No trend, but large jumps"
    way = draw.one_of(["towards", "away from"])
    shifted, steady = f"has shifted steadily and far {way} young fish", "has not changed"
    exact = "A VPA takes every catch as exact, so each error in a catch goes into that year's F."
    right, truth, method, why = draw.one_of([
        (level, shifted, "a separable model",
         "A separable model has one selection for all years, whatever the fleet did."),
        (level, shifted, "SAM, with the correlation $\\rho$ of the steps of $F$ held at one",
         "All the ages then step together, so the pattern over the ages cannot change."),
        *2 * [(smooth, shifted, "SAM, whose steps of $F$ have a correlation $\\rho$ a little under one",
               "The ages can drift apart, but each step has a cost. So a lasting shift is followed, and "
               "one year's error is mostly put down to the sampling.")],
        (jagged, shifted, "a VPA", f"{exact} The real shift shows through the noise."),
        (noise, steady, "a VPA", f"{exact} There is no real shift behind the noise."),
    ])
    replies = {
        level: "That needs a method that forces one selection on all the years. Does this one?",
        smooth: "That needs a real shift, and a method that can follow it and yet doubts each catch.",
        jagged: "That needs a real shift, and a method that takes each catch as exact.",
        noise: "That needs a fleet that has not changed, and a method that takes each catch as exact.",
    }
    return draw.choice(
        asks=f"""
            Over {draw.number(20, 30)} years a fleet's selection {truth}. Its catches at age have
            large sampling errors. You fit {method}. Then you plot the selection of a young age, its
            $F$ over mean $F$, year by year. What do you see?""",
        right=right,
        wrong={option: reply for option, reply in replies.items() if option != right},
        nudge="Does this method let selection change at all? And where does it put an error in a catch?",
        worked=f"{why} **{right}.**",
    )


@kind("An interval from a standard error", section="SAM: a model of the whole stock")
def end_of_interval(draw):
    ssb, se = draw.number(30, 400, 5), draw.number(0.13, 0.28, 0.01)
    end, other, sign = draw.one_of([("upper", "lower", 1), ("lower", "upper", -1)])
    factor = exp(2 * se)
    return draw.numerical(
        asks=f"""
            A SAM report gives a spawning stock of {ssb} thousand tonnes, and {se} as the standard error of
            its log. Taking two standard errors, what is the {end} end of the 95% interval, in thousand
            tonnes?""",
        right=ssb * factor**sign,
        unit="thousand tonnes",
        mistakes={
            "You made the interval symmetric in tonnes. It is symmetric on logs, so use a factor.":
                ssb * (1 + sign * 2 * se),
            "You went one standard error. The interval goes two.": ssb * exp(sign * se),
            f"That is the {other} end. Go the other way.": ssb / factor**sign,
        },
        nudge="A distance on logs is a factor on tonnes.",
        worked=f"""
            The factor is $e^{{2 \\times {se}}}$ = {factor:.3f}. If the model is true, the {end} end is
            {ssb} {"×" if sign > 0 else "/"} {factor:.3f} = **{ssb * factor**sign:.1f} thousand tonnes**.""",
    )


@kind("A year with no data", section="SAM: a model of the whole stock")
def state_in_gap(draw):
    sd, before = draw.number(0.26, 0.4, 0.02), draw.number(200, 900, 10)
    after = round(before * draw.one_of([0.45, 0.5, 2, 2.2]) / 10) * 10
    draw.insist(abs(log(after / before)) < 2 * sd * sqrt(2))  # a change that two steps could make
    end, other, sign = draw.one_of([("upper", "lower", 1), ("lower", "upper", -1)])
    best, se = sqrt(before * after), sd / sqrt(2)
    factor = exp(2 * se)
    return draw.numerical(
        asks=f"""
            The log of an index takes a random walk, whose steps have an sd of {sd}. One year has no survey.
            Take the true index as known in the year before, {before}, and in the year after, {after:,}. Find
            the best state in the gap, and its standard error from the bend of the cost. Taking two
            standard errors, what is the {end} end of the 95% interval for that year's index?""",
        right=best * factor**sign,
        unit="",
        tolerance=0.02,
        mistakes={
            "That is the best estimate for the gap. Now go two standard errors from it, on logs.": best,
            "You took the mean of the two indices. The walk is on logs, so take the mean of their logs.":
                (before + after) / 2 * factor**sign,
            "You took the sd of one step as the standard error. The state pays for two steps, and "
            "their bends add.": best * exp(sign * 2 * sd),
            f"That is the {other} end. Go the other way.": best / factor**sign,
        },
        nudge=r"""
            A gap has no miss to pay for, so the state's only witnesses are its two neighbours. Each adds
            its weight to the bend $H$, and the width of the hill is $1/\sqrt{H}$.""",
        worked=f"""
            The state pays only for the step in and the step out. They weigh the same, so the best state is
            halfway from ln {before} to ln {after:,}, at {log(best):.3f}: an index of {best:.1f}. The bend is
            2 / {sd}² = {2 / sd**2:.2f}, so the standard error is 1 / √{2 / sd**2:.2f} = {se:.4f}.
            Two of those make a factor of {factor:.3f}, and the {end} end is
            {best:.1f} {"×" if sign > 0 else "/"} {factor:.3f} = **{best * factor**sign:,.1f}**.""",
    )


@kind("Ages that share an sd", section="Checking and mending the fit")
def groups_of_ages(draw):
    young, old = draw.one_of([True, False]), draw.one_of([True, False])
    middle, first_old = draw.number(0.12, 0.2, 0.02), draw.number(8, 9)
    ages = np.arange(1, 11)
    noisy = (young & (ages <= 2)) | (old & (ages >= first_old))
    size = middle * np.where(noisy, 4, 1) * np.exp(draw.rng.normal(0, 0.05, 10))

    def figure():
        return fl.plot.lines({"typical residual": pd.Series(size, ages)}, "catch",
                             "Residuals of the catch in a simulated fit", x="Age",
                             y="Root of the mean square", top=1)

    options = {
        (False, False): "One group, with all of the ages 1-10",
        (True, False): "Two groups: ages 1-2, and ages 3-10",
        (False, True): f"Two groups: ages 1-{first_old - 1}, and ages {first_old}-10",
        (True, True): f"Three groups: ages 1-2, 3-{first_old - 1} and {first_old}-10",
    }
    truth = (young, old)

    def seen(ends):
        """What the figure shows at these ends: 0 is the young one, and 1 the old."""
        sentences = []
        for apart, verdict in [
            (True, "miss by far more than the middle ones, so one sd would trust them too much."),
            (False, "miss by no more than the middle ones, so an sd of their own buys nothing."),
        ]:
            if names := [("youngest", "oldest")[k] for k in ends if truth[k] == apart]:
                sentences.append(f"The {' and the '.join(names)} ages {verdict}")
        return " ".join(sentences)

    return draw.choice(
        asks=f"""
            A state-space model of {draw.number(25, 45)} years gives the catch one sd for all ages. The
            figure shows how large its residuals are at each age. Each group of ages can have an sd of its
            own. Which groups do these residuals ask for?""",
        right=options[truth],
        wrong={
            words: seen([k for k in range(2) if claim[k] != truth[k]])
            for claim, words in options.items() if claim != truth
        },
        nudge="Ages that miss alike can share an sd, and each new sd is one more parameter to pay for.",
        worked=f"{seen([0, 1])} **{options[truth]}.**",
        figure=figure,
    )


@kind("Two witnesses to a new cohort", section="Next year's survey")
def two_witnesses(draw):
    last = draw.number(40, 200, 5)
    seen = round(last * draw.one_of([0.25, 0.3, 0.4, 2.5, 3, 4]))
    process, observation = draw.number(0.5, 0.9, 0.05), draw.number(0.25, 0.45, 0.05)
    share = process**2 / (process**2 + observation**2)

    def towards_survey(part):
        return last * (seen / last) ** part

    best = towards_survey(share)
    return draw.numerical(
        asks=f"""
            Last year's recruits are known to have been {last} million. The log of the recruits takes a
            random walk, whose steps have an sd of {process}. This year's survey says {seen} million, with an
            sd of {observation} on logs. What is the best estimate of this year's recruits, in millions?""",
        right=best,
        unit="million",
        tolerance=0.015,
        mistakes={
            "You weighed the numbers themselves. The errors are on logs, so take the mean of the logs.":
                last + share * (seen - last),
            "You swapped the weights. The witness with the smaller sd has the larger say.":
                towards_survey(1 - share),
            "You weighed by 1 / sd. The weight is 1 / sd squared.":
                towards_survey(process / (process + observation)),
            "That is the best log. Turn it back into millions.": log(best),
        },
        nudge="The model says “the same as last year”. Give each witness the weight $1/\\sigma^2$, on logs.",
        worked=f"""
            The weights are {1 / process**2:.2f} for the model and {1 / observation**2:.2f} for the survey, so
            the survey's share is {share:.3f}. Go that far from ln {last} = {log(last):.3f} towards
            ln {seen} = {log(seen):.3f}, which gives {log(best):.3f}. That is the log of
            **{best:.1f} million**.""",
    )


@kind("Fits that all converged", section="SAM in practice")
def lowest_valley(draw):
    worse_by = [0, draw.number(4, 9, 0.1), draw.number(11, 20, 0.1)]
    nll = draw.number(150, 600, 0.1) + draw.rng.permutation(worse_by)
    starts = draw.rng.permutation([draw.number(9, 14), draw.number(4, 6), draw.number(2, 3)])
    ssb = draw.rng.permutation(draw.number(60, 200, 10) * np.array([1, 1.6, 2.7]))
    se = draw.rng.permutation([0.09, 0.14, 0.2])
    best = int(nll.argmin())
    draw.insist(starts.argmax() != best or se.argmin() != best)

    def row(k):
        return f"| Fit {k + 1} | {starts[k]} | {nll[k]:.1f} | {ssb[k]:.0f} | {se[k]:.2f} |"

    def reply(k):
        lures = {
            "A valley that is easy to find need not be the lowest. ": k == starts.argmax(),
            "A narrow interval holds only if the fit is right. ": k == se.argmin(),
            "A small stock may be the cautious choice, but that is no evidence for it. ": k == ssb.argmin(),
        }
        lure = "".join(words for words, applies in lures.items() if applies)
        return f"{lure}Fit {k + 1} is a false optimum. Which column says how well a fit explains the data?"

    return draw.choice(
        asks=f"""
            You fit one SAM model to one set of data from many starts. Every search converges, at one of
            three places. Which fit do the data support best?

            | | Starts that ended here | NLL | Spawning stock (thousand t) | Standard error of its log |
            | --- | ---: | ---: | ---: | ---: |
            {row(0)}
            {row(1)}
            {row(2)}""",
        right=f"Fit {best + 1}",
        wrong={f"Fit {k + 1}": reply(k) for k in range(3) if k != best},
        nudge="A search stops at the bottom of whichever valley it is in. What was it looking for?",
        worked=f"""
            The data and the model are the same, so the lowest NLL decides: {nll[best]:.1f}, in
            **fit {best + 1}**. The others are false optima. There may be a lower valley still, so look at
            its sds and its $F$ at age before you believe it.""",
    )
