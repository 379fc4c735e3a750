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
# # Assignment 4: the stock with a secret
#
# **Something may be wrong with your stock's data, and nobody will tell you what. Can you find it,
# and still give sound advice?**
#
# You need chapters 04, 05 and 11, and about five hours. Replace each `...`, keep the names, and run
# the checks. They follow through from your own earlier answers. `work.hint("trends")` gives a nudge
# for that part. If you study alone, `work.solution("trends")` shows how it is done for stock 1.

# %% tags=["edition-3"]
import pandas as pd

import fishlib as fl

work = fl.Assignment(4, globals())

# %% tags=["rubric"]
work.rubric()

# %% [markdown]
# ## Your stock
#
# This stock is **simulated**, so for once there is a truth to compare with. It has catches and two
# surveys, from 2000 to 2024.
#
# **In a class,** yours is in the folder `stock_4`, beside this notebook. **Studying alone,** put any
# whole number in `work.stock`. Each gives another stock. Leave number 1 to the worked solution.

# %% tags=["whose"]
my_name = "Your name"
stock = work.stock(1)
stock

# %% [markdown]
# ## The suspects
#
# Up to 2014, all was well. Some years later, one of these began, and it has gone on since.
#
# | Diagnosis | What happened at sea |
# | --- | --- |
# | `"unreported catch"` | Much of the catch is no longer reported. |
# | `"rise in M"` | More fish die of natural causes than `stock.m` says. |
# | `"spring survey drifts"` or `"autumn survey drifts"` | That survey catches a larger share of the fish each year. |
# | `"change in selection"` | The fleet has turned to younger fish, or to older. |
# | `"none"` | Nothing. The data have only their sampling errors. |
#
# **The first two cannot be told apart from these data.** In both, fish die without being counted,
# and a survey cannot see what killed them. So if either is your stock's trouble, both are accepted.
# The others can all be told apart, and a drift must be laid on the right survey.
#
# Tuning assumes that the catches, $M$ and a steady $q$ are right. One suspect besides `"none"` breaks
# none of those assumptions. Which? Step 5 has the answer.

# %% [markdown]
# ## 1 Tune it
#
# Tune the stock as it came, by least squares, to both surveys. We leave XSA aside, because its
# shrinkage and taper would hush the signs that we are listening for. Plot the summary. Does anything
# in it look wrong?
#
# If the tuning warns you, read the warning: it is fair evidence. But it is no diagnosis, and silence
# is no proof of health. You must still show which data are wrong, and mend them.

# %% tags=["solution"]
run = ...
# Solution
run = fl.adapt(stock)
fl.plot.summary(run)

# %%
work.check("tuning")

# %% [markdown]
# ## 2 The residuals
#
# A wrong assessment can draw a very believable summary. The residuals are harder to fool.
# `run.residuals["spring"]` is a table by year and age, positive where that survey saw more fish than
# the run expects. Plot each survey's mean residual by year. Do the two lines stay near zero, part
# from each other, or swing together?

# %% tags=["solution"]
# Your figure
# Solution
by_year = {}
for name in ["spring", "autumn"]:
    by_year[name] = run.residuals[name].mean(axis="columns")
fl.plot.lines(by_year, "other", "In the last years, the surveys part", y="Mean residual", against={"": 0})

# %% [markdown]
# Now put a number on it. For each age, take the mean residual of 2022 to 2024, less that of 2015 to
# 2019. Give a table `shifts`, with the ages down and the columns `"spring"` and `"autumn"`.
#
# Chance alone moves one age's shift by about 0.1, and sometimes by 0.25. So look for what the ages
# have in common.

# %% tags=["solution"]
shifts = ...
# Solution
columns = {}
for name in ["spring", "autumn"]:
    residuals = run.residuals[name]
    columns[name] = residuals.loc[2022:2024].mean() - residuals.loc[2015:2019].mean()
shifts = pd.DataFrame(columns)
fl.table(shifts, digits=2)

# %%
work.check("trends")

# %% [markdown]
# ## 3 Each survey alone
#
# With two witnesses, hear each without the other. Tune to one survey at a time. Give the spawning
# stock of 2024 from each, in a dictionary with the keys `"spring"` and `"autumn"`.
#
# Two sound surveys of a sound stock seldom differ by more than a fifth. But missing fish can part
# them too, so weigh this together with the residuals.

# %% tags=["solution"]
alone = ...
# Solution
alone, histories = {}, {}
for survey in stock.surveys:
    one = fl.adapt(stock.replace(surveys=[survey]))
    alone[survey.name] = one.ssb[2024]
    histories[survey.name] = one.ssb
fl.plot.lines(histories, "ssb", "One past, and two presents")

# %%
work.check("each_survey")

# %% [markdown]
# ## 4 The retrospective
#
# Find Mohn's rho for the spawning stock, from five peels of the tuning in step 1. If fish are dying
# uncounted, each year's run expects survivors that the next year's surveys do not find. What sign
# would that give rho? A value within about 0.15 of zero means little.

# %% tags=["solution"]
rho = ...
# Solution
retro = fl.retrospective(stock, fl.adapt, peels=5)
rho = retro.mohn_rho["ssb"]
retro

# %%
work.check("retrospective")

# %% [markdown]
# ## 5 Selection, then and now
#
# A VPA has its own $F$ in every cell, so a new mesh does it no harm, and leaves no mark on the
# residuals. To see one, look at $F$ itself. For each age, divide the selection of 2020 to 2024 by
# that of 2005 to 2014.
#
# Watch the young ages, where a real change halves or doubles it. A run that is wrong for another
# reason bends the selection too, but less.

# %% tags=["solution"]
change = ...
# Solution
then, now = run.selection((2005, 2014)), run.selection((2020, 2024))
change = now / then
fl.table({"2005-14": then, "2020-24": now, "ratio": change}, digits=2)

# %%
work.check("selection")

# %% [markdown]
# ## 6 The diagnosis
#
# Choose one from the table of suspects, in its own words and with the quotation marks. `"none"` is
# as respectable as any other.
#
# In a class, this check says only whether it can read your answer. What counts is the value that
# `diagnosis` has at the end of your notebook.

# %% tags=["solution"]
diagnosis = ...
# Solution
diagnosis = "spring survey drifts"  # a judgement on practice stock 1, and on no other

# %%
work.check("diagnosis")

# %% [markdown] tags=["reasons"]
# Which data are wrong, if any, and since about when? Say how you know, from your own numbers and
# figures: to quote a warning is not enough. Why do the other suspects fit worse? What can these data
# not tell you, and what new data could?

# %% [markdown] tags=["reasons", "solution"]
# *For practice stock 1. Another stock has other evidence.*
#
# The spring index is wrong, from about 2020. The two surveys agree for twenty years, and then part.
# Spring's residuals shift up by about 0.4 and
# autumn's down by nearly as much, with the same sign at all seven ages. Alone, spring gives 157,000 t
# of spawners and autumn 61,000 t. The run with both is a compromise that fits neither.
#
# Missing fish would have pulled both surveys the same way, and given a large rho. Mine is 0.03. That
# calm is no comfort, since every peel leans on the same survey. Selection has moved by 5% at most, at
# any age. And chance does not part two surveys by a factor of 2.6.
#
# The data show only that the surveys disagree. I blame spring because the suspects include a survey
# that gains, and none that loses. At sea I could not rule out that autumn's net is failing. Towing
# the old gear beside the new would settle it.

# %% [markdown]
# ## 7 Mend it
#
# A diagnosis is put to the test by its cure: mend the right data, and the residuals calm down. To
# measure that, take the lines that you drew in step 2, from 2015 on. Their *unrest* is their typical
# distance from zero, the root of their mean square. Sampling error alone gives about 0.07, and we call
# anything under 0.12 *calm*.


# %%
def unrest(tuned):
    lines = [table.loc[2015:].mean(axis="columns") for table in tuned.residuals.values()]
    return (pd.concat(lines) ** 2).mean() ** 0.5


# %% [markdown]
# Tune again, with the remedy for **your** diagnosis, and call that run `mended`. Give any changed
# stock a new name, so that `stock` stays as it is.
#
# | If you found | Then |
# | --- | --- |
# | a drifting survey | tune to the other alone |
# | unreported catch, or a rise in $M$ | raise the catches or $M$, from the year when you think it began |
# | a change in selection, or nothing | keep your run, with `mended = run`: a forecast takes its selection from the last three years |
#
# A mending earns its points if it leaves the residuals calm, or at least halves their unrest. If they
# were calm already, there is nothing to mend. Beware of calm that is bought by throwing data away:
# drop either of two quarrelling surveys, and the quarrel ends. You must drop the one that drifts.
#
# For missing fish, try several years and amounts, until the residuals calm down and rho is near
# zero. These lines show how to change a table's last years. Their numbers are only an example. For the
# catches, do likewise with `stock.catch` and `catch=`, and multiply.
#
# ```python
# higher_m = stock.m.copy()
# higher_m.loc[2021:] = higher_m.loc[2021:] + 0.1
# changed = stock.replace(m=higher_m)
# ```

# %% tags=["solution"]
mended = ...
# Solution
autumn = stock.surveys[1]
mended = fl.adapt(stock.replace(surveys=[autumn]))
print(f"The unrest was {unrest(run):.2f}, and is now {unrest(mended):.2f}.")
fl.plot.lines({"both surveys": run.ssb, "mended": mended.ssb}, "ssb", "The stock without the drift")

# %%
work.check("mending")

# %% [markdown]
# ## 8 Advise a catch
#
# Choose next year's `recruits`, in thousands, and carry `mended` forward with
# `fl.carry_forward(mended, recruits)`. Choose the mean $F$ that you advise, between 0.05 and 0.8:
# chapter 05's reference points will help. Then forecast the tonnes that it takes in 2025.

# %% tags=["solution"]
recruits = ...
advised_f = ...
forecast_catch = ...
# Solution
recruits = mended.recruits.median()
start = fl.carry_forward(mended, recruits)
advised_f = fl.reference_points(start).f["f30"]
forecast_catch = fl.forecast(start, [fl.Effort(advised_f)]).yields.iloc[0]
print(f"F = {advised_f:.2f} takes {forecast_catch:,.0f} t. The catch of 2024 was {mended.yields[2024]:,.0f} t.")

# %%
work.check("forecast")

# %% [markdown]
# A forecast is arithmetic. Advice is a number that you sign. Type yours, in tonnes, for all the
# catch of 2025, whether reported or not.
#
# It will be taken from the **real** stock. It earns its points if the $F$ that it really takes is
# from 0.7 to 1.4 times your `advised_f`. So if you wish to be cautious, choose a lower $F$. Where
# fish are missing, it is enough that it does so in your `mended` run, if that passed step 7 and has
# brought the mean of the shifts to within 0.1 of zero. In a class, this too is judged after you hand in.

# %% tags=["solution"]
advised_catch = ...
# Solution
advised_catch = 17_200  # for practice stock 1, and for no other

# %%
work.check("advice")

# %% [markdown] tags=["letter"]
# ## 9 A letter to the manager
#
# Write half a page for someone who has never heard of a residual. Begin with the advice. Say what is
# wrong with the data, if anything, and what you did about it. What would it cost if you were
# mistaken, and what should be done before next year?

# %% [markdown] tags=["letter", "solution"]
# *For practice stock 1, which is simulated.*
#
# **I advise a catch of no more than 17,200 tonnes in 2025,** about a third less than in 2024. At this
# rate of fishing, each young fish does 30% of the spawning that it would in an unfished sea. The fleet
# has lately fished about half as hard again.
#
# You may hear that the stock is booming. That news comes from the spring survey alone, which seems to
# have grown better at catching fish. The autumn survey shows no such boom. I have set spring aside.
# With it, I would have advised 30,000 tonnes.
#
# If I am mistaken, the fleet forgoes catch this year, and most of those fish will still be there next
# year. If we trust spring and it is mistaken, we go on overfishing while we believe that all is well.
# Please have that survey's gear and routine examined before it sails again.

# %% [markdown]
# ## The truth
#
# **In a class,** your feedback page tells the secret, and what your advice would have done to the
# stock. **Studying alone,** finish your letter first. Then take away the `#` below. Afterwards, try
# another number.

# %%
# work.reveal()

# %% tags=["hidden"]
work.reveal()

# %% [markdown]
# ## Hand it in
#
# Choose **Kernel, Restart Kernel and Run All Cells**, and check your score. In a class, it leaves out
# the diagnosis and the advice. Then **save**, take away the `#` below, and run that cell. Hand in
# this notebook and the HTML file that it writes.

# %%
work.score()

# %%
# work.report()
