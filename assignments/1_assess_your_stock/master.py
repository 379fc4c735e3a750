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
# write, and then round by round until the result settles. You need chapters 00 to 03, the Python of
# the primer, and about six hours. The course's page of equations, `docs/equations.md`, is good to
# have at hand.
#
# Run the cells in order, from the top. Replace each `...` with your answer, keep the names as they
# are, and run the cell. The check under it follows through from **your** assumptions, so any
# defensible choice can earn full marks, and a slip costs marks only once. A far-fetched choice keeps
# its points and gets a caution, which your report should answer.
#
# - **If you are stuck,** `work.hint("z_last")` gives a nudge for the part that
#   `work.check("z_last")` checks. If you study alone, `work.solution("z_last")` shows its solution.
# - **To look at something,** add a cell with the **+** button, and type its name there.
# - **A name holds one thing at a time,** and later steps need the earlier answers. So give your
#   own trials names that the notebook does not use, such as `my_f` or `my_catch`.
#
# The steps are those of Assignment 3.1 in Stefansson (2016), *Assessment methods based on
# back-calculations*. The first cell starts the checks: `globals()` lets them see your names.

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
last = stock.years[-1]
if stock.plus_group:
    oldest = stock.ages[-2]
else:
    oldest = stock.ages[-1]

catch = stock.catch.loc[:, :oldest]
print(f"The last year is {last}, and the oldest age is {oldest}.")
fl.plot.bubbles(catch, "catch", f"{stock.name}: catch at age")

# %% [markdown]
# ## I Initial assumptions
#
# **I.1** Assume $M$: one number, or a Series by age. `stock.m.mean().loc[:oldest]` is such a Series,
# with what others have assumed.
#
# **I.2** Every cohort leaves the table at one of two edges, and there you must assume its $F$.
#
# | Name | The edge | One number for all, or a Series such as |
# | --- | --- | --- |
# | `f_last` | the last year, at each **age** | `pd.Series(0.8, index=catch.columns)` |
# | `f_oldest` | the oldest age, in each **year** | `pd.Series(0.8, index=catch.index)` |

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

# %% [markdown]
# Now compute $Z$ in the last year. Use the names above and not their numbers, so that your answer
# follows if you change your mind.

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
# **II.1** Use the catch equation to find the thousands alive on 1 January along the two edges. As in
# chapter 02, first find the share that was caught, and then the fish that the catch came from.
#
# - `n_last` is a Series by age. Its catches are the last row of the table, `catch.loc[last]`.
# - `n_oldest` is a Series by year. Its catches are the last column, `catch.loc[:, oldest]`. It has
#   a $Z$ of its own. If your `M` is a Series, use only the oldest age's, `M.loc[oldest]`.
#
# Keep the two edges apart: a name that ends in `_last` never shares a line with one in `_oldest`.

# %% tags=["solution", "guided"]
share_last = ...
n_last = ...

z_oldest = ...
share_oldest = ...
n_oldest = ...
# Solution
share_last = f_last / z_last * (1 - np.exp(-z_last))
n_last = catch.loc[last] / share_last

z_oldest = f_oldest + M.loc[oldest]  # if your M is one number, leave out .loc[oldest]
share_oldest = f_oldest / z_oldest * (1 - np.exp(-z_oldest))
n_oldest = catch.loc[:, oldest] / share_oldest

# %%
work.check("n_last")

# %% [markdown]
# **II.2** Go back one year, with Pope's step from chapter 03. Do one age on a calculator first. Then
# do all the ages at once, in three lines:
#
# 1. The survivors of the year before the last are the fish of `n_last`, who were then a year younger.
#    `.shift(-1)` after a Series moves each of its values to the age below.
# 2. Pick the catches of that year, `last - 1`, from the table.
# 3. Put the two into Pope's step, to get `n_before`, a Series by age.
#
# The oldest age has no survivors in the table, so it comes out as `NaN`. Leave it so for now.

# %% tags=["solution", "guided"]
survivors_before = ...
catch_before = ...
n_before = ...
# Solution
survivors_before = n_last.shift(-1)
catch_before = catch.loc[last - 1]
n_before = (survivors_before * np.exp(M / 2) + catch_before) * np.exp(M / 2)

# %%
work.check("one_year")

# %% [markdown]
# ### The whole table, by a loop
#
# Every earlier year takes the same step, from the year after it. So the loop must visit all the years
# but the last, latest first. `catch.index` holds the years, `[:-1]` leaves out the last, and
# `reversed` turns them round. This loop works nothing out. It only says what is to be done, for a
# table of five years.

# %%
five_years = catch.loc[last - 4 :]
for year in reversed(five_years.index[:-1]):
    print(f"Fill row {year}, from the fish in row {year + 1} and the catch of {year}.")

# %% [markdown]
# The function below has that loop, and an empty table `n` to fill. Write its four missing lines, and
# keep their indentation.
#
# 1. The last row is known already: it is one of the function's arguments.
# 2. Find this year's survivors, as you did above. But now the later fish are in a row of `n`, the one
#    that was filled just before. `n.loc[1990]` would be the row of 1990.
# 3. Take Pope's step, with those survivors and this year's catch.
# 4. That left `NaN` at the oldest age. Mend it with this year's one value from `n_oldest`.
#
# Then call the function with your own four values, to get `n`. It will also be tried on another
# stock. So type no year or age as a number, and use only names that are made inside the function or
# stand in its first line.


# %% tags=["solution", "guided"]
def whole_table(catch, M, n_last, n_oldest):
    last = catch.index[-1]
    oldest = catch.columns[-1]
    n = pd.DataFrame(0.0, index=catch.index, columns=catch.columns)
    n.loc[last] = ...  # 1
    for year in reversed(catch.index[:-1]):
        survivors = ...  # 2
        n.loc[year] = ...  # 3
        n.loc[year, oldest] = ...  # 4
    return n


n = ...  # call the function here
# Solution


def whole_table(catch, M, n_last, n_oldest):
    last = catch.index[-1]
    oldest = catch.columns[-1]
    n = pd.DataFrame(0.0, index=catch.index, columns=catch.columns)
    n.loc[last] = n_last
    for year in reversed(catch.index[:-1]):
        survivors = n.loc[year + 1].shift(-1)
        n.loc[year] = (survivors * np.exp(M / 2) + catch.loc[year]) * np.exp(M / 2)
        n.loc[year, oldest] = n_oldest.loc[year]
    return n


n = whole_table(catch, M, n_last, n_oldest)
fl.table(n.loc[last - 4 :])

# %%
work.check("table")

# %% [markdown]
# Look at it with `fl.table(n)`. Its last row but one should be your `n_before`.
#
# **II.3** Compute the table of $F$ that goes with `n`, by $F = \ln(N / N') - M$, where $N'$ is the
# survivors. This time the loop is all yours, and it needs no function.
#
# 1. Make `f` an empty table, in the way that `whole_table` made `n`.
# 2. Loop over all the years but the last.
# 3. In the loop, find the year's survivors in `n`, and then fill the year's row of `f`.
#
# The last year and the oldest age were assumed, so they may stay 0 or `NaN`.

# %% tags=["solution", "guided"]
f = ...
# Solution
f = pd.DataFrame(0.0, index=catch.index, columns=catch.columns)
for year in catch.index[:-1]:
    a_year_on = n.loc[year + 1].shift(-1)
    f.loc[year] = np.log(n.loc[year] / a_year_on) - M

fl.table(f.loc[last - 5 : last - 1])

# %%
work.check("f_table")

# %% [markdown]
# ## III The assessment
#
# From here on, let the library do the loop, on all the ages. A plus group needs an $M$ and an $F$
# too. This function gives it those of the age below, so write `all_ages(M)` in place of `M`, and
# `all_ages(f_last)` in place of `f_last`.


# %%
def all_ages(values):
    by_age = pd.Series(0.0, index=stock.ages)
    by_age.loc[:oldest] = values
    by_age.loc[oldest:] = by_age.loc[oldest]
    return by_age


# %% [markdown]
# **III.1** `stock.replace(m=0.3)` gives a copy of the stock with another $M$. Make such a copy with
# your own $M$, and call it `mine`. Then run `fl.cohort_analysis` on `mine`, with your assumptions as
# its arguments `f_last=` and `f_oldest=`, each given by name. `M` and `f_last` go by age, so they need
# `all_ages`. `f_oldest` goes by year, and does not.

# %% tags=["solution", "guided"]
mine = ...
first = ...
# Solution
mine = stock.replace(m=all_ages(M))
first = fl.cohort_analysis(mine, f_last=all_ages(f_last), f_oldest=f_oldest)

# %%
work.check("first_run")

# %% [markdown]
# Compare the library's table with your own: `fl.table(first.n.loc[:, :oldest] / n)` should be all
# ones.
#
# **III.2** Choose the ages that make up most of the catch, as a pair such as `(4, 7)`. Compute mean
# $F$ over them for each year, from the table `first.f`. The two ends of your pair are `fbar_ages[0]`
# and `fbar_ages[1]`. Plot the result with `fl.plot.lines(fbar, "fbar", "Your title")`.

# %% tags=["solution", "guided"]
fbar_ages = ...
fbar = ...
# Solution
fbar_ages = stock.fbar_ages
fbar = first.f.loc[:, fbar_ages[0] : fbar_ages[1]].mean(axis="columns")
fl.plot.lines(fbar, "fbar", "Mean F in the first run")

# %%
work.check("mean_f")

# %% [markdown]
# **III.3** Divide each row of `first.f` by its mean $F$, as in chapter 02, to get the selection in
# each year: the table `pattern`. Choose a few recent years, as a pair. Leave out the very last, whose
# $F$ is only your guess. Average `pattern` over those years, and plot the result against age with
# `fl.plot.lines(selection, "selection", "Your title")`.

# %% tags=["solution", "guided"]
pattern = ...
selection_years = ...
selection = ...
# Solution
pattern = first.f.div(fbar, axis="index")
selection_years = (last - 7, last - 3)
selection = pattern.loc[selection_years[0] : selection_years[1]].mean()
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
# **III.4** Revise. Choose a `level`, one number, for mean $F$ in the last year. Combine it with your
# selection, to get `f_revised`, the $F$ at each age. If you know of no change in the fleet, take the
# level from your `fbar` in the years before the guess takes over, as in chapter 03.
#
# Choose also `oldest_from`, a pair of ages just below `oldest`. From now on the oldest age gets their
# mean $F$, in place of your `f_oldest`.

# %% tags=["solution", "guided"]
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
# **III.5** A new guess gives a new selection, and that gives a newer guess. The loop below goes round
# twelve times, so that this settles. It starts from `f_revised`. Write the three missing lines.
#
# 1. Make a copy of `mine` that has your ages too, with `mine.replace(fbar_ages=fbar_ages)`. Then the
#    library's mean $F$ and selection are yours.
# 2. Run the cohort analysis on that copy, with `guess` as `f_last=`, and your pair as `oldest_from=`.
# 3. Make the next guess as you made `f_revised`, but from this run's own selection,
#    `final.selection(selection_years)`.

# %% tags=["solution", "guided"]
mine_with_ages = ...  # 1
guess = f_revised
for turn in range(12):
    final = ...  # 2
    guess = ...  # 3
# Solution
mine_with_ages = mine.replace(fbar_ages=fbar_ages)
guess = f_revised
for turn in range(12):
    final = fl.cohort_analysis(mine_with_ages, f_last=guess, oldest_from=oldest_from)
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
# the next cell, and add more cells as you need them. `fl.plot.summary(final)` draws the trends. A cell
# shows only its last line, so give each figure and table a cell of its own.
#
# To try another assumption, copy your line 2 from III.5, change it, and give the run a new name, such
# as `trial`. With `1.3 * guess`, say, the last $F$ is 30% higher. Compare the last years, as in
# `trial.ssb.loc[last - 5 :]`. Do not change `M`, `level` or
# `final` for this: that would undo your earlier answers.

# %% tags=["solution"]
# Your figures and tables
# Solution
fl.plot.summary(final)

# %% tags=["hidden"]
fl.plot.lines(final.selection(selection_years), "selection", "Selection in the final run")

# %% tags=["hidden"]
others = {}
for factor in [0.7, 1, 1.3]:
    trial = fl.cohort_analysis(mine_with_ages, f_last=factor * guess, oldest_from=oldest_from)
    others[f"last F times {factor}"] = trial.biomass.loc[last - 6 :]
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
