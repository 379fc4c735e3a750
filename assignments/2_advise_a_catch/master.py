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

# %% [markdown]
# # Assignment 2: advise next year's catch
#
# **The minister wants one page: how much may be caught from your stock next year, and at what
# risk?**
#
# You need chapters 04 and 05, and about five hours. As before, replace each `...`, keep the names,
# and run the checks. They follow through from your own assessment and choices.
# A far-fetched choice keeps its points and gets a caution, which your advice should answer.
# `work.hint("options")` gives a nudge for that part. If you study alone, `work.solution("options")`
# shows its solution.

# %% tags=["edition-3"]
import numpy as np
import pandas as pd

import fishlib as fl

work = fl.Assignment(2, globals())

# %% tags=["rubric"]
work.rubric()

# %% [markdown]
# ## Your stock
#
# Keep the stock of assignment 1. Files of your own now need weights and maturity too.

# %% tags=["whose"]
my_name = "Your name"
stock = work.stock("north_sea_saithe")
stock

# %% [markdown]
# ## 1 The assessment
#
# Assess the stock with `fl.cohort_analysis` or `fl.vpa`, on assumptions that you can defend. You
# may copy your last loop from assignment 1, with the lines that make the names in it: this notebook
# knows none of them. Call the result `run`. Use `stock.replace` for an $M$ or `fbar_ages` of your
# own, but give that copy a new name, so that `stock` stays as it is.

# %% tags=["solution"]
run = ...
# Solution
last = stock.years[-1]
run = fl.cohort_analysis(stock, f_last=0.8)
level = run.fbar.loc[last - 7 : last - 3].mean()
for turn in range(12):
    run = fl.cohort_analysis(stock, f_last=level * run.selection((last - 7, last - 3)))
fl.plot.summary(run)

# %%
work.check("assessment")

# %% [markdown]
# ## 2 Recruitment
#
# Choose the years whose recruits you trust to describe the future, as a pair. Fit a curve of your
# choice with `fl.fit_recruitment`, to all of `run.ssb` and the recruits of those years:
# `run.recruits.loc[recruit_years[0] : recruit_years[1]]`. The curves are `"beverton_holt"`,
# `"ricker"`, `"hockey_stick"` and `"constant"`.
#
# The lag is `stock.recruit_lag`: the age of the recruits, or a year more for autumn spawners whose
# age counts winters. If the fit warns you, read the warning: it belongs in your advice.

# %% tags=["solution"]
recruit_years = ...
curve = ...
# Solution
recruit_years = (stock.years[0], last - 3)
trusted = run.recruits.loc[recruit_years[0] : recruit_years[1]]
curve = fl.fit_recruitment(run.ssb, trusted, "constant", lag=stock.recruit_lag)
curve

# %%
work.check("recruitment")

# %% [markdown] tags=["choices"]
# Why this $F$ in the last year, this curve and these years? What can the data not tell you?

# %% [markdown] tags=["choices", "solution"]
# With no word of a change in the fleet, I give the last year the $F$ of three to seven years
# before. The last three cohorts have not converged, so I leave them out of the fit. Constant
# recruitment is enough for two years ahead, since next year's recruits were spawned already. It
# could not tell me how the stock would fare at a size never seen, so I do not use it to find
# $F_{MSY}$.

# %% [markdown]
# ## 3 Into next year
#
# From the last row of `run.n`, work out by hand the thousands alive on 1 January of the next year,
# as a Series by age. The youngest age may be left empty. `stock.plus_group` says whether there is a
# plus group, and the run's $M$ is in `run.stock.m`.

# %% tags=["solution"]
n_next = ...
# Solution
survivors = run.n.loc[last] * np.exp(-run.f.loc[last] - run.stock.m.loc[last])
n_next = survivors.shift(1)
if stock.plus_group:
    oldest = stock.ages[-1]
    n_next.loc[oldest] = n_next.loc[oldest] + survivors.loc[oldest]
fl.table({"thousands": n_next})

# %%
work.check("next_year")


# %% [markdown]
# ## 4 The catch for a given F
#
# Write a function that returns the catch in tonnes. Each argument is a Series by age: the thousands
# alive on 1 January, $F$, $M$, and the kg of one fish. It will be tried on another stock, so use only
# those four.

# %% tags=["solution"]
def tonnes_caught(n, F, M, weight):
    return ...
# Solution


def tonnes_caught(n, F, M, weight):
    Z = F + M
    return (n * F / Z * (1 - np.exp(-Z)) * weight).sum()


# %%
work.check("yield_function")

# %% [markdown]
# ## 5 Reference points
#
# From here on, work from `start = fl.carry_forward(run, curve)`, with no other arguments. Compare
# `start.n` with your `n_next`. Then find $F_{0.1}$ and $F_{30\%}$, and plot the yield per recruit.

# %% tags=["solution"]
start = ...
f01 = ...
f30 = ...
# Solution
start = fl.carry_forward(run, curve)
points = fl.reference_points(start).f
f01, f30 = points["f01"], points["f30"]
each = fl.per_recruit(start, np.linspace(0, 1.2, 121))
title = f"F0.1 = {f01:.2f}, F30% = {f30:.2f}, today {start.last_f:.2f}"
fl.plot.lines(each.yields, "yields", title, x="fbar", y="Yield per recruit (kg)")

# %%
work.check("points")

# %% [markdown]
# ## 6 Catch options
#
# Make a table of at least four options with `fl.catch_options`. One must be no fishing. Keep it as
# the function gives it, and show it with `fl.table(options)` on a line of its own.

# %% tags=["solution"]
options = ...
# Solution
targets = {"no fishing": 0, "F0.1": f01, "F30%": f30, "same F": start.last_f, "half": start.last_f / 2}
efforts = {}
for name, F in targets.items():
    efforts[name] = fl.Effort(F)
options = fl.catch_options(start, efforts)
fl.table(options)

# %%
work.check("options")

# %% [markdown]
# ## 7 The risk of your advice
#
# Choose the mean $F$ that you advise, and find the tonnes that go with it. Choose also a `limit` in
# tonnes that the spawning stock should stay above. The lowest seen is a common choice.
#
# Then suppose that your tonnes are set as the quota for two years. Chapter 04 simulated the same $F$
# in every year, with the rule `fl.rules.ConstantF`. The rule for the same *tonnes* in every year is
# `fl.rules.ConstantCatch(advised_catch)`. Simulate it with `fl.simulate(start, rule, **errors)`. The
# two stars hand over each entry of the dictionary `errors`, below, as an argument by name.
#
# The result's `.ssb` has a row for each year and a column for each future, so `.ssb.iloc[1]` is the
# spawning stock of the **second** year. From it find `low_ssb`, its *5th percentile*: the value that
# 5% of the futures fall under, which `.quantile(0.05)` gives. Find also `risk`, the share of the
# futures that are under your limit, from 0 to 1.

# %%
errors = dict(years=2, replicates=2000, seed=1, start_cv=0.2, implementation_cv=0.1)

# %% tags=["solution"]
advised_f = ...
advised_catch = ...
limit = ...
low_ssb = ...
risk = ...
# Solution
advised_f = min(f30, start.last_f)
advised_catch = fl.forecast(start, [fl.Effort(advised_f)]).yields.iloc[0]
limit = run.ssb.min()
ssb = fl.simulate(start, fl.rules.ConstantCatch(advised_catch), **errors).ssb.iloc[1]
low_ssb, risk = ssb.quantile(0.05), (ssb < limit).mean()
print(f"F = {advised_f:.2f} gives {advised_catch:,.0f} t")
print(f"5th percentile {low_ssb:,.0f} t, limit {limit:,.0f} t, risk {risk:.1%}")

# %%
work.check("risk")

# %% [markdown] tags=["advice"]
# ## 8 The advice sheet
#
# Write one page for a minister who is not a biologist. Begin with the advice. Then give the state
# of the stock, the options, the risk, and what you are least sure of.

# %% [markdown] tags=["advice", "solution"]
# *An outline for the saithe, from our own assessment. It is not the official advice.*
#
# **Advice.** The catch next year should be no more than that of the option "F30%". This rate of
# fishing leaves each young fish 30% of the spawning that it would do in an unfished sea.
#
# **The stock.** Fishing is far lighter than it was in the early 1990s, and the spawning stock is
# well above its lowest level. Today's fishing is still heavier than the advice.
#
# **Options and risk.** Fishing as now gives more next year and fewer spawners after. Under the
# advice the risk of a new low in two years is small, if our estimate of the stock is good to about
# 20%.
#
# **Doubts.** That estimate rests on the assumption that fishing has not changed lately. No survey
# was used. If fishing has grown, the stock is smaller than we think, and the advice is too high.

# %% [markdown]
# ## Hand it in
#
# Choose **Kernel, Restart Kernel and Run All Cells**, and check your score. Then **save**, take
# away the `#` below, and run that cell. Hand in this notebook and the HTML file that it writes.

# %%
work.score()

# %%
# work.report()
