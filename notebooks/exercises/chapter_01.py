"""Chapter 01: simple back-calculation."""

import pandas as pd

import fishlib as fl
from fishlib.course.exercise import Exercise

cod, plaice = fl.load("icelandic_cod"), fl.load("north_sea_plaice")
exercise = {}

ADDED = "You added the share that dies. It is a share of the larger number, so divide by 1 - d."
ORDER = "You undid the natural deaths first. They came first, so they are undone last."


def run_back(step, catches):
    alive = 0
    for catch in catches:
        alive = step(alive, catch)
    return alive


n_11 = 1039 / 0.86
n_10 = (n_11 + 1176) / 0.86
exercise[1] = Exercise(
    right=n_10,
    lesson="Two steps back, each one an addition and a division.",
    mistakes={
        "That is the number at age 11. Go one more year back.": n_11,
        "You used the cod's 18%. For the plaice it is 14%.": (1039 / 0.82 + 1176) / 0.82,
        ADDED: (1039 * 1.14 + 1176) * 1.14,
        "The fish caught at age 11 had to survive two years of natural deaths, not one.":
            (1039 + 1176) / 0.86,
        "That is the number just before the fishing. Undo that year's natural deaths too.":
            n_11 + 1176,
    },
    nudge="Find the number at age 11 first. The share that survives natural deaths is 0.86.",
    worked=f"""
        At age 11 there were 1039 / 0.86 = {n_11:,.0f} thousand. Put back the catch at age 10 and
        divide again, which gives {n_10:,.0f} thousand.

        ```python
        n_10 = (1039 / 0.86 + 1176) / 0.86
        ```""",
)

exercise[2] = Exercise(
    right=1039 / 0.4 / 0.86,
    lesson="A smaller share caught means that more fish were there.",
    mistakes={
        "That is the number when the fishing began. Undo the natural deaths too.": 1039 / 0.4,
        "The catch is 40% of the fish, so divide by 0.4. You multiplied.": 1039 * 0.4 / 0.86,
        "You divided by the share that escaped. The catch is the 40%.": 1039 / 0.6 / 0.86,
        "That is age 10. The question stops at age 11.": (1039 / 0.4 / 0.86 + 1176) / 0.86,
    },
    nudge="If 1039 is 40% of the fish that were there, how many were there?",
    worked=f"""
        When the fishing began there were 1039 / 0.4 = {1039 / 0.4:,.1f} thousand. They were 86% of
        those alive on 1 January, which makes {1039 / 0.4 / 0.86:,.0f} thousand.

        ```python
        n_11 = 1039 / 0.4 / 0.86
        ```""",
)

exercise[3] = Exercise(
    trial=lambda function: function(plaice.cohort(1975), 0.14),
    right=lambda catches, d: fl.back_calculate(catches, d).n.iloc[0],
    lesson="It works on a plaice cohort too, with other ages and another d.",
    mistakes={
        "Your function always uses 0.82. Use 1 - d, so that it works for any stock.":
            lambda c, d: run_back(lambda n, catch: (n + catch) / 0.82, c[::-1]),
        "Your loop starts at the youngest age. Write: for age in reversed(catches.index):":
            lambda c, d: run_back(lambda n, catch: (n + catch) / (1 - d), c),
        ORDER: lambda c, d: run_back(lambda n, catch: n / (1 - d) + catch, c[::-1]),
        ADDED: lambda c, d: run_back(lambda n, catch: (n + catch) * (1 + d), c[::-1]),
        "Put brackets round 1 - d. Without them, Python divides by 1 and then takes d away.":
            lambda c, d: run_back(lambda n, catch: (n + catch) / 1 - d, c[::-1]),
        "Only one step was taken. If your return is inside the loop, move it left, so that it "
        "starts directly below the word for.":
            lambda c, d: c.iloc[-1] / (1 - d),
    },
    nudge="From the cell under *The whole cohort*, copy the three lines that start with `alive` or "
    "`for`, and indent each by four more spaces. Put `(1 - d)`, with its brackets, for 0.82. When "
    "the loop has ended, return `alive`.",
    worked="""
        Only the final value is wanted, so there is no need to store the others.

        ```python
        def recruitment(catches, d):
            alive = 0
            for age in reversed(catches.index):
                alive = (alive + catches.loc[age]) / (1 - d)
            return alive
        ```""",
)

lecture = pd.Series([2614, 16286, 13772, 15119, 12710, 7666, 2054, 512, 217, 103, 46], range(3, 14))
deaths_first = fl.back_calculate(lecture).n[3]
exercise[4] = Exercise(
    right=0.82 * deaths_first,
    lesson="That is 18% fewer, from the order of events alone.",
    mistakes={
        "That is the chapter's own result. Give what your loop found, and in the loop undo the "
        "natural deaths first, since they now come last.":
            deaths_first,
        "Your loop starts at the youngest age. Write: for age in reversed(catches.index):":
            run_back(lambda n, catch: n / 0.82 + catch, lecture),
        "Going back in time the number must grow: divide by 0.82.":
            run_back(lambda n, catch: n * 0.82 + catch, lecture[::-1]),
    },
    nudge=r"Forwards it is $N_{a+1} = (N_a - C_a) \times 0.82$. Solve that for $N_a$, and make "
    "it the step in the loop of *The whole cohort*. Leave out the two lines that start with `n`.",
    worked=f"""
        Backwards, divide by 0.82 first and then add the catch. That gives
        {0.82 * deaths_first:,.0f} thousand, exactly 0.82 times the chapter's answer: each fish in
        the catch now had one round of natural deaths fewer to survive.

        ```python
        catches = all_caught.catch
        alive = 0
        for age in reversed(catches.index):
            alive = alive / 0.82 + catches.loc[age]
        recruits_fished_first = alive
        ```""",
)


def ever_caught(catches):
    return catches.sum() / fl.back_calculate(catches, 0.18, 0.5).n[3]


share = ever_caught(cod.cohort(1983))
exercise[5] = Exercise(
    right=share,
    tolerance=0.01,
    lesson="The fleet took about half of this cohort, and nature nearly all of the rest.",
    mistakes={
        "That is the percentage. Give it as a share from 0 to 1.": 100 * share,
        "Upside down: divide the catch by the recruits.": 1 / share,
        "That is the cohort that was three in 1983. We want the one born then.":
            ever_caught(cod.cohort(1980)),
        "You divided by N summed over all ages, which counts a fish once for each year it lived.":
            cod.cohort(1983).sum() / fl.back_calculate(cod.cohort(1983), 0.18, 0.5).n.sum(),
    },
    nudge="`cod.cohort(1983)` gives the catches, and `.sum()` adds them. Give those catches to "
    "`fl.back_calculate`, as under *A better guess*, and call the result `sizes`. The recruits are "
    "then `sizes.n.loc[3]`.",
    worked=f"""
        Divide the sum of the catches by the number at age 3, which gives {share:.3f}.

        ```python
        strong = cod.cohort(1983)
        sizes = fl.back_calculate(strong, natural_deaths=0.18, caught_last=0.5)
        share_ever_caught = strong.sum() / sizes.n.loc[3]
        ```""",
)

exercise[6] = Exercise(
    key_points=(
        "The recruits, like every other N, come out a fifth too low.",
        "The share caught does not change, since the catch and N are too low by the same factor.",
        "Nothing warns us: the results look like those of a smaller stock.",
    ),
    nudge="Try `fl.back_calculate(cod.cohort(1974))` in one new cell, and "
    "`fl.back_calculate(0.8 * cod.cohort(1974))` in another. Which columns differ?",
    worked="""
        Every N is a sum of catches, each multiplied by some factor. If all the catches are a fifth
        too low, then so is every N, the recruits included. The share caught is a catch divided by
        an N, so the error cancels and the share is right. Nothing warns us: the results are those
        of a smaller stock, fished just as hard. Misreporting that *changes* over the years is
        worse, since it also puts false trends into the stock.""",
)
