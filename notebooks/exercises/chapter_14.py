"""Chapter 14: from samples to ages."""

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.exercise import Exercise
from fishlib.equations import share_caught

exercise = {}

gap = np.exp(-0.25 * 3.6)
exercise[1] = Exercise(
    right=80 * (1 - gap),
    tolerance=0.005,
    lesson="The fish has closed about 60% of the gap.",
    mistakes={
        "t0 is negative, so t - t0 is 3.6, not 2.4.": 80 * (1 - np.exp(-0.25 * 2.4)),
        "You left out t0. The exponent needs t - t0.": 80 * (1 - np.exp(-0.25 * 3)),
        "That is the gap that is left. Take it from the final length.": 80 * gap,
    },
    nudge="First find t - t0. What share of the gap is left after that long?",
    worked=f"""
        t - t0 is 3.6, so the share {gap:.3f} of the gap is left, and the fish is
        {80 * (1 - gap):.1f} cm long.

        ```python
        length_at_3 = 80 * (1 - np.exp(-0.25 * (3 + 0.6)))
        ```""",
)

hake = fl.dataset("pacific_hake_growth")


def linf_of(sex, error="additive"):
    fish = hake[hake.sex == sex]
    return fl.fit_growth(fish.age, fish.length, error).linf


larger = linf_of("F") - linf_of("M")
longest = hake.groupby("sex").length.max()
exercise[2] = Exercise(
    right=larger,
    tolerance=0.01,
    lesson="Where the sexes grow differently, each may need its own curve and its own key.",
    mistakes={
        "The other way round: take the males' from the females'.": -larger,
        "That is the fit on logs. Leave `error` as it is.":
            linf_of("F", "lognormal") - linf_of("M", "lognormal"),
        "That is the females' Linf. Take the males' from it.": linf_of("F"),
        "Those are the longest in the data. Use each curve's .linf.": longest["F"] - longest["M"],
    },
    nudge='`hake[hake.sex == "F"]` is a table of the females. A fitted curve has a `.linf`.',
    worked=f"""
        The females level off at {linf_of("F"):.1f} cm and the males at {linf_of("M"):.1f}.

        ```python
        females, males = hake[hake.sex == "F"], hake[hake.sex == "M"]
        female_growth = fl.fit_growth(females.age, females.length)
        male_growth = fl.fit_growth(males.age, males.length)
        difference = female_growth.linf - male_growth.linf
        ```""",
)

in_sample = 300 * 4 / 20 + 100 * 15 / 20
exercise[3] = Exercise(
    right=in_sample * 500 / 200,
    lesson="The aged fish give the shares within a class, and the measured fish give its size.",
    mistakes={
        "You pooled the aged fish, but large fish are over-represented among them. Take each "
        "class by itself.": 400 * 19 / 40 * 500 / 200,
        "That is the number in the sample. Now raise it to the landings.": in_sample,
        "That is in fish. Give it in thousands.": in_sample * 500_000 / 200,
        "Raise by tonnes landed over kg measured. Yours is upside down.": in_sample * 200 / 500,
        "You raised the aged fish alone. First apply the key to all 400.": 19 * 500 / 200,
    },
    nudge="How many of the 300 small fish are three? And of the 100 large? Then raise their sum.",
    worked="""
        The sample holds 60 small and 75 large three-year-olds. Each stands for 500 / 200 = 2.5
        thousand, which makes 337.5 thousand.

        ```python
        thousands = (300 * 4 / 20 + 100 * 15 / 20) * 500 / 200
        ```""",
)

exercise[4] = Exercise(
    right=0.2 * 100 + 0.8 * 10,
    lesson="The number of tows decides how well a stratum is known, and not how much it counts.",
    mistakes={
        "That is the plain mean of the tows. Weigh each stratum by its area.": 420 / 6,
        "You gave the strata equal weight, but the outer is four times as large.": 110 / 2,
        "You left out the empty tow. It counts like any other.": 0.2 * 100 + 0.8 * 20,
        "Divide by the whole area, to get fish per tow.": 200 * 100 + 800 * 10,
    },
    nudge="Find each stratum's mean catch, and its share of the 1,000 km².",
    worked="""
        The means are 100 and 10, and the shares of the area 0.2 and 0.8. The index is 28.

        ```python
        survey_index = 0.2 * 100 + 0.8 * 10
        ```""",
)

exercise[5] = Exercise(
    right=0.8 * 50 + 0.1 * 900 + 0.1 * 300,
    lesson="A failed cohort looks three times its size, and most of its fish are impostors.",
    mistakes={
        "Those are the fish that stay. Add those that come from ages 4 and 6.": 0.8 * 50,
        "Age 5 loses a fifth of its own fish, too.": 50 + 0.1 * 1200,
        "Only half of a neighbour's misread fish come this way.": 0.8 * 50 + 0.2 * 1200,
    },
    nudge="How many of the 50 are read rightly? What share of each neighbour is read as 5?",
    worked="""
        Age 5 keeps 40, and gains 90 from age 4 and 30 from age 6, which makes 160.

        ```python
        reported = 0.8 * 50 + 0.1 * 900 + 0.1 * 300
        ```""",
)

# The chapter's simulated stock.
true_f = pd.Series([0.1, 0.25] + [0.4] * 6, index=range(1, 9))
alive = 100_000 * np.exp(-(true_f + 0.2).cumsum().shift(fill_value=0))
true_catch = pd.DataFrame([alive * share_caught(true_f, 0.2)] * 15, index=range(2001, 2016))
for age in true_f.index:
    true_catch.loc[2004 + age, age] *= 5
too_young = 0.7 * true_catch
for age in true_f.index:
    too_young[max(age - 1, 1)] += 0.3 * true_catch[age]
run = fl.vpa(fl.Stock(too_young, m=0.2, fbar_ages=(3, 6)), f_last=true_f, f_oldest=0.4)

exercise[6] = Exercise(
    right=run.fbar[2003],
    tolerance=0.011,
    lesson="Fish that are read too young seem to die young, and the VPA blames the fleet.",
    mistakes={
        "That is the truth, or the last year's assumption. Assess too_young, and pick 2003.": 0.4,
        "That is the mean over all ages. Use .fbar.": run.f.loc[2003].mean(),
        "That is Z. Take M away.": run.fbar[2003] + 0.2,
    },
    nudge="`vpa_of(too_young)` is an assessment, and its `.fbar` is a Series by year.",
    worked=f"""
        Mean F is {run.fbar[2003]:.3f}. The oldest age loses fish and gains none, so cohorts seem
        to run out sooner than they do. With M fixed, the extra deaths are put down to fishing.

        ```python
        mean_f = vpa_of(too_young).fbar.loc[2003]
        ```""",
)

exercise[7] = Exercise(
    nudge="What decides the share of three-year-olds in a length class, apart from growth?",
    worked="""
        A key depends on how many fish there are of each age, as well as on growth. A pooled key
        pulls every year towards the average, so strong and weak cohorts are smeared, and a rise in
        mortality is partly hidden. Those are the things that the assessment is meant to find. To
        save money, read fewer otoliths from the smallest classes, where nearly all fish are of one
        age, and keep reading every year where the ages overlap. A simulation like the chapter's
        will show how much precision that costs.""",
    key_points=(
        "A key depends on how many fish there are of each age, as well as on growth.",
        "A pooled key would smear strong and weak cohorts, and partly hide a change in mortality.",
        "Read fewer otoliths where length settles the age, and keep reading each year where ages overlap.",
    ),
)
