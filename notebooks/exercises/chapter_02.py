"""Chapter 02: virtual population analysis."""

import numpy as np

import fishlib as fl
from fishlib.course.exercise import Exercise
from fishlib.equations import exact_step, share_caught

cod = fl.load("icelandic_cod").between(1974, 1979)
guess = [0.1, 0.2, 0.3, 0.4, 0.5] + [0.6] * 7
run = fl.vpa(cod, guess, oldest_from=(10, 13))
high = fl.vpa(cod.replace(m=0.3), guess, oldest_from=(10, 13))
exercise = {}

ALL_DEATHS = "You used the share that dies of all causes. Only F / Z of those deaths are catch."
NO_M = "You left out M. Natural deaths compete with the fleet, so use Z = F + M."
RATE = "F is a rate, not the share caught. With Z = F + M, the share is F / Z * (1 - np.exp(-Z))."

exercise[1] = Exercise(
    right=5000 * share_caught(0.4, 0.2),
    lesson="So F = 0.4 catches about 30% of the fish, not 40%.",
    mistakes={
        ALL_DEATHS: 5000 * (1 - np.exp(-0.6)),
        NO_M: 5000 * (1 - np.exp(-0.4)),
        RATE: 5000 * 0.4,
        "Those are the survivors. The question asks for the catch.": 5000 * np.exp(-0.6),
        "The exponent needs Z, not F.": 5000 * 0.4 / 0.6 * (1 - np.exp(-0.4)),
    },
    nudge="First find Z. How many die in all, and what share of the deaths does fishing cause?",
    worked=f"""
        Z is 0.6, so {5000 * (1 - np.exp(-0.6)):,.0f} thousand die. Fishing causes 0.4 / 0.6 of
        the deaths, which is {5000 * share_caught(0.4, 0.2):,.0f} thousand.

        ```python
        caught = 0.4 / 0.6 * (1 - np.exp(-0.6)) * 5000
        ```""",
)

share = share_caught(0.21, 0.2)
exercise[2] = Exercise(
    right=13772 / share,
    tolerance=0.004,
    lesson="This is the cohort of chapter 01. There we found 88,160, with natural deaths first.",
    mistakes={
        "You multiplied. The catch is a share of N, so divide it by that share.": 13772 * share,
        ALL_DEATHS: 13772 / (1 - np.exp(-0.41)),
        NO_M: 13772 / (1 - np.exp(-0.21)),
        RATE: 13772 / 0.21,
    },
    nudge="Work out the share caught at F = 0.21. The catch is that share of N.",
    worked=f"""
        The share caught is {share:.4f}, so N is {13772 / share:,.0f} thousand.

        ```python
        n_age_5 = 13772 / (0.21 / 0.41 * (1 - np.exp(-0.41)))
        ```""",
)


def f_from(year, age):
    return exact_step(run.n.loc[year, age], cod.catch.loc[1977, 5], 0.2)[1]


exercise[3] = Exercise(
    right=run.f.loc[1977, 5],
    tolerance=0.004,
    lesson="The survivors are one year down and one age to the right.",
    mistakes={
        "You took age 5 in 1978, which is another cohort. The survivors are a year older.":
            f_from(1978, 5),
        "You took age 6 in 1977, which is another cohort. The survivors are in the next year.":
            f_from(1977, 6),
        "You gave N at the start of 1977. solve_f needs the survivors, at the end of the year.":
            f_from(1977, 5),
        "That is Z. Take M away.": run.f.loc[1977, 5] + 0.2,
        "Your run is the one with M = 0.3, from exercise 5. Choose Run All Above Selected Cell from "
        "the Run menu, and then run this cell again.":
            exact_step(high.n.loc[1978, 6], cod.catch.loc[1977, 5], 0.2)[1],
        "That is F for an M of 0.3. Write M = 0.2 on a line above your answer, and give solve_f "
        "only the catch and the survivors.":
            exact_step(run.n.loc[1978, 6], cod.catch.loc[1977, 5], 0.3)[1],
    },
    nudge="`solve_f` needs two numbers: first the catch, which is `cod.catch.loc[1977, 5]`, and then "
    "the survivors, from `run.n`. How old are these fish on 1 January 1978?",
    worked=f"""
        The survivors are the six-year-olds of 1978, and F is {run.f.loc[1977, 5]:.3f}.

        ```python
        f_age_5 = solve_f(cod.catch.loc[1977, 5], run.n.loc[1978, 6])
        ```""",
)

exercise[4] = Exercise(
    trial=lambda function: function(
        run.n.loc[1976], run.f.loc[1976], 0.3, cod.catch_weight.loc[1976]
    ),
    right=lambda n, f, m, w: (share_caught(f, m) * n * w).sum(),
    lesson="You will use this sum to predict catches in chapter 04.",
    mistakes={
        "That is the catch in thousands of fish. Multiply each age by its weight.":
            lambda n, f, m, w: (share_caught(f, m) * n).sum(),
        "That is one value for each age. Call them tonnes, and return tonnes.sum().":
            lambda n, f, m, w: share_caught(f, m) * n * w,
        "Thousands times kg is already tonnes, so do not divide by 1000.":
            lambda n, f, m, w: (share_caught(f, m) * n * w).sum() / 1000,
        "Your function always uses M = 0.2. Use the M that it is given.":
            lambda n, f, m, w: (share_caught(f, 0.2) * n * w).sum(),
        "weight.sum() adds up only the weights. Put the whole product in brackets before .sum().":
            lambda n, f, m, w: share_caught(f, m) * n * w.sum(),
        "Python reads F / F + M as (F / F) + M. Write F / (F + M).":
            lambda n, f, m, w: (1 + m * (1 - np.exp(-f - m)) * n * w).sum(),
        "Two pairs of brackets are missing. Write F / (F + M), and put the whole product in brackets "
        "before .sum(), or only the weights are added up.":
            lambda n, f, m, w: 1 + m * (1 - np.exp(-f - m)) * n * w.sum(),
        ALL_DEATHS: lambda n, f, m, w: ((1 - np.exp(-f - m)) * n * w).sum(),
    },
    nudge="With `Z = F + M`, the catch at each age is `F / Z * (1 - np.exp(-Z)) * n`, in thousands. "
    "Multiply that by `weight`, call the result `tonnes`, and add it up with `tonnes.sum()`.",
    worked="""
        Each age has its own weight, so multiply before you add.

        ```python
        def tonnes_caught(n, F, M, weight):
            Z = F + M
            catch = F / Z * (1 - np.exp(-Z)) * n
            tonnes = catch * weight
            return tonnes.sum()
        ```""",
)

factors = high.recruits / run.recruits
exercise[5] = Exercise(
    right=factors[1974],
    tolerance=0.005,
    lesson="Unlike an error in the last F, an error in M grows as we go back.",
    mistakes={
        "Upside down: divide the new recruits by the old.": 1 / factors[1974],
        "Both runs have the same M. Give fl.vpa the stock cod.replace(m=0.3), and call the result "
        "high_m. If you called it run, choose Run All Above Selected Cell from the Run menu too.": 1,
        "That is the factor for 1979. The question asks about 1974.": factors[1979],
        "Those are the recruits. Divide them by run.recruits.loc[1974].":
            high.recruits[1974],
        "That is the rise in percent. Give the factor, new over old.": 100 * (factors[1974] - 1),
    },
    nudge="Copy the call of `fl.vpa` under *The library agrees*. Put `high_m` for `run`, and "
    "`cod.replace(m=0.3)` for `cod`. Its recruits of 1974 are `high_m.recruits.loc[1974]`.",
    worked=f"""
        The factor is {factors[1974]:.2f}. More natural deaths mean that more fish were needed to
        give the same catches. Those catches are then a smaller share, so mean F in 1974 falls
        from {run.fbar[1974]:.2f} to {high.fbar[1974]:.2f}.

        ```python
        high_m = fl.vpa(cod.replace(m=0.3), f_last=guess, oldest_from=(10, 13))
        factor = high_m.recruits.loc[1974] / run.recruits.loc[1974]
        ```""",
)

exercise[6] = Exercise(
    right=0.6 * 180 / 150 * 0.45,
    tolerance=0.015,
    lesson="Effort sets the level, and selection shares it among the ages.",
    mistakes={
        "That is mean F. Multiply by the selection at age 4.": 0.6 * 180 / 150,
        "More effort means a higher F. Your ratio is upside down.": 0.6 * 150 / 180 * 0.45,
        "That assumes no change in effort.": 0.6 * 0.45,
    },
    nudge="First scale mean F by the change in effort. Then use F = mean F times selection.",
    worked="""
        Effort rose by a factor of 1.2, so mean F is 0.72. Age 4 gets 0.45 of that, or 0.324.

        ```python
        f_age_4 = 0.60 * 180 / 150 * 0.45
        ```""",
)

exercise[7] = Exercise(
    key_points=(
        "Ask what F was assumed for the last year.",
        "A guess that is too low would itself make F seem to fall and the stock seem to grow.",
        "A perfect fit is no evidence, since every guess fits the catches perfectly.",
        "Ask for evidence from outside the catches, such as a survey or a record of effort.",
    ),
    nudge="Go to the slider in the answer to *How much does the guess matter?* Set it to a low value, "
    "and describe the last two years of the picture.",
    worked="""
        Ask what F was assumed for the last year, and on what evidence. A low guess produces just
        this picture: F falls towards the guess, and the stock rises, since the same catch is now a
        smaller share of it. The perfect fit says nothing, because every guess fits perfectly. Ask
        for runs with other guesses, and for something from outside the catches, such as a survey
        or a record of effort, that shows that fishing really has eased.""",
)
