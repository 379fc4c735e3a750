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
# # Assignment 1: assess your stock
#
# **How has your stock developed, and how hard has it been fished?**
#
# You will assess a stock of your own by cohort analysis: first by hand, then with a loop that you
# write, and then round by round until the result settles. You need chapters 00 to 03, and about six
# hours.
#
# Replace each `...` with your answer, keep the names as they are, and run the cell. The check under
# it follows through from **your** assumptions, so any defensible choice can earn full marks, and a
# slip costs marks only once. Add cells wherever you like. `work.hint("z_last")` gives a nudge for
# that part.
#
# The steps are those of Assignment 3.1 in Stefansson (2016), *Assessment methods based on
# back-calculations*.

# %% tags=["edition-3"]
import numpy as np
import pandas as pd

import fishlib as fl

work = fl.Assignment(1, globals())

# %% tags=["rubric"]
work.rubric()

# %% [markdown]
# ## Your stock
#
# If you were handed a stock, it is in the folder `stock` beside this notebook, and the next cell
# reads it. If you study alone, choose a name from `fl.stocks()`, or give the path of your own
# files, as in `work.stock("my_stock", m=0.2)`.

# %% tags=["whose"]
my_name = "Your name"
stock = work.stock("north_sea_saithe")
stock

# %% [markdown]
# A *plus group* is a last column that holds all the older fish too. It is not one cohort, so we
# leave it out of parts I and II. Look at the catches before you assume anything, and read
# `print(stock.notes)`.

# %%
oldest = stock.ages[-1] - 1 if stock.plus_group else stock.ages[-1]
last = stock.years[-1]
catch = stock.catch.loc[:, :oldest]
fl.plot.bubbles(catch, "catch", f"{stock.name}: catch at age")

# %% [markdown]
# ## I Initial assumptions
#
# **I.1** Assume $M$: one number, or a Series by age. `stock.m.mean().loc[:oldest]` shows what
# others have assumed.
#
# **I.2** Assume $F$ at each age in the last year, and $F$ on the oldest age in each year. Each may
# be one number, or a Series such as `pd.Series(0.8, index=catch.columns)`. Then compute $Z$ for the
# last year.

# %% tags=["solution"]
M = ...
f_last = ...
f_oldest = ...
# Solution
M = stock.m.mean().loc[:oldest]
f_last = pd.Series(0.8, index=catch.columns)
f_oldest = 0.5

# %%
work.check("assumptions")

# %% tags=["solution"]
z_last = ...
# Solution
z_last = f_last + M

# %%
work.check("z_last")

# %% [markdown] tags=["reasons"]
# Why these values? Which is the least certain?

# %% [markdown] tags=["reasons", "solution"]
# I keep the working group's $M$, because catches alone cannot improve on it. The last year's $F$ is
# high on purpose, since a high guess is forgotten sooner, and 0.5 on the oldest age is a
# placeholder. The last year's $F$ is the least certain for today's stock, and $M$ for the size of
# the whole series.

# %% [markdown]
# ## II Some tests
#
# **II.1** Use the catch equation to find the thousands alive on 1 January along the two edges:
# `n_last`, by age in the last year, and `n_oldest`, by year at the oldest age. If your $M$ is a
# Series, the oldest age has `M.loc[oldest]`.

# %% tags=["solution"]
n_last = ...
n_oldest = ...
# Solution
n_last = catch.loc[last] / (f_last / z_last * (1 - np.exp(-z_last)))
z_oldest = f_oldest + M.loc[oldest]
n_oldest = catch[oldest] / (f_oldest / z_oldest * (1 - np.exp(-z_oldest)))

# %%
work.check("n_last")

# %% [markdown]
# **II.2** Go back one year by hand, with Pope's step. Do one age on a calculator first. Then get
# `n_before`, a Series by age for the year before the last. Its oldest age may be left empty.

# %% tags=["solution"]
n_before = ...
# Solution
n_before = (n_last.shift(-1) * np.exp(M / 2) + catch.loc[last - 1]) * np.exp(M / 2)

# %%
work.check("one_year")


# %% [markdown]
# Now the whole table, by a loop. Write a function that returns $N$ as a table with the years and
# ages of `catch`, and use it to get `n`. It will also be tried on another stock, so it must use
# only its arguments: find the years in `catch.index`, and the ages in `catch.columns`.

# %% tags=["solution"]
def whole_table(catch, M, n_last, n_oldest):
    return ...


n = ...
# Solution


def whole_table(catch, M, n_last, n_oldest):
    n = catch * 0
    n.loc[catch.index[-1]] = n_last
    for year in reversed(catch.index[:-1]):
        survivors = n.loc[year + 1].shift(-1)
        n.loc[year] = (survivors * np.exp(M / 2) + catch.loc[year]) * np.exp(M / 2)
        n.loc[year, catch.columns[-1]] = n_oldest.loc[year]
    return n


n = whole_table(catch, M, n_last, n_oldest)
fl.table(n.tail())

# %%
work.check("table")

# %% [markdown]
# **II.3** Compute the table of $F$ that goes with `n`. The last year and the oldest age were
# assumed, so they may be left empty.

# %% tags=["solution"]
f = ...
# Solution
f = np.log(n / n.shift(-1, axis="index").shift(-1, axis="columns")) - M
fl.table(f.tail())

# %%
work.check("f_table")


# %% [markdown]
# ## III The assessment
#
# From here on, let the library do the loop, on all the ages. A plus group needs an $M$ and an $F$
# too. This function gives it those of the age below, so that you can write `all_ages(M)`.

# %%
def all_ages(values):
    return pd.Series(values, index=catch.columns).reindex(stock.ages).ffill()


# %% [markdown]
# **III.1** Put your $M$ into the stock with `stock.replace(m=...)`, and run `fl.cohort_analysis` on
# it with your `f_last` and `f_oldest`. Compare `first.n` with your own table.

# %% tags=["solution"]
first = ...
# Solution
mine = stock.replace(m=all_ages(M))
first = fl.cohort_analysis(mine, f_last=all_ages(f_last), f_oldest=f_oldest)

# %%
work.check("first_run")

# %% [markdown]
# **III.2** Choose the ages that make up most of the catch, as a pair such as `(4, 7)`. Compute mean
# $F$ over them for each year of `first`, and plot it against time with `fl.plot.lines`.

# %% tags=["solution"]
fbar_ages = ...
fbar = ...
# Solution
fbar_ages = stock.fbar_ages
fbar = first.f.loc[:, fbar_ages[0] : fbar_ages[1]].mean(axis="columns")
fl.plot.lines(fbar, "fbar", "Mean F in the first run")

# %%
work.check("mean_f")

# %% [markdown]
# **III.3** Divide the table of $F$ by mean $F$, to get the selection in each year. Average it over
# a few recent years, given as a pair, and plot it against age.

# %% tags=["solution"]
selection_years = ...
selection = ...
# Solution
selection_years = (last - 7, last - 3)
selection = first.f.div(fbar, axis="index").loc[last - 7 : last - 3].mean()
fl.plot.lines(selection, "selection", "Selection in the first run")

# %%
work.check("selection")

# %% [markdown] tags=["conclusions"]
# How could mean $F$ in the last year be improved? And what should its pattern by age look like?

# %% [markdown] tags=["conclusions", "solution"]
# Mean $F$ falls for most of the series, and then leaps to my guess in the last years. Nothing in
# the catches suggests such a leap, so the guess is too high, and I take the level of some years
# earlier. The youngest saithe are fished far less than the others, so the same $F$ at all ages is
# wrong too. The last year should have the rising pattern of the years before it.

# %% [markdown]
# **III.4** Revise. Choose a `level` for mean $F$ in the last year, and combine it with your
# selection. Choose also a pair of ages below the oldest, whose mean $F$ will go to the oldest age.

# %% tags=["solution"]
level = ...
f_revised = ...
oldest_from = ...
# Solution
level = fbar.loc[last - 7 : last - 3].mean()
f_revised = level * selection
oldest_from = (oldest - 3, oldest - 1)

# %%
work.check("revision")

# %% [markdown]
# **III.5** Run again with `f_revised` and `oldest_from`, look, and revise again, until nothing much
# changes. Call the last run `final`. Put your ages into the stock too, with
# `.replace(fbar_ages=fbar_ages)`, so that the library's mean $F$ and selection are yours.
#
# Use **new names** here, such as `guess`. If you change `f_last`, `fbar` or `selection`, your
# earlier answers no longer fit together.

# %% tags=["solution"]
final = ...
# Solution
mine = mine.replace(fbar_ages=fbar_ages)
guess = f_revised
for _ in range(12):
    final = fl.cohort_analysis(mine, f_last=guess, oldest_from=oldest_from)
    guess = level * final.selection(selection_years)
final

# %%
work.check("settled")

# %% [markdown] tags=["report"]
# ## IV The report
#
# Report on the development of the stock, in about 600 words. Describe the method well enough for
# someone to repeat it. Give the trends in fishing mortality, biomass and recruitment, and the
# selection pattern. Show how much the last years depend on your assumptions. Make your figures in
# the next cell, and add more cells as you need them. When you try other assumptions, give them new
# names, such as `m_trial`: changing `M` or `level` would undo your earlier answers.

# %% tags=["solution"]
# Your figures and tables
# Solution
fl.plot.summary(final)

# %% tags=["hidden"]
fl.plot.lines(final.selection(selection_years), "selection", "Selection in the final run")

# %% tags=["hidden"]
others = {}
for factor in [0.7, 1, 1.3]:
    run = fl.cohort_analysis(mine, f_last=factor * guess, oldest_from=oldest_from)
    others[f"last F times {factor}"] = run.biomass.loc[last - 6 :]
fl.table(others)

# %% [markdown] tags=["report", "solution"]
# *An outline for the saithe. A full report would say more under each heading.*
#
# **Method.** I rebuilt the stock from the catch at ages 3 to 9 by cohort analysis,
# $N = (N' e^{M/2} + C)\,e^{M/2}$, with $M = 0.2$. The oldest true age and the plus group have the
# mean $F$ of ages 6 to 8. The last year has the level and the selection of the years three to seven
# before it, and I revised the selection until it settled. Mean $F$ is over ages 4 to 7.
#
# **Results.** Fishing was heaviest at the start, and eased through the 1990s. The spawning stock
# grew as it did. Recruitment varies severalfold from year to year, and has been lower in the last
# decade.
#
# **Trust.** The table shows that the guess at the last $F$ hardly touches the biomass six years
# back, but rules that of the last year. The catches cannot say which row is right; a survey could.

# %% [markdown]
# ## Hand it in
#
# Choose **Kernel, Restart Kernel and Run All Cells**, and check your score. That is how your
# notebook will be marked. Then **save**, take away the `#` below, and run that cell. It writes your
# text, tables and figures to one HTML file beside this notebook. Hand in both.

# %%
work.score()

# %%
# work.report()
