"""Chapter 17: reference points and advice."""

import warnings

import numpy as np

import fishlib as fl
from fishlib.course.exercise import Exercise

run = fl.xsa(fl.load("north_sea_saithe"))
with warnings.catch_warnings(action="ignore", category=UserWarning):  # the chapter shows it
    start = fl.carry_forward(run, fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick"))
exercise = {}

bpa = 80_000 * np.exp(1.645 * 0.3)
exercise[1] = Exercise(
    right=bpa,
    lesson="A poorer assessment needs a wider margin, and so costs catch.",
    mistakes={
        "That is for the usual sigma of 0.2. This stock's is 0.3.": 80_000 * np.exp(1.645 * 0.2),
        "The error is a factor, so the margin needs exp().": 80_000 * (1 + 1.645 * 0.3),
        "Bpa lies over Blim, so the exponent is positive.": 80_000 * np.exp(-1.645 * 0.3),
        "1.96 leaves 2.5% on each side. We want 5% on one side: 1.645.": 80_000
        * np.exp(1.96 * 0.3),
        "That is a margin of one sigma. Multiply sigma by 1.645.": 80_000 * np.exp(0.3),
    },
    nudge="The margin is 1.645 standard deviations on the scale of logarithms.",
    worked=f"""
        The factor is {bpa / 80_000:.3f}, so Bpa is {bpa:,.0f} t.

        ```python
        its_bpa = 80_000 * np.exp(1.645 * 0.3)
        ```""",
)

exercise[2] = Exercise(
    right=0.36 * 120 / 150,
    lesson="First cap the target, and then let the rule lower it.",
    mistakes={
        "The peak is too risky here. Fmsy is the lower of the peak and Fp05.": 0.5 * 120 / 150,
        "That is Fmsy. The stock is under the trigger, so the rule lowers it.": 0.36,
        "That is the peak. Cap it by Fp05, and then apply the rule.": 0.5,
        "The line runs down to a stock of zero, and not to Blim.": 0.36 * 20 / 50,
    },
    nudge="Two steps: which F is Fmsy, and what share of the trigger is the stock?",
    worked="""
        Fp05 is under the peak, so Fmsy is 0.36. The stock is 0.8 of the trigger, which gives 0.288.

        ```python
        advised = min(0.50, 0.36) * 120_000 / 150_000
        ```""",
)

STOCKS = np.array([[90.0, 140, 160, 95, 80], [150, 170, 120, 130, 110], [105, 99, 125, 180, 200]])
exercise[3] = Exercise(
    trial=lambda function: function(STOCKS.copy(), 100),
    right=lambda ssb, limit: (ssb < limit).mean(),
    lesson="Always ask which risk is meant. That of ever being under the limit grows with the years.",
    mistakes={
        "That is the share of years that are safe. Turn the comparison round.": lambda ssb, limit: (
            ssb >= limit
        ).mean(),
        "That is a count. Divide by the number of values, or use .mean().": lambda ssb, limit: (
            ssb < limit
        ).sum(),
        "That is the share of futures that are ever under the limit. Count every year.": lambda ssb, limit: (
            (ssb < limit).any(axis=0).mean()
        ),
        "Give a share from 0 to 1, and not a percentage.": lambda ssb, limit: (
            100 * (ssb < limit).mean()
        ),
    },
    nudge="`ssb < limit` is a table of True and False, and True counts as 1.",
    worked="""
        The mean of ones and zeros is the share of ones.

        ```python
        def risk(ssb, limit):
            return (ssb < limit).mean()
        ```""",
)


def risk_at(**settings):
    return fl.long_term(start, 0.65, limit=run.ssb.min(), seed=1, **settings).risk.iloc[0]


ERROR = {"f_cv": 0.212, "f_autocorrelation": 0.423}
TRIGGER = run.ssb.min() * np.exp(1.645 * 0.2)
in_runs = risk_at(trigger=TRIGGER, autocorrelation=0.7, **ERROR)
one_by_one = risk_at(trigger=TRIGGER, **ERROR)
exercise[4] = Exercise(
    right=in_runs,
    tolerance=0.08,
    lesson="The scatter is the same, but a run of poor years empties every age at once.",
    mistakes={
        "Those are the saithe's own recruits, which have no runs. Add autocorrelation=0.7.": one_by_one,
        "That is with no advice rule. Add trigger=bpa.": risk_at(autocorrelation=0.7, **ERROR),
        "That is with no advice error. Add **advice_error.": risk_at(
            trigger=TRIGGER, autocorrelation=0.7
        ),
        "Give a share from 0 to 1, and not a percentage.": 100 * in_runs,
    },
    nudge="Copy the call that made `with_rule`. Give it one F, and one more setting.",
    worked=f"""
        The risk rises from {one_by_one:.1%} to {in_runs:.1%}, so this target is no longer precautionary.

        ```python
        blim, bpa = points["blim"], points["bpa"]
        in_runs = fl.long_term(
            start, 0.65, limit=blim, trigger=bpa, autocorrelation=0.7, seed=1, **advice_error
        )
        risk_in_runs = in_runs.risk.iloc[0]
        ```""",
)


def catch_after(interim):
    return fl.forecast(start, [interim, fl.Effort(0.3)]).yields[2019]


exercise[5] = Exercise(
    right=catch_after(fl.Quota(200_000)),
    lesson="What is caught in the intermediate year is paid for in the advice.",
    mistakes={
        "That is the catch of 2018 at this F. Give the intermediate year as interim=.": fl.forecast(
            start, [fl.Effort(0.3)]
        ).yields[2018],
        "That is with last year's F in 2018. Use fl.Quota(200_000).": catch_after(
            fl.Effort(start.last_f)
        ),
        "That is with almost no catch in 2018. A Quota is in tonnes.": catch_after(fl.Quota(200)),
    },
    nudge="`fl.catch_options` needs one option, `fl.Effort(0.3)`, and an `interim`.",
    worked=f"""
        It is {catch_after(fl.Quota(200_000)):,.0f} t. With last year's F in 2018 it would have been
        {catch_after(fl.Effort(start.last_f)):,.0f} t.

        ```python
        one_option = fl.catch_options(start, {{"ours": fl.Effort(0.3)}}, interim=fl.Quota(200_000))
        catch_in_2019 = one_option.yields["ours"]
        ```""",
)

exercise[6] = Exercise(
    nudge="How many years does each of the two risks look ahead? What does the extra F buy?",
    worked="""
        The sheet's risk looks at one year, and starts from the largest stock on record. One year
        at Fp05 would not take it to Blim, but it would give a very large catch only by spending
        the stock. Held for ever, that F gives no more catch than Fmsy, for twice the fishing and
        from a far smaller stock, which is under Blim one year in twenty.

        And that is if the assessment, the curve and the errors are all right. If ICES's assessment
        was right, that catch is more than the whole spawning stock. Fp05 is a ceiling on the
        target, and no target itself.""",
    key_points=(
        "The sheet's risk looks only one year ahead, from a very large stock.",
        "In the long run Fp05 gives no more catch than Fmsy, from a far smaller stock.",
        "The risk takes the assessment and the curve as right, and they may not be.",
    ),
)
