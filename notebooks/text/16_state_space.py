# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 16 State-space models
#
# **How large was the spawning stock of Icelandic haddock in 2014, and how sure can we be?**
#
# XSA gave us a number, once we had chosen its settings and taken every catch as exact. At an ICES
# working group today you are more likely to meet **SAM**, the state-space assessment model. It
# trusts no number fully, and works out from the data how far to trust each.
#
# After this chapter you can tell process error from observation error, fit a state-space model and
# mend its misfit, and question a SAM report. You need Part I and chapters 10, 11 and 13. It takes
# three to four hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd
from scipy.optimize import minimize

import fishlib as fl
from fishlib.equations import share_caught

exercise = fl.exercises(16)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## One noisy series
#
# ### Start with one line of data
#
# The whole idea fits in one noisy series, so the haddock can wait. Here is the spring survey of
# yellowtail flounder off Cape Cod, summed over the ages by weight.

# %% slideshow={"slide_type": ""}
flounder = fl.load("cape_cod_yellowtail_flounder")
index = (flounder.surveys[0].index * flounder.stock_weight).sum(axis="columns")

# %% slideshow={"slide_type": ""}
# Draws the spring index.
fig = fl.plot.lines(index, title="Did the stock really leap in 2000?", y="Spring index")
fl.plot.mark(fig, f"{index[2000]:,.0f}, after {index[1999]:,.0f}", 2000, index[2000], "left")

# %% [markdown] slideshow={"slide_type": "notes"}
# Stocks do change. But a trawl can also hit a dense patch of fish by luck. The leap is probably some
# of each, and we want to know how much.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two kinds of error
#
# A **process error** is a real change that our equations did not foresee. It happens to the fish. An
# **observation error** is a fault in our measurement. It happens only on paper.

# %% slideshow={"slide_type": ""}
# Draws the two kinds of error.
fl.plot.diagram("hidden_chain")

# %% [markdown] slideshow={"slide_type": "notes"}
# The difference in the arrows is what lets us tell them apart. If the stock really grew, the extra
# fish are still there next year. If the trawl was lucky, next year knows nothing of it.
#
# No method so far has weighed one against the other. A VPA has no error in its catches, and lets $F$
# jump about freely. The catch-at-age model of chapter 10 has errors in its data, but its fish obey
# the equations exactly.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The simplest state-space model
#
# Call the log of the index $i_y$. The **state** $x_y$ is what $i_y$ would be in a perfect survey.
#
# $$\boxed{x_y = x_{y-1} + \text{process error}} \qquad\qquad \boxed{i_y = x_y + \text{observation error}}$$
#
# The first equation is a **random walk**: each year starts where the last ended, and takes a random
# step. Both errors are normal with mean zero. Their standard deviations, or **sds**, are $\sigma_p$
# and $\sigma_o$.

# %% [markdown] slideshow={"slide_type": "notes"}
# On logs, a small sd is roughly a share: $\sigma_p = 0.2$ means that the stock typically changes by
# about 20% in a year. The square of an sd is called a **variance**.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One year by hand
#
# Suppose that the index of 1999 was just right, and that $\sigma_p = 0.2$ and $\sigma_o = 0.4$. For
# 2000 we have two witnesses. The model says "the same as last year", and the survey says "far more".
# As in XSA's vote, each gets the weight $1/\sigma^2$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
log_index = np.log(index)
model_says, survey_says = log_index[1999], log_index[2000]
model_weight, survey_weight = 1 / 0.2**2, 1 / 0.4**2

share = survey_weight / (model_weight + survey_weight)
state = model_says + share * (survey_says - model_says)
print(f"Model {model_says:.3f}, survey {survey_says:.3f}, the survey's share {share:.2f}")
print(f"The state is {state:.3f}, which is an index of {np.exp(state):,.0f}")

# %% [markdown] slideshow={"slide_type": ""}
# The weights are 25 and 6.25, so we go a fifth of the way towards the survey.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What an error costs
#
# But 1999 was not known exactly, and 2001 has something to say too. To settle all the years at once
# we need a score. Chapter 13 gave us one: an error $e$ costs minus the log of its density,
#
# $$\frac{e^2}{2\sigma^2} + \ln\bigl(\sigma\sqrt{2\pi}\bigr)$$

# %% slideshow={"slide_type": ""} tags=["lesson"]
def cost(errors, sd):
    return np.nansum(errors**2 / (2 * sd**2) + np.log(sd * np.sqrt(2 * np.pi)))


print(f"With sd 0.2, an error of 0.1 costs {cost(0.1, 0.2):.2f}")
print(f"and an error of 0.6 costs {cost(0.6, 0.2):.2f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# Only differences in cost matter, so a negative one is no worry. Given many errors, `np.nansum` adds
# up their costs and skips any gaps.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The cost of a whole path
#
# Propose a path of states. It pays for each step that it takes, and for each miss of the data. The
# sum is the **joint cost**, $J$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def joint_cost(x, data, sd_process, sd_observation):
    steps = np.diff(x)  # each state less the one before
    misses = data - x
    return cost(steps, sd_process) + cost(misses, sd_observation)


data = log_index.to_numpy()
level = np.full(len(data), data.mean())
print(f"A path through every point costs {joint_cost(data, data, 0.2, 0.4):.1f}")
print(f"A level path costs {joint_cost(level, data, 0.2, 0.4):.1f}")

# %% [markdown] slideshow={"slide_type": ""}
# The first has no misses and the second no steps. Something in between should be cheaper than both.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The best path
#
# `minimize` can vary all the states at once. It starts from the data, and hands `args` on to
# `joint_cost` unchanged.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def best_path(sd_process, sd_observation):
    found = minimize(joint_cost, data, args=(data, sd_process, sd_observation))
    return found.x


path = best_path(0.2, 0.4)
print(f"The best of all paths of {len(path)} states costs {joint_cost(path, data, 0.2, 0.4):.1f}")

# %% [markdown] slideshow={"slide_type": ""}
# It is much cheaper. But we made up the two sds.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Believe the model, or believe the data?
#
# **Guess first:** what does the best path look like if $\sigma_p$ is tiny? And if it is huge?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the best path, with a slider for the process error.
def believe(sd_process=0.2):
    states = pd.Series(np.exp(best_path(sd_process, 0.4)), index.index)
    title = "The larger the process error, the more we believe the data"
    return fl.plot.lines({"best path": states}, "other", title, y="Spring index", against={"data": index})


fl.explore(believe, "Sd of the process error", sd_process=(0.02, 1.5, 0.02))

# %% [markdown] slideshow={"slide_type": "notes"}
# At the far left the stock can hardly change. The path is nearly level, and every wiggle is blamed on
# the survey. At the far right the stock can do anything, and the path chases each point. Only the
# ratio of the two sds shapes the path, which is why one slider is enough.
#
# Look at 2000 and at 2009 on the way. A lone high year is mostly ignored, and a run of high years is
# believed.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Estimating the sds
#
# ### Can the cost choose the sds?
#
# In chapter 13 the likelihood chose $\sigma$ for us. So find the best path
# for several values of $\sigma_p$, and compare their costs.

# %% slideshow={"slide_type": ""}
lowest = {}
for sd in [0.5, 0.2, 0.05, 0.01, 0.001]:
    lowest[f"sd = {sd}"] = joint_cost(best_path(sd, 0.4), data, sd, 0.4)

fl.table({"cost of the best path": lowest}, digits=1)

# %% [markdown] slideshow={"slide_type": ""}
# It fails. The cost falls without end as $\sigma_p$ goes to zero, and it would do so for any data.

# %% [markdown] slideshow={"slide_type": "notes"}
# A level path takes steps of exactly zero, and the density at zero grows without limit as the bell
# narrows. So one very special path looks marvellous. We have judged each $\sigma_p$ by its best path
# alone, as if we knew that the stock had taken that one.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Count every path
#
# We do not know the path. So the likelihood $L$ of the data must add up the density $e^{-J}$ over
# **all** paths. That is the area under a hill, and not the height of its top.

# %% slideshow={"slide_type": ""}
# Draws the hill of all paths.
fl.plot.diagram("hill_and_bell")

# %% [markdown] slideshow={"slide_type": "notes"}
# A tiny $\sigma_p$ makes the spike: one path is excellent and all its neighbours are hopeless. A
# sensible $\sigma_p$ makes the broad hill, on which many paths do fairly well.
#
# Adding them one by one is out of the question. Just ten values for each of 32 states make $10^{32}$
# paths. Laplace's way out is to put a bell in the place of the hill, since a bell's area is known.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The Laplace approximation
#
# A bell's area is its height times $\sigma\sqrt{2\pi}$. The height is $e^{-J}$ at the best state. The
# width comes from the **bend** $H$ of the cost there, its second derivative: a sharp bend means a
# narrow hill. A cost $e^2/2\sigma^2$ has the bend $1/\sigma^2$, so the width is $\sigma = 1/\sqrt H$:
#
# $$L \approx e^{-J_\text{best}}\,\sqrt{\frac{2\pi}{H}} \qquad\text{or}\qquad \boxed{\text{NLL} \approx J_\text{best} + \tfrac12 \ln\frac{H}{2\pi}}$$
#
# The NLL is $-\ln L$, as before. The new term is a fine for being narrow.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Try it on one state
#
# In our year by hand, the state paid two costs. Bends add, so $H$ is the sum of the two weights.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def one_year(x):
    return cost(x - model_says, 0.2) + cost(survey_says - x, 0.4)


area = sum(np.exp(-one_year(x)) * 0.01 for x in np.arange(5, 10, 0.01))
H = model_weight + survey_weight
print(f"By adding thin strips: NLL = {-np.log(area):.4f}")
print(f"By Laplace:            NLL = {one_year(state) + np.log(H / (2 * np.pi)) / 2:.4f}")

# %% [markdown] slideshow={"slide_type": ""}
# They agree exactly, because this hill *is* a bell. With the catch equation in it, it is only nearly one.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The bend of many states
#
# With many states, $H$ is a table. Each observation adds its weight to the diagonal. Each step adds
# its weight to the two years that it joins, and takes it from the two cells that link them.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def bend(years, sd_process, sd_observation):
    H = np.eye(years) / sd_observation**2  # np.eye is 1 on the diagonal, 0 elsewhere
    for y in range(years - 1):
        H[y : y + 2, y : y + 2] += np.array([[1, -1], [-1, 1]]) / sd_process**2
    return H


print(bend(5, 0.2, 0.4).round(2))

# %% [markdown] slideshow={"slide_type": "notes"}
# This table is called the **Hessian**. Find our two weights in it: the first year has 6.25 + 25, and
# a middle year, with a step on each side, has 6.25 + 25 + 25.
#
# Most of it is zeros, because a year touches only its neighbours. The library skips those zeros, and
# that is what makes a model with hundreds of states quick to fit.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The whole method
#
# Two tools of NumPy finish the job. `solve` finds the best path from $H$ in one go, in place of our
# slow search. And `det`, the **determinant**, makes one number of the table, to stand in the formula.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def nll(data, sd_process, sd_observation):
    H = bend(len(data), sd_process, sd_observation)
    x = np.linalg.solve(H, data / sd_observation**2)  # the best path
    fine = np.log(np.linalg.det(H / (2 * np.pi))) / 2
    return joint_cost(x, data, sd_process, sd_observation) + fine


solved = np.linalg.solve(bend(len(data), 0.2, 0.4), data / 0.4**2)
print("solve finds the same path as minimize:", np.allclose(solved, path, atol=1e-4))

# %% [markdown] slideshow={"slide_type": "notes"}
# You need not know how either works. `solve` makes each state the weighted mean of its witnesses, as
# we did by hand, but for all years together. The determinant is the product of the bends in all the
# hill's directions.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Now the data can choose
#
# We try the values of $\sigma_p$ again, this time with the fine.

# %% slideshow={"slide_type": ""}
by_sd = pd.Series({sd: nll(data, sd, 0.4) for sd in np.arange(0.02, 1, 0.01)})

# %% slideshow={"slide_type": ""}
# Draws the NLL against the process error.
title = "With every path counted, there is a best process error"
fig = fl.plot.lines(by_sd, title=title, x="Sd of the process error", y="Negative log-likelihood")
fl.plot.mark(fig, f"lowest at {by_sd.idxmin():.2f}", by_sd.idxmin(), by_sd.min(), "above")

# %% [markdown] slideshow={"slide_type": ""}
# A tiny $\sigma_p$ is now the worst choice.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Both sds at once
#
# We held $\sigma_o$ at 0.4. Now search for both, on logs so that they stay positive.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def score(log_sds):
    return nll(data, np.exp(log_sds[0]), np.exp(log_sds[1]))


sd_p, sd_o = np.exp(minimize(score, np.log([0.2, 0.4])).x)
smooth = pd.Series(np.exp(best_path(sd_p, sd_o)), index.index)
print(f"Process sd {sd_p:.2f}, observation sd {sd_o:.2f}")
print(f"The state in 1999 and 2000: {smooth[1999]:,.0f} and {smooth[2000]:,.0f}")

# %% [markdown] slideshow={"slide_type": ""}
# So most of the leap was luck. Nobody had to tell the model how good the survey is.

# %% [markdown] slideshow={"slide_type": "notes"}
# Notice that there is a search within a search. The outer one tries **parameters**, here two sds.
# For each try, the inner one finds the best **states**. In reports the states are often called
# *random effects*, and the parameters *fixed effects*. SAM does just this, with more states.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## SAM: a model of the whole stock
#
# ### From one line to a whole stock
#
# SAM's states are $\ln N$ and $\ln F$, at every age in every year.

# %% slideshow={"slide_type": ""}
# Draws SAM's states and data.
fl.plot.diagram("states_and_data")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The five equations of SAM
#
# You know them all. Each now ends in a normal error, with an sd of its own.
#
# | | Process |
# | --- | --- |
# | Recruits wander | $\ln R_{y+1} = \ln R_y + \text{error}$ |
# | $F$ wanders | $\ln F_{a,y+1} = \ln F_{a,y} + \text{error}$ |
# | Fish survive | $\ln N_{a+1,y+1} = \ln N_{a,y} - Z_{a,y} + \text{error}$ |
#
# | | Observation |
# | --- | --- |
# | The catch | $\ln C_{a,y} = \ln\bigl(N\,(F/Z)(1 - e^{-Z})\bigr) + \text{error}$ |
# | A survey | $\ln I_{a,y} = \ln\bigl(q_a\,N\,e^{-tZ}\bigr) + \text{error}$ |

# %% [markdown] slideshow={"slide_type": "notes"}
# As in chapter 11, $q$ is the catchability, and $t$ is the share of the year that has passed at the
# survey. The plus group gets the survivors of the last two ages, and those two ages share one $F$.
# $M$ is still taken as known.
#
# The error in survival stands for all that the stock equation leaves out: fish that migrate, and
# years in which $M$ is not what we said. It can add fish to a cohort as well as remove them.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fit the haddock
#
# `fl.state_space` runs both searches. To begin with, each age's $F$ wanders by itself.

# %% slideshow={"slide_type": ""} tags=["lesson"]
haddock = fl.load("icelandic_haddock")
simple = fl.state_space(haddock, correlated_f=False)
fl.table({"sd": simple.sigmas}, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# **The model has estimated its own weights.** It trusts the spring survey more than the autumn one,
# and it does not take the catches as exact.

# %% [markdown] slideshow={"slide_type": "notes"}
# The steps of the recruits have by far the largest sd. Last year's recruits say next to nothing about
# this year's, so the model leaves that matter to the data.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Nothing is hidden: the process
#
# We can write SAM's joint cost ourselves. `.shift(1)` moves a table down one year, or along one age,
# and `.diff()` takes the steps between years.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def process_cost(n, f, sd):
    survivors = (n * np.exp(-f - haddock.m)).shift(1)  # a year later
    expected = survivors.shift(1, axis="columns")  # and a year older
    expected[10] += survivors[10]  # the plus group keeps its own
    total = cost(np.log(n / expected), sd["survival"])
    total += cost(np.log(n[2]).diff(), sd["steps of recruits"])
    total += cost(np.log(f.loc[:, 2:9]).diff(), sd["steps of F"])
    return total


# %% [markdown] slideshow={"slide_type": ""}
# Three equations, three costs. Age 10 has the $F$ of age 9, so it pays for no steps of its own.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Nothing is hidden: the observations
#
# A zero has no logarithm, so `.where` turns it into a gap.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def observation_cost(n, f, sd, q):
    expected = n * share_caught(f, haddock.m)
    total = cost(np.log(haddock.catch / expected), sd["catch"])
    for survey in haddock.surveys:
        expected = q[survey.name] * n * np.exp(-survey.timing[0] * (f + haddock.m))
        seen = survey.index.where(survey.index > 0)
        total += cost(np.log(seen / expected), sd[survey.name])
    return total


# %% [markdown] slideshow={"slide_type": ""}
# If the library has found the best states, then any change to them must raise the sum of our two costs.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The library agrees
#
# Make the five-year-olds of 2000 a little fewer, or a little more.

# %% slideshow={"slide_type": ""} tags=["lesson"]
for change in [0.98, 0.99, 1, 1.01, 1.02]:
    n = simple.n.copy()
    n.loc[2000, 5] *= change
    J = process_cost(n, simple.f, simple.sigmas)
    J += observation_cost(n, simple.f, simple.sigmas, simple.catchability)
    print(f"N times {change:.2f}: J = {J:.3f}")

# %% [markdown] slideshow={"slide_type": ""}
# Our cost is lowest just where the library put $N$.

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# Change the year and the age, and run it again: the same holds for any other cell of the table.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Let the ages move together
#
# When boats leave a fishery, $F$ falls at all ages at once. So SAM lets the steps of neighbouring
# ages have a **correlation** $\rho$. At 0 each age goes its own way. At 1 they move in lockstep, as
# in the separable model of chapter 10.

# %% slideshow={"slide_type": ""} tags=["lesson"]
run = fl.state_space(haddock)
print(f"Each age alone: NLL = {simple.nll:.2f}")
print(f"Correlated:     NLL = {run.nll:.2f}, with rho = {run.rho:.2f}")

# %% [markdown] slideshow={"slide_type": ""}
# By the AIC of chapter 13, one more parameter must lower the NLL by 1 to pay its fee, and by about 2
# to be taken seriously. This one does far more.

# %% [markdown] slideshow={"slide_type": "notes"}
# Ages that are two apart have the correlation $\rho^2$, and so on. This $\rho$ has nothing to do with
# Mohn's. The SAM package itself, given the same data and settings, finds the same two values of the
# NLL. The library's tests hold it to that.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Selection can wander
#
# With $\rho$ a little under 1, the pattern over the ages can change, but only gradually.

# %% slideshow={"slide_type": ""}
selection = run.f.div(run.fbar, axis="index")

# %% slideshow={"slide_type": ""}
# Draws the selection of three ages, by year.
ages = {f"age {age}": selection[age] for age in [4, 6, 8]}
fl.plot.lines(ages, "selection", "In the 1980s the fishery shifted towards younger fish")

# %% [markdown] slideshow={"slide_type": "notes"}
# A separable model would force these three lines to be level. In a VPA they would jump with every
# error in the catches. Here the data have chosen how smooth they are.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How sure are we?
#
# The width of the hill is our doubt about the states. With the doubt about the parameters added, it
# gives a **standard error** for the log of each result.

# %% slideshow={"slide_type": ""}
# Draws the spawning stock and mean F, each with its band.
def with_band(run, name, title="", against=None, ax=None):
    band = run.interval(name)
    fig = fl.plot.lines({"state-space": band.estimate}, name, title, against=against, ax=ax)
    (ax or fig.axes[0]).fill_between(band.index, band.low, band.high, color="grey", alpha=0.25, lw=0)
    return fig


fig, (left, right) = fl.plot.panels(2, "Each estimate comes with a 95% interval")
with_band(run, "ssb", ax=left)
with_band(run, "fbar", ax=right)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The answer for 2014
#
# The interval is two standard errors either way, on logs. So we divide and multiply by one factor.

# %% slideshow={"slide_type": ""} tags=["lesson"]
se = run.standard_errors.ssb[2014]
factor = np.exp(2 * se)
print(f"Standard error {se:.3f}, factor {factor:.2f}")
fl.table(run.interval("ssb").loc[2012:])

# %% [markdown] slideshow={"slide_type": ""}
# About 73 thousand tonnes, and probably between 61 and 88, **if the model is true**.

# %% [markdown] slideshow={"slide_type": "notes"}
# That condition matters. The interval knows nothing of a wrong $M$, of unreported catches or of a
# survey that has changed its gear. Take it as the least that we should doubt.
#
# Unlike a VPA's, the early years have a band too, since the catches are no longer taken as exact.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A year with no catch data
#
# Suppose that the samples of 2005 had been lost. A VPA cannot step back over the hole.

# %% slideshow={"slide_type": ""} tags=["lesson"]
catch = haddock.catch.astype(float)
catch.loc[2005] = np.nan
holed = fl.state_space(haddock.replace(catch=catch))

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The missing catch
#
# **Guess first:** how near will the model come to the catch that it never saw?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
print(f"The catch of 2005 was {run.yields[2005]:,.0f} t. The model guesses {holed.yields[2005]:,.0f} t.")
both = {"all the data": run.interval("fbar").loc[2005], "2005 lost": holed.interval("fbar").loc[2005]}
print("Mean F in 2005:")
fl.table(both, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# **The model steps over the hole.** A gap just has no cost to pay. The neighbouring years and the
# surveys fill it, and the interval widens.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Checking and mending the fit
#
# ### Check the residuals
#
# As ever, they are log observed less log expected, and should show no pattern.

# %% slideshow={"slide_type": ""}
# Draws the residuals by year and age.
title = "The youngest catches fit worst, and the survey has good and bad years"
fig, axes = fl.plot.panels(2, title, height=3.7)
fl.plot.bubbles(run.residuals["catch"], "other", "Catch", ax=axes[0])
fl.plot.bubbles(run.residuals["spring"], "other", "Spring survey", ax=axes[1])

# %% [markdown] slideshow={"slide_type": "notes"}
# Both patterns break our assumptions. We gave the catch one sd for all ages, but few two-year-olds
# are caught, and their numbers are the noisiest. And we took errors as independent, but in some years
# the survey is high or low at most ages together. We can mend the first, and shall do so now.
#
# These residuals flatter the model, because the states have been bent towards the same data. SAM
# reports show **one-step-ahead** residuals, in which each observation is set against a prediction
# from the earlier ones alone. You read them in the same way.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Mend it: ages in groups
#
# One sd for all ages is too few. An sd for each age would be too many to estimate well. So we put the
# ages in **groups**: the youngest, the well-sampled middle, and the scarce old fish. To pay for the
# new sds, look for parameters that we can spare.

# %% slideshow={"slide_type": ""}
print("The index that a million fish give, at each age:")
fl.table(1000 * pd.DataFrame(run.catchability).T, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# A trawl catches a haddock of 9 about as well as one of 6. One $q$ will do for them all: a **plateau**.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fit the groups
#
# A new sd starts at each of the `sd_breaks`, in the catch and in each survey. So `(3, 8)` makes three
# groups: age 2, ages 3-7, and 8 upwards.

# %% slideshow={"slide_type": ""} tags=["lesson"]
grouped = fl.state_space(haddock, sd_breaks=(3, 8), q_plateau_age=6)

for name, fit in {"Plain": run, "Grouped": grouped}.items():
    qs = sum(q.nunique() for q in fit.catchability.values())  # count the different values
    print(f"{name}: {len(fit.sigmas)} sds, {qs} qs and rho. NLL = {fit.nll:.2f}")
print(f"The NLL falls by {run.nll - grouped.nll:.1f}")

# %% [markdown] slideshow={"slide_type": ""}
# Six more sds and six fewer $q$s. **With no more parameters**, the NLL falls by 97.6.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The new weights

# %% slideshow={"slide_type": ""}
sources = ["catch", "spring", "autumn"]
by_group = {source: grouped.sigmas.filter(like=source).to_numpy() for source in sources}
by_group = pd.DataFrame(by_group, ["age 2", "ages 3-7", "ages 8 and over"]).T
by_group.insert(0, "plain: all ages", run.sigmas[sources])
fl.table(by_group, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# The catch's one sd of 0.26 suited few of its ages. It is 0.80 at age 2, and only 0.11 in the middle.

# %% [markdown] slideshow={"slide_type": "notes"}
# A weight is $1/\sigma^2$, so a catch in the middle now counts about fifty times as much as one at
# age 2. Before, they counted the same, and the model bent the stock to follow noise.
#
# Our verdict on the surveys changes too. The autumn survey is as good as the spring one, except at the
# oldest ages. Those had spoiled its one sd.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Residuals in units of their sd
#
# A miss of 0.8 is nothing if the sd is 0.8, and a scandal if it is 0.11. So divide each residual by
# its own sd. If the model is right, only about one in twenty should then be beyond 2, up or down.

# %% slideshow={"slide_type": ""} tags=["lesson"]
sd_at_age = pd.Series(grouped.sigmas["catch, ages 3-7"], haddock.ages)
sd_at_age.loc[2] = grouped.sigmas["catch, age 2"]
sd_at_age.loc[8:] = grouped.sigmas["catch, ages 8-10"]

before = run.residuals["catch"] / run.sigmas["catch"]
after = grouped.residuals["catch"] / sd_at_age
print(f"Years, of {len(before)}, in which the catch at age 2 is beyond 2 sds:")
print(f"{(before[2].abs() > 2).sum()} before, and {(after[2].abs() > 2).sum()} after")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Before and after

# %% slideshow={"slide_type": ""}
# Draws the residuals in units of their sd.
fig, axes = fl.plot.panels(2, "With groups, the misses are more alike at all ages", height=3.7)
fl.plot.bubbles(before, "other", "Catch, one sd", ax=axes[0])
fl.plot.bubbles(after, "other", "Catch, three sds", ax=axes[1])

# %% [markdown] slideshow={"slide_type": "notes"}
# Each panel has its own scale, so compare the rows within a panel. The catches of two-year-olds are
# not fitted more closely than before. The model has learned how little they are worth, and has stopped
# chasing them.
#
# Choose groups from what you know of the sampling and from the residuals, and keep them few. If you
# try enough of them, one will win by luck. A group of one age often has too little data, and its sd
# may go to zero.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Does it change the answer?

# %% slideshow={"slide_type": ""}
for name, fit in {"Plain": run, "Grouped": grouped}.items():
    low, estimate, high = fit.interval("ssb").loc[2014]
    print(f"{name}: {estimate:,.0f} t in 2014 ({low:,.0f} to {high:,.0f}), mean F {fit.fbar[2014]:.2f}")

# %% [markdown] slideshow={"slide_type": ""}
# Only a little, and the interval is a little narrower. A far better fit need not mean another stock.
# But we could not have known that without trying. We go on with the groups.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Check the retrospective
#
# The function of chapter 11 takes any method. To give it our settings, wrap them in a function.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def with_groups(stock):
    return fl.state_space(stock, sd_breaks=(3, 8), q_plateau_age=6)


retro = fl.retrospective(haddock, with_groups, peels=5)
print(f"Mohn's rho for the spawning stock: {retro.mohn_rho.ssb:.3f}")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The peels and the band

# %% slideshow={"slide_type": ""}
# Draws the peels over the band.
fig = with_band(grouped, "ssb", "Two of the five shorter runs end just under the band")
fig.axes[0].plot(retro.ssb.iloc[:, 1:], color="black", linewidth=0.9)
fig.axes[0].set_xlim(2002, 2014)
fig

# %% [markdown] slideshow={"slide_type": "notes"}
# Each black line is a run with fewer years. Peels that end far outside the band, and all on one side,
# would tell us that the band is too narrow to believe. Here they fall on both sides, but those of 2011
# and 2012 end just under it. So take the band as a little too narrow.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Beside the older methods
#
# Here is mean $F$ from the two methods of chapter 11, and from the institute's own assessment.

# %% slideshow={"slide_type": ""}
others = {
    "published": haddock.published["summary"].loc[:2014],
    "XSA": fl.xsa(haddock).summary(),
    "ADAPT": fl.adapt(haddock).summary(),
}

# %% slideshow={"slide_type": ""}
# Draws mean F by each method.
against = {name: table.fbar for name, table in others.items()}
with_band(grouped, "fbar", "The same history of fishing, with less of the noise", against)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Four answers for 2014

# %% slideshow={"slide_type": ""}
last = {name: table.loc[2014, ["ssb", "fbar"]] for name, table in others.items()}
last["state-space"] = grouped.summary().loc[2014, ["ssb", "fbar"]]
fl.table(pd.DataFrame(last).T.rename(columns={"ssb": "spawning stock (t)", "fbar": "mean F"}))

# %% [markdown] slideshow={"slide_type": ""}
# The other three spawning stocks lie inside our interval. Here the choice of method matters little.
# The choice of *data* matters more, as exercise 5 will show.

# %% [markdown] slideshow={"slide_type": "notes"}
# The three older runs are all tuned VPAs, so in the converged past they are bound to lie close
# together. ADAPT also had the spring survey of 2015, which we have not used yet.
#
# Smoothness has a price. If $F$ really does drop in one year, after a closure, say, a random walk
# spreads the drop over several.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Next year's survey
#
# A working group meets in the spring of 2015. The catches end with 2014, but this spring's survey is
# just in. To the model, 2015 is one more year with no catch data, and it can step into that.

# %% slideshow={"slide_type": ""} tags=["lesson"]
latest = fl.state_space(haddock, sd_breaks=(3, 8), q_plateau_age=6, next_year=True)
print(f"Two-year-olds in 2014: {latest.recruits[2014]:,.0f} thousand")
print(f"Two-year-olds in 2015: {latest.survivors[2]:,.0f} thousand")

# %% [markdown] slideshow={"slide_type": ""}
# The tables still end with 2014. `.survivors` has the numbers at each age on 1 January 2015.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two witnesses again
#
# No catch of the new cohort has been reported. We find its size as in our one year by hand: the model
# says "the same as last year", and the survey says $N = I / (q\,e^{-tZ})$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
spring = haddock.surveys[0]
alive = np.exp(-spring.timing[0] * (latest.f.loc[2014, 2] + haddock.m.loc[2014, 2]))
surveyed = spring.index.loc[2015, 2] / (latest.catchability["spring"][2] * alive)

votes = np.log([latest.recruits[2014], surveyed])
weights = 1 / latest.sigmas[["steps of recruits", "spring, age 2"]] ** 2
print(f"The survey says {surveyed:,.0f} thousand")
print(f"The weighted mean is {np.exp(np.average(votes, weights=weights)):,.0f} thousand")

# %% [markdown] slideshow={"slide_type": ""}
# That is the library's number. Recruits wander so widely that the survey has most of the say.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Into the forecast
#
# `carry_forward` (chapter 04) has to guess the first year's recruits, unless the fit has seen them.

# %% slideshow={"slide_type": ""} tags=["lesson"]
typical = grouped.recruits.median()
guessed = fl.carry_forward(grouped, recruitment=typical)
informed = fl.carry_forward(latest, recruitment=typical)
print(f"Without the survey, the recruits of 2015 are guessed at {guessed.n[2]:,.0f} thousand")
informed

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Five years ahead
#
# Fish both populations at the mean $F$ of 2014.
#
# **Guess first:** the guessed recruits are about three times those estimated. When will the
# spawning stock show it?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
starts = {"with the survey of 2015": informed, "without it": guessed}
plan = [fl.Effort(grouped.fbar[2014])] * 5
ahead = {name: fl.forecast(start, plan).ssb.to_dict() for name, start in starts.items()}
print("Spawning stock (t):")
fl.table(pd.DataFrame(ahead).T)

# %% [markdown] slideshow={"slide_type": ""}
# In 2015 the two hardly differ. By 2018 the survey has cut the forecast from 69 to 57 thousand tonnes.

# %% [markdown] slideshow={"slide_type": "notes"}
# Two-year-olds are small and few are mature, so the gap opens as they grow up. A working group
# that waited for their catches would have had the news a year later, and from the noisiest age.
#
# The forecast starts from the best states alone, and does not carry their intervals. So it takes these
# recruits as known, like the older fish, and so will the risks of later chapters. And do not compare
# `latest.nll` with the others: it has more data to pay for.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## SAM in practice
#
# ### Where it breaks: a false optimum
#
# A search walks downhill, and stops at the bottom of whichever valley it is in. Here is North Sea cod
# twice, with the same data and the same model. Only the start of the search differs.

# %% slideshow={"slide_type": ""} tags=["lesson"]
cod = fl.load("north_sea_cod")
good = fl.state_space(cod, correlated_f=False)
bad = fl.state_space(cod, correlated_f=False, start_sd=0.37)

print(f"Usual start: NLL {good.nll:.2f}, spawning stock in 2015 {good.ssb[2015]:,.0f} t")
print(f"Other start: NLL {bad.nll:.2f}, spawning stock in 2015 {bad.ssb[2015]:,.0f} t")

# %% [markdown] slideshow={"slide_type": ""}
# Both searches **converged**, yet one finds over three times the fish. The lower NLL decides.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two ways to explain a small catch
#
# The $F$ at age shows what has gone wrong.

# %% slideshow={"slide_type": ""}
# Draws F at age and the spawning stock of the two fits.
fig, (left, right) = fl.plot.panels(2, "The false optimum is full of old cod that are never caught")
fl.plot.lines({"best": good.f.loc[2015]}, "f", "F in 2015", against={"false": bad.f.loc[2015]}, ax=left)
fl.plot.lines({"best": good.ssb}, "ssb", against={"false": bad.ssb}, ax=right)

# %% [markdown] slideshow={"slide_type": "notes"}
# Few old cod are landed. Either few are left, or there are plenty and the nets miss them. The survey
# stops at age 5, so it cannot object to the second story.
#
# This is no quirk of our code. With these settings the SAM package, from its own default start, stops
# in the same false valley and reports convergence. Without correlation, `fl.state_space` therefore
# tries two starts and keeps the better. Giving `start_sd` turns that off. No number of starts can
# prove that there is no lower valley, so always ask whether the $F$ at age makes sense.
#
# fishlib warns if, in the last years, $F$ at the oldest age is under a tenth of mean $F$. A younger
# plus group then shows the stock with no hidden fish. But old fish sometimes do escape the nets, and
# then that answer is too low. Only a survey of the old ages can settle it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: an sd that goes to zero
#
# Back to the flounder, now with all its ages, its catch and both surveys.

# %% slideshow={"slide_type": ""} tags=["lesson"]
flounder_run = fl.state_space(flounder)
sds = flounder_run.sigmas.to_dict()  # the numbers alone, or the table would repeat the warnings
fl.table({"sd": sds}, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# Do these fish obey the stock equation exactly? No. The data are so noisy that a process error
# cannot be seen behind the noise.

# %% [markdown] slideshow={"slide_type": "notes"}
# An sd of zero means "not detected", but the model goes on as if it meant "absent". On the log scale
# the search would run on for ever, and the SAM package, in its default set-up, stops with an error on
# this stock. We stop at a tiny sd, and say so. Even a sound fit may have an sd of zero. If nothing
# else is wrong, fishlib only mentions it in the result's `.notes`. Here it is a warning, because there
# is another sign of trouble.
#
# Read the second warning too. The sd of the catch is 0.82, so large that the model may all but ignore
# the catches, and in some years it claims that several times as much was caught as was reported. A
# flexible model does not remove a conflict between catch and surveys. It files it under "error".

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How to read a SAM report
#
# | Look at | And ask |
# | --- | --- |
# | Convergence | Did other starts (a *jitter*) reach the same NLL? |
# | The sds | Which data does it believe? Is any sd near zero? |
# | $F$ at age | Are there old fish that nothing sees? |
# | Fitted and reported catch | Do they part, above all in the last years? |
# | Residuals, process errors | Are there runs of one sign? |
# | Retrospective | Do the peels stay in the band? |
# | Leave-one-out runs | Does the answer hang on one survey? |

# %% [markdown] slideshow={"slide_type": "notes"}
# A report also prints its **configuration**. Much of that is rows of whole numbers, one for each age.
# Ages with the same number share one value, and −1 means "not used".
#
# | Setting | Says | Ours |
# | --- | --- | --- |
# | `keyLogFsta` | which ages share an $F$ | the last two |
# | `corFlag` | how the steps of $F$ are correlated | 2; or 0 with `correlated_f=False` |
# | `keyLogFpar` | which ages of a survey share a $q$ | none; those from `q_plateau_age` up; or the last two with `shared_q=True` |
# | `keyVarF`, `keyVarLogN` | which ages share a process sd | all, but for the recruits |
# | `keyVarObs` | which ages share an observation sd | all, within the catch and each survey; or the groups of `sd_breaks` |
# | `obsCorStruct` | whether observation errors are correlated | `"ID"`: they are not |
#
# So the choices have not gone away. But two configurations can now be compared by their NLL, as long
# as they are fitted to the same data.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What SAM can do, and we cannot
#
# - Let the errors of a survey's ages be **correlated**, for its good and bad years.
# - Give each survey **its own groups**, and group the ages of $F$ and of the process errors.
# - Fit a **stock-recruit curve** inside the model, or a factor for **misreported catches**.
# - Give **one-step-ahead residuals**, and forecasts that carry the **doubt about the states**.

# %% [markdown] slideshow={"slide_type": "notes"}
# The first is the misfit that we have left unmended. Our model counts the eight ages of a survey as
# eight independent witnesses, though they share the year's luck. So its intervals are likely to be too narrow. If your
# stock needs any of these, go to the R package `stockassessment`. You can now read what it prints.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Your own data
#
# The notebook [Your own stock](your_own_stock.ipynb) turns your files into a stock. Then call
# `fl.state_space(stock)`. It needs a survey and at least eight years, and does better with many more.
#
# Start plain, look at the residuals, and group the ages where they ask for it. If a survey is a year
# ahead of the catch, add `next_year=True`.

# %% [markdown] slideshow={"slide_type": "notes"}
# Read `.doubts` and `.notes` first. One trap is that a catch of zero counts as *unknown*, and not as
# "no fishing". Another is that `stock.between` cuts the surveys too, and so loses next year's.
#
# If you read your stock from a SAM folder, look at `stock.review()`. It gives the call of
# `fl.state_space` that is nearest to the folder's own configuration, and names what it leaves out.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** Last year's state is known to be 5.0, and this year's log index is 6.0.
# The process sd is 0.3 and the observation sd is 0.6. What is the best state for this year?

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# `exercise[1].hint()` and `exercise[1].solution()` are there if you need them.

# %% slideshow={"slide_type": ""}
best_state = ...
exercise[1].check(best_state)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** A model has one state. At its best value the joint cost is 3.0, and the
# bend is 50. What is the NLL, by the Laplace approximation?

# %% slideshow={"slide_type": ""}
laplace_nll = ...
exercise[2].check(laplace_nll)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (by hand).** A report gives a spawning stock of 120,000 t, and 0.25 as the standard
# error of its log. What is the lower end of the 95% interval, in tonnes?

# %% slideshow={"slide_type": ""}
lower_end = ...
exercise[3].check(lower_end)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Is the flounder's autumn survey, `flounder.surveys[1]`, noisier than the spring
# one? Sum it by weight, fit the random walk with `nll` and `minimize`, and give its observation sd.

# %% slideshow={"slide_type": ""}
autumn_sd = ...
exercise[4].check(autumn_sd)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** Do a leave-one-out run. `haddock.replace(surveys=[...])` makes a stock with
# only the surveys that you list. Leave out the spring survey, and fit the plain model, with no groups.
# What is the spawning stock in 2014?

# %% slideshow={"slide_type": ""}
without_spring = ...
exercise[5].check(without_spring)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (code).** The intervals take $M = 0.2$ as known. Fit the plain model with $M = 0.4$.
# By what factor is the spawning stock of 2014 larger than with $M = 0.2$? Is it still inside that
# run's interval?

# %% slideshow={"slide_type": ""}
m_factor = ...
exercise[6].check(m_factor)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 7 (explain).** A colleague says: "My new SAM run has converged, its intervals are narrow,
# and it finds twice the spawning stock of last year's run. The model chose its own weights, so there
# is nothing to argue about." What do you ask to see?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[7].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - A **process error** changes the stock and is passed on. An **observation error** is not.
# - The best states are a compromise between model and data, weighted by $1/\sigma^2$.
# - To estimate the sds, count all paths. The **Laplace approximation** does so from the height and
#   the bend of the hill.
# - SAM does this for $N$ and $F$. It weighs its data, lets selection wander, steps over gaps and gives
#   intervals, which hold only if the model does.
# - Ages that are sampled alike share an sd. The right **groups** can mend a misfit at no cost.
# - Next year's survey turns the first recruits of a forecast from a guess into an estimate.
# - Converged is not the same as right. Try other starts, and look at the sds.

# %% [markdown] slideshow={"slide_type": "notes"}
# Next, [17 Reference points and advice](17_advice.ipynb) turns an assessment into a catch.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(16)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# - Nielsen, A. and Berg, C. W. (2014). Estimation of time-varying selectivity in stock assessments
#   using state-space models. *Fisheries Research* 158, 96-101. The source of SAM; cited second-hand.
# - Kristensen, K., Nielsen, A., Berg, C. W., Skaug, H. and Bell, B. M. (2016). TMB: automatic
#   differentiation and Laplace approximation. *Journal of Statistical Software* 70(5). The engine
#   under SAM; cited second-hand.
# - The R package `stockassessment`, at github.com/fishfollower/SAM. `fl.state_space` is tested against
#   version 0.12.0. Our runs use simple settings, and are not the official assessments of these stocks.
# - The library's own `fishlib/assess/state_space/equations.py` has the five equations, and
#   `laplace.py` beside it has the inner search.
#
# Data: Marine and Freshwater Research Institute, Iceland; ICES; NOAA's Northeast Fisheries Science Center.
