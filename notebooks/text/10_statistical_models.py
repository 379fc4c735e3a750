# ---
# jupyter:
#   jupytext:
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#       jupytext_version: 1.19.8
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 10 From VPA to statistical models
#
# **The catch table of North Sea cod is an estimate, made from samples. A VPA treats every cell as
# exact. What do we gain by admitting that they are not?**
#
# We gain smoother answers, a way to check the model, and standard errors. We pay with new
# assumptions.
#
# After this chapter you can fit a catch curve, a depletion model, a separable VPA and a statistical
# catch-at-age model, and read their residuals. You need chapters 02, 03, 08 and 09. It takes
# about two hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd
from scipy.optimize import least_squares

import fishlib as fl

exercise = fl.exercises(10)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Catch curves and depletion
#
# ### The data
#
# We take the last ten years, and ages 1 to 8. On a logarithmic axis, a cohort that dies at a steady
# rate is a straight line.

# %% slideshow={"slide_type": ""}
whole = fl.load("north_sea_cod")
cod = whole.between(2006, 2015).with_ages(1, 8)

# %% slideshow={"slide_type": ""}
# Draws the catches of three cohorts.
cohorts = {}
for born in [2005, 2006, 2007]:
    cohorts[f"born {born}"] = cod.cohort(born)

title = "From age 3, each cohort's catches fall along a line"
fig = fl.plot.lines(cohorts, "catch", title, log=True, apart=True)
fl.plot.mark(fig, "the gear holds them fully from here", 3, side="right")

# %% [markdown] slideshow={"slide_type": "notes"}
# The three lines are nearly parallel. The cohorts differ in size, but they die at much the same
# rate.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The catch curve
#
# If $F$ and $M$ stay the same, the catch is a fixed share of $N$, and falls as $N$ does:
#
# $$\ln C_a = \text{constant} - Z a$$
#
# So the slope of this **catch curve** is $-Z$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
catches = cod.cohort(2005).loc[3:]
slope, intercept = np.polyfit(catches.index, np.log(catches), 1)
print(f"Z = {-slope:.2f}, so F = {-slope - 0.2:.2f} if M = 0.2")

# %% [markdown] slideshow={"slide_type": "notes"}
# `np.polyfit(x, y, 1)` finds the straight line that passes closest to the points.
#
# This is our first statistical model. Six catches are described by two numbers, and the line misses
# each a little. We leave out ages 1 and 2, because the young fish are not yet fully caught.
#
# It gives one $Z$ for six years. And it is biased if fishing changes. When effort is being cut, as
# it was here, the catches fall faster than the fish do, and the slope looks too steep.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Depletion
#
# Even without ages, catches can measure a stock, if they visibly wear it down.

# %% slideshow={"slide_type": ""}
# Draws a pond as it is fished down.
fl.plot.diagram("emptying_a_pond")

# %% [markdown] slideshow={"slide_type": "notes"}
# This invented pond loses a fifth of its fish each day. We need not empty it: five days show where
# the line is heading.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two lines for a pond
#
# Take a closed pond and a short season. Catch per unit of effort, $U$, is a share $q$ of what is
# left. With $K$ caught so far, for a total effort $E$:
#
# $$\text{Leslie:}\quad U = q\,(N_0 - K) \qquad\qquad \text{DeLury:}\quad \ln U = \ln(q N_0) - qE$$
#
# We try both on a **simulated** pond of 5,000 fish.

# %% [markdown] slideshow={"slide_type": "notes"}
# Each fish has a 10% chance a day of being caught. `rng.binomial` tosses that coin for all that are
# left, and counts the unlucky.

# %% slideshow={"slide_type": "skip"}
rng = np.random.default_rng(1)
left, daily = 5000, []
for _ in range(10):
    caught = rng.binomial(left, 0.1)
    daily.append(caught)
    left = left - caught

# %% [markdown] slideshow={"slide_type": "notes"}
# Leslie's line needs the catch before each day, and DeLury's the effort up to the middle of it.

# %% slideshow={"slide_type": ""}
caught_before = np.cumsum(daily) - daily
slope, intercept = np.polyfit(caught_before, daily, 1)
print(f"Leslie: {-intercept / slope:,.0f} fish")

effort = np.arange(10) + 0.5
slope, intercept = np.polyfit(effort, np.log(daily), 1)
print(f"DeLury: {-np.exp(intercept) / slope:,.0f} fish")

# %% [markdown] slideshow={"slide_type": "notes"}
# Each day has one unit of effort, so $U$ is the day's catch. Leslie's line reaches zero when all
# the fish have been caught. Both come near the true 5,000.
#
# In the sea, new recruits hide the depletion. Ages are what rescue us: a cohort gets no recruits,
# so **each cohort is a pond of its own**.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Separable VPA
#
# ### Between one F and all of them
#
# A catch curve has one $F$ for everything. A VPA has one for every cell. Here is a middle way.

# %% slideshow={"slide_type": ""}
# Draws F as a level times a selection.
fl.plot.diagram("year_times_age")

# %% [markdown] slideshow={"slide_type": "notes"}
# The numbers are invented. The level says how hard the fleet fished that year, and the selection
# how its gear treats that age. Every row has the same shape.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Separable F
#
# The **separable** model has a level for each year and a selection for each age:
#
# $$F_{a,y} = f_y\, s_a$$
#
# Count what must be estimated, for $Y$ years and $A$ ages. There are $Y + A - 1$ cohorts, each with
# its size.

# %% slideshow={"slide_type": ""}
Y, A = cod.catch.shape
sizes = Y + A - 1
unknowns = pd.Series({"VPA": Y * A + sizes, "separable": Y + (A - 1) + sizes})
fl.table(pd.DataFrame({"catches": Y * A, "unknowns": unknowns, "to spare": Y * A - unknowns}))

# %% [markdown] slideshow={"slide_type": "notes"}
# The VPA is 17 short, which are the 17 cells that we have had to assume. The separable model has
# data to spare, and so can be contradicted by them. Selection has only $A - 1$ unknowns, because we
# fix it at 1 for one *reference age*.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Pope and Shepherd's trick
#
# Divide a cohort's catch by its catch of the year before, and its size drops out. Write $H$ for the
# share caught, $(F/Z)(1 - e^{-Z})$. With a prime for the next cell of the cohort:
#
# $$\frac{C'}{C} = \frac{H'\,N e^{-Z}}{H\,N} = \frac{H' e^{-Z}}{H}$$
#
# The **residual** is the log of the observed ratio, less the log of the model's.

# %% slideshow={"slide_type": ""}
catch, M = cod.catch.to_numpy(), cod.m.to_numpy()  # arrays: tables with no labels


def residuals(level, selection):
    F = np.outer(level, selection)  # the table in the picture
    Z = F + M
    H = F / Z * (1 - np.exp(-Z))
    observed = catch[1:, 1:] / catch[:-1, :-1]
    expected = H[1:, 1:] * np.exp(-Z[:-1, :-1]) / H[:-1, :-1]
    return np.log(observed / expected)


trial = residuals([0.5] * 10, [1] * 8)
print(f"With F = 0.5 everywhere, age 3 in 2006 has a residual of {trial[0, 2]:.3f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# `[:-1, :-1]` is every cell but the last year and age, and `[1:, 1:]` is the next cell of each one's
# cohort. An array counts from 0, so `[0, 2]` is the first year and the third age.
#
# These are the misfits of chapter 09. To check that one by hand: when $F$ and $M$ are the same in
# both cells, the model's ratio is just $e^{-Z}$. A negative residual means that the catches fell
# faster than the model expects, so its $F$ there is too low.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fitting it
#
# Nudge each year's level and each age's selection against its mean residual, and repeat. Two
# numbers must still be assumed: the last year's level, and the selection of the oldest age.

# %% slideshow={"slide_type": ""} tags=["lesson"]
level, selection = np.full(10, 0.45), np.ones(8)
for _ in range(2000):
    d = residuals(level, selection)
    by_year, by_age = d.sum(axis=1) / A, d.sum(axis=0) / Y
    level[:-1] = level[:-1] * np.exp(-by_year / 2)
    selection[:-1] = selection[:-1] * np.exp(-by_age / 2)
    selection[2] = 1  # the reference age, 3

# %% [markdown] slideshow={"slide_type": "notes"}
# `axis=1` adds along each year, and `axis=0` down each age. We take only half of each nudge, since
# both act at once. `[:-1]` leaves the last value alone: those are our two assumptions.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The fitted selection
#
# `fl.separable_vpa` solves the same equations.

# %% slideshow={"slide_type": ""}
separable = fl.separable_vpa(cod, f_last=0.45, reference_age=3, selection_oldest=1)
fl.table({"selection": pd.Series(selection, index=cod.ages)}, digits=2)

# %% slideshow={"slide_type": "notes"}
print("The library agrees:", np.allclose(separable.f, np.outer(level, selection)))

# %% [markdown] slideshow={"slide_type": "notes"}
# The selection climbs until age 3 and is then nearly level, as the catch curves suggested.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Read the residuals
#
# Each circle is one residual. A good model would scatter the filled and the hollow at random.

# %% slideshow={"slide_type": ""}
# Draws the residuals by year and age.
title = "At age 2 the residuals run from negative to positive"
fig = fl.plot.bubbles(separable.residuals["catch"], "other", title)
fig.axes[0].axhspan(1.5, 2.5, color="#FBE9D0", zorder=0)  # shade that age
fig

# %% [markdown] slideshow={"slide_type": "notes"}
# Look for three things. **Large circles at one age** mean that the age is poorly sampled. **A run
# of one sign along an age** means that its selection has changed. **One cell far off** may be a
# slip in the data.

# %% [markdown] slideshow={"slide_type": "notes"}
# Here age 2 has such a run: the fleet has been sparing the young fish more and more. A VPA has no
# residuals to warn us. There, you would have to spot the change in the table of $F$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Change the two assumptions
#
# **Guess first:** with 46 data to spare, can the model now tell us the last year's $F$?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws mean F and the selection, with a slider for each assumption.
def assume(f_last=0.45, selection_oldest=1.0):
    run = fl.separable_vpa(cod, f_last, reference_age=3, selection_oldest=selection_oldest)
    squares = (run.residuals["catch"] ** 2).sum().sum()
    fig, (left, right) = fl.plot.panels(2, f"Sum of squared residuals: {squares:.2f}")
    fl.plot.lines(run.fbar, "fbar", top=1.3, ax=left)
    fl.plot.mark(left, "assumed", 2015, run.fbar[2015], "below left")
    fl.plot.lines(run.f.loc[2015] / f_last, "selection", y="Selection (1 at age 3)", top=2, ax=right)
    fl.plot.mark(right, "assumed", 8, selection_oldest, "below left")
    return fig


fl.explore(
    assume, "F in 2015 at age 3 (per year)", "Selection at age 8",
    f_last=(0.2, 1.2, 0.05), selection_oldest=(0.5, 1.5, 0.25),
)

# %% [markdown] slideshow={"slide_type": "notes"}
# It cannot: **the last year is still a guess.**
# The trend in $F$ swings from a steep fall to a rise, and the sum of squares moves by only about a
# tenth. Rising $F$ with falling recruitment gives nearly the same catches as the reverse. We are
# down from 17 assumptions to 2, but those two are the ones that matter.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Statistical catch-at-age
#
# ### Doubleday's method: run it forwards
#
# Now turn the calculation round. Guess a cohort's size and its $F$, run it **forwards**, and
# predict its catches. Then move the guesses until this is least:
#
# $$\sum \bigl(\ln C_{\text{observed}} - \ln C_{\text{predicted}}\bigr)^2$$

# %% slideshow={"slide_type": ""} tags=["lesson"]
def forwards(size, f, m):
    z = f + m
    z_before = np.cumsum(z) - z
    n = size * np.exp(-z_before)
    return n * f / z * (1 - np.exp(-z))


# %% [markdown] slideshow={"slide_type": "notes"}
# This is how chapter 09 invented its cohort. We fit it to a real one, born in 2007, and so need its
# catches and its $M$ at each age.

# %% slideshow={"slide_type": "skip"}
observed = cod.cohort(2007).to_numpy()
m = np.array([cod.m.loc[2007 + age, age] for age in cod.ages])

# %% [markdown] slideshow={"slide_type": "slide"}
# ### With every F free, it is the VPA
#
# Fix the last $F$ at 0.45, and fit the size and the seven others. We fit their logarithms, which
# keeps them positive.

# %% slideshow={"slide_type": ""}
def gaps(logs):
    size = np.exp(logs[0])
    f = np.append(np.exp(logs[1:]), 0.45)
    return np.log(observed / forwards(size, f, m))


first_guess = np.log([300_000] + [0.5] * 7)
fit = least_squares(gaps, first_guess, xtol=1e-12)
print(f"Least squares: {np.exp(fit.x[0]):,.0f} recruits, largest residual {np.abs(fit.fun).max():.6f}")
print(f"VPA:           {fl.vpa(cod, f_last=0.45).recruits.loc[2008]:,.0f} recruits")

# %% [markdown] slideshow={"slide_type": ""}
# Eight unknowns fit eight catches exactly. **A VPA is a statistical model with no data to spare.**

# %% [markdown] slideshow={"slide_type": "notes"}
# As in chapter 09, the unknowns travel in one list: the size first, and then seven values of $F$.
# `fit.x` holds the best list, and `fit.fun` its residuals.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### With separable F, it smooths
#
# `fl.catch_at_age` fits all the cohorts at once, with one selection that is level at the oldest
# ages.

# %% [markdown] slideshow={"slide_type": "notes"}
# On logarithms a rare age would count as much as one that fills the holds. So it gives more weight
# to the ages that yield most, and fits each year's tonnes too.

# %% slideshow={"slide_type": ""}
smooth = fl.catch_at_age(cod, f_last=0.39)  # mean F in the last year
rough = fl.vpa(cod, f_last=smooth.f.loc[2015], f_oldest=smooth.f[8])

# %% slideshow={"slide_type": ""}
# Draws F at age 7 by the two methods.
title = "F at age 7: the VPA follows every jump in the catches"
fl.plot.lines({"statistical": smooth.f[7]}, "f", title, against={"VPA": rough.f[7]})

# %% [markdown] slideshow={"slide_type": "notes"}
# The model's fish are thinned by its *predicted* catches, not the observed ones. That is what
# smooths it. It can also step over a missing catch, which stops a VPA dead. But if a jump was real,
# the model has smoothed away the truth.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Add a survey
#
# A research survey gives an **index** $I$ that should be proportional to the stock: $I = q_a N$.
# Each age's **catchability** $q_a$ is one more unknown, and each index is one more residual. Now
# nothing need be assumed about the last year.

# %% slideshow={"slide_type": ""} tags=["lesson"]
recent = whole.between(1998, 2015).with_plus_group(7)
model = fl.catch_at_age(recent, catch_cv=0.2, survey_cv=0.3)

# %% [markdown] slideshow={"slide_type": "notes"}
# The two CVs say how to weigh catches against the survey. Only their ratio counts. It is our
# judgement, and matters when the two disagree.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## How far to trust the fit
#
# ### How sure is it?
#
# With data to spare, the model can put an interval round its answer.

# %% slideshow={"slide_type": ""}
factor = np.exp(1.96 * model.standard_errors.ssb)
low, high = model.ssb / factor, model.ssb * factor

# %% slideshow={"slide_type": ""}
# Draws the spawning stock with its interval.
published = {"published": whole.published["summary"].ssb.loc[1998:2015]}

fig, ax = fl.plot.panels(1, "The 95% interval is widest at the two ends of the series", height=3.4)
ax.fill_between(recent.years, low, high, color="#CCECE3")
fl.plot.lines({"ours": model.ssb}, "ssb", against=published, ax=ax)

# %% [markdown] slideshow={"slide_type": "notes"}
# A **standard error** says how much an estimate would vary if the data were collected again. It
# comes from how fast the sum of squares rises as the estimate is moved. An interval of 1.96
# standard errors to each side, on logarithms, should hold the truth 95 times in 100. We test that
# in a moment.
#
# The published curve often lies outside our band. It comes from another model, with a second
# survey. Keep that in mind.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Does it catch what the fleet caught?
#
# A VPA always does. This model need not, so look: `.yields` has the observed tonnes, and
# `.fitted_yields` the model's own.

# %% slideshow={"slide_type": ""} tags=["unfolded"]
title = "The model's catch stays close to the observed"
fl.plot.lines({"fitted": model.fitted_yields}, "yields", title, against={"observed": model.yields})

# %% [markdown] slideshow={"slide_type": "notes"}
# A model that took far less than the fleet did would put $F$ too low. fishlib warns when the tonnes
# miss by a fifth or more, in one of the last three years or in many of the others.
#
# Look at the residuals before you choose a remedy. A smaller `catch_cv` helps if a noisy survey is
# pulling the fit away. If selection has changed it makes matters far worse: fit the years since.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Test the standard errors
#
# Pretend that our fit is the truth. **Simulate** new catches and a new survey from it, fit again,
# and count.

# %% [markdown] slideshow={"slide_type": "notes"}
# First the new data. `rng.lognormal` draws a random factor near 1 for each cell. `drift` is for the
# test after this one: it makes the survey better each year, and `.mul(..., axis="index")`
# multiplies each year's row by that year's gain.

# %% slideshow={"slide_type": "skip"}
def new_data(seed, drift):
    rng = np.random.default_rng(seed)
    z = model.f + recent.m
    exact = model.n * model.f / z * (1 - np.exp(-z))
    catch = exact * rng.lognormal(0, 0.2, z.shape)
    index = model.n * rng.lognormal(0, 0.3, z.shape)
    gain = np.exp(drift * np.arange(len(index)))
    survey = fl.Survey(index.mul(gain, axis="index"))
    return recent.replace(catch=catch, surveys=[survey])


# %% [markdown] slideshow={"slide_type": "notes"}
# Then fit those data, and ask whether the miss in 2015 is within 1.96 standard errors. Each seed
# gives other data.

# %% slideshow={"slide_type": ""}
def times_covered(trials, drift=0):
    count = 0
    for seed in range(trials):
        again = fl.catch_at_age(new_data(seed, drift))
        miss = np.log(again.ssb[2015] / model.ssb[2015])
        if abs(miss) < 1.96 * again.standard_errors.ssb[2015]:
            count = count + 1
    return count


print(f"The interval for 2015 held the truth in {times_covered(100)} of 100")

# %% [markdown] slideshow={"slide_type": "notes"}
# That is what a 95% interval promises. But these data obey the model's every assumption.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks
#
# Now let the survey get better by 3% a year, as new gear or a shift of the fish might make it. The
# model does not know.

# %% slideshow={"slide_type": ""}
print(f"The interval held the truth in {times_covered(50, drift=0.03)} of 50")

# %% [markdown] slideshow={"slide_type": ""}
# A standard error measures the noise, **given that the model is true**. It is a floor under the
# real uncertainty.

# %% [markdown] slideshow={"slide_type": "notes"}
# Today's assessments go further down this road. *State-space* models, such as the SAM behind the
# published curve, let selection and recruitment wander from year to year, and estimate the CVs too.
# Their bones are those of this chapter: a stock run forwards, and the gaps between what it predicts
# and what was seen.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** A cohort gave 8,000 thousand fish at age 4 and 400 thousand at age 8.
# Fishing was steady, and $M = 0.2$. What was $F$?

# %% slideshow={"slide_type": ""}
steady_f = ...
exercise[1].check(steady_f)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** Two equal sweeps of a stream take 120 trout and then 80. By Leslie's
# line, how many were there at the start?

# %% slideshow={"slide_type": ""}
trout = ...
exercise[2].check(trout)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (by hand).** A table has 20 years and 10 ages. A survey has all 20 years at 6 of the
# ages. How many data does the separable model with that survey have to spare?

# %% slideshow={"slide_type": ""}
spare = ...
exercise[3].check(spare)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Write a function that gets one cohort's catches, as a Series by age, and
# returns $Z$ from the catch curve of the ages from `first_age` up.

# %% slideshow={"slide_type": ""}
def catch_curve_z(catches, first_age):
    return ...


exercise[4].check(catch_curve_z)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** How much does the choice of years matter? Fit `whole` from 1983, with the
# same plus group, and give mean $F$ in 2015 as a multiple of that in `model`.

# %% slideshow={"slide_type": ""}
f_ratio = ...
exercise[5].check(f_ratio)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (explain).** Half-way through a series, the mesh size was raised. What would the
# separable model's residuals look like, and what could you do about it?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[6].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# | Model | Assumes | Gives |
# | --- | --- | --- |
# | catch curve | steady $F$ and $M$ | one $Z$ |
# | depletion | a closed stock, steady $q$ | its size |
# | VPA | exact catches, and the two edges | every $F$, and no check |
# | separable | steady selection, and two numbers | residuals |
# | catch-at-age with a survey | steady selection and $q$ | the last year too, with standard errors |
#
# It was the survey that settled the last year. A VPA can use one too: [11 Tuning with
# surveys](11_tuning.ipynb).

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(10)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# Lassen, H. and Medley, P. (2001). *Virtual population analysis*. FAO Fisheries Technical Paper
# 400, sections 4.4, 4.7.3 and 4.9, on the methods of Pope and Shepherd (1982) and of Doubleday
# (1976).
#
# Data: ICES.
