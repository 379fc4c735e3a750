"""Chapter 09: how wrong can a VPA be?"""

import numpy as np

import fishlib as fl
from fishlib.course.exercise import Exercise

exercise = {}

exercise[1] = Exercise(
    right=50 * np.exp(-1.4),
    tolerance=0.01,
    lesson="Only the sum of F counts, not the order of the years.",
    mistakes={
        "You used Z. Natural deaths do not shrink the error: only F does.": 50 * np.exp(-2),
        "You used the mean of F. Each year shrinks it again, so use the sum.": 50 * np.exp(-1.4 / 3),
        "Give it in percent, not as a share.": 0.5 * np.exp(-1.4),
    },
    nudge="Each year back multiplies the error by exp(-F).",
    worked=f"""
        The sum of F is 1.4, which leaves {50 * np.exp(-1.4):.1f}%.

        ```python
        percent_left = 50 * np.exp(-(0.3 + 0.5 + 0.6))
        ```""",
)

exercise[2] = Exercise(
    right=np.log(8) / 0.15,
    tolerance=0.011,
    lesson="Few catch tables have that many ages, so such a VPA never really converges.",
    mistakes={
        "You used Z. Only F shrinks the error.": np.log(8) / 0.35,
        "Use the natural logarithm.": np.log10(8) / 0.15,
    },
    nudge="Solve 40 exp(-0.15 t) = 5 for t, by taking logarithms.",
    worked=f"""
        The error must shrink eightfold, which takes {np.log(8) / 0.15:.1f} years.

        ```python
        years_back = np.log(40 / 5) / 0.15
        ```""",
)

exercise[3] = Exercise(
    right=[0.8, 1],
    lesson="A steady share of missing catch scales N and leaves F alone. A changing share would not.",
    mistakes={
        "That is upside down. Divide the reported run by the true one.": [1.25, 1],
        "The true catch is the table over 0.8, which is not the table times 1.2.": [1 / 1.2, 1],
        "Give the spawning stock first.": [1, 0.8],
    },
    nudge="The true stock is `cod.replace(catch=cod.catch / 0.8)`.",
    worked="""
        F depends only on the ratios between catches, and those have not changed.

        ```python
        reported = fl.vpa(cod, f_last=0.4)
        true = fl.vpa(cod.replace(catch=cod.catch / 0.8), f_last=0.4)
        shares = [reported.ssb[2000] / true.ssb[2000], reported.fbar[2000] / true.fbar[2000]]
        ```""",
)

cod = fl.load("icelandic_cod").between(1985, 2020)
many = fl.vpa_replicates(cod, catch_cv=0.2, replicates=1000, seed=1, f_last=0.4)
two = many.recruits.loc[[1995, 2020]]
cvs = (two.std(axis=1) / two.mean(axis=1)).to_numpy()
exercise[4] = Exercise(
    right=cvs,
    tolerance=0.03,
    lesson="The cohort of 2020 rests on one catch. That of 1995 rests on twelve, whose errors partly cancel.",
    mistakes={
        "Those are standard deviations. Divide each by its mean.": two.std(axis=1).to_numpy(),
        "Give them as shares, not percentages.": 100 * cvs,
    },
    nudge="`many.recruits.loc[1995]` has a value for each run. A CV is `.std()` over `.mean()`.",
    worked=f"""
        They are {cvs[0]:.3f} and {cvs[1]:.3f}.

        ```python
        recruit_cvs = [many.recruits.loc[y].std() / many.recruits.loc[y].mean() for y in [1995, 2020]]
        ```""",
)

exercise[5] = Exercise(
    nudge="Which errors did they vary, and which did all their runs share?",
    worked="""
        They varied the two errors that fade or cancel. Every run had the same M, and took the reported
        catches to be right on average. An M that is off by 0.1 moves
        the cod of 1990 by more than 10% on its own,
        and missing catches move them in proportion. They have shown that the stock of 1990 is precise, given
        those assumptions. They have not shown that it is accurate.""",
    key_points=(
        "They varied only the errors that fade or cancel.",
        "All their runs share one M, and a wrong M does not fade.",
        "Catches that were never reported would move every run alike.",
        "Runs that agree show that the answer is precise, not that it is right.",
    ),
)
