"""Chapter 11: tuning with surveys."""

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.exercise import Exercise

exercise = {}

ratios = np.array([0.002, 0.003, 0.0015])
q = np.exp(np.log(ratios).mean())
exercise[1] = Exercise(
    right=50 / q,
    tolerance=0.005,
    lesson="The three years alone would give 17,000 to 33,000. That scatter is the survey's sigma.",
    mistakes={
        "You took the plain mean of the ratios. Average their logarithms.": 50 / ratios.mean(),
        "You divided the sums, which lets the largest year rule. Average the log ratios.": 50 * 60000 / 140,
        "The index is q times N, so divide it by q.": 50 * q,
    },
    nudge="Take the log of each index over its N. Average those, and undo the log.",
    worked=f"""
        q is {q:.5f}, which gives {50 / q:,.0f} thousand.

        ```python
        n_now = 50 / np.exp(np.log([20 / 10_000, 90 / 30_000, 30 / 20_000]).mean())
        ```""",
)

exercise[2] = Exercise(
    right=4000**0.8 * 9000**0.2,
    lesson="Half the scatter earns four times the weight.",
    mistakes={
        "Average the logarithms, not the numbers.": 5000,
        "The weight is one over sigma squared, not one over sigma.": 4000 ** (2 / 3) * 9000 ** (1 / 3),
        "That gives them equal weight.": 6000,
        "The precise survey should get the larger weight.": 4000**0.2 * 9000**0.8,
    },
    nudge="The sums of F are the same, so the weights are in the ratio of 1 / sigma squared.",
    worked="""
        The weights are as 4 to 1.

        ```python
        survivors = np.exp(0.8 * np.log(4000) + 0.2 * np.log(9000))
        ```""",
)

peels = pd.DataFrame({2003: [100, 90, 80, 60], 2002: [105, 99, 96, None], 2001: [120, 126, None, None]})
peels.index += 2000


def ends(table):
    return np.array([table.at[year, year] / table.at[year, 2003] for year in (2002, 2001)])


exercise[3] = Exercise(
    trial=lambda function: function(peels.copy()),
    right=lambda table: ends(table).mean() - 1,
    lesson="Only each peel's last year counts, because that is the one that advice was based on.",
    mistakes={
        "Take 1 away from each ratio.": lambda table: ends(table).mean(),
        "The full run is not a peel. Leave it out of the mean.": lambda table: (ends(table) - 1).sum() / 3,
        "The peel goes on top, and the full run below.": lambda table: (1 / ends(table)).mean() - 1,
    },
    nudge="The full run is the first column, `table.columns[0]`. Loop over the others.",
    worked="""
        ```python
        def mohn(table):
            full = table.columns[0]
            return np.mean([table.loc[y, y] / table.loc[y, full] - 1 for y in table.columns[1:]])
        ```""",
)

haddock = fl.load("icelandic_haddock")
both = fl.xsa(haddock)
alone = [fl.xsa(haddock.replace(surveys=[survey])).ssb[2014] for survey in haddock.surveys]
exercise[4] = Exercise(
    right=alone,
    lesson="Both lie outside the bootstrap's band. `fl.compare_methods(haddock)` shows whether the "
    "other methods find the same gap.",
    mistakes={
        "Give the spring survey first.": alone[::-1],
        "Both runs used both surveys. replace returns a new stock: pass that on.":
            [both.ssb[2014]] * 2,
    },
    nudge="Loop over `haddock.surveys`, and give each to `replace` in a list of one.",
    worked=f"""
        They give {alone[0]:,.0f} t and {alone[1]:,.0f} t.

        ```python
        two_stocks = [fl.xsa(haddock.replace(surveys=[one])).ssb.loc[2014] for one in haddock.surveys]
        ```""",
)


def catch_from(run):
    return fl.forecast(fl.carry_forward(run, 25_000), [fl.Effort(0.3)]).yields[2015]


exercise[5] = Exercise(
    right=catch_from(both),
    lesson="A tuned result is an assessment like any other, so all of chapters 04 to 06 applies.",
    mistakes={"That comes from the least-squares run. Use the XSA.": catch_from(fl.adapt(haddock))},
    nudge="As in chapter 04: `fl.carry_forward`, and then `fl.forecast` with one `fl.Effort`.",
    worked=f"""
        It is {catch_from(both):,.0f} t.

        ```python
        start = fl.carry_forward(fl.xsa(haddock), 25_000)
        advice = fl.forecast(start, [fl.Effort(0.3)]).yields.loc[2015]
        ```""",
)

exercise[6] = Exercise(
    nudge="The q of the past is lower than today's. What does today's index over that q give?",
    worked="""
        Today's index is divided by too small a q, so the stock comes out too large and F too low, and the
        quota is too high. The residuals may drift upwards over the converged years, though the tuning
        absorbs the drift at the end. A retrospective may show it too, as a positive rho. But a slow drift
        can leave rho near zero, as chapter 18 shows, so a quiet retrospective does not clear the index. A
        bootstrap would show nothing wrong.""",
    key_points=(
        "Catchability has risen, so today's index is divided by too small a q.",
        "The stock comes out too large, and F too low.",
        "A drift in the residuals, or a positive rho in a retrospective, may show it.",
        "The checks can miss it: a bootstrap shows nothing, and rho may stay near zero.",
    ),
)
