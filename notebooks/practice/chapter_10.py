"""Chapter 10: from VPA to statistical models."""

from math import exp, log

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind


@kind("F from a catch curve", section="Catch curves and depletion")
def catch_curve_f(draw):
    M, full, years = draw.number(0.15, 0.3, 0.05), draw.number(3, 5), draw.number(3, 5)
    first = draw.number(4_000, 30_000, 100)
    young = int(round(first * draw.number(0.5, 0.9, 0.1), -2))
    last = int(round(first * exp(-years * (M + draw.number(0.3, 0.8, 0.01))), -1))
    fall = log(first / last)
    Z = fall / years
    return draw.numerical(
        asks=f"""
            A cohort of cod gave {young:,} thousand fish at age {full - 1}, {first:,} thousand at age
            {full}, and {last:,} thousand at age {full + years}. The gear holds the fish fully from age
            {full}. Fishing was steady, and $M$ is {M}. By the catch curve, what was $F$ on the fully
            caught ages?""",
        right=Z - M,
        unit="per year",
        mistakes={
            "That is Z. The slope counts all deaths, so take off M.": Z,
            "You started from an age that the gear does not hold fully. Its catch is too small a "
            "share of the fish, so leave it out.": log(young / last) / (years + 1) - M,
            "You divided by the number of ages. Count the years between the two catches, which is "
            "one fewer.": fall / (years + 1) - M,
            "That fall took several years. Divide it by their number before you take off M.": fall - M,
            "You used logarithms to base 10. The slope is -Z only on natural logarithms, so use ln.":
                Z / log(10) - M,
        },
        nudge="Among the fully caught ages, the logarithm of the catch falls by $Z$ each year.",
        worked=rf"""
            Leave out age {full - 1}. From age {full} to {full + years}, $\ln C$ falls by
            ln({first:,} / {last:,}) = {fall:.3f}. That took {years} years, so $Z$ is {Z:.3f}.

            $F = Z - M$ = **{Z - M:.3f}**.""",
        tolerance=0.015,
    )


@kind("A stock's size from its depletion", section="Catch curves and depletion")
def leslie_line(draw):
    start = draw.number(20, 80, 2)
    now = round(start * draw.number(0.4, 0.75, 0.05))
    K = draw.number(1_500, 9_000, 100)
    q = (start - now) / K
    return draw.numerical(
        asks=f"""
            A closed lake is netted for perch in one short season. At the start, a net takes {start}
            fish a night. When {K:,} fish have been removed, a net takes {now} a night. By Leslie's
            line, how many perch were there at the start?""",
        right=start / q,
        unit="fish",
        mistakes={
            "Those are the fish that are still in the lake. Add the ones that were removed.": now / q,
            "You divided by the share that is left. The fish removed are the share by which the "
            "catch per net has fallen.": K * start / now,
            "That treats the fall on logarithms, as DeLury does against effort. Against the catch "
            "so far, the catch per net itself falls in a straight line.": K / log(start / now),
        },
        nudge="Catch per net is in proportion to what is left. After how many fish would it reach zero?",
        worked=f"""
            Removing {K:,} fish lowered the catch per net by {start - now}, out of {start}. So they were
            the share {1 - now / start:.3f} of the stock.

            The line reaches zero at {K:,} × {start} / {start - now}, or **{start / q:,.0f} fish**.""",
    )


@kind("Counting the data to spare", section="Separable VPA")
def data_to_spare(draw):
    Y, A = draw.number(8, 45), draw.number(5, 16)
    cohorts = Y + A - 1
    unknowns = Y + (A - 1) + cohorts
    spare = Y * A - unknowns
    return draw.numerical(
        asks=f"""
            A catch table has {Y} years and {A} ages, with no gaps. You fit the separable model,
            $F_{{a,y}} = f_y s_a$, with the selection fixed at 1 for a reference age. Count every other
            level and selection as unknown, and the size of every cohort. How many more catches are
            there than unknowns?""",
        right=spare,
        unit="catches",
        mistakes={
            "You counted only the unknowns of F. Each cohort has an unknown size too.": spare + cohorts,
            "You counted one cohort for each year. The older fish of the first year belong to "
            "cohorts too.": spare + A - 1,
            "You have one unknown too many. Did you count the selection of the reference age? Or "
            "count twice the cohort in the corner, at the first year and the youngest age?": spare - 1,
            "Those are the unknowns. Take them from the number of catches.": unknowns,
        },
        nudge="There are three sorts of unknown. To count the cohorts, count the diagonals of the table.",
        worked=f"""
            There are {Y} × {A} = {Y * A} catches. The unknowns are {Y} levels, {A - 1} selections and
            {Y} + {A} − 1 = {cohorts} cohorts, or {unknowns} in all.

            That leaves **{spare}** to spare. A VPA has none, and so its data can never contradict it.""",
        tolerance=0.0005,  # a count, so one too many must not pass
    )


@kind("Reading a separable model's residuals", section="Separable VPA")
def residual_pattern(draw):
    first, row, age = draw.number(1995, 2010), draw.number(2, 9), draw.number(1, 3)
    no_long_runs = [1, -1, -1, 1, -1, 1, 1, -1, 1, -1, 1, -1]  # a run by chance would mislead
    signs = np.transpose([np.roll(no_long_runs, draw.number(0, 11)) for _ in range(6)])
    values = signs * draw.rng.uniform(0.03, 0.12, (12, 6))
    cases = {
        "The selection at one age has changed": "a run of one sign along an age, and then of the other",
        "The catch at one age is poorly sampled": "large circles all along an age, with signs at random",
        "The data hold a slip in a single cell": "one circle far off, among small circles",
        "The model fits as well as one could ask": "circles of like size everywhere, with signs at random",
    }
    changed, noisy, slip, _ = cases
    right, sign = draw.one_of(list(cases)), draw.one_of([-1, 1])
    if right == changed:
        values[:, age - 1] = sign * np.repeat([-1, 1], 6) * draw.rng.uniform(0.14, 0.2, 12)
    elif right == noisy:
        values[:, age - 1] = signs[:, age - 1] * draw.rng.uniform(0.3, 0.7, 12)
    elif right == slip:
        values[row, 0] = 0.9 * sign  # at the youngest age, where a catch enters only one ratio
    seen = cases.pop(right)

    def figure():
        table = pd.DataFrame(values, range(first, first + 12), range(1, 7))
        fig = fl.plot.bubbles(table, "other", "Simulated residuals")
        odd = table.abs().max().idxmax()
        listed = ", ".join(f"{x:+.2f}" for x in table[odd])
        fig.axes[0].set_label(
            f"The largest is at age {odd}, where the years have {listed}. At the other ages the "
            "signs are mixed, and all lie within 0.12 of zero"
        )
        return fig

    return draw.choice(
        asks=f"""
            These are the residuals of a separable VPA, from {first} to {first + 11}. A filled circle
            is positive and a hollow one negative. What do they suggest?""",
        right=right,
        wrong={option: f"That would show as {looks}." for option, looks in cases.items()},
        nudge="Look along each age in turn. Are its circles larger than the rest? Do "
              "their signs come in runs?",
        worked=f"The figure shows {seen}. **{right}.**",
        figure=figure,
    )


@kind("What each model can tell you", section="Statistical catch-at-age")
def what_a_model_gives(draw):
    years, species = draw.number(12, 30), draw.one_of(["cod", "plaice", "haddock", "saithe"])
    # Each option has the model that gives it, and why.
    cases = {
        "One total mortality, shared by several years and ages": (
            "a catch curve of one cohort",
            "it fits one straight line, and so assumes that F and M are steady",
        ),
        "F by year and age, but no residuals to check the model": (
            "an ordinary VPA",
            "it takes each catch as exact, and has no data to spare",
        ),
        "F by year and age, residuals, and a guessed last year": (
            "a separable VPA",
            "it has data to spare, but catches alone can hardly tell a rising F from a falling one",
        ),
        "F by year and age, residuals, and a fitted last year": (
            "a statistical catch-at-age model with a survey",
            "it has data to spare, and an index with a steady q tells it the recent trend",
        ),
    }
    right = draw.one_of(list(cases))
    model, reason = cases.pop(right)
    return draw.choice(
        asks=f"""
            You have {years} years of catches at age for a stock of {species}, and you use {model}.
            What does it give you?""",
        right=right,
        wrong={option: f"That is what {other} gives: {why}." for option, (other, why) in cases.items()},
        nudge="Does the model have more data than unknowns? Does anything tell it the stock's recent trend?",
        worked=f"**{right}.** That is what {model} gives, because {reason}.",
    )


@kind("An interval from a standard error", section="How far to trust the fit")
def interval_on_logs(draw):
    ssb, se = draw.number(40, 400, 5), draw.number(0.14, 0.35, 0.01)
    end, sign, action = draw.one_of([("lower", -1, "divide"), ("upper", 1, "multiply")])
    factor = exp(1.96 * se)
    return draw.numerical(
        asks=f"""
            A catch-at-age model puts last year's spawning stock at {ssb} thousand t. The standard
            error of its logarithm is {se}. What is the {end} end of the 95% interval, in thousand t?""",
        right=ssb * factor**sign,
        unit="thousand t",
        mistakes={
            "That is one standard error away. A 95% interval reaches 1.96 of them to each side.":
                ssb * exp(sign * se),
            "You took the standard error as a share of the tonnes. It is on logarithms, so turn it "
            "into a factor with exp.": ssb * (1 + sign * 1.96 * se),
            f"That is the other end. For the {end} one, {action} by the factor.": ssb / factor**sign,
        },
        nudge="Go 1.96 standard errors from the logarithm. A step on logarithms is a factor on tonnes.",
        worked=f"""
            1.96 × {se} = {1.96 * se:.3f}, and $e^{{{1.96 * se:.3f}}}$ = {factor:.3f}. For the {end} end,
            {action} {ssb} by that: **{ssb * factor**sign:.1f} thousand t**.

            This measures only the noise, given that the model is true.""",
    )
