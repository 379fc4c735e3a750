# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 03 Cohort analysis
#
# **Between 1970 and 1996, did the fishing of North Sea plaice get heavier, and what became of the
# stock?**
#
# This time you will do a whole assessment, from the first wild guess to a result that you could
# defend. The tool is a short cut, published by John Pope in 1972, that needs no root finder.

# %% [markdown] slideshow={"slide_type": "notes"}
# After this chapter you can run a cohort analysis from assumed survivors or from assumed $F$,
# revise it until it settles, and say when the short cut is safe. You need the stock and catch
# equations of [chapter 02](02_vpa.ipynb). It takes about two hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd

import fishlib as fl

exercise = fl.exercises(3)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Pope's step
#
# ### The data
#
# Thousands of plaice landed, at ages 2 to 11, from 1970 to 1996. Here are the last years. We assume
# that $M = 0.15$.

# %% slideshow={"slide_type": ""}
plaice = fl.load("north_sea_plaice")
catch = plaice.catch
M = 0.15
fl.table(catch.loc[1990:])

# %% [markdown] slideshow={"slide_type": "notes"}
# The plaice is a flatfish, taken mostly by beam trawlers. Many small ones are thrown back dead, and
# those *discards* are not in this table. Keep that in mind when we come to the youngest ages.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### All the fishing on one day
#
# In chapter 01 the fishing came at the end of the year. That was easy, but lopsided. In chapter 02
# it was spread over the year, which needed a root finder. Pope's compromise is to take the whole
# catch at **mid-year**.

# %% slideshow={"slide_type": ""}
# Draws Pope's year as a time line.
fl.plot.diagram("mid_year_pulse")

# %% [markdown] slideshow={"slide_type": "notes"}
# With the nets out of the water, only $M$ is at work, and half a year of it leaves the share
# $e^{-M/2}$. No step has $F$ in it, so there will be nothing to solve for.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Pope's year as an equation
#
# 1. Half a year of natural deaths leaves $N e^{-M/2}$.
# 2. The catch is taken, which leaves $N e^{-M/2} - C$.
# 3. Another half year of natural deaths leaves the survivors:
#
# $$N' = \bigl(N e^{-M/2} - C\bigr)\, e^{-M/2}$$
#
# As before, $N$ is the number on 1 January, and $N'$ is the same cohort a year later.

# %% [markdown] slideshow={"slide_type": "notes"}
# The three steps are the three arrows of the picture.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Forwards through one year
#
# In 1995 the fleet caught 35,882 thousand plaice of age 5. Suppose that there were 100,000 thousand
# on 1 January.

# %% slideshow={"slide_type": ""} tags=["lesson"]
before = 100_000 * np.exp(-M / 2)
after = before - catch.loc[1995, 5]
end = after * np.exp(-M / 2)

# %% slideshow={"slide_type": ""}
print(f"mid-year {before:,.0f}, after the catch {after:,.0f}, at the year's end {end:,.0f}")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A pulse against steady fishing
#
# Compare that path with steady fishing that leaves the same survivors.

# %% slideshow={"slide_type": ""}
# Draws the cohort under both kinds of fishing.
pulse = pd.Series([100_000, before, after, end], index=[0, 0.5, 0.5, 1])
time = np.linspace(0, 1, 50)
steady = pd.Series(100_000 * (end / 100_000) ** time, index=time)

title = "The mid-year cohort is too large for half the year, and too small for the rest"
against = {"steady": steady}
fig = fl.plot.lines({"mid-year": pulse}, "n", title, x="Part of the year", against=against)
fl.plot.mark(fig, "before the catch", 0.5, before, "right")
fl.plot.mark(fig, "after the catch", 0.5, after, "below")

# %% [markdown] slideshow={"slide_type": "notes"}
# In the first half of the year Pope's cohort has too many fish, and so too many natural deaths. In
# the second half it has too few. The two errors nearly cancel, which is why so crude a picture
# works so well.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Backwards through one cell
#
# Undo the three steps, last one first:
#
# $$\boxed{N = \bigl(N' e^{M/2} + C\bigr)\, e^{M/2}}$$
#
# This is **cohort analysis**.

# %% [markdown] slideshow={"slide_type": "notes"}
# Read the time line from right to left. Multiplying by $e^{M/2}$ undoes half a year of natural
# deaths.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The step in code
#
# In 1995, 1,321 thousand plaice were caught at age 11. Suppose that next to none survived: just 1,
# in the table's unit of thousands.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def step_back(survivors, catch, M):
    return (survivors * np.exp(M / 2) + catch) * np.exp(M / 2)


alive = step_back(1, catch.loc[1995, 11], M)
print(f"{alive:.2f} thousand on 1 January 1995")

# %% [markdown] slideshow={"slide_type": "notes"}
# Try it on a calculator. Multiplied out, the equation is $N = N' e^{M} + C e^{M/2}$, and it reads
# well that way. The survivors had to get through a whole year of natural deaths, and the fish in
# the catch through half a year.
#
# The names in a function's brackets are its own. Inside `step_back`, `catch` is whatever we hand
# it, here one number, and our table of that name is left alone.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(3, "pope_backwards")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A table from assumed survivors
#
# ### Backwards through one year
#
# A whole row takes one line, if we assume survivors for every age. These are invented. We label
# them by their age **during 1995**, so that they line up with the catches.

# %% slideshow={"slide_type": ""}
survivors = pd.Series(
    [60_000, 60_000, 60_000, 40_000, 40_000, 40_000, 10_000, 10_000, 10_000, 1], index=plaice.ages
)
n_1995 = step_back(survivors, catch.loc[1995], M)
fl.table({"survivors": survivors, "catch": catch.loc[1995], "N on 1 January": n_1995}, digits=0)

# %% [markdown] slideshow={"slide_type": "notes"}
# The last column is the cell that we have just done by hand.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Making ends meet
#
# To go on to 1994 we need its survivors. They are the row that we have just found, but each was
# **one year younger** during 1994. `.shift(-1)` moves every value one age to the left.

# %% slideshow={"slide_type": ""}
fl.table({"N on 1 January 1995": n_1995, "survivors of 1994": n_1995.shift(-1)})

# %% [markdown] slideshow={"slide_type": ""}
# The two-year-olds of 1995 drop out, since they were not yet in the table in 1994. And a hole opens
# at age 11: those fish were 12 in 1995, and we have no such column.

# %% [markdown] slideshow={"slide_type": "notes"}
# pandas marks such a hole with `NaN`, short for "not a number". Any arithmetic with it gives `NaN`
# again.
#
# So we must assume survivors along two edges: **every age in the last year, and the oldest age in
# every year.** These are the same cells as in chapter 02.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The whole table

# %% slideshow={"slide_type": ""} tags=["lesson"]
def from_survivors(catch, M, last_year, oldest_age):
    n = pd.DataFrame(0.0, index=catch.index, columns=catch.columns)
    oldest = catch.columns[-1]
    survivors = last_year
    for year in reversed(catch.index):
        n.loc[year] = step_back(survivors, catch.loc[year], M)
        survivors = n.loc[year].shift(-1)
        survivors.loc[oldest] = oldest_age  # fill the hole
    return n

# %% [markdown] slideshow={"slide_type": "notes"}
# The function is given the catches, $M$, and the survivors that we assume for the last year and for
# the oldest age. Each turn of the loop fills one row, and then shifts it to make the survivors of
# the year before.
#
# `catch.index` holds the table's years, and `catch.columns` its ages. Square brackets straight
# after them pick by position, and `[-1]` is the last. So `catch.columns[-1]` is the oldest age,
# which is 11 here, and the function will work for any stock.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two sets of survivors
#
# Try it with silly survivors, 1 everywhere. Then try sensible ones: if about as many fish survive
# as are caught, the mean catch at each age is of the right size.

# %% slideshow={"slide_type": ""} tags=["lesson"]
silly = from_survivors(catch, M, last_year=1, oldest_age=1)

mean_catch = catch.mean()  # for each age, over all the years
sensible = from_survivors(catch, M, last_year=mean_catch, oldest_age=mean_catch.loc[11])

# %% [markdown] slideshow={"slide_type": "notes"}
# Both runs use the same catches, so any difference comes from the survivors.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Watch the table fill
#
# Step through a corner of the sensible run. The ringed cell comes from the two coloured ones.

# %% slideshow={"slide_type": ""}
# Draws a corner of the tables, one step at a time.
corner = catch.loc[1993:, 7:]


def fill_the_table(step=1, M=M):
    return fl.plot.diagram("cohort_analysis_step", step=step, catch=corner, n=sensible, m=M)


fl.explore(fill_the_table, "Step", step=(1, 20, 1))

# %% [markdown] slideshow={"slide_type": "notes"}
# The grey cells outside the table are the survivors that we assumed, along the two edges. The
# factor 1.0779 is $e^{M/2}$. Unlike in chapter 02, every step is the same sum, and you can check it
# on a calculator.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Silly and sensible survivors

# %% slideshow={"slide_type": ""}
# Draws the recruits of both runs.
title = "Even absurd survivors give nearly the right recruits, far enough back"
fig = fl.plot.lines({"sensible": sensible[2], "silly": silly[2]}, "recruits", title, apart=True)
fl.plot.mark(fig, "born in 1981", 1983, sensible.loc[1983, 2], "left")
fl.plot.mark(fig, "born in 1985", 1987, sensible.loc[1987, 2], "right")

# %% [markdown] slideshow={"slide_type": "notes"}
# The recruits are the column for age 2, `sensible.loc[:, 2]`. The silly run says that the plaice
# died out in 1996, and yet it finds the same strong and weak cohorts for most of the series. The
# two great peaks are the cohorts born in 1981 and 1985.
#
# Both curves fall at the end. Is that a real fall in recruitment, or did we assume too few
# survivors? To judge that, we need fishing mortality.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### F, after the event
#
# We have found $N$ without mentioning $F$. But the stock equation $N' = N e^{-(F+M)}$ gives it to
# us, with the help of the **natural logarithm**, $\ln$, which undoes $e^x$:
#
# $$F_{a,y} = \ln\frac{N_{a,y}}{N_{a+1,\,y+1}} - M$$
#
# For age 5 in 1980:

# %% slideshow={"slide_type": ""} tags=["lesson"]
ratio = sensible.loc[1980, 5] / sensible.loc[1981, 6]
Z = np.log(ratio)
print(f"N / N' = {ratio:.4f}, so Z = {Z:.4f} and F = {Z - M:.4f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# The logarithm of a number answers the question "$e$ to what power gives this?", so $\ln(e^Z) = Z$.
# Turned round, the stock equation says that $N/N' = e^{Z}$. The logarithm of that ratio, the *log
# ratio*, is therefore $Z$, and taking away $M$ leaves $F$. In Python $\ln$ is `np.log`. On a
# calculator it is the key marked ln, and not the one marked log.
#
# Strictly, a fishery that lasts an instant has no yearly rate. This $F$ is the steady rate that
# would have left the same survivors.
#
# `fl.cohort_analysis` does all of this for every cell. Give it our sensible survivors, and it finds
# the same $N$ and the same $F$.

# %% slideshow={"slide_type": "notes"}
run = fl.cohort_analysis(plaice, survivors_last=mean_catch, survivors_oldest=mean_catch.loc[11])
print("The same N:", np.allclose(run.n, sensible))
print(f"F at age 5 in 1980: {run.f.loc[1980, 5]:.4f}")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The trend in mean F
#
# We average $F$ over ages 3 to 8, which make up most of the catch.

# %% slideshow={"slide_type": ""}
f_3_to_8 = run.f.loc[:, 3:8]
fbar = f_3_to_8.mean(axis="columns")

# %% slideshow={"slide_type": ""}
# Draws mean F by year.
title = "Mean F rose over the years, but the last years rest on our survivors"
fig = fl.plot.lines(fbar, "fbar", title, top=0.65)
fl.plot.mark(fig, "the step up", 1979, fbar.loc[1979], "above")

# %% [markdown] slideshow={"slide_type": "notes"}
# The step up at the end of the 1970s is real, since those years have converged. For the last few
# years the curve shows only what our survivors imply. We chose them for being of the right size and
# for no better reason.
#
# It is hard to have a feeling for how many thousand six-year-olds survived. It is much easier to
# judge whether fishing was about as heavy as the year before. So from here on we shall assume $F$,
# and not survivors.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The selection pattern

# %% slideshow={"slide_type": ""}
by_year = run.f.div(fbar, axis="index")  # each row over its own mean F
selection = by_year.loc[1988:1993].mean()

# %% slideshow={"slide_type": ""}
# Draws selection by age.
title = "Selection is a dome: it peaks at age 5 and is lower for older plaice"
against = {"mean of ages 3-8": 1}
fig = fl.plot.lines({"1988-93": selection}, "selection", title, against=against, top=1.5)
fl.plot.mark(fig, "the peak", selection.idxmax(), selection.max(), "above")

# %% [markdown] slideshow={"slide_type": "notes"}
# We took the years 1988 to 1993: late enough to describe the present fleet, early enough to have
# mostly converged, and enough of them to smooth out the noise.
#
# A net that holds a plaice of five will surely hold one of ten, so why a **dome**? (The small rise
# at the very end only reflects the survivors that we assumed.) The old fish may live where the
# fleet seldom goes, on rough ground or further north. But a dome can also be of our own making. If
# we assume too many survivors at the oldest age, then $F$ comes out too low at all the old ages.
#
# It matters which. A dome says that there are old fish in the sea that rarely show up in the catch.
# Believe in those only if there is other evidence for them.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(3, "f_from_numbers")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A table from assumed F
#
# ### Starting from F
#
# In the cells at the two edges we now assume $F$, and get $N$ from the catch equation, as in
# chapter 02. All other cells take Pope's step. The oldest age gets the mean $F$ of ages 8 to 10,
# where selection has levelled off.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def share_caught(F, M):
    Z = F + M
    return F / Z * (1 - np.exp(-Z))

# %% [markdown] slideshow={"slide_type": "notes"}
# This is the function of chapter 02. Each notebook starts afresh, so we must define it again. Three
# ages are averaged, so that no single noisy catch decides the oldest age.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The method in code

# %% slideshow={"slide_type": ""} tags=["lesson"]
def from_f(catch, M, f_last):
    n = pd.DataFrame(0.0, index=catch.index, columns=catch.columns)
    f = n.copy()
    last = catch.index[-1]
    f.loc[last] = f_last
    n.loc[last] = catch.loc[last] / share_caught(f.loc[last], M)
    for year in reversed(catch.index[:-1]):
        survivors = n.loc[year + 1].shift(-1)
        n.loc[year] = step_back(survivors, catch.loc[year], M)
        f.loc[year] = np.log(n.loc[year] / survivors) - M
        f.loc[year, 11] = f.loc[year, 8:10].mean()
        n.loc[year, 11] = catch.loc[year, 11] / share_caught(f.loc[year, 11], M)
    return n, f

# %% [markdown] slideshow={"slide_type": "notes"}
# `n.copy()` makes a second table of zeros. A plain `f = n` would only give the same table a second
# name.
#
# `catch.index[-1]` is the last year, which we fill first. `catch.index[:-1]` is all the years *but*
# the last, so the loop runs from 1995 back to 1970. In each year Pope's step leaves a hole at age
# 11, and the last two lines of the loop fill it. Only the last year and the oldest age need the
# catch equation. At the end, `return n, f` hands back two tables at once, as a pair.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Start high
#
# We start high on purpose, with $F = 1$ at all ages, since a high guess is forgotten sooner.

# %% slideshow={"slide_type": ""} tags=["lesson"]
n, f = from_f(catch, M, f_last=1.0)

first = fl.cohort_analysis(plaice, f_last=1.0, oldest_from=(8, 10))
print("The same N as the library:", np.allclose(first.n, n))
print("The same F as the library:", np.allclose(first.f, f))

# %% [markdown] slideshow={"slide_type": "notes"}
# The first line unpacks the two tables that `from_f` hands back. The two names before the `=` take
# one each, in that order.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Find a guess that looks at home
#
# **Guess first:** if the true $\bar F$ in 1996 was about 0.5, how many years back will a guess of 1
# distort the trend?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws mean F and the spawning stock, with a slider for the guess.
def try_a_guess(mean_f_in_1996=1.0, selection=selection):
    trial = fl.cohort_analysis(plaice, f_last=mean_f_in_1996 * selection, oldest_from=(8, 10))
    title = f"Spawning stock in 1996: {trial.ssb.loc[1996] / 1000:.0f} thousand t"
    fig, (left, right) = fl.plot.panels(2, title)
    fl.plot.lines(trial.fbar, "fbar", top=1.25, ax=left)
    fl.plot.lines(trial.ssb, "ssb", top=700_000, ax=right)
    return fl.plot.mark(left, "our guess", 1996, trial.fbar.loc[1996], "left")


fl.explore(try_a_guess, "Mean F in 1996", mean_f_in_1996=(0.15, 1.2, 0.05))

# %% [markdown] slideshow={"slide_type": "notes"}
# A guess of 1 makes mean $F$ leap at the end, and drags the few years before it upwards too. Find
# the value at which the curve runs on smoothly. Then see how far you can move to either side before
# it looks wrong, and what that does to the spawning stock.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(3, "guess_at_home")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Revising until it settles
#
# ### The procedure: calculate
#
# What you just did by eye can be written as a recipe of eleven steps. The first six fill the
# tables, and are our function `from_f`.
#
# 1. Assume $F$ at each age in the last year.
# 2. Get that year's $N$ from the catch equation.
# 3. Take Pope's step to the year before, for all ages but the oldest.
# 4. Get $F$ for those ages from the log ratios.
# 5. Give the oldest age the mean $F$ of some younger ages, and get its $N$ from the catch equation.
# 6. Repeat steps 3 to 5 back to the first year.

# %% [markdown] slideshow={"slide_type": "notes"}
# Steps 1 and 5 are the assumptions. The others are arithmetic.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The procedure: look, and revise
#
# 7. Work out mean $F$ for each year, and plot it.
# 8. Divide each year's $F$ by its mean, to get a table of selection.
# 9. Average the selection over recent years, leaving out the last.
# 10. Revise the *shape* of the last year's $F$ to match that selection.
# 11. Revise its *level* in the light of the trend. Then start again from step 2.

# %% [markdown] slideshow={"slide_type": "notes"}
# Steps 7 to 9 only describe the run. The judgement is in steps 10 and 11.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A second guess
#
# For the level we take the mean of 1991 to 1993.

# %% slideshow={"slide_type": ""}
level = first.fbar.loc[1991:1993].mean()  # steps 7 and 11
shape = first.selection((1988, 1993))  # steps 8 to 10
fl.table({"first guess": first.f.loc[1996], "second guess": level * shape}, digits=2)

# %% [markdown] slideshow={"slide_type": "notes"}
# The flat guess of 1 has become a dome, at a much lower level.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Repeat until it settles
#
# A new guess changes the earlier years a little, and they change the next guess. So go round
# several times.

# %% slideshow={"slide_type": ""}
mean_f = {}
spawners = {}
f_last = 1.0
for turn in range(1, 9):
    settled = fl.cohort_analysis(plaice, f_last=f_last, oldest_from=(8, 10))
    mean_f[turn] = settled.fbar.loc[1996]
    spawners[turn] = settled.ssb.loc[1996]
    f_last = settled.revised_f((1991, 1993), selection_years=(1988, 1993))

fl.table({"mean F in 1996": mean_f, "spawning stock (t)": spawners})

# %% [markdown] slideshow={"slide_type": ""}
# After five rounds or so, mean $F$ has settled at 0.495, and the spawning stock at 185 thousand
# tonnes.

# %% [markdown] slideshow={"slide_type": "notes"}
# In the loop, `revised_f` does steps 7 to 11, and its answer is the `f_last` of the next turn. The
# two dictionaries keep each round's results, and `settled` is left holding the last run. Each
# column of the table is one round. Read along a row, and watch the changes shrink.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The assessment

# %% slideshow={"slide_type": ""}
# Draws the settled assessment.
fig = fl.plot.summary(settled, "North Sea plaice: heavier fishing, and a falling stock after 1989")
fl.plot.mark(fig.axes[1], "the step up", 1979, settled.fbar.loc[1979], "left")
fig.axes[3].set_ylim(0, 500_000)  # room for the label
fl.plot.mark(fig.axes[3], "1989", 1989, settled.ssb.loc[1989], "above")

# %% [markdown] slideshow={"slide_type": "notes"}
# Here is the answer to our question. Fishing stepped up at the end of the 1970s, and stayed at the
# higher level. For a time, the strong cohorts of the 1980s held up both the catch and the stock.
# When recruitment fell back, they fell too. From 1984 this table holds fewer fish than ICES later
# reported, which may make the fall look a little steeper.
#
# The plunge in recruits that we saw earlier has gone. It came from our "sensible" survivors, which
# were far too few at age 2, where the fleet takes only a small share.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What "settled" does not prove
#
# It is tempting to think that the procedure has *found* $F$ in 1996. Suppose instead that we
# believe that fishing has eased by 30% since 1991-93, or grown by 30%.

# %% slideshow={"slide_type": ""}
beliefs = {}
for change in [0.7, 1.0, 1.3]:
    f_last = 1.0
    for _ in range(15):
        trial = fl.cohort_analysis(plaice, f_last=f_last, oldest_from=(8, 10))
        f_last = change * trial.revised_f((1991, 1993), selection_years=(1988, 1993))
    beliefs[f"F times {change}"] = trial.ssb.loc[1990:]

fl.table(beliefs)

# %% [markdown] slideshow={"slide_type": ""}
# Each belief settles, and each fits every catch. Settling shows that the result agrees with our
# assumption. It does not show that the assumption is true.

# %% [markdown] slideshow={"slide_type": "notes"}
# The spawning stock of 1996 is anywhere from 146 to 271 thousand tonnes. An honest report gives
# such a range, and says what it rests on.
#
# The inner loop is the one that we just ran, with each revised $F$ multiplied by `change`.
# `for _ in range(15):` just means "do this 15 times". The underscore is the customary name for a
# counter that is never used.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(3, "settled_but_true")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## How good is the short cut?
#
# Make a cohort that obeys the exact equations of chapter 02, and let Pope's step recover its $N$
# from its catch and survivors.

# %% slideshow={"slide_type": ""}
def pope_error(F, M):
    survivors = np.exp(-F - M)  # from a true N of 1
    caught = share_caught(F, M)
    return 100 * (step_back(survivors, caught, M) - 1)

# %% [markdown] slideshow={"slide_type": ""}
# **Guess first:** is he too high or too low?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
print(f"F = 0.6, M = 0.2: N is too high by {pope_error(0.6, 0.2):.2f}%")
print(f"F = 1.2, M = 0.3: N is too high by {pope_error(1.2, 0.3):.2f}%")
print(f"F = 2.5, M = 0.5: N is too high by {pope_error(2.5, 0.5):.2f}%")

# %% [markdown] slideshow={"slide_type": "notes"}
# He is always a little high. Under steady fishing more of the catch is taken early in the year,
# while the cohort is large. So the average fish in the catch has faced rather less than half a year
# of natural deaths, and Pope puts back a few too many.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A map of the error

# %% slideshow={"slide_type": ""}
# Draws Pope's error for many values of F and M.
errors = pd.DataFrame().rename_axis(index="M", columns="F")  # an empty table, with named sides
for m in [0.1, 0.2, 0.3, 0.5, 0.8]:
    for F in [0.1, 0.3, 0.6, 0.9, 1.2, 1.8, 2.5]:
        errors.loc[m, F] = pope_error(F, m)

advised = pd.DataFrame({F: (errors.index < 0.3) & (F < 1.2) for F in errors.columns})
title = "Pope's error in N (%) is large only when F and M are both high"
fl.plot.heatmap(errors, "n", title, boxed=advised)

# %% [markdown] slideshow={"slide_type": ""}
# Pope's own advice was to keep to $M$ below 0.3 and $F$ below 1.2: the boxed cells.

# %% [markdown] slideshow={"slide_type": "notes"}
# For a short-lived, heavily fished species, use the exact VPA or steps shorter than a year.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A pulse at another time
#
# Some fisheries really are a pulse, such as those on a spawning run. If the catch is taken when the
# share $t$ of the year has gone, the fish in it have faced natural deaths for just that long:
#
# $$N = N' e^{M} + C\, e^{M t}$$

# %% slideshow={"slide_type": ""}
last_f = settled.f.loc[1996]
exact = fl.vpa(plaice, f_last=last_f, oldest_from=(8, 10))
january = fl.cohort_analysis(plaice, f_last=last_f, oldest_from=(8, 10), pulse=0)
april = fl.cohort_analysis(plaice, f_last=last_f, oldest_from=(8, 10), pulse=0.25)
december = fl.cohort_analysis(plaice, f_last=last_f, oldest_from=(8, 10), pulse=1)

recruits = pd.Series({
    "exact VPA": exact.recruits.loc[1980],
    "1 January": january.recruits.loc[1980],
    "1 April": april.recruits.loc[1980],
    "31 December": december.recruits.loc[1980],
})
change = 100 * (recruits / settled.recruits.loc[1980] - 1)
fl.table({"change in the recruits of 1980 (%)": change}, digits=1)

# %% [markdown] slideshow={"slide_type": "notes"}
# The argument `pulse` is $t$. A Series made from a dictionary takes its labels from it, and the
# table compares each run with our mid-year one.
#
# For the plaice, Pope and the exact VPA differ by a fraction of a percent. The season of the
# fishery matters more, and so does $M$. The guess at the last $F$ hardly touches 1980, but it rules
# the final years.

# %% [markdown] slideshow={"slide_type": "notes"}
# With $t = 1$ the catch comes after all the natural deaths, and we are back at the method of
# chapter 01. With $t = 0.5$ we have Pope's. All three chapters have been one idea: put back the
# catch, and put back the natural deaths.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(3, "where_pope_errs")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# Use $M = 0.15$.
#
# **Exercise 1 (by hand).** In 1996, 15,457 thousand plaice were caught at age 6. If 20,000 thousand
# survived the year, how many thousand were alive on 1 January?

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# Replace each `...` with your answer, and run the cell. You may add lines of your own above the
# answer. If you are stuck, run `exercise[1].hint()` or `exercise[1].solution()` in a new cell, with
# the number of the exercise.

# %% slideshow={"slide_type": "skip"}
M = 0.15
n_age_6 = ...
exercise[1].check(n_age_6)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** What was $F$ on the plaice of exercise 1, of which 15,457 thousand were
# caught and 20,000 thousand survived?

# %% slideshow={"slide_type": "skip"}
M = 0.15
f_age_6 = ...
exercise[2].check(f_age_6)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** Write Pope's step *forwards*. The function returns the survivors at the end
# of the year.

# %% slideshow={"slide_type": "skip"}
def step_forward(n, catch, M):
    return ...


exercise[3].check(step_forward)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Write a function that gets a table of $N$ and returns the table of $F$,
# with the same years and ages. The last year and the oldest age will be empty (`NaN`), since their
# survivors are not in the table. You can use loops, or two shifts: `n.shift(-1, axis="index")`
# moves a table up one year, and `n.shift(-1, axis="columns")` moves it one age to the left.

# %% slideshow={"slide_type": "skip"}
def f_table(n, M):
    return ...


exercise[4].check(f_table)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** Has the fleet changed its ways? From `settled.f` and `settled.fbar`, work
# out the mean selection pattern of 1970 to 1975, as a Series by age. Compare it with the dome of
# 1988 to 1993.

# %% slideshow={"slide_type": "skip"}
early_selection = ...
exercise[5].check(early_selection)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (by hand).** Go back to the fish of exercise 1, but let the whole catch be taken on 1
# April, a quarter of the way through the year. How many thousand were alive on 1 January?

# %% slideshow={"slide_type": "skip"}
M = 0.15
n_april = ...
exercise[6].check(n_april)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 7 (explain).** Two students assess the plaice. One starts from $F = 1$ and the other
# from $F = 0.3$. Both revise as we did, and both settle at 0.495. They conclude that this must be
# the true value. What have they shown, and what have they not?

# %% slideshow={"slide_type": "skip"}
my_answer = """..."""
exercise[7].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - Cohort analysis takes the catch at mid-year: $N = (N' e^{M/2} + C)\,e^{M/2}$. Then
#   $F = \ln(N/N') - M$.
# - It needs survivors or $F$ for the last year and for the oldest age.
# - Start high, look at mean $F$ and selection, revise, and repeat. A settled result is consistent,
#   which is not the same as true.
# - At the usual $F$ and $M$, Pope's error is far smaller than that of our assumptions.

# %% [markdown] slideshow={"slide_type": "notes"}
# You are ready for [assignment 1](../assignments/README.md). Then [04 Predicting stock and
# catch](04_prediction.ipynb) turns the same equations round to face the future.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. You need a
# calculator with keys for $e^x$ and $\ln$.

# %% slideshow={"slide_type": "skip"}
fl.practice(3)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# - Stefansson, G. (2016). *Assessment methods based on back-calculations*, section 3. tutor-web,
#   fish5104vpa. The plaice table and the eleven steps come from there.
# - Lassen, H. and Medley, P. (2001). *Virtual population analysis*. FAO Fisheries Technical Paper
#   400, section 4.5, on the method of Pope (1972) and on pulse fishing.
#
# Data: ICES. The catch table and the weights are of different vintages, so the tonnes here are not
# the official ones: see `print(plaice.notes)`.
