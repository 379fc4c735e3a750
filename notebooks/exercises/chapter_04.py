"""Chapter 04: predicting stock and catch."""

import numpy as np

import fishlib as fl
from fishlib.course.exercise import Exercise
from fishlib.equations import share_caught

haddock = fl.load("icelandic_haddock")
given = haddock.published["prediction_input_2011"]
f_now = given.fishing_mortality_2010.loc[4:7].mean()
earlier = fl.Population(
    given.stock_numbers_2010, 2010, m=0.2, selection=given.fishing_mortality_2010,
    catch_weight=given.catch_weight_2010, stock_weight=given.stock_weight_2011,
    maturity=given.maturity, recruitment=100_000, plus_group=True, fbar_ages=(4, 7),
)
start = earlier.replace(n=fl.forecast(earlier, [fl.Effort(f_now)] * 2).n.loc[2011], year=2011)
past = fl.vpa(haddock.between(1979, 2010).with_plus_group(9), given.fishing_mortality_2010)
exercise = {}

exercise[1] = Exercise(
    right=1300 * np.exp(-0.7),
    lesson="A plus group has two sources: the age below, and itself.",
    mistakes={
        "Those are only the newcomers. The plus group's own survivors stay in it.": 800 * np.exp(-0.7),
        "Those are only its own survivors. The survivors of age 6 join them.": 500 * np.exp(-0.7),
        "You left out M. Survival is exp(-Z), with Z = F + M.": 1300 * np.exp(-0.5),
        "The fish that were already in the plus group die too.": 800 * np.exp(-0.7) + 500,
        "The minus sign must cover M too, so it needs brackets: np.exp(-(F + M)).":
            1300 * np.exp(-0.5 + 0.2),
    },
    nudge="Which fish will be 7 or older next year? Each of them has to survive this one.",
    worked=f"""
        Both groups survive with the share exp(-0.7), which leaves {1300 * np.exp(-0.7):.0f} thousand.

        ```python
        plus_group = (800 + 500) * np.exp(-0.7)
        ```""",
)

caught = 69052 * share_caught(0.3 * 0.742, 0.2)
exercise[2] = Exercise(
    right=caught * 1.092,
    tolerance=0.004,
    lesson="Selection gives F at age, the catch equation gives numbers, and weight gives tonnes.",
    mistakes={
        "Those are thousands of fish. Multiply by their weight.": caught,
        "You used the weight in the stock. A catch is weighed with catch weights.": caught * 0.757,
        "You used mean F as it stands. F at age 4 is mean F times selection.":
            69052 * share_caught(0.3, 0.2) * 1.092,
        "You counted all deaths. Only F / Z of them are catch.":
            69052 * (1 - np.exp(-0.4226)) * 1.092,
    },
    nudge="First find F at age 4. Then use the catch equation with M = 0.2.",
    worked=f"""
        F is 0.3 × 0.742 = 0.2226, which catches {caught:,.0f} thousand fish. They weigh
        {caught * 1.092:,.0f} t.

        ```python
        F = 0.3 * 0.742
        tonnes_age_4 = F / (F + 0.2) * (1 - np.exp(-F - 0.2)) * 69_052 * 1.092
        ```""",
)

twice = fl.forecast(start, [fl.Quota(50_000)] * 2)
exercise[3] = Exercise(
    right=twice.fbar[2012],
    tolerance=0.004,
    lesson="The same quota takes a different F each year, as the stock changes under it.",
    mistakes={
        "That is the F of 2011. Give the forecast two targets, and pick 2012 with .fbar.loc[2012].":
            twice.fbar[2011],
        "That is the mean over all ages. Mean F is over ages 4-7: use .fbar.loc[2012].":
            twice.f.loc[2012].mean(),
    },
    nudge="`fl.forecast` takes `start` and a list with one target a year, here two of "
    "`fl.Quota(50_000)`. Give the result a name. Its `.fbar` is a Series by year.",
    worked=f"""
        It takes {twice.fbar[2011]:.3f} in 2011, and {twice.fbar[2012]:.3f} in 2012.

        ```python
        two_years = fl.forecast(start, [fl.Quota(50_000), fl.Quota(50_000)])
        f_in_2012 = two_years.fbar.loc[2012]
        ```""",
)

logs = np.log(past.recruits.loc[:2007])
under = fl.simulate(
    start.replace(recruitment=fl.ConstantRecruitment(np.exp(logs.mean()), logs.std())),
    fl.rules.ConstantF(f_now), years=6, replicates=1000, seed=1, start_cv=0.2, implementation_cv=0.1,
).ssb < 70_000
risk = under.loc[2014].mean()
exercise[4] = Exercise(
    right=risk,
    tolerance=0.02,
    lesson="A probability from a simulation is just a count of futures.",
    mistakes={
        "That is the number of futures. Use .mean() in place of .sum().": 1000 * risk,
        "That is the percentage. Give it as a share from 0 to 1.": 100 * risk,
        "That is the chance of being above the limit. The sign for under is <.": 1 - risk,
        "You averaged over all the years. Pick the row first, with futures.ssb.loc[2014].":
            under.mean(axis=None),
    },
    nudge="`futures.ssb.loc[2014]` holds one spawning stock for each future. Compare it with "
    "`70_000`, and take the `.mean()` of the Trues and Falses.",
    worked=f"""
        It is under the limit in {1000 * risk:.0f} of the 1000 futures.

        ```python
        too_low = futures.ssb.loc[2014] < 70_000
        risk = too_low.mean()
        ```""",
)

own = fl.forecast(fl.carry_forward(past, 25_000), [fl.Effort(0.35)])
exercise[5] = Exercise(
    right=own.yields[2011],
    lesson="These few lines take any assessment to a forecast.",
    mistakes={
        "Those are thousands of fish. The tonnes are in .yields.": own.catch.loc[2011].sum(),
        "That is the spawning stock. The catch is in .yields.": own.ssb[2011],
        "That comes from start, the institute's figures. Carry our own VPA forward.":
            fl.forecast(start, [fl.Effort(0.35)]).yields[2011],
    },
    nudge="Begin with `mine = fl.carry_forward(past, 25_000)`. Give that to `fl.forecast` in place "
    "of `start`, with a list of one `fl.Effort`. The result's `.yields` is a Series by year.",
    worked=f"""
        The catch is {own.yields[2011]:,.0f} t. It differs a little from what `start` gives, since
        `carry_forward` averages selection and weights over three years.

        ```python
        mine = fl.carry_forward(past, recruitment=25_000)
        one_year = fl.forecast(mine, [fl.Effort(0.35)])
        my_catch = one_year.yields.loc[2011]
        ```""",
)

exercise[6] = Exercise(
    nudge="The true stock is `smaller = start.replace(n=start.n / 1.25)`. The plan was 45,000 t at "
    "a mean F of 0.324. Look at `fl.forecast(smaller, [fl.Quota(45_000)])`, and then at "
    "`fl.forecast(smaller, [fl.Effort(0.324)])`.",
    worked="""
        With a quota, the catch is as planned, but it comes from a smaller stock. F is then more
        than a quarter above the plan, since the catch curve flattens, and the fish pay for our
        error. With F set directly, the catch falls a fifth short of the forecast, the stock is
        fished just as hard as intended, and the fleet pays. In practice days at sea control F
        only loosely, which is why most stocks have quotas, and why those need a margin.""",
    key_points=(
        "With a quota, the catch is as planned, but it comes from a smaller stock.",
        "F is then higher than planned, so the stock pays for the error.",
        "With F set directly, the stock is fished as hard as intended.",
        "The catch then falls short of the forecast, so the fleet pays.",
    ),
)
