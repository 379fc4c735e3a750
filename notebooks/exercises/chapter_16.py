"""Chapter 16: state-space models."""

from functools import cache

import numpy as np
from scipy.optimize import minimize

import fishlib as fl
from fishlib.course.exercise import Exercise
from fishlib.course.when_needed import WhenNeeded

exercise = {}

exercise[1] = Exercise(
    right=5 + 0.3**2 / (0.3**2 + 0.6**2),
    lesson="Twice the sd means a quarter of the weight.",
    mistakes={
        "You weighted by 1 / sd. The weight is 1 / sd squared.": 5 + 0.3 / (0.3 + 0.6),
        "Your weights are swapped. The witness with the smaller sd counts for more.": 5.8,
        "That is the plain mean. Give each witness the weight 1 / sd squared.": 5.5,
        "That is the survey's share. Go that share of the way from 5.0 to 6.0.": 0.2,
    },
    nudge="The model says 5.0 and the survey 6.0. Find each one's weight, then the survey's share.",
    worked="""
        The weights are 11.1 for the model and 2.78 for the survey. The survey's share is 0.2, so
        the state is 5.2.

        ```python
        best_state = (5.0 / 0.3**2 + 6.0 / 0.6**2) / (1 / 0.3**2 + 1 / 0.6**2)
        ```""",
)

fine = np.log(50 / (2 * np.pi)) / 2
exercise[2] = Exercise(
    right=3 + fine,
    tolerance=0.004,
    lesson="A sharper bend would mean a narrower hill, less area and a larger NLL.",
    mistakes={
        "That is the best cost alone. Add the fine for the hill's narrowness.": 3.0,
        "You took the fine away. A narrow hill has less area, so it is added.": 3 - fine,
        "You left out the half, which comes from the square root.": 3 + 2 * fine,
        "Divide the bend by 2 pi before you take the log.": 3 + np.log(50) / 2,
        "Use the natural logarithm, np.log, and not that to base 10.": 3 + fine / np.log(10),
    },
    nudge="The NLL is the best cost plus half the natural log of H / (2 pi).",
    worked=f"""
        The fine is half of ln({50 / (2 * np.pi):.2f}), or {fine:.3f}, so the NLL is {3 + fine:.3f}.

        ```python
        laplace_nll = 3.0 + np.log(50 / (2 * np.pi)) / 2
        ```""",
)

exercise[3] = Exercise(
    right=120_000 / np.exp(0.5),
    tolerance=0.012,  # 1.96 standard errors are as good as 2
    lesson="The interval is lopsided: it reaches further above the estimate than below it.",
    mistakes={
        "The error is that of the log. Divide by exp(2 * 0.25), and do not subtract.": 60_000,
        "That is one standard error. A 95% interval needs two.": 120_000 / np.exp(0.25),
        "That is the upper end. Divide by the factor.": 120_000 * np.exp(0.5),
        "That is the log of the lower end. Take np.exp of it.": np.log(120_000) - 0.5,
    },
    nudge="Go down two standard errors on the log scale. In tonnes, that divides by a factor.",
    worked=f"""
        The factor is exp(0.5) = {np.exp(0.5):.2f}, so the interval runs from
        {120_000 / np.exp(0.5):,.0f} to {120_000 * np.exp(0.5):,.0f} t.

        ```python
        lower_end = 120_000 / np.exp(2 * 0.25)
        ```""",
)

flounder = fl.load("cape_cod_yellowtail_flounder")


def walk_sds(survey, weight):
    """By another road than the chapter's: the changes of the log index are jointly normal."""
    changes = np.diff(np.log((survey.index * weight).sum(axis="columns")))
    own, neighbours = np.eye(len(changes)), np.eye(len(changes), k=1) + np.eye(len(changes), k=-1)

    def nll(logs):
        process, observation = np.exp(2 * logs)
        covariance = (process + 2 * observation) * own - observation * neighbours
        log_det = np.linalg.slogdet(2 * np.pi * covariance)[1]
        return (changes @ np.linalg.solve(covariance, changes) + log_det) / 2

    return np.exp(minimize(nll, np.log([0.2, 0.4])).x)


spring, autumn = (walk_sds(survey, flounder.stock_weight) for survey in flounder.surveys)
exercise[4] = Exercise(
    right=autumn[1],
    tolerance=0.012,
    lesson="We learned how noisy a survey is without ever seeing the true stock.",
    mistakes={
        "That is the process sd. The observation sd is the second.": autumn[0],
        "That is the spring survey's. Your score must use the autumn data.": spring[1],
        "That is the log of the sd. Take np.exp of it.": np.log(autumn[1]),
        "You summed the numbers. Multiply by flounder.stock_weight first.":
            walk_sds(flounder.surveys[1], 1)[1],
    },
    nudge="Make the log index as at the top of the chapter. Then copy `score`, with the new data.",
    worked=f"""
        The observation sd is {autumn[1]:.2f}, against {spring[1]:.2f} in spring.

        ```python
        autumn = (flounder.surveys[1].index * flounder.stock_weight).sum(axis="columns")
        autumn_data = np.log(autumn).to_numpy()


        def autumn_score(log_sds):
            return nll(autumn_data, np.exp(log_sds[0]), np.exp(log_sds[1]))


        autumn_sd = np.exp(minimize(autumn_score, np.log([0.2, 0.4])).x[1])
        ```""",
)


haddock = fl.load("icelandic_haddock")


@cache
def plain_run():
    return fl.state_space(haddock)


@cache
def leave_one_out():
    low, both, high = plain_run().interval("ssb").loc[2014]
    spring_only, autumn_only = (fl.state_space(haddock.replace(surveys=[s])) for s in haddock.surveys)
    grouped = fl.state_space(autumn_only.stock, sd_breaks=(3, 8), q_plateau_age=6)
    return Exercise(
        right=autumn_only.ssb[2014],
        tolerance=0.004,
        lesson="That is far outside the interval of the full run. The two surveys disagree.",
        mistakes={
            "You kept the spring survey. Keep the autumn one, haddock.surveys[1].":
                spring_only.ssb[2014],
            "That is the model with groups. Leave out sd_breaks and q_plateau_age.":
                grouped.ssb[2014],
            "That is the run with both surveys. Fit the stock that replace gives back.": both,
            "That is the whole biomass. Use .ssb.": autumn_only.biomass[2014],
        },
        nudge="`haddock.surveys` has the spring survey first. List the one that you want to keep.",
        worked=f"""
            The autumn survey alone gives {autumn_only.ssb[2014]:,.0f} t, and the spring survey alone
            {spring_only.ssb[2014]:,.0f} t. With both, the interval was {low:,.0f} to {high:,.0f} t.
            So the full run is a compromise between two surveys that disagree, and a report should say
            so. The NLLs cannot choose between these runs, since they are fitted to different data.

            ```python
            autumn_only = haddock.replace(surveys=[haddock.surveys[1]])
            without_spring = fl.state_space(autumn_only).ssb[2014]
            ```""",
    )


@cache
def higher_m():
    _, both, high = plain_run().interval("ssb").loc[2014]
    high_m = fl.state_space(haddock.replace(m=0.4))
    factor = high_m.ssb[2014] / both
    return Exercise(
        right=factor,
        tolerance=0.005,
        lesson="An interval covers the errors that the model knows of. A wrong M is not among them.",
        mistakes={
            "Upside down: divide the new spawning stock by the old.": 1 / factor,
            "That is the spawning stock. Divide it by that with M = 0.2.": high_m.ssb[2014],
            "That is the rise in percent. Give the factor, new over old.": 100 * (factor - 1),
        },
        nudge="`haddock.replace(m=0.4)` makes the stock. Fit it, and pick `.ssb[2014]`.",
        worked=f"""
            The factor is {factor:.2f}. That makes {high_m.ssb[2014]:,.0f} t, where the first interval
            ends at {high:,.0f} t. So it is outside: the interval never allowed for another M.

            ```python
            high_m = fl.state_space(haddock.replace(m=0.4))
            m_factor = high_m.ssb[2014] / fl.state_space(haddock).ssb[2014]
            ```""",
    )


exercise[5] = WhenNeeded(leave_one_out)
exercise[6] = WhenNeeded(higher_m)

exercise[7] = Exercise(
    nudge="Think of the cod, of the flounder, and of what the intervals take for granted.",
    worked="""
        Ask for the NLL from other starts, since a search converges at a false optimum too. Ask for
        F at age: are the extra fish old ones that neither fleet nor survey sees? Ask for the sds,
        because one near zero can make the intervals too narrow, and for the fitted catch beside the
        reported one. Then ask for the retrospective and the leave-one-out runs. A doubling in one
        year is itself a sign that the intervals miss something. And there is plenty to argue about:
        people still chose M, the data, and which ages share a parameter.""",
    key_points=(
        "A search can converge at a false optimum, so ask for the NLL from other starts.",
        "Ask for F at age and the sds: look for old fish that nothing sees, and for an sd near zero.",
        "Ask for the retrospective and the leave-one-out runs.",
        "The intervals hold only if the model does, and people chose M, the data and the groups.",
    ),
)
