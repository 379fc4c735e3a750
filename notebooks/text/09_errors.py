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
# # 09 How wrong can a VPA be?
#
# **A VPA fits every catch exactly, whatever you assume. So how would you ever know that it was
# wrong?**
#
# From the fit, you would not. In 1971 three Danish scientists, Agger, Boëtius and Lassen, found a
# way round that: invent a cohort, so that the truth is known, and then assess it with the wrong
# assumptions.
#
# After this chapter you can say how errors in the last $F$, in $M$ and in the catches reach the
# results, and which of them fade. You need chapters 02 to 04. It takes about two hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd
from scipy.optimize import brentq, least_squares

import fishlib as fl

exercise = fl.exercises(9)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A cohort whose truth we know
#
# ### Their cohort
#
# This one is **simulated**. It has $M = 0.2$, and $F$ rises with age. We number the ages from 1.

# %% [markdown] slideshow={"slide_type": "notes"}
# The share caught is that of chapter 02.

# %% slideshow={"slide_type": "skip"}
def share_caught(F, M):
    return F / (F + M) * (1 - np.exp(-F - M))


# %% [markdown] slideshow={"slide_type": "notes"}
# The number alive at an age is 1,000, thinned by all the mortality before it. `.cumsum()` is the
# running total, and `.shift` moves it on by one age, so that age 1 has had none.

# %% slideshow={"slide_type": ""}
def invent(f, M=0.2):
    z_before = (f + M).cumsum().shift(1, fill_value=0)
    n = 1000 * np.exp(-z_before)
    return pd.DataFrame({"F": f, "N": n, "C": n * share_caught(f, M)})


ages = pd.RangeIndex(1, 10, name="age")
truth = invent(pd.Series([0.1, 0.3, 0.4, 0.5, 0.5, 0.6, 0.6, 0.7, 0.7], index=ages))
fl.table({"F": truth.F, "N": truth.N, "C": truth.C})

# %% [markdown] slideshow={"slide_type": "notes"}
# An assessor would see only the last row. To assess it, we need the step of chapter 02 that finds
# $F$ from a catch and its survivors.

# %% slideshow={"slide_type": "skip"}
def find_f(catch, survivors, M):
    def gap(F):
        return share_caught(F, M) * survivors * np.exp(F + M) - catch

    return brentq(gap, 0, 9)


# %% [markdown] slideshow={"slide_type": "slide"}
# ### Assess it
#
# Here is the VPA of chapter 02 for one cohort. It returns its errors, in percent of the truth.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def errors(truth, f_last, M=0.2):
    catch = truth.C.to_dict()
    f = {9: f_last}
    n = {9: catch[9] / share_caught(f_last, M)}
    for age in reversed(range(1, 9)):
        f[age] = find_f(catch[age], n[age + 1], M)
        n[age] = n[age + 1] * np.exp(f[age] + M)
    found = pd.DataFrame({"N": n, "F": f}).reindex(ages)
    return 100 * (found / truth[["N", "F"]] - 1)


# %% [markdown] slideshow={"slide_type": "notes"}
# `f` and `n` are dictionaries by age, filled from the oldest down. `.reindex(ages)` puts the
# youngest first again.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The wrong last F
#
# The true last $F$ is 0.7. We assume 0.35.

# %% slideshow={"slide_type": ""}
wrong = errors(truth, f_last=0.35)
fl.table({"error in N (%)": wrong.N, "error in F (%)": wrong.F}, digits=1)

# %% [markdown] slideshow={"slide_type": ""}
# We halved the last $F$. The error in $N$ starts at 71%, and has almost gone by age 1.

# %% [markdown] slideshow={"slide_type": "notes"}
# Read the table from the right, as the VPA does. The two rows have opposite signs: the same catch
# from more fish is a lower $F$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### An error on its way back
#
# Take a simpler cohort. It has 100 survivors, and we guess 200.

# %% slideshow={"slide_type": ""}
# Draws an error as it is carried back.
fl.plot.diagram("fading_error")

# %% [markdown] slideshow={"slide_type": "notes"}
# The extra fish never go away. There are even more of them at each step. But the catches that we
# add back are all true fish, and they swamp the error.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Why the error fades
#
# In Pope's step, $N = N' e^M + C e^{M/2}$, the catch is known. So extra fish among the survivors
# are only multiplied by $e^M$. But the cohort itself grows by $e^{F+M}$. Write $\rho$ for an error
# as a share of the truth. Then
#
# $$\rho(N) = \rho(N')\,e^{-F}$$
#
# Over several years the factors multiply, so what counts is the **sum of $F$** along the cohort.

# %% slideshow={"slide_type": ""}
by_formula = {}
for age in ages:
    f_to_come = truth.F.loc[age:8].sum()
    by_formula[age] = wrong.N[9] * np.exp(-f_to_come)
fl.table({"error in N (%), by the VPA": wrong.N, "by the formula": pd.Series(by_formula)}, digits=1)

# %% [markdown] slideshow={"slide_type": "notes"}
# The formula is exact for Pope's step, and close for the exact equation. Notice that $M$ is not in
# it. It is fishing that makes a VPA converge, because only the fish that are caught are counted.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What that does to F
#
# $F = \ln(N/N') - M$. A small relative error in a number is an equal absolute error in its
# logarithm. So the error in $F$ is $\rho(N) - \rho(N')$, and as a share of $F$:
#
# $$\rho(F) \approx -\rho(N')\,\frac{1 - e^{-F}}{F}$$
#
# The last factor lies between 0 and 1. Too many fish means too low an $F$, by a similar share.

# %% slideshow={"slide_type": ""}
predicted = -wrong.N[5] * (1 - np.exp(-0.5)) / 0.5
print(f"Error in F at age 4: {predicted:.1f}% by the formula, {wrong.F[4]:.1f}% by the VPA")

# %% [markdown] slideshow={"slide_type": "notes"}
# At age 4 the true $F$ is 0.5, and the survivors are the fish of age 5. The formula holds only for
# small errors, so expect it to do worse at the oldest ages.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### When fishing is light
#
# Take a long-lived fish with $M = 0.1$ and $F = 0.025$, and follow it for 12 years.

# %% slideshow={"slide_type": ""}
print(f"Survivors as a share of the recruits:      {np.exp(-12 * 0.125):.0%}")
print(f"Share of their error left in the recruits: {np.exp(-12 * 0.025):.0%}")

# %% [markdown] slideshow={"slide_type": ""}
# The survivors are 22% of the recruits, and they are a pure guess. Worse, that guess also sets most
# of the natural deaths along the way, so three quarters of its error remain.

# %% [markdown] slideshow={"slide_type": "notes"}
# For such a stock a VPA mostly hands back what you put in.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The wrong M
#
# We use the true last $F$ this time.
#
# **Guess first:** if we assume too high an $M$, will $F$ come out too high or too low? And will the
# error fade?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
too_low, too_high = errors(truth, 0.7, M=0.1), errors(truth, 0.7, M=0.3)
fl.table({"M = 0.1: error in F (%)": too_low.F, "M = 0.3: error in F (%)": too_high.F}, digits=1)

# %% [markdown] slideshow={"slide_type": ""}
# This error **grows** as we go back. At age 1 it is +29.4% or −25.4%. The paper's summary is "about
# 25%".

# %% [markdown] slideshow={"slide_type": "notes"}
# A higher $M$ puts back more natural deaths in every year, so the cohort is larger, and the same
# catch is a smaller share of it. The error builds up to roughly the error in $M$ divided by $F$,
# and stays, so it is worst where fishing is light. No length of series will cure it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Both errors at once
#
# The paper guesses the last **exploitation rate** $E = F/Z$, the share of deaths that are catches.
# (That is chapter 07's $E$, if $F$ never changes again.) A guess at $E$ means $F = ME/(1 - E)$.
# Here are five guesses of our own, for their cohort and for two with the same $F$ at all ages.

# %% slideshow={"slide_type": "skip"}
cohorts = {
    "rising F": truth,
    "F = 0.7": invent(pd.Series(0.7, index=ages)),
    "F = 0.1": invent(pd.Series(0.1, index=ages)),
}

# %% [markdown] slideshow={"slide_type": "notes"}
# For their cohort, the true last $E$ is 0.7 / 0.9, or 0.78. So three of our guesses will be too
# low, and two too high.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Five guesses
#
# **Guess first:** if $M$ is wrong too, will the five runs still come to agree?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the error in F for five guesses, with a slider.
def five_guesses(M=0.2, cohort="rising F"):
    curves = {}
    for E in [0.3, 0.5, 0.7, 0.8, 0.85]:
        f_last = M * E / (1 - E)
        curves[f"E = {E}"] = errors(cohorts[cohort], f_last, M).F
    title = "Guesses can converge on the truth only if M is right"
    fig, ax = fl.plot.panels(1, title, height=3.2)
    ax.set_ylim(-100, 150)
    return fl.plot.lines(curves, "f", y="Error in F (%)", against={"the truth": 0}, ax=ax)


fl.explore(five_guesses, "Assumed M (per year)", "Cohort", M=(0.1, 0.3, 0.05), cohort=list(cohorts))

# %% [markdown] slideshow={"slide_type": "notes"}
# Move $M$. The curves still draw together on the left, but not towards zero. The lowest guess is
# the slowest. **That runs agree with one another does not show that they are right.** Then choose
# $F = 0.1$ throughout: now they hardly draw together, and some lie above the top of the picture.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Errors in the catches
#
# Catches at age come from samples, so each is a little off. Give every catch its own random error,
# and assess the cohort 5,000 times. We look at mean $F$ from age 4 up, weighted by the catches:
# down the one cohort, or across the ages of one year.

# %% [markdown] slideshow={"slide_type": "notes"}
# The size of an error is given as a **CV**: its standard deviation as a share of the mean.
# `rng.normal(1, cv, ...)` draws random factors around 1. We keep the runs in a NumPy array, a table
# with no labels, which has a row for each run and a column for each age.

# %% slideshow={"slide_type": "skip"}
def noisy_catches(cv, runs=5000):
    rng = np.random.default_rng(1)  # the seed, 1, gives the same draws every time
    return truth.C.to_numpy() * rng.normal(1, cv, (runs, 9))


# %% [markdown] slideshow={"slide_type": "notes"}
# An array counts from 0, so `c[:, 8]` is age 9 in every run. That lets Pope's step work on all the
# runs at once. Each starts from the true last $F$.

# %% slideshow={"slide_type": "skip"}
def f_in_each_run(c):
    f = np.full(c.shape, 0.7)
    n = c[:, 8] / share_caught(0.7, 0.2)
    for k in reversed(range(8)):
        later = n
        n = later * np.exp(0.2) + c[:, k] * np.exp(0.1)
        f[:, k] = np.log(n / later) - 0.2
    return f


# %% [markdown] slideshow={"slide_type": "notes"}
# A row is one cohort. But the ages of one year belong to different cohorts, so for a year we take
# each age from another run. `np.roll` slides a column along by some rows.

# %% slideshow={"slide_type": "skip"}
def spread(cv, across):
    c = noisy_catches(cv)
    f = f_in_each_run(c)
    if across:
        for k in range(9):
            c[:, k] = np.roll(c[:, k], -k)
            f[:, k] = np.roll(f[:, k], -k)
    mean_f = np.average(f[:, 3:], weights=c[:, 3:], axis=1)  # from age 4, along each row
    return 100 * mean_f.std() / mean_f.mean()


# %% [markdown] slideshow={"slide_type": "notes"}
# The result is the CV of mean $F$, in percent. We try three sizes of error.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Mean F is less noisy than the catches

# %% slideshow={"slide_type": ""}
down, across = {}, {}
for label, cv in {"2.5%": 0.025, "5%": 0.05, "10%": 0.1}.items():
    down[label] = spread(cv, across=False)
    across[label] = spread(cv, across=True)

paper = {"2.5%": 1.3, "5%": 2.8, "10%": 5.2}
rows = {"down one cohort": down, "across one year": across, "in the paper": paper}
fl.table(pd.DataFrame(rows).T, digits=1)

# %% [markdown] slideshow={"slide_type": ""}
# The columns are the CV of the catches, and the cells that of mean $F$ in percent. The paper
# concludes that it is about half as large. We find a little less.

# %% [markdown] slideshow={"slide_type": "notes"}
# Down one cohort the errors cancel more, since a catch that raises $F$ at one age lowers it at the
# younger ones. The paper's mean is across a year, which explains part of the gap. We cannot explain
# the rest. We could try variants until one matched, but that would prove nothing. When you cannot
# reproduce a number, say what you did and what you got.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### On a real stock
#
# `vpa_replicates` does the same for a whole table. Here each catch of Icelandic cod has an error of
# 20%.

# %% slideshow={"slide_type": ""}
cod = fl.load("icelandic_cod").between(1985, 2020)
many = fl.vpa_replicates(cod, catch_cv=0.2, replicates=1000, seed=1, f_last=0.4)
other_m = {}
for M in [0.1, 0.3]:
    other_m[f"M = {M}"] = fl.vpa(cod.replace(m=M), f_last=0.4).ssb

# %% slideshow={"slide_type": ""}
# Draws the noisy runs as a band, beside the runs with another M.
title = "In the past, a wrong M moves the stock further than noisy catches do"
fl.plot.fan(many.ssb, "ssb", title, against=other_m)

# %% [markdown] slideshow={"slide_type": "notes"}
# The band is narrow, because the errors in different cells partly cancel. It is easy to compute,
# and so it is often the only uncertainty that is shown. It leaves out the last $F$, $M$, and any
# catch that was never reported. None of those cancels.
#
# There is one comfort. The grey curves have much the same *shape*. A wrong $M$ changes the size of
# the stock far more than its trend, except in the last years, where all the runs share our guess at
# $F$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Can the catches tell us M?
#
# Not while every cell has its own $F$: then any $M$ fits exactly. But suppose that $F$ is one level
# for each year, times a known selection. Now there are more catches than unknowns. Here is such a
# stock, **simulated** with $M = 0.2$ and with fishing that varies a lot.

# %% slideshow={"slide_type": "skip"}
true_f = np.array([0.2, 0.3, 0.6, 0.9, 1.0, 0.7, 0.3, 0.2, 0.4, 0.8, 0.6, 0.4])


def exact_catches(selection):
    n = pd.Series([1000, 500, 400, 150, 100, 40], index=range(1, 7))
    start = fl.Population(n, 2001, m=0.2, selection=selection, fbar_ages=(6, 6), recruitment=1000,
                          catch_weight=1, stock_weight=1, maturity=1)
    return fl.forecast(start, [fl.Effort(F) for F in true_f]).catch.to_numpy()


# %% [markdown] slideshow={"slide_type": "notes"}
# The function is a forecast of chapter 04, for twelve years and six ages. It returns only the
# catches, since they are all that we may use.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Testing a trial M
#
# Choose trial values of $F$ and $M$. Then each catch implies an $N$.

# %% slideshow={"slide_type": ""}
# Draws two ways to reach the same N.
fl.plot.diagram("two_roads")

# %% [markdown] slideshow={"slide_type": "notes"}
# With the true values and exact catches, the roads meet in every cell. With wrong ones they do not,
# and that is what we can measure.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Least squares
#
# The **misfits** are those gaps, on logarithms. We want the trial values that make the sum of their
# squares least.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def misfits(levels, M, catch, selection):
    f = np.outer(levels, selection)  # each year's level times each age's selection
    log_n = np.log(catch / share_caught(f, M))
    log_survivors = log_n - f - M
    gaps = log_n[1:, 1:] - log_survivors[:-1, :-1]
    return gaps.ravel()


# %% [markdown] slideshow={"slide_type": "notes"}
# `[1:, 1:]` drops the first year and age of an array, and `[:-1, :-1]` the last, which lines each
# cell up with the next one of its cohort. `.ravel()` lays the table out as one long row.
#
# SciPy's `least_squares` does the search. It wants all the unknowns in one list, here twelve levels
# and then $M$, and a first guess at each.

# %% slideshow={"slide_type": "skip"}
def estimate_m(selection, guess):
    catch = exact_catches(selection)

    def gaps(unknowns):
        levels, M = unknowns[:12], unknowns[12]
        return misfits(levels, M, catch, selection)

    fit = least_squares(gaps, [guess] * 13, bounds=(0.001, 5), gtol=1e-14)
    return fit.x[12]


# %% [markdown] slideshow={"slide_type": "notes"}
# `bounds` keeps the rates positive, `gtol` tells it not to stop early, and `fit.x` holds the best
# values that it found.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### It works, on one condition
#
# The paper proposes this for the old ages, which share one $F$. We try that, and a selection that
# rises with age. Each fit starts from three different guesses.

# %% slideshow={"slide_type": ""}
level, rising = [1, 1, 1, 1, 1, 1], [0.1, 0.3, 0.6, 0.9, 1, 1]
for name, selection in {"level": level, "rising": rising}.items():
    found = np.array([estimate_m(selection, guess) for guess in [0.1, 0.3, 0.5]])
    if found.max() - found.min() < 1e-6:
        print(f"{name} selection: M = {found[0]:.4f} each time")
    else:
        print(f"{name} selection: a different M each time")

# %% [markdown] slideshow={"slide_type": ""}
# With a rising selection, exact catches give back $M = 0.2$. With a level one, the answer depends
# on the guess.

# %% [markdown] slideshow={"slide_type": "notes"}
# If all ages share one $F$, then all the cohorts of a year tell the same story. Twelve years give
# only eleven different ratios of catches, for thirteen unknowns. So the paper's method, as it
# stands, needs more information, such as fishing effort. The lightly fished young ages supply some:
# they die mostly of $M$, and the old ones mostly of $F$.
#
# Now keep the rising selection, and add a little sampling error.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A profile of M
#
# Fix $M$ at each of several values, fit the twelve levels, and record how large the misfit then is.

# %% slideshow={"slide_type": "skip"}
def profile(cv):
    noise = np.random.default_rng(4).lognormal(0, cv, (12, 6))
    catch = exact_catches(rising) * noise
    sizes = {}
    for M in np.linspace(0.025, 0.4, 16):
        fit = least_squares(misfits, true_f, bounds=(0.001, 5), args=(M, catch, rising))
        sizes[M] = 100 * np.sqrt(np.mean(fit.fun**2))
    return pd.Series(sizes)


# %% [markdown] slideshow={"slide_type": "notes"}
# `args` hands `misfits` the arguments that stay fixed, and `fit.fun` holds the misfits that are
# left. We draw the profile for three sizes of error.

# %% slideshow={"slide_type": ""}
# Draws the profile for three sizes of error.
curves = {"exact catches": profile(0), "error 3%": profile(0.03), "error 15%": profile(0.15)}
title = "Sampling error flattens the profile, and moves its lowest point"
fig = fl.plot.lines(curves, "m", title, x="m", y="Typical misfit (%)", top=25, apart=True)
for curve in [curves["error 3%"], curves["error 15%"]]:
    fl.plot.mark(fig, "lowest", curve.idxmin(), curve.min(), "above")
fl.plot.mark(fig, "true M", 0.2, side="right")

# %% [markdown] slideshow={"slide_type": "notes"}
# With exact catches the profile has a sharp point at 0.2. But a badly wrong $M$ misses the catches
# by only a few percent. A higher $M$ with a lower $F$ gives much the same $Z$, and much the same
# ratios between catches.
#
# Ordinary sampling error is enough to flatten the profile, and we have been generous in taking the
# selection as known. This is why $M$ is nearly always assumed, or taken from other evidence, such
# as tagging or the stomachs of chapter 12.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** A cohort's survivors are overestimated by 50%. In the three years
# before, it was fished at $F$ = 0.3, 0.5 and 0.6, with $M = 0.2$. By how many percent is $N$ too
# high at the start of those years?

# %% slideshow={"slide_type": ""}
percent_left = ...
exercise[1].check(percent_left)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** A stock is fished at $F = 0.15$, with $M = 0.2$. How many years back
# must you go for an error of 40% to shrink to 5%? Give one decimal.

# %% slideshow={"slide_type": ""}
years_back = ...
exercise[2].check(years_back)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** Suppose that a fifth of every catch of `cod` was never reported, so that
# the table holds 80% of the truth. Run `fl.vpa` with `f_last=0.4` on the table as it is, and on the
# true catches. Give the reported run's values for the year 2000 as shares of the true run's, in a
# list: spawning stock, then mean $F$.

# %% slideshow={"slide_type": ""}
shares = ...
exercise[3].check(shares)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** From `many`, work out the CV of the recruits of 1995 and of 2020, as a list
# of two shares with three decimals. Why do they differ?

# %% slideshow={"slide_type": ""}
recruit_cvs = ...
exercise[4].check(recruit_cvs)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (explain).** A report says: "We tried five values of the last $F$, and 1,000 sets of
# noisy catches. All gave the same stock for 1990 to within 10%, so we know it to within 10%." What
# do you reply?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[5].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# | Error in | Going back in time, it | It matters most |
# | --- | --- | --- |
# | the last $F$ | fades, as $e^{-\sum F}$ | in recent years, and under light fishing |
# | $M$ | builds up, and stays | at young ages, and for the size of the stock |
# | single catches | averages out | in the last year, and for single cells |
#
# Catches alone can hardly tell $M$ from $F$. But we have just fitted a model with fewer unknowns
# than data, and that idea leads a long way: [10 From VPA to statistical
# models](10_statistical_models.ipynb).

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(9)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# - Agger, P., Boëtius, I. and Lassen, H. (1971). *On errors in the virtual population analysis*.
#   ICES C.M. 1971/H:16. The cohort and the experiments are theirs; they credit the fading of errors
#   to Pope.
# - Lassen, H. and Medley, P. (2001). *Virtual population analysis*. FAO Fisheries Technical Paper
#   400, section 4.6, for the lightly fished cohort.
#
# Data: Marine and Freshwater Research Institute, Iceland.
