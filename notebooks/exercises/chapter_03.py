"""Chapter 03: cohort analysis."""

import numpy as np

import fishlib as fl
from fishlib.course.exercise import Exercise
from fishlib.equations import pope_step

plaice = fl.load("north_sea_plaice")
half, whole = np.exp(0.075), np.exp(0.15)
exercise = {}

FULL_M = "You used M where M / 2 belongs. Each half of the year has half the natural mortality."

n, f = pope_step(20000, 15457, 0.15)
exercise[1] = Exercise(
    right=n,
    lesson="The survivors came through a year of natural deaths, and the catch through half a year.",
    mistakes={
        FULL_M: (20000 * whole + 15457) * whole,
        "That is the number at mid-year. Undo the first half of the year too.": 20000 * half + 15457,
        "The survivors lived through both halves of the year, so they need np.exp(M / 2) twice.":
            (20000 + 15457) * half,
        "Going backwards the number grows, so the exponents are positive.":
            (20000 / half + 15457) / half,
        "You used the cod's M of 0.2. For the plaice it is 0.15.": pope_step(20000, 15457, 0.2)[0],
    },
    nudge="Take the survivors back to mid-year, add the catch, and take the sum back to January.",
    worked=f"""
        exp(M / 2) is {half:.4f}. Just after the catch there were {20000 * half:,.0f} thousand,
        just before it {20000 * half + 15457:,.0f}, and on 1 January {n:,.0f}.

        ```python
        n_age_6 = (20_000 * np.exp(0.075) + 15_457) * np.exp(0.075)
        ```""",
)

exercise[2] = Exercise(
    right=f,
    tolerance=0.005,
    lesson="The log ratio is Z, and what M does not explain is F.",
    mistakes={
        "That is Z, the total mortality. Take M away.": f + 0.15,
        "The ratio is upside down: the larger, earlier number goes on top.": -f - 0.3,
        "Use the natural logarithm: np.log, or the key ln on a calculator, and not the key log.":
            np.log10(n / 2e4) - 0.15,
        "That is the share caught. F is a rate, and comes from the log ratio.": 15457 / n,
        "The ratio spans a whole year, so take away M, not M / 2.": f + 0.075,
    },
    nudge="You know N at the start and at the end of the year. Divide the first by the "
    "second, and `np.log` of that ratio is Z.",
    worked=f"""
        Z = ln({n:,.0f} / 20,000) = {f + 0.15:.3f}, so F = {f:.3f}.

        ```python
        at_start = step_back(20_000, 15_457, 0.15)
        f_age_6 = np.log(at_start / 20_000) - 0.15
        ```""",
)

exercise[3] = Exercise(
    trial=lambda function: function(1000.0, 300.0, 0.4),
    right=lambda n, c, m: n * np.exp(-m) - c * np.exp(-m / 2),
    lesson="Try step_forward(100, 200, 0.15). Forwards, a bad guess can give negative fish; "
    "backwards, it never can.",
    mistakes={
        FULL_M: lambda n, c, m: (n * np.exp(-m) - c) * np.exp(-m),
        "That is the number just after the catch. Half a year of natural deaths is still to come.":
            lambda n, c, m: n * np.exp(-m / 2) - c,
        "You took the catch at the end of the year. Take it between the two halves.":
            lambda n, c, m: n * np.exp(-m) - c,
        "Going forwards the number shrinks, so the exponents are negative.":
            lambda n, c, m: (n * np.exp(m / 2) - c) * np.exp(m / 2),
    },
    nudge="Half a year of natural deaths, then the catch, then the other half. The three lines under "
    "*Forwards through one year* do that, with `100_000` for `n` and `catch.loc[1995, 5]` for `catch`.",
    worked="""
        These are the three steps at the start of the chapter.

        ```python
        def step_forward(n, catch, M):
            before = n * np.exp(-M / 2)
            after = before - catch
            return after * np.exp(-M / 2)
        ```""",
)

f_last = 1.0
for _ in range(8):
    settled = fl.cohort_analysis(plaice, f_last, oldest_from=(8, 10))
    f_last = settled.revised_f((1991, 1993), selection_years=(1988, 1993))


def log_ratio(n, years, ages):
    return np.log(n / n.shift(years).shift(ages, axis="columns"))


def without_edges(function):
    table = function(settled.n, 0.15)
    return table.loc[:1995, :10] if hasattr(table, "columns") else table


exercise[4] = Exercise(
    trial=without_edges,
    right=lambda n, m: settled.f,
    lesson="Each cell was divided by its neighbour down the diagonal.",
    mistakes={
        "That is Z. Take M away.": lambda n, m: log_ratio(n, -1, -1),
        "You compared the same age in two years, which are two cohorts. Move one age as well.":
            lambda n, m: log_ratio(n, -1, 0) - m,
        "You compared two ages in the same year, which are two cohorts. Move one year as well.":
            lambda n, m: log_ratio(n, 0, -1) - m,
        "You looked up the diagonal. The survivors are a year later and a year older: shift by -1.":
            lambda n, m: log_ratio(n, 1, 1) - m,
        "The ratio is upside down: divide N by its survivors.":
            lambda n, m: -log_ratio(n, -1, -1) - m,
    },
    nudge="Shift `n` up one year, and call the result `next_year`. Shift `next_year` one age to the "
    "left, and each cell holds its own survivors. Then it is the formula of exercise 2, which works "
    "on whole tables too.",
    worked="""
        After the two shifts, the cell for year y and age a holds N of year y + 1 and age a + 1.

        ```python
        def f_table(n, M):
            next_year = n.shift(-1, axis="index")
            survivors = next_year.shift(-1, axis="columns")
            return np.log(n / survivors) - M
        ```""",
)

early = settled.selection((1970, 1975))
mean_f = settled.f.loc[1970:1975].mean()
exercise[5] = Exercise(
    right=early,
    lesson="The dome was lower then. Selection is a habit of the fleet, and habits change.",
    mistakes={
        "That is F at age. First divide each year by its mean F: "
        'settled.f.div(settled.fbar, axis="index").': mean_f,
        "You averaged first and divided afterwards, which gives heavily fished years more say. "
        "Divide each year by its own mean F first.": mean_f / settled.fbar.loc[1970:1975].mean(),
        "You scaled the pattern to a peak of 1. Here its mean over ages 3-8 is 1.":
            early / early.max(),
        "1975 is missing. Unlike range, .loc includes both ends.": settled.selection((1970, 1974)),
    },
    nudge="Copy the two lines under *The selection pattern*. Put `settled.f` for `run.f`, "
    "`settled.fbar` for `fbar` and `early_selection` for `selection`, and change the years.",
    worked=f"""
        Divide, pick the years, and average. At age 5 selection was {early[5]:.2f}, against
        {settled.selection((1988, 1993))[5]:.2f} in 1988-93. That is why the last year is revised
        from *recent* years, although the early ones have converged better.

        ```python
        by_year = settled.f.div(settled.fbar, axis="index")
        early_selection = by_year.loc[1970:1975].mean()
        ```""",
)

april = pope_step(20000, 15457, 0.15, 0.25)[0]
exercise[6] = Exercise(
    right=april,
    lesson="An earlier catch needs fewer fish, since fewer had died before it.",
    mistakes={
        "That is the mid-year answer. The catch now comes after a quarter of the year.": n,
        "You gave the catch three quarters of a year of natural deaths. It faced only the first.":
            pope_step(20000, 15457, 0.15, 0.75)[0],
        "The survivors still face a whole year of natural deaths: a quarter, then three quarters.":
            (20000 * np.exp(0.0375) + 15457) * np.exp(0.0375),
    },
    nudge="Use the equation under *A pulse at another time*, with t = 0.25.",
    worked=f"""
        Only the catch's factor changes, and N is {april:,.0f} thousand instead of {n:,.0f}.

        ```python
        n_april = 20_000 * np.exp(0.15) + 15_457 * np.exp(0.15 * 0.25)
        ```""",
)

exercise[7] = Exercise(
    key_points=(
        "They have shown that the result does not depend on the first guess.",
        "Both assumed that fishing in 1996 was like that of earlier years, and this fixes the answer.",
        "If fishing had really eased or grown, both would be wrong alike.",
        "To test the value, they need information from outside the catches, such as a survey.",
    ),
    nudge="They started from different guesses. Which assumption did they share?",
    worked="""
        They have shown that the first guess does not matter. But both used the same rule, that
        fishing in 1996 was like that of the years before, and the rule is what fixes the answer.
        Had fishing really eased or grown, both would have been wrong by the same amount. They
        also share M, the catches, and the rule for the oldest age. To test the value they need
        something that the catches do not hold, such as a survey.""",
)
